//! Resultants and equations whose values are known in closed form.

use resultant::poly::{BiPoly, Complex64, Curve, Poly};
use resultant::{Error, determinant, eliminants, implicitize, resultant, sylvester_matrix};

fn poly(text: &str) -> Poly {
    text.parse().unwrap()
}

/// The largest difference of coefficients, once `found` is scaled to match one term of `truth`.
fn gap(found: &BiPoly, truth: &BiPoly) -> f64 {
    let (i, j, c) = truth.terms().max_by(|a, b| a.2.abs().total_cmp(&b.2.abs())).unwrap();
    let difference = found.map(|_, _, f| f / found.coeff(i, j)) - truth.map(|_, _, t| t / c);
    difference.terms().map(|term| term.2.abs()).fold(0.0, f64::max)
}

#[test]
fn resultants_are_products_of_root_differences() {
    let (f, g) = (poly("(t - 1)(t - 2)"), poly("3(t - 5)"));
    let rows = sylvester_matrix(&f, &g).unwrap();
    assert_eq!(rows, [[1.0, -3.0, 2.0], [3.0, -15.0, 0.0], [0.0, 3.0, -15.0]]);
    for (f, g, truth) in [(&f, &g, 108.0), (&poly("t"), &g, -15.0), (&g, &poly("t"), 15.0)] {
        assert!((resultant(f, g).unwrap().to_scalar() - truth).abs() < 1e-12);
    }
    assert_eq!(resultant(&poly("t^3"), &poly("t^2")).unwrap().to_scalar(), 0.0);
    assert_eq!(resultant(&poly("2"), &poly("3")).unwrap().to_scalar(), 1.0);
    assert_eq!(determinant(&[vec![1.0, 2.0]]), Err(Error::NotSquare));
}

#[test]
fn determinants_do_not_overflow() {
    // Res(c·(tⁿ − 1), tⁿ − 3) = cⁿ·(−2)ⁿ.
    let value = resultant(&poly("1e160(t^101 - 1)"), &poly("t^101 - 3")).unwrap();
    assert!((value.ln_abs() / (101.0 * 2e160_f64.ln()) - 1.0).abs() < 1e-14);
    assert!(value.mantissa() < 0.0 && value.to_scalar() == f64::NEG_INFINITY);
}

#[test]
fn the_eliminant_of_a_composition_is_a_power() {
    let q: Curve = "((-1 + 3t - t^2)/(t - 3), t^2 + t - 1)".parse().unwrap();
    let r = "(-t^2 - 3t - 1)/(t^3 + 2)".parse().unwrap();
    let found = eliminants(&q.compose(&r).unwrap(), &r).unwrap();
    for (found, q) in found.iter().zip(q.coords()) {
        let base = BiPoly::new([-q.num(), q.den().clone()]);
        assert!(gap(found, &(&base * &base * &base)) < 1e-13);
    }
}

#[test]
fn classical_curves_get_their_equations() {
    for (curve, rows) in [
        ("((1 - t^2)/(1 + t^2), 2t/(1 + t^2))", &["t^2 - 1", "0", "1"][..]),
        ("(3t/(1 + t^3), 3t^2/(1 + t^3))", &["t^3", "-3t", "0", "1"]),
        ("(1e9 t^2, 1e-9 t^3)", &["1e-27 t^3", "0", "-1e18"]),
        ("(t, 1/t)", &["-1", "t"]),
        ("(5, t)", &["t - 5"]),
        ("(t, 0)", &["0", "1"]),
        ("((1 - t^2)/(1 + t^2), 4t/(2 + 2t^2))", &["t^2 - 1", "0", "1"]),
    ] {
        let found = implicitize(&curve.parse().unwrap(), 1e-12).unwrap();
        let truth = BiPoly::new(rows.iter().map(|row| poly(row)));
        assert_eq!(found.equation().terms().count(), truth.terms().count(), "{curve}");
        assert!(gap(found.equation(), &truth) < 1e-14 && found.residual() < 1e-14, "{curve}");
    }
}

#[test]
fn the_residual_tells_a_wrong_curve() {
    let curve = |text: &str| text.parse::<Curve<Complex64>>().unwrap();
    let found = implicitize(&curve("(i t, t^2)"), 1e-12).unwrap();
    assert!(found.residual() < 1e-15);
    assert!(found.residual_on(&curve("(t, t^2)")).unwrap() > 0.1);
    assert_eq!(implicitize(&curve("(t, t, t)"), 1e-8), Err(Error::NotPlane(3)));
    assert_eq!(implicitize(&curve("(1, 2)"), 1e-8), Err(Error::Constant));
}

#[test]
fn the_equation_of_a_bezier_sextic_passes_through_its_arc() {
    let text = "(196t^6 - 522t^5 + 540t^4 - 260t^3 + 45t^2 + 6t + 3, -115t^6 + 240t^5 - 135t^4 + 15t^2 + 4)";
    let curve: Curve = text.parse().unwrap();
    let found = implicitize(&curve, 1e-8).unwrap();
    for t in [0.2, 0.45, 0.7, 0.95] {
        // The equation changes sign across the curve, within a millionth.
        let (point, next) = (curve.eval(t), curve.eval(t + 1e-3));
        let (dx, dy) = (next[0] - point[0], next[1] - point[1]);
        let beside = |step: f64| found.equation().eval(point[0] - step * dy, point[1] + step * dx);
        let step = 1e-6 / dx.hypot(dy);
        assert!(beside(step) * beside(-step) < 0.0, "{t}");
    }
}

#[test]
fn small_top_terms_keep_the_degree() {
    let curve: Curve = "(0.01t^10 + t^9 + t, 0.01t^10 + t^2)".parse().unwrap();
    assert_eq!(implicitize(&curve, 1e-8).unwrap().degree(), 10);
}

#[test]
fn the_folium_is_written_with_whole_numbers() {
    let curve: Curve = "(3t/(1 + t^3), 3t^2/(1 + t^3))".parse().unwrap();
    let whole = implicitize(&curve, 1e-8).unwrap().whole_equation().unwrap();
    assert_eq!(whole.display("x", "y").to_string(), "x^3 + y^3 - 3*x*y");
}
