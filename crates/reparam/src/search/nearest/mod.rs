//! The default method: the nearest improper curve.
//!
//! Write R = M/N and m = deg Q. P is Q(R) exactly when each of its numerators and denominators is
//! a combination of the Mⁱ·N^(m−i). The search rests on three things:
//!
//! - **Fibres.** The parameters t with P(t) ≈ P(s) are the roots of one member of the pencil
//!   αM + βN. Their number suggests the index, and can rule an index out.
//! - **Patterns.** A pattern is an index, the degrees of Q, and what is cancelled. They are tried in
//!   order of the degree of Q.
//! - **Fits.** The fibres give a first M and N, Q is then linear, and Levenberg–Marquardt steps move
//!   them to the nearest curve of the pattern. That is judged on the numbers that would be returned.
//!
//! One fibre settles a well-conditioned curve. For any other, each round solves more fibres and asks
//! less of them. A round runs in the curve's own frame, and then in one that does not magnify the noise.

mod answer;
mod budget;
mod effort;
mod fibres;
mod fit;
mod patterns;
mod search;
mod threads;

use egcd::Pencil;
use poly::Scalar;

use super::curve::{FACTOR_NOISE, Searched};
use crate::Reparametrization;
use crate::options::DEFAULT_BUDGET;
use crate::problem::Problem;
use crate::search::pattern::Pattern;
use crate::search::task::Task;
use budget::Budget;
pub(crate) use budget::descent_cost;
use effort::{Effort, FIXED_FIBRES};
use fibres::Fibres;
use search::{Best, Near, Search};

/// The acceptable Q of lowest degree that is found, if that is lower than P's.
pub(super) fn within<T: Scalar>(tasks: &[Task<'_, T>]) -> Searched<T> {
    let mut frames = Vec::from_iter(tasks.iter().map(|&task| Search::new(task)));
    let (mut best, mut near) = (Best::default(), Near::default());
    let mut round = Some(Effort::first(tasks[0].problem.degree()));
    while let Some(effort) = round {
        let mut is_settled = false;
        for (position, frame) in frames.iter_mut().enumerate() {
            frame.solve_fibres(&effort);
            for pattern in frame.supported_patterns(&effort, &best) {
                if frame.may_improve(&pattern, &best) {
                    frame.fit_and_judge(&pattern, &effort, &mut best);
                }
            }
            // A doubtful answer waits for the other frame, where one that keeps the shape may be found.
            let waits = best.is_doubtful() && position + 1 < tasks.len();
            is_settled = !waits && frame.rules_out_lower_degrees(&effort, &best);
            if is_settled {
                break;
            }
        }
        near = frames.iter().map(|frame| frame.near).fold(near, Near::with);
        let unaccepted = near.index.filter(|_| best.to_beat().is_none());
        round = effort.next(is_settled, best.is_found(), unaccepted);
    }
    if let Some(unmagnified) = frames.get(1) {
        unmagnified.polish(&mut best);
    }
    let refusals = frames.iter().filter_map(|frame| frame.refused);
    let is_clean = near.noise.is_none_or(|noise| noise <= FACTOR_NOISE);
    Searched {
        best: best.into_answer(),
        refused: refusals.min_by_key(crate::Refusal::degree),
        may_cancel: is_clean && frames.iter().any(|frame| frame.fibres.suspect_common_roots()),
    }
}

/// The nearest curve found of this index, however far.
pub(crate) fn of_index<T: Scalar>(
    tasks: &[Task<'_, T>],
    index: usize,
) -> Option<Reparametrization<T>> {
    let mut best: Option<Reparametrization<T>> = None;
    for &task in tasks {
        let (mut frame, effort) = (Search::unlimited(task), Effort::asked(task.problem.degree()));
        frame.solve_fibres(&effort);
        for pattern in patterns::of_index(task.problem, index) {
            for answer in frame.every_answer(&pattern, &effort) {
                if answer.own_distance() <= frame.rounding() {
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

/// For the paper's Step 2: the pencil that best fits the points of many fibres.
pub(crate) fn pencil<T: Scalar>(problem: &Problem<'_, T>, pattern: &Pattern) -> Option<Pencil<T>> {
    let mut fibres = Fibres::unlimited(problem);
    fibres.add(Budget::new(problem, DEFAULT_BUDGET).fibres(FIXED_FIBRES));
    fit::pencil_of_pairs(pattern, &fibres)
}
