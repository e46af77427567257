//! `solve` for a curve of sines and cosines.

use bounds::trigonometric::{deviation, deviation_from};
use exact::Rational;
use poly::Complex64;
use reparam::trigonometric::{self, Curve, Form, Tracing};
use serde::Serialize;

use super::Solve;
use crate::number::Extended;
use crate::{Notes, Outcome, invalid, written};

/// This share of the period is left out on each side of a pole.
const MARGIN: f64 = 1e-3;

/// An interval with more poles than this is refused.
const MAX_POLES: usize = 256;

#[derive(Debug)]
pub struct Periodic<T> {
    pub found: Tracing<T>,
    pub deviation: Option<Stretches>,
    pub plot: Option<String>,
}

/// The deviation between the poles, with the fields that that of a rational curve has.
#[derive(Debug, Default, Serialize)]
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

impl Solve {
    /// Solves in floating point, and draws the answer if a picture is wanted.
    pub fn periodic(
        &self,
        p: &Curve<Complex64>,
        picture: Option<plot::Options>,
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
        let deviation = self
            .interval
            .map(|[start, end]| between_poles(&p, &found, [start.0, end.0]))
            .transpose()?;
        Ok(Periodic {
            plot: picture.map(|options| self.draw_periodic(&p, &found, options)),
            found,
            deviation,
        })
    }

    /// The same in rational arithmetic, where the deviation is 0 wherever the curve is defined.
    pub fn periodic_exactly(
        &self,
        p: &Curve<Rational>,
        picture: Option<plot::Options>,
    ) -> Outcome<Periodic<Rational>> {
        self.check_periodic()?;
        let found = exact_tracing(p)?.1;
        let zero = |interval: [Extended; 2]| Stretch {
            interval,
            bound: 0.0,
            attained: 0.0,
            at: interval[0],
            sharp: true,
        };
        let deviation = self
            .interval
            .map(|interval| Stretches { poles: Vec::new(), pieces: vec![zero(interval)] });
        let plot = match picture {
            Some(options) => Some(self.draw_periodic(
                &p.map(Rational::to_f64)?,
                &found.map(Rational::to_f64)?,
                options,
            )),
            None => None,
        };
        Ok(Periodic { found, deviation, plot })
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
        self.check()
    }

    fn draw_periodic(&self, p: &Curve, found: &Tracing, options: plot::Options) -> String {
        plot::periodic(p, found, &options.interval(self.parameters()))
    }
}

/// The exact reduction in the tangent of half the angle, and in the angle itself.
pub fn exact_tracing(
    p: &Curve<Rational>,
) -> Outcome<(exact::Reparametrization, Tracing<Rational>)> {
    let coords: Vec<_> = p.coords().iter().map(|x| x.in_half_angle()).collect::<Result<_, _>>()?;
    let found = exact::reparametrize(&poly::Curve::new(coords)?)?;
    let tracing = trigonometric::of_half_angle(found.q(), found.r(), p.period(), Rational::to_f64)?;
    Ok((found, tracing))
}

fn between_poles(p: &Curve, found: &Tracing, interval: [f64; 2]) -> Outcome<Stretches> {
    let (mut all, mut open, margin) =
        (Stretches::default(), vec![interval], MARGIN * found.period());
    while let Some([start, end]) = open.pop() {
        let proved = match found.form() {
            Form::Once(q) => deviation_from(p, q, found.turns(), start..=end),
            Form::Repeated(q, r) => deviation(p, q, r, found.turns(), start..=end),
        };
        match proved {
            Err(bounds::Error::Pole(pole))
                if all.poles.len() < MAX_POLES && (end - start).is_finite() =>
            {
                all.poles.push(pole);
                open.extend(
                    [[pole + margin, end], [start, pole - margin]]
                        .into_iter()
                        .filter(|[low, high]| low < high),
                );
            }
            other => {
                let (proved, interval) = (other?, [start, end].map(Extended));
                let (bound, attained, at) =
                    (proved.bound(), proved.attained(), Extended(proved.at()[0]));
                all.pieces.push(Stretch {
                    interval,
                    bound,
                    attained,
                    at,
                    sharp: proved.is_sharp(),
                });
            }
        }
    }
    all.poles.sort_by(f64::total_cmp);
    Ok(all)
}
