//! What can go wrong: with one record, or with the whole run.

use std::fmt::{Arguments, Display};
use std::io::{self, Write};

use poly::kernel::Fault;
pub(crate) use poly::kernel::Kind;
use serde::Serialize;

/// Why one record has no answer.
#[derive(Debug, Serialize)]
pub(crate) struct Failure {
    kind: Kind,
    pub(crate) message: String,
}

/// Makes a failure of a kind.
pub(crate) trait Because {
    fn because(self, message: impl Display) -> Failure;
}

impl Because for Kind {
    fn because(self, message: impl Display) -> Failure {
        Failure { kind: self, message: message.to_string() }
    }
}

impl<E: Fault> From<E> for Failure {
    fn from(error: E) -> Self {
        error.kind().because(error)
    }
}

/// Why the run ends early.
#[derive(Debug)]
pub(crate) enum Stop {
    Usage(String),
    Failed(String),
    /// Whoever was reading the answers has seen enough.
    PipeClosed,
}

impl Stop {
    pub(crate) fn reading(error: io::Error) -> Self {
        Self::Failed(format!("cannot read the input: {error}"))
    }

    pub(crate) fn writing(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::Failed(format!("cannot write the output: {error}")),
        }
    }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub(crate) fn report(line: Arguments<'_>) {
    let _ = writeln!(io::stderr(), "{line}");
}
