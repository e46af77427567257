//! One direction of a patch: the map r, and the lower degree, with which its rows are nearest to a composition.
//!
//! Every column of the net is a curve in that direction, and all share r = U/(U + V). For a given r the new rows
//! are a linear fit at points of the patch. Gauss–Newton steps move the Bernstein coefficients of U and V with
//! those rows projected out. Nothing here is proved.

use std::f64::consts::PI;

use linalg::{Matrix, Qr};
use poly::kernel::norm;
use poly::{Curve, Poly, RationalFunction};

use crate::curve::bezier::{binomials, blend};

const MAX_STEPS: usize = 40;

/// A step that lowers the residual by less than this share has converged.
const CONVERGED: f64 = 1e-2;

/// The damping over the residual at first. It changes by the ratio, and rises at most so many times running.
const FIRST_DAMPING: f64 = 0.1;
const DAMPING_RATIO: f64 = 8.0;
const RETRIES: usize = 5;

/// The combinations of the columns that make the curve from which a first map is taken.
const COMBINATIONS: usize = 4;

/// The Bernstein coefficients of U and of V.
type Map = [Vec<f64>; 2];

/// The columns of a net at Chebyshev points of one direction.
pub(super) struct Samples {
    parameters: Vec<f64>,
    columns: Vec<Vec<f64>>,
    degree: usize,
    /// Whether r must be a polynomial.
    is_polynomial: bool,
}

/// The fit of every column for one map.
pub(super) struct Fit {
    /// The new control values of each column.
    pub(super) columns: Vec<Vec<f64>>,
    qr: Qr<f64>,
    residual: Vec<f64>,
    /// The largest difference at a sample, of all the coordinates of one control point together.
    miss: f64,
}

/// Σ C(m, i)·cᵢ·Uⁱ·V^(m−i).
fn form(coeffs: &[f64], [u, v]: [f64; 2]) -> f64 {
    let (mut sum, mut power) = (0.0, 1.0);
    for (c, binomial) in coeffs.iter().zip(binomials(coeffs.len() - 1)) {
        (sum, power) = (sum * v + c * binomial * power, power * u);
    }
    sum
}

fn value(coeffs: &[f64], t: f64) -> f64 {
    blend(coeffs.iter().map(|&c| [c]), t)[0]
}

fn unit(position: usize, degree: usize) -> Vec<f64> {
    (0..=degree).map(|i| f64::from(i == position)).collect()
}

/// The polynomial of these Bernstein coefficients.
pub(super) fn in_powers(coeffs: &[f64]) -> Poly {
    let scaled = Poly::from_iter(
        coeffs.iter().zip(binomials(coeffs.len() - 1)).map(|(c, binomial)| c * binomial),
    );
    scaled.compose_homogeneous(&Poly::identity(), &Poly::new([1.0, -1.0]), coeffs.len() - 1)
}

impl Samples {
    pub(super) fn new(columns: &[Vec<f64>], is_polynomial: bool) -> Self {
        let (degree, count) = (columns[0].len() - 1, 2 * columns[0].len() + 2);
        let parameters = Vec::from_iter(
            (0..count).map(|k| (1.0 - (PI * k as f64 / (count - 1) as f64).cos()) / 2.0),
        );
        let sampled = |column: &Vec<f64>| parameters.iter().map(|&t| value(column, t)).collect();
        Self { columns: columns.iter().map(sampled).collect(), parameters, degree, is_polynomial }
    }

    /// The lowest degree found within the limit, and its map onto [0, 1]. Each control point has so many columns.
    pub(super) fn lowest(&self, limit: f64, each: usize) -> Option<(usize, RationalFunction)> {
        for outer in 1..self.degree {
            for index in 1..=self.degree / outer {
                let rising = Vec::from_iter((0..=index).map(|i| i as f64 / index as f64));
                let identity = [rising.clone(), rising.iter().map(|c| 1.0 - c).collect()];
                let of_a_curve = std::iter::once_with(|| self.of_a_curve(outer, index)).flatten();
                for start in std::iter::once(identity).chain(of_a_curve) {
                    let r = onto_the_unit(&self.descended(start, outer, each), self.is_polynomial);
                    if let Some(r) = r.filter(|r| self.fit_with(r, outer, each).miss <= limit) {
                        return Some((outer, r));
                    }
                }
            }
        }
        None
    }

