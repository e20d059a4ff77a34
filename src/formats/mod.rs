//! Instances from files, and answers to files.
//!
//! The writers of forests make many small writes, so give them a buffered destination. They panic if
//! the forest is of another instance.
//!
//! ```
//! use treesolve::formats::{self, ReadOptions};
//!
//! let text = "root hub\nedge hub a 4\nedge hub b 7\nedge a b 2\nminimize cost";
//! let input = formats::read(text.as_bytes(), "sites.tree", &ReadOptions::default())?;
//! let instance = input.statements.build()?;
//!
//! let forest = instance.solve(&Default::default())?.forest.ok_or("no solution")?;
//! let mut csv = Vec::new();
//! formats::CsvWriter::single().write(&instance, &forest, &mut csv)?;
//! assert!(csv.ends_with(b"a,hub,hub,1,4\nb,a,hub,2,2\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attributed;
mod costs;
mod detect;
mod dimacs;
mod draft;
mod error;
mod gml;
mod graphml;
#[cfg(feature = "python")]
pub(crate) mod in_memory;
mod limits;
mod matrix_market;
mod options;
mod output;
mod read;
mod roots;
mod saved;
mod source;
mod steiner;
mod table;
mod tree;
mod tsplib;
mod words;

pub use error::ReadError;
pub use options::{Format, ReadOptions};
pub use output::{
    CsvWriter, write_dot, write_geojson, write_graphml, write_newick, write_svg, write_text,
};
pub use read::{Input, read};
pub use saved::{Merged, Merger, Verdict, check_saved, fingerprint};
pub use tree::{name_as_word, rule_as_statement, write_tree};
