//! Planted spans, each checked by sampling against an evaluator of the test's own.

use std::f64::consts::PI;

use corpus::Source;
use poly::Poly;
use spline::{Bezier, Error, Options, Shape, Span, Spline, simplify, simplify_with};

type Point = [f64; 3];

fn gap(a: Point, b: Point) -> f64 {
    (0..3).map(|k| (a[k] - b[k]).powi(2)).sum::<f64>().sqrt()
}

/// The Cox–de Boor recursion.
fn basis(knots: &[f64], i: usize, degree: usize, t: f64) -> f64 {
    if degree == 0 {
        return f64::from(knots[i] <= t && t < knots[i + 1]);
    }
    let term = |j: usize, reach: f64| match knots[j + degree] - knots[j] {
        0.0 => 0.0,
        width => reach / width * basis(knots, j, degree - 1, t),
    };
    term(i, t - knots[i]) + term(i + 1, knots[i + degree + 1] - t)
}

fn eval(spline: &Spline<3>, t: f64) -> Point {
    let weights: Vec<f64> = spline
        .weights()
        .iter()
        .enumerate()
        .map(|(i, w)| w * basis(spline.knots(), i, spline.degree(), t))
        .collect();
    [0, 1, 2].map(|k| {
        spline.points().iter().zip(&weights).map(|(p, w)| p[k] * w).sum::<f64>()
            / weights.iter().sum::<f64>()
    })
}

/// Simplifies, and checks the joints, the weights and the deviation.
fn checked(spline: &Spline<3>, tolerance: f64) -> Vec<Span<3>> {
    let spans = simplify(spline, tolerance).unwrap();
    let slack = 1e-13 * poly::kernel::peak(spline.points().as_flattened());
    let pieces: Vec<_> = spans.iter().flat_map(Span::pieces).map(|piece| piece.curve()).collect();
    assert!(pieces.windows(2).all(|pair| pair[0].points().last() == pair[1].points().first()));
    assert!(pieces.iter().flat_map(|piece| piece.weights()).all(|&w| w > 0.0));
    for span in &spans {
        assert!(span.deviation() <= tolerance);
        let [start, end] = span.knots();
        for t in (0..13).map(|k| start + (end - start) * f64::from(k) / 12.3) {
            assert!(gap(eval(spline, t), spline.eval(t)) <= slack);
            let (piece, u) = span.map(t);
            assert!(
                gap(eval(spline, t), span.pieces()[piece].curve().eval(u))
                    <= span.deviation() + slack
            );
        }
    }
    spans
}

fn binomial(n: usize, k: usize) -> f64 {
    (0..k).fold(1.0, |c, i| c * (n - i) as f64 / (i + 1) as f64)
}

/// The Bézier curve Q(U : V) times a common factor. All are given by Bernstein coefficients.
fn compose(points: &[Point], weights: &[f64], map: [&[f64]; 2], factor: &[f64]) -> Spline<3> {
    let scaled = |c: &[f64]| {
        c.iter().enumerate().map(|(i, x)| x * binomial(c.len() - 1, i)).collect::<Poly>()
    };
    let degree = (points.len() - 1) * (map[0].len() - 1) + factor.len() - 1;
    let part = |of: &dyn Fn(usize) -> f64| {
        let outer = scaled(&(0..points.len()).map(of).collect::<Vec<_>>());
        outer.compose_homogeneous(&scaled(map[0]), &scaled(map[1]), points.len() - 1)
            * scaled(factor)
    };
    let (den, nums) =
        (part(&|i| weights[i]), [0, 1, 2].map(|k| part(&|i| weights[i] * points[i][k])));
    let points: Vec<Point> =
        (0..=degree).map(|i| [0, 1, 2].map(|k| nums[k].coeff(i) / den.coeff(i))).collect();
    let weights: Vec<f64> = (0..=degree).map(|i| den.coeff(i) / binomial(degree, i)).collect();
    Bezier::rational(points, weights).unwrap().into()
}

