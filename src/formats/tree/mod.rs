//! The `.tree` format: one statement a line.

mod read;
mod statement;
mod write;

pub(super) use read::TreeReader;
pub(super) use statement::{is_keyword, opens_a_file, ranges};
pub use write::{name_as_word, rule_as_statement, write_tree};
