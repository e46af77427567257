//! Fibres: the parameters t at which P(t) ≈ P(s), for a fixed s.
//!
//! For each coordinate a/b they are roots of H(t) = a(t)·b(s) − b(t)·a(s). High powers of M and N
//! give these polynomials a spurious common factor in norm, but their roots keep the accuracy of
//! each coefficient. So one H is solved, in O(n²), and its roots are judged by the others.

use linalg::in_parallel;
use poly::kernel::{Point, Sample, from_roots};
use poly::{Complex64, Poly, Scalar};

use super::link::{End, Link};
use super::specialized::{Lead, Ranked, TRUSTED_MISS, Verdicts};
use crate::problem::Problem;
use crate::search::nearest::threads::PARALLEL_DEGREE;

/// A gap this wide between a fibre's misses is seldom chance.
pub(in crate::search::nearest) const CLEAR_GAP: f64 = 10.0;

/// Of the roots outside a fibre, the best one in this many shows how little chance can miss by.
const CHANCE_ONE_IN: usize = 10;

/// A root this near to s is s.
const SAME_POINT: f64 = 1e-6;

pub(in crate::search::nearest) struct Fibre {
    /// The point s.
    pub(in crate::search::nearest) at: Point,
    /// The group whose H was solved.
    pub(super) group: usize,
    /// The roots of that H, in the order found.
    pub(in crate::search::nearest) roots: Vec<Point>,
    /// The values there of that coordinate's numerator, then those of its denominator.
    pub(super) samples: Vec<Sample>,
    /// The roots, best first.
    ranking: Vec<Ranked>,
    possible: usize,
}

/// The root s of a fibre and another, before they are known to be worth a [`Link`].
pub(super) struct Pair<'a> {
    fibre: &'a Fibre,
    positions: [usize; 2],
    pub(super) miss: f64,
}

impl Pair<'_> {
    pub(super) fn link(&self) -> Link {
        let Fibre { roots, samples, .. } = self.fibre;
        let samples = |i: usize| [samples[i], samples[roots.len() + i]];
        let [a, b] = samples(self.positions[0]).map(|sample| sample.value);
        let ratio = [a, b].map(|value| value / (a.size() + b.size()));
        let [from, to] = self.positions.map(|i| End::new(roots[i], samples(i), ratio));
        Link { from, to, miss: self.miss }
    }
}

/// The k-th specialization point s_k. The first lies just inside the unit circle, where R is
/// neither tiny for a high index nor real for a symmetric curve. Later ones spread in and out,
/// since a curve whose coefficients span decades is well conditioned only in places.
/// Every other one lies at about the radius of a root of the first fibre.
fn specialization(k: usize, degree: usize, root_radii: &[f64]) -> Point {
    const FIRST: [(f64, f64); 4] =
        [(0.362_4, 0.932_0), (-0.848_5, 0.529_2), (0.35, -0.17), (-0.9, -2.1)];
    if let Some(&(re, im)) = FIRST.get(k) {
        return Point::new(Complex64::new(re, im) * (1.0 - 0.4 / (degree + 1) as f64));
    }
    // An additive recurrence on the plastic number fills the square evenly.
    let (u, v) = ((k as f64 * 0.754_877_666_2).fract(), (k as f64 * 0.569_840_291_0).fract());
    let radius = match root_radii.get((u * root_radii.len() as f64) as usize) {
        Some(radius) if k.is_multiple_of(2) => {
            radius * (2.0 * (k as f64 * 0.618).fract() - 1.0).exp()
        }
        _ => (5.0 * (u - 0.5)).exp(),
    };
    Point::new(Complex64::from_polar(radius, std::f64::consts::TAU * v))
}

/// Adds the `count` fibres that follow those `known`. They start from the roots of the first, which saves sweeps.
pub(super) fn specialize<T: Scalar>(
    problem: &Problem<'_, T>,
    known: &mut Vec<Fibre>,
    count: usize,
    tolerance: f64,
    noise: f64,
) {
    // Digits far below the noise are not worth a sweep.
    let slack = if noise.is_finite() { noise * noise.sqrt() } else { 0.0 };
    let roots = known.first().map_or_else(Vec::new, |fibre| fibre.roots.clone());
    let mut radii: Vec<f64> =
        roots.iter().map(|z| z.to_complex().abs()).filter(|r| r.is_normal()).collect();
    radii.sort_by(f64::total_cmp);
    let fibre = |k| {
        let s = specialization(k, problem.degree(), &radii);
        let warm = Fibre::new(problem, s, tolerance, &roots, slack);
        // Where rounding blurs a cluster of roots, any estimate that starts in it stays there, and a point
        // of the fibre can be left without one. That shows when s itself is left so.
        let has_s = roots.is_empty() || warm.roots.iter().any(|root| root.gap(s) <= SAME_POINT);
        if has_s { warm } else { Fibre::new(problem, s, tolerance, &[], slack) }
    };
    let new = known.len()..known.len() + count;
    if new.len() > 1 && problem.degree() >= PARALLEL_DEGREE {
        known.extend(in_parallel(new, fibre));
    } else {
        known.extend(new.map(fibre));
    }
}

