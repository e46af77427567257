//! Spans that are one Bézier curve, which a split or a knot insertion has cut up.
//!
//! Each span is then the curve over an interval of its parameter, in homogeneous coordinates too. The
//! lengths of the intervals start from the ratios of the speeds at the joints. Gauss–Newton iteration
//! moves them, with the control points projected out. Each span is proved against its own part of the
//! curve, and those parts cover it. It costs O(m³p) for m spans of degree p.

use std::ops::Range;

use linalg::{Matrix, Qr};

use super::Segment;
use super::path::Path;
use super::runs::{Run, most_that_fit};
use crate::curve::bezier::{blend, lift, project};
use crate::curve::knot_at;
use crate::geometry::Vector;
use crate::span::proof::{enclosed, identity_map};
use crate::{Bezier, Shape};

/// The most spans that are made one, which keeps the fits small.
const MAX_SPANS: usize = 128;

/// The start is right but for rounding, so a few steps are enough.
const STEPS: usize = 3;

/// A start that misses by this many tolerances is not refined.
const HOPELESS: f64 = 100.0;

/// The most runs at the start that are one curve, if that is two or more, and the curve.
pub(super) fn longest<const D: usize>(
    path: &Path<'_>,
    runs: &[Run],
    is_polynomial: bool,
) -> Option<(usize, Segment<D>)> {
    let first = runs.first().filter(|_| runs.len() > 1)?.spans.start;
    most_that_fit(2, runs.len(), |count| {
        let spans =
            Some(first..runs[count - 1].spans.end).filter(|spans| spans.len() <= MAX_SPANS)?;
        let is_rational = path.spans[spans.clone()].iter().any(|span| !span.is_polynomial);
        let degree = path.spans[first].degree();
        // Quadratics may have been raised to lie in one spline with cubics.
        let lowest = if is_polynomial { 2 } else { degree.max(2) };
        (lowest..=degree)
            .find_map(|degree| Cut::new(path, spans.clone(), degree, is_rational).proved())
    })
}

/// A curve that is cut into spans.
struct Cut<'a> {
    path: &'a Path<'a>,
    spans: Range<usize>,
    degree: usize,
    is_rational: bool,
    /// Points of each span, evenly spaced and less the curve's first, with their weights.
    samples: Vec<[f64; 4]>,
    /// The curve's parameter at each joint, from 0 to 1.
    cuts: Vec<f64>,
}

impl<'a> Cut<'a> {
    fn new(path: &'a Path<'a>, spans: Range<usize>, degree: usize, is_rational: bool) -> Self {
        let origin = path.spans[spans.start].ends[0];
        let (mut samples, mut cuts, mut scale, mut speed) = (Vec::new(), vec![0.0], 1.0, 0.0);
        for span in &path.spans[spans.clone()] {
            let moved = |&c: &[f64; 4]| lift(span.ends[0] - origin + project(c), scale * c[3]);
            let control: Vec<[f64; 4]> = span.control.iter().map(moved).collect();
            let step = |i: usize| (project(control[i + 1]) - project(control[i])).length();
            let (last, end) = (span.degree(), cuts[cuts.len() - 1]);
            let length =
                if end == 0.0 { 1.0 } else { step(0) * control[1][3] / control[0][3] / speed };
            speed = step(last - 1) * control[last - 1][3] / control[last][3] / length;
            cuts.push(end + length);
            scale = control[last][3];
            samples.extend(
                (1..=degree + 1).map(|k| blend(control.iter().copied(), Self::share(k, degree))),
            );
        }
        let total = cuts[cuts.len() - 1];
        Self {
            path,
            spans,
            degree,
            is_rational,
            samples,
            cuts: cuts.iter().map(|cut| cut / total).collect(),
        }
    }

    fn share(k: usize, degree: usize) -> f64 {
        k as f64 / (degree + 1) as f64
    }

    /// The span of a sample, its place there, and its parameter on the curve.
    fn place(&self, row: usize) -> (usize, f64, f64) {
        let (span, share) =
            (row / (self.degree + 1), Self::share(row % (self.degree + 1) + 1, self.degree));
        (span, share, knot_at([self.cuts[span], self.cuts[span + 1]], share))
    }

