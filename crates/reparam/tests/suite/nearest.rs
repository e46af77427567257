//! The default method on planted curves, with exact arithmetic as the judge.

use corpus::{Kind, Source};
use exact::Rational;
use reparam::poly::{Complex64, Curve, Poly, RationalFunction, Scalar};
use reparam::{
    Error, Options, Reparametrization, candidates, distance, reparametrize, reparametrize_with,
};

fn curve(text: &str) -> Curve {
    text.parse().unwrap()
}

fn curve_of(pairs: &[(&Poly, &Poly)]) -> Curve {
    let coords =
        pairs.iter().map(|&(num, den)| RationalFunction::new(num.clone(), den.clone()).unwrap());
    Curve::new(coords.collect::<Vec<_>>()).unwrap()
}

fn exactly(c: &f64) -> Rational {
    Rational::try_from(*c).unwrap()
}

/// The distance in rational arithmetic, for an answer that cancels nothing.
fn exact_distance(p: &Curve, found: &Reparametrization) -> f64 {
    let composed =
        found.q().map(exactly).unwrap().compose(&found.r().map(exactly).unwrap()).unwrap();
    let dot = |f: &Poly<Rational>, g: &Poly<Rational>| {
        f.coeffs()
            .iter()
            .zip(g.coeffs())
            .fold(Rational::from(0), |sum, (a, b)| sum + a.clone() * b.clone())
    };
    let squares = |(x, y): (&RationalFunction<Rational>, &RationalFunction<Rational>)| {
        let over = |f: &dyn Fn(usize) -> Rational| {
            (0..2).fold(Rational::from(0), |sum, k| {
                sum + f(k).checked_div(&dot(x.parts()[k], x.parts()[k])).unwrap()
            })
        };
        let (overlap, size) = (
            over(&|k| dot(x.parts()[k], y.parts()[k])),
            over(&|k| dot(y.parts()[k], y.parts()[k])),
        );
        (Rational::from(2) - (overlap.clone() * overlap).checked_div(&size).unwrap()).to_f64()
    };
    (p.map(exactly).unwrap().coords().iter().zip(composed.coords()).map(squares).sum::<f64>()
        / (2 * p.dimension()) as f64)
        .sqrt()
}

fn recovered<T: Scalar>(p: &Curve<T>, outer: usize, noise: f64) -> Reparametrization<T> {
    // Heavy noise can make the planted curve another shape in the noisy one's own frame.
    let frame = if noise >= 1e-4 { reparam::Frame::Given } else { reparam::Frame::Own };
    let options = Options::new().tolerance((10.0 * noise).max(1e-12)).frame(frame);
    let found = reparametrize_with(p, &options).unwrap();
    assert!(found.q().degree() <= outer, "degree {} for {p}", found.q().degree());
    // The planted curve is within the noise, so the nearest of its degree is too.
    assert!(
        found.distance() <= noise + 1e-12 || found.q().degree() < outer,
        "distance {} for {p}",
        found.distance()
    );
    found
}

#[test]
fn planted_curves_are_recovered_with_their_form_and_an_honest_distance() {
    let mut source = Source::new(1);
    for (outer, index) in [(1, 3), (2, 2), (3, 2), (2, 3), (4, 4), (8, 2), (4, 6)] {
        for noise in [0.0, 1e-10, 1e-6, 1e-4] {
            recovered::<Complex64>(
                &source.planted(Kind::Rational, outer, index, noise),
                outer,
                noise,
            );
            for kind in Kind::RANDOM {
                let p = source.planted(kind, outer, index, noise);
                let found = recovered(&p, outer, noise);
                assert_eq!(found.q().is_polynomial(), p.is_polynomial());
                // With more noise, an ill-conditioned curve can be near one of still lower degree.
                assert!(found.index() == index || noise >= 1e-6);
                assert!(found.r().is_polynomial() || !p.is_polynomial());
                assert!(found.q().denominator_groups().len() <= p.denominator_groups().len());
                let again = reparametrize(found.q(), (10.0 * noise).max(1e-12)).unwrap();
                assert_eq!(again.index(), 1, "Q is not proper for {p}");
                if outer * index <= 6 {
                    let truth = exact_distance(&p, &found);
                    assert!(
                        truth <= found.distance() * (1.0 + 1e-12)
                            && found.distance() <= truth * (1.0 + 1e-9) + 2e-16
                    );
                }
            }
        }
    }
}

#[test]
fn large_curves_are_recovered() {
    for (outer, index) in [(64, 4), (4, 64), (16, 16), (3, 200)] {
        recovered::<f64>(
            &Source::new(2).planted(Kind::Balanced, outer, index, 1e-10),
            outer,
            1e-10,
        );
    }
    recovered::<Complex64>(&Source::new(2).planted(Kind::Balanced, 3, 70, 1e-8), 3, 1e-8);
}

