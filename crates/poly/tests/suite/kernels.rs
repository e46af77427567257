//! Each vector kernel against a plain version, at lengths on both sides of its thresholds.

use poly::kernel::{
    Composed, Point, WidePoly, convolve, dot, eval_at, from_roots, quantile, quartic, sample,
};
use poly::noise::envelope;
use poly::{Complex64, Poly, vectorized};

/// Small Gaussian integers, on which floating point is exact.
fn draw(rng: &mut fastrand::Rng, len: usize) -> Vec<Complex64> {
    (0..len).map(|_| Complex64::new(rng.i32(1..9).into(), rng.i32(-9..9).into())).collect()
}

#[test]
fn products_match_the_plain_loops() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (m, n) in [(1, 1), (3, 15), (4, 32), (16, 16), (9, 33), (70, 41)] {
        let (a, b) = (draw(&mut rng, m), draw(&mut rng, n));
        assert_eq!(convolve(&a, &b), (Poly::new(a.clone()) * Poly::new(b.clone())).coeffs());
        let plain: Complex64 = a.iter().zip(&b).map(|(x, y)| x.conj() * y).sum();
        assert_eq!(vectorized!(dot(&a, &b)), plain);
    }
}

#[test]
fn wide_products_keep_what_rounding_loses() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut big = || (0..40).map(|_| rng.i128(1 << 39..1 << 40)).collect::<Poly<i128>>();
    let (a, b) = (big(), big());
    let exact = &a * &b;
    let float = |p: &Poly<i128>| p.map(|&c| c as f64).into_coeffs();
    let mut wide = WidePoly::new(&float(&-&exact), 79);
    wide.add_product(&float(&a), &float(&b));
    let lost: Vec<f64> = exact.coeffs().iter().map(|&c| (c - c as f64 as i128) as f64).collect();
    assert_eq!(wide.round(), lost);
}

#[test]
fn samples_match_horner_in_both_charts() {
    let mut rng = fastrand::Rng::with_seed(4);
    let coeffs = draw(&mut rng, 12);
    let points: Vec<_> = draw(&mut rng, 19).into_iter().map(|z| Point::new(z / 6.0)).collect();
    let mut samples = Vec::new();
    sample(&coeffs, &points, &mut samples);
    assert_eq!(samples.len(), points.len());
    for (at, found) in points.iter().zip(samples) {
        let mut plain = coeffs.clone();
        if at.outside {
            plain.reverse();
        }
        let plain = Poly::new(plain);
        assert!((found.value - plain.eval(at.w)).norm() < 1e-12);
        assert!((found.value - eval_at(&coeffs, 11, *at)).norm() < 1e-12);
        assert!((found.slope - plain.deriv().eval(at.w)).norm() < 1e-11);
    }
}

#[test]
fn the_envelope_bridges_accidental_zeros() {
    let found = envelope(&[0.0, 1.0, 0.0, 100.0, 1e-9, 1.0]);
    for (found, truth) in found.into_iter().zip([1.0, 1.0, 10.0, 100.0, 10.0, 1.0]) {
        assert!((found / truth - 1.0).abs() < 1e-14);
    }
}

#[test]
fn whole_numbers_of_up_to_ninety_bits_are_composed_exactly() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (order, step) in [(0, 3), (1, 1), (3, 7), (2, 8), (9, 2), (4, 19), (12, 1)] {
        let mut draw = |len: usize| Vec::from_iter((0..len).map(|_| rng.i128(-40..=40)));
        let (forms, num, den) = (draw(2 * order + 2), draw(step + 1), draw(step + 1));
        let floats = |values: &[i128]| Vec::from_iter(values.iter().map(|&c| c as f64));
        let composed = Composed::new(&floats(&forms), order, &floats(&num), &floats(&den));
        let (num, den) = (Poly::new(num), Poly::new(den));
        for (k, form) in forms.chunks(order + 1).enumerate() {
            let exact = Poly::new(form).compose_homogeneous(&num, &den, order);
            let (high, low) = composed.wide(k);
            let found: Poly<i128> =
                high.iter().zip(low).map(|(&a, &b)| a as i128 + b as i128).collect();
            assert_eq!(found, exact, "order {order}, step {step}");
        }
    }
}

#[test]
fn a_quantile_is_that_of_the_sorted_values() {
    for count in 1..40 {
        let mut values = Vec::from_iter((0..count).map(|k| ((k * k + count) % 9) as f64));
        let mut sorted = values.clone();
        sorted.sort_by(f64::total_cmp);
        for share in [0.0, 0.5, 0.75, 0.9, 1.0] {
            assert_eq!(
                quantile(&mut values, share),
                sorted[(share * (count - 1) as f64).round() as usize]
            );
        }
    }
}

fn random_point(rng: &mut fastrand::Rng) -> Point {
    Point::new(Complex64::new(4.0 * rng.f64() - 2.0, 4.0 * rng.f64() - 2.0))
}

#[test]
fn the_planted_roots_of_a_quartic_are_found() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let planted = [(); 4].map(|()| random_point(&mut rng));
        let found = quartic::roots(&from_roots(planted.to_vec()), planted[0]).unwrap();
        assert!(planted.iter().all(|root| found.iter().any(|z| z.gap(*root) < 1e-9)));
    }
}

#[test]
fn points_pass_for_the_roots_of_a_quartic_only_if_they_are() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..200 {
        let mut points = [(); 4].map(|()| random_point(&mut rng));
        let coeffs = from_roots(points.to_vec());
        assert!(quartic::are_roots(&coeffs, &points, 1e-8));
        points[3].w *= 1.0 + 1e-9;
        assert!(!quartic::are_roots(&coeffs, &points, 1e-8));
    }
}

#[test]
fn the_roots_of_widely_graded_terms_lie_on_their_two_circles() {
    // (t⁴⁰ − 0.2⁴⁰)(t⁴⁰ − 3⁴⁰), whose lowest term is 1e-28 of the largest.
    let (inner, outer) = (0.2_f64.powi(40), 3_f64.powi(40));
    let mut coeffs = [0.0; 81];
    (coeffs[0], coeffs[40], coeffs[80]) = (inner * outer, -inner - outer, 1.0);
    for (slack, error) in [(0.0, 1e-14), (poly::kernel::ROUGH_SLACK, 0.01)] {
        let (roots, _) = poly::kernel::roots_from(&coeffs, &[], slack);
        for radius in [0.2, 3.0] {
            let is_on_it = |z: &&Point| (z.to_complex().norm() / radius - 1.0).abs() < error;
            assert_eq!(roots.iter().filter(is_on_it).count(), 40, "slack {slack}");
        }
    }
}
