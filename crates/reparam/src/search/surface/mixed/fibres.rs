//! The points q with P(q) = P(p), whose number is the tracing index. It is an estimate: a start can miss
//! a point, and noise can add one.
//!
//! Gauss–Newton iteration runs on the ratios, so that base points do not attract it. It starts from the
//! roots of a resultant, and from random points.

use fastrand::Rng;
use linalg::{Matrix, pivots};
use poly::Complex64;
use poly::kernel::{dot, norm, roots};

use super::forms::{self, normal};
use super::groups::{self, Group};

pub(super) type Parameters = [Complex64; 2];

/// The fibres that are counted, unless the first so many agree. The count of that rank is taken.
const FIBRES: usize = 7;
const AGREEING: usize = 3;

/// Each p is the best conditioned of this many.
const CHOICES: usize = 4;

/// Up to this degree a resultant gives starts.
const RESULTANT_DEGREE: usize = 8;

/// The random starts for each degree, up to a limit. With a resultant they are fewer by the third factor.
const STARTS_PER_DEGREE: usize = 16;
const MOST_STARTS: usize = 120;
const FEWER: usize = 4;

/// The steps from one start, and the longest, as a multiple of the point's size.
const STEPS: usize = 50;
const LONGEST_STEP: f64 = 3.0;

/// An iteration has converged at a step of this share of the point's size, and points within the second are one.
const CONVERGED: f64 = 1e-7;
const SAME_POINT: f64 = 1e-4;

/// A point farther out than this may be a base point at infinity that noise has split.
const FARTHEST: f64 = 1e3;

/// The coordinates at one point, and their derivatives.
struct Jet {
    values: Vec<Complex64>,
    slopes: [Vec<Complex64>; 2],
}

impl Jet {
    /// The second derivative less its part along the first, and that part's factor.
    fn across(&self) -> (Vec<Complex64>, Complex64) {
        let [a, b] = &self.slopes;
        let along = dot(a, b) / dot(a, a).re.max(f64::MIN_POSITIVE);
        (b.iter().zip(a).map(|(b, a)| b - a * along).collect(), along)
    }

    /// About the smaller singular value of the Jacobian.
    fn least_speed(&self) -> f64 {
        let [a, b] = self.slopes.each_ref().map(|slope| norm(slope));
        a * norm(&self.across().0) / a.hypot(b).max(f64::MIN_POSITIVE)
    }
}

pub(super) struct Fibres<'a> {
    groups: &'a [Group],
    gradients: Vec<Vec<[Vec<f64>; 2]>>,
    weights: Vec<Vec<f64>>,
    degree: usize,
    tolerance: f64,
    random: Rng,
}

impl<'a> Fibres<'a> {
    pub(super) fn new(groups: &'a [Group], tolerance: f64) -> Self {
        let gradients = groups
            .iter()
            .map(|group| group.forms.iter().map(|form| forms::gradient(form)).collect());
        let weights = groups.iter().map(|group| forms::weights(group.degree)).collect();
        let degree = groups::degree(groups);
        Self {
            groups,
            gradients: gradients.collect(),
            weights,
            degree,
            tolerance,
            random: Rng::with_seed(1),
        }
    }

    fn jet(&self, at: Parameters) -> Jet {
        let terms = forms::monomials(self.degree, at);
        let mut jet = Jet { values: Vec::new(), slopes: [Vec::new(), Vec::new()] };
        for (group, gradients) in self.groups.iter().zip(&self.gradients) {
            let inverse = forms::value(&group.forms[0], &terms).inv();
            let of_den = gradients[0].each_ref().map(|slope| forms::value(slope, &terms));
            for (num, gradient) in group.forms.iter().zip(gradients).skip(1) {
                let ratio = forms::value(num, &terms) * inverse;
                jet.values.push(ratio);
                for k in 0..2 {
                    jet.slopes[k]
                        .push((forms::value(&gradient[k], &terms) - ratio * of_den[k]) * inverse);
                }
            }
        }
        jet
    }

