//! An answer looks like its input.

use corpus::{Kind, Source, wheel};
use reparam::poly::{Curve, Poly, RationalFunction};
use reparam::{
    Digits, Frame, Method, Options, Reparametrization, implicitize, reparametrize,
    reparametrize_with,
};

/// The largest gap at 41 points of an interval, over the extent there.
fn miss(p: &Curve, found: &Reparametrization, [start, end]: [f64; 2]) -> f64 {
    let value =
        |f: &RationalFunction, t: f64| f.num().eval_compensated(t) / f.den().eval_compensated(t);
    let point = |curve: &Curve, t: f64| [0, 1].map(|k| value(&curve.coords()[k], t));
    let apart = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
    let (mut gap, mut extent) = (0.0_f64, 0.0_f64);
    let parameters = (0..41).map(|k| start + (end - start) * (f64::from(k) + 0.3) / 41.0);
    for t in parameters.clone() {
        gap = gap.max(apart(point(p, t), point(found.q(), value(found.r(), t))));
        extent = parameters.clone().map(|s| apart(point(p, t), point(p, s))).fold(extent, f64::max);
    }
    gap / extent
}

/// The Taylor polynomial of e^((0.2 + i)t), whose top terms are small but not idle.
fn spiral() -> Curve {
    let mut term = reparam::poly::Complex64::ONE;
    let terms: Poly<_> = (1..=14)
        .map(|k| {
            let next = term * reparam::poly::Complex64::new(0.2, 1.0) / f64::from(k);
            std::mem::replace(&mut term, next)
        })
        .collect();
    let coords = [terms.map(|c| c.re), terms.map(|c| c.im)];
    Curve::new(coords.map(|x| RationalFunction::polynomial(x).unwrap())).unwrap()
}

#[test]
fn a_wheel_gets_its_true_index() {
    for (n, turns) in [(5, 1), (9, 1), (14, 1), (20, 1), (5, 2), (10, 2)] {
        let p = wheel(&[(turns, 7.0), (turns * n, 3.0)]);
        for tolerance in [1e-8, 1e-3] {
            assert_eq!(
                reparametrize(&p, tolerance).unwrap().index(),
                turns as usize,
                "{n} at {tolerance}"
            );
        }
    }
}

#[test]
fn an_answer_keeps_within_a_hundredth_on_its_interval() {
    let mut source = Source::new(1);
    for case in 0..200 {
        let p = source.bezier(4 + case % 13);
        let found = reparametrize_with(&p, &Options::new().tolerance(1e-5).interval(0.0..=1.0));
        assert!(miss(&p, &found.unwrap(), [0.0, 1.0]) <= 0.015, "{p}");
    }
}

#[test]
fn the_papers_method_does_not_make_a_wheel_a_conic() {
    let options = Options::new().tolerance(1e-3).method(Method::Paper);
    assert_eq!(reparametrize_with(&wheel(&[(1, 7.0), (9, 3.0)]), &options).unwrap().index(), 1);
}

#[test]
fn a_spiral_keeps_its_top_terms() {
    assert_eq!(reparametrize(&spiral(), 1e-8).unwrap().q(), &spiral());
}

#[test]
fn the_given_frame_takes_what_was_refused() {
    let (p, options) = (wheel(&[(1, 7.0), (14, 3.0)]), Options::new().tolerance(1e-3));
    let refused = reparametrize_with(&p, &options).unwrap().refused().unwrap();
    let taken = reparametrize_with(&p, &options.frame(Frame::Given)).unwrap();
    assert!(taken.q().degree() <= refused.degree() && !taken.looks_alike());
}

#[test]
fn the_shape_change_on_an_interval_is_the_largest_gap_over_the_extent() {
    let p = "((1 - t^4 + 0.001t^2)/(1 + t^4), (2t^2 + 0.001t)/(1 + t^4))".parse().unwrap();
    let found =
        reparametrize_with(&p, &Options::new().tolerance(0.01).interval(-1.0..=1.0)).unwrap();
    assert!((found.shape_change() / miss(&p, &found, [-1.0, 1.0]) - 1.0).abs() < 0.1);
}

