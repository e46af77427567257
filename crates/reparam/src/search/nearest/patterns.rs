//! The candidates, in one order.
//!
//! A group of degree n needs n = m·ℓ + k, where k degrees go to a common factor or to top terms
//! that are dropped.

use poly::kernel::Few;
use poly::{Curve, Scalar};

use super::fibres::{Fibres, Removals};
use crate::clean::terms::{self, CLIFF};
use crate::frame::MAX_SHIFTED_DEGREE;
use crate::problem::{Group, Problem};
use crate::search::pattern::{Degrees, Pattern, Reduction};

type PerGroup = Few<usize, 3>;

/// The order of the candidates. Lower is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// The degree of Q.
    degree: usize,
    /// Of two answers of one degree, the one that removes nothing is the plainer.
    pub(super) removes: bool,
}

impl Rank {
    /// That of the curve left as it is.
    pub(super) fn of_curve<T>(curve: &Curve<T>) -> Self {
        Self { degree: curve.degree(), removes: false }
    }

    pub(super) fn of<T>(problem: &Problem<'_, T>, pattern: &Pattern) -> Self {
        let mut groups = problem.groups.iter().zip(&pattern.groups);
        let removes = groups.any(|(group, to)| group.degree != to.order * pattern.index);
        Self { degree: pattern.degree(), removes }
    }
}

/// The patterns that beat `to_beat`, and that no fibre rules out; best first.
pub(super) fn open<T: Scalar>(
    fibres: &Fibres<'_, T>,
    removals: Removals,
    to_beat: Rank,
) -> Vec<Pattern> {
    let problem = fibres.problem;
    let allowance = problem.part_allowance(fibres.noise);
    // For each group, the degree of its common factor, and the degree that is left when all that may go has gone.
    let (mut common, mut least) = (PerGroup::new(), PerGroup::new());
    for (g, group) in problem.groups.iter().enumerate() {
        common.push(fibres.common.degree(g, removals == Removals::Doubtful));
        least.push(cut_degree(group, allowance, removals).min(group.degree - common[g]));
    }
    let mut patterns = Vec::new();
    for index in (1..=fibres.highest_index.max(1)).rev() {
        let (mut lowest, mut highest) = (PerGroup::new(), PerGroup::new());
        for (group, least) in problem.groups.iter().zip(&least) {
            highest.push(group.degree / index);
            lowest.push(least.div_ceil(index).min(group.degree / index));
        }
        if lowest.iter().any(|&degree| Rank { degree, removes: false } >= to_beat) {
            break;
        }
        let mut add = |orders: &[usize]| {
            let pattern = with_orders(problem, index, orders, &common, allowance);
            if let Some(pattern) = pattern.filter(|pattern| Rank::of(problem, pattern) < to_beat) {
                patterns.push(pattern);
            }
        };
        add(&lowest);
        // A factor that only looked common spoils the lowest orders, but not those that remove the least.
        if highest != lowest {
            add(&highest);
        }
    }
    patterns.sort_by_key(|pattern| Rank::of(problem, pattern));
    patterns
}

/// The patterns for an index that must be met: degrees left over are cancelled, or dropped.
pub(super) fn of_index<T: Scalar>(problem: &Problem<'_, T>, index: usize) -> Vec<Pattern> {
    let cancelling = |group: &Group<T>| Degrees {
        order: group.degree / index,
        common: if group.den().degree == 0 { 0 } else { group.degree % index },
    };
    let degrees: Vec<Degrees> = problem.groups.iter().map(cancelling).collect();
    let mut patterns =
        vec![Pattern::new(problem, index, &degrees), Pattern::dividing(problem, index)];
    patterns.dedup();
    patterns
}

/// The pattern with these orders, if each group's spare degrees can be dropped within the allowance of a part,
/// or else cancelled from its `common` factor.
fn with_orders<T: Scalar>(
    problem: &Problem<'_, T>,
    index: usize,
    orders: &[usize],
    common: &[usize],
    allowance: f64,
) -> Option<Pattern> {
    let mut degrees: Few<Degrees, 3> = Few::new();
    for ((group, &order), &common) in problem.groups.iter().zip(orders).zip(common) {
        let spare = group.degree - order * index;
        let can_drop = spare == 0 || group.tail(order * index) <= allowance;
        if !can_drop && spare > common {
            return None;
        }
        degrees.push(Degrees { order, common: if can_drop { 0 } else { spare } });
    }
    let pattern = Pattern::new(problem, index, &degrees);
    // With a polynomial R, each part's own degree must fit too.
    let fits_each_part = |(group, to): (&Group<T>, &Reduction)| {
        let mut parts = group.parts.iter().zip(&to.limits);
        parts.all(|(part, limit)| part.tail(limit * index + to.common) <= allowance)
    };
    let fits =
        pattern.den_degree > 0 || problem.groups.iter().zip(&pattern.groups).all(fits_each_part);
    fits.then_some(pattern)
}

/// The lowest degree to which the group can be cut within the allowance.
fn cut_degree<T: Scalar>(group: &Group<T>, allowance: f64, removals: Removals) -> usize {
    let size = |i: usize| {
        group.parts.iter().map(|part| part.coeffs[i].size() / part.norm).fold(0.0, f64::max)
    };
    // A fall may be that of a power about another origin, which only a shift would show. Its last
    // step is as steep as the degree is high.
    let cliff = match removals {
        _ if group.degree > MAX_SHIFTED_DEGREE => CLIFF / group.degree as f64,
        Removals::Doubtful => f64::INFINITY,
        _ => CLIFF,
    };
    terms::cut_degree(size, [1, group.degree], allowance, cliff)
}
