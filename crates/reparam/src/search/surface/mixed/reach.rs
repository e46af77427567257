//! Whether an answer's points lie where noise in P's coefficients could have moved P's own.
//!
//! P's own units can be far larger than the given ones, where a top term is small by chance. An ill-conditioned
//! Q can then be near in norm, and look alike as a whole, yet miss P by a hundredth round the origin. So, as for
//! a curve, the answer is held to P in the given units too.

use poly::kernel::{norm, quantile};
use poly::{BiPoly, Surface};

use super::answer::Mixed;
use super::{LEAST_NOISE, forms};
use crate::search::surface::direction::in_units;

/// The points that are compared.
const POINTS: usize = 256;

/// This share of them must be within this many times their reach.
const MOST_POINTS: f64 = 0.9;
const MARGIN: f64 = 4.0;

/// The test. A point's reach is how far it can move if each coefficient changes by the share `noise` of
/// itself, or vanishes if it is below that share of the largest.
pub(super) fn holds(p: &Surface, answer: &Mixed, units: [f64; 2], noise: f64) -> bool {
    let (noise, units) = (noise.max(LEAST_NOISE), units.map(|unit| unit.min(1.0)));
    let changes = |part: &BiPoly| {
        let part = in_units(part, units);
        let stray = noise * part.terms().map(|term| term.2.abs()).fold(0.0, f64::max);
        part.map(|_, _, c| if c.abs() <= stray { c.abs() } else { noise * c.abs() })
    };
    let changes = Vec::from_iter(p.coords().iter().map(|parts| parts.each_ref().map(changes)));
    let mut random = fastrand::Rng::with_seed(0);
    let mut gap_over_reach = || {
        let own = [(); 2].map(|()| forms::normal(&mut random).re);
        let (u, v) = (own[0] * units[0], own[1] * units[1]);
        let (given, found) = (p.eval(u, v), answer.eval(u, v));
        let (mut gaps, mut reaches) = (Vec::new(), Vec::new());
        for (k, [_, den]) in p.coords().iter().enumerate() {
            let [of_num, of_den] =
                changes[k].each_ref().map(|c| c.eval(own[0].abs(), own[1].abs()));
            gaps.push(given[k] - found[k]);
            reaches.push((of_num + given[k].abs() * of_den) / den.eval(u, v));
        }
        norm(&gaps) / norm(&reaches)
    };
    let mut shares = Vec::from_iter((0..POINTS).map(|_| gap_over_reach()));
    quantile(&mut shares, MOST_POINTS) <= MARGIN
}
