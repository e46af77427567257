//! Theorem 5 of the paper, as printed.

use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;

use poly::check_interval;
use poly::{Curve, Poly, RationalFunction};

use crate::ball::Ball;
use crate::difference::{Curves, Ratio, cells, enclose};
use crate::product::{compose, power};
use crate::supremum::{Measure, supremum};
use crate::{Error, poles};

/// M is found to this relative accuracy, which the paper's ten printed digits need.
const ACCURACY: f64 = 1e-11;

/// The figures of Theorem 5. **They are estimates**: the theorem's proof drops a factor and
/// undercounts a degree. For a guarantee use [`deviation`](crate::deviation()).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PaperEstimate {
    c: f64,
    corollary_c: Option<f64>,
    m: f64,
    coordinate_bound: f64,
}

impl PaperEstimate {
    /// The constant C. With d the larger |end|, n = deg P and ℓ = deg R, it is
    /// d^(n+1)/(d − 1)^(1/ℓ) for d > 1, 1/(1 − d)^(1/ℓ) for d < 1, and (ℓn)^(1/ℓ) for d = 1.
    pub fn c(&self) -> f64 {
        self.c
    }

    /// What the theorem's corollary puts in place of C when d > 1: max(d, 2)^(n+1).
    pub fn corollary_c(&self) -> Option<f64> {
        self.corollary_c
    }

    /// M: the least absolute value on the interval of a denominator of P, or of Q at R(t).
    pub fn m(&self) -> f64 {
        self.m
    }

    /// Statement 1, for each coordinate of P − Q(R): 2εC‖p‖‖q‖/M², where ‖p‖ and ‖q‖ are the
    /// largest coefficients of P and Q.
    pub fn coordinate_bound(&self) -> f64 {
        self.coordinate_bound
    }

    /// Statements 2 and 3, the distance of the offset regions: 4√2·εC‖p‖‖q‖/M².
    pub fn offset_distance(&self) -> f64 {
        2.0 * SQRT_2 * self.coordinate_bound
    }
}

/// The error estimate of Theorem 5 in Pérez-Díaz and Shen (arXiv:1305.2461), for an
/// ε-reparametrization on a bounded interval without poles.
///
/// M is computed by Bernstein subdivision, at O(n²) a halving.
#[doc(alias = "theorem_5")]
pub fn paper_estimate(
    p: &Curve,
    q: &Curve,
    r: &RationalFunction,
    epsilon: f64,
    interval: RangeInclusive<f64>,
) -> Result<PaperEstimate, Error> {
    let (low, high) = check_interval(&interval)?;
    if !(0.0..f64::INFINITY).contains(&epsilon) {
        return Err(Error::Epsilon(epsilon));
    }
    let d = low.abs().max(high.abs());
    if d.is_infinite() {
        return Err(Error::Unbounded);
    }
    if let Some(&pole) = poles::isolate(&Curves::new(p, q, r)?.denominators(), low, high).first() {
        return Err(Error::Pole(poles::representative(pole)));
    }

    let least = |curve: &Curve, map: &RationalFunction| {
        let groups = curve.denominator_groups();
        let nonzero = groups.iter().filter_map(|group| {
            group.iter().map(|&k| &curve.coords()[k]).find(|x| !x.num().is_zero())
        });
        nonzero.map(|x| least_value(x.den(), map, low, high)).fold(f64::INFINITY, f64::min)
    };
    let m = least(p, &RationalFunction::identity()).min(least(q, r));
    let (n, index) = (p.degree() as f64, r.degree().max(1) as f64);
    let c = match d {
        1.0 => (index * n).powf(1.0 / index),
        ..1.0 => (1.0 - d).powf(-1.0 / index),
        _ => d.powf(n + 1.0) / (d - 1.0).powf(1.0 / index),
    };
    let size = |curve: &Curve| {
        curve.coords().iter().flat_map(|x| x.parts()).map(Poly::norm_inf).fold(0.0, f64::max)
    };
    let coordinate_bound = 2.0 * epsilon * c * (size(p) / m) * (size(q) / m);
    Ok(PaperEstimate {
        c,
        corollary_c: (d > 1.0).then(|| d.max(2.0).powf(n + 1.0)),
        m,
        coordinate_bound,
    })
}

/// The least |den(map(t))| on the interval: one over the supremum of its reciprocal.
fn least_value(den: &Poly, map: &RationalFunction, low: f64, high: f64) -> f64 {
    let (map, order) = (enclose(map), den.degree());
    let reciprocal: Ratio =
        [power(&map[1], order), compose(&den.map(|&c| Ball::from(c)), &map, order)];
    let cells = cells(&[reciprocal], low, high);
    1.0 / supremum(cells, Measure::Length, |found| found.bound <= (1.0 + ACCURACY) * found.seen)
        .bound
}
