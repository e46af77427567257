//! The entry points: checks on the input, and the choice of frame and method.

use poly::kernel::own_limit;
use poly::{Curve, Frame, Scalar, compiled_once};

use crate::accept::{NOISE_LIMIT, Task};
use crate::frame::Moved;
use crate::problem::Problem;
use crate::{Digits, Error, Method, Options, Reparametrization, digits, nearest, paper};

/// The limit on degree times dimension, which bounds the size of the fits.
const MAX_COEFFICIENTS: usize = 4 * poly::MAX_DEGREE;

/// The Q of lowest degree found with P within `tolerance` of Q(R), by the default method.
///
/// A reduction is verified before it is returned: see
/// [`is_acceptable`](Reparametrization::is_acceptable). If the search finds none, Q = P and R = t.
/// The same input gives the same bits on one machine at any thread count.
///
/// The cost is O(n²) for a well-conditioned curve of degree n with a Q of small degree m, plus
/// O(n²m) for Q. A curve that needs refinement adds O(nℓ²) a step for the index ℓ.
pub fn reparametrize<T: Scalar>(
    p: &Curve<T>,
    tolerance: f64,
) -> Result<Reparametrization<T>, Error> {
    reparametrize_with(p, &Options::new().tolerance(tolerance))
}

/// [`reparametrize`] with a fixed index, another method or another frame.
pub fn reparametrize_with<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<Reparametrization<T>, Error> {
    type Signature<T> = fn(&Curve<T>, &Options) -> Result<Reparametrization<T>, Error>;
    compiled_once!(solve as Signature<T>)(p, options)
}

fn solve<T: Scalar>(p: &Curve<T>, options: &Options) -> Result<Reparametrization<T>, Error> {
    with_tasks(p, options, |tasks| {
        let full = answer(tasks, options)?;
        if options.digits == Digits::Full {
            return Ok(full);
        }
        let steps = full.steps.clone();
        let mut short = digits::shortened(&tasks[0], full);
        short.steps = steps.map(|steps| steps.tested_on(p, &short)).transpose()?;
        Ok(short)
    })
}

/// Reduces a plane curve, and finds the equation of Q. That of P itself would be a power of it.
pub fn implicitize<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<(Reparametrization<T>, resultant::Implicit<T>), Error> {
    let reduced = reparametrize_with(p, options)?;
    let implicit = resultant::implicitize(reduced.q(), options.tolerance.min(NOISE_LIMIT))?;
    Ok((reduced, implicit))
}

/// The nearest curve found of each possible index, in rising order, however far.
///
/// The possible indices are the common divisors of the coordinates' degrees, and the index of the
/// answer to `options`. One whose search breaks down is left out. Each says whether it
/// [`is_acceptable`](Reparametrization::is_acceptable).
pub fn candidates<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<Vec<Reparametrization<T>>, Error> {
    type Signature<T> = fn(&Curve<T>, &Options) -> Result<Vec<Reparametrization<T>>, Error>;
    compiled_once!(of_each_index as Signature<T>)(p, options)
}

fn of_each_index<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<Vec<Reparametrization<T>>, Error> {
    with_tasks(p, options, |tasks| {
        let answer = answer(tasks, options)?;
        let others = tasks[0].problem.divisors().filter(|&index| index != answer.index());
        let mut all: Vec<_> =
            others.filter_map(|index| of_index(tasks, index, options.method).ok()).collect();
        all.push(answer);
        all.sort_by_key(Reparametrization::index);
        Ok(all)
    })
}

/// Checks the input, poses the task in each of its frames, its own first, and hands them to `run`.
fn with_tasks<T: Scalar, A>(
    p: &Curve<T>,
    options: &Options,
    run: impl FnOnce(&[Task<'_, T>]) -> Result<A, Error>,
) -> Result<A, Error> {
    let tolerance = options.tolerance;
    if !(tolerance > 0.0 && tolerance.is_finite()) {
        return Err(Error::Tolerance(tolerance));
    }
    for (what, size, limit) in [
        ("degree", p.degree(), options.method.max_degree()),
        ("degree times dimension", p.degree() * p.dimension(), MAX_COEFFICIENTS),
    ] {
        if size > limit {
            return Err(Error::TooLarge { what, size, limit });
        }
    }
    let noise = tolerance.min(NOISE_LIMIT);
    let given = Problem::new(p, noise)?;
    let frames = match options.frame {
        Frame::Given => vec![None],
        _ => Moved::frames(&given, noise, own_limit(noise)),
    };
    let own = frames[0].as_ref();
    let as_given =
        Task { given: p, tolerance, budget: options.budget, own, posed: None, problem: &given };
    if own.is_none() {
        return run(&[as_given]);
    }
    let mut problems = Vec::with_capacity(frames.len());
    for (k, frame) in frames.iter().enumerate() {
        // In the own frame, a coordinate that is still near a constant is one.
        let constant_within = if k == 0 { own_limit(noise) } else { noise };
        let curve = frame.as_ref().map_or(p, |frame| &frame.curve);
        problems.push(Problem::new(curve, constant_within)?);
    }
    let posed = frames.iter().zip(&problems);
    run(&Vec::from_iter(posed.map(|(frame, problem)| Task {
        posed: frame.as_ref(),
        problem,
        ..as_given
    })))
}

fn answer<T: Scalar>(
    tasks: &[Task<'_, T>],
    options: &Options,
) -> Result<Reparametrization<T>, Error> {
    if let Some(index) = options.index {
        return of_index(tasks, index, options.method);
    }
    let within = |tasks: &[Task<'_, T>]| match options.method {
        Method::Nearest => Ok(nearest::within(tasks)),
        Method::Paper => paper::within(tasks),
    };
    if options.tolerance > NOISE_LIMIT {
        let strict = tasks.iter().map(|&task| Task { tolerance: NOISE_LIMIT, ..task });
        if let Some(found) = within(&Vec::from_iter(strict))? {
            return Ok(found);
        }
    }
    within(tasks)?.map_or_else(|| of_index(tasks, 1, options.method), Ok)
}

fn of_index<T: Scalar>(
    tasks: &[Task<'_, T>],
    index: usize,
    method: Method,
) -> Result<Reparametrization<T>, Error> {
    let Task { given, problem, .. } = tasks[0];
    let refuse = |possible: String| Err(Error::Index { asked: index, possible });
    match method {
        Method::Paper if !problem.divisors().any(|divisor| divisor == index) => {
            refuse("a common divisor of the coordinates' degrees".to_owned())
        }
        Method::Paper => paper::of_index(tasks, index),
        Method::Nearest if index == 1 => Ok(Reparametrization::identity(given)),
        Method::Nearest if index == 0 || index > problem.lowest_degree() => {
            refuse(format!("another index up to {}", problem.lowest_degree()))
        }
        Method::Nearest => nearest::of_index(tasks, index).ok_or(Error::NotFound(index)),
    }
}
