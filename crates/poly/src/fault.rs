//! The kinds of error that the command and the Python package tell apart.

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
pub enum Kind {
    /// The input could not be read.
    Syntax,
    /// It was read, but asks for something that makes no sense.
    Invalid,
    /// It is past a stated limit.
    Limit,
    /// The computation broke down.
    Numerical,
}

/// An error of one of the libraries.
pub trait Fault: std::error::Error {
    /// Its kind.
    fn kind(&self) -> Kind;
}
