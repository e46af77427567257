//! The proved bounds against exact rational arithmetic and closed forms.

use bounds::poly::{Curve, Poly, RationalFunction};
use bounds::{Deviation, Error, deviation, offset_points, paper_estimate};
use corpus::{Kind, Source};
use dashu_ratio::RBig;

const INF: f64 = f64::INFINITY;

fn exact(x: f64) -> RBig {
    RBig::try_from(x).unwrap()
}

fn value(f: &RationalFunction, t: &RBig) -> RBig {
    let part = |p: &Poly| p.coeffs().iter().rev().fold(RBig::ZERO, |sum, &c| sum * t + exact(c));
    part(f.num()) / part(f.den())
}

/// |P(t) − Q(R(t))|², exactly.
fn squared_gap(p: &Curve, q: &Curve, r: &RationalFunction, t: f64) -> RBig {
    let (t, u) = (exact(t), value(r, &exact(t)));
    let gaps = p.coords().iter().zip(q.coords()).map(|(x, y)| value(x, &t) - value(y, &u));
    gaps.fold(RBig::ZERO, |sum, gap| sum + &gap * &gap)
}

fn bound(p: &str, q: &str, r: &str, low: f64, high: f64) -> Deviation {
    deviation(&p.parse().unwrap(), &q.parse().unwrap(), &r.parse().unwrap(), low..=high).unwrap()
}

#[test]
fn bounds_hold_and_are_sharp_in_exact_arithmetic() {
    let mut source = Source::new(1);
    for (case, noise) in [1e-3, 1e-8, 1e-12, 0.0].into_iter().cycle().take(24).enumerate() {
        let q: Curve = source.proper(Kind::RANDOM[case % 5], 2 + case % 2);
        let r = RationalFunction::new(source.poly(2), source.poly(2)).unwrap();
        let composed = q.compose(&r).unwrap();
        let perturbed = composed
            .coords()
            .iter()
            .map(|x| RationalFunction::new(source.perturb(x.num(), noise), x.den().clone()));
        let p = Curve::new(perturbed.collect::<Result<Vec<_>, _>>().unwrap()).unwrap();
        for piece in deviation(&p, &q, &r, -2.5..=3.0).unwrap().pieces() {
            let (low, high) = piece.interval().into_inner();
            for t in (0..=12)
                .map(|k| (low + (high - low) * f64::from(k) / 12.0).min(high))
                .chain([piece.at()])
            {
                assert!(
                    squared_gap(&p, &q, &r, t) <= exact(piece.bound()).pow(2),
                    "case {case} at {t}"
                );
            }
            let truth = squared_gap(&p, &q, &r, piece.at()).to_f64().value().sqrt();
            assert!(
                (piece.attained() / truth - 1.0).abs() < 1e-6 && piece.is_sharp(),
                "case {case}"
            );
        }
    }
}

#[test]
fn an_exact_composition_has_bound_zero_everywhere() {
    assert_eq!(bound("(t^2, t^4 + 1)", "(t, t^2 + 1)", "t^2", -INF, INF).bound(), 0.0);
}

#[test]
fn poles_cut_the_interval_but_a_pole_of_r_does_not() {
    let found = bound("(1/(t - 1), t)", "(1/(t + 2), t)", "t", -5.0, 5.0);
    assert_eq!((found.poles(), found.pieces().len(), found.bound()), (&[-2.0, 1.0][..], 3, INF));
    assert_eq!(bound("(1/(t - 1)^2, t)", "(t, t)", "t", 0.0, 3.0).poles(), [1.0]);
    assert!(bound("(1/(t^2 + 1e-20), t)", "(t, t)", "t", -1.0, 3.0).poles().is_empty());

    let found = bound("(t/(1 + t^2), 1.5)", "(t/(1 + t^2), 1)", "1/t", -1.0, 1.0);
    assert!((0.5..0.503).contains(&found.bound()));
    assert!(found.pieces()[0].image().passes_through_infinity());
}

#[test]
fn unbounded_intervals() {
    // The gap is t/(t² + 100), largest at t = 10.
    let found = bound("(t/(t^2 + 100), 1)", "(0, 1)", "t", 0.0, INF);
    assert!((0.05..0.0503).contains(&found.bound()) && (found.pieces()[0].at() - 10.0).abs() < 1.5);
    let found = bound("(t, 1)", "(2t, 1)", "t", 0.0, INF);
    assert_eq!((found.poles(), found.pieces()[0].interval()), (&[INF][..], 0.0..=1000.0));
}

