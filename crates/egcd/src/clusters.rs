//! Whether the roots that an answer cancels or merges form clusters.
//!
//! Where roots crowd, a polynomial is small between them, and a change far below the tolerance can
//! make any two meet. So the last test is on values. A cluster is much nearer to itself than to the
//! roots that remain: on a circle round it, half the way to those, the polynomial and its fit agree
//! to 1%. By Rouché's theorem they then have as many roots inside, and by the maximum principle a
//! ratio of such polynomials keeps its values outside. It costs O(n²), and is measured at eight
//! points of each circle.

use std::f64::consts::TAU;

use poly::kernel::{Point, eval_at, roots};
use poly::noise::NOISE_LIMIT;
use poly::{Complex64, Scalar};

use crate::factors::Factors;

/// An answer this near is exact but for rounding, and always stands.
pub(crate) const ROUNDING: f64 = 4e-15;

/// The points on a circle, and how many of them may be spoilt by another root that lies close.
const POINTS: usize = 8;
const SPOILT: usize = 2;

/// No circle is wider than this in the chart of its centre.
const WIDEST: f64 = 0.5;

/// A multiple root may be cancelled only in part. What remains of it is then this many times nearer
/// to its centre than the roots that noise has scattered.
const COINCIDENT: f64 = 10.0;

/// One root may lie beside a cluster by chance, if the next is this many times farther. The fits need
/// then agree only to the second share on the circle that leaves it out.
const LONE: f64 = 4.0;
const BESIDE_A_NEIGHBOUR: f64 = 0.2;

/// Polynomials, and what each differs by from its fit.
pub(crate) struct Misfit<'a, T> {
    pub(crate) polys: &'a [Vec<T>],
    pub(crate) residuals: &'a [Vec<T>],
    pub(crate) tolerance: f64,
}

impl<T: Scalar> Misfit<'_, T> {
    /// Whether each root of the divisor stands for a cluster.
    pub(crate) fn cancels_clusters(&self, factors: &Factors<T>) -> bool {
        let remaining: Vec<Point> = factors.cofactors.iter().flat_map(|u| roots(u).0).collect();
        roots(&factors.divisor).0.into_iter().all(|root| {
            let gaps = gaps(root, &remaining);
            self.stands_apart(root, &gaps)
                || self.has_one_neighbour(root, &gaps)
                || self.holds_its_remains(root, &gaps)
        })
    }

    /// Whether the roots that merge at `centre` are a cluster.
    pub(crate) fn merges_a_cluster(&self, centre: Point, remaining: &[Point]) -> bool {
        self.stands_apart(centre, &gaps(centre, remaining))
    }

    fn stands_apart(&self, centre: Point, gaps: &[f64]) -> bool {
        self.agrees(centre, gaps[0] / 2.0, NOISE_LIMIT)
    }

    fn has_one_neighbour(&self, centre: Point, gaps: &[f64]) -> bool {
        gaps.get(1).is_some_and(|&next| next > LONE * gaps[0] && self.stands_apart(centre, &[next]))
            && self.agrees(centre, gaps[0] / 2.0, BESIDE_A_NEIGHBOUR)
    }

    fn holds_its_remains(&self, centre: Point, gaps: &[f64]) -> bool {
        let agrees = |radius: f64| self.agrees(centre, radius, NOISE_LIMIT);
        gaps.windows(2).any(|pair| {
            let (inner, outer) = (COINCIDENT * pair[0], pair[1] / 2.0);
            inner < outer && !agrees(inner) && agrees(outer)
        })
    }

    /// Whether the fits are within this share, or the tolerance, on a circle.
    fn agrees(&self, centre: Point, radius: f64, share: f64) -> bool {
        let is_spoilt = |&k: &usize| {
            let offset = Complex64::from_polar(radius, TAU * (k as f64 + 0.5) / POINTS as f64);
            let at = Point { w: centre.w + offset, ..centre };
            // Where a high power of w would overflow, the other chart gives the same ratio.
            let at = if at.w.norm_sqr() > 1.0 {
                Point { w: at.w.finv(), outside: !at.outside }
            } else {
                at
            };
            let size = |p: &[T]| eval_at(p, p.len() - 1, at).norm();
            self.polys
                .iter()
                .zip(self.residuals)
                .any(|(f, miss)| !(size(miss) <= share.max(self.tolerance) * size(f)))
        };
        (0..POINTS).filter(is_spoilt).count() <= SPOILT
    }
}

/// The distances in its chart from `centre` to the roots near it, rising, and then the most that counts.
fn gaps(centre: Point, remaining: &[Point]) -> Vec<f64> {
    let in_chart = |z: &Point| if z.outside == centre.outside { z.w } else { z.w.finv() };
    let mut gaps: Vec<f64> = remaining.iter().map(|z| (in_chart(z) - centre.w).norm()).collect();
    gaps.retain(|&gap| gap < 2.0 * WIDEST);
    gaps.sort_by(f64::total_cmp);
    gaps.push(2.0 * WIDEST);
    gaps
}
