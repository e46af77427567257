//! The steps of the search in one frame.

use std::iter::once;

use poly::Scalar;

use super::answer;
use super::best::{Best, Found};
use super::budget::Budget;
use super::effort::Effort;
use super::fibres::{self, CLEAR_GAP, Fibres};
use super::fit::{self, Fit, Fitter, Wanted};
use super::patterns::{self, Rank};
use crate::Reparametrization;
use crate::judge::Verdict;
use crate::search::pattern::Pattern;
use crate::search::task::{Task, in_frame};

/// The most starts that are refined for an index that was asked for. The curve may be far from that index,
/// and the nearest start then says little of the nearest fit.
const ASKED_STARTS: usize = 7;

/// The search in one frame.
pub(super) struct Search<'a, T> {
    task: Task<'a, T>,
    pub(super) fibres: Fibres<'a, T>,
    fitter: Fitter<'a, T>,
    budget: Budget,
    /// The pattern and the cost of each start that has been refined, so that none is refined twice.
    refined: Vec<(Pattern, f64)>,
    /// The lowest improper pattern that was open in this round, tried or not.
    lowest_open: Option<Rank>,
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
            lowest_open: None,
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
        best.found.as_ref().is_none_or(|found| {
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

    /// The patterns that could beat the best answer, lowest first: those that are tried at once, and then those
    /// that wait for them.
    pub(super) fn patterns(&mut self, effort: &Effort, best: &Best<T>) -> [Vec<Pattern>; 2] {
        let to_beat = best.to_beat().unwrap_or(Rank::of_curve(self.task.judge.given.curve));
        let mut open = patterns::open(&self.fibres, effort.removals, to_beat);
        self.lowest_open = open.iter().find(|open| open.index > 1).map(|open| self.rank(open));
        open.retain(|pattern| effort.tries(pattern, &self.fibres));
        let deferred =
            open.extract_if(.., |pattern| effort.defers(pattern, &self.fibres)).collect();
        [open, deferred]
    }

    /// Refines the pattern's nearest start, and offers its fits until one is accepted.
    pub(super) fn fit_and_judge(&mut self, pattern: &Pattern, effort: &Effort, best: &mut Best<T>) {
        if pattern.only_drops_terms() {
            let cut =
                answer::truncated(self.task.problem, pattern).and_then(|cut| self.judged(cut));
            cut.into_iter().for_each(|answer| self.offer(answer, pattern, best));
            return;
        }
        let is_shown = effort.supports(pattern, &self.fibres);
        let pencils = fit::pencils(pattern, &self.fibres, is_shown);
        let count = self.budget.descents(pattern, 1, &self.fibres);
        let wanted = Wanted { count, within: effort.farthest_start(pattern, &self.fibres) };
        let is_new = |start: &Fit<T>| {
            !self.refined.iter().any(|(old, cost)| old == pattern && start.is_like(*cost))
        };
        let start = self.fitter.starts(pattern, &self.fibres, pencils, wanted).pop().filter(is_new);
        self.budget.spend_on_descents(pattern, usize::from(start.is_some()));
        let Some(start) = start else { return };
        let (cost, reach) = (start.cost, self.task.reach());
        let fits = self.fitter.refine(pattern, start).into_iter().flatten();
        for fit in fits.filter(|fit| fit.may_be_within(reach)) {
            let Some(answer) = self.answer(pattern, fit) else { continue };
            let verdict = answer.report.verdict;
            self.offer(answer, pattern, best);
            if verdict == Verdict::Accepted {
                return;
            }
        }
        self.refined.push((pattern.clone(), cost));
    }

    /// Whether more effort could not lower the degree: the fibres of P rule out every better
    /// pattern, or else those of Q, which are clearer, show no sign that Q is improper.
    pub(super) fn rules_out_lower_degrees(&self, best: &Best<T>) -> bool {
        let Some(Found { answer, rank, .. }) = &best.found else {
            return !self.fibres.may_be_improper();
        };
        if self.lowest_open.is_none_or(|lowest| lowest >= *rank) {
            return true;
        }
        let is_plainly_proper = |(q, _)| !fibres::hint_at_an_index(&q, self.task.noise());
        answer.index() > 1 && in_frame(self.task.judge.own, answer).is_some_and(is_plainly_proper)
    }

    /// A fit to noise that the own frame has magnified can lie far from the nearest curve as given. It is
    /// refined once more in this frame.
    pub(super) fn polish(&self, best: &mut Best<T>) -> Option<()> {
        let found = best.found.as_ref().filter(|found| found.is_magnified)?;
        let (problem, index, distance) =
            (self.task.problem, found.answer.index(), found.answer.distance());
        let cancels_nothing = index > 1 && index * found.answer.q().degree() == problem.degree();
        if !cancels_nothing || distance <= self.rounding() {
            return None;
        }
        let (pattern, (_, r)) =
            (Pattern::dividing(problem, index), in_frame(self.task.posed, &found.answer)?);
        let (pencil, wanted) =
            (r.parts().map(|part| part.padded(index)), Wanted { count: 1, within: f64::INFINITY });
        let start = self.fitter.starts(&pattern, &self.fibres, once(pencil), wanted).pop()?;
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
    ) -> impl Iterator<Item = Reparametrization<T>> {
        let count = self.budget.descents(pattern, ASKED_STARTS, &self.fibres).max(1);
        let wanted = Wanted { count, within: f64::INFINITY };
        // The index may be less than the number of points in a fibre.
        let splits = fit::pencils_of_splits(self.task.problem, pattern, &self.fibres.solved[0]);
        let mut starts = self.fitter.starts(pattern, &self.fibres, splits, wanted);
        starts.extend(self.fitter.starts(
            pattern,
            &self.fibres,
            fit::pencils(pattern, &self.fibres, true),
            wanted,
        ));
        starts.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        starts.truncate(wanted.count);
        let fits =
            starts.into_iter().flat_map(|start| self.fitter.refine(pattern, start)).flatten();
        fits.filter_map(|fit| self.answer(pattern, fit))
            .filter(|answer| answer.index() == pattern.index)
    }

    /// The fit in numbers that read well, judged.
    fn answer(&self, pattern: &Pattern, fit: Fit<T>) -> Option<Reparametrization<T>> {
        self.judged(answer::tidied(&self.fitter, pattern, fit)?)
    }

    fn judged(&self, answer: Reparametrization<T>) -> Option<Reparametrization<T>> {
        self.task.judged(answer, !self.fibres.common.are_suspected())
    }

    fn offer(&self, answer: Reparametrization<T>, pattern: &Pattern, best: &mut Best<T>) {
        let is_magnified = self.task.posed.is_some_and(|frame| frame.magnification > 1.0);
        let found = Found { answer, rank: self.rank(pattern), is_magnified };
        best.offer(found, self.task.limits.tolerance);
    }
}
