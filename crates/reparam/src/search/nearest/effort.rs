//! How hard the search tries: its rounds, and a cap on its work.

use poly::Scalar;

use super::fibres::{CLEAR_GAP, Fibres, Removals};
use super::fit::{choices_of_ratios, least_links};
use crate::problem::Problem;
use crate::search::pattern::Pattern;
use Removals::{Clear, Doubtful, Nothing, Obvious};

pub(super) struct Effort {
    /// The number of fibres by the end of the round, at a high degree.
    fibres: usize,
    /// Whether a low degree gets fewer.
    is_capped: bool,
    /// The gap by which one fibre can speak for an index.
    gap: f64,
    /// Noise hides points of a fibre. An index is tried without a gap if the fibres typically show
    /// this share of its points.
    shown: f64,
    /// Every index up to this one is tried, whatever the fibres show.
    blind: usize,
    /// The most starts that are refined for each pattern.
    pub(super) starts: usize,
    /// The farthest start that is refined. A start of the wrong pattern is at 0.1 or more, and a
    /// descent from it costs as much as a hundred fibres.
    promise: f64,
    pub(super) removals: Removals,
}

const ANY: f64 = f64::INFINITY;
const ALL: usize = usize::MAX;

/// One fibre settles a well-conditioned curve. The later rounds are for the others.
#[rustfmt::skip]
pub(super) const ROUNDS: [Effort; 6] = [
    Effort { fibres: 1,   is_capped: true, gap: 10.0, shown: 1.0, blind: 1,   starts: 1, promise: 0.05, removals: Obvious },
    Effort { fibres: 4,   is_capped: true, gap: 10.0, shown: 0.7, blind: 1,   starts: 1, promise: 0.1,  removals: Clear },
    Effort { fibres: 12,  is_capped: true, gap: 5.0,  shown: 0.5, blind: 1,   starts: 2, promise: 0.1,  removals: Clear },
    Effort { fibres: 40,  is_capped: true, gap: 4.0,  shown: 0.3, blind: 6,   starts: 2, promise: 0.2,  removals: Clear },
    Effort { fibres: 160, is_capped: true, gap: 3.0,  shown: 0.2, blind: 6,   starts: 3, promise: 0.3,  removals: Clear },
    Effort { fibres: 160, is_capped: true, gap: 1.0,  shown: 0.0, blind: ALL, starts: 3, promise: ANY,  removals: Nothing },
];

/// A Q of high degree traced twice shows its pairs only in places, and its fits have many minima.
/// This is for a curve that no round has reduced and that [may be one](may_hide_pairs).
#[rustfmt::skip]
pub(super) const SECOND_LOOK: Effort =
    Effort { fibres: 160, is_capped: false, gap: 3.0, shown: 0.5, blind: 2, starts: 3, promise: 0.3, removals: Nothing };

/// Below this degree a second look finds next to nothing.
const SECOND_LOOK_DEGREE: usize = 16;

/// For a curve that is still not reduced.
#[rustfmt::skip]
pub(super) const LAST_RESORT: Effort =
    Effort { fibres: 1,   is_capped: true, gap: 2.0,  shown: 0.5, blind: 1,   starts: 2, promise: 0.2,  removals: Doubtful };

/// For an index that was asked for.
#[rustfmt::skip]
pub(super) const ASKED: Effort =
    Effort { fibres: 24,  is_capped: true, gap: 1.0,  shown: 0.0, blind: ALL, starts: 6, promise: ANY,  removals: Clear };

/// The fibres from whose points alone a pencil is fitted.
pub(super) const PAIRED_FIBRES: usize = 64;

/// No more fibres are solved than the square of the degree over this, or than the least cap.
const SQUARES_PER_FIBRE: usize = 57;
const LEAST_CAP: usize = 24;

/// Trying this many choices of ratios on one link takes about as long as solving a fibre.
const CHOICES_PER_FIBRE: usize = 16;

/// The farthest start that is refined for an index that the fibres do not show.
const UNSHOWN_PROMISE: f64 = 1e-3;

/// The index that the first fibre shows by this gap is tried before any that it does not show.
const PLAIN_GAP: f64 = 100.0;

/// From a round of this many fibres on, the points that they show may be too many, by chance.
const DISTRUSTFUL_FIBRES: usize = 12;

/// A start within this many tolerances is always refined.
const PROMISING_TOLERANCES: f64 = 30.0;

/// Among thousands of roots, one can come near a point of the fibre by chance, but not this near.
const UNMISTAKABLE_GAP: f64 = 1e3;

/// Whether the fibres leave an index open, yet typically show no more than two points.
pub(super) fn may_hide_pairs<T: Scalar>(fibres: &Fibres<'_, T>) -> bool {
    fibres.problem.degree() >= SECOND_LOOK_DEGREE
        && fibres.may_be_improper()
        && fibres.typical_count() <= 2
}

impl Effort {
    /// The number of fibres by the end of the round. A curve of low degree shows all it can in a few.
    pub(super) fn fibres_at(&self, degree: usize) -> usize {
        let cap = (degree * degree / SQUARES_PER_FIBRE).max(LEAST_CAP);
        if self.is_capped { self.fibres.min(cap) } else { self.fibres }
    }

    /// Whether it is worth a round at this degree: one that is not blind needs new fibres.
    pub(super) fn adds_to(&self, known: usize, degree: usize) -> bool {
        self.is_blind() || self.fibres_at(degree) > known
    }

    /// Whether every index is tried, whatever the fibres show.
    pub(super) fn is_blind(&self) -> bool {
        self.blind == ALL
    }

