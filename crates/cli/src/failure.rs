//! What can go wrong: with one record, or with the whole run.

use std::fmt::{Arguments, Display};
use std::io::{self, Write};

use serde::Serialize;

/// Why one record has no answer.
#[derive(Debug, Serialize)]
pub(crate) struct Failure {
    kind: Kind,
    pub(crate) message: String,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    /// The record could not be read.
    Syntax,
    /// It was read, but asks for something that makes no sense.
    Invalid,
    /// It is past a stated limit.
    Limit,
    /// The computation broke down.
    Numerical,
}

impl Kind {
    pub(crate) fn because(self, message: impl Display) -> Failure {
        Failure { kind: self, message: message.to_string() }
    }
}

impl From<poly::Error> for Failure {
    fn from(error: poly::Error) -> Self {
        match error {
            poly::Error::Degree | poly::Error::Syntax { is_limit: true, .. } => Kind::Limit,
            poly::Error::Syntax { .. } => Kind::Syntax,
            poly::Error::NoConvergence => Kind::Numerical,
            _ => Kind::Invalid,
        }
        .because(error)
    }
}

impl From<egcd::Error> for Failure {
    fn from(error: egcd::Error) -> Self {
        match error {
            egcd::Error::Poly(inner) => return inner.into(),
            egcd::Error::TooLarge { .. } => Kind::Limit,
            egcd::Error::NoPencil | egcd::Error::NoRoots(_) | egcd::Error::Overflow => {
                Kind::Numerical
            }
            _ => Kind::Invalid,
        }
        .because(error)
    }
}

impl From<resultant::Error> for Failure {
    fn from(error: resultant::Error) -> Self {
        match error {
            resultant::Error::Poly(inner) => return inner.into(),
            resultant::Error::TooLarge { .. } => Kind::Limit,
            resultant::Error::Vanishes
            | resultant::Error::Unverified(_)
            | resultant::Error::Overflow => Kind::Numerical,
            _ => Kind::Invalid,
        }
        .because(error)
    }
}

impl From<reparam::Error> for Failure {
    fn from(error: reparam::Error) -> Self {
        match error {
            reparam::Error::Poly(inner) => return inner.into(),
            reparam::Error::Gcd(inner) => return inner.into(),
            reparam::Error::Resultant(inner) => return inner.into(),
            reparam::Error::TooLarge { .. } => Kind::Limit,
            reparam::Error::NotFound(_) => Kind::Numerical,
            _ => Kind::Invalid,
        }
        .because(error)
    }
}

impl From<bounds::Error> for Failure {
    fn from(error: bounds::Error) -> Self {
        if matches!(error, bounds::Error::TooLarge { .. }) { Kind::Limit } else { Kind::Invalid }
            .because(error)
    }
}

impl From<exact::Error> for Failure {
    fn from(error: exact::Error) -> Self {
        let too_large = matches!(error, exact::Error::TooLarge { .. } | exact::Error::Exhausted);
        if too_large { Kind::Limit } else { Kind::Invalid }.because(error)
    }
}

impl From<spline::Error> for Failure {
    fn from(error: spline::Error) -> Self {
        match error {
            spline::Error::Degree(1..) | spline::Error::TooMany => Kind::Limit,
            spline::Error::Unproved(_) => Kind::Numerical,
            _ => Kind::Invalid,
        }
        .because(error)
    }
}

impl From<drawing::Error> for Failure {
    fn from(error: drawing::Error) -> Self {
        use drawing::Error::{Compression, Damaged, Malformed, TooDeep, TooLarge};
        match error {
            Damaged { .. } | Malformed(_) | Compression(_) => Kind::Syntax,
            TooLarge | TooDeep(_) => Kind::Limit,
            _ => Kind::Invalid,
        }
        .because(error)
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
