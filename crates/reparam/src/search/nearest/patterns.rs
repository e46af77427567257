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
use crate::search::pattern::{Degrees, Pattern};

/// The lowest orders that a group allows are tried up to this number, and then the highest.
const RETREATS: usize = 3;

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
    let slack = Slack::new(fibres, removals);
    let mut patterns = Vec::new();
    for index in (1..=fibres.highest_index().max(1)).rev() {
        if (Rank { degree: slack.least_degree(index), removes: false }) >= to_beat {
            break;
        }
        patterns.extend(slack.retreats(index).filter_map(|retreat| slack.pattern(index, retreat)));
    }
    patterns.retain(|pattern| Rank::of(problem, pattern) < to_beat);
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

/// What each group could do without.
struct Slack<'a, T> {
    problem: &'a Problem<'a, T>,
    /// How far one part may move.
    allowance: f64,
    groups: Few<GroupSlack, 3>,
}

struct GroupSlack {
    degree: usize,
    /// The degree that is left when all that may go has gone.
    least: usize,
    /// The degree of its common factor.
    common: usize,
}

impl<'a, T: Scalar> Slack<'a, T> {
    fn new(fibres: &Fibres<'a, T>, removals: Removals) -> Self {
        let problem = fibres.problem;
        let allowance = problem.part_allowance(fibres.noise);
        let of_group = |(g, group): (usize, &Group<T>)| {
            let common = fibres.common_degree(g, removals);
            let least = cut_degree(group, allowance, removals).min(group.degree - common);
            GroupSlack { degree: group.degree, least, common }
        };
        Self {
            problem,
            allowance,
            groups: problem.groups.iter().enumerate().map(of_group).collect(),
        }
    }

    /// No pattern of this index has a Q of lower degree.
    fn least_degree(&self, index: usize) -> usize {
        self.groups.iter().map(|group| group.order(index, 0)).max().unwrap_or(0)
    }

    /// How many orders to give back, from removing the most to removing the least. A factor that
    /// only looked common spoils the first, but not the next.
    fn retreats(&self, index: usize) -> impl Iterator<Item = usize> + use<T> {
        let room = |group: &GroupSlack| group.degree / index - group.order(index, 0);
        let most = self.groups.iter().map(room).max().unwrap_or(0);
        (0..=most).filter(move |&retreat| retreat < RETREATS || retreat == most)
    }

    /// The pattern, if every group's spare degrees can be dropped or cancelled.
    fn pattern(&self, index: usize, retreat: usize) -> Option<Pattern> {
        let mut degrees: Few<Degrees, 3> = Few::new();
        for (group, slack) in self.problem.groups.iter().zip(&self.groups) {
            let order = slack.order(index, retreat);
            let spare = group.degree - order * index;
            let can_drop = spare == 0 || group.tail(order * index) <= self.allowance;
            if !can_drop && spare > slack.common {
                return None;
            }
            degrees.push(Degrees { order, common: if can_drop { 0 } else { spare } });
        }
        let pattern = Pattern::new(self.problem, index, &degrees);
        (pattern.den_degree > 0 || self.fits_each_part(&pattern)).then_some(pattern)
    }

    /// With a polynomial R, each part's own degree must fit too.
    fn fits_each_part(&self, pattern: &Pattern) -> bool {
        self.problem.groups.iter().zip(&pattern.groups).all(|(group, to)| {
            let mut parts = group.parts.iter().zip(&to.limits);
            parts
                .all(|(part, limit)| part.tail(limit * pattern.index + to.common) <= self.allowance)
        })
    }
}

impl GroupSlack {
    fn order(&self, index: usize, retreat: usize) -> usize {
        (self.least.div_ceil(index) + retreat).min(self.degree / index)
    }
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
