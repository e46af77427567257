//! The paper's numeric algorithm and theorems, by name.
//!
//! S. Pérez-Díaz and L.-Y. Shen, *Numerical Reparametrization of Rational Parametric Plane
//! Curves*, arXiv:1305.2461. [`Method::Paper`](crate::Method::Paper) runs its Steps 1 to 8, and
//! [`Reparametrization::steps`] shows what they computed.
//!
//! ```
//! use reparam::{Method, Options, paper, poly::Curve};
//!
//! let p: Curve = "(t^2/(t^4 + 0.001t + 1), (t^4 - 1)/(t^4 + 0.001t + 1))".parse()?;
//! let found = reparam::reparametrize_with(&p, &Options::new().tolerance(0.01).method(Method::Paper))?;
//! let steps = found.steps().expect("the paper's method records its steps");
//! assert_eq!(steps.s().degrees(), (2, 2));
//! assert_eq!(paper::implicit_degrees(&p, steps.q_tilde())?, [4, 4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Two rules that the paper leaves implicit are applied: the ε-index divides the degree of every
//! coordinate (Corollary 4), and Step 7 simplifies to the degree that this gives. As in the paper,
//! no coordinate may have an approximate common factor. The steps run in the curve's own frame, and
//! an index whose answer is far, or looks like another curve, yields to the next lower one.

mod formulas;
mod outer;
mod pencil;
mod simplify;
mod theorems;

use poly::noise::{NOISE_LIMIT, own_limit};
use poly::{BiPoly, Curve, Poly, Scalar};

pub use outer::q_tilde;
pub use theorems::{epsilon_bar, implicit_degrees, top_form_angle};

use super::curve::Searched;
use super::nearest;
use crate::judge::note_refusal;
use crate::search::pattern::Pattern;
use crate::search::task::Task;
use crate::{Error, Reparametrization};

/// What the steps of the paper's algorithm computed.
#[derive(Clone, Debug, PartialEq)]
pub struct Steps<T = f64> {
    s: BiPoly<T>,
    eliminants: Vec<BiPoly<T>>,
    q_tilde: Curve<T>,
    epsilon_bar: f64,
}

impl<T> Steps<T> {
    /// S(t, s) of Step 2, with t as the first variable. Its degree in t is the ε-index.
    pub fn s(&self) -> &BiPoly<T> {
        &self.s
    }

    /// Each L_k(s, x_k) of Step 5, with s as the first variable. Empty if Step 3 returned.
    pub fn eliminants(&self) -> &[BiPoly<T>] {
        &self.eliminants
    }

    /// Q̃ of Step 6, before it is simplified. It has the degree of P.
    pub fn q_tilde(&self) -> &Curve<T> {
        &self.q_tilde
    }

    /// The least ε̄ for which Theorem 2's test holds (Step 7). See [`epsilon_bar`].
    pub fn epsilon_bar(&self) -> f64 {
        self.epsilon_bar
    }

    /// The same steps, with Theorem 2's test made on an answer that was rounded since.
    pub(crate) fn tested_on(
        mut self: Box<Self>,
        p: &Curve<T>,
        answer: &Reparametrization<T>,
    ) -> Result<Box<Self>, Error>
    where
        T: Scalar,
    {
        if answer.q() != p {
            self.epsilon_bar = epsilon_bar(p, answer.q(), answer.r())?;
        }
        Ok(self)
    }
}

/// The steps do not seek the nearest curve, so they may end this many tolerances away. An answer
/// that is farther yields to one of a lower index.
const LOSS: f64 = 1e2;

/// If no index comes that near, the nearest is taken within this many tolerances.
const MAX_LOSS: f64 = 1e3;

/// What Steps 2 to 7 gave for one index in one frame.
struct Attempt<T> {
    answer: Reparametrization<T>,
    /// S, unless the frame is not the given one.
    s: Option<BiPoly<T>>,
    keeps_the_shape: bool,
}

impl<T: Scalar> Attempt<T> {
    fn is_better_than(&self, other: &Self) -> bool {
        match self.keeps_the_shape == other.keeps_the_shape {
            true => self.answer.is_better_than(&other.answer),
            false => self.keeps_the_shape,
        }
    }

    fn is_within(&self, limit: f64, tolerance: f64) -> bool {
        // An answer that is no nearer as given than in the own frame owes nothing to the units.
        let own_limit = own_limit(tolerance).max(self.answer.distance());
        self.keeps_the_shape
            && self.answer.distance() <= limit
            && self.answer.own_distance() <= own_limit
    }
}

