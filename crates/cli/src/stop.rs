//! What ends a whole run.

use std::fmt::Arguments;
use std::io::{self, Write};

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
