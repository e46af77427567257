//! A shortest interval of θ over which R takes all its values.
//!
//! R is followed as the direction of (numerator, denominator), which passes poles without a jump.
//! Between the roots of those two and of R′ it turns one way, by at most a quarter.

use std::f64::consts::{PI, TAU};

use poly::trigonometric::Function;

use super::circle::form;

/// Directions and lengths this near are the same.
const SAME: f64 = 1e-9;

/// An end this near to a multiple of π/12 is that multiple.
const SNAP: f64 = 1e-13;

/// An interval with this share of the period may only have lost a flat end, and is made whole.
const NEARLY_ALL: f64 = 0.999;

/// Halvings that find an end to the last bit.
const HALVINGS: usize = 60;

/// For R as a function of θ/2. Of intervals as short, it is the one nearest to 0.
pub(super) fn interval(r: &Function) -> [f64; 2] {
    let direction = |angle: f64| r.num().eval(angle / 2.0).atan2(r.den().eval(angle / 2.0));
    let turn = |from: f64, to: f64| (direction(to) - direction(from) + PI).rem_euclid(TAU) - PI;
    let knots = knots(r);
    let mut lifted = vec![0.0];
    for (i, pair) in knots.windows(2).enumerate() {
        lifted.push(lifted[i] + turn(pair[0], pair[1]));
    }
    let extent =
        lifted.iter().copied().fold(0.0, f64::max) - lifted.iter().copied().fold(0.0, f64::min);
    let needed = extent.min(PI);

    let mut best = [0.0, TAU];
    for start in 0..knots.len() {
        let later = Vec::from_iter(start..knots.len());
        for path in [later, (0..=start).rev().collect()] {
            let reach = |end: usize| (lifted[end] - lifted[start]).abs();
            let Some(&[before, end]) = path.windows(2).find(|step| reach(step[1]) >= needed - SAME)
            else {
                continue;
            };
            let [mut short, mut long] = [knots[before], knots[end]];
            for _ in 0..if reach(end) > needed + SAME { HALVINGS } else { 0 } {
                let middle = short.midpoint(long);
                let is_enough =
                    (lifted[before] + turn(knots[before], middle) - lifted[start]).abs() >= needed;
                (short, long) = if is_enough { (short, middle) } else { (middle, long) };
            }
            let found = [knots[start].min(long), knots[start].max(long)];
            if is_better(found, best) {
                best = found;
            }
        }
    }
    if best[1] - best[0] > NEARLY_ALL * TAU {
        return [0.0, TAU];
    }
    best.map(|end| {
        let simple = (end * 12.0 / PI).round() * PI / 12.0 + 0.0;
        if (simple - end).abs() <= SNAP { simple } else { end }
    })
}

fn is_better([start, end]: [f64; 2], [low, high]: [f64; 2]) -> bool {
    // A flat extreme is found only roughly, and the bias makes [0, π] win over [−π, 0].
    const ROUGH: f64 = 1e-4;
    let (saved, off_centre) = ((high - low) - (end - start), |sum: f64| (sum - ROUGH).abs());
    saved > ROUGH || saved > -SAME && off_centre(start + end) < off_centre(low + high)
}

/// From −2π to 2π: the quarters, and the directions of the roots in z. One off the circle does no harm.
fn knots(r: &Function) -> Vec<f64> {
    let [num, den] = r.parts().map(|part| form(part, r.harmonics()));
    let wronskian = num.deriv() * &den - &num * den.deriv();
    let roots = [num, den, wronskian].into_iter().flat_map(|part| part.roots().unwrap_or_default());
    let angles = roots.filter(|root| root.norm() > 0.0).map(|root| 2.0 * root.arg());
    let mut knots = Vec::from_iter(angles.chain((-4..=4).map(|k| f64::from(k) * PI / 2.0)));
    knots.sort_by(f64::total_cmp);
    knots.dedup_by(|later, earlier| *later - *earlier <= SNAP);
    knots
}
