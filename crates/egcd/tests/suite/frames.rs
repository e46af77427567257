//! Polynomials whose roots spread over decades, and multiple roots.

use corpus::Source;
use egcd::poly::Poly;
use egcd::{Frame, Options, gcd, gcd_with, squarefree};

fn poly(text: &str) -> Poly {
    text.parse().unwrap()
}

fn with_roots(roots: &[f64]) -> Poly {
    roots.iter().fold(Poly::constant(1.0), |product, &root| product * Poly::new([-root, 1.0]))
}

fn far_pair() -> [Poly; 2] {
    [poly("t + 1000"), poly("(t + 2000)(t + 3000)(t + 4000)")]
}

#[test]
fn large_roots_that_differ_are_not_common() {
    assert_eq!(gcd_with(&far_pair(), &Options::new()).unwrap().degree(), 0);
}

#[test]
fn the_given_frame_goes_by_the_distance_alone() {
    assert_eq!(gcd_with(&far_pair(), &Options::new().frame(Frame::Given)).unwrap().degree(), 1);
}

#[test]
fn cancelling_keeps_the_frequency_response_in_any_unit() {
    let mut source = Source::new(1);
    for unit in [1e-6, 1e-3, 1.0, 1e3, 1e6] {
        let roots: Vec<f64> =
            (0..7).map(|k| -unit * 10_f64.powf(f64::from(k) + 0.3 * source.uniform())).collect();
        let (f, g) = (
            with_roots(&[roots[0], roots[3], roots[5]]),
            with_roots(&[roots[1], roots[2], roots[3], roots[4], roots[6]]),
        );
        let found = gcd(&f, &g, 1e-8).unwrap();
        assert_eq!(found.degree(), 1, "{unit}");
        for s in roots.iter().map(|root| -root) {
            let reduced = found.cofactors()[0].eval(s) / found.cofactors()[1].eval(s);
            assert!((reduced * g.eval(s) / f.eval(s) - 1.0).abs() < 1e-9, "{unit} {s}");
        }
    }
}

#[test]
fn a_root_at_zero_is_found_under_stray_constant_terms() {
    assert_eq!(
        gcd(&poly("t(t + 1) + 1e-13"), &poly("t(t + 2)(t + 3) - 2e-13"), 1e-8).unwrap().degree(),
        1
    );
}

#[test]
fn the_roots_of_a_gcd_have_their_multiplicities() {
    let found = gcd(&poly("(t - 1)^3 (t + 2)"), &poly("(t - 1)^2 (t + 2)(t - 5)"), 1e-10).unwrap();
    let roots = found.roots().unwrap();
    let seen: Vec<_> = roots
        .iter()
        .map(|root| ((root.value().re * 1e9).round() / 1e9, root.multiplicity()))
        .collect();
    assert_eq!(seen, [(-2.0, 1), (1.0, 2)]);
}

#[test]
fn rounded_multiple_roots_are_counted() {
    let found =
        squarefree(&with_roots(&[0.1, 0.1, 0.1, 300.7, 300.7, 2.0]), &Options::new()).unwrap();
    assert_eq!(Vec::from_iter(found.roots().iter().map(|root| root.multiplicity())), [3, 1, 2]);
}

#[test]
fn a_loose_tolerance_at_degree_500_gives_a_verified_answer() {
    let mut source = Source::new(1);
    let (f, g): (Poly, Poly) = (source.poly(500), source.poly(500));
    let found = gcd(&f, &g, 0.01).unwrap();
    assert!((found.gcd() * &found.cofactors()[0] - &f).norm() <= 0.015 * f.norm());
}

#[test]
fn a_large_divisor_is_found_from_the_roots_alone() {
    let mut source = Source::new(1);
    let divisor: Poly = source.poly(600);
    let [f, g] = [(); 2].map(|()| &divisor * source.poly(600));
    assert_eq!(gcd(&f, &g, 1e-8).unwrap().degree(), 600);
}

#[test]
fn a_sampled_plant_keeps_its_gain() {
    let mut source = Source::new(7);
    for case in 0..300 {
        let (order, step) = (2 + case % 2, [0.1, 0.01, 0.001][case % 3]);
        let rate = |k: i32| 0.5 * 2.1_f64.powi(k) * (1.0 + 0.1 * source.uniform());
        let roots: Vec<f64> =
            (0..2 * order as i32 - 1).map(rate).map(|rate| (-step * rate).exp()).collect();
        let [g, f] = [0, 1]
            .map(|first| with_roots(&Vec::from_iter(roots.iter().copied().skip(first).step_by(2))));
        let shared = poly("t^2 + 0.3t + 0.4");
        let found = gcd(&(&f * &shared), &(&g * &shared), 1e-8).unwrap();
        let gain = found.cofactors()[0].eval(1.0) / found.cofactors()[1].eval(1.0);
        assert!(
            found.degree() == 2 && (gain * g.eval(1.0) / f.eval(1.0) - 1.0).abs() < 0.01,
            "{roots:?}"
        );
    }
}

#[test]
fn evenly_spaced_roots_do_not_merge() {
    for (count, first) in [(10, 1.0), (14, 1.0), (3, 1000.0), (5, 100.0)] {
        let p = with_roots(&Vec::from_iter((0..count).map(|k| first + f64::from(k))));
        assert_eq!(squarefree(&p, &Options::new()).unwrap().roots().len(), count as usize);
    }
}

#[test]
fn a_noisy_multiple_root_can_be_cancelled_in_part() {
    let mut source = Source::new(8);
    for power in [2, 3] {
        let f = source.perturb(&(poly("t - 0.8").pow(power) * poly("t + 3")), 1e-11);
        assert_eq!(gcd(&f, &poly("(t - 0.8)(t - 5)"), 1e-8).unwrap().degree(), 1);
    }
}
