//! Fibres: the parameters t at which P(t) ≈ P(s), for a fixed s.
//!
//! For each coordinate a/b they are roots of H(t) = a(t)·b(s) − b(t)·a(s). High powers of M and N
//! give these polynomials a spurious common factor in norm, but their roots keep the accuracy of
//! each coefficient. So one H is solved, in O(n²), and its roots are judged by the others.

use poly::kernel::{Point, Sample, from_roots};
use poly::{Complex64, Poly, Scalar};

/// A root that misses by more than this is as likely to be there by chance.
pub(super) const TRUSTED_MISS: f64 = 0.1;

/// A gap this wide between a fibre's misses is seldom chance.
pub(crate) const CLEAR_GAP: f64 = 10.0;

/// Of the roots outside a fibre, the best one in this many shows how little chance can miss by.
const CHANCE_ONE_IN: usize = 10;

/// A root this near to s is s.
pub(super) const SAME_POINT: f64 = 1e-6;

pub(crate) struct Fibre {
    /// The point s.
    pub(crate) at: Point,
    /// The group whose H was solved.
    pub(super) group: usize,
    /// The roots of that H, in the order found.
    pub(crate) roots: Vec<Point>,
    /// The values there of that coordinate's numerator, then those of its denominator.
    pub(super) samples: Vec<Sample>,
    /// The roots, best first.
    pub(super) ranking: Vec<Ranked>,
}

/// The verdict on one root.
pub(super) struct Ranked {
    pub(super) position: usize,
    /// How far, relatively, the other coordinates miss P(s) there.
    pub(super) miss: f64,
    /// Whether no change within the tolerance could put it in the fibre.
    pub(super) is_ruled_out: bool,
}

/// The point s of a fibre and another point t of it, by their positions among its roots.
pub(super) struct Link<'a> {
    pub(super) fibre: &'a Fibre,
    pub(super) ends: [usize; 2],
    pub(super) miss: f64,
}

impl Fibre {
    /// The values at one root of the numerator and of the denominator.
    pub(super) fn samples_at(&self, position: usize) -> [Sample; 2] {
        [self.samples[position], self.samples[self.roots.len() + position]]
    }

    /// The fibres that give a pencil. The real and imaginary parts of one span a real pencil.
    pub(crate) fn for_a_pencil<T: Scalar>() -> usize {
        if T::IS_COMPLEX { 2 } else { 1 }
    }

    /// The positions of the roots that seem to be in the fibre.
    pub(crate) fn trusted(&self) -> impl Iterator<Item = usize> {
        self.ranking.iter().take_while(|root| root.miss < TRUSTED_MISS).map(|root| root.position)
    }

    /// The number of points before the last clear gap, up to `most`.
    pub(super) fn count(&self, most: usize) -> usize {
        let trusted = self.trusted().count().min(most);
        (2..=trusted).rev().find(|&count| self.gap(count) >= CLEAR_GAP).unwrap_or(1)
    }

    /// The largest miss among this many of the best roots, of which s itself is one.
    pub(crate) fn miss(&self, count: usize) -> f64 {
        self.ranking.get(count - 1).map_or(1.0, |root| root.miss)
    }

    /// How fast a root moves, in its own chart, as the leading coordinate changes.
    pub(crate) fn velocity(&self, position: usize) -> Complex64 {
        let [a, b] = self.samples_at(position);
        b.value * b.value / (a.slope * b.value - a.value * b.slope)
    }

    /// How many roots a change within the tolerance could put in the fibre: a cap on the index. An H that
    /// vanished has no roots, and says nothing.
    pub(super) fn possible(&self) -> Option<usize> {
        (!self.roots.is_empty())
            .then(|| self.ranking.iter().filter(|root| !root.is_ruled_out).count())
    }

    /// The ratio between the misses of the first root left out and the last taken, for this index.
    pub(crate) fn gap(&self, index: usize) -> f64 {
        let Some(taken) = self.ranking.get(index - 1) else { return 0.0 };
        self.ranking.get(index).map_or(1.0, |left_out| left_out.miss) / taken.miss.max(f64::EPSILON)
    }

    /// The links from s to those of the best `index` roots that seem to be in the fibre.
    pub(super) fn links(&self, index: usize) -> impl Iterator<Item = Link<'_>> {
        let is_own = move |root: &&Ranked| self.roots[root.position].gap(self.at) <= SAME_POINT;
        // Where one power of R dominates Q, every root misses by little, and that says nothing.
        let best_by_chance = index + 1 + self.roots.len().saturating_sub(index) / CHANCE_ONE_IN;
        let by_chance = self.miss(best_by_chance).min(TRUSTED_MISS);
        let best = self.ranking.iter().take(index).filter(move |root| root.miss < by_chance);
        let own = best.clone().find(is_own);
        best.filter(move |root| !is_own(root)).filter_map(move |root| {
            let miss = root.miss * TRUSTED_MISS / by_chance;
            Some(Link { fibre: self, ends: [own?.position, root.position], miss })
        })
    }

    /// The polynomial of the best `index` roots: S(t, s), a member of the pencil.
    pub(crate) fn member(&self, index: usize) -> Poly<Complex64> {
        let best = self.ranking.iter().take(index).map(|root| self.roots[root.position]);
        Poly::new(from_roots(best.collect()))
    }
}
