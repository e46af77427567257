//! The roots of a quartic of which one is known, by Cardano's formula for the other three.
//!
//! Degree 4 is the commonest case. The formula can lose digits, so its roots are only guesses, which
//! one sweep of the iteration then confirms.

use poly::Complex64;
use poly::kernel::Point;

/// A cube root of 1.
const TURN: Complex64 = Complex64::new(-0.5, 0.866_025_403_784_438_6);

/// `None` for any other degree. Where the formula breaks down, the roots are not finite or are 0.
pub(super) fn roots(coeffs: &[Complex64], known: Point) -> Option<[Point; 4]> {
    let &[_, c1, c2, c3, c4] = coeffs else { return None };
    // The monic quotient by t − s is t³ + at² + bt + c.
    let (s, unit) = (known.to_complex(), c4.inv());
    let a = c3 * unit + s;
    let b = c2 * unit + s * a;
    let c = c1 * unit + s * b;
    // In x = t + a/3 it is x³ + 3px + 2q, with the roots u − p/u for each u³ = −q ± √(q² + p³).
    let shift = a / 3.0;
    let p = b / 3.0 - shift * shift;
    let q = shift * shift * shift + (c - shift * b) / 2.0;
    let root = square_root(q * q + p * p * p);
    let cube = if (root * q.conj()).re > 0.0 { -q - root } else { root - q };
    let u = Complex64::from_polar(cube.norm_sqr().sqrt().cbrt(), cube.arg() / 3.0);
    let [x, y, z] = [u, u * TURN, u * TURN.conj()].map(|u| Point::new(u - p / u - shift));
    Some([known, x, y, z])
}

/// Either square root, without the trigonometry of [`Complex64::sqrt`].
fn square_root(z: Complex64) -> Complex64 {
    let large = ((z.norm_sqr().sqrt() + z.re.abs()) / 2.0).sqrt();
    let small = z.im / (2.0 * large);
    if z.re >= 0.0 { Complex64::new(large, small) } else { Complex64::new(small, large) }
}

#[cfg(test)]
mod tests {
    use poly::kernel::from_roots;

    use super::*;

    #[test]
    fn planted_roots_are_found() {
        let mut source = corpus::Source::new(1);
        for _ in 0..200 {
            let planted = [(); 4].map(|()| Point::new(source.normal()));
            let found = roots(&from_roots(planted.to_vec()), planted[0]).unwrap();
            assert!(planted.iter().all(|root| found.iter().any(|z| z.gap(*root) < 1e-9)));
        }
    }
}