    /// How far a relative change of 1 in the forms can move the point.
    fn sensitivity(&self, at: Parameters) -> f64 {
        let (terms, mut sum) = (forms::monomials(self.degree, at), 0.0_f64);
        for (group, weights) in self.groups.iter().zip(&self.weights) {
            let size = terms
                .iter()
                .zip(weights)
                .map(|(term, w)| term.norm_sqr() * w * w)
                .sum::<f64>()
                .sqrt();
            let den = forms::value(&group.forms[0], &terms).norm();
            for num in &group.forms[1..] {
                let ratio = if group.is_polynomial() {
                    0.0
                } else {
                    forms::value(num, &terms).norm() / den
                };
                sum = sum.hypot(size * (1.0 + ratio) / den);
            }
        }
        sum
    }

    fn on_the_torus(&mut self) -> Parameters {
        let mut point =
            || Complex64::from_polar(0.5 + 0.7 * self.random.f64(), normal(&mut self.random).arg());
        [point(), point()]
    }

    /// Whether the Jacobian has rank 1 everywhere, within the tolerance.
    pub(super) fn is_a_curve(&mut self) -> bool {
        (0..CHOICES * FIBRES).all(|_| {
            let at = self.on_the_torus();
            self.jet(at).least_speed() <= self.tolerance * self.sensitivity(at)
        })
    }

    /// The number of points in a fibre; `None` if the fibres disagree.
    pub(super) fn index(&mut self) -> Option<usize> {
        let mut counts = Vec::from_iter((0..AGREEING).map(|_| self.fibre().len()));
        if counts.iter().any(|&count| count != counts[0]) {
            counts.extend((AGREEING..FIBRES).map(|_| self.fibre().len()));
        }
        counts.sort_unstable();
        let count = counts[counts.len() - AGREEING];
        (count > 0 && counts.iter().filter(|&&other| other == count).count() > 1).then_some(count)
    }

    /// The points of one more fibre, the first of them p.
    pub(super) fn fibre(&mut self) -> Vec<Parameters> {
        let choices = [(); CHOICES].map(|()| self.on_the_torus());
        let condition = |&at: &Parameters| self.sensitivity(at) / self.jet(at).least_speed();
        let p = choices
            .into_iter()
            .min_by(|a, b| condition(a).total_cmp(&condition(b)))
            .unwrap_or(choices[0]);
        let (goal, slack) = (self.jet(p).values, self.sensitivity(p));
        let (mut starts, mut count) =
            (Vec::new(), MOST_STARTS.min(STARTS_PER_DEGREE * self.degree));
        if self.degree <= RESULTANT_DEGREE {
            (starts, count) = (self.resultant_starts(&goal), count / FEWER);
        }
        for _ in 0..count {
            let [w, u, v] = [(); 3].map(|()| normal(&mut self.random));
            starts.push([u / w, v / w]);
        }
        let mut points = vec![p];
        for start in starts {
            let Some(q) = self.solved(start, &goal, &points) else { continue };
            let gaps = Vec::from_iter(self.jet(q).values.iter().zip(&goal).map(|(a, b)| a - b));
            let (noise, size) = (self.tolerance * (self.sensitivity(q) + slack), 1.0 + norm(&goal));
            // A map of the plane has no third equation to expose a base point that noise has split.
            let is_defined = goal.len() > 2 || noise <= size;
            if is_defined
                && norm(&gaps) <= noise.min(self.tolerance.sqrt() * size)
                && norm(&q) < FARTHEST.min(1.0 / self.tolerance.sqrt())
            {
                points.push(q);
            }
        }
        points
    }

    /// Where the iteration converges, unless that is a point that is known.
    fn solved(
        &self,
        mut q: Parameters,
        goal: &[Complex64],
        known: &[Parameters],
    ) -> Option<Parameters> {
        let mut last = f64::INFINITY;
        for _ in 0..STEPS + self.degree {
            let jet = self.jet(q);
            let gaps = Vec::from_iter(jet.values.iter().zip(goal).map(|(a, b)| a - b));
            let ((across, along), first) = (jet.across(), &jet.slopes[0]);
            let in_v = dot(&across, &gaps) / dot(&across, &across);
            let step = [dot(first, &gaps) / dot(first, first) - along * in_v, in_v];
            let length = norm(&step) / (1.0 + norm(&q));
            q = [0, 1].map(|k| q[k] - step[k] * (LONGEST_STEP / length).min(1.0));
            let is_near = |other: &Parameters| {
                norm(&[q[0] - other[0], q[1] - other[1]]) <= SAME_POINT * (1.0 + norm(&q))
            };
            // At a point of the fibre the gap vanishes, so the iteration does not slow down there.
            let is_stalled = length < 0.01
                && norm(&gaps) > 0.99 * last
                && norm(&gaps) > self.tolerance.sqrt() * (1.0 + norm(goal));
            if !length.is_finite() || is_stalled || known.iter().any(is_near) {
                return None;
            }
            if length <= CONVERGED {
                return Some(q);
            }
            last = norm(&gaps);
        }
        None
    }

