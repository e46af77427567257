//! The default method: the nearest improper curve.
//!
//! Write R = M/N and m = deg Q. P is Q(R) exactly when each of its numerators and denominators is
//! a combination of the Mⁱ·N^(m−i). The search goes in stages:
//!
//! 1. **Fibres.** The parameters t with P(t) ≈ P(s) are the roots of one member of the pencil
//!    αM + βN. Their number suggests the index, and can rule an index out.
//! 2. **Patterns.** A pattern is an index, the degrees of Q, and what is cancelled. Those that the
//!    fibres support are tried in one order, lowest degree first.
//! 3. **Fit.** The fibres give a first M and N, Q is a linear fit, and Levenberg–Marquardt moves
//!    them to the nearest curve of that pattern.
//! 4. **Present.** The numbers are made to read well.
//! 5. **Accept.** Their distance is measured, as given and in the own frame, and then their points.
//!
//! One fibre settles a well-conditioned curve. For the others the stages are repeated with more
//! effort, until nothing speaks for a lower degree than that of the answer in hand. Each round
//! runs in the curve's own frame, and then in one where the given noise is not magnified.

mod answer;
mod effort;
mod fibres;
mod fit;
mod history;
mod patterns;
mod threads;

use egcd::Pencil;
use poly::{Curve, RationalFunction, Scalar};

use super::curve::Searched;
use crate::Reparametrization;
use crate::judge::{Verdict, note_refusal};
use crate::options::DEFAULT_BUDGET;
use crate::problem::Problem;
use crate::search::pattern::Pattern;
use crate::search::task::{Task, in_frame};
pub(crate) use effort::descent_cost;
use effort::{Budget, Effort};
use fibres::Fibres;
use fit::{Fit, Fitter, Wanted};
use history::History;
use patterns::Rank;

/// Other weights do not mend a shape change this large.
const BEYOND_REPAIR: f64 = 0.3;

/// The manual advises a tolerance of ten times the noise, so the nearest curve is expected within this
/// share of it.
const EXPECTED_SHARE: f64 = 0.1;

/// An acceptable answer, and where its pattern stands in the order.
struct Found<T> {
    answer: Reparametrization<T>,
    rank: Rank,
    /// Whether it was fitted in a frame that magnifies the noise.
    is_magnified: bool,
}

/// The best answers so far.
struct Best<T> {
    /// One that looks like the curve.
    sound: Option<Found<T>>,
    /// One that does not, but that noise explains. It yields to any sound one.
    doubtful: Option<Found<T>>,
}

impl<T> Best<T> {
    fn is_empty(&self) -> bool {
        self.sound.is_none() && self.doubtful.is_none()
    }
}

/// The acceptable Q of lowest degree that is found, if that is lower than P's.
pub(super) fn within<T: Scalar>(tasks: &[Task<'_, T>]) -> Searched<T> {
    let mut searches: Vec<Search<'_, T>> = tasks.iter().map(|&task| Search::new(task)).collect();
    let mut best = Best { sound: None, doubtful: None };
    let mut is_near_a_fit = false;
    'rounds: for effort in &effort::ROUNDS {
        if !effort.adds_to(searches[0].fibres.solved().len(), tasks[0].problem.degree()) {
            continue;
        }
        // A fit that is refused or doubted has shown what the curve is near. One more round may
        // find a better one. After that, only the divisors of a refused index are tried, blindly.
        let refused = refused_index(&searches);
        if best.sound.is_none() && (best.doubtful.is_some() || refused.is_some()) {
            let has_had_its_round = std::mem::replace(&mut is_near_a_fit, true);
            if has_had_its_round && (best.doubtful.is_some() || !effort.is_blind()) {
                continue;
            }
        }
        let whole = refused.filter(|_| effort.is_blind());
        for search in &mut searches {
            search.round(effort, whole, &mut best);
            if search.is_done(effort, best.sound.as_ref()) {
                break 'rounds;
            }
        }
        // Every pattern that the fibres show as clearly has had its turn, in each frame.
        if best.sound.is_none()
            && best.doubtful.is_some()
            && searches[0].is_done(effort, best.doubtful.as_ref())
        {
            break;
        }
    }
    if best.is_empty() && effort::may_hide_pairs(&searches[0].fibres) {
        for search in searches.iter_mut().filter(|search| search.fibres.may_be_improper()) {
            search.history.forget_descents();
            search.round(&effort::SECOND_LOOK, None, &mut best);
            if best.sound.is_some() {
                break;
            }
        }
    }
    if best.is_empty() {
        let whole = refused_index(&searches);
        searches[0].round(&effort::LAST_RESORT, whole, &mut best);
    }
    let best = best.sound.or(best.doubtful).map(|Found { answer, is_magnified, .. }| {
        let unmagnified = searches.get(1).filter(|_| is_magnified);
        unmagnified.and_then(|search| search.nearer(&answer)).unwrap_or(answer)
    });
    let refusals = searches.iter().filter_map(|search| search.history.refused);
    let may_cancel = searches.iter().any(|search| search.fibres.suspect_common_roots());
    Searched { best, refused: refusals.min_by_key(crate::Refusal::degree), may_cancel }
}