#[test]
fn extreme_scales_and_a_single_point() {
    let found = bound("(3e160/(1e160 + 1e160t^2), 1e-170t)", "(2/(1 + t^2), 0)", "t", -1.0, 1.0);
    assert!((0.999..1.01).contains(&found.bound()));
    assert!((5.0..5.001).contains(&bound("(3t, 4t)", "(0, 0)", "t", 1.0, 1.0).bound()));
}

#[test]
fn a_bound_limited_by_rounding_is_true_and_says_so() {
    // The true gap is 0, but 0.1³ does not fit in 32 digits.
    let found = bound("(t^3, t)", "(t^3, t)", "0.1t/(0.1)", 0.1, 0.7);
    assert!(0.0 < found.bound() && found.bound() < 1e-28 && !found.pieces()[0].is_sharp());
}

#[test]
fn theorem_5_has_its_three_constants() {
    let (p, q): (Curve, Curve) =
        ("(1/(t^4 + 2), t^2)".parse().unwrap(), "(1/(t^2 + 2), t)".parse().unwrap());
    let r = "t^2".parse().unwrap();
    for (d, c, corollary) in
        [(0.75, 2.0, None), (1.0, 8_f64.sqrt(), None), (5.0, 1562.5, Some(3125.0))]
    {
        let found = paper_estimate(&p, &q, &r, 0.01, -0.5..=d).unwrap();
        assert!((found.c() / c - 1.0).abs() < 1e-14 && (found.m() - 1.0).abs() < 1e-10);
        assert!((found.coordinate_bound() / (0.08 * c) - 1.0).abs() < 1e-9);
        assert_eq!(found.corollary_c(), corollary);
    }
}

#[test]
fn bad_input_is_refused() {
    let (p, t): (Curve, _) = ("(1/(t - 2), t)".parse().unwrap(), RationalFunction::identity());
    assert_eq!(paper_estimate(&p, &p, &t, 0.1, 0.0..=3.0), Err(Error::Pole(2.0)));
    assert_eq!(paper_estimate(&p, &p, &t, 0.1, 3.0..=INF), Err(Error::Unbounded));
    assert!(matches!(deviation(&p, &p, &t, f64::NAN..=1.0), Err(Error::Poly(_))));
    assert_eq!(deviation(&p, &p, &"2".parse().unwrap(), 0.0..=1.0), Err(Error::Undefined));
    assert!(matches!(
        deviation(&p, &"(t, t, t)".parse().unwrap(), &t, 0.0..=1.0),
        Err(Error::Dimension { .. })
    ));
}

#[test]
fn a_circles_offsets_are_circles() {
    let circle = "((1 - t^2)/(1 + t^2), 2t/(1 + t^2))".parse().unwrap();
    for [left, right] in offset_points(&circle, &[-9.0, -0.5, 0.0, 3.0, INF], 0.25).unwrap() {
        assert!((left[0].hypot(left[1]) - 0.75).abs() < 1e-14);
        assert!((right[0].hypot(right[1]) - 1.25).abs() < 1e-14);
    }
}

fn function(text: &str) -> RationalFunction {
    text.parse().unwrap()
}

#[test]
fn the_image_of_a_high_power_reaches_both_extremes() {
    let wide = bounds::image(&function("t^8"), -200.0..=100.0).unwrap();
    assert!(wide.contains(0.0) && wide.contains(2.56e18) && wide.end() < 2.57e18);
    assert!(bounds::image(&function("t^32"), -0.3..=0.2).unwrap().contains(0.0));
}

#[test]
fn images_hold_the_exact_values() {
    let mut source = Source::new(4);
    for case in 0..60 {
        let r = RationalFunction::new(source.poly(1 + case % 7), source.poly(case % 4)).unwrap();
        let (low, width) = (3.0 * source.uniform(), 10_f64.powf(2.0 * source.uniform()));
        let image = bounds::image(&r, low..=low + width).unwrap();
        for t in (0..=32).map(|k| low + width * f64::from(k) / 32.0) {
            let u = value(&r, &exact(t));
            let is_above =
                image.start() == -INF || image.start() < INF && exact(image.start()) <= u;
            let is_below = image.end() == INF || image.end() > -INF && u <= exact(image.end());
            assert!(
                if image.passes_through_infinity() {
                    is_above || is_below
                } else {
                    is_above && is_below
                },
                "{case} {t}"
            );
        }
    }
}

#[test]
fn a_small_denominator_is_no_pole() {
    let p = "(t, 1/(t^2 + 0.01)^8)";
    assert_eq!(bound(p, p, "t", -1.0, 1.0).bound(), 0.0);
}

#[test]
fn every_piece_beside_a_double_pole_is_bounded() {
    for k in 1..100 {
        let [p, q] = ["t^2", "t"].map(|u| format!("({u}, 1/({u} - {k}/100)^2)"));
        assert!(
            bound(&p, &q, "t^2", 0.0, 1.0).pieces().iter().all(|piece| piece.bound().is_finite()),
            "{k}"
        );
    }
}

