//! An answer in z.

use poly::{Complex64, Curve, Poly};

use super::Tracing;
use super::circle::{self, Ratio};
use crate::Error;
use crate::judge::Report;
use crate::pipeline::{Answer, Rank};

/// Q(R(w)) for w = z^turns. Without an R, Q is real on the circle; with one, Q is real and R is so.
pub(crate) struct Candidate {
    pub(super) turns: usize,
    pub(super) q: Curve<Complex64>,
    pub(super) r: Option<Ratio>,
    pub(super) report: Report,
}

impl Candidate {
    /// The map from z to Q's parameter.
    pub(super) fn map(&self) -> Option<Ratio> {
        let power = Ratio::polynomial(Poly::identity().pow(self.turns)).ok()?;
        self.r.as_ref().map_or(Some(power.clone()), |r| r.compose(&power).ok())
    }

    /// The Q and R of this form that have other [coefficients](Answer::coefficients).
    pub(super) fn with(&self, lists: &[Vec<f64>]) -> Option<(Curve<Complex64>, Option<Ratio>)> {
        let mut functions = Vec::new();
        for ((f, is_waves), pair) in self.functions().zip(lists.chunks(2)) {
            let [num, den] = [0, 1].map(|k| match is_waves {
                true => Poly::from_iter(
                    pair[k]
                        .chunks(2)
                        .enumerate()
                        .map(|(i, wave)| Complex64::new(wave[0], wave[1]) * share(f, i)),
                ),
                false => pair[k].iter().map(Complex64::from).collect(),
            });
            // Dropping the top harmonic leaves a common power of z, which goes too.
            let shared = if is_waves { degree(f) - num.degree().max(den.degree()) } else { 0 };
            let [num, den] =
                [num, den].map(|part| part.into_coeffs().into_iter().skip(shared).collect());
            functions.push(Ratio::new(num, den).ok()?);
        }
        let r = self.r.as_ref().and_then(|_| functions.pop());
        Some((Curve::new(functions).ok()?, r))
    }

    /// Q's coordinates and R, and whether each is printed in sines and cosines.
    fn functions(&self) -> impl Iterator<Item = (&Ratio, bool)> {
        let coords = self.q.coords().iter().map(|x| (x, self.r.is_none()));
        coords.chain(self.r.iter().map(|r| (r, true)))
    }

    pub(super) fn into_tracing(self, given_period: f64) -> Result<Tracing, Error> {
        let tracing = match &self.r {
            Some(r) => {
                let r = circle::of_half_angle(r)?;
                Tracing::repeated(self.q.map(|c| c.re)?, (&r, &r), given_period, self.turns)?
            }
            None => {
                let coords: Vec<_> =
                    self.q.coords().iter().map(circle::of_half_angle).collect::<Result<_, _>>()?;
                Tracing::once(&coords, given_period, self.turns)?
            }
        };
        Ok(Tracing { report: self.report, ..tracing })
    }
}

fn degree(f: &Ratio) -> usize {
    f.num().degree().max(f.den().degree())
}

/// The coefficient of this power of z, over those of its cosine and sine.
fn share(f: &Ratio, power: usize) -> f64 {
    if 2 * power == degree(f) { 1.0 } else { 0.5 }
}

impl Answer for Candidate {
    type Scalar = f64;

    fn rank(&self) -> Rank {
        self.degree_and_index()
    }

    fn degree_and_index(&self) -> (usize, usize) {
        (self.q.degree(), self.r.as_ref().map_or(1, Ratio::degree))
    }

    fn coefficients(&self) -> Vec<Vec<f64>> {
        let mut lists = Vec::new();
        for (f, is_waves) in self.functions() {
            for part in f.parts().map(Poly::coeffs) {
                let waves =
                    (0..part.len()).flat_map(|i| [part[i].re, part[i].im].map(|c| c / share(f, i)));
                lists.push(if is_waves {
                    waves.collect()
                } else {
                    part.iter().map(|c| c.re).collect()
                });
            }
        }
        lists
    }

    fn report(&self) -> &Report {
        &self.report
    }

    fn report_mut(&mut self) -> &mut Report {
        &mut self.report
    }
}
