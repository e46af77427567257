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

fn cubic(source: &mut Source) -> Spline {
    spline::Bezier::new([(); 4].map(|()| [(); 2].map(|()| (50 + source.integer(50)) as f64)))
        .unwrap()
        .into()
}

/// Whether no bend of a curve on [0, 1] has a radius below 1.
fn is_gentle(curve: &Spline) -> bool {
    let points = Vec::from_iter((0..=400).map(|k| curve.eval(f64::from(k) / 400.0)));
    points.windows(3).all(|three| {
        let [a, b] = [0, 1].map(|k| {
            spline::poly::Complex64::new(
                three[k + 1][0] - three[k][0],
                three[k + 1][1] - three[k][1],
            )
        });
        (b * a.conj()).arg().abs() < a.norm().min(b.norm())
    })
}

#[test]
fn no_joint_of_a_gentle_cubic_turns_by_over_a_degree() {
    let mut source = Source::new(11);
    let planted = [[[77.0, 1.0], [31.0, 94.0], [87.0, 8.0], [85.0, 85.0]]]
        .map(|points| spline::Bezier::new(points).unwrap().into());
    let curves =
        planted.into_iter().chain(std::iter::repeat_with(|| cubic(&mut source)).filter(is_gentle));
    for (curve, deviation) in curves.zip([0.1, 0.01].into_iter().cycle()).take(1500) {
        assert!(
            turns(&spline::arcs(&curve, &within(deviation)).unwrap())
                .iter()
                .all(|&turn| turn <= 1.0),
            "{curve:?}"
        );
    }
}

#[test]
fn every_cubic_becomes_arcs_that_keep_its_ends() {
    let mut source = Source::new(12);
    let planted =
        spline::Bezier::new([[17.0, 78.0], [7.0, 50.0], [6.0, 2.0], [73.0, 20.0]]).unwrap().into();
    let curves = [planted].into_iter().chain(std::iter::repeat_with(|| cubic(&mut source)));
    for (curve, deviation) in curves.zip([1e-3, 0.1, 3.0].into_iter().cycle()).take(900) {
        let arcs = spline::arcs(&curve, &within(deviation)).unwrap();
        assert_eq!(
            [arcs[0].ends()[0], arcs[arcs.len() - 1].ends()[1]],
            [curve.points()[0], curve.points()[3]]
        );
    }
}

#[test]
fn a_small_corner_stays_one() {
    let mut source = Source::new(13);
    for case in 0..400 {
        let (sin, cos) = [1.05, 1.5, 2.0, 5.0_f64][case % 4].to_radians().sin_cos();
        let (size, mut bend) = ([0.01, 0.1, 1.0][case % 3], || 5.0 * source.uniform());
        let before = [[-30.0, bend()], [-20.0, bend()], [-10.0, 0.0], [0.0, 0.0]];
        let after = [[10.0, 0.0], [20.0, bend()], [30.0, bend()]]
            .map(|[x, y]| [cos * x - sin * y, sin * x + cos * y]);
        let points =
            Vec::from_iter(before.into_iter().chain(after).map(|point| point.map(|x| x * size)));
        let curve = Spline::new(3, points, [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0])
            .unwrap();
        let arcs = spline::arcs(&curve, &within(0.01)).unwrap();
        let at = arcs.iter().position(|arc| arc.interval()[1] == 1.0).unwrap();
        assert!(turns(&arcs[at..at + 2]).iter().any(|&turn| turn > 1.0), "{curve:?}");
    }
}

#[test]
fn a_periodic_curve_ends_exactly_where_it_starts() {
    let mut source = Source::new(14);
    for _ in 0..200 {
        let points = [(); 5].map(|()| [(); 2].map(|()| 40.0 * source.uniform()));
        let arcs =
            spline::arcs(&along(5, |u| points[(5.0 * u + 1.0).round() as usize % 5]), &within(0.1))
                .unwrap();
        assert_eq!(arcs[0].ends()[0], arcs[arcs.len() - 1].ends()[1]);
    }
}

/// A closed polygon on the circle of this radius about (3, 4), with its vertices rounded.
fn polygon(sides: u32, radius: f64) -> Spline {
    let vertex = |k: u32| (TAU * f64::from(k % sides) / f64::from(sides)).sin_cos();
    let points = (0..=sides).map(vertex).map(|(sin, cos)| {
        [3.0 + radius * cos, 4.0 + radius * sin].map(|x| (x * 1e6).round() / 1e6)
    });
    Spline::polyline(points.collect()).unwrap()
}

#[test]
fn chords_give_the_circle_of_their_vertices() {
    for (sides, radius) in (30..230).map(|sides| (sides, f64::from(sides * sides) * 1.5e-3)) {
        let arcs = spline::arcs(&polygon(sides, radius), &within(0.01).polylines(true)).unwrap();
        let [Shape::Circle { radius: found, .. }] =
            arcs.iter().map(Segment::shape).collect::<Vec<_>>()[..]
        else {
            panic!("{arcs:?}")
        };
        assert!((found - radius).abs() < 1e-6);
    }
}

