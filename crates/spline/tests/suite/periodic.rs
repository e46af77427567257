//! Curves of sines and cosines as splines, and as arcs.

use std::f64::consts::TAU;

use corpus::Source;
use poly::trigonometric::Curve;
use spline::{Options, Spline};

#[test]
fn the_spline_follows_the_curve() {
    let mut source = Source::new(1);
    let rational: Curve = "(cos t/(1.01 + sin t), 1/(cos 3t - 2))".parse().unwrap();
    for curve in (1..12).map(|harmonics| source.periodic(harmonics, 2, None, 0.0)).chain([rational])
    {
        let spline = Spline::<2>::from_trigonometric(&curve, -1.0..=4.0).unwrap();
        for t in (0..200).map(|k| f64::from(k) / 40.0 - 1.0) {
            assert!(
                spline
                    .eval(t)
                    .iter()
                    .zip(curve.eval(t))
                    .all(|(a, b)| (a - b).abs() < 1e-9 * (1.0 + b.abs())),
                "{curve}"
            );
        }
    }
}

#[test]
fn a_closed_curve_becomes_a_closed_chain_of_arcs() {
    for text in ["r = 10 + cos 7t", "(cos^3 t, sin^3 t)", "r = 1 + cos t", "r = 1/(1 + 0.5 cos t)"]
    {
        let spline = Spline::<2>::from_trigonometric(&text.parse().unwrap(), 0.0..=TAU).unwrap();
        let arcs = spline::arcs(&spline, &Options::new().max_deviation(1e-3)).unwrap();
        assert_eq!(arcs[0].ends()[0], arcs[arcs.len() - 1].ends()[1], "{text}");
    }
}

#[test]
fn a_line_that_slows_at_its_ends_is_one_segment() {
    let spline =
        Spline::<2>::from_trigonometric(&"(sin^2 t, cos^2 t)".parse().unwrap(), 0.0..=TAU / 4.0)
            .unwrap();
    assert_eq!(spline::arcs(&spline, &Options::new().max_deviation(1e-3)).unwrap().len(), 1);
}
