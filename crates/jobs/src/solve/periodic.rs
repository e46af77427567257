//! `solve` for a curve of sines and cosines.

use bounds::typed::{periodic_deviation, periodic_deviation_from};
use exact::Rational;
use poly::Complex64;
use reparam::trigonometric::{self, Curve, Form, Tracing};
use serde::Serialize;

use super::Solve;
use crate::number::Extended;
use crate::remarks::{Remarks, SMALL_DEGREE, across, reach, warn_of_deviation, warn_of_shape};
use crate::request::Frame;
use crate::{Notes, Outcome, invalid, written};

#[derive(Debug)]
pub struct Periodic<T> {
    pub p: Curve<T>,
    pub found: Tracing<T>,
    pub deviation: Option<Stretches>,
    pub remarks: Remarks,
    /// The parameters of a rational Q that real t reach.
    pub reached: Option<poly::Image>,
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
        advises: bool,
        notes: &mut Notes,
    ) -> Outcome<Periodic<f64>> {
        self.check_periodic()?;
        let p = written::real(p)?;
        let hint = self.hint == Some(true) || (advises && 2 * p.harmonics() <= SMALL_DEGREE);
        let found = trigonometric::reparametrize(&p, &self.options().hint(hint))?;
        if found.is_acceptable() {
            warn_of_shape("curve", found.looks_alike(), self.frame == Some(Frame::Given), notes);
        } else {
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
        let deviation = proved.map(Stretches::from);
        if let Some(Stretches { poles, pieces }) = &deviation
            && poles.is_empty()
        {
            let extent = reach(across(found.covers().into_inner().into()).map(|t| p.eval(t)));
            warn_of_deviation(
                pieces.iter().map(|piece| piece.attained).fold(0.0, f64::max) / extent,
                notes,
            );
        }
        Ok(Periodic { reached: found.reached(), ..self.with_remarks(p, found, deviation) })
    }

    /// The same in rational arithmetic, where the deviation is 0 between the poles.
    pub(super) fn periodic_exactly(&self, p: Curve<Rational>) -> Outcome<Periodic<Rational>> {
        self.check_periodic()?;
        let found = exact_tracing(&p)?.1;
        let prove = |interval: [Extended; 2]| -> Outcome<Stretches> {
            let (poles, ends) = (exact::trigonometric::poles(&p)?, interval.map(|end| end.0));
            Ok(bounds::trigonometric::Stretches::of_exact(&poles, p.period(), ends)?.into())
        };
        let deviation = self.interval.map(prove).transpose()?;
        let reached = found.map(Rational::to_f64).ok().and_then(|rounded| rounded.reached());
        Ok(Periodic { reached, ..self.with_remarks(p, found, deviation) })
    }

    fn with_remarks<T>(
        &self,
        p: Curve<T>,
        found: Tracing<T>,
        deviation: Option<Stretches>,
    ) -> Periodic<T> {
        let is_closed = deviation.as_ref().is_some_and(|proved| proved.poles.is_empty());
        let laps = self
            .interval
            .filter(|_| is_closed)
            .map(|[start, end]| (end.0 - start.0) / found.period());
        let remarks = Remarks::new(found.refused(), found.zeroed(), found.hint()).with_laps(laps);
        Periodic { p, found, deviation, remarks, reached: None }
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

/// The exact reduction in the tangent of half the angle, and in the angle itself.
pub(crate) fn exact_tracing(
    p: &Curve<Rational>,
) -> Outcome<(exact::Reparametrization, Tracing<Rational>)> {
    let found = exact::trigonometric::reparametrize(p)?;
    let tracing = trigonometric::of_half_angle(found.q(), found.r(), p.period(), Rational::to_f64)?;
    Ok((found, tracing))
}
