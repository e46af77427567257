//! Products of long polynomials with ball coefficients.
//!
//! A ball at a time, the radius takes most of the work and nothing fills a vector. So the centres
//! are multiplied in compensated arithmetic, and the radii come from two plain products.

use num_traits::One;
use poly::kernel::{WidePoly, convolve};
use poly::{Poly, vectorized};

use crate::ball::{Ball, UNDERFLOW};

/// Up to this degree a product is formed a ball at a time, which keeps exact results exact.
const SHORT: usize = 128;

/// A ball that holds each coefficient of the product, in O(mn).
///
/// A compensated sum of k products errs by at most about (k + 2)²·ε² of the sum of their sizes
/// (Ogita, Rump and Oishi, SIAM J. Sci. Comput. 26, 2005). That is doubled for the low parts, and
/// doubled again for the rounding of the bound itself.
pub(crate) fn product(a: &Poly<Ball>, b: &Poly<Ball>) -> Poly<Ball> {
    let (short, long) = if a.degree() <= b.degree() { (a, b) } else { (b, a) };
    if long.degree() <= SHORT || short.is_zero() {
        return a * b;
    }
    let parts = |p: &Poly<Ball>, part: fn(Ball) -> f64| {
        Vec::from_iter(p.coeffs().iter().copied().map(part))
    };
    let [short_high, long_high] = [short, long].map(|p| parts(p, Ball::centre));
    let [short_low, long_low] = [short, long].map(|p| parts(p, Ball::remainder));
    let len = short.degree() + long.degree() + 1;
    let mut sum = WidePoly::new(&[], len);
    vectorized!(sum.add_wide_product((&long_high, &long_low), &short_high));
    let cross = convolve(&short_low, &long_high);

    let terms = (short.degree() + 3) as f64;
    let rounding = 4.0 * (terms * f64::EPSILON).powi(2);
    let [short_size, long_size] = [short, long].map(|p| parts(p, Ball::upper_abs));
    let short_error = short.coeffs().iter().map(|c| c.radius() + rounding * c.upper_abs());
    let from_short = convolve(&Vec::from_iter(short_error), &long_size);
    let from_long = convolve(&short_size, &parts(long, Ball::radius));
    let (high, low) = sum.head(len);
    let coefficient = |i: usize| {
        let radius = (from_short[i] + from_long[i]) * (1.0 + 2.0 * terms * f64::EPSILON);
        Ball::new(high[i], low[i], radius + terms * UNDERFLOW) + cross[i].into()
    };
    (0..len).map(coefficient).collect()
}

/// Σ fᵢ·numⁱ·den^(order−i), by halves, so that most of the work is in long products.
pub(crate) fn compose(f: &Poly<Ball>, [num, den]: &[Poly<Ball>; 2], order: usize) -> Poly<Ball> {
    if order <= 1 || order * num.degree().max(den.degree()) <= SHORT {
        return f.compose_homogeneous(num, den, order);
    }
    let (coeffs, split) = (f.padded(order), order.div_ceil(2));
    let map = [num.clone(), den.clone()];
    let low = compose(&Poly::new(&coeffs[..split]), &map, split - 1);
    let high = compose(&Poly::new(&coeffs[split..]), &map, order - split);
    product(&low, &power(den, order + 1 - split)) + product(&high, &power(num, split))
}

pub(crate) fn power(p: &Poly<Ball>, exponent: usize) -> Poly<Ball> {
    let mut result = Poly::constant(Ball::one());
    for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
        result = product(&result, &result);
        if exponent >> bit & 1 == 1 {
            result = product(&result, p);
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use corpus::Source;

    use super::*;

    fn thirds(source: &mut Source, degree: usize) -> Poly<Ball> {
        source.poly::<f64>(degree).map(|&c| Ball::from(c) / 3.0.into())
    }

    fn overlap_closely(a: &Poly<Ball>, b: &Poly<Ball>) -> bool {
        let size = a.coeffs().iter().map(|c| c.upper_abs()).fold(0.0, f64::max);
        (a - b)
            .coeffs()
            .iter()
            .all(|c| c.lower() <= 0.0 && 0.0 <= c.upper() && c.radius() < 1e-20 * size)
    }

    #[test]
    fn a_long_product_agrees_with_ball_arithmetic() {
        let mut source = Source::new(1);
        let (a, b) = (thirds(&mut source, 300), thirds(&mut source, 170));
        assert!(overlap_closely(&product(&a, &b), &(&a * &b)));
    }

    #[test]
    fn a_long_composition_agrees_with_ball_arithmetic() {
        let mut source = Source::new(2);
        let (f, map) = (thirds(&mut source, 5), [thirds(&mut source, 60), thirds(&mut source, 50)]);
        assert!(overlap_closely(
            &compose(&f, &map, 7),
            &f.compose_homogeneous(&map[0], &map[1], 7)
        ));
    }
}