fn flat(points: &[[f64; 2]]) -> Spline<3> {
    Bezier::new(points.iter().map(|&[x, y]| [x, y, 0.0]).collect::<Vec<_>>()).unwrap().into()
}

const IDENTITY: [&[f64]; 2] = [&[0.0, 1.0], &[1.0, 0.0]];
const QUADRATIC: [&[f64]; 2] = [&[0.0, 0.3, 1.0], &[1.0, 0.9, 0.0]];

#[test]
fn planted_compositions_up_to_degree_12() {
    let mut source = Source::new(1);
    for (outer, index, extra) in [
        (1, 5, 0),
        (2, 2, 0),
        (2, 6, 0),
        (3, 1, 2),
        (3, 2, 0),
        (3, 2, 1),
        (3, 3, 0),
        (3, 4, 0),
        (4, 2, 0),
        (4, 3, 0),
        (5, 2, 2),
        (6, 2, 0),
    ] {
        for case in 0..12 {
            let depth = f64::from(case % 2);
            let points: Vec<Point> = (0..=outer)
                .map(|_| [source.uniform(), source.uniform(), depth * source.uniform()])
                .collect();
            let mut positive =
                |len: usize| (0..len).map(|_| 1.0 + 0.6 * source.uniform()).collect::<Vec<_>>();
            let (weights, factor, sums) =
                (positive(outer + 1), positive(extra + 1), positive(index + 1));
            let u: Vec<f64> = sums.iter().map(|sum| sum * (0.5 + 0.5 * source.uniform())).collect();
            let v: Vec<f64> = sums.iter().zip(&u).map(|(sum, u)| sum - u).collect();
            let spline = compose(&points, &weights, [&u, &v], &factor);
            let span = &checked(&spline, 1e-9)[0];
            assert!(span.degree() <= outer, "{outer} x {index} + {extra}, case {case}: {spline:?}");
        }
    }
}

#[test]
fn raised_conics_are_named() {
    let mut source = Source::new(2);
    for (weight, name) in [(0.3, "ellipse"), (1.0, "parabola"), (2.5, "hyperbola")] {
        for raised in 0..6 {
            let points: Vec<Point> =
                (0..3).map(|_| [0; 3].map(|_| 10.0 * source.uniform())).collect();
            let span = &checked(
                &compose(&points, &[1.0, weight, 1.0], IDENTITY, &vec![1.0; raised + 1]),
                1e-9,
            )[0];
            assert_eq!((span.shape().name(), span.degree(), span.index()), (name, 2, 1));
        }
    }
}

#[test]
fn circles_keep_their_verdict_and_geometry_wherever_they_are_drawn() {
    for degrees in [5.0_f64, 90.0, 170.0, 340.0] {
        for (size, origin, tilt) in [(1.0, 0.0, 0.0_f64), (1e-3, 1e4, 0.7), (1e9, -3e9, 2.0)] {
            let (sin, cos) = (degrees.to_radians() / 2.0).sin_cos();
            let place = |[x, y]: [f64; 2]| {
                [origin + size * x, origin + size * y * tilt.cos(), size * y * tilt.sin()]
            };
            let points = [[cos, -sin], [1.0 / cos, 0.0], [cos, sin]].map(place);
            let span =
                &checked(&compose(&points, &[1.0, cos, 1.0], QUADRATIC, &[1.0]), 1e-7 * size)[0];
            let Shape::Circle { centre, radius, normal, sweep, .. } = span.shape() else {
                panic!("{span:?}")
            };
            assert!(
                gap(centre, place([0.0; 2])) < 1e-4 * size && (radius / size - 1.0).abs() < 1e-4
            );
            assert!(
                gap(normal, [0.0, -tilt.sin(), tilt.cos()]) < 1e-4
                    && (sweep * 180.0 / PI - degrees).abs() < 1e-3
            );
            assert_eq!(span.index(), 2);
        }
    }
}