#[test]
fn a_hexagon_stays_one() {
    assert_eq!(
        names(&spline::arcs(&polygon(6, 6.0), &within(0.01).polylines(true)).unwrap()),
        ["line"; 6]
    );
}

#[test]
fn refitted_chords_are_within_their_deviation_both_ways() {
    let mut source = Source::new(15);
    for case in 0..200 {
        let (curve, deviation) = (cubic(&mut source), [0.03, 0.3][case % 2]);
        let chords =
            Spline::polyline((0..=60).map(|k| curve.eval(f64::from(k) / 60.0)).collect()).unwrap();
        for arc in spline::arcs(&chords, &within(deviation).polylines(true)).unwrap() {
            let [start, end] = arc.interval();
            let old = Vec::from_iter(
                (14 * start as u32..=14 * end as u32).map(|k| chords.eval(f64::from(k) / 14.0)),
            );
            let new = Vec::from_iter(
                arc.pieces()
                    .iter()
                    .flat_map(|piece| (0..=140).map(|k| piece.eval(f64::from(k) / 140.0))),
            );
            assert!(
                reach(&old, &new).max(reach(&new, &old)) <= arc.deviation() + 1e-3
                    && arc.deviation() <= deviation
            );
        }
    }
}

#[test]
fn a_split_curve_is_one_again() {
    let mut source = Source::new(16);
    for case in 0..200 {
        let (degree, is_rational) = (3 + case % 3, case % 4 == 0);
        let mut weight = || if is_rational { 1.0 + 0.3 * source.uniform() } else { 1.0 };
        let weights = Vec::from_iter((0..=degree).map(|_| weight()));
        let whole = Vec::from_iter(
            weights.iter().map(|&w| [50.0 * source.uniform() * w, 50.0 * source.uniform() * w, w]),
        );
        // De Casteljau's algorithm cuts off one span after another. The knots do not say where.
        let (mut rest, mut control) = (whole.clone(), vec![whole[0]]);
        for _ in 0..3 {
            let t = 0.4 + 0.2 * source.uniform();
            for len in (1..=degree).rev() {
                (0..len).for_each(|i| {
                    rest[i] = [0, 1, 2].map(|k| rest[i][k] + t * (rest[i + 1][k] - rest[i][k]))
                });
                control.push(rest[0]);
            }
        }
        control.extend(&rest[1..]);
        let points = Vec::from_iter(
            control.iter().map(|[x, y, w]| [x, y].map(|c| (c / w * 1e6).round() / 1e6)),
        );
        let knots = Vec::from_iter(
            (0..5 * degree + 2).map(|i| (i.saturating_sub(1) / degree).min(4) as f64),
        );
        let split =
            Spline::rational(degree, points, Vec::from_iter(control.iter().map(|c| c[2])), knots)
                .unwrap();
        let [one] = &spline::join(&split, &within(1e-4)).unwrap()[..] else { panic!("{split:?}") };
        assert!(
            (one.pieces()[0].points()[1][0] - whole[1][0] / whole[1][2]).abs() < 1e-2,
            "{split:?}"
        );
    }
}

#[test]
fn a_slight_turn_between_spans_does_not_become_a_kink() {
    let mut source = Source::new(9);
    for case in 0..300 {
        let (turn, size) = (0.999 * source.uniform() * PI / 180.0, [0.3, 3.0, 30.0][case % 3]);
        let mut bend = |x: f64| [x, source.uniform() * [0.01, 0.2, 1.0][case / 3 % 3]];
        let points = [
            bend(-3.0),
            bend(-2.0),
            [-1.0, 0.0],
            [0.0; 2],
            [turn.cos(), turn.sin()],
            bend(2.0),
            bend(3.0),
        ];
        let knots = [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0];
        let curve = Spline::new(3, points.map(|point| point.map(|x| x * size)), knots).unwrap();
        let arcs = spline::arcs(&curve, &within(0.01)).unwrap();
        assert!(turns(&arcs).iter().all(|&turn| turn <= 1.0), "{case}: {:?}", turns(&arcs));
    }
}

#[test]
fn two_straight_edges_stay_two_lines() {
    for steps in [1, 10] {
        let vertex = |k: i32| {
            [50.0 * f64::from(k), 0.07 * f64::from((k - steps).max(0))]
                .map(|x| x / f64::from(steps))
        };
        let edges = Spline::polyline((0..=2 * steps).map(vertex).collect()).unwrap();
        assert_eq!(
            names(&spline::arcs(&edges, &within(0.01).polylines(true)).unwrap()),
            ["line"; 2]
        );
    }
}
