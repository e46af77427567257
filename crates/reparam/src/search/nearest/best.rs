//! What the search has met so far, in all its frames.

use poly::Scalar;

use super::patterns::Rank;
use crate::judge::{Verdict, note_refusal};
use crate::{Refusal, Reparametrization};

/// An acceptable answer, and where its pattern stands in the order.
pub(super) struct Found<T> {
    pub(super) answer: Reparametrization<T>,
    pub(super) rank: Rank,
    /// Whether it was fitted in a frame that magnifies the noise.
    pub(super) is_magnified: bool,
}

impl<T: Scalar> Found<T> {
    pub(super) fn is_doubtful(&self) -> bool {
        self.answer.report.verdict == Verdict::Doubtful
    }

    /// The order of all answers: one that keeps the shape, then the lower pattern, then the nearer.
    fn beats(&self, other: &Self) -> bool {
        let order = (self.is_doubtful(), self.rank).cmp(&(other.is_doubtful(), other.rank));
        order.is_lt() || order.is_eq() && self.answer.is_better_than(&other.answer)
    }
}

pub(super) struct Best<T> {
    pub(super) found: Option<Found<T>>,
    /// The reduction of lowest degree that was refused for its shape.
    pub(super) refused: Option<Refusal>,
    /// The highest index of the improper fits within the tolerance, accepted or not.
    near_index: Option<usize>,
    /// The least distance of those that remove nothing, which shows how noisy the curve is.
    pub(super) noise: Option<f64>,
}

impl<T: Scalar> Best<T> {
    pub(super) fn none() -> Self {
        Self { found: None, refused: None, near_index: None, noise: None }
    }

    /// Takes note of a judged answer, and keeps it if it is acceptable and better.
    pub(super) fn offer(&mut self, new: Found<T>, tolerance: f64) {
        let (index, distance) = (new.answer.index(), new.answer.distance());
        note_refusal(&mut self.refused, &new.answer);
        if index > 1 && distance <= tolerance {
            self.near_index = self.near_index.max(Some(index));
            if !new.rank.removes {
                self.noise = Some(distance.min(self.noise.unwrap_or(distance)));
            }
        }
        if new.answer.is_acceptable() && self.found.as_ref().is_none_or(|old| new.beats(old)) {
            self.found = Some(new);
        }
    }

    /// The rank that a pattern must beat. A doubtful answer yields to one of any rank that keeps the shape.
    pub(super) fn to_beat(&self) -> Option<Rank> {
        self.found.as_ref().filter(|found| !found.is_doubtful()).map(|found| found.rank)
    }

    /// The index of a fit that is within the tolerance, as long as none has been accepted.
    pub(super) fn unaccepted_index(&self) -> Option<usize> {
        self.near_index.filter(|_| self.to_beat().is_none())
    }
}
