//! Planted compositions, checked by plain rational arithmetic.

use corpus::Source;
use exact::poly::{BiPoly, Curve, Poly, RationalFunction};
use exact::{Error, Rational, eliminant, reparametrize};

fn curve(text: &str) -> Curve<Rational> {
    text.parse().unwrap()
}

fn assert_composes(p: &Curve<Rational>, index: usize) -> exact::Reparametrization {
    let found = reparametrize(p).unwrap();
    for (x, y) in p.coords().iter().zip(found.q().compose(found.r()).unwrap().coords()) {
        assert_eq!(x.num() * y.den(), y.num() * x.den(), "{p}");
    }
    assert_eq!((found.index(), reparametrize(found.q()).unwrap().index()), (index, 1), "{p}");
    found
}

#[test]
fn planted_curves_of_every_shape() {
    let mut source = Source::new(1);
    for (outer, index, size) in
        [(1, 4, 9), (2, 2, 9), (5, 1, 9), (3, 3, i64::MAX), (7, 4, 99), (2, 20, 9999)]
    {
        for dimension in [2, 3] {
            let mut draw = |degree: usize| -> Poly<Rational> {
                let mut coeff = |i| {
                    Rational::from(source.integer(size) | i64::from(i == degree))
                        .checked_div(&(1 + i as i64 % 3).into())
                };
                (0..=degree).map(|i| coeff(i).unwrap()).collect()
            };
            let r = RationalFunction::new(draw(index), draw(index)).unwrap();
            let (shared, factor) = (draw(outer), draw(dimension - 2));
            let coordinate = |k| {
                RationalFunction::new(draw(outer), if k < 2 { shared.clone() } else { draw(outer) })
            };
            let q =
                Curve::new((0..dimension).map(coordinate).collect::<Result<Vec<_>, _>>().unwrap())
                    .unwrap();
            let padded = |x: &RationalFunction<Rational>| {
                RationalFunction::new(x.num() * &factor, x.den() * &factor).unwrap()
            };
            let p =
                Curve::new(q.compose(&r).unwrap().coords().iter().map(padded).collect::<Vec<_>>())
                    .unwrap();
            let found = assert_composes(&p, index);
            assert_eq!(found.q().degree(), outer);
            assert_eq!(found.q().coords()[0].den(), found.q().coords()[1].den());
        }
    }
}

#[test]
fn special_curves() {
    for (text, index, q, r) in [
        ("(t^2, t^4 + 1)", 2, "(t, t^2 + 1)", "t^2"),
        ("(t^3 + t, 5, 0)", 3, "(t, 5, 0)", "t^3 + t"),
        ("(t + 1/t, t^2 + 1/t^2)", 2, "(t, t^2 - 2)", "(t^2 + 1)/t"),
        ("((t^2 - 1)/(t - 1), t^2)", 1, "(t + 1, t^2)", "t"),
        ("(0.1 + 0.3t^2, t^2 + 1e-4t)", 1, "(3/10*t^2 + 1/10, t^2 + 1/10000*t)", "t"),
    ] {
        let found = assert_composes(&curve(text), index);
        assert_eq!((found.q().to_string().as_str(), found.r().to_string().as_str()), (q, r));
        assert_eq!(&curve(q), found.q());
    }
    assert_eq!(reparametrize(&curve("(2t/t, 3)")), Err(Error::Constant));
}

#[test]
fn the_eliminant_is_the_power_of_a_line() {
    let p = curve("(t^2 + 1, t)");
    let found = eliminant(&p.coords()[0], &"t^2".parse().unwrap()).unwrap();
    let line = BiPoly::new(["-t - 1", "1"].map(|row| row.parse().unwrap()));
    assert_eq!(found, &line * &line);
}

#[test]
fn numbers_are_read_without_rounding() {
    for (text, printed) in
        [("0.1", "1/10"), ("-2.50e1", "-25"), ("6/-4", "-3/2"), (".5e-1", "1/20"), ("3.", "3")]
    {
        assert_eq!(text.parse::<Rational>().unwrap().to_string(), printed);
    }
    for text in ["", "1/0", "NaN", "1e999999999", "1_0", "--1", "1.2.3", "e5", "1e-2147483648"] {
        assert!(matches!(text.parse::<Rational>(), Err(Error::Number(_))), "{text}");
    }
    assert_eq!(Rational::try_from(0.375).unwrap().to_string(), "3/8");
    assert!("(((9^999)^999)^999, t)".parse::<Curve<Rational>>().is_err());
}

#[test]
fn the_exact_equation_vanishes_on_the_curve() {
    let p = curve("((t^4 + 1/3)/(t^2 + 7), (0.1t^3 - t)/(t - 2))");
    let equation = exact::implicitize(&p).unwrap();
    for t in (3..40).map(Rational::from) {
        let at = |k: usize| {
            p.coords()[k]
                .num()
                .eval(t.clone())
                .checked_div(&p.coords()[k].den().eval(t.clone()))
                .unwrap()
        };
        assert_eq!((equation.eval(at(0), at(1)), equation.total_degree()), (Rational::from(0), 5));
    }
}

#[test]
fn poles_are_those_of_the_exact_curve() {
    let poles = |text: &str| exact::poles(&curve(text), 0.0..=2.0).unwrap();
    assert!(matches!(poles("(t, 1/(t - 1/3)^2)")[..], [pole] if (pole - 1.0 / 3.0).abs() < 1e-15));
    assert_eq!([poles("(t, 1/((t - 1)^2 + 1e-20))"), poles("(t^2, 10^400*t^4)")], [[0.0; 0]; 2]);
}

#[test]
fn planted_poles_are_found_whatever_their_order() {
    let mut source = corpus::Source::new(1);
    for _ in 0..40 {
        let mut sevenths: Vec<i64> = (0..5).map(|_| source.integer(9)).collect();
        let factors: String = sevenths.iter().map(|k| format!("(7t - ({k}))")).collect();
        let found =
            exact::poles(&curve(&format!("(t, 1/({factors}(t^2 + 1e-30)))")), -2.0..=2.0).unwrap();
        sevenths.sort_unstable();
        sevenths.dedup();
        assert_eq!(
            Vec::from_iter(found.iter().map(|pole| (7e12 * pole).round() as i64)),
            Vec::from_iter(sevenths.iter().map(|k| k * 1_000_000_000_000))
        );
    }
}
