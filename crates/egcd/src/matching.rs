//! Starts from the roots: those of one polynomial that the others nearly share.
//!
//! Simple roots keep the accuracy of each coefficient however they spread, where a null vector
//! keeps only that of the largest. They also cost O(n²), against O(n³).

use linalg::in_parallel;
use poly::kernel::{Point, convolve, dot, eval_at, from_roots, norm, roots};
use poly::{Complex64, Scalar, vectorized};

use crate::factors::Factors;
use crate::sizes::own_sizes;

/// A root of a real polynomial is real if its imaginary part is below this share of it.
const REAL: f64 = 1e-9;

/// A polynomial that is below this share of its terms at a point has a root there but for rounding.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A root that may be common, with its conjugate if the polynomials are real and it is not.
struct Match {
    root: Point,
    degree: usize,
    /// The farthest that any polynomial's partner is from it, relative to their size.
    gap: f64,
    /// Whether every polynomial vanishes there. Rounding scatters a multiple root far from such a point.
    is_exact: bool,
}

/// The roots of the polynomial of lowest degree, the most nearly common first.
pub(crate) struct Matching {
    matches: Vec<Match>,
    /// The roots of every polynomial, in their order.
    roots: Vec<Vec<Point>>,
}

impl Matching {
    pub(crate) fn new<T: Scalar>(polys: &[Vec<T>], noise: f64) -> Self {
        let roots = in_parallel(polys, |f| roots(f).0);
        let mut all: Vec<&Vec<Point>> = roots.iter().collect();
        all.sort_by_key(|roots| roots.len());
        let floors = end_sizes(polys, noise);
        let mut gaps = vec![0.0_f64; all[0].len()];
        for others in &all[1..] {
            for (gap, other) in gaps.iter_mut().zip(partner_gaps(all[0], others, floors)) {
                *gap = gap.max(other);
            }
        }
        let sizes = Vec::from_iter(polys.iter().map(|f| Vec::from_iter(f.iter().map(|c| c.abs()))));
        let mut matches = Vec::new();
        for (&root, gap) in all[0].iter().zip(gaps) {
            let is_exact = polys.iter().zip(&sizes).all(|(f, sizes)| {
                let terms = eval_at(sizes, f.len() - 1, Point { w: root.w.norm().into(), ..root });
                eval_at(f, f.len() - 1, root).norm() <= ROUNDING * terms.re
            });
            if T::IS_COMPLEX || root.w.im.abs() <= REAL * root.w.re.abs() {
                matches.push(Match { root, degree: 1, gap, is_exact });
            } else if root.w.im > 0.0 {
                matches.push(Match { root, degree: 2, gap, is_exact });
            }
        }
        matches.sort_by(|a, b| b.is_exact.cmp(&a.is_exact).then(a.gap.total_cmp(&b.gap)));
        Self { matches, roots }
    }

    /// The degree of the best match, of the best two, and so on.
    pub(crate) fn degrees(&self) -> Vec<usize> {
        let mut total = 0;
        let running = |found: &Match| {
            total += found.degree;
            total
        };
        self.matches.iter().map(running).collect()
    }

    /// The number of matches within this gap.
    pub(crate) fn count_within(&self, gap: f64) -> usize {
        self.matches.iter().take_while(|found| found.gap <= gap).count()
    }

    /// The roots of the best matches, if their degrees can add up to this one.
    fn common(&self, degree: usize) -> Option<Vec<Point>> {
        let mut chosen = Vec::with_capacity(degree);
        for &Match { root, degree: size, .. } in &self.matches {
            if chosen.len() + size <= degree {
                chosen.extend(&[root, Point { w: root.w.conj(), ..root }][..size]);
            }
        }
        (chosen.len() == degree).then_some(chosen)
    }

    /// The divisor of this degree.
    pub(crate) fn divisor<T: Scalar>(&self, degree: usize) -> Option<Vec<T>> {
        self.common(degree).map(product)
    }

    /// That divisor, with each cofactor from the roots that are left. It needs no matrix.
    pub(crate) fn factors<T: Scalar>(&self, polys: &[Vec<T>], degree: usize) -> Option<Factors<T>> {
        let common = self.common(degree)?;
        let divisor: Vec<T> = product(common.clone());
        let cofactor = |(f, roots): (&Vec<T>, &Vec<Point>)| {
            let (mut left, mut factors) =
                (roots.clone(), Vec::from_iter(roots.iter().map(|root| root.factor())));
            for &root in &common {
                let position = nearest(root, &factors).1;
                left.swap_remove(position);
                factors.swap_remove(position);
            }
            let cofactor: Vec<T> = product(left);
            let whole = convolve(&divisor, &cofactor);
            let scale = vectorized!(dot(&whole, f)) * norm(&whole).powi(-2);
            cofactor.into_iter().map(|c| c * scale).collect()
        };
        let cofactors = polys.iter().zip(&self.roots).map(cofactor).collect();
        Some(Factors { divisor, cofactors })
    }
}

fn product<T: Scalar>(roots: Vec<Point>) -> Vec<T> {
    from_roots(roots).into_iter().map(T::from_complex).collect()
}

/// The gap to the nearest of these linear factors' roots, and its position.
fn nearest(root: Point, factors: &[[Complex64; 2]]) -> (f64, usize) {
    let [u, v] = root.factor();
    let (mut least, mut position) = (f64::INFINITY, 0);
    for (k, [low, high]) in factors.iter().enumerate() {
        let gap = (low * v - high * u).l1_norm();
        if gap < least {
            (least, position) = (gap, k);
        }
    }
    (least, position)
}

/// The size of the smallest root that is not a stray, and one over that of the largest.
fn end_sizes<T: Scalar>(polys: &[Vec<T>], noise: f64) -> [f64; 2] {
    let mut floors = [1.0_f64; 2];
    for f in polys.iter().filter(|f| f.len() > 1) {
        let (sizes, top) = (own_sizes(f, noise), f.len() - 1);
        floors = [floors[0].min(sizes[0] / sizes[1]), floors[1].min(sizes[top] / sizes[top - 1])];
    }
    floors
}

/// Gives each root a partner of its own among `others`, nearest pairs first, and returns the gaps.
fn partner_gaps(roots: &[Point], others: &[Point], floors: [f64; 2]) -> Vec<f64> {
    let mut free: Vec<[Complex64; 2]> = others.iter().map(|other| other.factor()).collect();
    let nearest = |root: Point, free: &[[Complex64; 2]]| {
        let (least, position) = nearest(root, free);
        (least / root.w.l1_norm().max(floors[usize::from(root.outside)]), position)
    };
    let mut gaps: Vec<f64> = roots.iter().map(|&root| nearest(root, &free).0).collect();
    let mut order: Vec<usize> = (0..roots.len()).collect();
    order.sort_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
    for i in order {
        let (gap, position) = nearest(roots[i], &free);
        gaps[i] = gap;
        free.swap_remove(position);
    }
    gaps
}
