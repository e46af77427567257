//! The steps, written out for a reader who has the paper open.

use poly::kernel::peak;
use poly::noise::snap;
use poly::{BiPoly, Curve, Poly, RationalFunction, Scalar};

use super::Steps;

/// The steps interpolate, which leaves about this share of the largest coefficient in every term.
const ROUNDING: f64 = 1e-13;

impl<T: Scalar> Steps<T> {
    /// S, each L_k and Q̃ beside their names, as text or as LaTeX, for these names of P's and of Q's
    /// parameter. A coefficient within rounding of a simple number is written as that.
    pub fn formulas(&self, [t, s]: [&str; 2], is_latex: bool) -> Vec<[String; 2]> {
        let written = |f: &BiPoly<T>, first: &str, second: &str| {
            let window = ROUNDING * f.terms().map(|term| term.2.abs()).fold(0.0, f64::max);
            let f = f.map(|_, _, &c| snap(c, window));
            if is_latex {
                f.latex(first, second).to_string()
            } else {
                f.display(first, second).to_string()
            }
        };
        let name = |variable: &str| written(&BiPoly::new([Poly::identity()]), variable, "");
        let mut lines = vec![[format!("S({}, {})", name(t), name(s)), written(&self.s, t, s)]];
        for (k, eliminant) in (1..).zip(&self.eliminants) {
            let x = format!("x_{k}");
            lines.push([
                format!("{}({}, {})", name(&format!("L_{k}")), name(s), name(&x)),
                written(eliminant, s, &x),
            ]);
        }
        let coords: Option<Vec<_>> = self.q_tilde.coords().iter().map(simple).collect();
        let curve = coords
            .and_then(|coords| Curve::new(coords).ok())
            .unwrap_or_else(|| self.q_tilde.clone());
        lines.push(match is_latex {
            true => [format!("\\tilde{{Q}}({})", name(s)), curve.latex(s).to_string()],
            false => [format!("Q~({s})"), curve.display(s).to_string()],
        });
        lines
    }
}

/// The ratio with 1 as the largest coefficient of its denominator.
fn simple<T: Scalar>(x: &RationalFunction<T>) -> Option<RationalFunction<T>> {
    let largest = x.den().coeffs().iter().max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    let [num, den] = x.parts().map(|part| {
        let part = part.map(|c| c.quotient(largest));
        part.map(|&c| snap(c, ROUNDING * peak(part.coeffs())))
    });
    RationalFunction::new(num, den).ok()
}
