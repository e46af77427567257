//! Which degrees to try, and how much work to spend on them.

use poly::Scalar;

use crate::attempt::{Attempts, refinement_cost};
use crate::factors::Factors;
use crate::subresultant::Subresultants;
use crate::{Method, qr_rows};

/// The operations that may go into trying degrees one by one: about half a second.
const BUDGET: f64 = 4e9;

/// Roots within this share of the tolerance of each other are plainly common.
const PLAIN_SHARE: f64 = 0.01;

/// What `accept` makes of the factors of the highest positive degree that it is found to take.
///
/// Each degree that the tolerance does not rule out is tried, highest first. If that is too much
/// work, the rest are bisected, as far as the roots suggest them.
pub(crate) fn highest<T: Scalar, A>(
    attempts: &mut Attempts<'_, T>,
    mut accept: impl FnMut(Factors<T>) -> Option<A>,
) -> Option<A> {
    let (polys, tolerance) = (attempts.polys, attempts.tolerance);
    let ceiling = match attempts.options.method {
        _ if polys.len() == 1 => Some(attempts.matrices.highest()),
        Method::Roots => None,
        Method::Qr => Some(qr_rows::degree(polys, tolerance)),
        method => highest_possible(&mut attempts.matrices, tolerance, method),
    };
    let Some(ceiling) = ceiling else { return by_roots(attempts, usize::MAX, accept) };
    let mut spent = 0.0;
    for degree in (1..=ceiling).rev() {
        if spent > BUDGET {
            return by_roots(attempts, degree, accept);
        }
        if let Some(found) = attempts.of_degree(degree, &mut accept) {
            return Some(found);
        }
        spent += refinement_cost(polys, degree);
    }
    None
}

/// The most matches of roots that are accepted together, up to this degree. It starts from those
/// that are plainly common, and takes twice as many more each time until it must bisect.
fn by_roots<T: Scalar, A>(
    attempts: &mut Attempts<'_, T>,
    ceiling: usize,
    mut accept: impl FnMut(Factors<T>) -> Option<A>,
) -> Option<A> {
    let mut degrees = attempts.matching().degrees();
    degrees.retain(|&degree| degree <= ceiling);
    let (mut best, mut taken, mut refused) = (None, 0, degrees.len() + 1);
    let mut count = attempts.matching().count_within(attempts.tolerance * PLAIN_SHARE).max(1);
    let mut stride = 1;
    while taken + 1 < refused {
        count = count.min(refused - 1);
        match attempts.by_roots(degrees[count - 1]).and_then(&mut accept) {
            Some(found) => (best, taken) = (Some(found), count),
            None => refused = count,
        }
        count = (taken + stride).min(taken.midpoint(refused)).max(taken + 1);
        stride *= 2;
    }
    best
}

/// The highest degree whose subresultant is singular within the tolerance, or 0. `None` if the
/// nested method would need too large a matrix to tell.
///
/// The smallest singular value only falls as columns are added. So the matrix is doubled in width
/// until it is singular, and bisection then reuses that last factorization.
fn highest_possible<T: Scalar>(
    matrices: &mut Subresultants<'_, T>,
    tolerance: f64,
    method: Method,
) -> Option<usize> {
    let highest = matrices.highest();
    let mut is_possible = |degree: usize| {
        let threshold = matrices.threshold(degree, tolerance);
        match method {
            Method::Svd => Some(matrices.by_svd(degree).0 <= threshold),
            _ if !matrices.is_affordable(degree) => None,
            _ => Some(matrices.by_qr(degree).0 <= threshold),
        }
    };
    let (mut low, mut ruled_out) = (highest, highest + 1);
    while low > 0 && !is_possible(low)? {
        let depth = 2 * (highest + 1 - low);
        // Going all the way a little early saves a factorization of nearly the full size.
        let next = if 3 * depth >= 2 * highest { 1 } else { highest + 1 - depth };
        (ruled_out, low) = (low, next.min(low - 1));
    }
    while low + 1 < ruled_out {
        let middle = low.midpoint(ruled_out);
        if is_possible(middle)? { low = middle } else { ruled_out = middle }
    }
    Some(low)
}
