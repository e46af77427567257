//! The member of the pencil that dominates P.
//!
//! Where P is largest on the unit circle, one power X^m dominates it. So X′/X ≈ P′/(m·P) there, and that picks X
//! out of the pencil. It costs O(n) for each point that is looked at.

use std::f64::consts::TAU;

use poly::kernel::{Point, Sample, sample};
use poly::{Complex64, Scalar};

use super::Pair;
use crate::problem::Group;

/// The points of the circle that are looked at.
const ANGLES: usize = 48;

/// The member X with X′/X = P′/(m·P) where a group of this order is largest; for a real pencil, the nearest.
pub(super) fn member<T: Scalar>(group: &Group<T>, order: usize, basis: &Pair<T>) -> Vec<T> {
    let ((at, growth), mut samples) = (peak(group), Vec::new());
    basis.iter().for_each(|part| sample(part, &[at], &mut samples));
    let [u, v] = [0, 1].map(|k| samples[k].slope - growth / order as f64 * samples[k].value);
    let phase = Complex64::cis(-(u * u + v * v).arg() / 2.0);
    let [alpha, beta] = [v, -u].map(|c| T::from_complex(c * phase));
    basis[0].iter().zip(&basis[1]).map(|(&a, &b)| a * alpha + b * beta).collect()
}

/// Evenly spaced points of the unit circle.
pub(super) fn unit_circle(count: usize) -> Vec<Point> {
    let (turn, first) =
        (Complex64::cis(TAU / count as f64), Complex64::cis(TAU / (2 * count) as f64));
    std::iter::successors(Some(first), |z| Some(z * turn)).take(count).map(Point::new).collect()
}

/// Where the group is largest on the circle, and its logarithmic derivative there.
fn peak<T: Scalar>(group: &Group<T>) -> (Point, Complex64) {
    let (points, mut samples) = (unit_circle(ANGLES), Vec::new());
    for part in group.parts.iter().filter(|part| part.degree > 0) {
        sample(&part.coeffs, &points, &mut samples);
    }
    let at = |k: usize| samples.iter().skip(k).step_by(ANGLES);
    let size = |k: usize| at(k).map(|s| s.value.size()).sum::<f64>();
    let top = (0..ANGLES).max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap_or(0);
    let unit = 1.0 / size(top);
    let project = |of: fn(&Sample) -> Complex64| {
        at(top).map(|s| (s.value * unit).conj() * (of(s) * unit)).sum::<Complex64>()
    };
    (points[top], project(|s| s.slope) / project(|s| s.value).re)
}
