//! Input as computations leave it, for every kind of problem.

use corpus::Source;
use poly::{BiPoly, Curve, Poly, RationalFunction, Surface};
use reparam::trigonometric::{self, Function, Series};
use reparam::{Options, decompose, reparametrize, reparametrize_with, surface};

fn reduced(text: &str, options: &Options) -> surface::Reduction {
    surface::reparametrize(&text.parse().unwrap(), options, None).unwrap()
}

fn chain(text: &str, options: &Options) -> reparam::Chain {
    decompose(&text.parse().unwrap(), options).unwrap()
}

fn tracing(text: &str, options: &Options) -> trigonometric::Tracing {
    trigonometric::reparametrize(&text.parse().unwrap(), options).unwrap()
}

/// The same function, over a common factor.
fn padded(f: &RationalFunction, factor: &Poly) -> RationalFunction {
    RationalFunction::new(f.num() * factor, f.den() * factor).unwrap()
}

#[test]
fn a_repeated_common_factor_is_cancelled() {
    let mut source = Source::new(1);
    for multiplicity in (2..6).cycle().take(24) {
        let p = source.planted::<f64>(corpus::Kind::Rational, 3, 2, 0.0);
        let factor = Poly::new([1.0 + source.normal::<f64>().abs(), 0.3, 1.0]).pow(multiplicity);
        let coords = Vec::from_iter(p.coords().iter().map(|x| padded(x, &factor)));
        let found = reparametrize(&Curve::new(coords).unwrap(), 1e-10).unwrap();
        assert_eq!((found.q().degree(), found.index()), (3, 2));
    }
}

#[test]
fn a_chain_is_found_under_a_common_factor() {
    let mut source = Source::new(2);
    for multiplicity in (1..4).cycle().take(12) {
        let f = source.function(2, true).compose(&source.function(3, true)).unwrap();
        let factor = Poly::new([source.normal(), 1.0]).pow(multiplicity);
        let found = decompose(&padded(&f, &factor), &Options::new().tolerance(1e-11)).unwrap();
        assert_eq!(Vec::from_iter(found.parts().iter().map(RationalFunction::degree)), [2, 3]);
    }
}

#[test]
fn a_surface_is_reduced_under_a_common_factor() {
    let text =
        "(u^2 (1 + u + v^2)/((2 + v)(1 + u + v^2)), v, u^4 (3 + u v)^2/((1 + u^2)(3 + u v)^2))";
    let found = reduced(text, &Options::new());
    assert_eq!((found.indices(), found.q().degrees()), ([2, 1], [2, 1]));
}

#[test]
fn noise_above_a_surfaces_degree_is_dropped() {
    let mut source = Source::new(3);
    for spare in (1..4).cycle().take(12) {
        let maps = [source.function(2, false), RationalFunction::identity()];
        let p = source.surface([2, 2], &maps, false, 0.0);
        let mut noise = |size| Poly::from_iter((0..size).map(|_| 1e-13 * source.normal::<f64>()));
        let coords = p.coords().iter().map(|[num, den]| {
            [num + &BiPoly::new((0..3 + spare).map(|_| noise(5 + spare))), den.clone()]
        });
        let p = Surface::new(Vec::from_iter(coords)).unwrap();
        let found =
            surface::reparametrize(&p, &Options::new(), Some([0.0..=1.0, 0.0..=1.0])).unwrap();
        assert_eq!((found.indices(), found.q().degrees()), ([2, 1], [2, 2]));
    }
}

#[test]
fn noise_in_every_harmonic_leaves_a_parabola_traced_twice() {
    let mut source = Source::new(4);
    for harmonics in 4..24 {
        let coords = [1, 2].map(|k| {
            let mut noise =
                || Vec::from_iter((0..harmonics).map(|_| 1e-13 * source.normal::<f64>()));
            let (mut cos, sin) = (noise(), noise());
            cos[k] = 1.0;
            Function::new(Series::new(cos, sin), Series::constant(1.0)).unwrap()
        });
        let p = trigonometric::Curve::new(coords, std::f64::consts::TAU).unwrap();
        let found = trigonometric::reparametrize(&p, &Options::new()).unwrap();
        let trigonometric::Form::Repeated(q, _) = found.form() else { panic!("{found}") };
        assert_eq!((q.degree(), found.index()), (2, 2));
    }
}

