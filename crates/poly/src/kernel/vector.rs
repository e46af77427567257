//! Dot products, norms and convolutions.

use crate::{Scalar, compiled_once, vectorized};

/// Independent partial sums in a dot product: enough to fill two 512-bit registers.
const LANES: usize = 16;

/// A vector of zeros. The zero is hidden from the compiler, which would call `calloc`: glibc serves
/// that without its cache of small blocks, at several times the cost.
#[inline(always)]
pub fn zeros<T: Scalar>(len: usize) -> Vec<T> {
    let zero = std::hint::black_box(T::zero());
    (0..len).map(|_| zero).collect()
}

/// Σ conj(aᵢ)·bᵢ. Call it inside `vectorized!`.
#[inline(always)]
pub fn dot<T: Scalar>(a: &[T], b: &[T]) -> T {
    let len = a.len().min(b.len());
    let (a_chunks, a_rest) = a[..len].as_chunks::<LANES>();
    let (b_chunks, b_rest) = b[..len].as_chunks::<LANES>();
    let mut total = T::zero();
    if len >= LANES {
        let mut sums = [T::zero(); LANES];
        for (x, y) in a_chunks.iter().zip(b_chunks) {
            for lane in 0..LANES {
                sums[lane] = sums[lane].add_product(x[lane].conj(), y[lane]);
            }
        }
        // Opaque, so that the final additions do not shape the vectors of the loop above.
        let s = std::hint::black_box(sums);
        for lane in 0..4 {
            total += (s[lane] + s[lane + 4]) + (s[lane + 8] + s[lane + 12]);
        }
    }
    // Four short chains of products finish sooner than one long one.
    let ((a_quads, a_rest), (b_quads, b_rest)) = (a_rest.as_chunks::<4>(), b_rest.as_chunks::<4>());
    let mut sums = [T::zero(); 4];
    for (x, y) in a_quads.iter().zip(b_quads) {
        for lane in 0..4 {
            sums[lane] = sums[lane].add_product(x[lane].conj(), y[lane]);
        }
    }
    for (x, &y) in a_rest.iter().zip(b_rest) {
        total = total.add_product(x.conj(), y);
    }
    total + ((sums[0] + sums[2]) + (sums[1] + sums[3]))
}

/// y += factor·x over the shorter length. Call it inside `vectorized!`.
#[inline(always)]
pub fn axpy<T: Scalar>(y: &mut [T], factor: T, x: &[T]) {
    for (y, &x) in y.iter_mut().zip(x) {
        *y = y.add_product(factor, x);
    }
}

/// The largest absolute value.
#[inline]
pub fn peak<T: Scalar>(values: &[T]) -> f64 {
    values.iter().map(|v| v.abs()).fold(0.0, |peak, size| if size > peak { size } else { peak })
}

/// The power of two that brings the largest value into [1, 2), or as near as the range allows.
/// Scaling by it is exact.
#[inline]
pub fn unit_scale<T: Scalar>(values: &[T]) -> f64 {
    let exponent = (peak(values).to_bits() >> 52).clamp(1, 2045);
    f64::from_bits((2046 - exponent) << 52)
}

/// The 2-norm, rescaled where the squares would leave the range of `f64`.
#[inline(always)]
pub fn norm<T: Scalar>(values: &[T]) -> f64 {
    let square = if values.len() < LANES {
        values.iter().fold(0.0, |sum, v| sum + v.abs_sqr())
    } else {
        compiled_once!(long_square as fn(&[T]) -> f64)(values)
    };
    if (1e-280..1e280).contains(&square) { square.sqrt() } else { rescaled_norm(values) }
}

#[inline(never)]
fn long_square<T: Scalar>(values: &[T]) -> f64 {
    vectorized!(dot(values, values)).to_complex().re
}

#[cold]
fn rescaled_norm<T: Scalar>(values: &[T]) -> f64 {
    let scale = unit_scale(values);
    values.iter().fold(0.0, |sum, &v| sum + (v * scale).abs_sqr()).sqrt() / scale
}

/// Scales to 2-norm 1 and returns the old norm. Values too small to invert are left alone.
#[inline(always)]
pub fn normalize<T: Scalar>(values: &mut [T]) -> f64 {
    let size = norm(values);
    if size.is_normal() {
        let inverse = 1.0 / size;
        values.iter_mut().for_each(|v| *v = *v * inverse);
    }
    size
}

/// A Gram–Schmidt step: removes the part along a unit vector, then does as [`normalize`] does.
pub fn orthonormalize<T: Scalar>(values: &mut [T], unit: &[T]) -> f64 {
    vectorized!(axpy(values, -dot(unit, values), unit));
    normalize(values)
}

/// Adds the product of two polynomials to `sum`, which holds all of it. Call it inside
/// `vectorized!`.
#[inline(always)]
pub fn convolve_into<T: Scalar>(sum: &mut [T], a: &[T], b: &[T]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    // Four terms at a time quarter the traffic on `sum`.
    let mut done = 0;
    if long.len() >= 2 * LANES {
        for &[c0, c1, c2, c3] in short.as_chunks::<4>().0 {
            let n = long.len();
            let out = &mut sum[done..done + n + 3];
            let terms = long[3..].iter().zip(&long[2..]).zip(&long[1..]).zip(long);
            for (y, (((&x0, &x1), &x2), &x3)) in out[3..].iter_mut().zip(terms) {
                *y = y.add_product(c0, x0).add_product(c1, x1);
                *y = y.add_product(c2, x2).add_product(c3, x3);
            }
            for (shift, c) in [c0, c1, c2, c3].into_iter().enumerate() {
                axpy(&mut out[shift..3], c, long);
                axpy(&mut out[n..], c, &long[n - shift..]);
            }
            done += 4;
        }
    }
    for (shift, &c) in short.iter().enumerate().skip(done) {
        axpy(&mut sum[shift..], c, long);
    }
}

/// The product of two polynomials, neither empty.
pub fn convolve<T: Scalar>(a: &[T], b: &[T]) -> Vec<T> {
    compiled_once!(product as fn(&[T], &[T]) -> Vec<T>)(a, b)
}

fn product<T: Scalar>(a: &[T], b: &[T]) -> Vec<T> {
    let mut product = zeros(a.len() + b.len() - 1);
    vectorized!(convolve_into(&mut product, a, b));
    product
}
