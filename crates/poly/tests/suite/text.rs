//! Text as people and algebra systems write it.

use poly::{Complex64, Curve, Error, Poly, RationalFunction};

#[test]
fn every_dialect_gives_the_same_curve() {
    let den = || Poly::new([-1.0, 0.0, 1.0]);
    let x = RationalFunction::new(Poly::new([0.0015, 0.0, 0.5]), den()).unwrap();
    let y = RationalFunction::new(Poly::new([0.0, -2.0]), den()).unwrap();
    let clean = Curve::new([x, y]).unwrap();
    for text in [
        "((0.5*t^2 + 0.0015)/(t^2 - 1), -2*t/(t^2 - 1))",
        "P := [(.5*t^2+.15e-2)/(t^2-1), -2*t/(t^2-1)]:",
        "{(1.5*^-3 + u^2/2)/((u+1)(u-1)), -((2 u)/(-1 + u^2))} (* Mathematica *)",
        "{(0.0015`16. + 0.5` t^2)/(t^2 - 1), (-2 t)/(t^2 - 1)}",
        "((Rational(1, 2)*s**2 + 1.5e-3)/(s**2 - 1), -2*s*(s**2 - 1)**(-1))",
        "% MATLAB\r\nx = (0.5.*t.^2 + ...\r\n 1.5E-3)./(t.^2 - 1);\r\n\r\ny = -2.*t./(t.^2 - 1);\r\n",
        "\u{feff}y(θ) = −2θ/(θ² − 1)  # from a PDF\nx(θ) = (1/2·θ² + 0.0015)/(θ² − 1)",
        "x = (t^2/(2) + 0.0015)/(t^2 - 1), y = -2t/(t^{2} - 1)",
        "[(0.5t^2+0.0015)/(t^2-1);-2/((t^2-1)/t)]",
        "(0.5t^2+0.0015)/(t^2-1), -2t/(t^2-1)",
    ] {
        assert_eq!(text.parse::<Curve>().as_ref(), Ok(&clean), "{text}");
    }
    assert_eq!("(t+1,2t)".parse::<Curve>(), "(1 + t, 2*t)".parse());
    assert_eq!("-t^2".parse(), Ok(Poly::new([0.0, 0.0, -1.0])));
    assert_eq!("2i + I t".parse(), Ok(Poly::new([2.0 * Complex64::I, Complex64::I])));
}

#[test]
fn what_surrounds_a_curve_is_stripped() {
    for text in [
        "Out[3]//InputForm= {t^2, 1 + t^4}",
        "In[1]:= f[t_] := {t^2, 1 + t^4}",
        "{{x -> t^2, y -> 1 + t^4}}",
        "ParametricPlot[{t^2, 1 + t^4}, {t, 0, 2 Pi}]",
        ">>> import sympy as sp\n>>> t = sp.symbols('t')\n>>> sp.Matrix([[t**2], [t**4 + 1]])",
        "P = lambda t: np.array([t**2, t**4 + 1])",
        "sage: var('t'); vector((t^2, t^4 + 1))",
        "t |--> (t^2, t^4 + 1)",
        "c: Curve(t^2, t^4 + 1, t, 0, 1)",
        ">> syms t real; f = @(t) [t.^2; t.^4 + 1];",
        "> restart: x := t -> t^2: y := (t) -> t^4 + 1:",
        "r(t) = <t^2, t^4 + 1>",
        "(x(t), y(t)) = (t^2, t^4 + 1).",
    ] {
        assert_eq!(text.parse::<Curve>(), "(t^2, t^4 + 1)".parse(), "{text}");
    }
}