#[test]
fn proper_curves_come_back_as_they_are() {
    let mut source = Source::new(3);
    for (kind, degree) in
        Kind::RANDOM.into_iter().flat_map(|kind| [1, 2, 6, 24].map(|degree| (kind, degree)))
    {
        let p: Curve = source.proper(kind, degree);
        let found = reparametrize(&p, 1e-6).unwrap();
        assert_eq!(
            (found.q(), found.r(), found.distance()),
            (&p, &RationalFunction::identity(), 0.0)
        );
    }
}

#[test]
fn the_index_agrees_with_exact_arithmetic_on_integer_curves() {
    let mut source = Source::new(4);
    for case in 0..300 {
        // Small sparse integers make every special position likely.
        let mut draw =
            |degree: usize| (0..=degree).map(|_| source.integer(2) as f64).collect::<Poly>();
        let mut function =
            |degree| RationalFunction::new(draw(degree), draw(degree * (case % 3).min(1)));
        let (Ok(r), Ok(x), Ok(y)) = (function(2 + case % 2), function(2), function(3)) else {
            continue;
        };
        let Ok(p) = Curve::new([x, y]).unwrap().compose(&r) else { continue };
        let (Ok(truth), found) =
            (exact::reparametrize(&p.map(exactly).unwrap()), reparametrize(&p, 1e-11))
        else {
            continue;
        };
        let found = found.unwrap();
        assert_eq!((found.index(), found.q().degree()), (truth.index(), truth.q().degree()), "{p}");
    }
}

#[test]
fn the_papers_preconditions_are_handled() {
    let mut source = Source::new(5);
    for noise in [0.0, 1e-8].repeat(5) {
        let p: Curve = source.planted(Kind::Rational, 3, 2, noise);
        let ([a, w], b) = (p.coords()[0].parts(), p.coords()[1].num());
        let (factor, one) = (source.poly(2), Poly::constant(1.0));
        let stray = a + Poly::identity().pow(7).scale(1e-15);
        for (pairs, outer) in [
            (&[(&(a * &factor), &(w * &factor)), (&(b * &factor), &(w * &factor))][..], 3),
            (&[(&(a * &factor), &(w * &factor)), (b, w)], 3),
            (&[(&stray, w), (b, w)], 3),
            (&[(a, w), (&one.scale(2.5), &one)], 1),
            (&[(a, w), (b, w), (&Poly::zero(), &one)], 3),
            (&[(a, w), (&(a.scale(2.0) - w.scale(3.0)), w)], 1),
            (&[(&a.scale(1e160), &w.scale(1e-160)), (&b.scale(1e-160), &w.scale(1e-160))], 3),
            (&[(&a.scale(1e-160), &w.scale(1e160)), (&b.scale(1e160), w)], 3),
        ] {
            recovered(&curve_of(pairs), outer, 3.0 * noise);
        }
    }
}

#[test]
fn simple_curves_read_well() {
    for (p, q, r) in [
        ("(t^2, t^4 + 1)", "(t, t^2 + 1)", "t^2"),
        ("(t^3 - t, (t^3 - t)^2 - 0.1)", "(t, t^2 - 0.1)", "t^3 - t"),
        ("((t^4 - 1)/(t^4 + 1), 2t^2/(t^4 + 1))", "((t^2 - 1)/(t^2 + 1), 2*t/(t^2 + 1))", "t^2"),
        ("(t + 1/t, t^2 + 1/t^2)", "(t, t^2 - 2)", "(t^2 + 1)/t"),
        ("(t^6, 5, 0)", "(t, 5, 0)", "t^6"),
        ("((t^3 - t)/(t - 1), t)", "(t^2 + t, t)", "t"),
    ] {
        let found = reparametrize(&curve(p), 1e-8).unwrap();
        assert_eq!((found.q().to_string().as_str(), found.r().to_string().as_str()), (q, r));
    }
    let fourth = &corpus::paper::examples()[4];
    assert!(reparametrize(&fourth.curve, fourth.tolerance).unwrap().r().is_polynomial());
}