    /// The n² common roots of two combinations of numerator − goal·denominator, in a random chart (s, t).
    /// The resultant in t is interpolated at roots of unity. Rough roots are enough.
    fn resultant_starts(&mut self, goal: &[Complex64]) -> Vec<Parameters> {
        let n = self.degree;
        let mut pair = [(); 2].map(|()| vec![Complex64::ZERO; forms::size(n)]);
        let numerators = self
            .groups
            .iter()
            .flat_map(|group| group.forms[1..].iter().map(|num| (num, &group.forms[0])));
        for ((num, den), &value) in numerators.zip(goal) {
            for sum in &mut pair {
                let factor = normal(&mut self.random);
                sum.iter_mut()
                    .zip(num.iter().zip(den))
                    .for_each(|(c, (&a, &b))| *c += factor * (a - value * b));
            }
        }
        let chart = [(); 3].map(|()| [(); 3].map(|()| normal(&mut self.random)));
        let lifted = |s: Complex64, t: Complex64| chart.map(|row| row[0] + row[1] * s + row[2] * t);
        let values = |s: Complex64, t: Complex64| {
            let [w, u, v] = lifted(s, t);
            let terms = forms::monomials(n, [u / w, v / w]);
            pair.each_ref().map(|form| {
                form.iter().zip(&terms).map(|(c, term)| c * term).sum::<Complex64>()
                    * w.powi(n as i32)
            })
        };
        let [short, long] = [n + 1, n * n + 1].map(roots_of_unity);
        // The coefficients of sⁱtʲ, so that each s then costs O(n²).
        let grid = Vec::from_iter(
            short.iter().map(|&s| Vec::from_iter(short.iter().map(|&t| values(s, t)))),
        );
        let tables = [0, 1].map(|k| {
            let in_t =
                Vec::from_iter(grid.iter().map(|row| {
                    interpolated(&Vec::from_iter(row.iter().map(|both| both[k])), &short)
                }));
            Vec::from_iter((0..=n).map(|j| {
                poly::Poly::new(interpolated(
                    &Vec::from_iter(in_t.iter().map(|row| row[j])),
                    &short,
                ))
            }))
        });
        let in_t = |s: Complex64| {
            tables.each_ref().map(|table| Vec::from_iter(table.iter().map(|row| row.eval(s))))
        };
        let resultant = |&s: &Complex64| {
            let rows = in_t(s);
            let entry = |i: usize, j: usize| {
                j.checked_sub(i % n).and_then(|power| rows[i / n].get(power).copied())
            };
            pivots(&Matrix::from_fn(2 * n, 2 * n, |i, j| entry(i, j).unwrap_or_default()))
                .into_iter()
                .product()
        };
        let mut starts = Vec::new();
        for s in roots(&interpolated(&Vec::from_iter(long.iter().map(resultant)), &long)).0 {
            let (s, [first, second]) = (s.to_complex(), in_t(s.to_complex()));
            let miss = |t: &poly::kernel::Point| poly::kernel::eval_at(&second, n, *t).norm();
            let common =
                if first.iter().all(|c| c.is_finite()) { roots(&first).0 } else { Vec::new() };
            if let Some(t) = common.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b))) {
                let [w, u, v] = lifted(s, t.to_complex());
                starts.push([u / w, v / w]);
            }
        }
        starts
    }
}

fn roots_of_unity(count: usize) -> Vec<Complex64> {
    (0..count).map(|k| Complex64::cis(std::f64::consts::TAU * k as f64 / count as f64)).collect()
}

/// A multiple of the polynomial that has these values at the roots of unity.
fn interpolated(values: &[Complex64], turns: &[Complex64]) -> Vec<Complex64> {
    let coefficient = |power: usize| {
        values
            .iter()
            .enumerate()
            .map(|(k, value)| value * turns[k * power % turns.len()].conj())
            .sum()
    };
    (0..turns.len()).map(coefficient).collect()
}