#[test]
fn latex_reads_as_the_plain_curve() {
    for text in [
        r"\left(\frac{t^{2}}{2},\ \dfrac{3\cdot 10^{-5}}{t+1}\right)",
        r"\[{\cal P}(t)=\left(\frac{p_{1,1}(t)}{p_{1,2}(t)},\, q\right)=\]\[\left(\frac12{t}^{2}, {3\,10^{-5} \over t+1}\right).\]",
        r"$\gamma(\theta) = \begin{pmatrix} \tfrac{1}{2}\theta^2 \\ \frac{3 \times 10^{-5}}{\theta + 1} \end{pmatrix}$",
        r"\left[\begin{matrix}\frac{t^{2}}{2} & \frac{3.0 \cdot 10^{-5}}{t + 1}\end{matrix}\right]",
        r"\begin{align*} x(t) &= \frac{t^2}{2}, \\ y(t) &= \frac{.00003}{t+1}. \end{align*}",
        r"\left\{\begin{array}{rcl} x &=& \frac{t^2}{2} \\ y &=& \frac{.00003}{t+1} \end{array}\right.",
        r"{\small \[{\cal P}(t)=\left(\frac{t^2}{2}, \frac{.00003}{t+1}\right).\]}",
        r"x = \frac{t^2}{2} \quad\text{and}\quad y = \frac{.00003}{t+1}",
    ] {
        assert_eq!(text.parse::<Curve>(), "(t^2/2, 3e-5/(t + 1))".parse(), "{text}");
    }
}

#[test]
fn a_spaced_fraction_is_a_factor() {
    assert_eq!("1/2 (1 + t^2)".parse(), Ok(Poly::new([0.5, 0.0, 0.5])));
}

#[test]
fn j_is_imaginary_only_beside_another_variable() {
    assert_eq!("(2j*t, t)".parse::<Curve<Complex64>>(), "(2i*t, t)".parse());
    assert_eq!("(2j, 3j^2)".parse::<Curve>(), "(2t, 3t^2)".parse());
}

#[test]
fn a_variable_that_ends_in_a_digit_gets_a_warning() {
    assert!(Curve::<f64>::read("(t2, 1/t2)").unwrap().1[0].contains("t^2"));
}

#[test]
fn a_power_in_a_denominator_has_no_brackets() {
    assert_eq!("(1/t, 3/t^2)".parse::<Curve>().unwrap().display("s").to_string(), "(1/s, 3/s^2)");
}

#[test]
fn errors_point_at_the_place() {
    for (text, place, cause) in [
        ("(1/2t, t)", (1, 5), "ambiguous"),
        ("(1/(t+1)(t-1), t)", (1, 9), "ambiguous"),
        ("(t^2^3, t)", (1, 5), "ambiguous"),
        ("(1,5t, t)", (1, 3), "decimal comma"),
        ("(1,5t; t)", (1, 3), "decimal comma"),
        ("x = t\ny = 0,5*t", (2, 6), "decimal comma"),
        ("((1,5 + t)/t, t)", (1, 4), "decimals"),
        ("(t, Sin[t])", (1, 5), "not rational"),
        ("(t^0.5, t)", (1, 4), "not rational"),
        ("(t^(1/2), t)", (1, 4), "not rational"),
        ("eps = 0.01\nx = t\ny = t^2", (1, 1), "constant"),
        ("[t : 1 : t^2]", (1, 4), "projective"),
        ("  2   4\n[t , t  + 1]", (1, 1), "two-dimensional"),
        ("[t, 1; t^2, t]", (1, 6), "rows"),
        (r"(t, \int t)", (1, 5), "LaTeX"),
        ("(t, s)", (1, 5), "second variable"),
        ("(t 2, t)", (1, 4), "missing"),
        ("(t, 1/(t - t))", (1, 6), "zero"),
        ("(t, 1e999)", (1, 5), "range"),
        ("(t, 1e-999t)", (1, 5), "range"),
        ("(t, 1e-200*1e-200)", (1, 11), "underflows"),
        ("(t, i)", (1, 5), "imaginary"),
        ("(t, t", (1, 6), "close"),
        ("(t^999999999, t)", (1, 3), "limit"),
        ("((((t+1)^999)^999)^999, t)", (1, 14), "limit"),
        (&"(".repeat(100_000), (1, 101), "limit"),
    ] {
        let Err(Error::Syntax { line, column, message, .. }) = text.parse::<Curve>() else {
            panic!("{text} was not refused");
        };
        assert!((line, column) == place && message.contains(cause), "{text}: {column} {message}");
    }
}