#[test]
fn no_piece_holds_a_change_of_sign_of_the_exact_denominator() {
    let mut source = Source::new(5);
    for _ in 0..30 {
        let den = RationalFunction::polynomial(source.poly(6)).unwrap();
        let p = Curve::new([
            function("t"),
            RationalFunction::new(Poly::constant(1.0), den.num().clone()).unwrap(),
        ])
        .unwrap();
        for piece in deviation(&p, &p, &function("t"), -3.0..=3.0).unwrap().pieces() {
            let (low, high) = piece.interval().into_inner();
            let is_positive = |t: f64| value(&den, &exact(t.min(high))) > RBig::ZERO;
            assert!(
                (1..=40)
                    .all(|k| is_positive(low + (high - low) * f64::from(k) / 40.0)
                        == is_positive(low))
            );
        }
    }
}

#[test]
fn a_window_bound_is_near_the_exact_gap_of_a_moved_hyperbola() {
    let mut source = Source::new(6);
    for _ in 0..12 {
        let (pole, shift) = (source.uniform(), 10_f64.powf(source.uniform() - 3.0));
        let hyperbola = |at: f64| {
            Curve::new([
                function("t"),
                RationalFunction::new(Poly::constant(1.0), Poly::new([-at, 1.0])).unwrap(),
            ])
            .unwrap()
        };
        let (p, q) = (hyperbola(pole), hyperbola(pole + shift));
        let found = bounds::window_distance(
            &p,
            &q,
            &function("t"),
            -INF..=INF,
            [-10.0..=10.0, -10.0..=10.0],
        )
        .unwrap();
        // At height 10 the slope is −100, so the curves are within 0.01% of the shift apart.
        let gap = exact(pole + shift) - exact(pole);
        assert!(
            &gap * exact(0.9999) <= exact(found.bound())
                && exact(found.bound()) <= gap * exact(2.0)
        );
    }
}

#[test]
fn no_planted_improper_curve_lies_within_the_proved_radius() {
    let mut source = Source::new(7);
    for (case, noise) in [1e-2, 1e-5, 1e-9].into_iter().cycle().take(18).enumerate() {
        // Small whole numbers compose exactly, so this curve is truly improper.
        let mut whole =
            |degree: usize| (0..=degree).map(|_| (source.integer(4) | 1) as f64).collect::<Poly>();
        let r = RationalFunction::new(whole(2 + case % 2), whole(1)).unwrap();
        let q = Curve::new([(); 2].map(|()| RationalFunction::new(whole(2), whole(2)).unwrap()))
            .unwrap();
        let (improper, mut squares) = (q.compose(&r).unwrap(), RBig::ZERO);
        let square =
            |p: &mut dyn Iterator<Item = RBig>| p.fold(RBig::ZERO, |sum, c| sum + c.pow(2));
        let mut moved = |part: &Poly| {
            let new = source.perturb(part, noise);
            let mut changes =
                part.coeffs().iter().zip(new.coeffs()).map(|(&a, &b)| exact(a) - exact(b));
            squares += square(&mut changes) / square(&mut new.coeffs().iter().map(|&c| exact(c)));
            new
        };
        let coords = improper
            .coords()
            .iter()
            .map(|x| RationalFunction::new(moved(x.num()), moved(x.den())).unwrap());
        let radius = bounds::proper_within(&Curve::new(Vec::from_iter(coords)).unwrap());
        assert!(exact(2.0 * radius).pow(2) <= squares, "{case}");
    }
}

#[test]
fn random_curves_are_proved_proper_to_degree_256() {
    for degree in [3, 48, 256] {
        assert!(
            bounds::proper_within::<f64>(&Source::new(8).proper(Kind::Rational, degree)) > 1e-7,
            "{degree}"
        );
    }
}

#[test]
fn a_window_bound_counts_only_the_end_of_the_line_that_is_asked_for() {
    let p: Curve =
        "((1.9002 - 0.3999t + 1.8998t^2 - 0.3999t^3)/(t^3 - 1.7t^2 + t - 1.7), 1)".parse().unwrap();
    let q: Curve =
        "((1.8999700556983121 - 0.3999129166445171t)/(t - 1.699979995855572), 1)".parse().unwrap();
    let window = [-0.43..=-0.37, 0.0..=2.0];
    let found = bounds::window_distance(&p, &q, &RationalFunction::identity(), -INF..=1e5, window);
    // Q(64200) lies in the gap that P leaves between t = 1e5 and t = −∞.
    assert!(found.unwrap().bound() >= 6.09e-6);
}
