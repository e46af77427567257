//! The verdict does not depend on units or origins.

use corpus::{Kind, Source, Units};
use reparam::poly::{Complex64, Curve, Scalar};
use reparam::{
    Frame, Method, Options, Reparametrization, candidates, reparametrize, reparametrize_with,
};

fn solve(text: &str, options: Options) -> Reparametrization {
    reparametrize_with(&text.parse().unwrap(), &options).unwrap()
}

fn degree(text: &str) -> usize {
    solve(text, Options::new()).q().degree()
}

fn assert_verdict_everywhere<T: Scalar>(p: &Curve<T>, outer: usize, method: Method) {
    for units in Units::ALL {
        let found = reparametrize_with(&units.express(p), &Options::new().method(method)).unwrap();
        assert_eq!(found.q().degree(), outer, "{}: {p}", units.name);
    }
}

#[test]
fn a_proper_curve_is_left_alone_in_every_frame() {
    let mut source = Source::new(1);
    for (degree, method) in [(3, Method::Nearest), (6, Method::Nearest), (4, Method::Paper)] {
        for kind in Kind::RANDOM {
            assert_verdict_everywhere::<f64>(&source.proper(kind, degree), degree, method);
        }
        let complex: Curve<Complex64> = source.proper(Kind::Rational, degree);
        assert_verdict_everywhere(&complex, degree, method);
    }
}

#[test]
fn an_improper_curve_gets_its_planted_degree_in_every_frame() {
    let mut source = Source::new(2);
    for (outer, index, method) in
        [(2, 2, Method::Nearest), (3, 3, Method::Nearest), (3, 2, Method::Paper)]
    {
        for kind in Kind::RANDOM {
            assert_verdict_everywhere::<f64>(
                &source.planted(kind, outer, index, 0.0),
                outer,
                method,
            );
        }
        let complex: Curve<Complex64> = source.planted(Kind::Rational, outer, index, 0.0);
        assert_verdict_everywhere(&complex, outer, method);
    }
}

#[test]
fn an_answer_follows_the_curve_where_its_parameter_lives() {
    let planted: Curve = Source::new(3).planted(Kind::Polynomial, 3, 2, 0.0);
    for units in Units::ALL {
        let found = reparametrize(&units.express(&planted), 1e-8).unwrap();
        let point = found.q().eval(found.map(units.centre + 0.7 * units.scale));
        assert!((point[0] - units.offset - planted.eval(0.7)[0]).abs() < 1e-8, "{}", units.name);
    }
}

#[test]
fn a_quintic_about_50_keeps_its_top_term() {
    assert_eq!(degree("((t-50)^5, (t-50)^4 + (t-50))"), 5);
}

#[test]
fn a_cusp_in_map_coordinates_is_no_line() {
    assert_eq!(degree("(5000000 + 0.01t^3, 4000000 + 0.01t^2)"), 3);
}

#[test]
fn an_odd_term_about_5_keeps_the_index_at_1() {
    assert_eq!(degree("((t-5)^8 + (t-5), (t-5)^6)"), 8);
}

#[test]
fn a_sparse_curve_in_degrees_keeps_its_top_term() {
    assert_eq!(degree("((t/360)^5 + t/360, (t/360)^2)"), 5);
}

#[test]
fn an_offset_does_not_hide_a_coordinate() {
    assert_eq!(degree("(t/1000, 5 + (t/1000)^3)"), 3);
}

#[test]
fn rounding_debris_does_not_make_a_line_a_cubic() {
    assert_eq!(degree("(3t + 1e-16t^2 - 2e-16t^3, 2t - 2e-16t^2)"), 1);
}

#[test]
fn noise_round_a_multiple_critical_point_is_not_a_scale() {
    assert_eq!(degree("(t^2 + 1e-9t, t^4 + 1e-9t + 1)"), 2);
    assert_eq!(degree("((t-1)^2, (t-1)^4 + 1e-9t)"), 2);
}

#[test]
fn a_noisy_constant_coordinate_stays_constant() {
    assert_eq!(degree("(t^2, t^4, 5 + 1e-10t - 2e-10t^2 + 1e-10t^3)"), 2);
}

#[test]
fn a_change_of_frame_leaves_simple_numbers_simple() {
    let found = solve("((t-2000)^2 + 700000, (t-2000)^4)", Options::new());
    assert_eq!(format!("{} {}", found.q(), found.r()), "(t + 700000, t^2) t^2 - 4000*t + 4000000");
}

#[test]
fn the_given_frame_goes_by_the_distance_alone() {
    let found = solve("(5000000 + 0.01t^3, 4000000 + 0.01t^2)", Options::new().frame(Frame::Given));
    assert!(found.q().degree() < 3 && found.own_distance() == found.distance());
}

#[test]
fn a_candidate_that_changes_the_shape_is_not_acceptable() {
    let p: Curve = "((t-5)^8 + (t-5), (t-5)^6)".parse().unwrap();
    let all = candidates(&p, &Options::new().tolerance(1e-7)).unwrap();
    let verdicts: Vec<_> = all.iter().map(|c| (c.index(), c.is_acceptable())).collect();
    assert_eq!(verdicts, [(1, true), (2, false)]);
}

#[test]
fn an_index_can_be_asked_of_a_line() {
    for (text, index) in [
        ("((t^2+t)^2 + 3(t^2+t), 1)", 2),
        ("((t^9 - t^2 + t)^7 + 2(t^9 - t^2 + t), 5)", 9),
        ("(((t^3+1)/(t^2-3))^3 + (t^2-3)/(t^3+1), 0)", 3),
    ] {
        let found = solve(text, Options::new().index(index));
        assert!(found.distance() < 1e-12, "{text}: {}", found.distance());
    }
}

#[test]
fn an_index_can_be_asked_of_a_complex_line() {
    let p: Curve<Complex64> = "(((t^2+i)/(t-3))^2 + i(t-3)/(t^2+i), 0)".parse().unwrap();
    assert!(reparametrize_with(&p, &Options::new().index(2)).unwrap().distance() < 1e-12);
}
