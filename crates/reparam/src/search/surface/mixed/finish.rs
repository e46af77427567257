//! From a fit to an answer that reads well, and that the judge accepts.

use poly::kernel::peak;
use poly::{BiPoly, Surface};

use super::answer::{Judge, Mixed};
use super::fit::{self, Map, Pattern, State};
use super::groups::Group;
use super::{forms, reach, search, start};
use crate::clean::factors;
use crate::judge::is_left_by_noise;
use crate::pipeline::Measures;
use crate::search::surface::Reduction;
use crate::search::surface::direction::in_units;

/// A term of Q that adds less than this share to Q(R) is rounding.
const ROUNDING: f64 = 1e-14;

/// An answer, with what its Q and its R are as groups.
pub(super) struct Found {
    pub(super) answer: Mixed,
    pub(super) outer: Vec<Group>,
    pub(super) inner: Group,
}

/// Makes answers for P of fits to what its separable answer leaves.
#[derive(Clone, Copy)]
pub(super) struct Finisher<'a> {
    pub(super) judge: Judge<'a>,
    pub(super) separable: &'a Reduction,
    pub(super) groups: &'a [Group],
    /// Whether they were put over one denominator, which the coordinates of Q then need not share.
    pub(super) is_merged: bool,
    pub(super) units: [f64; 2],
    pub(super) noise: f64,
}

impl Finisher<'_> {
    /// The first answer that keeps the shape, or else the first that is acceptable.
    ///
    /// A fit in norm can lose the small terms, and with them a part of the surface. So it is first refined with
    /// each term weighed against its size. R is tried in echelon form, with less of it taken for noise each
    /// time, and then as it was fitted, since an echelon basis can be too skew for a Q of high degree.
    pub(super) fn verified(&self, pattern: &Pattern, in_norm: &State) -> Option<Found> {
        let weighted = Vec::from_iter(self.groups.iter().map(Group::term_by_term));
        let directions = search::weighted_terms(pattern.inner);
        let by_terms = State::descended(&weighted, pattern, in_norm.map.clone(), &directions);
        let mut doubtful = None;
        for (groups, state) in [(&weighted[..], &by_terms), (self.groups, in_norm)] {
            let readable = |floor| Map::try_from(start::echelon(state.map.to_vec(), floor)).ok();
            let floors = [self.noise, self.noise / 30.0, ROUNDING];
            for map in floors.into_iter().filter_map(readable).chain([state.map.clone()]) {
                match self.with_map(groups, pattern, map) {
                    Some(found) if found.answer.looks_alike() => return Some(found),
                    found => doubtful = doubtful.or(found),
                }
            }
        }
        doubtful
    }

    fn with_map(&self, groups: &[Group], pattern: &Pattern, mut map: Map) -> Option<Found> {
        // Each form is scaled to read with a 1 in the given units.
        let as_given =
            |form: &[f64]| in_units(&forms::to_bivariate(form), self.units.map(f64::recip));
        for form in &mut map {
            let largest = peak(form);
            let lead = form
                .iter()
                .position(|&c| c == 1.0)
                .or(form.iter().position(|c| c.abs() == largest))?;
            let factor = forms::of_bivariate(&as_given(form), pattern.inner)[lead];
            form.iter_mut().for_each(|c| *c /= factor);
        }
        let state =
            Some(State::new(groups, pattern, map)).filter(|state| state.cost <= self.noise)?;
        let one = BiPoly::new([poly::Poly::constant(1.0)]);
        let (mut coords, mut outer) =
            (vec![[BiPoly::new([]), one]; self.separable.q().coords().len()], Vec::new());
        for (group, fit) in self.groups.iter().zip(&state.fits) {
            let mut parts = fit.forms.clone();
            for part in &mut parts {
                let sizes = Vec::from_iter(
                    part.iter().zip(&fit.basis_norms).map(|(c, size)| (c * size).abs()),
                );
                let floor = ROUNDING.max(state.cost) * peak(&sizes);
                part.iter_mut()
                    .zip(sizes)
                    .filter(|(_, size)| *size <= floor)
                    .for_each(|(c, _)| *c = 0.0);
            }
            if group.is_polynomial() && pattern.is_polynomial && !pattern.has_factor {
                parts[0][1..].fill(0.0);
            }
            let lead = *parts[0].iter().find(|&&c| c != 0.0)?;
            let scaled = |part: &[f64], factor: f64| {
                forms::to_bivariate(part).map(|_, _, c| c / lead * factor)
            };
            for (num, &(k, factor)) in parts[1..].iter().zip(&group.members) {
                let ratio = [scaled(num, factor), scaled(&parts[0], 1.0)];
                // One coordinate may not need the whole of a denominator that the factor has brought in.
                let lowest = (pattern.has_factor || self.is_merged)
                    .then(|| factors::of_ratio(&ratio, self.noise));
                coords[k] = lowest.flatten().unwrap_or(ratio);
            }
            let balanced = State::new(
                std::slice::from_ref(group),
                &Pattern { outer: vec![forms::degree_of(&parts[0])], ..pattern.clone() },
                fit::orthonormal(state.map.clone()),
            );
            outer.push(Group::new(balanced.fits.into_iter().next()?.forms, &[]));
        }
        let map = self.after_the_separable(state.map.each_ref().map(|form| as_given(form)))?;
        let mut orders = groups.iter().zip(&pattern.outer);
        // The forms of a group share their weights, so a low denominator is not held to its own terms.
        let is_by_terms = orders.all(|(group, m)| {
            group.sizes.is_some()
                && group.degree == m * pattern.inner
                && !group.has_low_denominator()
        });
        let is_explained = is_by_terms && is_left_by_noise(state.cost, self.noise);
        let answer = self.judge.of_parts(Surface::new(coords).ok()?, map, is_explained)?;
        let answer = self.judge.judged(answer)?;
        let inner = Group::new(fit::orthonormal(state.map).to_vec(), &[]);
        (answer.is_acceptable()
            && reach::holds(self.judge.0.surface(), &answer, self.units, self.noise))
        .then_some(Found { answer, outer, inner })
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
