//! The tolerance that would reduce a curve that was found proper.

use poly::figures::upper;
use poly::{Curve, Scalar};
use reparam::{NOISE_LIMIT, Options, Reparametrization};

/// A tolerance this share of an answer's distance rules that answer out.
const NEARER: f64 = 0.9;

/// About the least tolerance above the `given` one that reduces the curve, if that is under 0.01, and what
/// it gives. The tolerance has three digits, and has been tried.
pub(super) fn nearest_reduction<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
    given: f64,
) -> Option<(f64, Reparametrization<T>)> {
    let within = |tolerance: f64| {
        let found = reparam::reparametrize_with(p, &options.clone().tolerance(tolerance));
        found.ok().filter(|found| found.q().degree() < p.degree())
    };
    let least_for = |found: &Reparametrization<T>| {
        found.distance().max(poly::noise::tolerance_for(found.own_distance())).max(given)
    };
    let (mut enough, mut nearest) = (NOISE_LIMIT, within(NOISE_LIMIT)?);
    while let lower = upper(NEARER * least_for(&nearest)).parse().ok()?
        && lower > given
        && lower < enough
        && let Some(nearer) = within(lower)
    {
        (enough, nearest) = (lower, nearer);
    }
    let mut least = least_for(&nearest);
    while let shown = upper(least).parse().ok()?
        && shown < enough
    {
        if let Some(found) = within(shown) {
            return Some((shown, found));
        }
        least *= 2.0;
    }
    Some((enough, nearest))
}
