//! FlatZinc, the language in which MiniZinc hands a model to a solver.
//!
//! ```
//! use treesolve::flatzinc::{Options, Program};
//!
//! let program = Program::parse(
//!     "var 1..9: x :: output_var;
//!      constraint int_times(x, x, 49);
//!      solve satisfy;",
//! )?;
//! let mut output = Vec::new();
//! program.solve(&Options::default(), &mut output)?;
//! assert_eq!(output, b"x = 7;\n----------\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod annotations;
mod builtins;
mod check;
mod elimination;
mod error;
mod expression;
mod graph;
mod install;
mod lexer;
mod operands;
mod parser;
mod program;
mod solve;
mod translate;

pub use error::{ParseError, SolveError};
pub use install::install;
pub use program::Program;
pub use solve::{Learning, Options, Status};
