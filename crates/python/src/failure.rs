//! The libraries' errors as the package's exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use jobs::{Because, Failure, Kind, Outcome};
use pyo3::prelude::*;
use pyo3::{PyErr, import_exception};

import_exception!(reparam._errors, ParseError);
import_exception!(reparam._errors, InputError);
import_exception!(reparam._errors, LimitError);
import_exception!(reparam._errors, NumericalError);

pub(crate) fn exception(failure: impl Into<Failure>) -> PyErr {
    let Failure { kind, message } = failure.into();
    match kind {
        Kind::Syntax => ParseError::new_err(message),
        Kind::Invalid => InputError::new_err(message),
        Kind::Limit => LimitError::new_err(message),
        Kind::Numerical => NumericalError::new_err(message),
    }
}

/// No input should make a library panic. If one does, it must still be an exception of ours.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let broken = || Kind::Numerical.because("an internal check failed; please report this input");
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(broken()))
}

/// Does the work while other Python threads run.
pub(crate) fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Outcome<T> + Send,
) -> PyResult<T> {
    py.detach(|| guarded(work)).map_err(exception)
}
