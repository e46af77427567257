//! The roots of a quartic of which one is known, by Cardano's formula for the other three.
//!
//! Degree 4 is the commonest case. The formula can lose digits, so its roots are checked, and are
//! otherwise only guesses for the iteration.

use super::{Point, eval_at};
use crate::{Complex64, Scalar};

/// A cube root of 1.
const TURN: Complex64 = Complex64::new(-0.5, 0.866_025_403_784_438_6);

/// The formula's roots are not taken as they are if it has lost more digits than this.
const WIDEST_ERROR: f64 = 1e-13;

/// `None` for any other degree. Where the formula breaks down, the roots are not finite or are 0.
pub fn roots(coeffs: &[Complex64], known: Point) -> Option<[Point; 4]> {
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
    let (v, turns) = (p / u, [Complex64::ONE, TURN, TURN.conj()]);
    let [x, y, z] = turns.map(|turn| Point::new(u * turn - v * turn.conj() - shift));
    Some([known, x, y, z])
}

/// Whether each point is a root once each coefficient is changed by at most the share `slack`.
pub fn are_roots(coeffs: &[Complex64], points: &[Point; 4], slack: f64) -> bool {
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
