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

pub(crate) fn chains(c: &mut Criterion) {
    let f = Source::new(1).chain(&[3, 2, 3], true, 1e-10);
    c.bench_function("chain/3x2x3", |b| {
        b.iter(|| reparam::decompose(&f, &Options::new()).unwrap())
    });
}