    /// The new columns for a map as it is returned.
    pub(super) fn fit_with(&self, r: &RationalFunction, outer: usize, each: usize) -> Fit {
        self.fit(
            &Vec::from_iter(
                self.parameters
                    .iter()
                    .map(|&t| [r.num().eval(t), r.den().eval(t) - r.num().eval(t)]),
            ),
            outer,
            each,
        )
    }

    /// The fit where U and V have these values.
    fn fit(&self, values: &[[f64; 2]], outer: usize, each: usize) -> Fit {
        let qr = Qr::new(Matrix::from_fn(values.len(), outer + 1, |row, i| {
            form(&unit(i, outer), values[row])
        }));
        let (mut columns, mut residual, mut miss) = (Vec::new(), Vec::new(), 0.0_f64);
        for point in self.columns.chunks(each) {
            let mut squares = vec![0.0; values.len()];
            for column in point {
                let mut rotated = column.clone();
                qr.rotate(outer + 1, &mut rotated);
                residual.extend(rotated.drain(outer + 1..));
                qr.back_substitute(&mut rotated);
                for ((square, &at), given) in squares.iter_mut().zip(values).zip(column) {
                    *square += (form(&rotated, at) - given).powi(2);
                }
                columns.push(rotated);
            }
            miss = squares
                .iter()
                .fold(miss, |miss, square| miss.max(square.sqrt().min(f64::INFINITY)));
        }
        Fit { columns, qr, residual, miss }
    }

    fn values(&self, map: &Map) -> Vec<[f64; 2]> {
        self.parameters.iter().map(|&t| map.each_ref().map(|part| value(part, t))).collect()
    }

    fn descended(&self, mut map: Map, outer: usize, each: usize) -> Map {
        let (mut fit, mut damping, mut failures) =
            (self.fit(&self.values(&map), outer, each), FIRST_DAMPING, 0);
        for _ in 0..if map[0].len() > 2 { MAX_STEPS } else { 0 } {
            let cost = norm(&fit.residual);
            let trial = self.stepped(&map, &fit, damping * cost);
            let next = self.fit(&self.values(&trial), outer, each);
            if norm(&next.residual) < cost {
                (map, fit, damping, failures) = (trial, next, damping / DAMPING_RATIO, 0);
            } else {
                (damping, failures) = (damping * DAMPING_RATIO, failures + 1);
            }
            if failures == RETRIES
                || failures == 0 && norm(&fit.residual) > (1.0 - CONVERGED) * cost
            {
                break;
            }
        }
        map
    }

    /// One damped step, which for a polynomial keeps U + V = 1. The damping also settles the Möbius directions,
    /// in which the residual is level.
    fn stepped(&self, map: &Map, fit: &Fit, damping: f64) -> Map {
        let (index, outer, values) = (map[0].len() - 1, fit.columns[0].len() - 1, self.values(map));
        let changes: &[[f64; 2]] =
            if self.is_polynomial { &[[1.0, -1.0]] } else { &[[1.0, 0.0], [0.0, 1.0]] };
        let unknowns = Vec::from_iter(
            changes.iter().flat_map(|&change| (0..=index).map(move |i| (change, i))),
        );
        let mut system = Matrix::zeros(fit.residual.len() + unknowns.len(), unknowns.len());
        let rows = values.len() - outer - 1;
        for (position, column) in fit.columns.iter().enumerate() {
            let slopes = Vec::from_iter(
                values.iter().map(|&at| [form(&column[1..], at), form(&column[..outer], at)]),
            );
            for (j, &([du, dv], i)) in unknowns.iter().enumerate() {
                let bernstein = unit(i, index);
                let entry = |([by_u, by_v], &t): (&[f64; 2], &f64)| {
                    outer as f64 * (by_u * du + by_v * dv) * value(&bernstein, t)
                };
                let mut entries = Vec::from_iter(slopes.iter().zip(&self.parameters).map(entry));
                fit.qr.rotate(outer + 1, &mut entries);
                system.col_mut(j)[position * rows..][..rows].copy_from_slice(&entries[outer + 1..]);
            }
        }
        (0..unknowns.len())
            .for_each(|j| system.col_mut(j)[fit.residual.len() + j] = damping.max(1e-12));
        let (mut target, mut moved) = (fit.residual.clone(), map.clone());
        target.resize(system.rows(), 0.0);
        for (&(change, i), amount) in unknowns.iter().zip(Qr::new(system).solve(target)) {
            (0..2).for_each(|k| moved[k][i] += change[k] * amount);
        }
        moved
    }

