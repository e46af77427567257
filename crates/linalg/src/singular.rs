//! The smallest singular values of a triangular factor.

use poly::Scalar;
use poly::kernel::{normalize, orthonormalize};

/// Each round gains the square of the gap to the next singular value. Where that gap is too small
/// for this many, the value is still right to a small factor.
const MAX_ROUNDS: usize = 6;

/// A plane is wanted only where it stands well apart from the other singular vectors.
const PLANE_ROUNDS: usize = 2;

/// A pivot that is exactly zero is taken as this, so that solves give a null vector, not NaN.
const TINY_PIVOT: f64 = 1e-100;

#[inline(always)]
pub(crate) fn divide_by_pivot<T: Scalar>(value: T, pivot: T) -> T {
    value.quotient(&if pivot.is_zero() { TINY_PIVOT.into() } else { pivot })
}

/// A start that no symmetry of the matrix is likely to be orthogonal to.
fn irregular<T: Scalar>(positions: std::ops::Range<usize>) -> Vec<T> {
    positions.map(|i| (((i * i * 37 + 11) % 101) as f64 - 50.3).into()).collect()
}

/// Estimates, from above, the smallest singular value of R, with its right singular vector, by
/// inverse iteration. The closures solve Rᴴy = x and Ry = x in place.
pub(crate) fn smallest<T: Scalar>(
    size: usize,
    solve_adjoint: impl Fn(&mut [T]),
    solve: impl Fn(&mut [T]),
) -> (f64, Vec<T>) {
    let mut x = irregular(0..size);
    let mut value = f64::INFINITY;
    for _ in 0..MAX_ROUNDS {
        solve_adjoint(&mut x);
        normalize(&mut x);
        solve(&mut x);
        let last = std::mem::replace(&mut value, 1.0 / normalize(&mut x));
        if !(value > 0.0) {
            return (0.0, x);
        }
        if value > 0.999 * last {
            break;
        }
    }
    (value, x)
}

/// The same for the second smallest singular value, with a basis of the plane of the last two
/// singular vectors.
pub(crate) fn smallest_plane<T: Scalar>(
    size: usize,
    solve_adjoint: impl Fn(&mut [T]),
    solve: impl Fn(&mut [T]),
) -> (f64, [Vec<T>; 2]) {
    let (mut first, mut second) = (irregular(0..size), irregular(size..2 * size));
    let mut advance = |solve: &dyn Fn(&mut [T])| {
        solve(&mut first);
        solve(&mut second);
        let length = normalize(&mut first);
        1.0 / orthonormalize(&mut second, &first).min(length)
    };
    let mut value = f64::INFINITY;
    for _ in 0..PLANE_ROUNDS {
        advance(&solve_adjoint);
        value = advance(&solve);
    }
    (value, [first, second])
}
