//! Whole curves as lines and arcs, judged by dense sampling.

use std::f64::consts::{PI, TAU};

use corpus::Source;
use spline::{Error, Options, Segment, Shape, Spline};

fn within(distance: f64) -> Options {
    Options::new().max_deviation(distance)
}

/// The uniform cubic whose control points lie on a curve at 0, 1/spans and so on.
fn along<const D: usize>(spans: usize, curve: impl Fn(f64) -> [f64; D]) -> Spline<D> {
    let points: Vec<[f64; D]> =
        (0..spans + 3).map(|i| curve((i as f64 - 1.0) / spans as f64)).collect();
    Spline::new(3, points, (0..spans + 7).map(|i| i as f64).collect::<Vec<_>>()).unwrap()
}

fn wandering(seed: u64) -> Spline {
    let mut source = Source::new(seed);
    let points: Vec<[f64; 2]> =
        (0..9).map(|_| [(); 2].map(|()| source.integer(10) as f64)).collect();
    along(6, |u| points[(6.0 * u + 1.0).round() as usize])
}

fn names<const D: usize>(segments: &[Segment<D>]) -> Vec<&'static str> {
    segments.iter().map(|segment| segment.shape().name()).collect()
}

/// The largest distance from a point of one polyline to the other.
fn reach(from: &[[f64; 2]], to: &[[f64; 2]]) -> f64 {
    let distance = |[x, y]: [f64; 2], edge: &[[f64; 2]]| {
        let ([a, b], [u, v]) =
            ([x - edge[0][0], y - edge[0][1]], [0, 1].map(|k| edge[1][k] - edge[0][k]));
        let share = ((a * u + b * v) / (u * u + v * v + 1e-300)).clamp(0.0, 1.0);
        (a - share * u).hypot(b - share * v)
    };
    from.iter()
        .step_by(7)
        .map(|&point| to.windows(2).map(|edge| distance(point, edge)).fold(f64::MAX, f64::min))
        .fold(0.0, f64::max)
}

fn turns(segments: &[Segment]) -> Vec<f64> {
    let direction = |leg: &[[f64; 2]]| (leg[1][1] - leg[0][1]).atan2(leg[1][0] - leg[0][0]);
    let pieces: Vec<&[[f64; 2]]> =
        segments.iter().flat_map(Segment::pieces).map(|piece| piece.points()).collect();
    let turn = |pair: &[&[[f64; 2]]]| direction(pair[1]) - direction(&pair[0][pair[0].len() - 2..]);
    pieces
        .windows(2)
        .map(|pair| ((turn(pair) + PI).rem_euclid(TAU) - PI).abs().to_degrees())
        .collect()
}

#[test]
fn an_arc_of_many_spans_is_one_circle() {
    let arc = along(198, |u| [3.0 + 50.0 * (4.0 * u).cos(), 50.0 * (4.0 * u).sin()]);
    let segments = spline::join(&arc, &within(1e-3)).unwrap();
    let [Shape::Circle { centre, sweep, .. }] =
        segments.iter().map(Segment::shape).collect::<Vec<_>>()[..]
    else {
        panic!("{segments:?}")
    };
    assert!((centre[0] - 3.0).hypot(sweep - 4.0) < 1e-6);
}

#[test]
fn a_full_circle_in_space_is_one_segment() {
    let circle = along(64, |u| [(TAU * u).cos(), 0.6 * (TAU * u).sin(), 0.8 * (TAU * u).sin()]);
    assert_eq!(names(&spline::arcs(&circle, &within(1e-4)).unwrap()), ["circle"]);
}

#[test]
fn an_ellipse_is_joined() {
    let ellipse = along(100, |u| [2.0 * (4.0 * u).cos(), (4.0 * u).sin()]);
    assert_eq!(names(&spline::join(&ellipse, &within(1e-5)).unwrap()), ["ellipse"]);
}

#[test]
fn a_narrow_bump_is_not_called_a_circle() {
    let radius = |u: f64| if (u - 0.437).abs() < 1e-3 { 50.01 } else { 50.0 };
    let bumped = along(1000, |u| [radius(u) * u.cos(), radius(u) * u.sin()]);
    assert_eq!(spline::as_one(&bumped, &within(1e-3)).unwrap(), None);
}

