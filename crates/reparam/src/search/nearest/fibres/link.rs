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

use poly::kernel::{Few, Point, Sample, norm};
use poly::{Coefficient, Complex64};

/// A point of a fibre. Derivatives are in its own chart.
#[derive(Clone, Copy)]
pub(super) struct End {
    at: Point,
    /// c.
    size: Complex64,
    /// c′/c.
    growth: Complex64,
    /// z′.
    speed: Complex64,
}

impl End {
    /// The end at which a coordinate's numerator and denominator have these samples. They have the
    /// ratio a : b all over the fibre.
    pub(super) fn new(at: Point, [num, den]: [Sample; 2], [a, b]: [Complex64; 2]) -> Self {
        let size = num.value * a.conj() + den.value * b.conj();
        let growth = (num.slope * a.conj() + den.slope * b.conj()).quotient(&size);
        Self { at, size, growth, speed: (num.slope * b - den.slope * a).quotient(&size) }
    }

    /// X and DX here for each power X, over the norm of the former, and that norm.
    fn jet(&self, order: usize, index: usize) -> (Jet, f64) {
        let (mut values, mut slopes) =
            (Few::with_capacity(index + 1), Few::with_capacity(index + 1));
        let (mut power, mut slope) = (Complex64::ONE, -self.growth / order as f64);
        for _ in 0..=index {
            values.push(power);
            slopes.push(slope);
            (power, slope) = (power * self.at.w, slope * self.at.w + power);
        }
        if self.at.outside {
            values.reverse();
            slopes.reverse();
        }
        let length = norm(&values);
        let pace = Complex64::from(1.0 / length).quotient(&self.speed);
        values.iter_mut().for_each(|value| *value *= 1.0 / length);
        slopes.iter_mut().for_each(|slope| *slope *= pace);
        (Jet { values, slopes }, length)
    }
}

/// The point s of a fibre, and another point t of it.
pub(super) struct Link {
    pub(super) from: End,
    pub(super) to: End,
    /// How far, relatively, the other coordinates at t miss those at s.
    pub(super) miss: f64,
}

/// What a polynomial's coefficients are multiplied by to give X and DX at one end.
pub(in crate::search::nearest) struct Jet {
    pub(in crate::search::nearest) values: Few<Complex64, 5>,
    pub(in crate::search::nearest) slopes: Few<Complex64, 5>,
}

/// A link's equations: on every member, `to` is λ times `from`.
pub(in crate::search::nearest) struct Equations {
    pub(in crate::search::nearest) from: Jet,
    pub(in crate::search::nearest) to: Jet,
    /// λ, up to an m-th root of unity.
    pub(in crate::search::nearest) ratio: Complex64,
    pub(in crate::search::nearest) miss: f64,
}

impl Link {
    /// The equations for a Q of this order and this index, scaled so that each is wrong by about
    /// the miss. `None` where the curve stands still.
    pub(super) fn equations(&self, order: usize, index: usize) -> Option<Equations> {
        let (mut from, from_length) = self.from.jet(order, index);
        let (mut to, to_length) = self.to.jet(order, index);
        let weight = 1.0 / norm(&from.slopes).max(norm(&to.slopes));
        from.slopes.iter_mut().chain(&mut to.slopes).for_each(|slope| *slope *= weight);
        let root = self.to.size.quotient(&self.from.size).powf(1.0 / order as f64);
        let ratio = root * (from_length / to_length);
        let is_finite = ratio.is_finite()
            && from.slopes.iter().chain(&to.slopes).all(|slope| slope.is_finite());
        is_finite.then_some(Equations { from, to, ratio, miss: self.miss })
    }
}
