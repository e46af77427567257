//! Bounds for surfaces and for sines and cosines.

use bounds::{Error, surface, trigonometric};
use corpus::Source;
use dashu_ratio::RBig;
use poly::trigonometric::Curve;
use poly::{BiPoly, RationalFunction, Surface};

fn exact(x: f64) -> RBig {
    RBig::try_from(x).unwrap()
}

fn ratio(parts: [&BiPoly; 2], u: &RBig, v: &RBig) -> RBig {
    let [num, den] = parts.map(|part| {
        part.terms()
            .fold(RBig::ZERO, |sum, (i, j, &c)| sum + exact(c) * u.pow(i as _) * v.pow(j as _))
    });
    num / den
}

/// The square of the deviation at one place, exactly.
fn squared_gap(p: &Surface, q: &Surface, r: &[RationalFunction; 2], at: [f64; 2]) -> RBig {
    let [u, v] = at.map(exact);
    let [s, t] = [(&r[0], &u), (&r[1], &v)]
        .map(|(r, x)| ratio(r.parts().map(|part| BiPoly::new([part.clone()])).each_ref(), x, x));
    let gaps = p
        .coords()
        .iter()
        .zip(q.coords())
        .map(|(a, b)| ratio(a.each_ref(), &u, &v) - ratio(b.each_ref(), &s, &t));
    gaps.fold(RBig::ZERO, |sum, gap| sum + gap.sqr())
}

#[test]
fn a_surface_bound_holds_against_exact_rationals_and_is_sharp() {
    let identity = [(); 2].map(|()| RationalFunction::identity());
    let mut proved = 0;
    for seed in 0..24 {
        let (is_rational, noise) = (seed % 2 == 0, [0.0, 1e-6, 1e-12][seed as usize % 3]);
        let r =
            [2, 3].map(|index| Source::new(100 * seed + index as u64).function(index, is_rational));
        let (p, q) = (
            Source::new(seed).surface([2, 1], &r, is_rational, 0.0),
            Source::new(seed).surface([2, 1], &identity, is_rational, 0.0),
        );
        let mut source = Source::new(seed);
        let q = Surface::new(Vec::from_iter(q.coords().iter().map(|x| {
            x.each_ref().map(|part| part.map(|_, _, c| c * (1.0 + noise * source.uniform())))
        })))
        .unwrap();
        let found = match surface::deviation(&p, &q, &r, [0.0..=0.25, -0.125..=0.125]) {
            Err(Error::PoleInBox(_)) if is_rational => continue,
            other => other.unwrap(),
        };
        proved += 1;
        for _ in 0..10 {
            let at = [0.125 + 0.125 * source.uniform(), 0.125 * source.uniform()];
            assert!(squared_gap(&p, &q, &r, at) <= exact(found.bound()).sqr(), "{seed}");
        }
        let truth = squared_gap(&p, &q, &r, found.at());
        assert!(
            truth <= exact(found.bound()).sqr() && exact(found.bound() / 1.06).sqr() <= truth,
            "{seed}"
        );
    }
    assert!(proved >= 16);
}

#[test]
fn a_pole_in_the_box_is_named() {
    let p: Surface = "(u, v, 1/(u^2 + v^2 - 0.25))".parse().unwrap();
    let found = surface::deviation(
        &p,
        &p,
        &[(); 2].map(|()| RationalFunction::identity()),
        [-1.0..=1.0, -1.0..=1.0],
    );
    assert!(
        matches!(found, Err(Error::PoleInBox([u, v])) if (u.hypot(v) - 0.5).abs() < 1e-6),
        "{found:?}"
    );
}

#[test]
fn a_stray_harmonic_is_bounded_by_its_own_size() {
    let (q, r) = ("(1 - 2t^2, t)".parse().unwrap(), "(sin t, 1)".parse::<Curve>().unwrap());
    for k in [3, 17, 200] {
        let p = format!("(cos 2t, sin t + 1e-9 cos({k}t + 1))").parse().unwrap();
        let found =
            trigonometric::deviation(&p, &q, &r.coords()[0], 1, 5.0..=f64::INFINITY).unwrap();
        assert!((1e-9 * (1.0 - 1e-15)..1.05e-9).contains(&found.bound()), "{found:?}");
    }
}

#[test]
fn a_periodic_bound_is_for_its_interval_alone() {
    let [p, q] = ["(cos 2t + 1e-6 sin t, sin 2t)", "(cos 2t, sin 2t)"]
        .map(|text| text.parse::<Curve>().unwrap());
    let bound = trigonometric::deviation_from(&p, &q, 2, 0.0..=0.5).unwrap().bound();
    assert!((1.0..1.05).contains(&(bound / (1e-6 * 0.5_f64.sin()))), "{bound}");
}

#[test]
fn a_pole_of_a_periodic_curve_is_named() {
    let p: Curve = "(tan t, sin t)".parse().unwrap();
    let found = trigonometric::deviation_from(&p, &p, 1, 0.0..=2.0);
    assert!(matches!(found, Err(Error::Pole(t)) if t.cos().abs() < 1e-6));
}
