//! The proof that a stretch of the path is near a polynomial curve Q.
//!
//! The stretch is cut into cells. On each, a cubic R follows the feet on Q, and `bounds` encloses
//! |P − Q(R)| for the exact span P and the control points as they are returned. The cells' maps meet, and
//! run from 0 to 1, so R reaches every point of Q and the bound holds both ways. A cell is halved until a
//! few points show that its map is good enough, so most cells are proved at the first attempt.

use bounds::bezier::Arc;

use super::fit::Fit;
use super::target::Target;
use crate::Bezier;
use crate::curve::bezier::blend;
use crate::curve::knot_at;
use crate::segments::path::{Part, Path};
use crate::span::proof::enclosed;

/// A cell is halved to bring its map within this factor of the fit's miss, unless that is below the second
/// share of the tolerance, or it has been halved this often.
const TARGET: f64 = 1.25;
const NEGLIGIBLE: f64 = 1e-2;
const TIGHTENING_DEPTH: usize = 4;

/// The halvings of a cell, and those within one part, after which the proof is given up.
const MAX_DEPTH: usize = 24;
const MAX_HALVINGS: usize = 4096;

/// The shares of a cell at which its map is tested: where cubic interpolation errs most.
const TESTED: [f64; 3] = [0.127, 0.5, 0.873];

/// A proved bound on the Hausdorff distance between the target's stretch and the curve, within the
/// tolerance; or else a place where none was found.
pub(super) fn deviation(
    path: &Path<'_>,
    target: &Target,
    fit: &Fit,
    curve: &Bezier<3>,
) -> Result<f64, f64> {
    let proof = Proof { path, target, fit, whole: enclosed(curve) };
    let [start, end] = [target.places[0], target.places[target.places.len() - 1]];
    let (mut bound, mut reached) = (0.0_f64, 0.0);
    for position in start as usize..end.ceil() as usize {
        let [mut from, to] = [start, end].map(|place| (place - position as f64).clamp(0.0, 1.0));
        let is_last = (position + 1) as f64 >= end;
        let last_foot = if is_last { 1.0 } else { proof.foot(position, to).max(reached) };
        let (mut ahead, mut halvings) = (vec![(to, last_foot, 0)], 0);
        while let Some((to, foot, depth)) = ahead.pop() {
            let cell = Cell { position, interval: [from, to], feet: [reached, foot] };
            if let Some(proved) = proof.bound(&cell, depth)? {
                (bound, from, reached) = (bound.max(proved), to, foot);
                continue;
            }
            let middle = from.midpoint(to);
            halvings += 1;
            if depth == MAX_DEPTH || halvings > MAX_HALVINGS {
                return Err(position as f64 + middle);
            }
            let between = proof.foot(position, middle).max(reached).min(foot);
            ahead.extend([(to, foot, depth + 1), (middle, between, depth + 1)]);
        }
    }
    // A stretch of no cells proves nothing.
    if reached == 1.0 { Ok(bound) } else { Err(start) }
}

/// An interval of one part, and the parameters of Q that its ends are compared with.
struct Cell {
    position: usize,
    interval: [f64; 2],
    feet: [f64; 2],
}

struct Proof<'a> {
    path: &'a Path<'a>,
    target: &'a Target,
    fit: &'a Fit,
    whole: Arc,
}

impl Proof<'_> {
    /// The foot of a point of one part, which lies between those of the samples on either side.
    fn foot(&self, position: usize, t: f64) -> f64 {
        let (places, place) = (&self.target.places, position as f64 + t);
        let after = places.partition_point(|&sample| sample <= place).clamp(1, places.len() - 1);
        let feet = [after - 1, after].map(|k| self.fit.feet[k].u);
        let share = (place - places[after - 1]) / (places[after] - places[after - 1]);
        let point = self.target.local(self.path.parts[position].point(t));
        self.fit.curve.foot(point, knot_at(feet, share), feet).u
    }

    /// The bound on a cell, or `None` if it should be halved. It fails at a point that is too far.
    fn bound(&self, cell: &Cell, depth: usize) -> Result<Option<f64>, f64> {
        let (part, [first, last]): (&Part, _) = (&self.path.parts[cell.position], cell.feet);
        let share_of_cell = |share: f64| {
            (self.foot(cell.position, knot_at(cell.interval, share)) - first) / (last - first)
        };
        // The Bernstein coefficients of the cubic through the feet at the thirds.
        let [a, b] = [1.0 / 3.0, 2.0 / 3.0].map(share_of_cell);
        let inner = [18.0 * a - 9.0 * b + 2.0, 18.0 * b - 9.0 * a - 5.0];
        let [second, third] = inner.map(|c| if c > 0.0 { (c / 6.0).min(1.0) } else { 0.0 });
        let map = [0.0, second, third, 1.0];

        let limit = self.path.tolerance / self.target.unit;
        let tight = (TARGET * self.fit.miss).max(NEGLIGIBLE * limit);
        let goal = if depth < TIGHTENING_DEPTH { tight.min(limit) } else { limit };
        for share in TESTED {
            let t = knot_at(cell.interval, share);
            let point = self.target.local(part.point(t));
            let gap = |u: f64| (point - self.fit.curve.jet(u)[0]).length();
            if !(gap(knot_at(cell.feet, blend(map.iter().map(|&c| [c]), share)[0])) <= goal) {
                let is_near = gap(self.foot(cell.position, t)) <= limit;
                return if is_near { Ok(None) } else { Err(cell.position as f64 + t) };
            }
        }
        let given = self.path.spans[part.span].part(cell.interval.map(|t| knot_at(part.within, t)));
        let map = [map.to_vec(), map.map(|c| 1.0 - c).to_vec()];
        Ok(given.hausdorff(&self.whole.part(first, last), &map, self.path.tolerance))
    }
}
