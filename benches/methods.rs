//! Reparametrization. Sizes are named deg Q x deg R, and each run checks the index it finds.

use corpus::{Kind, Source};
use criterion::{Criterion, Throughput};
use exact::Rational;
use poly::{Curve, Poly, RationalFunction};
use rayon::prelude::*;
use reparam::{Method, Options};

fn balanced(outer: usize, index: usize, noise: f64) -> Curve {
    Source::new(1).planted(Kind::Balanced, outer, index, noise)
}

fn solve(p: &Curve, method: Method, index: usize) {
    assert_eq!(
        reparam::reparametrize_with(p, &Options::new().method(method)).unwrap().index(),
        index
    );
}

/// A curve is planted only when its benchmark runs, so that a filtered run starts at once.
fn sizes(c: &mut Criterion, name: &str, method: Method, noise: f64, sizes: &[(usize, usize)]) {
    for &(outer, index) in sizes {
        let p = std::cell::LazyCell::new(|| balanced(outer, index, noise));
        c.bench_function(&format!("{name}/{outer}x{index}"), |b| {
            let p = &*p;
            b.iter(|| solve(p, method, index));
        });
    }
}

pub(crate) fn nearest(c: &mut Criterion) {
    let small_index = [(2, 2), (4, 3), (12, 4), (64, 4), (256, 4), (1024, 4)];
    let large_index = [(3, 16), (4, 64), (32, 32), (4, 256), (64, 64), (4, 1024)];
    sizes(c, "nearest", Method::Nearest, 0.0, &[small_index, large_index].concat());
    sizes(
        c,
        "nearest-noisy",
        Method::Nearest,
        1e-10,
        &[(2, 2), (12, 4), (64, 4), (32, 32), (64, 64), (4, 1024)],
    );
}

/// Curves as they come: with a random R, whose cost varies from one to the next.
pub(crate) fn noisy(c: &mut Criterion) {
    for (outer, index, count) in [(2, 2, 1000), (4, 3, 500), (12, 4, 100)] {
        let mut source = Source::new(1);
        let curves: Vec<Curve> =
            (0..count).map(|_| source.planted(Kind::Rational, outer, index, 1e-6)).collect();
        let is_reduced =
            |p: &&Curve| reparam::reparametrize(p, 1e-5).unwrap().q().degree() <= outer;
        c.benchmark_group("noisy").throughput(Throughput::Elements(count)).bench_function(
            format!("{outer}x{index}"),
            |b| {
                b.iter(|| assert!(10 * curves.iter().filter(is_reduced).count() > 9 * curves.len()))
            },
        );
    }
}

pub(crate) fn paper(c: &mut Criterion) {
    sizes(
        c,
        "paper",
        Method::Paper,
        0.0,
        &[(2, 2), (4, 3), (12, 4), (3, 16), (64, 4), (4, 64), (256, 4)],
    );
}

pub(crate) fn rejecting(c: &mut Criterion) {
    for degree in [4, 12, 48, 256, 1024, 4096] {
        let p = std::cell::LazyCell::new(|| Source::new(1).proper(Kind::Rational, degree));
        c.bench_function(&format!("rejecting/{degree}"), |b| {
            let p = &*p;
            b.iter(|| solve(p, Method::Nearest, 1));
        });
    }
}

pub(crate) fn exact(c: &mut Criterion) {
    for (outer, index) in [(2, 2), (12, 4), (64, 4)] {
        let mut source = Source::new(1);
        let mut draw = |degree: usize| {
            (0..=degree).map(|_| Rational::from(source.integer(99) | 1)).collect::<Poly<_>>()
        };
        let (r, den) = (RationalFunction::new(draw(index), draw(index)).unwrap(), draw(outer));
        let q =
            Curve::new([(); 2].map(|()| RationalFunction::new(draw(outer), den.clone()).unwrap()))
                .unwrap();
        let p = q.compose(&r).unwrap();
        c.bench_function(&format!("exact/{outer}x{index}"), |b| {
            b.iter(|| assert_eq!(exact::reparametrize(&p).unwrap().index(), index))
        });
    }
}

pub(crate) fn threads(c: &mut Criterion) {
    let mut source = Source::new(1);
    let batch: Vec<Curve> = (0..2000).map(|_| source.planted(Kind::Balanced, 4, 3, 0.0)).collect();
    let large = balanced(64, 4, 0.0);
    for (name, count) in [("one", 1), ("all", 0)] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        let each = || batch.par_iter().for_each(|p| solve(p, Method::Nearest, 3));
        c.bench_function(&format!("threads/batch/{name}"), |b| b.iter(|| pool.install(each)));
        c.bench_function(&format!("threads/paper/{name}"), |b| {
            b.iter(|| pool.install(|| solve(&large, Method::Paper, 4)))
        });
    }
}
