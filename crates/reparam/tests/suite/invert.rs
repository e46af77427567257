//! From a point back to its parameters, and the part of Q that is reached.

use corpus::{Kind, Source};
use poly::Curve;
use reparam::invert::Locator;
use reparam::{Error, Options, Reparametrization, reparametrize, reparametrize_with};

fn solved(text: &str) -> Reparametrization {
    reparametrize(&text.parse().unwrap(), 1e-8).unwrap()
}

fn locator(text: &str) -> Locator {
    solved(text).locator(None).unwrap()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = |(x, y): (&f64, &f64)| x == y || (x - y).abs() < 1e-7;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
}

#[test]
fn a_node_has_both_parameters() {
    let found = locator("(t^2 - 1, t^3 - t)").nearest(&[0.0, 0.0]).unwrap();
    assert_near(&found.parameters, &[-1.0, 1.0]);
}

#[test]
fn a_cusp_has_one_parameter() {
    assert_near(&locator("(t^2, t^3)").nearest(&[-1.0, 0.0]).unwrap().parameters, &[0.0]);
}

#[test]
fn the_point_at_an_infinite_parameter_is_found() {
    let found = locator("((1 - t^2)/(1 + t^2), 2t/(1 + t^2))").nearest(&[-2.0, 0.0]).unwrap();
    assert_near(&found.parameters, &[f64::INFINITY]);
}

#[test]
fn a_line_that_turns_back_has_three_parameters() {
    let found = locator("(t^3 - t, 2t^3 - 2t)").nearest(&[0.0, 0.0]).unwrap();
    assert_near(&found.parameters, &[-1.0, 0.0, 1.0]);
}

#[test]
fn every_parameter_is_nearest_to_the_centre_of_a_circle() {
    let found = locator("((1 - t^2)/(1 + t^2), 2t/(1 + t^2))").nearest(&[0.0, 0.0]).unwrap();
    assert_eq!(found.intervals, [[f64::NEG_INFINITY, f64::INFINITY]]);
}

#[test]
fn the_part_of_q_that_is_not_drawn_is_never_nearest() {
    assert_near(&locator("(t^2, t^4 + 1)").nearest(&[-2.0, 1.0]).unwrap().point, &[0.0, 1.0]);
}

#[test]
fn only_the_interval_counts() {
    let locator = solved("(t^2, t^4 + 1)").locator(Some(0.0..=1.0)).unwrap();
    assert_near(&locator.nearest(&[4.0, 17.0]).unwrap().parameters, &[1.0]);
}

#[test]
fn one_coordinate_gives_every_parameter_that_has_it() {
    let found = locator("(t^2 - 1, t^3 - t)").crossings(&[Some(3.0), None]).unwrap();
    assert_near(&found.parameters, &[-2.0, 2.0]);
}

#[test]
fn a_point_of_another_dimension_is_refused() {
    assert!(matches!(locator("(t, t^2)").nearest(&[0.0; 3]), Err(Error::Point { .. })));
}

fn planted() -> impl Iterator<Item = (Source, Curve, Reparametrization)> {
    (0..40).map(|seed| {
        let mut source = Source::new(seed);
        let size = seed as usize;
        let p = source.planted(Kind::Rational, 2 + size % 3, 1 + size % 4, 1e-12);
        let found = reparametrize(&p, 1e-9).unwrap();
        (source, p, found)
    })
}

#[test]
fn no_sample_of_the_curve_is_nearer_than_the_nearest_point() {
    for (mut source, p, found) in planted() {
        let point = [source.uniform(), source.uniform()];
        let nearest = found.locator(None).unwrap().nearest(&point).unwrap();
        for k in 0..2000 {
            let on = p.eval((f64::from(k) * std::f64::consts::PI / 2000.0).tan());
            assert!(nearest.distance <= (on[0] - point[0]).hypot(on[1] - point[1]) + 1e-6, "{p}");
        }
    }
}

#[test]
fn a_point_of_the_curve_gets_its_parameter_back() {
    for (mut source, p, found) in planted() {
        let t = 2.0 * source.uniform();
        let nearest = found.locator(None).unwrap().nearest(&p.eval(t)).unwrap();
        assert!(nearest.parameters.iter().any(|back| (back - t).abs() < 1e-5), "{p} at {t}");
    }
}

#[test]
fn the_formula_undoes_q() {
    for (mut source, p, found) in planted() {
        let s = source.uniform();
        let point = found.q().eval(s);
        assert!((found.inverse().unwrap().eval(point[0], point[1]) - s).abs() < 1e-6, "{p}");
    }
}

#[test]
fn a_semicircle_reaches_only_its_half_of_the_circle() {
    let found = solved("((1 - t^4)/(1 + t^4), 2t^2/(1 + t^4))");
    for s in [-3.0, -0.4, 0.3, 2.0] {
        assert_eq!(found.reached().contains(s), found.q().eval(s)[1] > 0.0);
    }
}

#[test]
fn the_map_has_no_needless_pole_in_the_interval() {
    let p: Curve = "((1 - 6t^2 + t^4)/(1 + t^2)^2, (4t - 4t^3)/(1 + t^2)^2)".parse().unwrap();
    let found = reparametrize_with(&p, &Options::new().interval(-0.5..=0.5)).unwrap();
    assert!(!found.image(-0.5..=0.5).unwrap().passes_through_infinity());
}