/// Steps 1 to 8, from the ε-index down until an answer is near.
pub(super) fn within<T: Scalar>(tasks: &[Task<'_, T>]) -> Result<Searched<T>, Error> {
    let Task { judge, limits, problem, .. } = tasks[0];
    let (tolerance, mut refused) = (limits.tolerance, None);
    let [near, farthest] = [LOSS * tolerance, (MAX_LOSS * tolerance).max(own_limit(tolerance))]
        .map(|limit| limit.min(NOISE_LIMIT).max(tolerance));
    let ceiling = pencil::epsilon_index(problem, tasks[0].noise())?; // Steps 1 to 3
    let mut fallback: Option<Attempt<T>> = None;
    for index in problem.divisors().rev().filter(|&index| 1 < index && index <= ceiling) {
        let Some(attempt) = nearest_attempt(tasks, index).ok() else { continue };
        note_refusal(&mut refused, &attempt.answer);
        if attempt.is_within(near, tolerance) && !limits.shows(attempt.answer.shape_change()) {
            fallback = Some(attempt);
            break;
        }
        let is_nearer =
            fallback.as_ref().is_none_or(|old| attempt.answer.is_better_than(&old.answer));
        if is_nearer && attempt.is_within(farthest, tolerance) {
            fallback = Some(attempt);
        }
    }
    let best = fallback.map(|attempt| with_steps(judge.given.curve, attempt)).transpose()?;
    Ok(Searched { best, refused, may_cancel: false })
}

/// The same with the ε-index given.
pub(crate) fn of_index<T: Scalar>(
    tasks: &[Task<'_, T>],
    index: usize,
) -> Result<Reparametrization<T>, Error> {
    let given = tasks[0].judge.given.curve;
    if index > 1 {
        return with_steps(given, nearest_attempt(tasks, index)?);
    }
    let s = BiPoly::new([Poly::identity(), Poly::constant(-T::one())]);
    let mut found = Reparametrization::identity(given);
    let q_tilde = given.clone();
    found.steps = Some(Box::new(Steps { s, eliminants: Vec::new(), q_tilde, epsilon_bar: 0.0 }));
    Ok(found)
}

/// The attempt in the own frame, or in the next if that is not acceptable and the next is nearer.
fn nearest_attempt<T: Scalar>(tasks: &[Task<'_, T>], index: usize) -> Result<Attempt<T>, Error> {
    or_nearer(attempt(tasks[0], index), || tasks.get(1).map(|&task| attempt(task, index)))
}

fn attempt<T: Scalar>(task: Task<'_, T>, index: usize) -> Result<Attempt<T>, Error> {
    let problem = task.problem;
    if !problem.divisors().any(|divisor| divisor == index) {
        return Err(Error::NotFound(index));
    }
    let pattern = Pattern::dividing(problem, index);
    let from_gcd = |s: BiPoly<T>| {
        let r = pencil::choose_map(&s, &pattern)?; // Step 4
        let q = simplify::simplified(problem, &pattern, &r)?; // Steps 6 and 7
        let measured = Reparametrization::measured(problem.curve, q, r)?;
        let mut answer = task.judged(measured, false).ok_or(Error::NotFound(index))?; // Step 8
        // The steps may end beyond the tolerance, but not at another curve.
        let keeps_the_shape = answer.distance() <= task.limits.shape_change && {
            task.compare_points(&mut answer);
            !task.limits.shows(answer.shape_change())
                || task.judge.explains(answer.q(), answer.r(), &task.limits)
        };
        Ok(Attempt { answer, s: task.posed.is_none().then_some(s), keeps_the_shape })
    };
    // Step 2. Where no gcd is accurate as a whole, S is fitted to their roots, each by its quality.
    let by_roots = || nearest::pencil(problem, &pattern).map(|s| from_gcd(s.to_bivariate()));
    or_nearer(pencil::gcd_of_degree(problem, index).and_then(from_gcd), by_roots)
}

/// The first attempt if it is acceptable, or else the nearer of it and the next.
fn or_nearer<T: Scalar>(
    first: Result<Attempt<T>, Error>,
    next: impl FnOnce() -> Option<Result<Attempt<T>, Error>>,
) -> Result<Attempt<T>, Error> {
    if first.as_ref().is_ok_and(|first| first.answer.is_acceptable()) {
        return first;
    }
    match (first, next()) {
        (Ok(first), Some(Ok(next))) if !next.is_better_than(&first) => Ok(first),
        (_, Some(Ok(next))) => Ok(next),
        (first, _) => first,
    }
}

/// The answer with what the steps come to for the given curve.
fn with_steps<T: Scalar>(
    given: &Curve<T>,
    Attempt { mut answer, s, .. }: Attempt<T>,
) -> Result<Reparametrization<T>, Error> {
    let [m, n] = answer.r().parts();
    let s = s.unwrap_or_else(|| BiPoly::product(m, n) - BiPoly::product(n, m));
    let (eliminants, q_tilde) = outer::eliminate(given, answer.r())?; // Steps 5 and 6
    let epsilon_bar = epsilon_bar(given, answer.q(), answer.r())?;
    answer.steps = Some(Box::new(Steps { s, eliminants, q_tilde, epsilon_bar }));
    Ok(answer)
}
