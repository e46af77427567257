//! Surfaces whose map mixes u and v, and the equations of surfaces.

use corpus::Source;
use reparam::surface::{Surface, Tracing, implicitize, trace};
use reparam::{Error, Options};

fn traced(text: &str) -> Tracing {
    trace(&text.parse().unwrap(), &Options::new(), None).unwrap()
}

fn equation(text: &str) -> String {
    let found = implicitize(&Surface::with_image_of(text).unwrap(), &Options::new()).unwrap();
    found.whole_equation().unwrap().to_string()
}

#[test]
fn a_symmetric_surface_is_traced_twice() {
    assert_eq!(traced("(u v, u + v, u^2 + v^2)").traced(), Some(2));
}

#[test]
fn the_map_of_a_symmetric_surface_is_the_sum_and_the_product() {
    let found = traced("(u v, u + v, u^2 + v^2)");
    assert_eq!(found.mixed().unwrap().map().eval(2.0, 3.0), [5.0, 6.0]);
}

#[test]
fn the_map_of_a_cone_is_two_of_its_coordinates() {
    assert_eq!(traced("(u^2, u v, v^2)").mixed().unwrap().map().to_string(), "(u^2, u*v)");
}

#[test]
fn the_whitney_umbrella_is_left_alone() {
    let found = traced("(u v, u, v^2)");
    assert_eq!((found.traced(), found.mixed()), (Some(1), None));
}

#[test]
fn a_surface_that_is_a_curve_has_index_zero() {
    assert_eq!(traced("(u + v, (u + v)^2, (u + v)^3)").traced(), Some(0));
}

#[test]
fn a_common_factor_does_not_hide_the_map() {
    let text = "(u v (u + 2)/(u + 2), (u + v)(u + 2)/(u + 2), (u^2 + v^2)(u + 2)/(u + 2))";
    assert_eq!(traced(text).mixed().unwrap().q().total_degree(), 2);
}

#[test]
fn planted_surfaces_come_back_with_their_degree_and_their_points() {
    for seed in 0..8 {
        let (mut source, degrees) = (Source::new(seed), [2 + seed as usize / 4, 2]);
        let p = source.mixed_surface(degrees, seed % 2 == 1, 1e-11);
        let found = trace(&p, &Options::new(), None).unwrap();
        let mixed = found.mixed().unwrap();
        assert_eq!(mixed.q().total_degree(), degrees[0], "seed {seed}");
        let (u, v) = (source.uniform(), source.uniform());
        for (x, y) in p.eval(u, v).into_iter().zip(mixed.eval(u, v)) {
            assert!((x - y).abs() < 1e-6 * (1.0 + x * x), "seed {seed}: {x}, {y}");
        }
    }
}

#[test]
fn a_polynomial_q_is_found_after_a_rational_map_with_a_base_point() {
    let outer = "(S^3 - 2 S T^2 + T^3 + S, T^3 + S^2 T - 3 S^2 + T, 2 S^3 - T^3 + S T + T^2)";
    for shift in ["0.2", "0.5", "-0.9"] {
        let (a, b) = (format!("(u + 0.3v + {shift})"), "(v - 0.4u + 0.7)");
        let text = outer.replace('S', &format!("({a}/{b})")).replace('T', &format!("({a}^2)"));
        assert_eq!(traced(&text).mixed().unwrap().q().total_degree(), 3, "{shift}");
    }
}

#[test]
fn a_map_is_found_where_the_top_terms_of_one_variable_are_tiny() {
    let text = "((u + 0.01v + 1)^3 + (u - v)^2, (u + 0.01v + 1)^6 - (u - v)^2, (u + 0.01v + 1)^9 + (u - v)^4)";
    let (p, found) = (text.parse::<Surface>().unwrap(), traced(text));
    for (x, y) in p.eval(0.7, -1.2).into_iter().zip(found.mixed().unwrap().eval(0.7, -1.2)) {
        assert!((x - y).abs() < 1e-9 * x.abs(), "{x}, {y}");
    }
}

#[test]
fn the_verdict_does_not_depend_on_the_units_of_u_and_v() {
    for seed in 0..4 {
        let p = Source::new(seed).mixed_surface([2, 2], seed % 2 == 1, 1e-11);
        let scale =
            |i: usize, j: usize, c: &f64| c * 300_f64.powi(i as i32) / 50_f64.powi(j as i32);
        let coords = p.coords().iter().map(|x| x.each_ref().map(|part| part.map(scale)));
        let scaled = Surface::new(Vec::from_iter(coords)).unwrap();
        let found = trace(&scaled, &Options::new(), None).unwrap();
        assert_eq!(found.mixed().unwrap().q().total_degree(), 2, "seed {seed}");
    }
}

#[test]
fn a_surface_past_the_limit_is_not_searched() {
    assert!(!traced("(u^13 v^12, u + v, u v)").is_searched());
}

#[test]
fn the_torus_has_the_textbook_equation() {
    assert_eq!(
        equation("((2 + cos(v)) cos(u), (2 + cos(v)) sin(u), sin(v))"),
        "x^4 + 2*x^2*y^2 + 2*x^2*z^2 + y^4 + 2*y^2*z^2 + z^4 - 10*x^2 - 10*y^2 + 6*z^2 + 9"
    );
}

#[test]
fn an_improper_surface_has_its_equation_and_not_a_power_of_it() {
    assert_eq!(equation("(u v, u + v, u^2 + v^2)"), "y^2 - 2*x - z");
}

#[test]
fn a_curve_has_no_equation_of_a_surface() {
    let curve = "(u + v, (u + v)^2, (u + v)^3)".parse().unwrap();
    assert!(matches!(implicitize(&curve, &Options::new()), Err(Error::NoEquation(..))));
}
