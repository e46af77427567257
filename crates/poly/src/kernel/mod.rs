//! Arithmetic on slices, and roots, for every crate. They are not part of the public API:
//! they trust their callers about lengths, and may change in any release.

mod aberth;
mod approach;
mod charts;
mod compose;
mod horner;
mod hull;
mod instances;
mod lanes;
mod product;
mod quantile;
pub mod quartic;
mod sphere;
mod vector;
mod wide;

pub use aberth::{ROUGH_SLACK, roots, roots_from};
pub use compose::Composed;
pub use horner::{Sample, eval_at, sample};
pub(crate) use hull::upper_hull;
pub use instances::instance;
pub use product::from_roots;
pub use quantile::{larger, quantile, quantiles, ranked};
pub use sphere::Point;
pub use vector::{
    axpy, convolve, convolve_into, dot, norm, normalize, orthonormalize, peak, unit_scale, zeros,
};
pub use wide::{WidePoly, two_sum};

use crate::Complex64;

/// A list that stays off the heap while it is short. Allocation is a sixth of a small curve's time.
pub type Few<T, const N: usize = 8> = smallvec::SmallVec<[T; N]>;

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

/// Evaluates the expression. For real scalars, one more copy of it is compiled for each list of sizes, in which
/// those are constants and the loops over them are unrolled. Every copy gives the same bits.
///
/// The sizes in use are those of a conic that is traced twice, the commonest case. On its vectors of three or
/// five numbers, setting up a loop costs more than running it.
#[doc(hidden)]
#[macro_export]
macro_rules! unrolled {
    ($scalar:ty, [$(($($size:ident = $value:literal),+)),+], $body:expr) => {
        $(if !<$scalar as $crate::Scalar>::IS_COMPLEX $(&& $size == $value)+ {
            $(let $size: usize = $value;)+
            $body
        } else)+ {
            $body
        }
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
