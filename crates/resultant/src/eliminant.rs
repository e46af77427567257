//! The resultants L_k of Step 5.

use linalg::in_parallel;
use poly::kernel::{Point, eval_at, normalize, roots};
use poly::{BiPoly, Complex64, Curve, MAX_DEGREE, Poly, RationalFunction, Scalar};

use crate::interpolate::{Circle, divide_by_largest};
use crate::{Error, Scaled};

/// For each coordinate a/b of `curve`, L(s, x) = Resₜ(x·b − a, s·N − M), where `r` = M/N. It
/// vanishes when s = R(t) and x = (a/b)(t) for some t. If a/b = q(R), it is (x − q(s))^deg R
/// cleared of denominators. s is the first variable, and the largest coefficient is scaled to 1.
///
/// At each of n + 1 values of s on the unit circle, Poisson's formula gives L as the product of
/// x·b − a over the ℓ roots of s·N − M. Interpolation in s then gives each power of x to about
/// n·ℓ roundings of its own largest coefficient. It costs O(n²ℓ).
pub fn eliminants<T: Scalar>(
    curve: &Curve<T>,
    r: &RationalFunction<T>,
) -> Result<Vec<BiPoly<T>>, Error> {
    if r.degree() == 0 {
        return Err(Error::Constant);
    }
    let degree = curve.degree().max(r.degree());
    if degree > MAX_DEGREE {
        return Err(Error::TooLarge { degree, limit: MAX_DEGREE });
    }
    let circle = Circle::new(curve.degree() + 1);
    let fibres: Vec<Fibre> = circle.nodes().map(|s| Fibre::new(r, s)).collect::<Result<_, _>>()?;
    let eliminant = |x: &RationalFunction<T>| {
        let (products, scales): (Vec<_>, Vec<_>) =
            in_parallel(&fibres, |f| f.product(x)).into_iter().unzip();
        let scales = Scaled::level(&scales);
        let row = |power: usize| {
            let values: Vec<_> = products.iter().zip(&scales).map(|(p, s)| p[power] * s).collect();
            circle.interpolate(&values)[..=x.degree()].to_vec()
        };
        let mut rows = in_parallel(0..=r.degree(), row);
        divide_by_largest(&mut rows).ok_or(Error::Vanishes)?;
        Ok(BiPoly::new(rows.into_iter().map(|row| row.into_iter().map(T::from_complex).collect())))
    };
    curve.coords().iter().map(eliminant).collect()
}

/// s·N − M in factors: `scale` times the product of v·t − u over its roots (u : v).
struct Fibre {
    roots: Vec<Point>,
    scale: Scaled<Complex64>,
}

impl Fibre {
    fn new<T: Scalar>(r: &RationalFunction<T>, s: Complex64) -> Result<Self, Error> {
        let form = r.den().to_complex().scale(s) - r.num().to_complex();
        let (roots, converged) = roots(&form.padded(r.degree()));
        if !converged {
            return Err(poly::Error::NoConvergence.into());
        }
        // The scale is read off where the form is large, and so far from every root.
        let probes = Circle::new(8);
        let values = probes.nodes().map(|t| (t, form.eval(t)));
        let (t, value) = values.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap_or_default();
        let factor =
            |z: &Point| Scaled::new(if z.outside { z.w * t - 1.0 } else { t - z.w }).recip();
        let scale = roots.iter().map(factor).fold(Scaled::new(value), Scaled::times);
        Ok(Self { roots, scale })
    }

    /// L at this s, as coefficients in x of norm 1 and their scale.
    fn product<T: Scalar>(&self, x: &RationalFunction<T>) -> (Vec<Complex64>, Scaled<Complex64>) {
        let (mut product, mut scale) = (vec![Complex64::ONE], self.scale.pow(x.degree()));
        let degree = x.degree();
        for &root in &self.roots {
            // A zero coordinate has degree 0 whatever its denominator.
            let value = |p: &Poly<T>| eval_at(p.coeffs(), degree, root);
            let den = if x.num().is_zero() { Complex64::ONE } else { value(x.den()) };
            product = poly::kernel::convolve(&product, &[-value(x.num()), den]);
            scale = scale.times(Scaled::new(normalize(&mut product).into()));
        }
        (product, scale)
    }
}
