//! The lowest degree, and the fewest pieces, judged by dense samples of both curves.

use corpus::Source;
use spline::{Bezier, Error, Options, Segment, Spline, fewest, single};

const SAMPLES: usize = 600;

fn pieces<const D: usize>(segments: &[Segment<D>]) -> Vec<&Bezier<D>> {
    segments.iter().flat_map(Segment::pieces).collect()
}

fn samples<const D: usize>(curves: &[&Bezier<D>]) -> Vec<[f64; D]> {
    let each = curves.iter().flat_map(|c| (0..=SAMPLES).map(|k| c.eval(k as f64 / SAMPLES as f64)));
    each.collect()
}

/// The largest distance from every tenth of the `points` to the polyline through the `others`.
fn farthest<const D: usize>(points: &[[f64; D]], others: &[[f64; D]]) -> f64 {
    let mut largest = 0.0_f64;
    for p in points.iter().step_by(10) {
        let mut least = f64::INFINITY;
        for edge in others.windows(2) {
            let (a, b) = (edge[0], edge[1]);
            let along: f64 = (0..D).map(|i| (p[i] - a[i]) * (b[i] - a[i])).sum();
            let length: f64 = (0..D).map(|i| (b[i] - a[i]).powi(2)).sum();
            let share = (along / (length + f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            least = least.min((0..D).map(|i| (p[i] - a[i] - share * (b[i] - a[i])).powi(2)).sum());
        }
        largest = largest.max(least.sqrt());
    }
    largest
}

#[track_caller]
fn assert_proved<const D: usize>(given: &Bezier<D>, found: &[Segment<D>], limit: f64) {
    let bound = found.iter().map(Segment::deviation).fold(0.0, f64::max);
    let (old, new) = (samples(&[given]), samples(&pieces(found)));
    let measured = farthest(&old, &new).max(farthest(&new, &old));
    // The polylines are themselves off by a little.
    assert!(bound <= limit && measured <= bound + 1e-4, "{measured}, {bound}: {given:?}");
}

fn random<const D: usize>(seed: u64, origin: f64) -> Bezier<D> {
    let mut source = Source::new(seed);
    let count = 5 + seed as usize % 5;
    let points =
        (0..count).map(|_| [(); D].map(|()| origin + source.uniform())).collect::<Vec<_>>();
    let weights = (0..count).map(|_| 1.0 + 0.5 * source.uniform()).collect::<Vec<_>>();
    Bezier::rational(points, weights).unwrap()
}

fn within(limit: f64, degree: usize) -> Options {
    Options::new().max_deviation(limit).max_degree(degree)
}

#[test]
fn plane_pieces_are_within_their_bound_both_ways_at_any_origin() {
    for seed in 0..12 {
        let given = random::<2>(seed, if seed < 6 { 0.0 } else { 4e6 });
        let found = fewest(&given.clone().into(), &within(2e-3, 1 + seed as usize % 4)).unwrap();
        assert_proved(&given, &found, 2e-3);
    }
}

#[test]
fn pieces_in_space_are_within_their_bound_both_ways() {
    for seed in 0..6 {
        let given = random::<3>(seed, 0.0);
        assert_proved(&given, &fewest(&given.clone().into(), &within(2e-3, 3)).unwrap(), 2e-3);
    }
}

#[test]
fn a_single_curve_is_within_its_bound_both_ways() {
    for seed in 0..6 {
        let given = random::<2>(seed, 0.0);
        assert_proved(&given, &single(&given.clone().into(), &within(5e-3, 30)).unwrap(), 5e-3);
    }
}

#[test]
fn pieces_meet_exactly_and_keep_the_ends() {
    for seed in 0..12 {
        let given = random::<2>(seed, 0.0);
        let mut at = given.points()[0];
        for piece in pieces(&fewest(&given.clone().into(), &within(1e-3, 2)).unwrap()) {
            assert_eq!(piece.points()[0], at);
            at = piece.points()[piece.degree()];
        }
        assert_eq!(at, given.points()[given.degree()]);
    }
}

#[test]
fn no_joint_of_a_smooth_curve_turns_by_more_than_a_degree() {
    for seed in 0..12 {
        let found = fewest(&random::<3>(seed, 0.0).into(), &within(1e-3, 3)).unwrap();
        for pair in pieces(&found).windows(2) {
            let (before, [joint, after]) =
                (pair[0].points()[pair[0].degree() - 1], [0, 1].map(|i| pair[1].points()[i]));
            let [a, b] =
                [(before, joint), (joint, after)].map(|(p, q)| [0, 1, 2].map(|i| q[i] - p[i]));
            let dot = |x: [f64; 3], y: [f64; 3]| x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
            assert!(
                dot(a, b) / (dot(a, a) * dot(b, b)).sqrt() >= 1_f64.to_radians().cos(),
                "{seed}"
            );
        }
    }
}

#[test]
fn a_line_that_turns_back_keeps_its_tips() {
    let given =
        Bezier::new([[0.0, 0.0], [4.0, 2.0], [-3.0, -1.5], [0.0, 0.0], [1.0, 0.5]]).unwrap();
    assert_proved(&given, &fewest(&given.clone().into(), &within(1e-3, 2)).unwrap(), 1e-3);
}

#[test]
fn a_cubic_under_another_parameter_is_a_cubic_again() {
    let text = "(t + 0.2 t^2, (t + 0.2 t^2)^3 + 1e-6 t^7)";
    let curve: Spline = Spline::from_text(text, -1.0..=1.0).unwrap();
    assert_eq!(pieces(&single(&curve, &within(1e-4, 64)).unwrap())[0].degree(), 3);
}

#[test]
fn a_corner_stays() {
    let corner = Spline::polyline(vec![[0.0, 0.0], [1.0, 0.1], [2.0, 0.0]]).unwrap();
    let found = single(&corner, &within(0.5, 64)).unwrap();
    assert_eq!(pieces(&found)[1].points()[0], [1.0, 0.1]);
}

#[test]
fn a_deviation_that_one_curve_cannot_meet_is_an_error() {
    let wave: Spline = Spline::from_text("(t, t^7 - t^3)", -1.0..=1.0).unwrap();
    assert!(matches!(single(&wave, &within(1e-6, 3)), Err(Error::TooFar { .. })));
}
