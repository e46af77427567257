//! Curves of sines and cosines.

use std::f64::consts::{PI, TAU};

use corpus::Source;
use reparam::trigonometric::{Curve, Tracing, implicitize, reparametrize};
use reparam::{Digits, Options};

fn solved(text: &str) -> Tracing {
    reparametrize(&text.parse().unwrap(), &Options::new()).unwrap()
}

fn length(found: &Tracing) -> f64 {
    found.covers().end() - found.covers().start()
}

fn gap(p: &Curve, found: &Tracing, t: f64) -> f64 {
    p.eval(t).iter().zip(found.eval(t)).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[test]
fn classical_curves_have_their_period_index_and_cover() {
    for (text, period, index, covers) in [
        ("r = cos 3t", PI, 1, PI),
        ("r = cos 2t", TAU, 1, TAU),
        ("(cos 3t, cos 2t)", TAU, 2, PI),
        ("(tan t, sec^2 t)", PI, 1, PI),
        ("(tan^2 t, tan^4 t)", PI, 2, PI / 2.0),
        ("(tan^3 t, tan^6 t)", PI, 3, PI),
        ("(1/(2 + cos 3t), cos^2 3t)", TAU / 3.0, 2, PI / 3.0),
        (
            "(cos 2t (2 + sin t)/(2 + sin t + 0 cos t) + 1/(3 + cos t) - 1/(3 + cos t), sin 2t)",
            PI,
            1,
            PI,
        ),
        ("(cos t + 0.3 cos 2t, (cos t + 0.3 cos 2t)^2)", TAU, 4, (-1.0_f64 / 1.2).acos()),
    ] {
        let found = solved(text);
        assert_eq!(found.index(), index, "{text}");
        assert!(
            (found.period() - period).abs() + (length(&found) - covers).abs() < 1e-6,
            "{text}: {found:?}"
        );
        assert!(gap(&text.parse().unwrap(), &found, 0.4) < 1e-9, "{text}");
    }
}

#[test]
fn planted_curves_are_found_through_stray_harmonics() {
    let mut source = Source::new(1);
    for case in 0..120 {
        let (turns, phase) = (1 + case % 4, (case % 3 == 0).then(|| 4.0 * source.uniform()));
        let p = source.periodic(2 + case % 11, turns, phase, 1e-7);
        let digits = if case % 2 == 0 { Digits::Short } else { Digits::Full };
        let found = reparametrize(&p, &Options::new().tolerance(1e-6).digits(digits)).unwrap();
        assert_eq!(
            (found.turns(), found.index()),
            (turns, 1 + usize::from(phase.is_some())),
            "{p}"
        );
        assert!(found.is_acceptable() && gap(&p, &found, source.uniform()) < 1e-5, "{p}");
    }
}

#[test]
fn a_small_shape_far_from_the_origin_is_not_noise() {
    assert_eq!(solved("(1e9 + cos t + cos 2t, 1e9 + sin 2t)").turns(), 1);
}

#[test]
fn an_arc_whose_q_loses_its_digits_says_so() {
    let p = Source::new(2).periodic(80, 1, Some(0.3), 0.0);
    let found = reparametrize(&p, &Options::new()).unwrap();
    assert_eq!((found.index(), found.is_acceptable()), (2, false));
    assert!(
        (found.covers().start() - 0.3).abs() < 1e-12 || (found.covers().end() - 0.3).abs() < 1e-12
    );
}

#[test]
fn equations_are_the_published_ones() {
    for (text, equation) in [
        ("r = 1 + cos t", "x^4 + 2*x^2*y^2 + y^4 - 2*x^3 - 2*x*y^2 - y^2"),
        ("(sin t, sin 2t)", "4*x^4 - 4*x^2 + y^2"),
        ("(cos 2t, sin t)", "2*y^2 + x - 1"),
    ] {
        let found = implicitize(&text.parse().unwrap(), &Options::new()).unwrap().1;
        assert_eq!(found.whole_equation().unwrap().display("x", "y").to_string(), equation);
    }
}
