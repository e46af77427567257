//! Sines and cosines, surfaces and chains.

use corpus::Source;
use criterion::Criterion;
use reparam::{Options, surface, trigonometric};

pub(crate) fn periodic(c: &mut Criterion) {
    for (name, harmonics, turns, phase) in [
        ("closed", 100, 1, None),
        ("folded", 25, 4, None),
        ("arc", 100, 1, Some(0.3)),
        ("closed", 512, 1, None),
    ] {
        let p = Source::new(1).periodic(harmonics, turns, phase, 1e-10);
        c.bench_function(&format!("periodic/{name}/{}", harmonics * turns), |b| {
            b.iter(|| trigonometric::reparametrize(&p, &Options::new()).unwrap())
        });
    }
}

pub(crate) fn surfaces(c: &mut Criterion) {
    for (outer, index) in [(3, 4), (8, 8)] {
        let mut source = Source::new(1);
        let maps = [(); 2].map(|()| source.function(index, true));
        let p = source.surface([outer; 2], &maps, true, 1e-10);
        let reduce = || {
            assert_eq!(
                surface::reparametrize(&p, &Options::new(), None).unwrap().indices(),
                [index; 2]
            )
        };
        c.bench_function(&format!("surface/{0}x{0}", outer * index), |b| b.iter(reduce));
    }
}

pub(crate) fn mixed_surfaces(c: &mut Criterion) {
    // A map of degree 1 leaves nothing to find.
    for (name, degrees) in [("4x2", [4, 2]), ("4x4", [4, 4]), ("nothing-24", [24, 1])] {
        let mut source = Source::new(1);
        let p = source.mixed_surface(degrees, true, 1e-10);
        c.bench_function(&format!("mixed/{name}"), |b| {
            b.iter(|| surface::trace(&p, &Options::new(), None).unwrap())
        });
    }
}

pub(crate) fn nets_and_equations(c: &mut Criterion) {
    // Evenly spaced rows make a patch that is linear in u.
    let row = |i: u8| Vec::from_iter((0..4).map(|j| [i, j, i * j * j].map(f64::from)));
    let net = spline::Net::new((0..7).map(row).collect(), None).unwrap();
    c.bench_function("net/6x3", |b| {
        b.iter(|| net.reduce(&spline::Options::new(), spline::Digits::Full).unwrap())
    });
    let text = "((2 + cos(v)) cos(u), (2 + cos(v)) sin(u), sin(v))";
    let torus = surface::Surface::with_image_of(text).unwrap();
    c.bench_function("equation/torus", |b| {
        b.iter(|| surface::implicitize(&torus, &Options::new()).unwrap())
    });
}

pub(crate) fn chains(c: &mut Criterion) {
    let f = Source::new(1).chain(&[3, 2, 3], true, 1e-10);
    c.bench_function("chain/3x2x3", |b| {
        b.iter(|| reparam::decompose(&f, &Options::new()).unwrap())
    });
}
