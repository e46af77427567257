//! Surfaces.

use corpus::Source;
use poly::{RationalFunction, Surface};
use reparam::{Options, surface};

fn planted(source: &mut Source, indices: [usize; 2], is_rational: bool) -> Surface {
    let maps = indices.map(|index| source.function(index, is_rational));
    source.surface([3, 2], &maps, is_rational, 1e-8)
}

fn reduced(p: &Surface) -> surface::Reduction {
    surface::reparametrize(p, &Options::new().tolerance(1e-7), None).unwrap()
}

#[test]
fn a_planted_surface_is_found_and_followed() {
    let mut source = Source::new(1);
    for case in 0..54 {
        let indices = [1 + case % 3, 1 + case / 3 % 3];
        let p = planted(&mut source, indices, case % 2 == 0);
        let found = reduced(&p);
        assert_eq!((found.indices(), found.q().degrees()), (indices, [3, 2]), "{case}");
        let (given, near) = (p.eval(0.3, -0.6), found.eval(0.3, -0.6));
        assert!(
            given.iter().zip(near).all(|(a, b)| (a - b).abs() < 1e-4 * (1.0 + a * a)),
            "{case}"
        );
    }
}

#[test]
fn the_verdict_on_a_surface_does_not_depend_on_units() {
    let mut source = Source::new(2);
    for case in 0..32 {
        let p = planted(&mut source, [1 + case % 2, 1 + case / 2 % 2], case % 3 == 0);
        let scaled = |part: &poly::BiPoly| {
            part.map(|i, j, c| c * 360_f64.powi(-(i as i32)) * 1e4_f64.powi(j as i32))
        };
        let other = Surface::new(Vec::from_iter(
            p.coords().iter().map(|parts| parts.each_ref().map(scaled)),
        ))
        .unwrap();
        assert_eq!(reduced(&other).indices(), reduced(&p).indices(), "{case}");
    }
}

#[test]
fn a_polynomial_surface_has_a_polynomial_answer() {
    let found = reduced(&planted(&mut Source::new(3), [2, 3], false));
    assert!(found.r().iter().all(RationalFunction::is_polynomial));
    assert!(found.q().coords().iter().all(|[_, den]| den.degrees() == (0, 0)));
}

#[test]
fn coordinates_may_differ_in_degree_and_denominator() {
    let found = reduced(&"(1/(2 + u^2), u^4 v/(1 + v^2), v^3, 0, 7)".parse().unwrap());
    assert_eq!((found.indices(), found.q().degrees()), ([2, 1], [2, 3]));
}

#[test]
fn the_distance_of_a_surface_is_that_of_its_numbers() {
    let found = reduced(&"(u^2 + 1e-8 u + 1, v + 1, (u^4 + 1)(v + 1))".parse().unwrap());
    assert!(found.indices() == [2, 1] && (1e-9..1e-8).contains(&found.distance()), "{found:?}");
}

#[test]
fn a_surface_has_a_point_at_the_pole_of_its_map() {
    let found = reduced(&"(u/(1 + u^2), v, v u^2/(1 + u^2)^2 + 1)".parse().unwrap());
    assert_eq!((found.indices(), found.eval(0.0, 2.0)), ([2, 1], vec![0.0, 2.0, 1.0]));
}

#[test]
fn nine_very_noisy_surfaces_in_ten_get_both_their_maps() {
    let is_found = |&seed: &u64| {
        let mut source = Source::new(seed);
        let maps = [(); 2].map(|()| source.function(4, seed % 2 == 0));
        let p = source.surface([3, 3], &maps, seed % 2 == 0, 1e-4);
        surface::reparametrize(&p, &Options::new().tolerance(1e-3), None).unwrap().indices()
            == [4, 4]
    };
    let found = (0..120).filter(is_found).count();
    assert!(found >= 108, "{found}");
}

#[test]
fn a_common_factor_that_is_a_function_of_the_maps_is_cancelled() {
    let factor = "(u^2 + 2v^2 + 3)";
    let over = |num: &str| format!("({num}) {factor}/((u^2 + v^2 + 1) {factor})");
    let text = format!("({}, {}, {})", over("u^2"), over("v^2"), over("u^2 v^2 + 2"));
    assert_eq!(reduced(&text.parse().unwrap()).q().degrees(), [1, 1]);
}
