//! Roots with fixed multiplicities, moved until their product is nearest to a polynomial.

use linalg::{Matrix, Qr};
use poly::kernel::{Point, from_roots, norm};
use poly::noise::snap;
use poly::{Complex64, Poly, Scalar};

use crate::clusters::Misfit;

/// From the start that a gcd gives, convergence is quadratic or not at all.
const MAX_STEPS: usize = 12;

/// A root this near, relatively, to a simple number is taken to be that number.
pub(crate) const DEBRIS: f64 = 1e-14;

/// A root and how many times it counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Root {
    value: Complex64,
    multiplicity: usize,
}

impl Root {
    pub(crate) fn new(value: Complex64, multiplicity: usize) -> Self {
        Self { value, multiplicity }
    }

    /// The root. Those of a real polynomial are real or in conjugate pairs.
    pub fn value(&self) -> Complex64 {
        self.value
    }

    /// The power of t − root in the polynomial.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }
}

/// The polynomial to be matched.
pub(crate) struct Target {
    coeffs: Vec<Complex64>,
    /// The weights of its own frame, or else even ones.
    weights: Vec<f64>,
    is_real: bool,
}

impl Target {
    pub(crate) fn new<T: Scalar>(p: &Poly<T>, own: Option<Vec<Vec<f64>>>) -> Self {
        let even = || vec![1.0 / p.norm(); p.coeffs().len()];
        let weights = own.and_then(|mut own| own.pop()).unwrap_or_else(even);
        Self { coeffs: p.to_complex().into_coeffs(), weights, is_real: !T::IS_COMPLEX }
    }

    /// The multiple of the product that fits best.
    fn product(&self, roots: &[Root]) -> Vec<Complex64> {
        let copies = |root: &Root| std::iter::repeat_n(Point::new(root.value), root.multiplicity);
        let product = from_roots(roots.iter().flat_map(copies).collect());
        let mut along = self.weighted(&product);
        let length = poly::kernel::normalize(&mut along);
        let factor = poly::kernel::dot(&along, &self.weighted(&self.coeffs)) / length;
        product.into_iter().map(|c| c * factor).collect()
    }

    fn weighted(&self, coeffs: &[Complex64]) -> Vec<Complex64> {
        coeffs.iter().zip(&self.weights).map(|(c, weight)| c * weight).collect()
    }

    fn residual(&self, product: &[Complex64]) -> Vec<Complex64> {
        self.coeffs.iter().zip(product).map(|(a, b)| a - b).collect()
    }

    /// The distance as given, and under the weights.
    pub(crate) fn distances(&self, roots: &[Root]) -> [f64; 2] {
        let residual = self.residual(&self.product(roots));
        [norm(&residual) / norm(&self.coeffs), norm(&self.weighted(&residual))]
    }

    /// Whether each multiple root stands for a cluster of the polynomial's roots.
    pub(crate) fn merges_clusters(&self, roots: &[Root], tolerance: f64) -> bool {
        let residuals = &[self.residual(&self.product(roots))];
        let misfit = Misfit { polys: std::slice::from_ref(&self.coeffs), residuals, tolerance };
        let points: Vec<Point> = roots.iter().map(|root| Point::new(root.value)).collect();
        let is_a_cluster = |k: usize| {
            misfit.merges_a_cluster(points[k], &[&points[..k], &points[k + 1..]].concat())
        };
        (0..roots.len()).filter(|&k| roots[k].multiplicity > 1).all(is_a_cluster)
    }

    /// Gauss–Newton iteration on the roots and the constant factor, at O(n² + nk²) a step.
    pub(crate) fn refine(&self, mut roots: Vec<Root>) -> Vec<Root> {
        let mut distance = self.distances(&roots)[1];
        for _ in 0..MAX_STEPS {
            let product = self.product(&roots);
            let mut jacobian = Matrix::zeros(product.len(), roots.len() + 1);
            for (j, root) in roots.iter().enumerate() {
                jacobian.col_mut(j).copy_from_slice(&self.weighted(&deflate(&product, root.value)));
            }
            jacobian.col_mut(roots.len()).copy_from_slice(&self.weighted(&product));
            let step = Qr::new(jacobian).solve(self.weighted(&self.residual(&product)));
            let mut moved = roots.clone();
            for (root, change) in moved.iter_mut().zip(step) {
                root.value -= change / root.multiplicity as f64;
            }
            let nearer = self.distances(&moved)[1];
            if !(nearer < distance) {
                break;
            }
            (roots, distance) = (moved, nearer);
        }
        roots
    }

    /// Sorts the roots, and clears what rounding has left in them, if they stay as near.
    pub(crate) fn tidy(&self, roots: &mut Vec<Root>, tolerance: f64) {
        let mut tidied = roots.clone();
        for (i, root) in tidied.iter_mut().enumerate() {
            if self.is_real {
                let mirror = root.value.conj();
                let gap = |j: &usize| (roots[*j].value - mirror).l1_norm();
                let partner = (0..roots.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)));
                root.value = (root.value + roots[partner.unwrap_or(i)].value.conj()) / 2.0;
            }
            root.value = snap(root.value, DEBRIS * root.value.norm());
        }
        let allowed = self.distances(roots).map(|old| old.max(tolerance.min(DEBRIS)) * 2.0);
        let [distance, own] = self.distances(&tidied);
        if distance <= allowed[0].min(tolerance.max(allowed[0] / 2.0)) && own <= allowed[1] {
            *roots = tidied;
        }
        let place = |root: &Root| (root.value.re, root.value.im);
        roots.sort_by(|a, b| place(a).partial_cmp(&place(b)).unwrap_or(std::cmp::Ordering::Equal));
    }
}

/// p/(t − z) for a root z, padded to p's length. Division runs from both ends towards the largest
/// term at |z|, which is the stable way (Peters and Wilkinson, J. Inst. Math. Appl. 8, 1971).
fn deflate(p: &[Complex64], z: Complex64) -> Vec<Complex64> {
    let log_size = |i: &usize| p[*i].norm().ln() + *i as f64 * z.norm().max(f64::MIN_POSITIVE).ln();
    let largest = (0..p.len()).max_by(|a, b| log_size(a).total_cmp(&log_size(b))).unwrap_or(0);
    let split = if z == Complex64::ZERO { 0 } else { largest };
    let mut quotient = vec![Complex64::ZERO; p.len()];
    for i in (split..p.len() - 1).rev() {
        quotient[i] = p[i + 1] + z * quotient[i + 1];
    }
    let mut below = Complex64::ZERO;
    for i in 0..split {
        below = (below - p[i]).fdiv(z);
        quotient[i] = below;
    }
    quotient
}
