//! The order in which degrees and starts are tried.

use fastrand::Rng;

use super::fibres::Fibres;
use super::fit::{Freedom, Map, Pattern, State, unit_forms};
use super::groups::{self, Group};
use super::{forms, start};

/// The least and the most starts for each pattern, and the same for a surface whose fibres show it to be
/// improper. Only a few starts in a hundred lead to a rational R with base points.
const STARTS: [usize; 2] = [2, 8];
const PERSISTENT_STARTS: [usize; 2] = [8, 128];

/// Between those, a pattern gets as many starts as can take a step for this many operations.
const BUDGET: f64 = 1e8;

/// The start from heights is tried up to this degree of R, and only once above the second.
const HEIGHT_DEGREE: usize = 6;
const CHEAP_HEIGHT_DEGREE: usize = 4;

/// Where the degrees of Q and R multiply to more than P's: the highest degree of R and of their product, and
/// the same with a common factor, which has at most the last degree.
const INVARIANT_DEGREES: [usize; 2] = [6, 36];
const FACTOR_DEGREES: [usize; 3] = [4, 12, 4];

/// A descent among the invariants is finished without that constraint if it ends within this many tolerances.
const NEARLY: f64 = 1e3;

/// What is made of a fit that is near; `None` if it fails its verification.
pub(super) type Verify<'a, A> = &'a dyn Fn(&Pattern, &State) -> Option<A>;

pub(super) struct Search<'a> {
    groups: &'a [Group],
    tolerance: f64,
    random: Rng,
}

impl<'a> Search<'a> {
    pub(super) fn new(groups: &'a [Group], tolerance: f64) -> Self {
        Self { groups, tolerance, random: Rng::with_seed(1) }
    }

