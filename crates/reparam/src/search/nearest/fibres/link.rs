//! Two points of one fibre, and what P says of M and N there.
//!
//! If R(t) = R(s), then (M, N) at t is λ times (M, N) at s, so each part of P at t is λᵐ times
//! that part at s. The same holds as s and t move together. So for every member X of the pencil,
//!
//! ```text
//! X(t) = λ·X(s)    and    DX(t) = λ·DX(s),    where DX = (X′ − X·c′/(m·c))/z′,
//! ```
//!
//! c is a combination of the parts, z is a coordinate of P, and λᵐ = c(t)/c(s). The points of a
//! fibre that noise hides are those where M and N are both small, and λ is what feels them.

use poly::kernel::{Few, Point, Sample, norm, normalize};
use poly::{Coefficient, Complex64, Scalar};

use super::fibre::Link;

/// What a polynomial's coefficients are multiplied by to give X and DX at one end of a link, in its own chart.
pub(crate) struct Jet {
    pub(crate) values: Few<Complex64, 5>,
    pub(crate) slopes: Few<Complex64, 5>,
    /// c there.
    size: Complex64,
    /// The norm that the values had, before they and the slopes were divided by it.
    length: f64,
}

/// A link's equations: on every member, `to` is λ times `from`.
pub(crate) struct Equations {
    pub(crate) from: Jet,
    pub(crate) to: Jet,
    /// λ, up to an m-th root of unity.
    pub(crate) ratio: Complex64,
    pub(crate) miss: f64,
}

impl Jet {
    /// The jet where a coordinate's numerator and denominator have these samples. They have the ratio a : b all
    /// over the fibre.
    fn new(
        at: Point,
        [num, den]: [Sample; 2],
        [a, b]: [Complex64; 2],
        order: usize,
        index: usize,
    ) -> Self {
        let size = num.value * a.conj() + den.value * b.conj();
        let growth = (num.slope * a.conj() + den.slope * b.conj()).quotient(&size);
        let speed = (num.slope * b - den.slope * a).quotient(&size);
        let (mut values, mut slopes) = (Few::new(), Few::new());
        let (mut power, mut slope) = (Complex64::ONE, -growth / order as f64);
        for _ in 0..=index {
            values.push(power);
            slopes.push(slope);
            (power, slope) = (power * at.w, slope * at.w + power);
        }
        if at.outside {
            values.reverse();
            slopes.reverse();
        }
        let length = normalize(&mut values);
        let pace = Complex64::from(1.0 / length).quotient(&speed);
        slopes.iter_mut().for_each(|slope| *slope *= pace);
        Self { values, slopes, size, length }
    }
}

impl Equations {
    /// Those of a link, for a Q of this order and this index, scaled so that each is wrong by about the miss.
    /// `None` where the curve stands still.
    pub(super) fn new(
        &Link { fibre, ends, miss }: &Link<'_>,
        order: usize,
        index: usize,
    ) -> Option<Self> {
        let [a, b] = fibre.samples_at(ends[0]).map(|sample| sample.value);
        let point = [a, b].map(|value| value / (a.size() + b.size()));
        let [mut from, mut to] =
            ends.map(|i| Jet::new(fibre.roots[i], fibre.samples_at(i), point, order, index));
        let weight = 1.0 / norm(&from.slopes).max(norm(&to.slopes));
        from.slopes.iter_mut().chain(&mut to.slopes).for_each(|slope| *slope *= weight);
        let ratio =
            to.size.quotient(&from.size).powf(1.0 / order as f64) * (from.length / to.length);
        let is_finite = from.slopes.iter().chain(&to.slopes).chain([&ratio]).all(|z| z.is_finite());
        is_finite.then_some(Self { from, to, ratio, miss })
    }
}
