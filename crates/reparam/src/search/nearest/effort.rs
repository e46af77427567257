//! How hard one round of the search tries.
//!
//! Each round has several times the fibres of the last. What it asks of them before it tries a pattern
//! follows from their number, through one *strictness* that falls from 1. The last round asks nothing.

use poly::Scalar;

use super::best::Best;
use super::fibres::{CLEAR_GAP, Fibres, Removals};
use super::fit::{CONVINCING_START, choices_of_ratios, least_links};
use super::patterns::Rank;
use crate::search::pattern::Pattern;

/// The fibres grow by this factor from round to round.
const GROWTH: f64 = 3.5;

/// They stop at this many more than the degree, and at the second number.
const SPARE_FIBRES: usize = 20;
const MOST_FIBRES: usize = 160;

/// The fibres of a search that has no rounds.
pub(super) const FIXED_FIBRES: usize = 64;

/// The cost of the farthest start that the first round refines. A start of the wrong pattern is at 0.1 or
/// more, and refining it takes as long as a hundred fibres.
const FARTHEST_START: f64 = 0.07;

/// Trying this many choices of ratios on one link takes about as long as solving a fibre.
const CHOICES_PER_FIBRE: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The number of fibres by the end of the round.
    pub(super) fibres: usize,
    pub(super) removals: Removals,
    most_fibres: usize,
    /// The fourth root of one over the number of fibres, before that is capped.
    strictness: f64,
    /// Whether every index is tried, whatever the fibres show.
    is_last: bool,
    /// The index of a fit that is within the tolerance but was not accepted, if an earlier round has made one.
    near_index: Option<usize>,
}

impl Effort {
    pub(super) fn first(degree: usize) -> Self {
        let (removals, most_fibres) = (Removals::Obvious, MOST_FIBRES.min(degree + SPARE_FIBRES));
        Self { fibres: 1, removals, most_fibres, strictness: 1.0, is_last: false, near_index: None }
    }

    /// The one round for an index that was asked for.
    pub(super) fn asked(degree: usize) -> Self {
        let first = Self::first(degree);
        Self { fibres: first.most_fibres.min(FIXED_FIBRES), removals: Removals::Clear, ..first }
    }

    /// The round after this one. A curve for which nothing is found always gets the last, where even
    /// doubtful common factors and top terms may go.
    ///
    /// A fit that is near but not accepted has shown what the curve is close to. It earns one more round,
    /// and then the last tries only the divisors of its index.
    pub(super) fn next<T: Scalar>(self, is_settled: bool, best: &Best<T>) -> Option<Self> {
        let (is_found, near_index) = (best.found.is_some(), best.unaccepted_index());
        let is_settled = is_settled || self.near_index.and(near_index).is_some();
        if self.is_last || is_settled && is_found {
            return None;
        }
        let is_last = is_settled || self.fibres == self.most_fibres;
        let growth = if is_last { 1.0 } else { GROWTH };
        Some(Self {
            fibres: self.most_fibres.min((growth * self.fibres as f64).round() as usize),
            removals: if is_last && !is_found { Removals::Doubtful } else { Removals::Clear },
            strictness: self.strictness / GROWTH.sqrt().sqrt(),
            is_last,
            near_index,
            ..self
        })
    }

    /// The cost of the farthest start that is refined. For an index that the fibres do not show it lies
    /// halfway, in digits, between the first round's limit and a convincing start.
    pub(super) fn farthest_start<T: Scalar>(
        &self,
        pattern: &Pattern,
        fibres: &Fibres<'_, T>,
    ) -> f64 {
        if self.is_blind(pattern, fibres) {
            f64::INFINITY
        } else if self.supports(pattern, fibres) {
            FARTHEST_START / self.strictness
        } else {
            (FARTHEST_START * CONVINCING_START).sqrt()
        }
    }

    /// The last round asks nothing of a pattern that removes nothing.
    fn is_blind<T: Scalar>(&self, pattern: &Pattern, fibres: &Fibres<'_, T>) -> bool {
        self.is_last && !Rank::of(fibres.problem, pattern).removes
    }

    /// Whether the fibres speak for the pattern: one has a wide enough gap after as many points as the
    /// index, or they typically show a large enough share of that many, since noise hides the rest.
    pub(super) fn supports<T: Scalar>(&self, pattern: &Pattern, fibres: &Fibres<'_, T>) -> bool {
        if pattern.index == 1 || self.is_blind(pattern, fibres) {
            return true;
        }
        let typical = fibres.typical_count;
        // A common root can pass for a point of the fibre.
        let cancelled = pattern.groups.iter().map(|group| group.common).max().unwrap_or(0);
        let is_mostly_shown = (2..=pattern.index + cancelled).contains(&typical)
            && typical as f64 >= self.strictness * pattern.index as f64;
        is_mostly_shown || fibres.gap(pattern.index) >= CLEAR_GAP * self.strictness
    }

    /// Whether the pattern waits for the others, since an answer to one of them may rule it out. It does if
    /// its starts are a guess, and a costly one, with an index above the degree of Q.
    pub(super) fn defers<T: Scalar>(&self, pattern: &Pattern, fibres: &Fibres<'_, T>) -> bool {
        pattern.index > pattern.degree() && (self.is_last || !self.supports(pattern, fibres))
    }

    /// Whether the round tries the pattern: the fibres speak for it, or else the ratios of a few links
    /// can give it a start at about the cost of the round's fibres.
    pub(super) fn tries<T: Scalar>(&self, pattern: &Pattern, fibres: &Fibres<'_, T>) -> bool {
        if self.is_last && self.near_index.is_some_and(|near| near % pattern.index != 0) {
            return false;
        }
        let choices = || choices_of_ratios::<T>(fibres.lead_order(pattern)?, pattern.index);
        let affordable = CHOICES_PER_FIBRE * self.fibres / least_links::<T>(pattern.index);
        self.supports(pattern, fibres)
            || pattern.index >= fibres.typical_count
                && choices().is_some_and(|choices| (2..=affordable).contains(&choices))
    }
}
