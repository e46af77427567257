//! A polynomial from its roots.

use super::{Point, normalize, zeros};
use crate::{Complex64, Scalar, vectorized};

/// With this few factors no order can lose more than a few bits.
const ANY_ORDER: usize = 6;

/// Factors between rescalings. Each changes a size by a bounded ratio, so this cannot overflow.
const RESCALE_EVERY: usize = 16;

/// The coefficients, of 2-norm 1, of the form of degree `roots.len()` with these roots.
pub fn from_roots(mut roots: Vec<Point>) -> Vec<Complex64> {
    if roots.len() > ANY_ORDER {
        leja_order(&mut roots);
    }
    let mut product = zeros(roots.len() + 1);
    product[0] = Complex64::ONE;
    for (done, root) in roots.iter().enumerate() {
        let [low, high] = root.factor();
        let mut below = Complex64::ZERO;
        for c in &mut product[..done + 2] {
            (*c, below) = (*c * low + below * high, *c);
        }
        if done % RESCALE_EVERY == RESCALE_EVERY - 1 {
            normalize(&mut product[..done + 2]);
        }
    }
    normalize(&mut product);
    product
}

/// Orders the roots so that each is as far as possible from those before it, by the product of
/// distances on the sphere.
fn leja_order(roots: &mut [Point]) {
    let mut factors: Vec<[Complex64; 2]> = roots.iter().map(|root| root.factor()).collect();
    let mut scores = vec![1.0; roots.len()];
    let mut rescale = 1.0;
    for next in 1..roots.len() {
        let [u, v] = factors[next - 1];
        vectorized!(for (score, [low, high]) in scores[next..].iter_mut().zip(&factors[next..]) {
            *score *= rescale * (low * v - high * u).abs_sqr();
        });
        let best = (next..roots.len()).fold(next, |a, b| if scores[b] > scores[a] { b } else { a });
        rescale = 1.0 / scores[best].max(1e-100);
        roots.swap(next, best);
        factors.swap(next, best);
        scores.swap(next, best);
    }
}
