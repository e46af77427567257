//! The gcd from the rows of the Sylvester matrix's QR factorization (Corless, Watt and Zhi).
//!
//! With highest powers first, each row of R is a combination of the polynomials, of falling
//! degree, and the last that is not negligible is their gcd. In floating point that row finds
//! the common roots inside the unit circle and may miss those outside, so a second pass treats
//! the reversed cofactors.

use linalg::{Matrix, Qr};
use poly::Scalar;
use poly::kernel::{convolve, norm};

use crate::factors::Factors;
use crate::refine::refine;

struct Rows<T> {
    qr: Qr<T>,
    size: usize,
    highest: usize,
}

impl<T: Scalar> Rows<T> {
    fn new(polys: &[Vec<T>]) -> Self {
        let degrees = || polys.iter().map(|f| f.len() - 1);
        let highest = degrees().min().unwrap_or(0);
        let size = degrees().max().unwrap_or(0) + highest.max(1);
        let shifts = polys.iter().flat_map(|f| (0..=size - f.len()).map(move |shift| (f, shift)));
        let shifts: Vec<_> = shifts.collect();
        let mut matrix = Matrix::zeros(shifts.len().max(size), size);
        for (i, (f, shift)) in shifts.into_iter().enumerate() {
            let scale = 1.0 / norm(f);
            f.iter().rev().enumerate().for_each(|(j, &c)| matrix[(i, shift + j)] = c * scale);
        }
        Self { qr: Qr::new(matrix), size, highest }
    }

    /// The row of R that has this degree, constant term first.
    fn row(&self, degree: usize) -> Vec<T> {
        (0..=degree).map(|power| self.qr.r(self.size - 1 - degree, self.size - 1 - power)).collect()
    }

    /// For each degree from 1 up, the norm of all the rows below that degree's row.
    fn tails(&self) -> impl Iterator<Item = (usize, f64)> {
        (1..=self.highest).scan(0.0_f64, |tail, degree| {
            *tail = tail.hypot(norm(&self.row(degree - 1)));
            Some((degree, *tail))
        })
    }
}

fn reversed<T: Scalar>(polys: &[Vec<T>]) -> Vec<Vec<T>> {
    polys.iter().map(|f| f.iter().rev().copied().collect()).collect()
}

/// Joins a first divisor with one found for its reversed cofactors.
fn join<T: Scalar>(polys: &[Vec<T>], inner: &[T], mut reversed_outer: Vec<T>) -> Factors<T> {
    reversed_outer.reverse();
    Factors::from_divisor(polys, convolve(inner, &reversed_outer))
}

/// One pass: the row of highest degree that has negligible rows below it and divides the
/// polynomials.
fn pass<T: Scalar>(polys: &[Vec<T>], tolerance: f64) -> Factors<T> {
    let rows = Rows::new(polys);
    let negligible = (tolerance + 4.0 * f64::EPSILON) * rows.size as f64;
    let degrees: Vec<usize> = rows.tails().filter(|t| t.1 <= negligible).map(|t| t.0).collect();
    (degrees.into_iter().rev())
        // A bare row is less accurate than the data, and would spoil the next pass.
        .map(|degree| refine(polys, Factors::from_divisor(polys, rows.row(degree)), f64::INFINITY))
        .find(|factors| factors.distance(polys) <= negligible)
        .unwrap_or_else(|| Factors::trivial(polys))
}

/// The degree that the two passes find.
pub(crate) fn degree<T: Scalar>(polys: &[Vec<T>], tolerance: f64) -> usize {
    let inner = pass(polys, tolerance);
    inner.divisor.len() + pass(&reversed(&inner.cofactors), tolerance).divisor.len() - 2
}

/// The nearest divisor of this degree among three splits between the passes: all in the first,
/// all in the second, and at the widest gap in the first's rows.
pub(crate) fn of_degree<T: Scalar>(polys: &[Vec<T>], degree: usize) -> Factors<T> {
    let rows = Rows::new(polys);
    let gap = |&(k, tail): &(usize, f64)| norm(&rows.row(k)) / tail.max(f64::EPSILON);
    let widest = rows.tails().take(degree).max_by(|a, b| gap(a).total_cmp(&gap(b)));
    let mut best = Factors::from_divisor(polys, rows.row(degree));
    for first in [0, widest.map_or(0, |split| split.0)] {
        let inner = match first {
            0 => Factors::trivial(polys),
            _ => Factors::from_divisor(polys, rows.row(first)),
        };
        if first < degree {
            let outer = Rows::new(&reversed(&inner.cofactors)).row(degree - first);
            let split = join(polys, &inner.divisor, outer);
            if split.distance(polys) < best.distance(polys) {
                best = split;
            }
        }
    }
    best
}