#[test]
fn printing_loses_nothing() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..500 {
        let mut number = || match rng.u8(0..5) {
            0 => 0.0,
            1 => f64::from(rng.i8(-2..3)),
            _ => (rng.f64() - 0.5) * 10f64.powi(rng.i32(-300..300) / rng.i32(1..60)),
        };
        let mut part = |len| (0..len).map(|_| Complex64::new(number(), number())).collect();
        let coords = [(4, 3), (1, 1), (2, 2)].map(|(m, n)| RationalFunction::new(part(m), part(n)));
        let Ok(curve) = coords.into_iter().collect::<Result<Vec<_>, _>>().and_then(Curve::new)
        else {
            continue;
        };
        assert_eq!(curve.to_string().parse().as_ref(), Ok(&curve), "{curve}");
        for x in curve.coords().iter().filter(|x| !x.is_polynomial()) {
            assert_eq!(x.latex("s").to_string().parse().as_ref(), Ok(x));
        }
        if let Ok(real) = curve.map(|z| z.re) {
            assert_eq!(real.to_string().parse().as_ref(), Ok(&real), "{real}");
        }
    }
}

#[test]
fn the_highest_degree_reads_back() {
    let p: Poly = (0..=poly::MAX_DEGREE).map(|i| i as f64 + 0.5).collect();
    assert_eq!(p.to_string().parse(), Ok(p));
}

#[test]
fn mangled_text_is_refused_or_reads_back() {
    let seeds = [
        "P := [(.5*t**2+.15e-2)/(t^(-2)-1), 2i t]:",
        "x(θ) = −2θ/(θ⁻² − 1) # c\ny = Rational(1,2).*θ.^2;",
        "{1.5*^-3 + u, 1`16. u} (* c *)",
        r"\left(\frac12 t\cdot 10^{2}, \begin{matrix}{t \over 2}\\ \end{matrix}\right)",
        "Out[1]= P -> Curve(Matrix([<t, 2j>]), t, 0, 1).",
    ];
    let alphabet: Vec<char> = seeds.concat().chars().collect();
    let mut rng = fastrand::Rng::with_seed(6);
    let mut accepted = 0;
    for case in 0..20_000 {
        let mut text: Vec<char> = seeds[case % seeds.len()].chars().collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..text.len());
            text.splice(
                at..at + rng.usize(..2),
                rng.choice(alphabet.iter().copied()).filter(|_| rng.bool()),
            );
        }
        if let Ok(curve) = String::from_iter(text).parse::<Curve<Complex64>>() {
            assert_eq!(curve.to_string().parse(), Ok(curve));
            accepted += 1;
        }
    }
    assert!((2000..18_000).contains(&accepted), "{accepted}");
}

#[test]
fn a_variable_is_converted_for_latex() {
    let square: Poly = "t^2".parse().unwrap();
    for (name, latex) in [
        ("alpha", r"\alpha"),
        ("λ", r"\lambda"),
        (r"\theta", r"\theta"),
        ("phi_1", r"\phi_{1}"),
        ("t0", "t_{0}"),
        ("time", r"\mathit{time}"),
        ("a_b_c", r"a_{b\_c}"),
        ("x%<", r"\mathit{x\%\lt{}}"),
    ] {
        assert_eq!(square.latex(name).to_string(), format!("{latex}^{{2}}"));
    }
}

#[test]
fn latex_with_any_variable_reads_back() {
    let curve: Curve = "(2t^2, 1/(t + 3))".parse().unwrap();
    for name in ["alpha", "phi_1", "t_0", "time", "time_2"] {
        assert_eq!(curve.latex(name).to_string().parse().as_ref(), Ok(&curve), "{name}");
    }
}

#[test]
fn a_sum_is_taken_over_the_least_common_multiple() {
    assert_eq!("3/x + 1/x^2".parse::<RationalFunction>(), "(3x + 1)/x^2".parse());
    assert_eq!(
        "1/(x (x + 1)) + 1/(x + 1)^2".parse::<RationalFunction>(),
        "(2x + 1)/(x (x + 1)^2)".parse()
    );
}

#[test]
fn bounds_from_below_are_rounded_down() {
    assert_eq!([1.239e-5, 9.999, 0.0].map(poly::figures::lower), ["1.23e-5", "9.99e0", "0"]);
}

#[test]
fn bounds_are_rounded_up() {
    let shown = [1.231e-5, 1.25, 9.991e3, 0.0, f64::INFINITY].map(poly::figures::upper);
    assert_eq!(shown, ["1.24e-5", "1.25e0", "1.00e4", "0", "inf"]);
}