#[test]
fn every_deviation_covers_the_sampled_distance() {
    for (seed, limit) in (0..24).zip([1.0, 0.1, 0.01].into_iter().cycle()) {
        let curve = wandering(seed);
        for segment in
            [spline::join, spline::arcs].iter().flat_map(|fit| fit(&curve, &within(limit)).unwrap())
        {
            let ([start, end], steps) =
                (segment.interval(), || (0..=200).map(|i| f64::from(i) / 200.0));
            let given: Vec<_> = steps().map(|u| curve.eval(start + u * (end - start))).collect();
            let drawn: Vec<_> =
                segment.pieces().iter().flat_map(|piece| steps().map(|u| piece.eval(u))).collect();
            let seen = reach(&given, &drawn).max(reach(&drawn, &given));
            assert!(
                (seen - 1e-3..=limit).contains(&segment.deviation()),
                "{seed}: {seen} {segment:?}"
            );
        }
    }
}

#[test]
fn neighbours_meet_exactly() {
    let segments = spline::arcs(&wandering(1), &within(1e-3)).unwrap();
    assert!(segments.windows(2).all(|pair| pair[0].ends()[1] == pair[1].ends()[0]));
}

#[test]
fn a_smooth_curve_gains_no_corner() {
    let wave = along(40, |u| [30.0 * u, (20.0 * u).sin()]);
    for limit in [0.1, 0.01, 0.001] {
        for fit in [spline::join, spline::arcs] {
            assert!(turns(&fit(&wave, &within(limit)).unwrap()).iter().all(|&turn| turn <= 1.0));
        }
    }
}

#[test]
fn a_corner_stays_however_large_the_deviation() {
    let bent =
        Spline::new(1, [[0.0, 0.0], [1.0, 0.0], [2.0, 0.1]], [0.0, 0.0, 1.0, 2.0, 2.0]).unwrap();
    assert_eq!(names(&spline::arcs(&bent, &within(1.0)).unwrap()), ["line", "line"]);
}

#[test]
fn the_verdict_does_not_depend_on_the_unit() {
    let count = |unit: f64| {
        spline::arcs(&along(9, |u| [unit * u, unit * u * u * u]), &within(1e-5 * unit))
            .unwrap()
            .len()
    };
    assert_eq!([count(2_f64.powi(-200)), count(2_f64.powi(200))], [count(1.0); 2]);
}

#[test]
fn a_helix_is_refused_arcs() {
    let helix = along(30, |u| [(9.0 * u).cos(), (9.0 * u).sin(), u]);
    assert_eq!(spline::arcs(&helix, &within(1e-6)), Err(Error::NotPlanar(0)));
}

#[test]
fn a_typed_circle_is_that_circle() {
    let curve = "((1 - t^4)/(1 + t^4), 2t^2/(1 + t^4))".parse().unwrap();
    let arc: Spline = Spline::from_curve(&curve, 0.0..=3.0).unwrap();
    assert_eq!(names(&spline::join(&arc, &within(1e-9)).unwrap()), ["circle"]);
}

#[test]
fn knots_that_are_two_short_give_the_cubic() {
    let points = [[0.0, 0.0], [1.0, 2.0], [2.0, -2.0], [3.0, 0.0]];
    let read =
        Spline::from_written(None, points, [1.0; 4], [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]).unwrap();
    assert_eq!(read, spline::Bezier::new(points).unwrap().into());
}

#[test]
fn one_period_of_knots_gives_a_closed_curve() {
    let points = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    let read = Spline::from_written(Some(3), points, [1.0; 4], [0.0, 1.0, 2.0, 3.0, 4.0]).unwrap();
    let ([a, b], [c, d]) = (read.eval(0.0), read.eval(4.0));
    assert!((a - c).hypot(b - d) < 1e-15);
}

#[test]
fn spans_that_are_points_add_no_segment() {
    let corners = [[0.0, 0.0], [3.0, 0.0], [3.0, 4.0]].map(|corner| [corner; 4]).concat();
    let bent = Spline::new(3, corners, (0..16).map(f64::from).collect::<Vec<_>>()).unwrap();
    for fit in [spline::join, spline::arcs] {
        assert_eq!(names(&fit(&bent, &within(1e-3)).unwrap()), ["line", "line"]);
    }
}
