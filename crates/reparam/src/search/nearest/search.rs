//! The steps of the search in one frame, and the best answer of all frames.

use poly::Scalar;

use super::budget::Budget;
use super::effort::Effort;
use super::fibres::{self, CLEAR_GAP, Fibres};
use super::fit::{Fit, Fitter, Wanted};
use super::patterns::{self, Rank};
use super::{answer, threads};
use crate::judge::{Verdict, note_refusal};
use crate::search::pattern::Pattern;
use crate::search::task::{Task, in_frame};
use crate::{Refusal, Reparametrization};

/// An acceptable answer, and where its pattern stands in the order.
struct Found<T> {
    answer: Reparametrization<T>,
    rank: Rank,
    /// Whether it was fitted in a frame that magnifies the noise.
    is_magnified: bool,
}

impl<T: Scalar> Found<T> {
    fn is_doubtful(&self) -> bool {
        self.answer.report.verdict == Verdict::Doubtful
    }

    /// The order of all answers: one that keeps the shape, then the lower pattern, then the nearer.
    fn beats(&self, other: &Self) -> bool {
        let order = (self.is_doubtful(), self.rank).cmp(&(other.is_doubtful(), other.rank));
        order.is_lt() || order.is_eq() && self.answer.is_better_than(&other.answer)
    }
}

/// The best acceptable answer so far.
pub(super) struct Best<T>(Option<Found<T>>);

impl<T> Default for Best<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Scalar> Best<T> {
    pub(super) fn is_found(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn is_doubtful(&self) -> bool {
        self.0.as_ref().is_some_and(Found::is_doubtful)
    }

    /// The rank that a pattern must beat. A doubtful answer yields to one of any rank that keeps the shape.
    pub(super) fn to_beat(&self) -> Option<Rank> {
        self.0.as_ref().filter(|found| !found.is_doubtful()).map(|found| found.rank)
    }

    pub(super) fn into_answer(self) -> Option<Reparametrization<T>> {
        self.0.map(|found| found.answer)
    }
}

/// What has been learnt from the improper fits within the tolerance, accepted or not.
#[derive(Clone, Copy, Default)]
pub(super) struct Near {
    /// Their highest index.
    pub(super) index: Option<usize>,
    /// The least distance of one that removes nothing, which shows how noisy the curve is.
    pub(super) noise: Option<f64>,
}

impl Near {
    pub(super) fn with(self, other: Self) -> Self {
        let noise = self.noise.into_iter().chain(other.noise).reduce(f64::min);
        Self { index: self.index.max(other.index), noise }
    }
}

/// The search in one frame.
pub(super) struct Search<'a, T> {
    task: Task<'a, T>,
    pub(super) fibres: Fibres<'a, T>,
    fitter: Fitter<'a, T>,
    budget: Budget,
    /// The pattern and the cost of each start that has been refined, so that none is refined twice.
    refined: Vec<(Pattern, f64)>,
    /// The reduction of lowest degree that was refused for its shape.
    pub(super) refused: Option<Refusal>,
    pub(super) near: Near,
}

impl<'a, T: Scalar> Search<'a, T> {
    pub(super) fn new(task: Task<'a, T>) -> Self {
        // A fit in another frame must be near as given too, so it is not pressed to suit its own.
        let good_enough = if task.posed.is_some() { task.noise() } else { 0.0 };
        Self {
            task,
            fibres: Fibres::new(task.problem, task.reach(), task.noise()),
            fitter: Fitter::new(task.problem, task.limits.tolerance, good_enough),
            budget: Budget::new(task.problem, task.budget),
            refined: Vec::new(),
            refused: None,
            near: Near::default(),
        }
    }

    /// A search whose fibres rule no index out.
    pub(super) fn unlimited(task: Task<'a, T>) -> Self {
        Self { fibres: Fibres::unlimited(task.problem), ..Self::new(task) }
    }

    /// The distance that rounding alone leaves.
    pub(super) fn rounding(&self) -> f64 {
        self.fitter.rounding
    }

    /// Whether the pattern is lower than the best answer's. A higher one can beat only a doubtful answer, by
    /// keeping the shape, and the fibres would then show its index clearly.
    pub(super) fn may_improve(&self, pattern: &Pattern, best: &Best<T>) -> bool {
        let is_clear = || pattern.index == 1 || self.fibres.gap(pattern.index) >= CLEAR_GAP;
        best.0.as_ref().is_none_or(|found| {
            self.rank(pattern) < found.rank || found.is_doubtful() && is_clear()
        })
    }

    fn rank(&self, pattern: &Pattern) -> Rank {
        Rank::of(self.task.problem, pattern)
    }

    /// Solves the fibres that the round still lacks, as far as the budget allows.
    pub(super) fn solve_fibres(&mut self, effort: &Effort) {
        let affordable = self.budget.fibres(self.fibres.wanted_for(effort.fibres));
        self.fibres.add(affordable);
        self.fibres.look_for_common_roots(effort.removals);
    }

    /// The patterns that could beat the best answer and that the round tries, lowest first.
    pub(super) fn supported_patterns(&self, effort: &Effort, best: &Best<T>) -> Vec<Pattern> {
        let to_beat = best.to_beat().unwrap_or(Rank::of_curve(self.task.judge.given.curve));
        let mut patterns = patterns::open(&self.fibres, effort.removals, to_beat);
        patterns.retain(|pattern| effort.tries(pattern, &self.fibres));
        patterns
    }

