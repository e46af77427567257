//! Step 7: from Q̃ to Q.
//!
//! The numerators and the denominator of Q̃ nearly share the (ℓ − 1)-th power of Q's denominator.
//! A gcd of their coefficients cannot be had accurately, so the factor is cancelled in their values.
//! At s = R(t), Q̃ is the mean of P over the fibre of t (Corollary 6), and its denominator without
//! the factor is that of P at t. The forms of Q's degree are fitted to those values.

use std::f64::consts::TAU;

use linalg::{Matrix, Qr, in_parallel};
use poly::kernel::{Few, Point, eval_at, norm, normalize, roots};
use poly::{Complex64, Curve, RationalFunction, Scalar};

use crate::Error;
use crate::problem::{Group, Problem};
use crate::search::pattern::{Pattern, Reduction, present};

/// The parameters are turned by this share of their spacing, off the real axis.
const TURN: f64 = 0.381_966;

/// A parameter t on the unit circle, where errors in values are errors in coefficients (Parseval).
struct Node {
    t: Point,
    /// M and N there.
    map: [Complex64; 2],
    /// The solutions of R = R(t).
    fibre: Vec<Point>,
}

/// Q̃ for this R, simplified to the degrees of the pattern. It costs O(n²ℓ + nm²).
pub(super) fn simplified<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
    r: &RationalFunction<T>,
) -> Result<Curve<T>, Error> {
    let count = problem.degree() + 1;
    let node = |k: usize| {
        let t = Complex64::cis(TAU * (k as f64 + TURN) / count as f64);
        let [m, n] = r.parts().map(|part| part.to_complex());
        let map = [m.eval(t), n.eval(t)];
        let form = m.scale(map[1]) - n.scale(map[0]);
        Node { t: Point { w: t, outside: false }, map, fibre: roots(&form.padded(pattern.index)).0 }
    };
    let nodes = in_parallel(0..count, node);
    let mut forms = Vec::new();
    for (group, to) in problem.groups.iter().zip(&pattern.groups) {
        let fitted = fit(group, to, &nodes);
        forms.push(present(group, &Vec::from_iter(fitted.iter().map(|form| &form[..]))));
    }
    problem.assemble(forms).map_err(|_| Error::NotFound(pattern.index))
}

/// The forms of one group.
fn fit<T: Scalar>(group: &Group<T>, to: &Reduction, nodes: &[Node]) -> Vec<Few<T>> {
    let values = in_parallel(nodes, |node| cancelled(group, node));
    let mut basis = Matrix::from_fn(nodes.len(), to.order + 1, |k, i| {
        let [m, n] = nodes[k].map;
        m.powu(i as u32) * n.powu((to.order - i) as u32)
    });
    let sizes: Vec<f64> = (0..=to.order).map(|i| normalize(basis.col_mut(i))).collect();
    let qr = Qr::new(basis);
    let form = |(j, &limit): (usize, &usize)| {
        let mut target: Vec<Complex64> = values.iter().map(|parts| parts[j]).collect();
        qr.rotate(limit + 1, &mut target);
        qr.back_substitute(&mut target[..=limit]);
        (0..=limit).map(|i| T::from_complex(target[i] / sizes[i])).collect()
    };
    to.limits.iter().enumerate().map(form).collect()
}

/// The parts of Q̃ at R(t), scaled to be those of P at t as nearly as they can.
///
/// In exact arithmetic P is one point all over the fibre. Here the mean weighs each of them by how
/// little an error in the coefficients moves it.
fn cancelled<T: Scalar>(group: &Group<T>, node: &Node) -> Vec<Complex64> {
    let at = |point: Point| -> Vec<Complex64> {
        group.parts.iter().map(|part| eval_at(&part.coeffs, group.degree, point)).collect()
    };
    let own = at(node.t);
    let (mut sum, mut total) = (vec![Complex64::ZERO; own.len()], 0.0);
    for &point in &node.fibre {
        let values = at(point);
        let squares = (0..group.degree).fold(1.0, |sum, _| sum * point.w.norm_sqr() + 1.0);
        // The values times this factor are nearest to P's own, and so is their error.
        let size = norm(&values);
        let factor = poly::kernel::dot(&values, &own) / size / size;
        let weight = 1.0 / (factor.norm_sqr() * squares);
        if weight.is_finite() {
            sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * factor * weight);
            total += weight;
        }
    }
    sum.into_iter().map(|value| value / total).collect()
}
