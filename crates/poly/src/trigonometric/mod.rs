//! Curves that are rational in the sine and the cosine of an angle.
//!
//! ```
//! use poly::trigonometric::Curve;
//!
//! let rose: Curve = "r = cos 3θ".parse()?;
//! assert_eq!(rose.to_string(), "(0.5*cos(2*t) + 0.5*cos(4*t), -0.5*sin(2*t) + 0.5*sin(4*t))");
//! # Ok::<(), poly::Error>(())
//! ```

mod display;
mod half_angle;
mod series;

use std::f64::consts::TAU;

use crate::{Coefficient, Error, MAX_DIMENSION};
pub use series::Series;

/// The highest harmonic of a curve's period that it may have.
pub const MAX_HARMONICS: usize = 512;

/// A ratio of two series, with finite coefficients and a nonzero denominator.
#[derive(Clone, Debug, PartialEq)]
pub struct Function<T = f64> {
    parts: [Series<T>; 2],
}

impl<T: Coefficient> Function<T> {
    /// `num`/`den`. Fails if `den` is zero or a coefficient is not finite.
    pub fn new(num: Series<T>, den: Series<T>) -> Result<Self, Error> {
        if ![&num, &den]
            .into_iter()
            .flat_map(|part| part.cos().iter().chain(part.sin()))
            .all(T::is_finite)
        {
            return Err(Error::NotFinite);
        }
        if den.is_zero() {
            return Err(Error::ZeroDenominator);
        }
        Ok(Self { parts: [num, den] })
    }

    /// The numerator.
    pub fn num(&self) -> &Series<T> {
        &self.parts[0]
    }

    /// The denominator.
    pub fn den(&self) -> &Series<T> {
        &self.parts[1]
    }

    /// The numerator and the denominator.
    pub fn parts(&self) -> [&Series<T>; 2] {
        self.parts.each_ref()
    }

    /// The highest harmonic of either.
    pub fn harmonics(&self) -> usize {
        self.num().harmonics().max(self.den().harmonics())
    }

    /// The function whose coefficients are `f` of these. Fails as [`new`](Self::new) does.
    pub fn map<U: Coefficient>(&self, mut f: impl FnMut(&T) -> U) -> Result<Function<U>, Error> {
        Function::new(self.num().map(&mut f), self.den().map(f))
    }
}

impl Function {
    /// The value at an angle. It is not finite at a pole.
    pub fn eval(&self, angle: f64) -> f64 {
        self.num().eval(angle) / self.den().eval(angle)
    }
}

/// A curve whose coordinates are functions of the angle 2πt/period.
///
/// It is read from text as a [rational curve](crate::Curve) is, with `sin`, `cos`, `tan`, `cot`, `sec`
/// and `csc` of a·t + b, where the a are in rational ratios; or from a polar form `r = …`.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve<T = f64> {
    coords: Vec<Function<T>>,
    period: f64,
}

impl<T: Coefficient> Curve<T> {
    /// The curve with these coordinates and this period, which need not be the least.
    ///
    /// Fails past [`MAX_HARMONICS`] or [`MAX_DIMENSION`], with fewer than two coordinates, or if the
    /// period is not positive and finite.
    pub fn new(coords: impl Into<Vec<Function<T>>>, period: f64) -> Result<Self, Error> {
        let curve = Self { coords: coords.into(), period };
        match curve.coords.len() {
            count if !(2..=MAX_DIMENSION).contains(&count) => {
                Err(Error::Dimension { found: count })
            }
            _ if curve.harmonics() > MAX_HARMONICS => Err(Error::Harmonics),
            _ if !(period > 0.0 && period.is_normal()) => Err(Error::Period(period)),
            _ => Ok(curve),
        }
    }

    /// The coordinates.
    pub fn coords(&self) -> &[Function<T>] {
        &self.coords
    }

    /// The change in t over which the angle goes once round.
    pub fn period(&self) -> f64 {
        self.period
    }

    /// The highest harmonic of any coordinate.
    pub fn harmonics(&self) -> usize {
        self.coords.iter().map(Function::harmonics).max().unwrap_or(0)
    }

    /// Whether every denominator is a constant.
    pub fn is_polynomial(&self) -> bool {
        self.coords.iter().all(|x| x.den().harmonics() == 0)
    }

    /// The curve whose coefficients are `f` of these.
    pub fn map<U: Coefficient>(&self, mut f: impl FnMut(&T) -> U) -> Result<Curve<U>, Error> {
        Curve::new(
            self.coords.iter().map(|x| x.map(&mut f)).collect::<Result<Vec<_>, _>>()?,
            self.period,
        )
    }
}

impl Curve {
    /// The point at `t`.
    pub fn eval(&self, t: f64) -> Vec<f64> {
        self.coords.iter().map(|x| x.eval(TAU * (t / self.period))).collect()
    }
}
