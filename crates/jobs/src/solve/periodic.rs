//! `solve` for a curve of sines and cosines.

use std::f64::consts::{PI, TAU};

use bounds::typed::{periodic_deviation, periodic_deviation_from};
use exact::Rational;
use poly::Complex64;
use reparam::trigonometric::{self, Curve, Form, Tracing};
use serde::Serialize;

use super::Solve;
use crate::number::Extended;
use crate::{Notes, Outcome, invalid, written};

#[derive(Debug)]
pub struct Periodic<T> {
    pub p: Curve<T>,
    pub found: Tracing<T>,
    pub deviation: Option<Stretches>,
}

/// The deviation between the poles, with the fields that that of a rational curve has.
#[derive(Debug, Serialize)]
pub struct Stretches {
    pub poles: Vec<f64>,
    pub pieces: Vec<Stretch>,
}

#[derive(Debug, Serialize)]
pub struct Stretch {
    pub interval: [Extended; 2],
    pub bound: f64,
    pub attained: f64,
    pub at: Extended,
    pub sharp: bool,
}

impl From<bounds::trigonometric::Stretches> for Stretches {
    fn from(proved: bounds::trigonometric::Stretches) -> Self {
        let stretch = |(interval, bound): &([f64; 2], bounds::Bound<1>)| Stretch {
            interval: interval.map(Extended),
            bound: bound.bound(),
            attained: bound.attained(),
            at: Extended(bound.at()[0]),
            sharp: bound.is_sharp(),
        };
        Self {
            poles: proved.poles().to_vec(),
            pieces: proved.pieces().iter().map(stretch).collect(),
        }
    }
}

impl Solve {
    /// Solves in floating point. The deviation is proved for the text.
    pub(super) fn periodic(
        &self,
        p: &Curve<Complex64>,
        text: &str,
        notes: &mut Notes,
    ) -> Outcome<Periodic<f64>> {
        self.check_periodic()?;
        let p = written::real(p)?;
        let found = trigonometric::reparametrize(&p, &self.options())?;
        if !found.is_acceptable() {
            notes.warnings.push(
                "Q has lost its digits in powers of s, so Q(R) is not near P in floating point; the period, the index and \
                 the interval hold. Solve exactly for Q".to_owned(),
            );
        }
        let prove = |_| match found.form() {
            Form::Once(q) => periodic_deviation_from(text, q, self.parameters()),
            Form::Repeated(q, r) => {
                periodic_deviation(text, q, r, found.period(), self.parameters())
            }
        };
        let proved = self.interval.map(prove).transpose()?;
        if proved.as_ref().is_some_and(|proved| !proved.covers_period()) {
            notes.caveats.push(
                "this far out the deviation holds for the exact period, and not for its rounding"
                    .to_owned(),
            );
        }
        Ok(Periodic { p, found, deviation: proved.map(Stretches::from) })
    }

    /// The same in rational arithmetic, where the deviation is 0 between the poles.
    pub(super) fn periodic_exactly(&self, p: Curve<Rational>) -> Outcome<Periodic<Rational>> {
        self.check_periodic()?;
        let (in_half_angle, _, found) = exact_tracing(&p)?;
        let Some(interval) = self.interval else {
            return Ok(Periodic { p, found, deviation: None });
        };
        let finite = exact::poles(&in_half_angle, f64::NEG_INFINITY..=f64::INFINITY)?;
        let mut angles = Vec::from_iter(finite.iter().map(|u| 2.0 * u.atan()));
        let grows = in_half_angle.coords().iter().any(|x| x.num().degree() > x.den().degree());
        angles.extend(grows.then_some(PI));
        let poles = Vec::from_iter(angles.iter().map(|angle| angle * (p.period() / TAU)));
        let proved = bounds::trigonometric::Stretches::of_exact(
            &poles,
            p.period(),
            interval.map(|end| end.0),
        )?;
        Ok(Periodic { p, found, deviation: Some(proved.into()) })
    }

    fn check_periodic(&self) -> Outcome<()> {
        let flags = [self.candidates, self.certify].contains(&Some(true));
        if flags
            || self.window.is_some()
            || self.index.is_some()
            || self.method == Some(crate::request::Method::Paper)
        {
            return Err(invalid(
                "an index, a method, candidates, a window and a certificate are for rational curves; leave them out for sines and cosines",
            ));
        }
        Ok(())
    }
}

/// The curve in the tangent of half the angle, and its exact reduction there and in the angle itself.
pub fn exact_tracing(
    p: &Curve<Rational>,
) -> Outcome<(poly::Curve<Rational>, exact::Reparametrization, Tracing<Rational>)> {
    let coords: Vec<_> = p.coords().iter().map(|x| x.in_half_angle()).collect::<Result<_, _>>()?;
    let curve = poly::Curve::new(coords)?;
    let found = exact::reparametrize(&curve)?;
    let tracing = trigonometric::of_half_angle(found.q(), found.r(), p.period(), Rational::to_f64)?;
    Ok((curve, found, tracing))
}