    /// The map that the default method finds for a few combinations of the columns, fitted at the degree of the
    /// composition in powers of 2t − 1. It also finds a map that folds back, which no descent from r = t does.
    fn of_a_curve(&self, outer: usize, index: usize) -> Option<Map> {
        let powers = |t: f64, power: usize| (2.0 * t - 1.0).powi(power as i32);
        let qr =
            Qr::new(Matrix::from_fn(self.parameters.len(), outer * index + 1, |row, power| {
                powers(self.parameters[row], power)
            }));
        let combination = |seed: usize| {
            let factor = |j: usize| (((j + 1) * (j + 1) * (2 * seed + 1)) as f64).cos();
            let sum = |row: usize| {
                self.columns.iter().enumerate().map(|(j, column)| factor(j) * column[row]).sum()
            };
            Poly::new(qr.solve((0..self.parameters.len()).map(sum).collect()))
        };
        let den = if self.is_polynomial { Poly::constant(1.0) } else { combination(0) };
        let coords: Result<Vec<_>, _> = (1..=COMBINATIONS)
            .map(|seed| RationalFunction::new(combination(seed), den.clone()))
            .collect();
        let options = reparam::Options::new().index(index).frame(reparam::Frame::Given);
        let found = reparam::reparametrize_with(
            &Curve::new(coords.ok().filter(|_| index > 1)?).ok()?,
            &options,
        )
        .ok()?;
        let bernstein = Qr::new(Matrix::from_fn(self.parameters.len(), index + 1, |row, i| {
            value(&unit(i, index), self.parameters[row])
        }));
        let [num, den] = found.r().parts().map(|part| {
            bernstein.solve(self.parameters.iter().map(|t| part.eval(2.0 * t - 1.0)).collect())
        });
        let rest = den.iter().zip(&num).map(|(d, n)| d - n).collect();
        Some([num, rest])
    }
}

/// The map in powers of t, after the Möbius change that makes it take [0, 1] onto [0, 1], starting at its lower
/// half. `None` if it takes every value there.
fn onto_the_unit([u, v]: &Map, is_polynomial: bool) -> Option<RationalFunction> {
    let den = if is_polynomial { Poly::constant(1.0) } else { in_powers(u) + in_powers(v) };
    let mut r = RationalFunction::new(in_powers(u), den).ok()?;
    if let Some(&c) = r.values_left_out(0.0..=1.0).first() {
        r = RationalFunction::new(r.den().clone(), r.num() - r.den().scale(c)).ok()?;
    }
    let image = r.image(0.0..=1.0).ok().filter(|image| image.start() < image.end())?;
    let [from, to] = if r.eval(0.0) <= r.eval(1.0) {
        [image.start(), image.end()]
    } else {
        [image.end(), image.start()]
    };
    let unit = r.den().coeff(0);
    RationalFunction::new(
        (r.num() - r.den().scale(from)).map(|c| c / (to - from) / unit + 0.0),
        r.den().map(|c| c / unit),
    )
    .ok()
}
