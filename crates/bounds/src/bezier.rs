//! Proved distances between rational Bézier curves, for the `spline` crate. This is not part of
//! the public API: it trusts its caller about lengths, and may change in any release.

use num_traits::{One, Zero};
use poly::{Curve, Poly};

use crate::ball::Ball;
use crate::bernstein::{Bernstein, binomials};
use crate::chart::Chart;
use crate::difference::{Ratio, enclose};
use crate::poles::suspect_cells;
use crate::supremum::{Cell, Measure, supremum};
use crate::{Error, typed};

/// A bound is tightened to within this factor of what is attained, or further if that decides
/// whether it is within the limit.
const TARGET: f64 = 1.5;

/// A rational curve, enclosed.
#[derive(Debug)]
pub struct Formula {
    coords: Vec<Ratio>,
    /// Coordinates whose denominators have one enclosure share it. Every proof bounds each coordinate by
    /// itself, so it holds even if their true values differ.
    denominators: Vec<Poly<Ball>>,
}

impl Formula {
    fn new(coords: Vec<Ratio>) -> Self {
        let mut denominators = Vec::new();
        for [_, den] in &coords {
            if !denominators.contains(den) {
                denominators.push(den.clone());
            }
        }
        Self { coords, denominators }
    }

    /// The curve with these very coefficients.
    pub fn of_curve(curve: &Curve) -> Self {
        Self::new(curve.coords().iter().map(enclose).collect())
    }

    /// The curve as it was typed.
    pub fn of_text(text: &str) -> Result<Self, Error> {
        typed::ratios(text).map(Self::new)
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.coords.len()
    }

    /// Whether every denominator is a constant.
    pub fn is_polynomial(&self) -> bool {
        self.denominators.iter().all(|den| den.degree() == 0)
    }

    /// The degree of the coordinates over their common denominator.
    pub fn degree(&self) -> usize {
        let common: usize = self.denominators.iter().map(Poly::degree).sum();
        let degree = |[num, den]: &Ratio| num.degree() + common - den.degree();
        self.coords.iter().map(degree).fold(common, usize::max)
    }

    /// A curve of two or three coordinates over [`start`, `end`].
    pub fn arc(&self, start: f64, end: f64) -> Arc {
        let cleared = |num: Poly<Ball>, own: Option<&Poly<Ball>>| {
            let others = self.denominators.iter().filter(|&den| Some(den) != own);
            others.fold(num, |product, den| product * den)
        };
        let mut forms: [Poly<Ball>; 4] = Default::default();
        for ([num, den], form) in self.coords.iter().zip(&mut forms) {
            *form = cleared(num.clone(), Some(den));
        }
        forms[3] = cleared(Poly::constant(Ball::one()), None);
        let degree = self.degree();
        let forms = forms.map(|form| Bernstein::from_power(&form.padded(degree), start, end));
        Arc { control: (0..=degree).map(|i| [0, 1, 2, 3].map(|k| forms[k].0[i])).collect() }
    }
}

/// A rational Bézier curve on [0, 1], enclosed exactly as its data define it.
#[derive(Clone, Debug)]
pub struct Arc {
    /// The control points as (wx, wy, wz, w).
    control: Vec<[Ball; 4]>,
}

impl Arc {
    /// The Bézier curve with these control points and weights.
    pub fn new(points: impl IntoIterator<Item = [f64; 3]>, weights: &[f64]) -> Self {
        let lift =
            |([x, y, z], &w): ([f64; 3], &f64)| [x, y, z, 1.0].map(|c| Ball::from(c) * w.into());
        Self { control: points.into_iter().zip(weights).map(lift).collect() }
    }

    /// Takes the p + 1 control points as those of a B-spline with these 2p knots, and gives its
    /// part over [`start`, `end`], which lies between the two middle knots. Two passes of de
    /// Boor's algorithm, in O(p²).
    pub fn between(mut self, knots: &[f64], start: f64, end: f64) -> Self {
        let (d, p) = (&mut self.control, knots.len() / 2);
        let blend = |a: [Ball; 4], b: [Ball; 4], at: f64, from: f64, to: f64| {
            let share = (Ball::from(at) - from.into()) / (Ball::from(to) - from.into());
            [0, 1, 2, 3].map(|k| a[k] + share * (b[k] - a[k]))
        };
        for level in 1..=p {
            for j in (0..=p - level).filter(|j| knots[j + level - 1] != start) {
                d[j] = blend(d[j], d[j + 1], start, knots[j + level - 1], knots[j + p]);
            }
        }
        for level in 1..=p {
            for j in (level..=p).rev().filter(|j| knots[p + j - level] != end) {
                d[j] = blend(d[j - 1], d[j], end, start, knots[p + j - level]);
            }
        }
        self
    }

    /// The part over [`start`, `end`] within [0, 1], by two passes of de Casteljau's algorithm.
    pub fn part(&self, start: f64, end: f64) -> Self {
        let mut control = self.control.clone();
        let degree = control.len() - 1;
        let blend = |a: [Ball; 4], b: [Ball; 4], share: Ball| {
            [0, 1, 2, 3].map(|k| a[k] + share * (b[k] - a[k]))
        };
        for level in (1..=degree).filter(|_| start != 0.0) {
            for j in 0..=degree - level {
                control[j] = blend(control[j], control[j + 1], start.into());
            }
        }
        if end != 1.0 {
            let share = (Ball::from(end) - start.into()) / (Ball::one() - start.into());
            for level in 1..=degree {
                for j in (level..=degree).rev() {
                    control[j] = blend(control[j - 1], control[j], share);
                }
            }
        }
        Self { control }
    }