fn is_doubtful<T>(answer: &Reparametrization<T>) -> bool {
    answer.report.verdict == Verdict::Doubtful
}

/// The highest index of a fit that was near in its coefficients, and was refused or doubted.
fn refused_index<T>(searches: &[Search<'_, T>]) -> Option<usize> {
    searches.iter().filter_map(|search| search.history.refused_index).max()
}

/// The nearest curve found of this index, however far.
pub(crate) fn of_index<T: Scalar>(
    tasks: &[Task<'_, T>],
    index: usize,
) -> Option<Reparametrization<T>> {
    let mut best: Option<Reparametrization<T>> = None;
    for &task in tasks {
        let mut search = Search { fibres: Fibres::unlimited(task.problem), ..Search::new(task) };
        search.specialize(&effort::ASKED);
        for pattern in patterns::of_index(task.problem, index) {
            let affordable = search.wanted(&pattern, &effort::ASKED);
            let wanted = Wanted { count: affordable.count.max(1), ..affordable };
            let starts = search.fitter.starts_of_asked_index(&pattern, &search.fibres, wanted);
            for fit in
                starts.into_iter().flat_map(|start| search.fitter.settle(&pattern, start)).flatten()
            {
                let answer = search.answer(&pattern, fit);
                let Some(answer) = answer.filter(|answer| answer.index() == index) else {
                    continue;
                };
                if answer.own_distance() <= search.fitter.rounding {
                    return Some(answer);
                }
                if best.as_ref().is_none_or(|best| answer.is_better_than(best)) {
                    best = Some(answer);
                }
            }
        }
    }
    best.filter(|best| best.distance().is_finite())
}

/// Stage 1 alone, for the paper's Step 2: the pencil that best fits the points of many fibres.
pub(crate) fn pencil<T: Scalar>(problem: &Problem<'_, T>, pattern: &Pattern) -> Option<Pencil<T>> {
    let mut fibres = Fibres::unlimited(problem);
    fibres.add(Budget::new(problem, DEFAULT_BUDGET).fibres(effort::PAIRED_FIBRES));
    fit::pencil_of_pairs(pattern, &fibres)
}

struct Search<'a, T> {
    task: Task<'a, T>,
    fibres: Fibres<'a, T>,
    fitter: Fitter<'a, T>,
    /// The arithmetic that may still be spent.
    budget: Budget,
    history: History,
}

impl<'a, T: Scalar> Search<'a, T> {
    fn new(task: Task<'a, T>) -> Self {
        // A fit in another frame must be near as given too, so it is not pressed to suit its own.
        let good_enough = if task.posed.is_some() { task.noise() } else { 0.0 };
        Self {
            task,
            fibres: Fibres::new(task.problem, task.reach(), task.noise()),
            fitter: Fitter::new(task.problem, task.limits.tolerance, good_enough),
            budget: Budget::new(task.problem, task.budget),
            history: History::default(),
        }
    }

    /// Stage 1, as far as this effort goes.
    fn specialize(&mut self, effort: &Effort) {
        let affordable = self
            .budget
            .fibres(self.fibres.wanted_for(effort.fibres_at(self.task.problem.degree())));
        self.fibres.add(affordable);
        self.fibres.look_for_common_roots(effort.removals);
    }

    /// One round of the stages. It ends at the first pattern that has a sound answer better than the
    /// best. With a `whole` index, only its divisors are tried.
    fn round(&mut self, effort: &Effort, whole: Option<usize>, best: &mut Best<T>) {
        self.specialize(effort);
        let to_beat = best
            .sound
            .as_ref()
            .map_or_else(|| Rank::of_curve(self.task.judge.given.curve), |found| found.rank);
        for pattern in patterns::open(&self.fibres, effort.removals, to_beat) {
            let rank = Rank::of(self.task.problem, &pattern);
            let is_outranked = best.doubtful.as_ref().is_some_and(|found| found.rank <= rank);
            if whole.is_some_and(|whole| whole % pattern.index != 0)
                || !effort.tries(&pattern, &self.fibres, is_outranked)
            {
                continue;
            }
            let Some(answer) = self.attempt(&pattern, effort) else { continue };
            let is_magnified = self.task.posed.is_some_and(|frame| frame.magnification > 1.0);
            let found = Found { answer: self.in_lowest_terms(answer), rank, is_magnified };
            if !is_doubtful(&found.answer) {
                best.sound = Some(found);
                return;
            }
            if !is_outranked {
                best.doubtful = Some(found);
            }
        }
    }

    /// An acceptable answer of this pattern, from the most promising starts.
    fn attempt(&mut self, pattern: &Pattern, effort: &Effort) -> Option<Reparametrization<T>> {
        if pattern.only_drops_terms() {
            let answer = self.judged(answer::truncated(self.task.problem, pattern)?);
            note_refusal(&mut self.history.refused, answer.as_ref()?);
            return answer.filter(Reparametrization::is_acceptable);
        }
        if self.history.is_closed(pattern) {
            return None;
        }
        let wanted = Some(self.wanted(pattern, effort)).filter(|wanted| wanted.count > 0)?;
        let mut starts = self.fitter.starts(pattern, &self.fibres, wanted);
        starts.retain(|start| self.history.is_new_start(pattern, start));
        self.budget.spend_on_descents(pattern, starts.len());
        let fitter = &self.fitter;
        let settled = |start: Fit<T>| (start.cost, fitter.settle(pattern, start));
        for (start_cost, fits) in
            threads::ahead(self.task.problem.degree(), starts.into_iter(), settled)
        {
            let end_cost = fits[0].as_ref().map_or(f64::INFINITY, |fit| fit.cost);
            let answers = self.answers(pattern, fits);
            self.history.note_refusals(&answers, self.task.limits.tolerance);
            if let Some(answer) = best_of(answers) {
                return Some(answer);
            }
            self.history.record(pattern, start_cost, end_cost);
            if self.history.is_closed(pattern) {
                break;
            }
        }
        None
    }

    /// The starts that this effort calls for and the budget allows.
    fn wanted(&self, pattern: &Pattern, effort: &Effort) -> Wanted {
        let count =
            self.budget.descents(pattern, effort.starts, effort.calls_for(pattern, &self.fibres));
        let is_shown = effort.supports(pattern, &self.fibres);
        Wanted { count, within: effort.farthest_start(self.task.noise(), is_shown), is_shown }
    }

    /// The judged answer of each fit, up to the first that is accepted.
    fn answers(&self, pattern: &Pattern, fits: [Option<Fit<T>>; 2]) -> Vec<Reparametrization<T>> {
        let mut answers = Vec::new();
        for fit in fits.into_iter().flatten().filter(|fit| fit.may_be_within(self.task.reach())) {
            let Some(answer) = self.answer(pattern, fit) else { continue };
            let is_final = answer.report.verdict == Verdict::Accepted
                || (is_doubtful(&answer) && answer.shape_change() > BEYOND_REPAIR);
            answers.push(answer);
            if is_final {
                break;
            }
        }
        answers
    }

    fn judged(&self, answer: Reparametrization<T>) -> Option<Reparametrization<T>> {
        self.task.judged(answer, !self.fibres.suspect_common_roots())
    }

    /// Stages 4 and 5.
    fn answer(&self, pattern: &Pattern, fit: Fit<T>) -> Option<Reparametrization<T>> {
        self.judged(answer::tidied(&self.fitter, pattern, fit)?)
    }

    /// Whether more effort could not lower the degree: the fibres of P rule out every better
    /// pattern, or else those of Q, which are clearer, show no sign that Q is improper.
    fn is_done(&self, effort: &Effort, best: Option<&Found<T>>) -> bool {
        let Some(Found { answer, rank, .. }) = best else { return !self.fibres.may_be_improper() };
        let better = patterns::open(&self.fibres, effort.removals, *rank);
        if better.iter().all(|pattern| pattern.index == 1) {
            return true;
        }
        let is_plainly_proper = |(q, _)| !fibres::hint_at_an_index(&q, self.task.noise());
        answer.index() > 1 && in_frame(self.task.judge.own, answer).is_some_and(is_plainly_proper)
    }

    /// A common factor of P can pass for part of R, and would make the index too high. The answer
    /// is fitted again without the roots that M and N share.
    fn in_lowest_terms(&self, answer: Reparametrization<T>) -> Reparametrization<T> {
        if !self.fibres.has_common_roots() {
            return answer;
        }
        let Some((q, r)) = in_frame(self.task.posed, &answer) else { return answer };
        for map in answer::lower_maps(&r, self.task.noise()) {
            let refitted = self.refitted(&q, &map);
            let as_it_is = || {
                let lower =
                    Reparametrization::measured(self.task.problem.curve, q.clone(), map).ok()?;
                self.judged(lower).filter(Reparametrization::is_acceptable)
            };
            if let Some(lower) = refitted.or_else(as_it_is) {
                return lower;
            }
        }
        answer
    }

    /// A fit to noise that the own frame has magnified can lie far from the nearest curve as given.
    /// This is its refit here, if that is nearer as given and the better answer.
    fn nearer(&self, answer: &Reparametrization<T>) -> Option<Reparametrization<T>> {
        let (index, degree) = (answer.index(), answer.q().degree());
        let cancels_nothing = index * degree == self.task.problem.degree();
        let is_far = answer.distance() > EXPECTED_SHARE * self.task.limits.tolerance;
        if !(is_far && index > 1 && cancels_nothing) {
            return None;
        }
        let (q, r) = in_frame(self.task.posed, answer)?;
        let other = self.refitted(&q, &r)?;
        let is_like_it = (other.index(), other.q().degree()) == (index, degree);
        let is_nearer = other.distance() < answer.distance() && other.is_better_than(answer);
        (is_like_it && is_nearer && !is_doubtful(&other)).then_some(other)
    }

    /// An acceptable answer with the degrees of this Q, by descent from this R.
    fn refitted(&self, q: &Curve<T>, map: &RationalFunction<T>) -> Option<Reparametrization<T>> {
        let pattern = patterns::of_answer(self.task.problem, q, map.degree());
        let start = self.fitter.start_from(&pattern, &self.fibres, map)?;
        best_of(self.answers(&pattern, self.fitter.settle(&pattern, start)))
    }
}

/// The answer that is accepted, or else the first that is doubtful.
fn best_of<T: Scalar>(answers: Vec<Reparametrization<T>>) -> Option<Reparametrization<T>> {
    answers.into_iter().filter(Reparametrization::is_acceptable).min_by_key(is_doubtful)
}
