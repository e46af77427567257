//! The default method: the nearest improper curve.
//!
//! Write R = M/N and m = deg Q. P is Q(R) exactly when each of its numerators and denominators is
//! a combination of the Mⁱ·N^(m−i). The search goes in stages:
//!
//! 1. **Fibres.** The parameters t with P(t) ≈ P(s) are the roots of one member of the pencil
//!    αM + βN. Their number suggests the index, and can rule an index out.
//! 2. **Shapes.** A shape is an index, the degrees of Q, and what is cancelled. Those that the
//!    fibres support are tried in one order, lowest degree first.
//! 3. **Fit.** The fibres give a first M and N, Q is a linear fit, and Levenberg–Marquardt moves
//!    them to the nearest curve of that shape.
//! 4. **Present.** The numbers are made to read well.
//! 5. **Accept.** Their distance is measured, as given and in the own frame, and then their points.
//!
//! One fibre settles a well-conditioned curve. For the others the stages are repeated with more
//! effort, until nothing speaks for a lower degree than that of the answer in hand. Each round
//! runs in the curve's own frame, and then in one where the given noise is not magnified.

mod effort;
mod fibres;
mod fit;
mod history;
mod present;
mod shapes;
mod threads;

use egcd::Pencil;
use poly::{Curve, RationalFunction, Scalar};

use crate::Reparametrization;
use crate::accept::{Task, in_frame};
use crate::options::DEFAULT_BUDGET;
use crate::problem::Problem;
use crate::shape::Shape;
pub(crate) use effort::descent_cost;
use effort::{Budget, Effort};
use fibres::Fibres;
use fit::{Fit, Fitter, Wanted};
use history::History;
use shapes::Rank;

/// Other weights do not mend a shape change this large.
const BEYOND_REPAIR: f64 = 0.3;

/// The manual advises a tolerance of ten times the noise, so the nearest curve is expected within this
/// share of it.
const EXPECTED_SHARE: f64 = 0.1;