    /// The control points as (w·(point − `origin`), w), rounded.
    pub fn homogeneous(&self, origin: [f64; 3]) -> Vec<[f64; 4]> {
        let origin = [origin[0], origin[1], origin[2], 0.0];
        self.control
            .iter()
            .map(|c| [0, 1, 2, 3].map(|k| (c[k] - c[3] * origin[k].into()).centre()))
            .collect()
    }

    /// Control point `i` and its weight, rounded.
    pub fn control_point(&self, i: usize) -> ([f64; 3], f64) {
        let c = self.control[i];
        ([0, 1, 2].map(|k| (c[k] / c[3]).centre()), c[3].centre())
    }

    /// A parameter where the denominator could not be proved nonzero.
    pub fn pole(&self) -> Option<f64> {
        let weights = Bernstein(self.control.iter().map(|c| c[3]).collect());
        suspect_cells(Chart::UNIT, weights).first().map(|cell| cell.start.midpoint(cell.end))
    }

    /// Coordinate `k` as Σ C(n,i)·cᵢ·ρⁱ, in which Bernstein products are plain products.
    fn scaled(&self, k: usize, binomials: &[Ball]) -> Poly<Ball> {
        self.control.iter().zip(binomials).map(|(c, &b)| c[k] * b).collect()
    }

    /// A proved bound on the Hausdorff distance to `piece`, or `None` if none within `limit` is
    /// found. The piece has positive weights.
    ///
    /// The map u = U/(U + V) is given by the Bernstein coefficients of U and V, with U starting
    /// and V ending at 0. So u runs from 0 to 1 and meets every point of the piece, and
    /// |self(t) − piece(u(t))| bounds both halves of the distance, except where u leaves [0, 1].
    /// How far the piece can move during that overshoot is added.
    pub fn hausdorff(&self, piece: &Self, map: &[Vec<f64>; 2], limit: f64) -> Option<f64> {
        let (n, m, index) = (self.control.len() - 1, piece.control.len() - 1, map[0].len() - 1);
        if map[0][0] != 0.0 || map[1][index] != 0.0 {
            return None;
        }
        let [own, outer, inner, total] = [n, m, index, n + m * index].map(binomials);
        let overshoot = piece.travel(overshoot(map), &outer)?;
        let room = limit - overshoot;

        let [u, v] = map.each_ref().map(|part| {
            part.iter().zip(&inner).map(|(&c, &b)| b * c.into()).collect::<Poly<Ball>>()
        });
        let composed = |k: usize| piece.scaled(k, &outer).compose_homogeneous(&u, &v, m);
        let (weight, piece_weight) = (self.scaled(3, &own), composed(3));
        let inverses: Vec<Ball> = total.into_iter().map(|b| Ball::one() / b).collect();
        let unscaled = |p: Poly<Ball>| {
            Bernstein(inverses.iter().enumerate().map(|(i, &b)| p.coeff(i) * b).collect())
        };
        let den = unscaled(&weight * &piece_weight);
        let used =
            (0..3).filter(|&k| !self.control.iter().chain(&piece.control).all(|c| c[k].is_zero()));
        let ratios = used.map(|k| {
            [unscaled(self.scaled(k, &own) * &piece_weight - composed(k) * &weight), den.clone()]
        });

        let cell = Cell { chart: Chart::UNIT, ratios: ratios.collect() };
        let found = supremum(vec![cell], Measure::Length, |found| {
            let tight = found.bound <= TARGET * found.seen || found.bound <= 1e-6 * room;
            found.seen > room || (tight && found.bound <= room) || found.bound <= 1.001 * found.seen
        });
        let bound = (Ball::from(found.bound) + overshoot.into()).upper();
        (bound <= limit).then_some(bound)
    }

    /// How far the curve can be from its nearer end when its parameter is within `excess` outside
    /// [0, 1]. There |u/(1 − u)| ≤ excess, or the same from the other end, so the distance is at
    /// most Σ C(m,i)·wᵢ·|Pᵢ − P₀|·excessⁱ over w₀ − Σ C(m,i)·wᵢ·excessⁱ, summed from i = 1.
    fn travel(&self, excess: f64, binomials: &[Ball]) -> Option<f64> {
        if excess == 0.0 {
            return Some(0.0);
        }
        let from = |control: Vec<&[Ball; 4]>| {
            let (first, mut power) = (control[0], Ball::one());
            let (mut reach, mut weight) = (Ball::zero(), first[3]);
            for (c, &binomial) in control.iter().zip(binomials).skip(1) {
                power = power * excess.into();
                for k in 0..3 {
                    reach = reach
                        + binomial * power * (c[k] - c[3] * first[k] / first[3]).upper_abs().into();
                }
                weight = weight - binomial * power * c[3];
            }
            (weight.lower() > 0.0).then(|| (reach / weight).upper())
        };
        Some(from(self.control.iter().collect())?.max(from(self.control.iter().rev().collect())?))
    }
}

/// A proved bound on how far U/(U + V) leaves [0, 1]; infinite if U + V may vanish.
fn overshoot([u, v]: &[Vec<f64>; 2]) -> f64 {
    let sum = Bernstein(u.iter().zip(v).map(|(&a, &b)| Ball::from(a) + b.into()).collect());
    let below =
        |part: &Vec<f64>| [Bernstein(part.iter().map(|&c| (-c).into()).collect()), sum.clone()];
    let cell = Cell { chart: Chart::UNIT, ratios: vec![below(u), below(v)] };
    let enough = |bound: f64, seen: f64| bound <= TARGET * seen + 4.0 * f64::EPSILON || seen > 1.0;
    supremum(vec![cell], Measure::Excess, |found| enough(found.bound, found.seen)).bound
}
