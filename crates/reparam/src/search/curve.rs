//! Rational curves: the entry points, the checks on the input, and the choice of frame and method.

use poly::noise::own_limit;
use poly::{Curve, Frame, Scalar, compiled_once};

use super::task::Task;
use super::{nearest, paper};
use crate::clean::{factors, negligible};
use crate::frame::{Axis, Composition, Moved};
use crate::judge::{Grid, Judge, Limits};
use crate::pipeline::{self, Answer, Kind, Measures, Posed, unlisted};
use crate::present::{EXACT, parameter};
use crate::problem::Problem;
use crate::{Digits, Error, Method, NOISE_LIMIT, Options, Refusal, Reparametrization};

/// The limit on degree times dimension, which bounds the size of the fits.
const MAX_COEFFICIENTS: usize = 4 * poly::MAX_DEGREE;

/// A repeated factor comes from a formula, and is seldom noisier than this. At a wider tolerance most
/// ill-conditioned curves have a false gcd, and finding it takes four times as long as the search.
pub(super) const FACTOR_NOISE: f64 = 1e-7;

/// The Q of lowest degree found with P within `tolerance` of Q(R), by the default method.
///
/// A reduction is verified before it is returned: see
/// [`is_acceptable`](Reparametrization::is_acceptable). If the search finds none, Q = P and R = t.
/// The same input gives the same bits on one machine at any thread count.
///
/// The cost is O(n²) for a well-conditioned curve of degree n with a Q of small degree m, plus
/// O(n²m) for Q. A curve that needs refinement adds O(nℓ²) a step for the index ℓ.
///
/// # Errors
///
/// [`Error::Tolerance`] for a tolerance out of range, [`Error::Constant`] for a single point, and
/// [`Error::TooLarge`] past the limit on the degree. To find no reduction is no error.
///
/// ```
/// let found = reparam::reparametrize::<f64>(&"(t^3, t^6 + 1e-10 t)".parse()?, 1e-8)?;
/// assert_eq!((found.index(), found.q().degree()), (3, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reparametrize<T: Scalar>(
    p: &Curve<T>,
    tolerance: f64,
) -> Result<Reparametrization<T>, Error> {
    reparametrize_with(p, &Options::new().tolerance(tolerance))
}

/// [`reparametrize`] with a fixed index, another method or another frame.
///
/// # Errors
///
/// Those of [`reparametrize`]. For a fixed index, [`Error::Index`] if the degrees do not allow it, and
/// [`Error::NotFound`] if the search breaks down.
///
/// ```
/// let options = reparam::Options::new().index(2);
/// let nearest = reparam::reparametrize_with::<f64>(&"(t^2 + 0.1t, t^4)".parse()?, &options)?;
/// assert!(nearest.index() == 2 && !nearest.is_acceptable());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reparametrize_with<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<Reparametrization<T>, Error> {
    compiled_once!(solve as fn(&Curve<T>, &Options) -> Result<Reparametrization<T>, Error>)(
        p, options,
    )
}

fn solve<T: Scalar>(p: &Curve<T>, options: &Options) -> Result<Reparametrization<T>, Error> {
    pipeline::solve(p, options)
}

impl<T: Scalar> Kind for Curve<T> {
    type Answer = Reparametrization<T>;

    fn is_reduced_by(&self, answer: &Self::Answer) -> bool {
        answer.q().degree() < self.degree()
    }

    /// The search drops top terms and simple common factors itself, but misses repeated ones.
    fn cleaned(&self, options: &Options, found: &Self::Answer) -> Option<Self> {
        let noise = options.tolerance.min(FACTOR_NOISE);
        let lowest = |p: &Self| factors::of_curve(p, noise);
        // An answer that accounts for the whole degree has any factor in its Q or R, which are small.
        let is_whole = found.index() > 1 && found.index() * found.q().degree() == self.degree();
        let is_in_lowest_terms = || {
            let r = Self::new([found.r().clone(), found.r().clone()]);
            let cancels = |p: &Self| nearest::may_share_a_root(p, noise) && lowest(p).is_some();
            !cancels(found.q()) && r.is_ok_and(|r| !cancels(&r))
        };
        (found.may_cancel && !(is_whole && is_in_lowest_terms())).then(|| lowest(self))?
    }

    fn without_negligible(&self) -> Option<(Self, Vec<usize>)> {
        negligible::cleared(self)
    }

    fn pose<R>(
        &self,
        options: &Options,
        run: impl FnOnce(&dyn Posed<Self::Answer>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        with_tasks(self, options, |tasks| run(&Tasks { tasks, options }))
    }
}

/// The curve in each of its frames.
struct Tasks<'a, T> {
    tasks: &'a [Task<'a, T>],
    options: &'a Options,
}

