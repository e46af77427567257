//! Clearing rounding debris from a result.

use crate::{Complex64, Scalar};

/// Simple numbers are the multiples of one over this: every fraction with a denominator up to 16,
/// and every decimal of five places.
const SIMPLE: f64 = 720_720.0 * 10_000.0;

/// The nearest simple number if it is within `window`, in each of the real and imaginary parts.
#[inline]
pub fn snap<T: Scalar>(value: T, window: f64) -> T {
    let part = |x: f64| {
        // Adding and subtracting 1.5·2⁵² rounds to a whole number.
        let simple = (x * SIMPLE + 6_755_399_441_055_744.0 - 6_755_399_441_055_744.0) / SIMPLE;
        let unambiguous = simple == 0.0 || (window * SIMPLE < 0.01 && x.abs() < 1e5);
        if unambiguous && (simple - x).abs() <= window { simple } else { x }
    };
    let z = value.to_complex();
    T::from_complex(Complex64::new(part(z.re), if T::IS_COMPLEX { part(z.im) } else { 0.0 }))
}
