//! P − Q(R) as exact ratios of polynomials, enclosed in balls.

use num_traits::One;
use poly::kernel::{norm, unit_scale};
use poly::{Curve, MAX_DEGREE, Poly, RationalFunction};

use crate::Error;
use crate::ball::Ball;
use crate::chart::Chart;
use crate::product::{compose, product};
use crate::supremum::Cell;

/// The limit on the degree of the difference, where forming it takes about a second.
const MAX_TOTAL_DEGREE: usize = 2 * MAX_DEGREE;

/// A numerator and a denominator.
pub(crate) type Ratio = [Poly<Ball>; 2];

pub(crate) fn degree([num, den]: &Ratio) -> usize {
    num.degree().max(den.degree())
}

/// The numerator and denominator as balls, [`scaled`].
pub(crate) fn enclose(f: &RationalFunction) -> Ratio {
    scaled(f.parts().map(|part| part.map(|&c| Ball::from(c))))
}

/// The ratio with its denominator at unit size. A zero function is 0/1, whatever denominator it was given.
pub(crate) fn scaled(ratio: Ratio) -> Ratio {
    if ratio[0].is_zero() {
        return [Poly::zero(), Poly::constant(Ball::one())];
    }
    let scale = Ball::from(unit_scale(ratio[1].map(|c| c.centre()).coeffs()));
    ratio.map(|part| part.scale(scale))
}

/// The ratios on each cell of [`low`, `high`].
pub(crate) fn cells(ratios: &[Ratio], low: f64, high: f64) -> Vec<Cell> {
    let on = |chart: Chart| {
        let express =
            |ratio: &Ratio| ratio.each_ref().map(|part| chart.express(part, degree(ratio)));
        Cell { chart, ratios: ratios.iter().map(express).collect() }
    };
    Chart::mesh(low, high, ratios.iter().map(degree).max().unwrap_or(0))
        .into_iter()
        .map(on)
        .collect()
}

/// The coordinates of P and of Q(R).
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curves {
    pub(crate) given: Vec<Ratio>,
    pub(crate) composed: Vec<Ratio>,
    /// Which coordinates are plainly the same function in both.
    are_equal: Vec<bool>,
}

impl Curves {
    pub(crate) fn new(p: &Curve, q: &Curve, r: &RationalFunction) -> Result<Self, Error> {
        let mut curves = Self::of_enclosed(p.coords().iter().map(enclose).collect(), q, r)?;
        if *r == RationalFunction::identity() {
            // Scaling may have rounded them both.
            for (is_equal, (x, y)) in
                curves.are_equal.iter_mut().zip(p.coords().iter().zip(q.coords()))
            {
                *is_equal |= x == y;
            }
        }
        Ok(curves)
    }

    pub(crate) fn of_enclosed(
        given: Vec<Ratio>,
        q: &Curve,
        r: &RationalFunction,
    ) -> Result<Self, Error> {
        if given.len() != q.dimension() {
            return Err(Error::Dimension { p: given.len(), q: q.dimension() });
        }
        let degree = given.iter().map(degree).max().unwrap_or(0) + q.degree() * r.degree();
        if degree > MAX_TOTAL_DEGREE {
            return Err(Error::TooLarge { degree, limit: MAX_TOTAL_DEGREE });
        }
        let (map, is_identity) = (enclose(r), *r == RationalFunction::identity());
        let mut composed = Vec::with_capacity(q.dimension());
        for y in q.coords() {
            let ratio = match is_identity {
                true => enclose(y),
                false => enclose(y).map(|part| compose(&part, &map, y.degree())),
            };
            if ratio[1].is_zero() {
                return Err(Error::Undefined);
            }
            composed.push(ratio);
        }
        let is_exact =
            |ratio: &Ratio| ratio.iter().flat_map(Poly::coeffs).all(|c| c.radius() == 0.0);
        let is_equal = |k: usize| given[k] == composed[k] && is_exact(&given[k]);
        Ok(Self { are_equal: (0..given.len()).map(is_equal).collect(), given, composed })
    }

    pub(crate) fn are_equal(&self) -> bool {
        self.are_equal.iter().all(|&is_equal| is_equal)
    }

    /// The distinct denominators that can vanish.
    pub(crate) fn denominators(&self) -> Vec<&Poly<Ball>> {
        let mut distinct = Vec::new();
        for [_, den] in self.given.iter().chain(&self.composed) {
            if den.degree() > 0 && !distinct.contains(&den) {
                distinct.push(den);
            }
        }
        distinct
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Difference {
    /// For each coordinate that differs, (a·B − A·b)/(b·B), where P has a/b and Q(R) has A/B.
    pub(crate) ratios: Vec<Ratio>,
    /// The b and B of each.
    pub(crate) factors: Vec<[Poly<Ball>; 2]>,
}

impl Difference {
    pub(crate) fn new(curves: &Curves) -> Self {
        let (mut ratios, mut factors): (Vec<Ratio>, Vec<_>) = (Vec::new(), Vec::new());
        for k in (0..curves.given.len()).filter(|&k| !curves.are_equal[k]) {
            let ([a, b], [big_a, big_b]) = (&curves.given[k], &curves.composed[k]);
            let pair = [b.clone(), big_b.clone()];
            let known = factors.iter().position(|other| *other == pair);
            let den = known.map_or_else(|| product(b, big_b), |j| ratios[j][1].clone());
            ratios.push([product(a, big_b) - product(big_a, b), den]);
            factors.push(pair);
        }
        Self { ratios, factors }
    }

    /// Whether the difference is unbounded as t goes to infinity.
    pub(crate) fn grows(&self) -> bool {
        self.ratios.iter().any(|[num, den]| num.degree() > den.degree())
    }

    /// The length of the difference at `t`, which may be infinite, correct to a few roundings.
    pub(crate) fn length_at(&self, t: f64) -> f64 {
        let is_outer = t.abs() > 1.0;
        let at = match t {
            _ if t.is_infinite() => 0.0.into(),
            _ if is_outer => Ball::one() / t.into(),
            _ => t.into(),
        };
        let eval = |p: &Poly<Ball>, degree: usize| {
            let power = |i: usize| p.coeff(if is_outer { i } else { degree - i });
            (0..=degree).fold(Ball::from(0.0), |sum, i| sum * at + power(i)).centre()
        };
        let value = |(ratio, [b, big_b]): (&Ratio, &[Poly<Ball>; 2])| {
            let total = degree(ratio);
            eval(&ratio[0], total) / eval(b, b.degree()) / eval(big_b, total - b.degree())
        };
        norm(&self.ratios.iter().zip(&self.factors).map(value).collect::<Vec<_>>())
    }
}
