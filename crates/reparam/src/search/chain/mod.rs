//! One function as a chain of functions.

mod refine;
mod result;

use poly::noise::without_strays;
use poly::{Curve, Poly, RationalFunction};

use super::curve::with_tasks;
use super::nearest::descent_cost;
use super::task::Task;
use crate::clean::{factors, terms};
use crate::judge::{Report, Verdict, note_refusal};
use crate::pipeline::{self, Kind, Measures, Posed, unlisted};
use crate::{Error, NOISE_LIMIT, Options, Refusal, distance, reparametrize_with};
pub use result::Chain;

/// An outer part has its function's noise magnified, so it is split at this multiple of the tolerance.
/// The whole chain is held to the tolerance itself.
const MAGNIFICATION: f64 = 1e3;

/// The longest chain found with f ≈ g₁(g₂(…)), where each part has degree 2 or more.
///
/// A function is the curve (f, f). Each divisor of its degree is asked for as the index, least first,
/// and the search goes on with Q. A split is kept only if the whole chain is then within the tolerance
/// and looks like f. A polynomial has polynomial parts. Common factors and top terms that are
/// noise go first. It takes every option but an index and a method. It costs one reduction for each divisor, and the work on those that fail is capped.
///
/// # Errors
///
/// Those of [`reparametrize`](crate::reparametrize).
///
/// ```
/// let chain = reparam::decompose(&"t^4 + 2t^2 + 3".parse()?, &reparam::Options::new())?;
/// assert_eq!(chain.parts()[0].to_string(), "t^2 + 2*t + 3");
/// assert_eq!(chain.parts()[1].to_string(), "t^2");
/// # Ok::<(), reparam::Error>(())
/// ```
pub fn decompose(f: &RationalFunction, options: &Options) -> Result<Chain, Error> {
    pipeline::solve(f, options)
}

impl Kind for RationalFunction {
    type Answer = Chain;

    fn is_reduced_by(&self, chain: &Chain) -> bool {
        chain.parts[0].degree() < self.degree()
    }

    /// Small top terms are real if they fall steadily and a chain accounts for them.
    fn cleaned(&self, options: &Options, found: &Chain) -> Option<Self> {
        let noise = options.tolerance.min(NOISE_LIMIT);
        let [num, den] = self.parts().map(|part| {
            let sizes = part.map(|c| c.abs()).into_coeffs();
            let falls_steadily = without_strays(&sizes, noise.sqrt()).end == sizes.len();
            if falls_steadily && self.is_reduced_by(found) {
                return part.clone();
            }
            Poly::new(&part.coeffs()[..terms::kept(&sizes, noise)])
        });
        let cut = doubled(&Self::new(num, den).ok()?).ok()?;
        let lowest = factors::of_curve(&cut, noise).unwrap_or(cut);
        Some(lowest.coords()[0].clone()).filter(|f| f != self)
    }

    /// A function has one coordinate, which cannot be small beside another.
    fn without_negligible(&self) -> Option<(Self, Vec<usize>)> {
        None
    }

    fn pose<R>(
        &self,
        options: &Options,
        run: impl FnOnce(&dyn Posed<Chain>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        options.plain_tolerance()?;
        with_tasks(&doubled(self)?, options, |tasks| run(&Given { task: tasks[0], options }))
    }
}

/// The operations that may still be spent on splits that fail.
struct Work {
    left: f64,
    is_capped: bool,
}

/// g and tᵏ, if f is g(tᵏ) to the last bit. That needs no search, whatever the degree.
fn in_a_power(f: &RationalFunction, k: usize) -> Option<[RationalFunction; 2]> {
    let is_there = |(power, c): (usize, &f64)| power % k == 0 || *c == 0.0;
    if !f.parts().iter().all(|part| part.coeffs().iter().enumerate().all(is_there)) {
        return None;
    }
    let [num, den] = f.parts().map(|part| part.coeffs().iter().copied().step_by(k).collect());
    let power = RationalFunction::polynomial(Poly::identity().pow(k));
    Some([RationalFunction::new(num, den).ok()?, power.ok()?])
}

/// A curve whose distance is that of the function alone.
fn doubled(f: &RationalFunction) -> Result<Curve, poly::Error> {
    Curve::new([f.clone(), f.clone()])
}

fn composed(parts: &[RationalFunction]) -> Option<RationalFunction> {
    parts
        .iter()
        .rev()
        .try_fold(RationalFunction::identity(), |inner, part| part.compose(&inner).ok())
}

/// The chain as one Q of one R.
fn as_curve(parts: &[RationalFunction]) -> Option<(Curve, RationalFunction)> {
    Some((doubled(&parts[0]).ok()?, composed(&parts[1..])?))
}

struct Given<'a> {
    task: Task<'a, f64>,
    options: &'a Options,
}

