//! The libraries' errors as the package's exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use poly::kernel::{Fault, Kind};
use pyo3::prelude::*;
use pyo3::{PyErr, import_exception};

import_exception!(reparam._errors, ParseError);
import_exception!(reparam._errors, InputError);
import_exception!(reparam._errors, LimitError);
import_exception!(reparam._errors, NumericalError);

pub(crate) struct Failure(Kind, String);

pub(crate) type Outcome<T> = Result<T, Failure>;

impl<E: Fault> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.kind(), error.to_string())
    }
}

impl From<Failure> for PyErr {
    fn from(Failure(kind, message): Failure) -> Self {
        match kind {
            Kind::Syntax => ParseError::new_err(message),
            Kind::Invalid => InputError::new_err(message),
            Kind::Limit => LimitError::new_err(message),
            Kind::Numerical => NumericalError::new_err(message),
        }
    }
}

pub(crate) fn invalid(message: impl Into<String>) -> Failure {
    Failure(Kind::Invalid, message.into())
}

/// No input should make a library panic. If one does, it must still be an exception of ours.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let broken = || {
        Failure(Kind::Numerical, "an internal check failed; please report this input".to_owned())
    };
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(broken()))
}

/// Does the work while other Python threads run.
pub(crate) fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Outcome<T> + Send,
) -> PyResult<T> {
    Ok(py.detach(|| guarded(work))?)
}