#[test]
fn a_quadratic_that_races_round_most_of_a_circle_is_one() {
    let (sin, cos) = 170_f64.to_radians().sin_cos();
    let points = [[cos, -sin, 0.0], [1.0 / cos, 0.0, 0.0], [cos, sin, 0.0]];
    let span = &checked(&Bezier::rational(points, [1.0, cos, 1.0]).unwrap().into(), 1e-9)[0];
    assert_eq!(span.shape().name(), "circle");
}

#[test]
fn the_other_conics_have_their_geometry() {
    let shape = |points: [[f64; 2]; 3], w| {
        checked(
            &compose(&points.map(|[x, y]| [x, y, 0.0]), &[1.0, w, 1.0], QUADRATIC, &[1.0]),
            1e-9,
        )[0]
        .shape()
    };
    let Shape::Ellipse { centre, axes, sweep, .. } =
        shape([[3.0, 0.0], [3.0, 2.0], [0.0, 2.0]], 0.5_f64.sqrt())
    else {
        panic!()
    };
    assert!(
        gap(centre, [0.0; 3])
            + (axes[0][0].abs() - 3.0).abs()
            + (axes[1][1].abs() - 2.0).abs()
            + (sweep - PI / 2.0).abs()
            < 1e-9
    );
    // y = x², from x = −1 to 2.
    let Shape::Parabola { vertex, focus, .. } = shape([[-1.0, 1.0], [0.5, -2.0], [2.0, 4.0]], 1.0)
    else {
        panic!()
    };
    assert!(gap(vertex, [0.0; 3]) + gap(focus, [0.0, 0.25, 0.0]) < 1e-9);
    // xy = 1, from x = 1 to 4.
    let Shape::Hyperbola { centre, axes, .. } = shape([[1.0, 1.0], [1.6, 0.4], [4.0, 0.25]], 1.25)
    else {
        panic!()
    };
    assert!(gap(centre, [0.0; 3]) + gap(axes[0], [1.0, 1.0, 0.0]) < 1e-9);
}

#[test]
fn a_line_that_doubles_back_keeps_every_pass() {
    let span = &checked(&flat(&[[10.0, 0.0], [0.0, 0.0], [20.0, 0.0], [10.0, 0.0]]), 1e-9)[0];
    let reach = 5.0 / 3_f64.sqrt();
    let ends: Vec<f64> = span.pieces().iter().map(|piece| piece.curve().points()[1][0]).collect();
    assert_eq!((span.shape().name(), span.index(), ends.len(), ends[2]), ("line", 3, 3, 10.0));
    assert!((ends[0] - 10.0 + reach).abs() + (ends[1] - 10.0 - reach).abs() < 1e-12);
    assert_eq!(
        checked(&flat(&[[0.0, 9.0], [6.0, 6.0], [12.0, 3.0], [18.0, 0.0]]), 1e-9)[0].index(),
        1
    );
    assert_eq!(
        simplify_with(&flat(&[[0.1, 0.2]; 4]), &Options::new()).unwrap()[0].shape().name(),
        "point"
    );
}

#[test]
fn the_tolerance_decides_and_the_rest_is_unchanged() {
    // The usual cubic for a quarter circle is 2.7e-4 from it.
    let k = 0.552_284_749_8;
    let arc = flat(&[[1.0, 0.0], [1.0, k], [k, 1.0], [0.0, 1.0]]);
    assert_eq!(checked(&arc, 1e-3)[0].shape().name(), "circle");
    let kept = &checked(&arc, 1e-6)[0];
    assert_eq!(
        (kept.pieces()[0].curve().points(), kept.deviation(), kept.shape()),
        (arc.points(), 0.0, Shape::Curve)
    );
    let polynomial = Options::new().max_deviation(1e-3).polynomial(true);
    assert_eq!(simplify_with(&arc, &polynomial).unwrap()[0].degree(), 3);
}