    /// The control points that fit these cuts best, and the factorization that gave them.
    fn fit(&self) -> (Vec<[f64; 4]>, Qr<f64>) {
        let (degree, rows) = (self.degree, self.samples.len());
        let bernstein = |i: usize, row: usize| {
            blend((0..degree + 1).map(|j| [f64::from(i == j)]), self.place(row).2)[0]
        };
        let qr = Qr::new(Matrix::from_fn(rows, degree - 1, |row, i| bernstein(i + 1, row)));
        let mut control = vec![[0.0, 0.0, 0.0, 1.0]; degree + 1];
        let [first, last] = [control[0], self.samples[rows - 1]];
        control[degree] = last;
        for k in 0..if self.is_rational { 4 } else { 3 } {
            let rest = |row: usize| {
                self.samples[row][k]
                    - bernstein(0, row) * first[k]
                    - bernstein(degree, row) * last[k]
            };
            for (i, value) in qr.solve((0..rows).map(rest).collect()).into_iter().enumerate() {
                control[i + 1][k] = value;
            }
        }
        (control, qr)
    }

    fn miss(&self, control: &[[f64; 4]], row: usize) -> Vector {
        project(self.samples[row]) - project(blend(control.iter().copied(), self.place(row).2))
    }

    /// One step on the inner cuts.
    fn refine(&mut self, control: &[[f64; 4]], qr: &Qr<f64>) {
        let (rows, inner, fitted) = (self.samples.len(), self.cuts.len() - 2, self.degree - 1);
        let slopes = Vec::from_iter(
            control
                .windows(2)
                .map(|pair| [0, 1, 2].map(|k| (pair[1][k] - pair[0][k]) * self.degree as f64)),
        );
        let mut columns = vec![Vec::<f64>::new(); inner + 1];
        for (cut, column) in columns.iter_mut().enumerate() {
            for k in 0..3 {
                let entry = |row: usize| match self.place(row) {
                    (_, _, t) if cut == inner => {
                        self.samples[row][k] - blend(control.iter().copied(), t)[k]
                    }
                    (span, share, t) if span == cut => share * blend(slopes.iter().copied(), t)[k],
                    (span, share, t) if span == cut + 1 => {
                        (1.0 - share) * blend(slopes.iter().copied(), t)[k]
                    }
                    _ => 0.0,
                };
                let mut entries: Vec<f64> = (0..rows).map(entry).collect();
                qr.rotate(fitted, &mut entries);
                column.extend(&entries[fitted..]);
            }
        }
        let system =
            Qr::new(Matrix::from_fn(columns[0].len(), inner, |row, cut| columns[cut][row]));
        for (cut, step) in system.solve(columns.remove(inner)).into_iter().enumerate() {
            self.cuts[cut + 1] += step;
        }
    }

    fn proved<const D: usize>(mut self) -> Option<Segment<D>> {
        let (tolerance, mut control) = (self.path.tolerance, Vec::new());
        for step in 0..=STEPS {
            if !self.cuts.is_sorted_by(|a, b| a < b) {
                return None;
            }
            let qr;
            (control, qr) = self.fit();
            let worst = (0..self.samples.len())
                .map(|row| self.miss(&control, row).length())
                .fold(0.0, f64::max);
            if !(worst <= if step == STEPS { tolerance } else { HOPELESS * tolerance }) {
                return None;
            }
            if step == STEPS || worst <= tolerance / HOPELESS {
                break;
            }
            self.refine(&control, &qr);
        }
        let spans = &self.path.spans[self.spans.clone()];
        let (first, last) = (&spans[0], &spans[spans.len() - 1]);
        let mut points: Vec<[f64; 3]> =
            control.iter().map(|&c| (first.ends[0] + project(c)).0).collect();
        points[self.degree] = last.ends[1].0;
        let weights: Vec<f64> =
            control.iter().map(|c| if self.is_rational { c[3] } else { 1.0 }).collect();
        let curve = Bezier::rational(points, weights)
            .ok()
            .filter(|curve| curve.weights.iter().all(|&w| w > 0.0))?;
        let (whole, mut deviation) = (enclosed(&curve), 0.0_f64);
        for (span, cut) in spans.iter().zip(self.cuts.windows(2)) {
            let part = whole.part(cut[0], cut[1]);
            deviation = deviation.max(span.part([0.0, 1.0]).hausdorff(
                &part,
                &identity_map(),
                tolerance,
            )?);
        }
        let segment = Segment {
            interval: [first.knots[0], last.knots[1]],
            shape: Shape::Curve,
            deviation,
            pieces: vec![curve.resized()],
        };
        segment.passes(self.path.gates(self.spans)).then_some(segment)
    }
}
