//! The search for a periodic curve's lowest form, and the measurement of a candidate.

use poly::{Complex64, Curve, Poly};

use super::candidate::Candidate;
use super::circle::{self, Ratio};
use super::{mirror, period, real};
use crate::judge::{Limits, Report, View, note_refusal};
use crate::pipeline::{Measures, Posed};
use crate::{Error, Frame, Options, Refusal, Reparametrization, distance, reparametrize_with};

/// The operations spent on an R that is no cosine, and on a higher index once the curve is known to
/// be an arc. Harmonics that fall off leave the fibres in doubt, so the search would spend all it has.
const BUDGET: f64 = 4e9;
const ARC_BUDGET: f64 = 1e8;

/// The curve in z.
pub(super) struct Given<'a> {
    pub(super) in_z: &'a Curve<Complex64>,
    pub(super) view: View<Complex64>,
    pub(super) options: &'a Options,
    pub(super) is_polynomial: bool,
}

impl Posed<Candidate> for Given<'_> {
    fn search(&self) -> Result<Candidate, Error> {
        let (tolerance, mut refused) = (self.options.tolerance, None);
        let mut once = self.least_period(self.in_z, 1, &mut refused).ok_or(Error::Constant)?;
        let arc = self.is_polynomial.then(|| mirror::reduction(&once.q, tolerance)).flatten();
        let search = Options::new().tolerance(tolerance).frame(Frame::Given);
        let search = search.budget(if arc.is_some() { ARC_BUDGET } else { BUDGET });
        let mut found = reparametrize_with(&once.q, &search)?;
        if !self.is_polynomial
            && let Some(cancelled) = cancelled(&once.q, &found)
            && let Some(cancelled) = self.least_period(&cancelled, once.turns, &mut refused)
        {
            found = reparametrize_with(&cancelled.q, &search)?;
            once = cancelled;
        }
        let real = match found.index() {
            1 => None,
            2 if arc.is_some() => None,
            _ if self.is_polynomial => real::polynomial(&once.q, found.r()),
            _ => real::rational(found.q(), found.r()),
        };
        let mut judged = |(q, r): (Curve, Ratio)| {
            let q = q.map(|&c| c.into()).ok()?;
            let candidate = self.judged(self.of_parts(once.turns, q, Some(r))?)?;
            note_refusal(&mut refused, &candidate);
            Some(candidate)
        };
        let searched = real.and_then(&mut judged).filter(|found| found.report.is_acceptable());
        // An arc's Q may have lost its digits, but its cosines must look like the curve.
        let arc =
            arc.and_then(judged).filter(|arc| arc.report.is_acceptable() || self.is_mirrored(arc));
        let mut best = searched.or(arc).unwrap_or(once);
        best.report.refused = refused;
        Ok(best)
    }
}

impl Measures<Candidate> for Given<'_> {
    fn measured(&self, like: &Candidate, coefficients: Vec<Vec<f64>>) -> Option<Candidate> {
        let (q, r) = like.with(&coefficients)?;
        self.of_parts(like.turns, q, r)
    }

    fn judged(&self, mut found: Candidate) -> Option<Candidate> {
        let map = found.map()?;
        let change = || Some(self.view.shape_change(&[(&found.q, &map)]));
        found.report = Limits::new(self.options).judged(found.report.distance, change)?;
        Some(found)
    }

    fn gaps(&self, found: &Candidate) -> Vec<f64> {
        found.map().map_or(Vec::new(), |map| self.view.gaps(&[(&found.q, &map)]))
    }
}

impl Given<'_> {
    fn of_parts(&self, turns: usize, q: Curve<Complex64>, r: Option<Ratio>) -> Option<Candidate> {
        let mut found = Candidate { turns, q, r, report: Report::exact() };
        if found.r.is_some() || found.q != *self.in_z {
            let distance = distance(self.in_z, &found.q, &found.map()?).ok()?;
            found.report = Report::unjudged(distance);
        }
        Some(found)
    }

    /// The curve in the highest power of z that leaves it acceptable.
    fn least_period(
        &self,
        curve: &Curve<Complex64>,
        turns: usize,
        refused: &mut Option<Refusal>,
    ) -> Option<Candidate> {
        period::foldings(curve, self.options.tolerance)
            .filter(|(_, q)| q.degree() > 0)
            .filter_map(|(more, q)| self.judged(self.of_parts(turns * more, q, None)?))
            .inspect(|found| note_refusal(refused, found))
            .find(|found| found.report.is_acceptable())
    }

    /// Whether the curve looks the same on the way back, for an arc whose R is cos(θ − φ).
    fn is_mirrored(&self, arc: &Candidate) -> bool {
        let phase = arc.r.as_ref().map_or(0.0, |r| r.num().coeff(0).arg()) / arc.turns as f64;
        let back = Ratio::new(Poly::constant(Complex64::cis(2.0 * phase)), Poly::identity());
        let change = |back| self.view.shape_change(&[(self.in_z, &back)]);
        back.is_ok_and(|back| !Limits::new(self.options).shows(change(back).whole))
    }
}

/// The curve without the common factors that the search found, which may have hidden a period.
fn cancelled(
    p: &Curve<Complex64>,
    found: &Reparametrization<Complex64>,
) -> Option<Curve<Complex64>> {
    let composed = found.q().compose(found.r()).ok()?;
    if composed.coords().iter().zip(p.coords()).all(|(new, old)| new.degree() >= old.degree()) {
        return None;
    }
    let coords: Result<Vec<_>, _> = composed.coords().iter().map(circle::made_real).collect();
    coords.and_then(Curve::new).ok()
}
