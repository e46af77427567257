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
//! no coordinate may have an approximate common factor.

mod outer;
mod pencil;
mod theorems;

use poly::{BiPoly, Curve, Poly, Scalar};

pub use outer::q_tilde;
pub use theorems::{epsilon_bar, implicit_degrees, top_form_angle};

use crate::accept::Task;
use crate::shape::Shape;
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
}

/// Steps 1 to 8. `None` if the ε-index is 1.
pub(crate) fn within<T: Scalar>(
    tasks: &[Task<'_, T>],
) -> Result<Option<Reparametrization<T>>, Error> {
    let task = tasks[0];
    let (problem, epsilon) = (task.problem, task.noise());
    let h = pencil::differences(problem); // Step 1
    let Some((index, s)) = pencil::epsilon_gcd(problem, &h, epsilon)? else { return Ok(None) }; // Steps 2, 3
    Ok(Some(from_gcd(task, index, s)?).filter(|found| found.own_distance() <= 0.02))
}

/// The same with the ε-index given.
pub(crate) fn of_index<T: Scalar>(
    tasks: &[Task<'_, T>],
    index: usize,
) -> Result<Reparametrization<T>, Error> {
    let task = tasks[0];
    let problem = task.problem;
    if index > 1 {
        return from_gcd(task, index, pencil::gcd_of_degree(&pencil::differences(problem), index)?);
    }
    let s = BiPoly::new([Poly::identity(), Poly::constant(-T::one())]);
    let mut found = Reparametrization::identity(task.given);
    let q_tilde = task.given.clone();
    found.steps = Some(Box::new(Steps { s, eliminants: Vec::new(), q_tilde, epsilon_bar: 0.0 }));
    Ok(found)
}

fn from_gcd<T: Scalar>(
    task: Task<'_, T>,
    index: usize,
    s: BiPoly<T>,
) -> Result<Reparametrization<T>, Error> {
    let problem = task.problem;
    let (p, shape) = (problem.curve, Shape::dividing(problem, index));
    let r = pencil::choose_map(&s, &shape)?; // Step 4
    let (eliminants, q_tilde) = outer::eliminate(p, &r)?; // Steps 5, 6
    let q = outer::simplify(problem, &shape, &q_tilde)?; // Step 7
    let epsilon_bar = epsilon_bar(p, &q, &r)?;
    let mut found =
        task.judge(Reparametrization::measured(p, q, r)?).ok_or(Error::NotFound(index))?; // Step 8
    found.steps = Some(Box::new(Steps { s, eliminants, q_tilde, epsilon_bar }));
    Ok(found)
}
