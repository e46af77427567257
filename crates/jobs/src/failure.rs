use std::fmt::Display;

use poly::fault::Fault;
pub use poly::fault::Kind;
use serde::Serialize;

pub type Outcome<T> = Result<T, Failure>;

/// Why one request has no answer.
#[derive(Debug, Serialize)]
pub struct Failure {
    pub kind: Kind,
    pub message: String,
}

/// Makes a failure of a kind.
pub trait Because {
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

pub fn invalid(message: impl Display) -> Failure {
    Kind::Invalid.because(message)
}