    /// Whether the fibres speak for the pattern enough for this round to try it.
    pub(super) fn supports<T: Scalar>(&self, pattern: &Pattern, fibres: &Fibres<'_, T>) -> bool {
        if pattern.index <= self.blind {
            return true;
        }
        let typical = fibres.typical_count();
        let is_mostly_shown = typical > 1 && typical as f64 >= self.shown * pattern.index as f64;
        // A common root can pass for a point of the fibre.
        let cancelled = pattern.groups.iter().map(|group| group.common).max().unwrap_or(0);
        pattern.index + cancelled >= typical
            && (is_mostly_shown || fibres.gap(pattern.index) >= self.gap)
    }

    /// Whether the fibres give the pattern a start. One that `is_outranked` by a doubtful answer could
    /// win only by looking right, and then they would show it clearly.
    pub(super) fn tries<T: Scalar>(
        &self,
        pattern: &Pattern,
        fibres: &Fibres<'_, T>,
        is_outranked: bool,
    ) -> bool {
        if is_outranked && pattern.index > 1 {
            return fibres.gap(pattern.index) >= CLEAR_GAP && self.supports(pattern, fibres);
        }
        self.supports(pattern, fibres) || self.asks_ratios(pattern, fibres)
    }

    /// Whether the ratios of the links are asked about a pattern whose index the fibres do not show.
    fn asks_ratios<T: Scalar>(&self, pattern: &Pattern, fibres: &Fibres<'_, T>) -> bool {
        let typical = fibres.typical_count();
        if (pattern.index < typical && self.fibres < DISTRUSTFUL_FIBRES)
            || (self.fibres == 1 && typical > 1 && fibres.gap(typical) >= PLAIN_GAP)
        {
            return false;
        }
        let choices = fibres
            .lead_order(pattern)
            .and_then(|order| choices_of_ratios::<T>(order, pattern.index));
        let affordable = CHOICES_PER_FIBRE * self.fibres / least_links::<T>(pattern.index);
        choices.is_some_and(|choices| (2..=affordable).contains(&choices))
    }

    /// Whether the pattern is worth one descent beyond the budget: it only cancels, or a fibre speaks
    /// clearly for it.
    pub(super) fn calls_for<T: Scalar>(&self, pattern: &Pattern, fibres: &Fibres<'_, T>) -> bool {
        pattern.index == 1 || fibres.gap(pattern.index) >= UNMISTAKABLE_GAP
    }

    /// The farthest start that is refined, for a curve with this much noise.
    pub(super) fn farthest_start(&self, noise: f64, is_shown: bool) -> f64 {
        let promise = if is_shown { self.promise } else { UNSHOWN_PROMISE };
        promise.max(PROMISING_TOLERANCES * noise)
    }
}

/// The steps that a start is expected to take.
const STEPS: f64 = 30.0;

/// The operations in one fibre of degree n, over n².
const FIBRE_COST: f64 = 400.0;

/// What is left to spend. It counts operations, not time, so the answer is the same on every run.
pub(super) struct Budget {
    left: f64,
    degree: f64,
    parts: f64,
    has_started: bool,
}

impl Budget {
    pub(super) fn new<T: Scalar>(problem: &Problem<'_, T>, left: f64) -> Self {
        let degree = problem.degree();
        let parts: usize = problem.groups.iter().map(|group| group.parts.len()).sum();
        Self { left, degree: degree as f64, parts: parts as f64, has_started: false }
    }

    /// How many of these can be had for at most half of what is left.
    fn affordable(&self, wanted: usize, each: f64) -> usize {
        wanted.min((0.5 * self.left / each) as usize)
    }

    /// The fibres that can be afforded, which are then charged. Those for one pencil always can.
    pub(super) fn fibres(&mut self, wanted: usize) -> usize {
        let each = FIBRE_COST * self.degree.powi(2);
        let count = self.affordable(wanted, each).max(wanted.min(2));
        self.left -= count as f64 * each;
        count
    }

    /// The descents that can be afforded for a pattern. The first of a search can if it
    /// `is_called_for` and one fit can.
    pub(super) fn descents(&self, pattern: &Pattern, wanted: usize, is_called_for: bool) -> usize {
        let least =
            usize::from(is_called_for && !self.has_started && self.fit(pattern) <= self.left);
        self.affordable(wanted, STEPS * self.step(pattern)).max(least)
    }

    /// Charges for these descents, and for the first fits that chose them.
    pub(super) fn spend_on_descents(&mut self, pattern: &Pattern, count: usize) {
        self.left -= (1.0 + count as f64 * STEPS) * self.step(pattern);
        self.has_started |= count > 0 || self.left <= 0.0;
    }

    fn fit(&self, pattern: &Pattern) -> f64 {
        fit_cost(self.degree, pattern.degree() as f64)
    }

    fn step(&self, pattern: &Pattern) -> f64 {
        step_cost(self.degree, pattern.degree() as f64, pattern.index as f64, self.parts)
    }
}

/// The operations in one linear fit of a Q of degree m: the basis and its factorization.
fn fit_cost(n: f64, m: f64) -> f64 {
    n * n * m / 3.0 + 3.0 * n * m * m
}

/// Those in one step for so many polynomials: a fit, the Jacobian and its factorization.
fn step_cost(n: f64, m: f64, index: f64, parts: f64) -> f64 {
    fit_cost(n, m) + parts * n * (20.0 * n + 8.0 * index * (index + m))
}

/// Those that refining one start is expected to take, for a plane curve of this degree.
pub(crate) fn descent_cost(degree: usize, index: usize) -> f64 {
    STEPS * step_cost(degree as f64, (degree / index) as f64, index as f64, 3.0)
}
