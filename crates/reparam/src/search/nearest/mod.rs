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
mod best;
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
use best::Best;
use budget::Budget;
pub(crate) use budget::descent_cost;
use effort::{Effort, FIXED_FIBRES};
use fibres::Fibres;
pub(super) use fibres::may_share_a_root;
use search::Search;

/// The acceptable Q of lowest degree that is found, if that is lower than P's.
pub(super) fn within<T: Scalar>(tasks: &[Task<'_, T>]) -> Searched<T> {
    let mut frames = Vec::from_iter(tasks.iter().map(|&task| Search::new(task)));
    let (mut best, mut round) = (Best::none(), Some(Effort::first(tasks[0].problem.degree())));
    while let Some(effort) = round {
        let mut is_settled = false;
        'frames: for frame in &mut frames {
            frame.solve_fibres(&effort);
            for patterns in frame.patterns(&effort, &best) {
                for pattern in patterns {
                    if frame.may_improve(&pattern, &best) {
                        frame.fit_and_judge(&pattern, &effort, &mut best);
                    }
                }
                is_settled = frame.rules_out_lower_degrees(&best);
                if is_settled {
                    break 'frames;
                }
            }
        }
        round = effort.next(is_settled, &best);
    }
    if let Some(unmagnified) = frames.get(1) {
        unmagnified.polish(&mut best);
    }
    let is_clean = best.noise.is_none_or(|noise| noise <= FACTOR_NOISE);
    Searched {
        best: best.found.map(|found| found.answer),
        refused: best.refused,
        may_cancel: is_clean && frames.iter().any(|frame| frame.fibres.common.are_suspected()),
    }
}

/// The nearest curve found of this index, however far.
pub(crate) fn of_index<T: Scalar>(
    tasks: &[Task<'_, T>],
    index: usize,
) -> Option<Reparametrization<T>> {
    let mut best: Option<Reparametrization<T>> = None;
    for &task in tasks {
        let mut frame = Search::unlimited(task);
        frame.solve_fibres(&Effort::asked(task.problem.degree()));
        for pattern in patterns::of_index(task.problem, index) {
            for answer in frame.every_answer(&pattern) {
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
    fit::pencil_of_pairs(&fibres, fibres.lead_order(pattern)?, pattern.index, pattern.den_degree)
}
