//! Planted divisors, published benchmarks and pairs from bug reports.

use corpus::Source;
use egcd::poly::{BiPoly, Complex64, Poly, RationalFunction, Scalar};
use egcd::{Error, Method, Options, Pencil, gcd, gcd_with, lowest_terms, specialized_gcds};

const METHODS: [Method; 3] = [Method::Nested, Method::Svd, Method::Qr];

fn poly(text: &str) -> Poly {
    text.parse().unwrap()
}

fn recovers_planted<T: Scalar>(seed: u64) {
    let mut source = Source::new(seed);
    for (degree, rest) in [
        (0, &[5, 5][..]),
        (1, &[2, 1]),
        (3, &[0, 4]),
        (2, &[30, 3]),
        (12, &[9, 9]),
        (4, &[3, 6, 2]),
    ] {
        for (noise, method) in [1e-13, 1e-8, 1e-5].into_iter().flat_map(|e| METHODS.map(|m| (e, m)))
        {
            let divisor = source.poly::<T>(degree);
            let mut multiple = |&d: &usize| {
                let product = &divisor * source.poly::<T>(d);
                source.perturb(&product, noise)
            };
            let polys: Vec<_> = rest.iter().map(&mut multiple).collect();
            let found =
                gcd_with(&polys, &Options::new().tolerance(2.0 * noise).method(method)).unwrap();
            assert_eq!(found.degree(), degree, "{method:?}, {rest:?}, noise {noise}");
            let errors = polys
                .iter()
                .zip(found.cofactors())
                .map(|(f, u)| (f - found.gcd() * u).norm() / f.norm());
            let measured = errors.collect::<Poly>().norm() / (polys.len() as f64).sqrt();
            assert!((measured - found.distance()).abs() < 1e-15 && measured <= noise);
        }
    }
}

#[test]
fn every_method_recovers_planted_divisors() {
    recovers_planted::<f64>(1);
    recovers_planted::<Complex64>(2);
}

#[test]
fn the_qr_method_finds_roots_on_both_sides_of_the_circle_unrefined() {
    let common = poly("(t - 0.01)(t + 0.3)(t - 50)(t + 200)");
    let pair = [&common * poly("t^9 + t - 1"), &common * poly("t^8 - 2t^3 + 3")];
    let found = gcd_with(&pair, &Options::new().method(Method::Qr).refine(false)).unwrap();
    assert!((found.gcd() - &common).norm() < 1e-6 * common.norm());
}

#[test]
fn as_accurate_as_uvgcd_on_zengs_tests() {
    for case in corpus::gcd::zeng() {
        let found = gcd_with(&case.pair, &Options::new().degree(case.gcd.degree())).unwrap();
        let error = case.error(found.gcd());
        assert!(error <= case.published, "{}: {error:e}", case.name);
    }
}

#[test]
fn pairs_from_bug_reports() {
    for report in corpus::gcd::reports() {
        for method in METHODS {
            let options = Options::new().tolerance(report.tolerance).method(method);
            let found = gcd_with(&[report.f.clone(), report.g.clone()], &options).unwrap();
            assert_eq!(found.degree(), report.expected_degree, "{}", report.name);
        }
    }
}

#[test]
fn the_nearest_pair_is_found_when_it_is_far() {
    // The lines t − 1 and t − 2 are each moved onto the direction that halves their angle.
    let found = gcd_with(&[poly("t - 1"), poly("t - 2")], &Options::new().degree(1)).unwrap();
    let half_angle = (2_f64.atan() - 1_f64.atan()) / 2.0;
    assert!((found.distance() - half_angle.sin()).abs() < 1e-6);
}

#[test]
fn the_condition_grows_as_all_factors_near_a_common_root() {
    let condition = |gap: f64| {
        let pair = [gap, -gap].map(|gap| poly("t - 1") * Poly::new([gap - 1.0, 1.0]));
        gcd_with(&pair, &Options::new().degree(1)).unwrap().condition()
    };
    let (near, nearer) = (condition(1e-2), condition(1e-5));
    assert!((900.0..1100.0).contains(&(nearer / near)), "{near}, {nearer}");
}

#[test]
fn zeros_constants_and_extreme_scales() {
    let found = gcd(&Poly::zero(), &poly("2t - 4"), 1e-8).unwrap();
    assert_eq!((found.gcd(), found.cofactors()), (&poly("t - 2"), &[Poly::zero(), poly("2")][..]));
    assert_eq!(gcd(&poly("3"), &poly("t"), 1e-8).unwrap().degree(), 0);
    let found = gcd(&poly("1e300(t^2 - 1)"), &poly("1e-300(t + 1)(t - 5)"), 1e-12).unwrap();
    assert!((found.gcd() - poly("t + 1")).norm() < 1e-15);
    let at_infinity = gcd_with(&[poly("t"), poly("t^2 + 1")], &Options::new().formal_degree(4));
    assert_eq!(at_infinity.unwrap().degree(), 2);
}

#[test]
fn fractions_come_to_lowest_terms() {
    let f: RationalFunction = "(t^2 - 1)/((t - 1)(t + 3))".parse().unwrap();
    assert_eq!(lowest_terms(&f, 1e-12).unwrap().to_string(), "(t + 1)/(t + 3)");
}

#[test]
fn bad_input_is_refused() {
    let t = poly("t");
    assert_eq!(gcd(&t, &t, 0.0), Err(Error::Tolerance(0.0)));
    assert_eq!(gcd::<f64>(&Poly::zero(), &Poly::zero(), 1e-8), Err(Error::AllZero));
    assert!(matches!(gcd(&t, &Poly::new([f64::NAN]), 1e-8), Err(Error::Poly(_))));
    assert!(matches!(
        gcd_with(&[t.clone(), t], &Options::new().degree(2)),
        Err(Error::Degree { .. })
    ));
    let large = poly("t^8000");
    assert!(matches!(gcd(&large, &large, 1e-8), Err(Error::TooLarge { .. })));
}

#[test]
fn a_bivariate_gcd_is_recovered_from_its_specializations() {
    let (m, n) = (poly("t^3 - 2t + 1"), poly("t^2 + 3"));
    let truth = BiPoly::product(&m, &n) - BiPoly::product(&n, &m);
    let polys = ["t^2 + 1", "t - 4"].map(|f| &truth * BiPoly::new([poly(f), poly("t")]));
    let points = [0.4, 1.3, 2.5].map(Complex64::cis);
    let gcds = specialized_gcds(&polys, &points, &Options::new().tolerance(1e-12)).unwrap();
    let pencil =
        Pencil::<f64>::fit(&gcds.iter().map(|g| (g.gcd(), 1.0)).collect::<Vec<_>>()).unwrap();
    let found = pencil.to_bivariate();
    let scale = truth.coeff(3, 0) / found.coeff(3, 0);
    assert!((found.map(|_, _, c| c * scale) - truth).terms().all(|term| term.2.abs() < 1e-13));
    assert!(pencil.residual() < 1e-14);
    assert_eq!(Pencil::<f64>::fit(&[(&m.to_complex(), 1.0)]), Err(Error::NoPencil));
}

#[test]
fn an_exact_divisor_is_found_under_high_multiplicities() {
    for (m, n) in (8..20).step_by(2).flat_map(|m| (8..20).step_by(2).map(move |n| (m, n))) {
        let f = poly(&format!("(t - 1)^{m} (t - 2)^{n}"));
        assert!(gcd(&f, &poly("(t - 1)(t - 2)(t - 4)"), 1e-8).unwrap().degree() >= 2, "{m}, {n}");
    }
}
