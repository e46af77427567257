//! Polynomial arithmetic, evaluation, roots and images against known values.

use poly::{BiPoly, Complex64, Curve, Error, Poly, RationalFunction};

fn function(text: &str) -> RationalFunction {
    text.parse().unwrap()
}

#[test]
fn integers_work_as_coefficients() {
    let p = Poly::new([1_i64, 1]);
    assert_eq!(p.pow(4).coeffs(), [1, 4, 6, 4, 1]);
    assert!((p.pow(2) - &p * &p).is_zero());
    assert_eq!(p.pow(3).deriv(), p.pow(2).scale(3));
    assert_eq!(p.pow(2).compose(&Poly::new([-1, 0, 1])).coeffs(), [0, 0, 0, 0, 1]);
    assert_eq!(p.eval_homogeneous(2, 3, 3), 45);
}

#[test]
fn bivariate_products_evaluate_as_products() {
    let f = BiPoly::new([Poly::new([1_i64, 2]), Poly::new([0, 0, 3])]);
    let g = BiPoly::product(&Poly::new([1, -1]), &Poly::new([2, 0, 1]));
    assert_eq!(f.eval(2, 5), 65);
    assert_eq!((&f * &g - &f).eval(2, 5), 65 * -27 - 65);
    assert_eq!((f.at_y(5).eval(2), f.total_degree(), f.degrees()), (65, 3, (2, 1)));
    assert_eq!(f.map(|_, _, &c| c as f64).display("x", "y").to_string(), "3*x^2*y + 2*x + 1");
}

#[test]
fn compensated_evaluation_survives_cancellation() {
    let p = Poly::new([-1.0, 1.0]).pow(7);
    let t: f64 = 1.001;
    let truth = (t - 1.0).powi(7);
    assert!((p.eval_compensated(t) / truth - 1.0).abs() < 1e-8);
    assert!((p.eval(t) / truth - 1.0).abs() > 1e-2);
}

#[test]
fn norms_and_values_do_not_overflow() {
    assert!((Poly::new([3e200, 4e200]).norm() / 5e200 - 1.0).abs() < 1e-15);
    assert!((Poly::new([3e-200, 4e-200]).norm() / 5e-200 - 1.0).abs() < 1e-15);
    let f = function("(2t^900 + 1)/(t^900 - 3)");
    assert_eq!((f.eval(1e5), f.eval(f64::INFINITY)), (2.0, 2.0));
}

#[test]
fn composition_and_derivative_agree_with_evaluation() {
    let curve: Curve = "((t^2 - 1)/(t + 3), t^3)".parse().unwrap();
    let inner = function("(2t + 1)/(t^2 + 1)");
    let composed = curve.compose(&inner).unwrap();
    for (a, b) in composed.eval(0.3).into_iter().zip(curve.eval(inner.eval(0.3))) {
        assert!((a - b).abs() < 1e-14);
    }
    assert_eq!(inner.deriv().unwrap().eval(0.0), 2.0);
}

#[test]
fn planted_roots_come_back() {
    let mut rng = fastrand::Rng::with_seed(1);
    for degree in [1, 2, 3, 7, 9, 17, 100, 700] {
        let planted: Vec<_> = (0..degree)
            .map(|k| {
                let angle = (k as f64 + 0.3 * rng.f64()) * std::f64::consts::TAU / degree as f64;
                Complex64::from_polar(1.0 + (rng.f64() - 0.5) / degree as f64, angle)
            })
            .collect();
        let found = Poly::from_roots(&planted).roots().unwrap();
        assert_eq!(found.len(), degree);
        for z in planted {
            assert!(found.iter().any(|w| (w - z).norm() < 1e-12), "degree {degree}");
        }
    }
}

