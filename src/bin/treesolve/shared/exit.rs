//! The exit statuses.

use std::error::Error;
use std::io::{self, Write};

use super::Result;

pub(crate) const DONE: u8 = 0;
pub(crate) const NO_SOLUTION: u8 = 1;
pub(crate) const BAD_INPUT: u8 = 2;
pub(crate) const NO_ANSWER: u8 = 3;

/// The status of an answer that has been written. A closed pipe does not change it.
pub(crate) fn after(written: io::Result<()>, status: u8) -> Result<u8> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(status),
    }
}

/// Shows the error that ends a run, and gives its status.
pub(crate) fn complain(error: &dyn Error) -> u8 {
    _ = writeln!(io::stderr(), "error: {error}");
    BAD_INPUT
}
