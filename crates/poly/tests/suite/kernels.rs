//! Each vector kernel against a plain version, at lengths on both sides of its thresholds.

use poly::kernel::{Point, WidePoly, convolve, dot, eval_at, sample};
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