#[test]
fn roots_too_close_for_single_precision_are_told_apart() {
    for gap in [1e-3, 1e-4, 1e-5] {
        let ring: Poly = "t^62 + 1".parse().unwrap();
        let roots =
            (ring * Poly::new([-0.75, 1.0]) * Poly::new([-0.75 - gap, 1.0])).roots().unwrap();
        for root in [0.75, 0.75 + gap] {
            assert!(roots.iter().any(|z| (z - root).norm() < 1e-15 / gap), "{root}");
        }
    }
}

#[test]
fn roots_of_random_polynomials_are_right_to_rounding() {
    let mut rng = fastrand::Rng::with_seed(2);
    for degree in [32, 33, 48, 100, 400].repeat(4) {
        let p: Poly<Complex64> =
            (0..=degree).map(|_| Complex64::new(rng.f64() - 0.5, rng.f64() - 0.5)).collect();
        let slope = p.deriv();
        for z in p.roots().unwrap().into_iter().filter(|z| z.norm() < 2.0) {
            let error = p.eval(z).norm() / slope.eval(z).norm();
            assert!(error < 1e-14, "{error} at degree {degree}");
        }
    }
}

#[test]
fn roots_of_every_size_and_multiplicity() {
    let p: Poly = "t^2 (t - 1e-40)(t - 1e40)(t - 2)^3".parse().unwrap();
    let roots = p.roots().unwrap();
    for (root, count, error) in [(0.0, 2, 0.0), (1e-40, 1, 1e-54), (1e40, 1, 1e26), (2.0, 3, 1e-4)]
    {
        assert_eq!(roots.iter().filter(|z| (*z - root).norm() <= error).count(), count, "{root}");
    }
    assert_eq!(Poly::<f64>::zero().roots(), Err(Error::ZeroPolynomial));
    assert_eq!(Poly::new([1.0, f64::NAN]).roots(), Err(Error::NotFinite));
}

#[test]
fn images_of_intervals() {
    const INF: f64 = f64::INFINITY;
    for (text, interval, start, end) in [
        ("t^2", -1.0..=2.0, 0.0, 4.0),
        ("1/t", -1.0..=2.0, 0.5, -1.0),
        ("1/t", 0.0..=2.0, 0.5, INF),
        ("t + 1/t", -3.0..=3.0, 2.0, -2.0),
        ("t^2", -INF..=INF, 0.0, INF),
        ("t^3", -INF..=1.0, -INF, 1.0),
        ("t - 1/t", -3.0..=3.0, -INF, INF),
        ("2t/(1 + t^2)", -INF..=INF, -1.0, 1.0),
    ] {
        let image = function(text).image(interval).unwrap();
        let near = |a: f64, b: f64| a == b || (a - b).abs() < 1e-14;
        assert!(near(image.start(), start) && near(image.end(), end), "{text}: {image}");
    }
    assert!(function("1/t").image(-1.0..=2.0).unwrap().contains(-7.0));
    assert!(matches!(function("t").image(1.0..=0.0), Err(Error::Interval { .. })));
}

#[test]
fn constructors_refuse_bad_parts() {
    let t = Poly::identity();
    assert_eq!(RationalFunction::new(t.clone(), Poly::new([0.0])), Err(Error::ZeroDenominator));
    assert_eq!(RationalFunction::new(Poly::new([f64::NAN]), t), Err(Error::NotFinite));
    assert!(matches!(Curve::new([function("t")]), Err(Error::Dimension { found: 1, .. })));
}

#[cfg(feature = "serde")]
#[test]
fn serde_round_trips_and_validates() {
    let curve: Curve = "(0, t/(1 + 0.1t^2))".parse().unwrap();
    let json = serde_json::to_string(&curve).unwrap();
    assert_eq!(json, r#"[{"num":[0.0],"den":[1.0]},{"num":[0.0,1.0],"den":[1.0,0.0,0.1]}]"#);
    assert_eq!(serde_json::from_str::<Curve>(&json).unwrap(), curve);
    assert!(serde_json::from_str::<Curve>(r#"[{"num":[1]},{"num":[1],"den":[0]}]"#).is_err());
}