impl<T: Scalar> Posed<Reparametrization<T>> for Tasks<'_, T> {
    fn search(&self) -> Result<Reparametrization<T>, Error> {
        let mut found = match self.options.index {
            Some(index) => of_index(self.tasks, index, self.options.method)?,
            None => lowest(self.tasks, self.options.method)?,
        };
        self.tasks[0].compare_points(&mut found);
        Ok(found)
    }
}

impl<T: Scalar> Measures<Reparametrization<T>> for Tasks<'_, T> {
    fn measured(
        &self,
        like: &Reparametrization<T>,
        coefficients: Vec<Vec<T>>,
    ) -> Option<Reparametrization<T>> {
        let (p, mut coords) = (self.tasks[0].judge.given.curve, unlisted(&coefficients)?);
        let r = coords.pop()?;
        let new = Reparametrization::measured(p, Curve::new(coords).ok()?, r).ok()?;
        Some(Reparametrization { steps: like.steps.clone(), ..new })
    }

    fn judged(&self, answer: Reparametrization<T>) -> Option<Reparametrization<T>> {
        let task = Task { posed: None, ..self.tasks[0] };
        let mut answer = task.judged(answer, false)?;
        task.compare_points(&mut answer);
        let steps =
            answer.steps.take().map(|steps| steps.tested_on(task.judge.given.curve, &answer));
        Some(Reparametrization { steps: steps.transpose().ok()?, ..answer })
    }

    fn gaps(&self, answer: &Reparametrization<T>) -> Vec<f64> {
        self.tasks[0].judge.view().gaps(&[(answer.q(), answer.r())])
    }

    /// The paper's method keeps the R of its Step 4.
    fn well_placed(&self, mut answer: Reparametrization<T>) -> Reparametrization<T> {
        let restated = |(q, r): Composition<T>, old: &Reparametrization<T>| {
            let new = self
                .judged(Reparametrization::measured(self.tasks[0].judge.given.curve, q, r).ok()?)?;
            let is_as_good = new.degree_and_index() == old.degree_and_index()
                && new.is_acceptable() >= old.is_acceptable()
                && new.looks_alike() >= old.looks_alike()
                && new.distance() <= EXACT.max(2.0 * old.distance());
            is_as_good.then_some(new)
        };
        if self.options.method != Method::Nearest {
            return answer;
        }
        if self.options.digits == Digits::Short && answer.distance() <= EXACT {
            let whole = parameter::in_whole_numbers(answer.q(), answer.r());
            answer = whole.and_then(|whole| restated(whole, &answer)).unwrap_or(answer);
        }
        let Ok(Some(ends)) = self.options.checked_interval() else { return answer };
        let finite = parameter::without_poles((answer.q(), answer.r()), ends)
            .find_map(|new| restated(new, &answer));
        finite.unwrap_or(answer)
    }

    fn snaps_as_it_fits(&self) -> bool {
        self.options.method == Method::Nearest
    }
}

/// Reduces a plane curve, and finds the equation of Q. That of P itself would be a power of it.
///
/// After a reduction, the equation's [`residual`](resultant::Implicit::residual) is measured on P, at
/// the parameters of its [`shape_change`](Reparametrization::shape_change). It is an error if nine in
/// ten are not within [`NOISE_LIMIT`], or the tolerance if that is more.
///
/// # Errors
///
/// Those of [`reparametrize_with`], and [`Error::Resultant`] if no equation can be verified.
///
/// ```
/// let (_, parabola) = reparam::implicitize::<f64>(&"(t^2, t^4)".parse()?, &reparam::Options::new())?;
/// assert_eq!(parabola.degree(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn implicitize<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<(Reparametrization<T>, resultant::Implicit<T>), Error> {
    compiled_once!(find_equation as fn(&Curve<T>, &Options) -> WithEquation<T>)(p, options)
}

type WithEquation<T> = Result<(Reparametrization<T>, resultant::Implicit<T>), Error>;

fn find_equation<T: Scalar>(p: &Curve<T>, options: &Options) -> WithEquation<T> {
    let reduced = solve(p, options)?;
    let mut implicit = resultant::implicitize(reduced.q(), options.tolerance.min(NOISE_LIMIT))?;
    if reduced.q() != p {
        implicit = with_tasks_of(p, &reduced, options, |tasks| {
            let Task { judge, limits, .. } = tasks[0];
            Ok(implicit.held_to(judge.given.curve, judge.grid.parameters(), limits.shape_change)?)
        })?;
    }
    Ok((reduced, implicit))
}

