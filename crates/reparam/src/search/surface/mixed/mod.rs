//! Surfaces whose map mixes u and v: P(u, v) ≈ Q(R(u, v)).
//!
//! No fibre is needed to find R: its three [`forms`] are [`fit`]ted, from a few [`start`]s, for each way in
//! which the degrees of Q and R can make P's. [`fibres`] then count how often what is left is traced, and
//! if that is more than once the [`search`] goes on among degrees whose product is higher.

mod answer;
mod fibres;
mod finish;
mod fit;
mod forms;
mod groups;
mod reach;
mod search;
mod start;

use std::ops::RangeInclusive;

use poly::Surface;

use super::given::Given;
use super::{Patch, Reduction, reparametrize};
use crate::{Error, NOISE_LIMIT, Options, present};
use answer::Judge;
pub use answer::Mixed;
use fibres::Fibres;
use finish::{Finisher, Found};
use fit::{Pattern, State};
use groups::Group;
use search::Search;

/// The highest total degree at which a map that mixes u and v is sought.
pub const MAX_MIXED_DEGREE: usize = 24;

/// Fibres are counted with at least this tolerance, since rounding is magnified in them.
const LEAST_NOISE: f64 = 1e-11;

/// How a surface is traced: in u and in v apart, and by any map.
#[derive(Clone, Debug, PartialEq)]
pub struct Tracing {
    separable: Reduction,
    mixed: Option<Mixed>,
    traced: Option<usize>,
    is_searched: bool,
}

impl Tracing {
    /// The answer of [`reparametrize`], with one map in u and one in v.
    pub fn separable(&self) -> &Reduction {
        &self.separable
    }

    /// An answer with a lower total degree than that one, or a higher index, if one was found.
    pub fn mixed(&self) -> Option<&Mixed> {
        self.mixed.as_ref()
    }

    /// An estimate of how many times P traces its image, complex parameters included. It is 0 if the image is
    /// only a curve, and `None` if the fibres disagree or were not counted. A 1 does not prove P proper.
    pub fn traced(&self) -> Option<usize> {
        self.traced
    }

    /// Whether a map that mixes u and v was sought. It is not above [`MAX_MIXED_DEGREE`].
    pub fn is_searched(&self) -> bool {
        self.is_searched
    }
}

/// Reduces a surface in each variable, then by a map that mixes them, and estimates its tracing index.
///
/// Each answer is verified as one of [`reparametrize`] is. The search is heuristic, and the same on every run.
/// A step of it costs O(n²d⁴) for total degrees n of P and d of R.
///
/// # Errors
///
/// Those of [`reparametrize`].
///
/// ```
/// let p = "(u v, u + v, u^2 + v^2)".parse()?;
/// let found = reparam::surface::trace(&p, &reparam::Options::new(), None)?;
/// assert_eq!(found.traced(), Some(2));
/// assert_eq!(found.mixed().unwrap().map().to_string(), "(u + v, u*v)");
/// # Ok::<(), reparam::Error>(())
/// ```
pub fn trace(
    p: &Surface,
    options: &Options,
    region: Option<[RangeInclusive<f64>; 2]>,
) -> Result<Tracing, Error> {
    let separable = reparametrize(p, options, region.clone())?;
    let (noise, rest) = (options.tolerance.min(NOISE_LIMIT), Patch::new(separable.q(), None)?);
    if rest.p.total_degree() > MAX_MIXED_DEGREE {
        return Ok(Tracing { separable, mixed: None, traced: None, is_searched: false });
    }
    // A power of two changes no digit.
    let units = rest.units(noise).map(|unit| unit.log2().round().exp2());
    let groups = groups::of_surface(&rest.p, units, noise);
    let index = |groups: &[Group]| Fibres::new(groups, noise.max(LEAST_NOISE)).index();
    if is_a_curve(&rest.p, units, noise) {
        return Ok(Tracing { separable, mixed: None, traced: Some(0), is_searched: true });
    }

    let patch = Patch::new(p, region)?;
    let given = Given::new(p, patch.region, patch.units(noise), options);
    let finisher = Finisher {
        judge: Judge(&given),
        separable: &separable,
        groups: &groups,
        is_merged: false,
        units,
        noise,
    };
    let verify = |pattern: &Pattern, state: &State| finisher.verified(pattern, state);
    let is_proper = |found: &Found| index(&found.outer) == Some(1);
    let proper = |pattern: &Pattern, state: &State| verify(pattern, state).filter(is_proper);
    let over_one_denominator = || {
        let merged = &[groups::over_one_denominator(&groups, noise)?];
        let finisher = Finisher { groups: merged, is_merged: true, ..finisher };
        Search::new(merged, noise)
            .dividing(true, &|pattern, state| finisher.verified(pattern, state).filter(is_proper))
    };
    let mut search = Search::new(&groups, noise);
    let mut found = search.dividing(false, &verify);
    let mut left = index(found.as_ref().map_or(&groups, |found| &found.outer));
    if left != Some(1)
        && let Some(better) = (search.dividing(true, &proper))
            .or_else(over_one_denominator)
            .or_else(|| search.among_invariants(&proper))
            .or_else(|| search.with_a_factor(&proper))
    {
        (found, left) = (Some(better), Some(1));
    }
    let of_map = found.as_ref().map_or(Some(1), |found| index(std::slice::from_ref(&found.inner)));
    let traced = left
        .zip(of_map)
        .map(|(left, of_map)| left * of_map * separable.indices().iter().product::<usize>());
    let mixed = found.map(|found| present::tidied(&finisher.judge, found.answer, options.digits));
    Ok(Tracing { separable, mixed, traced, is_searched: true })
}

/// Whether the image of a surface in these units is only a curve, within the noise.
pub(super) fn is_a_curve(p: &Surface, units: [f64; 2], noise: f64) -> bool {
    let groups = groups::of_surface(p, units, noise);
    groups.is_empty() || Fibres::new(&groups, noise.max(LEAST_NOISE)).is_a_curve()
}
