//! The answer for a curve of sines and cosines.

use std::f64::consts::TAU;
use std::fmt;
use std::ops::RangeInclusive;

use poly::Coefficient;
use poly::trigonometric::{Curve, Function};

use super::{circle, cover};
use crate::Error;
use crate::invert::{Locator, NOISE_PER_DISTANCE};
use crate::judge::Report;
use crate::present::{remark_methods, verdict_methods};

/// What a periodic curve is in its lowest terms.
#[derive(Clone, Debug, PartialEq)]
pub enum Form<T = f64> {
    /// One period traces it once. This is the curve in the angle of that period.
    Once(Curve<T>),
    /// It is a rational Q of a function R of that angle.
    Repeated(poly::Curve<T>, Function<T>),
}

/// How a periodic curve is traced.
///
/// It is not [acceptable](Self::is_acceptable) for an arc of so many harmonics, from about 25, that Q loses its
/// digits in powers of s. The period, the index and the interval hold even then. A refused form without an R has
/// twice its harmonics as its degree.
#[derive(Clone, Debug, PartialEq)]
pub struct Tracing<T = f64> {
    pub(super) form: Form<T>,
    pub(super) period: f64,
    pub(super) turns: usize,
    pub(super) index: usize,
    pub(super) covers: [f64; 2],
    pub(super) report: Report,
}

impl<T: Coefficient> Tracing<T> {
    /// From coordinates that are functions of half the new angle. It is taken to be exact.
    pub(super) fn once(
        coords: &[Function<T>],
        given_period: f64,
        turns: usize,
    ) -> Result<Self, Error> {
        let coords: Vec<_> = coords.iter().map(circle::of_whole_angle).collect::<Result<_, _>>()?;
        let period = given_period / turns as f64;
        let form = Form::Once(Curve::new(coords, period)?);
        Ok(Self { form, period, turns, index: 1, covers: [0.0, period], report: Report::exact() })
    }

    /// The answer whose coefficients are `f` of these, with the same measurements.
    #[doc(hidden)]
    pub fn map<U: Coefficient>(&self, f: fn(&T) -> U) -> Result<Tracing<U>, Error> {
        let form = match &self.form {
            Form::Once(q) => Form::Once(q.map(f)?),
            Form::Repeated(q, r) => Form::Repeated(q.map(f)?, r.map(f)?),
        };
        let &Self { period, turns, index, covers, .. } = self;
        Ok(Tracing { form, period, turns, index, covers, report: self.report.clone() })
    }

    /// As `once`, from such an R, and that R rounded.
    pub(super) fn repeated(
        q: poly::Curve<T>,
        (r, rounded): (&Function<T>, &Function),
        given_period: f64,
        turns: usize,
    ) -> Result<Self, Error> {
        let (period, form) =
            (given_period / turns as f64, Form::Repeated(q, circle::of_whole_angle(r)?));
        let covers = cover::interval(rounded).map(|angle| angle * (period / TAU));
        Ok(Self { form, period, turns, index: r.harmonics(), covers, report: Report::exact() })
    }
}

impl<T> Tracing<T> {
    /// The curve in its lowest terms.
    pub fn form(&self) -> &Form<T> {
        &self.form
    }

    /// The least period in t, within the tolerance.
    pub fn period(&self) -> f64 {
        self.period
    }

    /// How many of those make the period that the curve was given with.
    pub fn turns(&self) -> usize {
        self.turns
    }

    /// How many times one period traces the curve, complex parameters included.
    pub fn index(&self) -> usize {
        self.index
    }

    /// A shortest interval of t found that reaches all of the curve.
    pub fn covers(&self) -> RangeInclusive<f64> {
        self.covers[0]..=self.covers[1]
    }

    /// The [`distance`](crate::distance()) of the answer in z = e^(iθ), measured: the root mean square
    /// over a period of the relative change in the numerators and denominators.
    pub fn distance(&self) -> f64 {
        self.report.distance
    }

    verdict_methods!();
    remark_methods!();
}

/// Q in t, or else Q in s and s = R(t).
impl<T: Coefficient> fmt::Display for Tracing<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.form {
            Form::Once(q) => write!(out, "{}", q.display("t")),
            Form::Repeated(q, r) => {
                write!(out, "{} with s = {}", q.display("s"), r.display("t", self.period))
            }
        }
    }
}

impl Tracing {
    /// The parameters of a rational Q that real t reach; measured. `None` if there is no such Q.
    pub fn reached(&self) -> Option<poly::Image> {
        let Form::Repeated(_, r) = &self.form else { return None };
        r.in_half_angle().ok()?.image(f64::NEG_INFINITY..=f64::INFINITY).ok()
    }

    /// Prepares the answer for finding the parameters of points, for t in a bounded interval or else from 0
    /// up to the least period.
    ///
    /// # Errors
    ///
    /// Those of [`Locator::of_periodic`].
    pub fn locator(&self, interval: Option<RangeInclusive<f64>>) -> Result<Locator, Error> {
        let in_z = match &self.form {
            Form::Once(q) => super::in_z(q)?,
            Form::Repeated(q, r) => {
                q.map(|&c| poly::Complex64::from(c))?.compose(&circle::ratio(r)?)?
            }
        };
        Ok(Locator::on_circle(&in_z, self.period, interval)?
            .with_noise(NOISE_PER_DISTANCE * self.distance()))
    }

    /// The answer's point at `t`.
    pub fn eval(&self, t: f64) -> Vec<f64> {
        match &self.form {
            Form::Once(q) => q.eval(t),
            Form::Repeated(q, r) => q.eval(r.eval(TAU * (t / self.period))),
        }
    }
}