#[test]
fn an_equation_that_misses_the_curve_is_an_error() {
    let found = implicitize(
        &wheel(&[(1, 7.0), (14, 3.0)]),
        &Options::new().tolerance(1e-3).frame(Frame::Given),
    );
    assert!(matches!(found, Err(reparam::Error::Resultant(_))), "{found:?}");
}

#[test]
fn short_digits_keep_the_points() {
    let mut source = Source::new(2);
    for case in 0..200 {
        let p: Curve =
            source.planted(Kind::Polynomial, 2 + case % 3, 2 + case % 2, [0.0, 1e-6][case / 100]);
        let options = Options::new().tolerance(1e-5).interval(0.0..=1.0);
        let [full, short] = [Digits::Full, Digits::Short]
            .map(|digits| reparametrize_with(&p, &options.clone().digits(digits)).unwrap());
        assert!(miss(&p, &short, [0.0, 1.0]) <= 2.5 * miss(&p, &full, [0.0, 1.0]) + 1e-12, "{p}");
    }
}

#[test]
fn short_digits_keep_a_small_constant_beside_large_terms() {
    let q: Curve = "(36 - 300t - 9440t^2 - 97920t^3 - 372480t^4 - 474112t^5, 93 + 720t + 20480t^5)"
        .parse()
        .unwrap();
    let p = q
        .compose(&"t^5 - 2.5375t^4 + 1.775t^3 - 0.075t^2 + 0.0875t - 0.25".parse().unwrap())
        .unwrap();
    let found = reparametrize_with(&p, &Options::new().digits(Digits::Short)).unwrap();
    assert!(found.index() == 5 && miss(&p, &found, [0.0, 1.0]) < 1e-6);
}

#[test]
fn a_coordinate_of_debris_is_zeroed() {
    let mut source = Source::new(3);
    for outer in (2..5).cycle().take(30) {
        let mut coords = source.planted::<f64>(Kind::Rational, outer, 2, 0.0).coords().to_vec();
        let debris = coords[0].num().map(|c| c * 1e-16 * source.uniform());
        coords.push(RationalFunction::new(debris, coords[0].den().clone()).unwrap());
        let found = reparametrize(&Curve::new(coords).unwrap(), 1e-8).unwrap();
        assert_eq!((found.q().degree(), found.zeroed()), (outer, &[2][..]));
    }
}

#[test]
fn a_coordinate_that_is_small_for_its_unit_is_no_debris() {
    let found =
        reparametrize(&"(t/1e6, (t/1e6)^2, (t/1e6)^5)".parse::<Curve>().unwrap(), 1e-8).unwrap();
    assert_eq!((found.q().degree(), found.zeroed()), (5, &[][..]));
}

#[test]
fn noise_above_the_degree_seldom_hides_a_reduction() {
    let mut source = Source::new(4);
    let mut reduced = 0;
    for case in 0..200 {
        let (outer, extra) = (2 + case % 2, 2 + case % 3);
        let clean: Curve = source.planted(Kind::Polynomial, outer, 2, 0.0);
        let mut blur = |p: &Poly| -> Poly {
            p.padded(2 * outer + extra)
                .iter()
                .map(|c| c + 1e-10 * p.norm() * source.uniform())
                .collect()
        };
        let coords = clean
            .coords()
            .iter()
            .map(|x| RationalFunction::new(blur(x.num()), blur(x.den())).unwrap());
        let p = Curve::new(Vec::from_iter(coords)).unwrap();
        reduced += usize::from(reparametrize(&p, 1e-8).unwrap().q().degree() == outer);
    }
    // In a few, such noise outgrows the curve itself.
    assert!(reduced >= 196, "{reduced}");
}
