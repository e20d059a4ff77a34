//! The extension module `treesolve._native`, under the Python package in this folder.
//!
//! The package holds a problem as plain data and knows the caller's objects. Here nodes are numbers,
//! and arrays cross as buffers. `treesolve/_native.pyi` gives the types.

mod arrays;
mod costs;
mod instance;
mod options;
mod run;
mod statements;
mod task;

use std::fmt::Display;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::problem::SolveError;

#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::costs::first_rounded;
    #[pymodule_export]
    use super::instance::Instance;
    #[pymodule_export]
    use super::run::Run;
    #[pymodule_export]
    use super::statements::{Statements, declared, generate, words};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

fn bad_value(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

fn failed_run(error: SolveError) -> PyErr {
    match error {
        SolveError::Refused(_) | SolveError::TooLarge(_) => bad_value(error),
        SolveError::OutOfMemory { .. } => PyMemoryError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}
