//! The paper's method, and its theorems as properties of planted curves.

use std::sync::LazyLock;

use corpus::{Kind, Source};
use reparam::poly::{BiPoly, Complex64, Curve, RationalFunction, Scalar};
use reparam::{Method, Options, Reparametrization, paper, reparametrize_with};

fn solve<T: Scalar>(p: &Curve<T>, method: Method) -> Reparametrization<T> {
    reparametrize_with(p, &Options::new().tolerance(1e-7).method(method)).unwrap()
}

#[test]
fn theorem_1_q_is_proper_exactly_when_the_index_is_that_of_r() {
    let mut source = Source::new(1);
    for (method, hidden) in
        [Method::Paper, Method::Nearest].into_iter().flat_map(|m| [1, 2, 1, 2].map(|h| (m, h)))
    {
        let q: Curve = source.planted(Kind::Balanced, 2, hidden, 0.0);
        let r = RationalFunction::new(source.poly(2), source.poly(2)).unwrap();
        let found = solve(&q.compose(&r).unwrap(), method);
        assert_eq!(solve(&q, method).index() == 1, found.index() == r.degree());
        assert_eq!((found.index(), solve(found.q(), method).index()), (2 * hidden, 1));
    }
}

#[test]
fn corollary_4_degrees_multiply_and_form_is_kept() {
    let mut source = Source::new(2);
    for (outer, index) in [(1, 3), (2, 2), (3, 2), (2, 3)] {
        for kind in Kind::RANDOM {
            let p: Curve = source.planted(kind, outer, index, 1e-12);
            let found = solve(&p, Method::Paper);
            assert_eq!((found.index(), found.q().degree()), (index, outer), "{p}");
            assert!(found.distance() < 1e-6, "{kind:?}: {}", found.distance());
            assert_eq!(found.q().denominator_groups(), p.denominator_groups());
            assert!(!p.is_polynomial() || (found.q().is_polynomial() && found.r().is_polynomial()));
        }
        assert!(
            solve::<Complex64>(&source.planted(Kind::Rational, outer, index, 0.0), Method::Paper)
                .distance()
                < 1e-8
        );
    }
}

#[test]
fn theorems_3_and_4_hold_for_q_tilde_and_not_for_another_curve() {
    let mut source = Source::new(3);
    for _ in 0..5 {
        let (p, other): (Curve, Curve) =
            (source.proper(Kind::Rational, 4), source.proper(Kind::Rational, 4));
        let r = RationalFunction::new(source.poly(2), source.poly(2)).unwrap();
        let q_tilde = paper::q_tilde(&p, &r).unwrap();
        assert_eq!(paper::implicit_degrees(&p, &q_tilde).unwrap(), [4, 4]);
        let angle = paper::top_form_angle(&p, &q_tilde).unwrap();
        assert!(angle < 1e-6, "{angle}");
        assert!(paper::top_form_angle(&p, &other).unwrap() > 1e-2);
    }
}

#[test]
fn the_steps_can_be_inspected() {
    let found = solve(&"(3t^2, t^4 + 1)".parse::<Curve>().unwrap(), Method::Paper);
    let steps = found.steps().unwrap();
    let same = |f: &BiPoly, rows: &[&str], (i, j): (usize, usize)| {
        let g = BiPoly::new(rows.iter().map(|row| row.parse().unwrap()));
        (f.map(|_, _, c| c / f.coeff(i, j)) - g).terms().all(|term| term.2.abs() < 1e-12)
    };
    assert!(same(steps.s(), &["t^2", "0", "-1"], (2, 0)));
    assert!(same(&steps.eliminants()[0], &["9s^2", "-6s", "1"], (0, 2)));
    assert!((steps.q_tilde().eval(2.0)[1] - 5.0).abs() < 1e-12 && steps.epsilon_bar() < 1e-13);
}

#[test]
fn theorem_2_measures_the_residual() {
    // H(t, R(t)) = 0.01t, and the largest coefficient of H is 1.
    let (p, q): (Curve, Curve) =
        ("(t^2 + 0.01t, t^4)".parse().unwrap(), "(t, t^2)".parse().unwrap());
    assert!((paper::epsilon_bar(&p, &q, &"t^2".parse().unwrap()).unwrap() - 0.01).abs() < 1e-15);
}

/// The paper's method on 36 curves of degree 8 × 2, where spurious gcds are the rule.
static ILL_CONDITIONED: LazyLock<Vec<Reparametrization>> = LazyLock::new(|| {
    let options = Options::new().tolerance(1e-5).method(Method::Paper);
    let planted =
        |seed: usize| Source::new(seed as u64).planted(Kind::RANDOM[seed % 5], 8, 2, 1e-6);
    (0..36).map(|seed| reparametrize_with(&planted(seed), &options).unwrap()).collect()
});

#[test]
fn no_answer_is_far() {
    assert!(ILL_CONDITIONED.iter().all(|found| found.distance() <= reparam::NOISE_LIMIT));
}

#[test]
fn most_ill_conditioned_curves_get_their_index() {
    assert!(ILL_CONDITIONED.iter().filter(|found| found.index() >= 2).count() >= 26);
}

#[test]
fn of_the_others_half_have_their_index_named_in_a_refusal() {
    let is_named = |found: &&Reparametrization| {
        found.index() >= 2 || found.refused().is_some_and(|refused| refused.index() == 2)
    };
    assert!(ILL_CONDITIONED.iter().filter(is_named).count() >= 31);
}
