//! The tolerance that would reduce an input for which nothing was found.

use poly::figures::upper;
use poly::noise::tolerance_for;

use crate::pipeline::{Answer, Kind, solve};
use crate::{Digits, NOISE_LIMIT, Options};

/// A tolerance this share of an answer's distance rules that answer out.
const NEARER: f64 = 0.9;

/// About the least tolerance that reduces the input, and the reduction that it gives.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hint {
    /// It has three digits, is at most [`NOISE_LIMIT`], and has been tried.
    pub tolerance: f64,
    /// The degree of Q, or of a chain's outermost part.
    pub degree: usize,
    /// How many times Q is traced.
    pub index: usize,
    /// The distance of the reduction, measured.
    pub distance: f64,
}

/// Descends from the largest tolerance through ever nearer reductions. It costs a search for each.
pub(crate) fn hint<K: Kind>(input: &K, options: &Options) -> Option<Hint> {
    // Each reduction comes with the least tolerance that could accept it.
    let within = |tolerance: f64| {
        let trial = options.clone().hint(false).digits(Digits::Full).tolerance(tolerance);
        let found = solve(input, &trial).ok().filter(|found| input.is_reduced_by(found))?;
        let ((degree, index), report) = (found.degree_and_index(), found.report());
        let least = report.distance.max(tolerance_for(report.own_distance)).max(options.tolerance);
        Some((Hint { tolerance, degree, index, distance: report.distance }, least))
    };
    let (mut nearest, mut least) = within(NOISE_LIMIT)?;
    while let lower = upper(NEARER * least).parse().ok()?
        && lower > options.tolerance
        && lower < nearest.tolerance
        && let Some(nearer) = within(lower)
    {
        (nearest, least) = nearer;
    }
    while let shown = upper(least).parse().ok()?
        && shown < nearest.tolerance
    {
        if let Some((found, _)) = within(shown) {
            return Some(found);
        }
        least *= 2.0;
    }
    Some(nearest)
}