    /// Refines the pattern's nearest starts, until one gives an acceptable answer.
    pub(super) fn fit_and_judge(&mut self, pattern: &Pattern, effort: &Effort, best: &mut Best<T>) {
        if pattern.only_drops_terms() {
            let answer =
                answer::truncated(self.task.problem, pattern).and_then(|cut| self.judged(cut));
            answer.iter().for_each(|answer| note_refusal(&mut self.refused, answer));
            answer.into_iter().for_each(|answer| self.offer(answer, pattern, best));
            return;
        }
        let wanted = self.wanted(pattern, effort);
        let mut starts = self.fitter.starts(pattern, &self.fibres, wanted);
        starts.retain(|start| {
            !self.refined.iter().any(|(old, cost)| old == pattern && start.is_like(*cost))
        });
        self.budget.spend_on_descents(pattern, starts.len());
        let fitter = &self.fitter;
        let refine = |start: Fit<T>| (start.cost, fitter.refine(pattern, start));
        for (cost, fits) in threads::ahead(self.task.problem.degree(), starts.into_iter(), refine) {
            let mut is_found = false;
            for fit in fits.into_iter().flatten().filter(|fit| fit.may_be_within(self.task.reach()))
            {
                let Some(answer) = self.answer(pattern, fit) else { continue };
                let verdict = answer.report.verdict;
                note_refusal(&mut self.refused, &answer);
                if answer.index() > 1 && answer.distance() <= self.task.limits.tolerance {
                    let noise = (!self.rank(pattern).removes).then(|| answer.distance());
                    self.near = self.near.with(Near { index: Some(answer.index()), noise });
                }
                is_found |= answer.is_acceptable();
                self.offer(answer, pattern, best);
                if verdict == Verdict::Accepted {
                    return;
                }
            }
            self.refined.push((pattern.clone(), cost));
            if is_found {
                return;
            }
        }
    }

    /// Whether more effort could not lower the degree: the fibres of P rule out every better
    /// pattern, or else those of Q, which are clearer, show no sign that Q is improper.
    pub(super) fn rules_out_lower_degrees(&self, effort: &Effort, best: &Best<T>) -> bool {
        let Some(Found { answer, rank, .. }) = &best.0 else {
            return !self.fibres.may_be_improper();
        };
        let better = patterns::open(&self.fibres, effort.removals, *rank);
        if better.iter().all(|pattern| pattern.index == 1) {
            return true;
        }
        let is_plainly_proper = |(q, _)| !fibres::hint_at_an_index(&q, self.task.noise());
        answer.index() > 1 && in_frame(self.task.judge.own, answer).is_some_and(is_plainly_proper)
    }

    /// A fit to noise that the own frame has magnified can lie far from the nearest curve as given. It is
    /// refined once more in this frame.
    pub(super) fn polish(&self, best: &mut Best<T>) -> Option<()> {
        let found = best.0.as_ref().filter(|found| found.is_magnified)?;
        let (problem, index, distance) =
            (self.task.problem, found.answer.index(), found.answer.distance());
        let cancels_nothing = index > 1 && index * found.answer.q().degree() == problem.degree();
        if !cancels_nothing || distance <= self.rounding() {
            return None;
        }
        let (pattern, (_, r)) =
            (Pattern::dividing(problem, index), in_frame(self.task.posed, &found.answer)?);
        let start = self.fitter.start_from(&pattern, &self.fibres, &r)?;
        for fit in self.fitter.refine(&pattern, start).into_iter().flatten() {
            if let Some(answer) =
                self.answer(&pattern, fit).filter(|answer| answer.distance() < distance)
            {
                self.offer(answer, &pattern, best);
            }
        }
        Some(())
    }

    /// The judged answers of an index that was asked for, from every start, on demand.
    pub(super) fn every_answer(
        &self,
        pattern: &Pattern,
        effort: &Effort,
    ) -> impl Iterator<Item = Reparametrization<T>> {
        let affordable = self.wanted(pattern, effort);
        let wanted = Wanted { count: affordable.count.max(1), ..affordable };
        let starts = self.fitter.starts_of_asked_index(pattern, &self.fibres, wanted);
        let fits =
            starts.into_iter().flat_map(|start| self.fitter.refine(pattern, start)).flatten();
        fits.filter_map(|fit| self.answer(pattern, fit))
            .filter(|answer| answer.index() == pattern.index)
    }

    /// The starts that the round calls for and the budget allows.
    fn wanted(&self, pattern: &Pattern, effort: &Effort) -> Wanted {
        let is_shown = effort.supports(pattern, &self.fibres);
        let removes = self.rank(pattern).removes && !self.fibres.rule_nothing_out();
        let count = self.budget.descents(pattern, effort.starts(), &self.fibres);
        Wanted { count, within: effort.farthest_start(is_shown, removes), is_shown }
    }

    /// The fit in numbers that read well, judged.
    fn answer(&self, pattern: &Pattern, fit: Fit<T>) -> Option<Reparametrization<T>> {
        self.judged(answer::tidied(&self.fitter, pattern, fit)?)
    }

    fn judged(&self, answer: Reparametrization<T>) -> Option<Reparametrization<T>> {
        self.task.judged(answer, !self.fibres.suspect_common_roots())
    }

    fn offer(&self, answer: Reparametrization<T>, pattern: &Pattern, best: &mut Best<T>) {
        let is_magnified = self.task.posed.is_some_and(|frame| frame.magnification > 1.0);
        let found = Found { answer, rank: self.rank(pattern), is_magnified };
        if found.answer.is_acceptable() && best.0.as_ref().is_none_or(|best| found.beats(best)) {
            best.0 = Some(found);
        }
    }
}