impl Fibre {
    pub(super) fn new<T: Scalar>(
        problem: &Problem<'_, T>,
        s: Point,
        tolerance: f64,
        guesses: &[Point],
        slack: f64,
    ) -> Self {
        let lead = Lead::new(problem, s, tolerance);
        let (roots, Verdicts { samples, mut ranking }) = lead.solve(guesses, slack);
        let (group, count) = (lead.group, roots.len());
        ranking
            .sort_unstable_by(|a, b| a.miss.total_cmp(&b.miss).then(a.position.cmp(&b.position)));
        // An H that vanished has no roots, and says nothing.
        let possible = if count == 0 {
            usize::MAX
        } else {
            ranking.iter().filter(|root| !root.is_ruled_out).count()
        };
        Self { at: s, group, roots, samples, ranking, possible }
    }

    /// The fibres that give a pencil. The real and imaginary parts of one span a real pencil.
    pub(in crate::search::nearest) fn for_a_pencil<T: Scalar>() -> usize {
        if T::IS_COMPLEX { 2 } else { 1 }
    }

    /// The positions of the roots that seem to be in the fibre.
    pub(in crate::search::nearest) fn trusted(&self) -> impl Iterator<Item = usize> {
        self.ranking.iter().take_while(|root| root.miss < TRUSTED_MISS).map(|root| root.position)
    }

    /// The number of points before the last clear gap, up to `most`.
    pub(super) fn count(&self, most: usize) -> usize {
        let trusted = self.trusted().count().min(most);
        (2..=trusted).rev().find(|&count| self.gap(count) >= CLEAR_GAP).unwrap_or(1)
    }

    /// The largest miss among this many of the best roots, of which s itself is one.
    pub(in crate::search::nearest) fn miss(&self, count: usize) -> f64 {
        self.ranking.get(count - 1).map_or(1.0, |root| root.miss)
    }

    /// How fast a root moves, in its own chart, as the leading coordinate changes.
    pub(in crate::search::nearest) fn velocity(&self, position: usize) -> Complex64 {
        let (a, b) = (self.samples[position], self.samples[self.roots.len() + position]);
        b.value * b.value / (a.slope * b.value - a.value * b.slope)
    }

    /// How many roots a change within the tolerance could put in the fibre: a cap on the index.
    pub(super) fn possible(&self) -> usize {
        self.possible
    }

    /// The ratio between the misses of the first root left out and the last taken, for this index.
    pub(in crate::search::nearest) fn gap(&self, index: usize) -> f64 {
        let Some(taken) = self.ranking.get(index - 1) else { return 0.0 };
        self.ranking.get(index).map_or(1.0, |left_out| left_out.miss) / taken.miss.max(f64::EPSILON)
    }

    /// The pairs of s with those of the best `index` roots that seem to be in the fibre.
    pub(super) fn pairs(&self, index: usize) -> impl Iterator<Item = Pair<'_>> {
        let is_own = move |root: &&Ranked| self.roots[root.position].gap(self.at) <= SAME_POINT;
        // Where one power of R dominates Q, every root misses by little, and that says nothing.
        let best_by_chance = index + 1 + self.roots.len().saturating_sub(index) / CHANCE_ONE_IN;
        let by_chance = (self.miss(best_by_chance) / TRUSTED_MISS).min(1.0);
        let best = self
            .ranking
            .iter()
            .take(index)
            .filter(move |root| root.miss < TRUSTED_MISS * by_chance);
        best.clone().find(is_own).into_iter().flat_map(move |own| {
            best.clone().filter(move |root| !is_own(root)).map(move |root| Pair {
                fibre: self,
                positions: [own.position, root.position],
                miss: root.miss / by_chance,
            })
        })
    }

    /// The polynomial of the best `index` roots: S(t, s), a member of the pencil.
    pub(in crate::search::nearest) fn member(&self, index: usize) -> Poly<Complex64> {
        Poly::new(from_roots(
            self.ranking.iter().take(index).map(|root| self.roots[root.position]).collect(),
        ))
    }
}
