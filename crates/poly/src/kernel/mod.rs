//! Slice-level routines that the workspace's crates share. They are not part of the public API:
//! they trust their callers about lengths, and may change in any release.

mod aberth;
mod approach;
mod compose;
mod eliminate;
mod envelope;
mod fault;
mod field;
mod horner;
mod instances;
mod limit;
pub mod pasted;
mod product;
mod singles;
mod snap;
mod sphere;
mod strays;
mod vector;
mod wide;
pub mod words;

use std::ops::RangeInclusive;

pub use aberth::roots;
pub use compose::Composed;
pub use eliminate::{Pair, eliminate};
pub use envelope::envelope;
pub use fault::{Fault, Kind};
pub use field::{Field, LAZY_TERMS, fields};
pub use horner::{Sample, eval_at, sample};
pub use instances::instance;
pub use limit::{NOISE_LIMIT, own_limit, tolerance_for};
pub use product::from_roots;
pub use snap::snap;
pub use sphere::Point;
pub use strays::{envelope_without_strays, without_strays};
pub use vector::{axpy, convolve, convolve_into, dot, norm, normalize, peak, unit_scale};
pub use wide::{WidePoly, two_sum};

use crate::{Complex64, Error};

/// Evaluates the expression compiled for the best vector instructions this processor has. Only
/// code that is inlined into it gains.
#[doc(hidden)]
#[macro_export]
macro_rules! vectorized {
    ($body:expr) => {
        $crate::kernel::dispatch(
            #[inline(always)]
            || $body,
        )
    };
}

/// The function behind `vectorized!`. The bound makes the closure itself `FnOnce`: any other kind
/// is called through a shim, which need not be inlined and would lose the instructions.
#[inline(always)]
pub fn dispatch<R>(body: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(body)
}

/// A slice of scalars with its concrete type revealed.
#[derive(Debug)]
pub enum Floats<'a> {
    Real(&'a [f64]),
    Complex(&'a [Complex64]),
}

/// A mutable slice of scalars with its concrete type revealed.
#[derive(Debug)]
pub enum FloatsMut<'a> {
    Real(&'a mut [f64]),
    Complex(&'a mut [Complex64]),
}

/// The ends of an interval that is in order and holds a finite point.
pub fn check_interval(interval: &RangeInclusive<f64>) -> Result<(f64, f64), Error> {
    let (start, end) = (*interval.start(), *interval.end());
    if start <= end && start < f64::INFINITY && end > f64::NEG_INFINITY {
        Ok((start, end))
    } else {
        Err(Error::Interval { start, end })
    }
}