#[test]
fn unclamped_and_repeated_knots_and_negative_weights() {
    let mut source = Source::new(3);
    let mut points: Vec<Point> = (0..9).map(|_| [0; 3].map(|_| source.uniform())).collect();
    points[5..].iter_mut().enumerate().for_each(|(i, p)| *p = [(i * i) as f64, 1.0, 2.0]);
    let weights = [1.0, 2.0, -0.1, 1.5, 1.0, 1.0, 3.0, 1.0, 1.0];
    let knots = [0.0, 1.0, 2.0, 3.0, 4.0, 4.0, 5.5, 6.0, 7.0, 9.0, 10.0, 11.0, 12.0];
    let spans = checked(&Spline::rational(3, points, weights, knots).unwrap(), 1e-9);
    assert_eq!(
        spans.iter().map(Span::knots).collect::<Vec<_>>(),
        [[3.0, 4.0], [4.0, 5.5], [5.5, 6.0], [6.0, 7.0], [7.0, 9.0]]
    );
    assert_eq!(spans.iter().map(Span::degree).collect::<Vec<_>>(), [3, 3, 3, 3, 1]);
}

#[test]
fn malformed_splines_say_where_and_why() {
    let points = [[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]];
    let message = |result: Result<Spline, Error>| result.unwrap_err().to_string();
    assert!(
        message(Spline::new(1, points, [0.0, 0.0, 2.0, 1.0, 1.0])).contains("knot 2 to knot 3")
    );
    assert!(message(Spline::new(2, points, [0.0, 1.0])).contains("2 knots"));
    assert!(message(Spline::new(1, points, [1.0; 5])).contains("empty"));
    assert!(matches!(Bezier::new([[0.0, f64::NAN]; 2]), Err(Error::NotFinite { position: 0, .. })));
    let through_infinity =
        Spline::rational(1, points, [1.0, 1.0, -1.0], [0.0, 0.0, 1.0, 3.0, 3.0]).unwrap();
    assert!(
        matches!(simplify(&through_infinity, 1e-6), Err(Error::Pole { span: 1, at, .. }) if (at - 2.0).abs() < 1e-9)
    );
    assert_eq!(simplify(&through_infinity, -1.0), Err(Error::Tolerance(-1.0)));
}

#[cfg(feature = "kurbo")]
#[test]
fn kurbo_paths_convert_both_ways() {
    let path = kurbo::BezPath::from_svg("M0,0 L1,0 Q2,2 3,0 M5,5 C6,7 7,3 9,5").unwrap();
    assert_eq!(spline::kurbo::to_path(&spline::kurbo::from_path(&path).unwrap()).unwrap(), path);
    let arc = Bezier::rational([[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], [1.0, 0.7, 1.0]).unwrap();
    assert_eq!(kurbo::PathSeg::try_from(&arc), Err(Error::NotCubic));
}

#[test]
fn a_parabola_named_a_circle_has_the_circles_deviation() {
    let span = &simplify(&flat(&[[0.0, 0.0], [5.0, 1.0], [10.0, 0.0]]), 0.01).unwrap()[0];
    let Shape::Circle { centre, radius, .. } = span.shape() else { panic!("{span:?}") };
    let miss = |u: f64| (gap([10.0 * u, 2.0 * u * (1.0 - u), 0.0], centre) - radius).abs();
    assert!((0..=100).all(|k| miss(f64::from(k) / 100.0) <= span.deviation()));
}

#[test]
fn a_polynomial_quintic_along_an_arc_has_index_1() {
    let points: Vec<[f64; 2]> =
        (0..6).map(|k| 0.02 * f64::from(k)).map(|a| [a.cos(), a.sin()]).collect();
    assert_eq!(simplify(&flat(&points), 1e-4).unwrap()[0].index(), 1);
}

#[test]
fn tiny_weights_are_no_pole() {
    let (points, knots) = ([[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]], [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]);
    let spline = Spline::rational(2, points, [1e-170, 5e-171, 1e-170], knots).unwrap();
    assert!(simplify(&spline, 1e-9).unwrap()[0].deviation() <= 1e-9);
}
