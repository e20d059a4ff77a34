//! Instances from files, and answers to files.
//!
//! ```
//! use treesolve::formats::{self, ReadOptions};
//!
//! let text = "root hub\nedge hub a 4\nedge hub b 7\nedge a b 2\nminimize cost";
//! let input = formats::read(text.as_bytes(), "sites.tree", &ReadOptions::default())?;
//! let instance = input.statements.build()?;
//! assert_eq!(instance.order(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod detect;
mod dimacs;
mod draft;
mod error;
mod graphml;
mod limits;
mod options;
mod output;
mod read;
mod solution;
mod source;
mod steiner;
mod table;
mod tree;
mod tsplib;
mod words;

pub use error::ReadError;
pub use options::{Format, ReadOptions};
pub use output::{CsvWriter, write_dot, write_svg, write_text};
pub use read::{Input, read};
pub use solution::{Verdict, check_saved};
pub use tree::{name_as_word, rule_as_statement, write_tree};
