//! Reading and printing sines and cosines, and surfaces.

use std::f64::consts::{PI, TAU};

use poly::trigonometric::Curve;
use poly::{Error, Surface};

#[test]
fn each_spelling_has_its_value() {
    type Value = fn(f64) -> [f64; 2];
    let cases: [(&str, Value); 14] = [
        ("(cos 3t, sin²t)", |t| [(3.0 * t).cos(), t.sin().powi(2)]),
        (r"\left(\sin^{3}\theta, \cos\frac{\theta}{2}\right)", |t| {
            [t.sin().powi(3), (t / 2.0).cos()]
        }),
        (r"{Sec[\[Theta]], Sqrt[2] Tan[\[Theta]]}", |t| [1.0 / t.cos(), 2_f64.sqrt() * t.tan()]),
        ("(np.cos(2*np.pi*t), math.sin(4*math.pi*t))", |t| {
            [(TAU * t).cos(), (2.0 * TAU * t).sin()]
        }),
        ("x = cos2πt, y = sinπt", |t| [(TAU * t).cos(), (PI * t).sin()]),
        ("(cost, sint cost)", |t| [t.cos(), t.sin() * t.cos()]),
        ("(cos t (1 + cos t), sin t + 1)", |t| [t.cos() * (1.0 + t.cos()), t.sin() + 1.0]),
        ("(sin(t + 30°), cos(1 - 2t))", |t| [(t + PI / 6.0).sin(), (1.0 - 2.0 * t).cos()]),
        ("(sin(-t), cot(t)^-2)", |t| [-t.sin(), t.tan().powi(2)]),
        ("(sin t / cos t, csc 2t)", |t| [t.tan(), 1.0 / (2.0 * t).sin()]),
        ("r = cos(θ/3)", |t| [t.cos(), t.sin()].map(|x| x * (t / 3.0).cos())),
        ("r = 2", |t| [2.0 * t.cos(), 2.0 * t.sin()]),
        ("(√2 cos(0.4t), cos(π/3) sin(0.6t))", |t| {
            [2_f64.sqrt() * (0.4 * t).cos(), (0.6 * t).sin() / 2.0]
        }),
        (r"(\sin{\left(t \right)}^{2}, \sqrt{3}\cos t)", |t| {
            [t.sin().powi(2), 3_f64.sqrt() * t.cos()]
        }),
    ];
    for (text, value) in cases {
        let curve: Curve = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
        for read in [curve.to_string(), curve.latex("t").to_string(), text.to_owned()] {
            let found = read.parse::<Curve>().unwrap().eval(0.7);
            assert!(
                found.iter().zip(value(0.7)).all(|(a, b)| (a - b).abs() < 1e-14),
                "{text} as {read}"
            );
        }
    }
}

#[test]
fn what_is_ambiguous_or_not_algebraic_is_pointed_at() {
    for (text, place, cause) in [
        ("(sin t/2, cos t)", 7, "ambiguous"),
        ("(sin t^2, cos t)", 7, "ambiguous"),
        ("(sin 2*t, cos t)", 7, "ambiguous"),
        (r"(\sin^{-1} t, \cos t)", 2, "ambiguous"),
        (r"(\sqrt[3]{2}, \cos t)", 2, "square roots"),
        ("(t - sin(t), cos(t))", 2, "no algebraic curve"),
        ("(sin(t^2), cos(t))", 7, "no algebraic curve"),
        ("(sin(t), sin(sqrt(2) t))", 10, "irrational"),
        ("(sin(t)^600, cos(t))", 8, "512 harmonics"),
        ("(tan(pi/2), cos(t))", 2, "divides by zero"),
    ] {
        let Err(Error::Syntax { column, message, .. }) = text.parse::<Curve>() else {
            panic!("{text}")
        };
        assert!(column == place && message.contains(cause), "{text}: {column} {message}");
    }
}

#[test]
fn a_variable_may_still_be_named_like_a_function() {
    for name in ["sec", "cost", "cot", "tank"] {
        assert_eq!(format!("({name}, {name}^2)").parse::<poly::Curve>(), "(t, t^2)".parse());
    }
}

#[test]
fn a_rational_curve_may_have_constants() {
    assert_eq!("(sqrt(4) t, pi t^2)".parse::<poly::Curve>().unwrap().eval(1.0), [2.0, PI]);
}

#[test]
fn the_variables_of_a_surface_are_in_alphabetical_order() {
    let surface: Surface = "(y, x^2, 1/(x + y) + y)".parse().unwrap();
    assert_eq!(surface.eval(3.0, 1.0), [1.0, 9.0, 1.25]);
    assert_eq!(surface.to_string().parse(), Ok(surface));
}

/// `REPARAM_FUZZ` sets the number of texts, for a longer run.
#[test]
fn scrambled_text_is_refused_or_reads_back() {
    let words = r"sin cos tan cot sec Csc sqrt √ pi π ° t t t θ u v r= x= y= ( ( ) ) [ ] { } , , + - * / ^ ² ⁻¹ 0 1 2 3 .5 1e308 1e-320 512 \frac \sin \sqrt \[Theta] \[ np. cos2t sinπ i ;";
    let (words, mut source) =
        (Vec::from_iter(words.split(' ').chain([" ", " ", "\n"])), fastrand::Rng::with_seed(1));
    let count = std::env::var("REPARAM_FUZZ").map_or(20_000, |count| count.parse().unwrap());
    let mut accepted = 0;
    for _ in 0..count {
        let mut pick = |count: usize| source.usize(..count);
        let mut text = Vec::from_iter("( cos ( 2 t ) + 1 , 3 sin t / cos t )".split(' '));
        for _ in 0..=pick(6) {
            let at = pick(text.len());
            if pick(2) == 0 {
                text[at] = words[pick(words.len())]
            } else {
                text.insert(at, words[pick(words.len())])
            }
        }
        let text = text.join([" ", ""][pick(2)]);
        if let Ok(curve) = text.parse::<Curve>() {
            accepted += 1;
            let (here, there) =
                (curve.eval(0.0), curve.to_string().parse::<Curve>().map(|again| again.eval(0.0)));
            let agrees = |there: &Vec<f64>| {
                here.iter().zip(there).all(|(a, b)| !((a - b).abs() > 1e-9 * (1.0 + a.abs())))
            };
            assert!(
                there.as_ref().is_ok_and(agrees)
                    || !(1e-9..1e9).contains(&curve.period())
                    || curve.to_string().contains("e3")
                    || curve.to_string().contains("e-3"),
                "{text}: {curve} {there:?}"
            );
        }
        drop((text.parse::<Surface>(), text.parse::<poly::Curve>()));
    }
    assert!(accepted > count / 100);
}
