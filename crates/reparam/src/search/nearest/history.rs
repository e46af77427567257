//! The descents that have failed, so that later rounds do not repeat them.

use poly::Scalar;

use super::fit::Fit;
use crate::judge::{Verdict, note_refusal};
use crate::search::pattern::Pattern;
use crate::{Refusal, Reparametrization};

/// Descents that end within this share of each other's cost have found the same curve.
const SAME_END: f64 = 0.01;

/// A pattern is given up when this many starts have led to the nearest curve found of it.
const REPEATS: usize = 2;

struct Descent {
    pattern: Pattern,
    start_cost: f64,
    end_cost: f64,
}

#[derive(Default)]
pub(super) struct History {
    descents: Vec<Descent>,
    /// The highest index of an improper curve within the tolerance that the own frame has refused.
    pub(super) refused_index: Option<usize>,
    /// The reduction of lowest degree that was refused for its shape.
    pub(super) refused: Option<Refusal>,
}

impl History {
    pub(super) fn record(&mut self, pattern: &Pattern, start_cost: f64, end_cost: f64) {
        self.descents.push(Descent { pattern: pattern.clone(), start_cost, end_cost });
    }

    pub(super) fn note_refusals<T: Scalar>(
        &mut self,
        answers: &[Reparametrization<T>],
        tolerance: f64,
    ) {
        for answer in answers.iter().filter(|answer| answer.report.verdict != Verdict::Accepted) {
            note_refusal(&mut self.refused, answer);
            if answer.index() > 1 && answer.distance() <= tolerance {
                self.refused_index = self.refused_index.max(Some(answer.index()));
            }
        }
    }

    /// Opens every pattern again.
    pub(super) fn forget_descents(&mut self) {
        self.descents.clear();
    }

    pub(super) fn is_new_start<T: Scalar>(&self, pattern: &Pattern, start: &Fit<T>) -> bool {
        !self.of(pattern).any(|descent| start.is_like(descent.start_cost))
    }

    /// Whether another start is unlikely to lead anywhere nearer.
    pub(super) fn is_closed(&self, pattern: &Pattern) -> bool {
        let ends = || self.of(pattern).map(|descent| descent.end_cost);
        let nearest = ends().fold(f64::INFINITY, f64::min);
        ends().filter(|end| end - nearest <= SAME_END * nearest).count() >= REPEATS
    }

    fn of(&self, pattern: &Pattern) -> impl Iterator<Item = &Descent> {
        self.descents.iter().filter(move |descent| descent.pattern == *pattern)
    }
}
