//! An answer in z, and its measurement against the curve as given.

use std::f64::consts::TAU;

use poly::trigonometric::Curve;
use poly::{Complex64, Poly};

use super::Tracing;
use super::circle::{self, Ratio};
use crate::accept::Figures;
use crate::rounding::Rounding;
use crate::{Error, Options, distance};

/// The look is measured at this many angles, and two more for each harmonic.
const LEAST_POINTS: usize = 97;

/// The first of them, in steps, which keeps them off the usual poles.
const OFFSET: f64 = 0.382;

/// Q(R(w)) for w = z^turns. Without an R, Q is real on the circle; with one, Q is real and R is so.
pub(super) struct Candidate {
    pub(super) turns: usize,
    pub(super) q: poly::Curve<Complex64>,
    pub(super) r: Option<Ratio>,
}

impl Candidate {
    pub(super) fn repeated(turns: usize, (q, r): (poly::Curve, Ratio)) -> Option<Self> {
        Some(Self { turns, q: q.map(|&c| c.into()).ok()?, r: Some(r) })
    }

    pub(super) fn rounded(&self, rounding: Rounding) -> Option<Self> {
        let coords = self.q.coords().iter().map(|x| match self.r {
            Some(_) => rounding.function(&x.map(|c| c.re).ok()?)?.map(|&c| c.into()).ok(),
            None => with_rounded_waves(x, rounding),
        });
        let q = poly::Curve::new(coords.collect::<Option<Vec<_>>>()?).ok()?;
        let r = match &self.r {
            Some(r) => {
                Some(with_rounded_waves(r, rounding).filter(|new| new.degree() == r.degree())?)
            }
            None => None,
        };
        Some(Self { q, r, ..*self })
    }

    pub(super) fn into_tracing(
        self,
        given: &Given<'_>,
        figures: Figures,
    ) -> Result<Tracing, Error> {
        let tracing = match &self.r {
            Some(r) => {
                let r = circle::of_half_angle(r)?;
                Tracing::repeated(
                    self.q.map(|c| c.re)?,
                    (&r, &r),
                    given.curve.period(),
                    self.turns,
                )?
            }
            None => {
                let coords: Vec<_> =
                    self.q.coords().iter().map(circle::of_half_angle).collect::<Result<_, _>>()?;
                Tracing::once(&coords, given.curve.period(), self.turns)?
            }
        };
        Ok(Tracing { figures, is_acceptable: figures.pass(given.options), ..tracing })
    }
}

/// The ratio with the coefficients of its cosines and sines rounded.
fn with_rounded_waves(f: &Ratio, rounding: Rounding) -> Option<Ratio> {
    let degree = f.num().degree().max(f.den().degree());
    let [num, den] = f.parts().map(|part| {
        let largest = part.norm_inf();
        let rounded = part.coeffs().iter().enumerate().map(|(i, c)| {
            let share = if 2 * i == degree { 1.0 } else { 0.5 };
            let [re, im] = [c.re, c.im].map(|x| rounding.number(x / share, largest) * share);
            Complex64::new(re, im)
        });
        Poly::from_iter(rounded)
    });
    // Dropping the top harmonic leaves a common power of z, which goes too.
    let shared = degree - num.degree().max(den.degree());
    let [num, den] =
        [num, den].map(|part| Poly::from_iter(part.into_coeffs().into_iter().skip(shared)));
    Ratio::new(num, den).ok()
}

pub(super) struct Given<'a> {
    pub(super) curve: &'a Curve,
    pub(super) options: &'a Options,
    pub(super) in_z: poly::Curve<Complex64>,
    points: Vec<Vec<f64>>,
}

impl<'a> Given<'a> {
    pub(super) fn new(curve: &'a Curve, options: &'a Options) -> Result<Self, Error> {
        options.plain_tolerance()?;
        let coords: Vec<_> = curve.coords().iter().map(circle::ratio).collect::<Result<_, _>>()?;
        let mut given =
            Self { curve, options, in_z: poly::Curve::new(coords)?, points: Vec::new() };
        given.points = given.angles().map(|angle| given.point(angle)).collect();
        Ok(given)
    }

    pub(super) fn angles(&self) -> impl Iterator<Item = f64> + use<> {
        let count = LEAST_POINTS + 2 * self.curve.harmonics();
        (0..count).map(move |k| TAU * (k as f64 + OFFSET) / count as f64)
    }

    fn point(&self, angle: f64) -> Vec<f64> {
        self.curve.coords().iter().map(|x| x.eval(angle)).collect()
    }

    pub(super) fn measured(&self, found: Candidate) -> (Candidate, Figures) {
        if found.r.is_none() && found.q == self.in_z {
            return (found, Figures::default());
        }
        let r = found.r.clone().unwrap_or_else(Ratio::identity);
        let unfolded = Ratio::polynomial(Poly::identity().pow(found.turns))
            .and_then(|power| r.compose(&power));
        let distance = unfolded.ok().and_then(|map| distance(&self.in_z, &found.q, &map).ok());
        let point = |angle: f64| {
            let point = found.q.eval(r.eval(Complex64::cis(angle * found.turns as f64)));
            Vec::from_iter(point.iter().map(|x| x.re))
        };
        let points = Vec::from_iter(self.angles().map(point));
        let figures = Figures::new(
            distance.unwrap_or(f64::INFINITY),
            &self.points,
            &points,
            self.curve.is_polynomial(),
        );
        (found, figures)
    }

    /// Whether the curve looks the same on the way back, for an arc whose R is cos(θ − φ).
    pub(super) fn is_mirrored(&self, arc: &Candidate) -> bool {
        let phase = arc.r.as_ref().map_or(0.0, |r| r.num().coeff(0).arg()) / arc.turns as f64;
        let back = Vec::from_iter(self.angles().map(|angle| self.point(2.0 * phase - angle)));
        Figures::new(0.0, &self.points, &back, true).pass(self.options)
    }
}