impl Posed<Chain> for Given<'_> {
    fn search(&self) -> Result<Chain, Error> {
        let parts = vec![self.function().clone()];
        let mut chain = Chain { parts, report: Report::exact(), is_capped: false };
        let (mut work, mut refused) = (Work { left: self.options.budget, is_capped: false }, None);
        while let Some(longer) = self.split(&chain.parts, &mut work, &mut refused) {
            chain = longer;
        }
        (chain.report.refused, chain.is_capped) = (refused, work.is_capped);
        Ok(chain)
    }
}

impl Measures<Chain> for Given<'_> {
    fn measured(&self, like: &Chain, coefficients: Vec<Vec<f64>>) -> Option<Chain> {
        Some(Chain { is_capped: like.is_capped, ..self.of_parts(unlisted(&coefficients)?)? })
    }

    fn judged(&self, mut chain: Chain) -> Option<Chain> {
        let (q, r) = as_curve(&chain.parts)?;
        self.task.judge.judge((&q, &r), &mut chain.report, &self.task.limits, false)?;
        Some(chain)
    }

    fn gaps(&self, chain: &Chain) -> Vec<f64> {
        as_curve(&chain.parts).map_or(Vec::new(), |(q, r)| self.task.judge.view().gaps(&[(&q, &r)]))
    }
}

impl Given<'_> {
    fn function(&self) -> &RationalFunction {
        &self.task.judge.given.curve.coords()[0]
    }

    fn of_parts(&self, parts: Vec<RationalFunction>) -> Option<Chain> {
        let (q, r) = as_curve(&parts)?;
        let report = Report::unjudged(distance(self.task.judge.given.curve, &q, &r).ok()?);
        Some(Chain { parts, report, is_capped: false })
    }

    /// The chain with all its parts moved nearer: term by term, or in norm if that is not acceptable.
    fn refined(&self, mut chain: Chain) -> Chain {
        let (f, start) = (self.function(), chain.parts.clone());
        for sizes in refine::sizes(f, self.options.tolerance) {
            let parts = refine::nearer(f, &sizes, start.clone());
            let moved = parts.and_then(|parts| self.judged(self.of_parts(parts)?));
            match moved {
                Some(moved) if moved.report.verdict == Verdict::Accepted => return moved,
                Some(moved) if !chain.is_acceptable() => chain = moved,
                _ => {}
            }
        }
        chain
    }

    /// The chain with its outermost part split in two.
    fn split(
        &self,
        parts: &[RationalFunction],
        work: &mut Work,
        refused: &mut Option<Refusal>,
    ) -> Option<Chain> {
        work.is_capped = false;
        let (outer, inner) = parts.split_first()?;
        let mut search =
            Options { hint: false, digits: crate::Digits::Full, ..self.options.clone() };
        if !inner.is_empty() {
            let loose = (MAGNIFICATION * search.tolerance).min(NOISE_LIMIT);
            (search.tolerance, search.interval) = (search.tolerance.max(loose), None);
        }
        let curve = doubled(outer).ok()?;
        let mut indices =
            Vec::from_iter((2..outer.degree()).filter(|index| outer.degree() % index == 0));
        // A power of t comes off first, since that changes no coefficient.
        indices.sort_by_cached_key(|&index| in_a_power(outer, index).is_none());
        indices.into_iter().find_map(|index| {
            let new = in_a_power(outer, index).or_else(|| {
                let cost = descent_cost(outer.degree(), index);
                if 2.0 * cost > work.left {
                    work.is_capped = true;
                    return None;
                }
                let found =
                    reparametrize_with(&curve, &search.clone().index(index).budget(work.left));
                let found = found.ok().filter(|found| found.distance() <= search.tolerance);
                work.left -= if found.is_none() { cost } else { 0.0 };
                found.map(|found| [found.q().coords()[0].clone(), found.r().clone()])
            });
            let new = new.filter(|[outer, _]| outer.degree() > 1)?;
            let mut longer = self.judged(self.of_parts([&new, inner].concat())?)?;
            if longer.report.verdict != Verdict::Accepted && !inner.is_empty() {
                longer = self.refined(longer);
            }
            note_refusal(refused, &longer);
            Some(longer).filter(Chain::is_acceptable)
        })
    }
}
