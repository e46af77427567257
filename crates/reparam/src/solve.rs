//! The entry points: checks on the input, and the choice of frame and method.

use std::cell::Cell;

use poly::check_interval;
use poly::noise::own_limit;
use poly::{Curve, Frame, Scalar, compiled_once};

use crate::accept::{Look, NOISE_LIMIT, Task};
use crate::frame::{Axis, Moved};
use crate::problem::Problem;
use crate::{Digits, Error, Method, Options, Reparametrization, debris, digits, nearest, paper};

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
    solve_and(p, options, |_, found| Ok(found))
}

/// Solves, and hands the answer to `then` with its task. A curve that is proper as given is solved
/// again without any debris.
fn solve_and<T: Scalar, A>(
    p: &Curve<T>,
    options: &Options,
    then: impl Fn(&Task<'_, T>, Reparametrization<T>) -> Result<A, Error>,
) -> Result<A, Error> {
    with_tasks(p, options, |tasks| {
        let found = presented(tasks, options)?;
        let is_reduced = found.is_acceptable() && found.q().degree() < p.degree();
        if let Some((cleared, zeroed)) = (!is_reduced).then(|| debris::cleared(p)).flatten() {
            let again = with_tasks(&cleared, options, |tasks| {
                let found = presented(tasks, options)?;
                let is_reduced = found.q().degree() < cleared.degree();
                Ok(is_reduced.then(|| then(&tasks[0], found.with_zeroed(zeroed))))
            });
            if let Ok(Some(outcome)) = again {
                return outcome;
            }
        }
        then(&tasks[0], found)
    })
}

/// The answer with the digits asked for, and all that is reported of it.
fn presented<T: Scalar>(
    tasks: &[Task<'_, T>],
    options: &Options,
) -> Result<Reparametrization<T>, Error> {
    let (task, mut found) = (&tasks[0], answer(tasks, options)?);
    let refused = task.refused.get().filter(|refused| refused.degree() < found.q().degree());
    task.measure_look(&mut found);
    if options.digits == Digits::Short {
        let steps = found.steps.take();
        found = digits::shortened(task, found);
        found.steps = steps.map(|steps| steps.tested_on(task.given.curve, &found)).transpose()?;
    }
    found.refused = refused.filter(|_| options.index.is_none());
    Ok(found)
}

/// Reduces a plane curve, and finds the equation of Q. That of P itself would be a power of it.
///
/// After a reduction, the equation's [`residual`](resultant::Implicit::residual) is measured on P, at
/// the parameters of its [`shape_change`](Reparametrization::shape_change). It is an error if nine in
/// ten are not within [`NOISE_LIMIT`], or the tolerance if that is more.
pub fn implicitize<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<(Reparametrization<T>, resultant::Implicit<T>), Error> {
    type Signature<T> =
        fn(&Curve<T>, &Options) -> Result<(Reparametrization<T>, resultant::Implicit<T>), Error>;
    compiled_once!(find_equation as Signature<T>)(p, options)
}

fn find_equation<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<(Reparametrization<T>, resultant::Implicit<T>), Error> {
    solve_and(p, options, |task, reduced| {
        let mut implicit = resultant::implicitize(reduced.q(), options.tolerance.min(NOISE_LIMIT))?;
        if reduced.q() != p {
            implicit =
                implicit.held_to(task.given.curve, task.look.parameters(), task.look.limit)?;
        }
        Ok((reduced, implicit))
    })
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
    let answer = solve(p, &options.clone().digits(Digits::Full))?;
    let cleared = (!answer.zeroed().is_empty()).then(|| debris::cleared(p)).flatten();
    with_tasks(cleared.as_ref().map_or(p, |cleared| &cleared.0), options, |tasks| {
        let mut all = Vec::new();
        for index in tasks[0].problem.divisors().filter(|&index| index != answer.index()) {
            if let Ok(mut found) = of_index(tasks, index, options.method) {
                tasks[0].measure_look(&mut found);
                all.push(found.with_zeroed(answer.zeroed().to_vec()));
            }
        }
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
    let tolerance = options.checked_tolerance()?;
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
    let frames = Moved::frames(&given, noise, own_limit(noise));
    let interval = options.interval.as_ref().map(check_interval).transpose()?;
    let axis = frames[0].as_ref().map_or_else(Axis::given, |own| own.focus);
    let own = frames[0].as_ref().filter(|_| options.frame != Frame::Given);
    let as_given = Task {
        given: &given,
        tolerance,
        budget: options.budget,
        own,
        posed: None,
        problem: &given,
        look: &Look::new(p, axis, interval.map(<[f64; 2]>::from), tolerance),
        frame: options.frame,
        refused: &Cell::new(None),
    };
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
        Method::Nearest if index == 1 => Ok(Reparametrization::identity(given.curve)),
        Method::Nearest if index == 0 || index > problem.lowest_degree() => {
            refuse(format!("another index up to {}", problem.lowest_degree()))
        }
        Method::Nearest => nearest::of_index(tasks, index).ok_or(Error::NotFound(index)),
    }
}