/// An acceptable answer, and where its shape stands in the order.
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
pub(crate) fn within<T: Scalar>(tasks: &[Task<'_, T>]) -> Option<Reparametrization<T>> {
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
        // Every shape that the fibres show as clearly has had its turn, in each frame.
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
    let Found { answer, is_magnified, .. } = best.sound.or(best.doubtful)?;
    let unmagnified = searches.get(1).filter(|_| is_magnified);
    Some(unmagnified.and_then(|search| search.nearer(&answer)).unwrap_or(answer))
}

/// The highest index of a fit that was near in its coefficients, and was refused or doubted.
fn refused_index<T>(searches: &[Search<'_, T>]) -> Option<usize> {
    searches.iter().filter_map(|search| search.history.refused_index.get()).max()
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
        for shape in shapes::of_index(task.problem, index) {
            let affordable = search.wanted(&shape, &effort::ASKED);
            let wanted = Wanted { count: affordable.count.max(1), ..affordable };
            let starts = search.fitter.starts_of_asked_index(&shape, &search.fibres, wanted);
            for fit in
                starts.into_iter().flat_map(|start| search.fitter.settle(&shape, start)).flatten()
            {
                let answer = search.answer(&shape, fit);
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
pub(crate) fn pencil<T: Scalar>(problem: &Problem<'_, T>, shape: &Shape) -> Option<Pencil<T>> {
    let mut fibres = Fibres::unlimited(problem);
    fibres.add(Budget::new(problem, DEFAULT_BUDGET).fibres(effort::PAIRED_FIBRES));
    fit::pencil_of_pairs(shape, &fibres)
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
            fitter: Fitter::new(task.problem, task.tolerance, good_enough),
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

    /// One round of the stages. It ends at the first shape that has a sound answer better than the
    /// best. With a `whole` index, only its divisors are tried.
    fn round(&mut self, effort: &Effort, whole: Option<usize>, best: &mut Best<T>) {
        self.specialize(effort);
        let to_beat = best
            .sound
            .as_ref()
            .map_or_else(|| Rank::of_curve(self.task.given.curve), |found| found.rank);
        for shape in shapes::open(&self.fibres, effort.removals, to_beat) {
            let rank = Rank::of(self.task.problem, &shape);
            let is_outranked = best.doubtful.as_ref().is_some_and(|found| found.rank <= rank);
            if whole.is_some_and(|whole| whole % shape.index != 0)
                || !effort.tries(&shape, &self.fibres, is_outranked)
            {
                continue;
            }
            let Some(answer) = self.attempt(&shape, effort) else { continue };
            let is_magnified = self.task.posed.is_some_and(|frame| frame.magnification > 1.0);
            let found = Found { answer: self.in_lowest_terms(answer), rank, is_magnified };
            if !self.task.doubts(&found.answer) {
                best.sound = Some(found);
                return;
            }
            if !is_outranked {
                best.doubtful = Some(found);
            }
        }
    }

    /// An acceptable answer of this shape, from the most promising starts.
    fn attempt(&mut self, shape: &Shape, effort: &Effort) -> Option<Reparametrization<T>> {
        if shape.only_drops_terms() {
            let answer = self.task.judge(present::truncated(self.task.problem, shape)?);
            return answer.filter(Reparametrization::is_acceptable);
        }
        if self.history.is_closed(shape) {
            return None;
        }
        let wanted = Some(self.wanted(shape, effort)).filter(|wanted| wanted.count > 0)?;
        let mut starts = self.fitter.starts(shape, &self.fibres, wanted);
        starts.retain(|start| self.history.is_new_start(shape, start));
        self.budget.spend_on_descents(shape, starts.len());
        let fitter = &self.fitter;
        let settled = |start: Fit<T>| (start.cost, fitter.settle(shape, start));
        for (start_cost, fits) in
            threads::ahead(self.task.problem.degree(), starts.into_iter(), settled)
        {
            let end_cost = fits[0].as_ref().map_or(f64::INFINITY, |fit| fit.cost);
            if let Some(answer) = self.acceptable(shape, fits) {
                return Some(answer);
            }
            self.history.record(shape, start_cost, end_cost);
            if self.history.is_closed(shape) {
                break;
            }
        }
        None
    }

    /// The starts that this effort calls for and the budget allows.
    fn wanted(&self, shape: &Shape, effort: &Effort) -> Wanted {
        let count =
            self.budget.descents(shape, effort.starts, effort.calls_for(shape, &self.fibres));
        let is_shown = effort.supports(shape, &self.fibres);
        Wanted { count, within: effort.farthest_start(self.task.noise(), is_shown), is_shown }
    }

    /// The answer of the first fit that has a sound one, or else an acceptable one.
    fn acceptable(&self, shape: &Shape, fits: [Option<Fit<T>>; 2]) -> Option<Reparametrization<T>> {
        let (reach, mut doubtful) = (self.task.reach(), None);
        for fit in fits.into_iter().flatten().filter(|fit| fit.may_be_within(reach)) {
            let Some(answer) = self.answer(shape, fit) else { continue };
            if answer.is_acceptable() && !self.task.doubts(&answer) {
                return Some(answer);
            }
            if answer.index() > 1 && answer.distance() <= self.task.tolerance {
                self.history.refused_index.update(|old| old.max(Some(answer.index())));
            }
            doubtful = doubtful.or(Some(answer).filter(Reparametrization::is_acceptable));
            if doubtful.as_ref().is_some_and(|found| found.shape_change() > BEYOND_REPAIR) {
                break;
            }
        }
        doubtful
    }

    /// Stages 4 and 5.
    fn answer(&self, shape: &Shape, fit: Fit<T>) -> Option<Reparametrization<T>> {
        self.task.judge(present::tidied(&self.fitter, shape, fit)?)
    }

    /// Whether more effort could not lower the degree: the fibres of P rule out every better
    /// shape, or else those of Q, which are clearer, show no sign that Q is improper.
    fn is_done(&self, effort: &Effort, best: Option<&Found<T>>) -> bool {
        let Some(Found { answer, rank, .. }) = best else { return !self.fibres.may_be_improper() };
        let better = shapes::open(&self.fibres, effort.removals, *rank);
        if better.iter().all(|shape| shape.index == 1) {
            return true;
        }
        let is_plainly_proper = |(q, _)| !fibres::hint_at_an_index(&q, self.task.noise());
        answer.index() > 1 && in_frame(self.task.own, answer).is_some_and(is_plainly_proper)
    }

    /// A common factor of P can pass for part of R, and would make the index too high. The answer
    /// is fitted again without the roots that M and N share.
    fn in_lowest_terms(&self, answer: Reparametrization<T>) -> Reparametrization<T> {
        if !self.fibres.has_common_roots() {
            return answer;
        }
        let Some((q, r)) = in_frame(self.task.posed, &answer) else { return answer };
        for map in present::lower_maps(&r, self.task.noise()) {
            let refitted = self.refitted(&q, &map);
            let as_it_is = || {
                let lower =
                    Reparametrization::measured(self.task.problem.curve, q.clone(), map).ok()?;
                self.task.judge(lower).filter(Reparametrization::is_acceptable)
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
        let is_far = answer.distance() > EXPECTED_SHARE * self.task.tolerance;
        if !(is_far && index > 1 && cancels_nothing) {
            return None;
        }
        let (q, r) = in_frame(self.task.posed, answer)?;
        let other = self.refitted(&q, &r)?;
        let is_like_it = (other.index(), other.q().degree()) == (index, degree);
        let is_nearer = other.distance() < answer.distance() && other.is_better_than(answer);
        (is_like_it && is_nearer && !self.task.doubts(&other)).then_some(other)
    }

    /// An acceptable answer with the degrees of this Q, by descent from this R.
    fn refitted(&self, q: &Curve<T>, map: &RationalFunction<T>) -> Option<Reparametrization<T>> {
        let shape = shapes::of_answer(self.task.problem, q, map.degree());
        let start = self.fitter.start_from(&shape, &self.fibres, map)?;
        self.acceptable(&shape, self.fitter.settle(&shape, start))
    }
}
