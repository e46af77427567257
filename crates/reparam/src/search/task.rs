//! One rational curve to reduce within one tolerance, posed in one frame.

use poly::Scalar;
use poly::noise::own_limit;

use crate::Reparametrization;
use crate::frame::{Composition, Moved};
use crate::judge::{Judge, Limits};
use crate::problem::Problem;

#[derive(Clone, Copy)]
pub(crate) struct Task<'a, T> {
    pub(crate) judge: &'a Judge<'a, T>,
    pub(crate) limits: Limits,
    /// The operations that a search may spend.
    pub(crate) budget: f64,
    /// The frame in which the task is posed, unless that is the given one.
    pub(crate) posed: Option<&'a Moved<T>>,
    /// The curve in that frame.
    pub(crate) problem: &'a Problem<'a, T>,
}

impl<T: Scalar> Task<'_, T> {
    /// The farthest that an acceptable answer is expected to be where the task is posed.
    pub(crate) fn reach(&self) -> f64 {
        if self.posed.is_some() { own_limit(self.limits.tolerance) } else { self.limits.tolerance }
    }

    /// What an error of the tolerance in each given coefficient comes to there.
    pub(crate) fn noise(&self) -> f64 {
        let magnification = self.posed.map_or(1.0, |frame| frame.magnification);
        self.reach().min(self.limits.tolerance * magnification)
    }

    /// Takes an answer to the problem as posed back to the given curve, and judges it. `None` if
    /// its numbers overflow on the way.
    pub(crate) fn judged(
        &self,
        mut found: Reparametrization<T>,
        may_glance: bool,
    ) -> Option<Reparametrization<T>> {
        if let Some(posed) = self.posed {
            let (q, r) = posed.leave(found.q(), found.r())?;
            found = Reparametrization::measured(self.judge.given.curve, q, r).ok()?;
        }
        self.judge.judge((&found.q, &found.r), &mut found.report, &self.limits, may_glance)?;
        Some(found)
    }

    /// Measures the shape change of an answer that is too far to have had that done.
    pub(crate) fn compare_points(&self, found: &mut Reparametrization<T>) {
        self.judge.compare_points((&found.q, &found.r), &mut found.report, &self.limits, false);
    }
}

/// The Q and R of an answer in a frame, where `None` is the given one.
pub(crate) fn in_frame<T: Scalar>(
    frame: Option<&Moved<T>>,
    answer: &Reparametrization<T>,
) -> Option<Composition<T>> {
    let (q, r) = (answer.q(), answer.r());
    frame.map_or_else(|| Some((q.clone(), r.clone())), |frame| frame.enter(q, r))
}
