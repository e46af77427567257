//! The roots of a quartic of which one is known, by Cardano's formula for the other three.
//!
//! Degree 4 is the commonest case. The formula can lose digits, so its roots are checked, and are
//! otherwise only guesses for the iteration.

use poly::kernel::{Point, eval_at};
use poly::{Complex64, Scalar};

/// A cube root of 1.
const TURN: Complex64 = Complex64::new(-0.5, 0.866_025_403_784_438_6);

/// The formula's roots are not taken as they are if it has lost more digits than this.
const WIDEST_ERROR: f64 = 1e-13;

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

/// Whether each point is a root once each coefficient is changed by at most the share `slack`.
pub(super) fn are_roots(coeffs: &[Complex64], points: &[Point; 4], slack: f64) -> bool {
    let &[c0, c1, c2, c3, c4] = coeffs else { return false };
    let (sizes, share) = ([c0, c1, c2, c3, c4].map(|c| c.size()), slack.min(WIDEST_ERROR));
    share > f64::EPSILON
        && points.iter().all(|&at| {
            let radius = at.w.norm_sqr().sqrt();
            let step = |sum: f64, size: &f64| sum * radius + size;
            let terms = match at.outside {
                true => sizes.iter().fold(0.0, step),
                false => sizes.iter().rev().fold(0.0, step),
            };
            eval_at(coeffs, 4, at).size() < share * terms
        })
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

    #[test]
    fn points_pass_for_roots_only_if_they_are() {
        let mut source = corpus::Source::new(2);
        for _ in 0..200 {
            let mut points = [(); 4].map(|()| Point::new(source.normal()));
            let coeffs = from_roots(points.to_vec());
            assert!(are_roots(&coeffs, &points, 1e-8));
            points[3].w *= 1.0 + 1e-9;
            assert!(!are_roots(&coeffs, &points, 1e-8));
        }
    }
}
