//! Theorems 2, 3 and 4 as computations.

use poly::kernel::{convolve, dot, normalize, peak, unit_scale};
use poly::{BiPoly, Curve, Poly, RationalFunction, Scalar, vectorized};
use resultant::{Implicit, implicitize};

use crate::error::{Error, check_dimensions};

/// Top terms of an implicit equation below this are taken for rounding.
const ROUNDING: f64 = 1e-13;

/// Coefficients of a polynomial of norm 1 below this have no effect on the peak of its powers.
const NEGLIGIBLE: f64 = 1e-17;

/// Theorem 2's test: the least ε̄ for which Q is an ε̄-numerical reparametrization of P by R.
///
/// Since L_k(R, p_k) = 0, the theorem's condition on W_k comes to
/// ‖num(H_k(t, R(t)))^ℓ‖ ≤ ε̄^ℓ·‖H_k‖^ℓ in the ∞-norm, where
/// H_k(t, s) = p_k1(t)·q_k2(s) − q_k1(s)·p_k2(t). That depends on how R = M/N is scaled, so R is
/// taken with ‖N‖∞ = 1. The theorem holds at a tolerance ε if ε̄ ≤ ε. It costs O(n²ℓ²).
#[doc(alias = "theorem_2")]
pub fn epsilon_bar<T: Scalar>(
    p: &Curve<T>,
    q: &Curve<T>,
    r: &RationalFunction<T>,
) -> Result<f64, Error> {
    check_dimensions(p, q)?;
    let [m, n] = r.parts().map(|part| part.scale((1.0 / r.den().norm_inf()).into()));
    let least = |(x, y): (&RationalFunction<T>, &RationalFunction<T>)| {
        // H is linear in each of these pairs, so scaling a pair changes nothing.
        let [[a, b], [c, d]] = [x, y].map(|f| {
            let scale = unit_scale(f.num().coeffs()).sqrt() * unit_scale(f.den().coeffs()).sqrt();
            f.parts().map(|part| part.scale(scale.into()))
        });
        let h = BiPoly::product(&a, &d) - BiPoly::product(&b, &c);
        let size = h.terms().map(|term| term.2.abs()).fold(0.0, f64::max);
        let [c, d] = [c, d].map(|part| part.compose_homogeneous(&m, &n, y.degree()));
        let numerator = a * d - b * c;
        if numerator.is_zero() { 0.0 } else { norm_of_power(&numerator, r.degree().max(1)) / size }
    };
    let worst =
        |worst: f64, value: f64| if value.is_nan() { f64::INFINITY } else { worst.max(value) };
    Ok(p.coords().iter().zip(q.coords()).map(least).fold(0.0, worst))
}

/// ‖fᵖ‖∞^(1/p).
fn norm_of_power<T: Scalar>(f: &Poly<T>, power: usize) -> f64 {
    let mut base = f.coeffs().to_vec();
    let size = normalize(&mut base);
    let (mut product, mut log) = (vec![T::one()], 0.0);
    for _ in 0..power {
        product = convolve(&product, &base);
        log += normalize(&mut product).ln();
        // The ends of a power fall far below its rounding, and most of the work would go to them.
        let matters = |c: &T| !(c.abs() < NEGLIGIBLE);
        product.truncate(product.iter().rposition(matters).map_or(1, |last| last + 1));
        product.drain(..product.iter().position(matters).unwrap_or(0));
    }
    size * ((log + peak(&product).ln()) / power as f64).exp()
}

fn equations<T: Scalar>(p: &Curve<T>, q_tilde: &Curve<T>) -> Result<[Implicit<T>; 2], Error> {
    Ok([implicitize(p, ROUNDING)?, implicitize(q_tilde, ROUNDING)?])
}

/// Theorem 3: the degrees of the implicit equations of the plane curves P and Q̃, which it says
/// are equal.
#[doc(alias = "theorem_3")]
pub fn implicit_degrees<T: Scalar>(p: &Curve<T>, q_tilde: &Curve<T>) -> Result<[usize; 2], Error> {
    Ok(equations(p, q_tilde)?.map(|equation| equation.degree()))
}

/// Theorem 4: the sine of the angle between the top forms of the implicit equations of the plane
/// curves P and Q̃. It says that this is 0, so that they have the same points at infinity. The
/// result is 1 if the degrees differ.
#[doc(alias = "theorem_4")]
pub fn top_form_angle<T: Scalar>(p: &Curve<T>, q_tilde: &Curve<T>) -> Result<f64, Error> {
    let [mut f, mut h] = equations(p, q_tilde)?.map(|equation| equation.top_form());
    if f.len() != h.len() {
        return Ok(1.0);
    }
    normalize(&mut f);
    normalize(&mut h);
    let along = vectorized!(dot(&f, &h));
    Ok((Poly::new(h) - Poly::new(f).scale(along)).norm())
}