    /// The Q of least degree m for an R of degree n/m, with a polynomial R before a rational one.
    pub(super) fn dividing<A>(&mut self, is_persistent: bool, verify: Verify<'_, A>) -> Option<A> {
        let (degree, is_polynomial) =
            (groups::degree(self.groups), self.groups.iter().all(Group::is_polynomial));
        for outer in (1..=degree / 2).filter(|&outer| degree.is_multiple_of(outer)) {
            let inner = degree / outer;
            let orders =
                Vec::from_iter(self.groups.iter().map(|group| group.degree.div_ceil(inner)));
            let kinds = [(true, vec![outer; orders.len()]), (false, orders)];
            for (is_polynomial, orders) in kinds.into_iter().take(if is_polynomial { 1 } else { 2 })
            {
                let pattern = Pattern { inner, outer: orders, is_polynomial, has_factor: false };
                let unknowns = 3 * forms::size(inner);
                let affordable = BUDGET
                    / (4 * forms::size(degree) * unknowns * (unknowns + forms::size(outer))) as f64;
                let [least, most] = if is_persistent { PERSISTENT_STARTS } else { STARTS };
                let count = if outer == 1 { 1 } else { (affordable as usize).clamp(least, most) };
                let has_root = is_persistent && !is_polynomial && outer > 1;
                let found = (has_root.then(|| self.over_a_root(&pattern, count, verify)).flatten())
                    .or_else(|| self.attempt(&pattern, count, verify));
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    fn attempt<A>(&mut self, pattern: &Pattern, count: usize, verify: Verify<'_, A>) -> Option<A> {
        let directions = weighted_terms(pattern.inner);
        for k in 0..count {
            let uses_heights = k % 2 == 0
                && !pattern.has_factor
                && pattern.outer[0] > 1
                && pattern.inner <= if k == 0 { HEIGHT_DEGREE } else { CHEAP_HEIGHT_DEGREE };
            let by_height = uses_heights
                .then(|| start::by_height(self.groups, pattern, &mut self.random))
                .flatten();
            let start = by_height
                .unwrap_or_else(|| start::random_map(pattern, &directions, &mut self.random));
            let found = self.verified(
                pattern,
                &State::descended(self.groups, pattern, start, &directions),
                verify,
            );
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// With a polynomial Q, P's denominator is a power of R's. That leaves R's numerators in a small span.
    fn over_a_root<A>(
        &mut self,
        pattern: &Pattern,
        count: usize,
        verify: Verify<'_, A>,
    ) -> Option<A> {
        let (group, &m) = self.groups.iter().zip(&pattern.outer).max_by_key(|(_, m)| **m)?;
        let den = start::root(&group.forms[0], m, pattern.inner, self.tolerance)?;
        let mut fibres = Fibres::new(self.groups, self.tolerance);
        let span =
            start::invariants(&mut fibres, &mut Vec::new(), pattern.inner, &den, self.tolerance);
        // R is likely to hold a form of the echelon basis, since those have the lowest degrees. Each is held once.
        (0..count).filter(|_| span.len() >= 3).find_map(|k| {
            let [_, _, second] = start::random_map(pattern, &span, &mut self.random);
            let first = span[k % span.len()].clone();
            let freedom = Freedom { held: if k < span.len() { 2 } else { 1 }, directions: &span };
            self.in_span(pattern, [den.clone(), first, second], freedom, verify)
        })
    }

    /// Descends within a span, and then freely if that ends near, since the span is only an estimate.
    fn in_span<A>(
        &self,
        pattern: &Pattern,
        start: Map,
        freedom: Freedom<'_>,
        verify: Verify<'_, A>,
    ) -> Option<A> {
        let mut state = State::descended_by(self.groups, pattern, start, freedom);
        if state.cost <= NEARLY * self.tolerance {
            let directions = weighted_terms(pattern.inner);
            state = State::descended(self.groups, pattern, state.map, &directions);
        }
        self.verified(pattern, &state, verify)
    }

    fn verified<A>(&self, pattern: &Pattern, state: &State, verify: Verify<'_, A>) -> Option<A> {
        (state.cost <= self.tolerance).then(|| verify(pattern, state))?
    }

    /// A polynomial R among the polynomials that are constant on the fibres, where top terms of Q(R) cancel, or
    /// else where it has a common factor. The sparsest pairs are tried first, so that R reads well.
    pub(super) fn among_invariants<A>(&mut self, verify: Verify<'_, A>) -> Option<A> {
        let (degree, [most_inner, most_total]) = (groups::degree(self.groups), INVARIANT_DEGREES);
        let (mut fibres, mut pairs) = (Fibres::new(self.groups, self.tolerance), Vec::new());
        let is_plane = |span: &Vec<Vec<f64>>| {
            let members = Vec::from_iter(1..span.len());
            span.len() >= 3
                && !Fibres::new(&[Group::new(span.clone(), &members)], self.tolerance.sqrt())
                    .is_a_curve()
        };
        let each = (2..=most_inner)
            .map(|inner| start::invariants(&mut fibres, &mut pairs, inner, &[1.0], self.tolerance));
        let spans = Vec::from_iter(each.filter(is_plane).take(2));
        let with_each_degree = |has_factor| (1..=degree + 1).map(move |outer| (has_factor, outer));
        for (has_factor, outer) in [false, true].into_iter().flat_map(with_each_degree) {
            for span in &spans {
                let inner = forms::degree_of(&span[0]);
                let totals = match has_factor {
                    false => degree..=most_total.min(2 * degree + inner),
                    true => degree + 1..=FACTOR_DEGREES[1].min(degree + FACTOR_DEGREES[2]),
                };
                if !totals.contains(&(inner * outer)) {
                    continue;
                }
                let pattern = Pattern {
                    inner,
                    outer: vec![outer; self.groups.len()],
                    is_polynomial: true,
                    has_factor,
                };
                let mut starts = sparse_maps(span);
                starts.extend(
                    (0..STARTS[1] / 2).map(|_| start::random_map(&pattern, span, &mut self.random)),
                );
                let found = starts.into_iter().find_map(|start| {
                    self.in_span(&pattern, start, Freedom { held: 1, directions: span }, verify)
                });
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    /// A rational R for which Q(R) has a common factor that P lacks.
    pub(super) fn with_a_factor<A>(&mut self, verify: Verify<'_, A>) -> Option<A> {
        let (degree, [most_inner, most_total, most_common]) =
            (groups::degree(self.groups), FACTOR_DEGREES);
        for outer in 2..=degree {
            for inner in 2..=most_inner {
                let pattern = Pattern {
                    inner,
                    outer: vec![outer; self.groups.len()],
                    is_polynomial: false,
                    has_factor: true,
                };
                let is_in_range =
                    (degree + 1..=most_total.min(degree + most_common)).contains(&(inner * outer));
                if let Some(found) =
                    is_in_range.then(|| self.attempt(&pattern, STARTS[1], verify)).flatten()
                {
                    return Some(found);
                }
            }
        }
        None
    }
}

/// Each term of this degree, with Bombieri norm 1.
pub(super) fn weighted_terms(degree: usize) -> Vec<Vec<f64>> {
    let weighted = |(term, weight): (Vec<f64>, f64)| term.iter().map(|c| c * weight).collect();
    unit_forms(forms::size(degree)).zip(forms::weights(degree)).map(weighted).collect()
}

/// The constant with a few pairs of the other forms of a span, fewest terms first.
fn sparse_maps(span: &[Vec<f64>]) -> Vec<Map> {
    let one = unit_forms(span[0].len()).next().unwrap_or_default();
    let pairs = (2..span.len()).flat_map(|j| (1..j).map(move |i| (i, j)));
    let mut maps =
        Vec::from_iter(pairs.map(|(i, j)| [one.clone(), span[i].clone(), span[j].clone()]));
    maps.sort_by_key(|map| map.iter().flatten().filter(|&&c| c != 0.0).count());
    maps.truncate(STARTS[1] / 2);
    maps
}
