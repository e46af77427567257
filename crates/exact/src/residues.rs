//! Polynomials modulo a prime, as ascending coefficients.

use dashu_int::IBig;

use crate::field::{Field, LAZY_TERMS};

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

pub(crate) fn trim(coeffs: &mut Vec<u64>) {
    while coeffs.last() == Some(&0) {
        coeffs.pop();
    }
}

impl Field {
    pub(crate) fn of_integers(self, coeffs: &[IBig]) -> Vec<u64> {
        coeffs.iter().map(|c| self.of_integer(c)).collect()
    }

    /// Σ aᵢ·bᵢ over the shorter length.
    #[inline(always)]
    pub(crate) fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let chunks = a.chunks(LAZY_TERMS).zip(b.chunks(LAZY_TERMS));
        chunks.fold(0, |sum, (a, b)| {
            self.add(sum, self.reduce(a.iter().zip(b).map(|(&x, &y)| wide(x, y)).sum()))
        })
    }

    /// 1, t, …, t^(len − 1), so that a value is a dot product.
    pub(crate) fn powers(self, t: u64, len: usize) -> Vec<u64> {
        let mut powers = vec![self.element(1); len];
        for i in 1..len {
            // By halves, so that the products do not wait for one another.
            powers[i] = if i == 1 { t } else { self.mul(powers[i / 2], powers[i - i / 2]) };
        }
        powers
    }

    /// The product of `a` and the polynomial whose coefficients descend in `reversed`.
    pub(crate) fn product(self, a: &[u64], reversed: &[u64]) -> Vec<u64> {
        let top = reversed.len() - 1;
        (0..a.len() + top)
            .map(|k| self.dot(&a[k.saturating_sub(top)..], &reversed[top.saturating_sub(k)..]))
            .collect()
    }

    /// a·x − b·y for polynomials of one length.
    pub(crate) fn combine(self, a: u64, x: &[u64], b: u64, y: &[u64]) -> Vec<u64> {
        let b = self.sub(0, b);
        x.iter().zip(y).map(|(&x, &y)| self.reduce(wide(a, x) + wide(b, y))).collect()
    }

    /// A gcd, up to a constant. Euclid's algorithm without inversions, in O(n²).
    pub(crate) fn gcd(self, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
        trim(&mut a);
        trim(&mut b);
        while let Some(&lead) = b.last() {
            while a.len() >= b.len() {
                let (shift, top) = (a.len() - b.len(), a[a.len() - 1]);
                if shift == 1 && b.len() > 1 {
                    // The usual step: both terms of the quotient in one pass.
                    let next =
                        self.sub(self.mul(top, b[b.len() - 2]), self.mul(lead, a[a.len() - 2]));
                    let (square, high) = (self.mul(lead, lead), self.sub(0, self.mul(lead, top)));
                    let mut below = 0;
                    for (x, &y) in a.iter_mut().zip(&b) {
                        *x = self.reduce(wide(square, *x) + wide(next, y) + wide(high, below));
                        below = y;
                    }
                } else {
                    let (low, high) = a.split_at_mut(shift);
                    low.iter_mut().for_each(|x| *x = self.mul(lead, *x));
                    high.iter_mut().zip(&b).for_each(|(x, &y)| {
                        *x = self.reduce(wide(lead, *x) + wide(self.prime - top, y))
                    });
                }
                a.pop();
                trim(&mut a);
            }
            std::mem::swap(&mut a, &mut b);
        }
        a
    }

    /// Scales a nonzero polynomial to leading coefficient 1.
    pub(crate) fn make_monic(self, coeffs: &mut [u64]) {
        let inverse = self.invert(coeffs[coeffs.len() - 1]);
        coeffs.iter_mut().for_each(|c| *c = self.mul(*c, inverse));
    }
}
