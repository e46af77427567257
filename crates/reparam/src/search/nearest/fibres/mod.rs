//! What the roots say: about the index (`fibre`), about M and N (`link`), and about common
//! factors (`common`).

mod common;
mod fibre;
mod link;
mod specialized;

use poly::kernel::Few;
use poly::{Curve, Scalar};

use crate::problem::Problem;
use crate::search::pattern::Pattern;
use common::CommonRoots;
use fibre::TRUSTED_MISS;
pub(super) use fibre::{CLEAR_GAP, Fibre};
pub(super) use link::Equations;

/// The fibres of Q that must agree before Q is taken to show a sign of being improper.
const WITNESSES: usize = 2;

/// Which common factors and top terms may be removed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Removals {
    /// Clear ones; factors only if the first fibre shows one by itself.
    Obvious,
    /// Factors whose roots stand out as common, and terms past a cliff.
    Clear,
    /// Also a zero and a pole that only lie close, and the end of a smooth fall.
    Doubtful,
}

/// The fibres of one curve that have been solved so far.
pub(super) struct Fibres<'a, T> {
    pub(super) problem: &'a Problem<'a, T>,
    /// An index is ruled out if no change of this size could give it.
    reach: f64,
    /// The change that a common factor or a dropped term may call for.
    pub(super) noise: f64,
    pub(super) solved: Vec<Fibre>,
    /// The highest index that no fibre rules out.
    pub(super) highest_index: usize,
    /// The number of points that stand out in the better fibres: in one of every four.
    pub(super) typical_count: usize,
    pub(super) common: CommonRoots,
}

impl<'a, T: Scalar> Fibres<'a, T> {
    pub(super) fn new(problem: &'a Problem<'a, T>, reach: f64, noise: f64) -> Self {
        let (solved, common) = (Vec::with_capacity(2), CommonRoots::default());
        let highest_index = problem.lowest_degree();
        Self { problem, reach, noise, solved, highest_index, typical_count: 1, common }
    }

    /// Fibres that rule nothing out.
    pub(super) fn unlimited(problem: &'a Problem<'a, T>) -> Self {
        Self::new(problem, f64::INFINITY, f64::INFINITY)
    }

    /// The fibres still needed to have this many; none once the curve is known to be proper.
    pub(super) fn wanted_for(&self, count: usize) -> usize {
        if !self.solved.is_empty() && !self.may_be_improper() {
            return 0;
        }
        count.max(Fibre::for_a_pencil::<T>()).saturating_sub(self.solved.len())
    }

    pub(super) fn add(&mut self, count: usize) {
        if count == 0 {
            return;
        }
        specialized::specialize(self.problem, &mut self.solved, count, self.reach, self.noise);
        let highest =
            self.solved.iter().filter_map(Fibre::possible).fold(self.highest_index, usize::min);
        let mut counts: Few<usize> = self.solved.iter().map(|fibre| fibre.count(highest)).collect();
        counts.sort_unstable();
        (self.highest_index, self.typical_count) = (highest, counts[(counts.len() - 1) * 3 / 4]);
    }

    /// A common root is a point of every fibre, so a curve known to be proper has none.
    pub(super) fn look_for_common_roots(&mut self, removals: Removals) {
        let is_thorough = removals != Removals::Obvious && self.may_be_improper();
        self.common.examine(self.problem, &self.solved[0], self.noise, is_thorough);
    }

    pub(super) fn may_be_improper(&self) -> bool {
        self.highest_index > 1
    }

    /// The widest gap that a fibre shows after this many points.
    pub(super) fn gap(&self, index: usize) -> f64 {
        self.solved.iter().map(|fibre| fibre.gap(index)).fold(0.0, f64::max)
    }

    /// The order of Q in the group whose fibres are solved, unless the pattern removes something
    /// from that group, which would spoil the ratios of its links.
    pub(super) fn lead_order(&self, pattern: &Pattern) -> Option<usize> {
        let lead = self.solved.first()?.group;
        let order = pattern.groups[lead].order;
        (order * pattern.index == self.problem.groups[lead].degree).then_some(order)
    }

    /// The equations of the `most` best links among the best `index` roots of each fibre, for a Q
    /// of this order; best first.
    pub(super) fn equations(&self, order: usize, index: usize, most: usize) -> Vec<Equations> {
        let mut links = Vec::from_iter(self.solved.iter().flat_map(|fibre| fibre.links(index)));
        links.sort_by(|a, b| a.miss.total_cmp(&b.miss));
        links.iter().filter_map(|link| Equations::new(link, order, index)).take(most).collect()
    }
}

/// Whether the fibres of a fitted Q hold a second point that the noise could explain. The fit may
/// have magnified P's noise in Q, so Q is given far more room than that.
pub(super) fn hint_at_an_index<T: Scalar>(q: &Curve<T>, noise: f64) -> bool {
    let Ok(problem) = Problem::new(q, noise) else { return false };
    let mut fibres = Fibres::new(&problem, noise.sqrt(), noise);
    let widest_miss = noise.sqrt().min(TRUSTED_MISS);
    for witness in 0..WITNESSES {
        fibres.add(1);
        if !fibres.may_be_improper() || fibres.solved[witness].miss(2) > widest_miss {
            return false;
        }
    }
    true
}

/// Whether a change within the noise might give a numerator of Q and its denominator a common root. One fibre
/// tells, where the gcd of an ill-conditioned Q takes as long as the search did.
pub(crate) fn may_share_a_root<T: Scalar>(q: &Curve<T>, noise: f64) -> bool {
    let Ok(problem) = Problem::new(q, noise) else { return false };
    let mut fibres = Fibres::new(&problem, noise, noise);
    fibres.add(1);
    fibres.common.examine(&problem, &fibres.solved[0], noise, true);
    fibres.common.are_suspected()
}