/// The nearest curve found of each possible index, in rising order, however far.
///
/// The possible indices are the common divisors of the coordinates' degrees, and the index of the
/// answer to `options`. One whose search breaks down is left out. Each says whether it
/// [`is_acceptable`](Reparametrization::is_acceptable).
///
/// # Errors
///
/// Those of [`reparametrize_with`].
pub fn candidates<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<Vec<Reparametrization<T>>, Error> {
    compiled_once!(
        of_each_index as fn(&Curve<T>, &Options) -> Result<Vec<Reparametrization<T>>, Error>
    )(p, options)
}

fn of_each_index<T: Scalar>(
    p: &Curve<T>,
    options: &Options,
) -> Result<Vec<Reparametrization<T>>, Error> {
    let answer = solve(p, &options.clone().digits(Digits::Full))?;
    let mut all = with_tasks_of(p, &answer, options, |tasks| {
        let mut all = Vec::new();
        for index in tasks[0].problem.divisors().filter(|&index| index != answer.index()) {
            if let Ok(mut found) = of_index(tasks, index, options.method) {
                tasks[0].compare_points(&mut found);
                found.report.zeroed = answer.zeroed().to_vec();
                all.push(found);
            }
        }
        Ok(all)
    })?;
    all.push(answer);
    all.sort_by_key(Reparametrization::index);
    Ok(all)
}

/// [`with_tasks`] for the curve that an answer is to: P, without any coordinate that it took as zero.
fn with_tasks_of<T: Scalar, A>(
    p: &Curve<T>,
    answer: &Reparametrization<T>,
    options: &Options,
    run: impl FnOnce(&[Task<'_, T>]) -> Result<A, Error>,
) -> Result<A, Error> {
    let cleared = (!answer.zeroed().is_empty()).then(|| negligible::cleared(p)).flatten();
    with_tasks(cleared.as_ref().map_or(p, |cleared| &cleared.0), options, run)
}

/// Checks the input, poses the task in each of its frames, its own first, and hands them to `run`.
pub(super) fn with_tasks<T: Scalar, A>(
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
    let own = frames.iter().flatten().next();
    let axis = own.map_or_else(Axis::given, |own| own.focus);
    let own = own.filter(|_| options.frame != Frame::Given);
    let judge = &Judge::new(&given, own, Grid::line(axis, options.checked_interval()?));
    let limits = Limits::new(options);
    let as_given = Task { judge, limits, budget: options.budget, posed: None, problem: &given };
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

/// What a search for the lowest degree has met.
pub(super) struct Searched<T> {
    pub(super) best: Option<Reparametrization<T>>,
    /// The reduction of lowest degree that was refused for its shape.
    pub(super) refused: Option<Refusal>,
    /// Whether P's numerators and denominator may share a root, and no fit has shown more than [`FACTOR_NOISE`].
    pub(super) may_cancel: bool,
}

/// The answer of lowest degree. One within [`NOISE_LIMIT`] comes before any that changes the shape.
fn lowest<T: Scalar>(tasks: &[Task<'_, T>], method: Method) -> Result<Reparametrization<T>, Error> {
    let within = |tasks: &[Task<'_, T>]| match method {
        Method::Nearest => Ok(nearest::within(tasks)),
        Method::Paper => paper::within(tasks),
    };
    let mut strict = None;
    if tasks[0].limits.tolerance > NOISE_LIMIT {
        let limits = Limits { tolerance: NOISE_LIMIT, ..tasks[0].limits };
        let tasks = Vec::from_iter(tasks.iter().map(|&task| Task { limits, ..task }));
        strict = Some(within(&tasks)?).filter(|searched| searched.best.is_some());
    }
    let Searched { best, refused, may_cancel } = strict.map_or_else(|| within(tasks), Ok)?;
    let mut found = best.map_or_else(|| of_index(tasks, 1, method), Ok)?;
    (found.report.refused, found.may_cancel) = (refused, may_cancel);
    Ok(found)
}

fn of_index<T: Scalar>(
    tasks: &[Task<'_, T>],
    index: usize,
    method: Method,
) -> Result<Reparametrization<T>, Error> {
    let Task { judge, problem, .. } = tasks[0];
    let refuse = |possible: String| Err(Error::Index { asked: index, possible });
    match method {
        Method::Paper if !problem.divisors().any(|divisor| divisor == index) => {
            refuse("a common divisor of the coordinates' degrees".to_owned())
        }
        Method::Paper => paper::of_index(tasks, index),
        Method::Nearest if index == 1 => Ok(Reparametrization::identity(judge.given.curve)),
        Method::Nearest if index == 0 || index > problem.lowest_degree() => {
            refuse(format!("another index up to {}", problem.lowest_degree()))
        }
        Method::Nearest => nearest::of_index(tasks, index).ok_or(Error::NotFound(index)),
    }
}