#[test]
fn a_coordinate_that_is_only_rounding_is_zeroed_in_every_kind() {
    assert_eq!(reduced("(u^2, v, 1e-17 u v)", &Options::new()).zeroed(), [2]);
    assert_eq!(tracing("(cos t, cos 2t, 1e-17 sin t)", &Options::new()).zeroed(), [2]);
}

/// Its height at t = -1 is 11 times that at t = 1, though the odd term is 1e-8.
fn bump(power: usize) -> String {
    format!("1e-9/((t^2 - 1)^{power} + 1.1e-8 + 1e-8 t)")
}

#[test]
fn a_narrow_bump_is_kept_or_owned_up_to_in_every_kind() {
    for f in [2, 4, 6, 8].map(bump) {
        let curve: Curve = format!("(t^2, t^4 + {f})").parse().unwrap();
        let curve = reparametrize(&curve, 1e-8).unwrap();
        assert!(curve.index() == 1 || !curve.looks_alike(), "{f}");
        let surface = reduced(&format!("(t^2, v, {f})"), &Options::new());
        assert!(surface.indices() == [1, 1] || !surface.looks_alike(), "{f}");
        let chain = chain(&format!("t^2 + {f}"), &Options::new());
        assert!(chain.distance() == 0.0 || !chain.looks_alike(), "{f}");
    }
    let waves =
        tracing("(cos t, 1e-9/(cos(t)^8 + 1.1e-8 + 1e-8 sin t))", &Options::new().tolerance(1e-6));
    assert_eq!(waves.refused().map(|refused| refused.index()), Some(2));
}

#[test]
fn a_bump_in_a_coordinate_that_is_otherwise_flat_is_kept_or_owned_up_to() {
    for f in [2, 4, 6, 8].map(bump) {
        let found = reparametrize::<f64>(&format!("(t^2, {f})").parse().unwrap(), 1e-8).unwrap();
        assert!(found.index() == 1 || !found.looks_alike(), "{f}");
    }
}

#[test]
fn a_bump_outside_the_interval_is_no_reason_to_refuse() {
    assert!(chain(&bump(8), &Options::new().interval(-0.5..=0.5)).parts().len() > 1);
}

#[test]
fn the_hinted_tolerance_works_in_every_kind() {
    let (asked, within) = (Options::new().hint(true), |hint: Option<reparam::Hint>| {
        Options::new().tolerance(hint.unwrap().tolerance)
    });
    let p: Curve = "(t^2 + 1e-5 t, t^4)".parse().unwrap();
    let options = within(reparametrize_with(&p, &asked).unwrap().hint());
    assert_eq!(reparametrize_with(&p, &options).unwrap().index(), 2);
    let text = "(u^2 + 1e-5 u, v, u^4 + v + 1)";
    assert_eq!(reduced(text, &within(reduced(text, &asked).hint())).indices(), [2, 1]);
    let text = "t^4 + t^2 + 1e-5 t + 1";
    assert_eq!(chain(text, &within(chain(text, &asked).hint())).parts().len(), 2);
    let text = "(cos t, cos 2t + 1e-5 sin t)";
    assert_eq!(tracing(text, &within(tracing(text, &asked).hint())).index(), 2);
}

#[test]
fn a_chain_of_whole_numbers_has_whole_parts() {
    for degree in [9, 15, 23] {
        for part in chain(&format!("t^{degree} + 1/t^{degree}"), &Options::new()).parts() {
            assert!(
                part.parts().iter().flat_map(|p| p.coeffs()).all(|c| c.fract() == 0.0),
                "{part}"
            );
        }
    }
}

#[test]
fn a_circle_of_degree_four_goes_round_twice() {
    let p: Curve = "((1 - 6t^2 + t^4)/(1 + t^2)^2, (4t - 4t^3)/(1 + t^2)^2)".parse().unwrap();
    let found = reparametrize(&p, 1e-8).unwrap();
    assert!((found.laps(f64::NEG_INFINITY..=f64::INFINITY).unwrap() - 2.0).abs() < 1e-9);
    assert!((found.laps(-1.0..=1.0).unwrap() - 1.0).abs() < 1e-9);
}
