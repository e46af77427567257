//! Surfaces whose map mixes u and v: P(u, v) ≈ Q(R(u, v)).
//!
//! No fibre is needed to find R: its three [`forms`] are [`fit`]ted, from a few [`start`]s, for each way in
//! which the degrees of Q and R can make P's. [`fibres`] then count how often what is left is traced, and
//! if that is more than once the [`search`] goes on among degrees whose product is higher.

mod answer;
mod fibres;
mod fit;
mod forms;
mod groups;
mod search;
mod start;

use std::ops::RangeInclusive;

use poly::{BiPoly, Surface};

use super::direction::in_units;
use super::given::Given;
use super::{Patch, Reduction, reparametrize};
use crate::pipeline::Measures;
use crate::{Error, NOISE_LIMIT, Options, present};
use answer::Judge;
pub use answer::Mixed;
use fibres::Fibres;
use fit::{Map, Pattern, State};
use groups::Group;
use search::Search;

/// The highest total degree at which a map that mixes u and v is sought.
pub const MAX_MIXED_DEGREE: usize = 24;

/// Fibres are counted with at least this tolerance, since rounding is magnified in them.
const LEAST_NOISE: f64 = 1e-11;

/// A term of Q that adds less than this share to Q(R) is rounding.
const ROUNDING: f64 = 1e-14;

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

/// An answer, with what its Q and its R are as groups.
struct Found {
    answer: Mixed,
    outer: Vec<Group>,
    inner: Group,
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
    let finisher =
        Finisher { judge: Judge(&given), separable: &separable, groups: &groups, units, noise };
    let verify = |pattern: &Pattern, state: &State| finisher.verified(pattern, state);
    let proper = |pattern: &Pattern, state: &State| {
        verify(pattern, state).filter(|found| index(&found.outer) == Some(1))
    };
    let mut search =
        Search { groups: &groups, tolerance: noise, random: fastrand::Rng::with_seed(1) };
    let mut found = search.dividing(false, &verify);
    let mut left = index(found.as_ref().map_or(&groups, |found| &found.outer));
    if left != Some(1)
        && let Some(better) = (search.dividing(true, &proper))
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

/// Makes answers for P of fits to what its separable answer leaves.
struct Finisher<'a> {
    judge: Judge<'a>,
    separable: &'a Reduction,
    groups: &'a [Group],
    units: [f64; 2],
    noise: f64,
}

impl Finisher<'_> {
    /// The first acceptable answer: with R in echelon form and less of it taken for noise each time, and then
    /// as it was fitted, since an echelon basis can be too skew for a Q of high degree.
    fn verified(&self, pattern: &Pattern, state: &State) -> Option<Found> {
        let readable = |floor: f64| Map::try_from(start::echelon(state.map.to_vec(), floor)).ok();
        let mut maps = [self.noise, self.noise / 30.0, ROUNDING]
            .into_iter()
            .filter_map(readable)
            .chain([state.map.clone()]);
        maps.find_map(|map| self.with_map(pattern, map))
    }

    fn with_map(&self, pattern: &Pattern, mut map: Map) -> Option<Found> {
        // Each form is scaled to read with a 1 in the given units.
        let as_given =
            |form: &[f64]| in_units(&forms::to_bivariate(form), self.units.map(f64::recip));
        for form in &mut map {
            let largest = poly::kernel::peak(form);
            let lead = form
                .iter()
                .position(|&c| c == 1.0)
                .or(form.iter().position(|c| c.abs() == largest))?;
            let factor = forms::of_bivariate(&as_given(form), pattern.inner)[lead];
            form.iter_mut().for_each(|c| *c /= factor);
        }
        let state =
            Some(State::new(self.groups, pattern, map)).filter(|state| state.cost <= self.noise)?;
        let one = BiPoly::new([poly::Poly::constant(1.0)]);
        let (mut coords, mut outer) =
            (vec![[BiPoly::new([]), one]; self.separable.q().coords().len()], Vec::new());
        for (group, fit) in self.groups.iter().zip(&state.fits) {
            let mut parts = fit.forms.clone();
            for part in &mut parts {
                let sizes = Vec::from_iter(
                    part.iter().zip(&fit.basis_norms).map(|(c, size)| (c * size).abs()),
                );
                let floor = ROUNDING.max(state.cost) * poly::kernel::peak(&sizes);
                part.iter_mut()
                    .zip(sizes)
                    .filter(|(_, size)| *size <= floor)
                    .for_each(|(c, _)| *c = 0.0);
            }
            if group.is_polynomial() && pattern.is_polynomial {
                parts[0][1..].fill(0.0);
            }
            let lead = *parts[0].iter().find(|&&c| c != 0.0)?;
            let scaled = |part: &[f64], factor: f64| {
                forms::to_bivariate(part).map(|_, _, c| c / lead * factor)
            };
            for (num, &(k, factor)) in parts[1..].iter().zip(&group.members) {
                coords[k] = [scaled(num, factor), scaled(&parts[0], 1.0)];
            }
            let balanced = State::new(
                std::slice::from_ref(group),
                &Pattern { outer: vec![forms::degree_of(&parts[0])], ..pattern.clone() },
                fit::orthonormal(state.map.clone()),
            );
            outer.push(Group::new(balanced.fits.into_iter().next()?.forms, &[]));
        }
        let map = self.after_the_separable(state.map.each_ref().map(|form| as_given(form)))?;
        let answer = self.judge.judged(self.judge.of_parts(Surface::new(coords).ok()?, map)?)?;
        let inner = Group::new(fit::orthonormal(state.map).to_vec(), &[]);
        answer.is_acceptable().then_some(Found { answer, outer, inner })
    }

    /// R(r₁(u), r₂(v)), over one denominator.
    fn after_the_separable(&self, mut parts: [BiPoly; 3]) -> Option<Surface> {
        for r in self.separable.r() {
            let order = parts.iter().map(|part| part.degrees().0).max()?;
            let composed = |row: &poly::Poly| row.compose_homogeneous(r.num(), r.den(), order);
            parts = parts.map(|part| BiPoly::new(part.rows().iter().map(composed)).transposed());
        }
        let [den, first, second] = parts;
        Surface::new([[first, den.clone()], [second, den]]).ok()
    }
}

/// Whether the image of a surface in these units is only a curve, within the noise.
pub(super) fn is_a_curve(p: &Surface, units: [f64; 2], noise: f64) -> bool {
    let groups = groups::of_surface(p, units, noise);
    groups.is_empty() || Fibres::new(&groups, noise.max(LEAST_NOISE)).is_a_curve()
}
