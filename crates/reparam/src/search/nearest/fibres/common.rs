//! Roots that a group's numerators and denominator have in common.
//!
//! A common root is a root of every H, so the roots of one H are the only suspects. Cancelling a
//! gcd found in norm would destroy a curve of high degree; a factor found here is only one more
//! candidate, refined and verified with the rest.

use poly::Scalar;
use poly::kernel::{Point, Sample, from_roots, sample};

use super::fibre::{CLEAR_GAP, Fibre};
use super::specialized::{Specialized, allowance, reach};
use crate::problem::{Group, Problem};
use crate::search::pattern::{Pattern, Reduction, make_unit};

#[derive(Clone, Default)]
struct Suspects {
    /// The roots of H, nearest to being common first.
    roots: Vec<Point>,
    /// How many of them are clearly common.
    clear: usize,
    /// How many might be.
    doubtful: usize,
}

/// In an ill-conditioned curve any number of roots might be common. Only this many are tried.
const MAX_DOUBTFUL: usize = 4;

/// The suspects of each group; none until they have been examined.
#[derive(Default)]
pub(crate) struct CommonRoots {
    groups: Vec<Suspects>,
}

impl CommonRoots {
    /// Examines every group, if asked to be `thorough` or if the fibre's own coordinate has a
    /// common root. Otherwise no cancellation could lower the degree of the curve.
    pub(super) fn examine<T: Scalar>(
        &mut self,
        problem: &Problem<'_, T>,
        fibre: &Fibre,
        tolerance: f64,
        thorough: bool,
    ) {
        let allowance = allowance(problem, tolerance, fibre.roots.len());
        let lead = &problem.groups[fibre.group];
        // The parts are at unit size, so no norm exceeds this.
        let largest_norm = lead.parts.iter().map(|part| part.norm).fold(0.0, f64::max);
        let suspect = |(i, &at): (usize, &Point)| {
            let limit = allowance * largest_norm * reach(at, lead.degree);
            fibre.samples_at(i).iter().all(|sample| sample.value.size() <= limit)
        };
        if !self.groups.is_empty() || !(thorough || fibre.roots.iter().enumerate().any(suspect)) {
            return;
        }
        for (g, group) in problem.groups.iter().enumerate() {
            let part = group.parts.iter().find(|part| part.varies).filter(|_| g != fibre.group);
            let own = |part| Specialized::new(part, group.den(), fibre.at).roots(&[], 0.0);
            let suspects =
                || rank(group, &part.map_or_else(|| fibre.roots.clone(), own), allowance);
            self.groups.push(if group.den().degree == 0 {
                Suspects::default()
            } else {
                suspects()
            });
        }
    }

    /// The degree of the group's common factor; 0 if it has not been examined. If `is_lenient`,
    /// roots that might be common count as well as those that clearly are.
    pub(crate) fn degree(&self, group: usize, is_lenient: bool) -> usize {
        let count =
            |suspects: &Suspects| if is_lenient { suspects.doubtful } else { suspects.clear };
        self.groups.get(group).map_or(0, count)
    }

    /// Whether a change within the noise could make some root common, even one that does not stand out.
    pub(crate) fn are_suspected(&self) -> bool {
        self.groups.iter().any(|suspects| suspects.doubtful > 0)
    }

    /// A first estimate of each group's common factor. None at all if the pattern cancels nothing.
    pub(crate) fn factors<T: Scalar>(&self, pattern: &Pattern) -> Vec<Vec<T>> {
        if pattern.groups.iter().all(|group| group.common == 0) {
            return Vec::new();
        }
        let factor = |(g, group): (usize, &Reduction)| {
            let mut roots =
                self.groups.get(g).map_or_else(Vec::new, |suspects| suspects.roots.clone());
            roots.resize(group.common, Point::INFINITY);
            let mut coeffs = from_roots(roots);
            make_unit(&mut coeffs, false);
            coeffs.into_iter().map(T::from_complex).collect()
        };
        pattern.groups.iter().enumerate().map(factor).collect()
    }
}

/// Orders the roots by Newton's estimate of their distance to a zero of the vector of parts.
fn rank<T: Scalar>(group: &Group<T>, roots: &[Point], allowance: f64) -> Suspects {
    let mut largest = vec![[0.0, f64::MIN_POSITIVE]; roots.len()];
    let mut samples: Vec<Sample> = Vec::new();
    for part in &group.parts {
        samples.clear();
        sample(&part.coeffs, roots, &mut samples);
        for ([value, slope], sample) in largest.iter_mut().zip(&samples) {
            *value = f64::max(*value, sample.value.size() / part.norm);
            *slope = f64::max(*slope, sample.slope.size() / part.norm);
        }
    }
    let mut scored = Vec::with_capacity(roots.len());
    for ([value, slope], &at) in largest.into_iter().zip(roots) {
        let is_possible = value <= allowance * reach(at, group.degree);
        scored.push(Scored { at, gap: (value / slope).max(f64::EPSILON), is_possible });
    }
    scored.sort_by(|a, b| a.gap.total_cmp(&b.gap));
    let most = scored.len().saturating_sub(1);
    let possible = scored.iter().take_while(|root| root.is_possible).count().min(most);
    // The last clear gap, since a multiple common root is found less accurately than a simple one.
    let stands_out = |&k: &usize| scored[k].gap >= CLEAR_GAP * scored[k - 1].gap;
    let clear = (1..=possible).rev().find(stands_out).unwrap_or(0);
    let doubtful = scored.iter().filter(|root| root.is_possible).count().min(most);
    let roots = scored.into_iter().map(|root| root.at).collect();
    Suspects { roots, clear, doubtful: doubtful.min(MAX_DOUBTFUL).max(clear) }
}

struct Scored {
    at: Point,
    /// The estimated distance to a common zero.
    gap: f64,
    /// Whether a change within the tolerance could make it one.
    is_possible: bool,
}
