//! What can go wrong.

/// FlatZinc that is malformed or not supported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct ParseError {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

/// Why a search was given up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The output could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The independent check refused a solution, which was not printed. This is a bug.
    #[error("internal error: a solution breaks line {line} of the model")]
    Unverified {
        /// The line of the constraint or the variable.
        line: usize,
    },
}
