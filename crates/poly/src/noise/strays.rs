//! End terms that are noise, told apart from end terms that are small because of the unit.
//!
//! Another unit tilts the whole Newton polygon, while noise puts a cliff at its end. A term is a
//! stray if it is negligible both as given and in the unit of the polygon's next edge.

use std::ops::Range;

use super::envelope;
use crate::kernel::upper_hull;

/// A term's position, and the logarithm of its size.
type Term = (usize, f64);

/// The positions that are left when strays below the relative `level` are cut from both ends.
pub fn without_strays(sizes: &[f64], level: f64) -> Range<usize> {
    // A stray is negligible as given, and most curves have no such end.
    let negligible = level * sizes.iter().copied().fold(0.0, f64::max);
    if [sizes.first(), sizes.last()].iter().all(|end| end.is_some_and(|&size| size > negligible)) {
        return 0..sizes.len();
    }
    let nonzero = sizes.iter().enumerate().filter(|(_, size)| **size > 0.0);
    let mut terms: Vec<Term> = Vec::with_capacity(sizes.len());
    terms.extend(nonzero.map(|(i, size)| (i, size.ln())));
    let mut hull = upper_hull(terms.iter().copied());
    let start = first_kept(&terms, &hull, level.ln(), 0.0);
    for list in [&mut terms[..], &mut hull[..]] {
        list.reverse();
        list.iter_mut().for_each(|term| term.0 = sizes.len() - 1 - term.0);
    }
    // A lone top term takes over for large t, so it must fall steeply to count as noise.
    start..(sizes.len() - first_kept(&terms, &hull, level.ln(), -level.ln())).max(start)
}

/// The [`envelope`] of the terms that are not strays, continued level past them.
pub fn envelope_without_strays(sizes: &[f64], level: f64) -> Vec<f64> {
    let kept = without_strays(sizes, level);
    let size = |(i, &size): (usize, &f64)| if kept.contains(&i) { size } else { 0.0 };
    envelope(&sizes.iter().enumerate().map(size).collect::<Vec<_>>())
}

/// The position of the first term past the cliff at the start, if there is one. `hull` is their Newton polygon.
fn first_kept(terms: &[Term], hull: &[Term], level: f64, lone_fall: f64) -> usize {
    let peak = hull.iter().map(|term| term.1).fold(f64::NEG_INFINITY, f64::max);
    let negligible = terms.iter().take_while(|term| term.1 <= peak + level).count();
    let mut kept = terms.first().map_or(0, |term| term.0);
    for (k, &(corner, height)) in hull.iter().enumerate().skip(1) {
        let tail = &terms[..terms.partition_point(|term| term.0 < corner)];
        if tail.len() > negligible {
            break;
        }
        let is_cliff = match hull.get(k + 1) {
            Some(&(next, next_height)) => {
                let slope = (next_height - height) / (next - corner) as f64;
                tail.iter().rev().all(|&(i, y)| y <= height - slope * (corner - i) as f64 + level)
            }
            None => !falls_steadily(tail, (corner, height), lone_fall),
        };
        if is_cliff {
            kept = corner;
        }
    }
    kept
}

/// Whether the terms below a single large one are nearer to a geometric sequence than to a level
/// floor. One term alone is steady if it falls by less than `lone_fall` for each power.
fn falls_steadily(tail: &[Term], (corner, height): Term, lone_fall: f64) -> bool {
    let below = |(i, y): Term| ((corner - i) as f64, height - y);
    let ((far, far_fall), (near, near_fall)) = (below(tail[0]), below(tail[tail.len() - 1]));
    if tail.len() == 1 {
        return far_fall < lone_fall * far;
    }
    far_fall > near_fall.midpoint(near_fall * far / near)
}