#[test]
fn small_terms_of_a_graded_curve_stay_accurate() {
    let p: Curve = Source::new(6).planted(Kind::Rational, 3, 2, 0.0);
    let stretched = p.compose(&"t/1000".parse().unwrap()).unwrap();
    let found = recovered(&stretched, 3, 0.0);
    for t in [-5000.0, 700.0, 1e5] {
        let (given, new) = (stretched.eval(t)[0], found.q().eval(found.map(t))[0]);
        assert!((new / given - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_fit_that_changes_the_shape_is_a_last_resort() {
    let p = corpus::paper::examples().remove(0).curve;
    assert_eq!(reparametrize(&p, 0.2).unwrap().index(), 2);
    let all = candidates(&p, &Options::new()).unwrap();
    assert_eq!(all.iter().map(Reparametrization::index).collect::<Vec<_>>(), [1, 2, 4]);
    assert!((all[1].distance() - 5.76e-4).abs() < 1e-6 && (all[2].distance() - 0.086).abs() < 1e-3);
    assert_eq!(reparametrize_with(&p, &Options::new().index(3)).unwrap().index(), 3);
    let loose = Options::new().tolerance(0.2).frame(reparam::Frame::Given);
    assert_eq!(reparametrize_with(&curve("(t^2 + 0.1t, t^4 + 1)"), &loose).unwrap().index(), 2);
}

#[test]
fn parameters_map_both_ways() {
    let found = reparametrize(&curve("(t + 1/t, t^2 + 1/t^2)"), 1e-8).unwrap();
    assert_eq!(found.map(2.0), 2.5);
    let back = found.preimages(2.5).unwrap();
    assert!((back[0] - 0.5).norm() + (back[1] - 2.0).norm() < 1e-14);
    assert_eq!(found.preimages(f64::INFINITY).unwrap(), [0.0, f64::INFINITY].map(Complex64::from));
    assert!(found.image(-1.0..=1.0).unwrap().passes_through_infinity());
}

#[test]
fn results_do_not_depend_on_the_thread_count() {
    let p: Curve = Source::new(7).planted(Kind::Rational, 8, 8, 1e-7);
    for options in
        [Options::new().tolerance(1e-6), Options::new().index(8).method(reparam::Method::Paper)]
    {
        let on = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| reparametrize_with(&p, &options))
        };
        assert_eq!(on(1), on(3));
    }
}

#[test]
fn the_distance_follows_its_definition() {
    let measure = |p, q, r: &str| distance(&curve(p), &curve(q), &r.parse().unwrap()).unwrap();
    // For x, (1 − c)² + (1 − 2c)² is least at 1/5.
    assert!((measure("(t, t)", "(2t, t)", "t") - 0.05_f64.sqrt()).abs() < 1e-15);
    assert!(measure("((t^3 + t^2)/(t + 1), 0)", "(t, 0)", "t^2") < 1e-15);
    assert_eq!(measure("(t, t)", "(t, t)", "t^2"), f64::INFINITY);
    assert_eq!(measure("(t, t)", "(t, t)", "0/(t^3)"), f64::INFINITY);
    assert_eq!(measure("(t, 0)", "(t, 1)", "t"), f64::INFINITY);
}

#[test]
fn bad_input_is_refused() {
    let p = curve("(t^2, t^4)");
    assert_eq!(reparametrize(&p, -1.0), Err(Error::Tolerance(-1.0)));
    assert!(matches!(reparametrize(&p, f64::NAN), Err(Error::Tolerance(_))));
    assert_eq!(reparametrize(&curve("((2t + 2)/(t + 1), 3)"), 1e-8), Err(Error::Constant));
    assert!(matches!(reparametrize_with(&p, &Options::new().index(3)), Err(Error::Index { .. })));
    let paper = Options::new().method(reparam::Method::Paper);
    assert!(matches!(
        reparametrize_with(&curve("(t^2000, t)"), &paper),
        Err(Error::TooLarge { .. })
    ));
}

#[test]
fn short_digits_give_the_papers_conic() {
    let p = corpus::paper::examples().remove(2).curve;
    let short =
        reparametrize_with(&p, &Options::new().tolerance(0.01).digits(reparam::Digits::Short))
            .unwrap();
    assert_eq!(short.r().to_string(), "t^2");
}

#[test]
fn the_distance_is_that_of_the_shortened_numbers() {
    let mut source = Source::new(3);
    for kind in Kind::RANDOM {
        let (p, options): (Curve, _) =
            (source.planted(kind, 3, 2, 1e-5), Options::new().tolerance(1e-4));
        let full = reparametrize_with(&p, &options).unwrap();
        let short = reparametrize_with(&p, &options.digits(reparam::Digits::Short)).unwrap();
        assert!(short.q().to_string().len() < full.q().to_string().len());
        assert!((short.distance() / exact_distance(&p, &short) - 1.0).abs() < 1e-9);
        assert!(short.distance() <= 1.1 * full.distance());
    }
}

#[test]
fn a_high_power_keeps_its_small_top_terms() {
    assert_eq!(reparametrize(&curve("((0.5 + 0.5t)^301, t^2)"), 1e-8).unwrap().q().degree(), 301);
}

#[test]
fn a_common_root_that_lies_among_the_others_does_not_hide_the_index() {
    let mut source = Source::new(4);
    for _ in 0..200 {
        let p: Curve = source.planted(Kind::Rational, 3, 2, 0.0);
        let pole = p.coords()[0].den().roots().unwrap()[0].re;
        let factor = Poly::new([-1.01 * pole, 1.0]) * source.poly(1);
        let times = |x: &RationalFunction| {
            RationalFunction::new(x.num() * &factor, x.den() * &factor).unwrap()
        };
        let p = Curve::new(Vec::from_iter(p.coords().iter().map(times))).unwrap();
        assert_eq!(reparametrize(&p, 1e-12).unwrap().q().degree(), 3, "{p}");
    }
}

#[test]
fn fibres_that_noise_mostly_hides_still_give_the_index_nineteen_times_in_twenty() {
    let mut source = Source::new(8);
    let options = Options::new().tolerance(1e-3).frame(reparam::Frame::Given);
    let mut missed = 0;
    for _ in 0..40 {
        let p: Curve = source.planted(Kind::Rational, 12, 4, 1e-4);
        missed += usize::from(reparametrize_with(&p, &options).unwrap().q().degree() > 12);
    }
    assert!(missed <= 2, "{missed}");
}

#[test]
fn a_q_of_high_degree_that_is_traced_twice_is_found_ninety_seven_times_in_a_hundred() {
    let mut missed = 0;
    for seed in 0..600 {
        let p: Curve = Source::new(seed).planted(Kind::Rational, 24, 2, 0.0);
        missed += usize::from(reparametrize(&p, 1e-12).unwrap().q().degree() > 24);
    }
    assert!(missed <= 18, "{missed}");
}

#[test]
fn a_polynomial_curve_of_high_index_is_recovered() {
    let mut source = Source::new(9);
    for _ in 0..8 {
        let p: Curve = source.planted(Kind::Polynomial, 4, 40, 1e-6);
        recovered(&p, 4, 1e-6);
    }
}

#[test]
fn a_line_that_the_own_frame_refuses_does_not_hide_the_parabola() {
    let x = Poly::new([
        1020.7559565341064,
        -1.2467583399100473,
        0.03747138838791928,
        -0.000562527888417839,
        4.091707253583034e-06,
    ]);
    let y = Poly::new([
        986.9522557278938,
        0.9146643518199,
        -0.02899908998502487,
        0.00045658847533814104,
        -3.3211266764000745e-06,
    ]);
    let one = Poly::constant(1.0);
    let p = curve_of(&[(&x, &one), (&y, &one)]);
    assert_eq!(reparametrize(&p, 1e-6).unwrap().index(), 2);
}

#[test]
fn a_map_that_is_a_power_comes_back_without_small_terms() {
    let examples = corpus::paper::examples();
    let example = examples.iter().find(|example| example.name == "example-3").unwrap();
    let found = reparametrize(&example.curve, example.tolerance).unwrap();
    assert_eq!(found.r().to_string(), "t^3");
}

#[test]
fn a_polynomial_map_of_high_degree_is_found_under_a_rational_curve() {
    let mut source = Source::new(10);
    for _ in 0..12 {
        let p: Curve = source.planted(Kind::PolynomialMap, 4, 40, 1e-10);
        assert_eq!(reparametrize(&p, 1e-9).unwrap().index(), 40);
    }
}

#[test]
fn a_common_factor_is_cancelled_at_high_degree() {
    let mut source = Source::new(11);
    for _ in 0..4 {
        let p: Curve = source.planted(Kind::Balanced, 8, 16, 0.0);
        let factor: Poly = source.poly(2);
        let times = |x: &RationalFunction| {
            RationalFunction::new(x.num() * &factor, x.den() * &factor).unwrap()
        };
        let p = Curve::new(Vec::from_iter(p.coords().iter().map(times))).unwrap();
        assert_eq!(reparametrize(&p, 1e-12).unwrap().q().degree(), 8);
    }
}

#[test]
fn asking_for_the_index_that_is_found_gives_no_farther_a_curve() {
    let (mut source, options) = (Source::new(12), Options::new().tolerance(1e-5));
    let both = |found: &Reparametrization| found.distance() * found.own_distance();
    for _ in 0..100 {
        let p: Curve = source.planted(Kind::Polynomial, 3, 3, 1e-6);
        let found = reparametrize_with(&p, &options).unwrap();
        let asked = reparametrize_with(&p, &options.clone().index(found.index())).unwrap();
        assert!(both(&asked) <= 1.05 * both(&found), "{p}");
    }
}
