//! The members of the pencil that dominate P.
//!
//! Where P is largest on a circle, one power X^m dominates it. So X′/X ≈ P′/(m·P) there, and that picks X
//! out of the pencil. It costs O(n) for each point that is looked at.

use std::f64::consts::TAU;

use poly::kernel::{Point, Sample, sample};
use poly::{Complex64, Scalar};

use crate::problem::Group;

/// The radii of the circles. The distance sees only the first.
const RADII: [f64; 7] = [1.0, 0.5, 2.0, 0.2, 5.0, 0.02, 50.0];

/// The points on each circle.
const ANGLES: usize = 48;

/// The dominant member on each circle, for a group of this order: the unit circle first, and the largest last.
pub(super) fn members<T: Scalar>(
    group: &Group<T>,
    order: usize,
    basis: &[Vec<T>; 2],
) -> [Vec<T>; 7] {
    RADII.map(|radius| {
        let (at, slope) = peak(group, radius);
        member_with_slope(basis, at, slope / order as f64)
    })
}

/// Evenly spaced points of a circle about 0.
pub(super) fn circle(radius: f64, count: usize) -> Vec<Point> {
    let turn = Complex64::cis(TAU / count as f64);
    let mut z = Complex64::from_polar(radius, TAU / (2 * count) as f64);
    let mut points = Vec::with_capacity(count);
    for _ in 0..count {
        points.push(Point::new(z));
        z *= turn;
    }
    points
}

/// Where the group is largest on a circle, and its logarithmic derivative there.
fn peak<T: Scalar>(group: &Group<T>, radius: f64) -> (Point, Complex64) {
    let (points, mut samples) =
        (circle(radius, ANGLES), Vec::with_capacity(group.parts.len() * ANGLES));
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

/// The member X of the pencil with X′ = `slope`·X at a point; for a real pencil, the nearest.
fn member_with_slope<T: Scalar>(basis: &[Vec<T>; 2], at: Point, slope: Complex64) -> Vec<T> {
    let mut samples = Vec::new();
    basis.iter().for_each(|part| sample(part, &[at], &mut samples));
    let [u, v] = [0, 1].map(|k| samples[k].slope - slope * samples[k].value);
    let phase = Complex64::cis(-(u * u + v * v).arg() / 2.0);
    let [alpha, beta] = [v, -u].map(|c| T::from_complex(c * phase));
    basis[0].iter().zip(&basis[1]).map(|(&a, &b)| a * alpha + b * beta).collect()
}
