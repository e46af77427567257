//! Proved bounds, splines and drawings.

use corpus::{Kind, Source};
use criterion::{Criterion, Throughput};
use drawing::Mode;
use poly::{Curve, Poly};
use spline::{Bezier, Spline};

pub(crate) fn bounds(c: &mut Criterion) {
    for (outer, index) in [(2, 2), (12, 4), (64, 4)] {
        let p: Curve = Source::new(1).planted(Kind::Balanced, outer, index, 1e-10);
        let found = reparam::reparametrize(&p, 1e-8).unwrap();
        let bound = || bounds::deviation(&p, found.q(), found.r(), 0.0..=0.9).unwrap();
        c.bench_function(&format!("bounds/{outer}x{index}"), |b| b.iter(bound));
    }
}

pub(crate) fn splines(c: &mut Criterion) {
    const COUNT: usize = 1000;
    let mut source = Source::new(1);
    let mut cubics = |point: fn(&mut Source) -> [f64; 2]| -> Vec<Spline> {
        (0..COUNT)
            .map(|_| Bezier::new([(); 4].map(|()| point(&mut source))).unwrap().into())
            .collect()
    };
    let ordinary = cubics(|source| [100.0 * source.uniform(), 100.0 * source.uniform()]);
    let straight = cubics(|source| [source.uniform(); 2].map(|x| 100.0 * x));
    let points = [[0.0, 1.0], [4.0, 1.0], [2.0, -3.0], [-2.0, -3.0], [-4.0, 1.0], [0.0, 1.0]];
    let circles =
        vec![Bezier::rational(points, [5.0, 1.0, 1.0, 1.0, 1.0, 5.0]).unwrap().into(); COUNT];

    let arcs = vec![arc_of_degree_6(); COUNT];

    let mut group = c.benchmark_group("splines");
    group.throughput(Throughput::Elements(COUNT as u64));
    for (name, splines) in [
        ("ordinary-cubics", ordinary),
        ("straight-cubics", straight),
        ("quintic-circles", circles),
        ("sextic-arcs", arcs),
    ] {
        group.bench_function(name, |b| {
            b.iter(|| {
                splines
                    .iter()
                    .map(|s| spline::simplify(s, 1e-6).unwrap()[0].degree())
                    .sum::<usize>()
            })
        });
    }
    group.finish();
}

/// A quarter circle under a cubic change of parameter.
fn arc_of_degree_6() -> Spline {
    let (u, v) = (Poly::new([0.0, 0.7, 2.2, 1.0]), Poly::new([1.0, 2.3, 0.8]));
    let middle = (&u * &v).scale(2_f64.sqrt());
    let (x, y) = (&v * &v + &middle, &u * &u + &middle);
    let (weight, binomials) = (&x + &u * &u, [1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0]);
    let points =
        std::array::from_fn::<_, 7, _>(|i| [&x, &y].map(|part| part.coeff(i) / weight.coeff(i)));
    Bezier::rational(points, Vec::from_iter((0..7).map(|i| weight.coeff(i) / binomials[i])))
        .unwrap()
        .into()
}

/// 10,000 cubic spans that wander, in 100 splines of a DXF file or paths of an SVG one.
fn drawings_of_10_000_spans() -> [(&'static str, String); 2] {
    let (mut source, mut dxf, mut svg) = (Source::new(1), String::new(), String::new());
    for _ in 0..100 {
        let (mut points, mut heading) = (vec![[0.0; 2]], 0.0_f64);
        for i in 0..300 {
            // The legs at a joint are in line, so the curve is smooth.
            heading += if i % 3 == 0 { 0.0 } else { 0.5 * source.uniform() };
            points.push([points[i][0] + heading.cos(), points[i][1] + heading.sin()]);
        }
        dxf += "0\nSPLINE\n71\n3\n";
        dxf.extend((0..305_usize).map(|i| format!("40\n{}\n", (i.saturating_sub(1) / 3).min(100))));
        dxf.extend(points.iter().map(|[x, y]| format!("10\n{x}\n20\n{y}\n")));
        let data: String = points[1..].iter().map(|[x, y]| format!(" {x} {y}")).collect();
        svg += &format!("<path d='M0 0C{data}'/>");
    }
    [
        ("dxf", format!("0\nSECTION\n2\nENTITIES\n{dxf}0\nENDSEC\n0\nEOF\n")),
        ("svg", format!("<svg>{svg}</svg>")),
    ]
}

pub(crate) fn drawings(c: &mut Criterion) {
    for (format, text) in drawings_of_10_000_spans() {
        for (name, mode) in [("join", Mode::Join), ("arcs", Mode::Arcs)] {
            let options = drawing::Options::new().mode(mode).max_deviation(0.01);
            c.bench_function(&format!("drawing/{format}/{name}"), |b| {
                b.iter(|| {
                    assert_eq!(drawing::simplify(text.as_bytes(), &options).unwrap().left, [])
                })
            });
        }
    }
}

/// Files that are large in one way: 100,000 loose lines round circles, and 20,000 paths with a class each.
pub(crate) fn large_drawings(c: &mut Criterion) {
    let corner = |circle: u32, k: u32| {
        let (sin, cos) = (f64::from(k % 100) * std::f64::consts::TAU / 100.0).sin_cos();
        (f64::from(circle) * 30.0 + 10.0 * cos, 10.0 * sin)
    };
    let lines = (0..100_000).map(|i| {
        let ((x, y), (u, v)) = (corner(i / 100, i), corner(i / 100, i + 1));
        format!("0\nLINE\n10\n{x}\n20\n{y}\n11\n{u}\n21\n{v}\n")
    });
    let dxf = format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", String::from_iter(lines));
    let rules = String::from_iter((0..20_000).map(|i| format!(".c{i}{{fill:red}}")));
    let paths = String::from_iter(
        (0..20_000).map(|i| format!("<path class='c{i}' d='M0 0C1 1 2 2 3 3'/>")),
    );
    let options = drawing::Options::new().max_deviation(0.01);
    for (name, text, options) in [
        ("loose-lines", dxf, options.clone().mode(Mode::Arcs).polylines(true)),
        ("classes", format!("<svg><style>{rules}</style>{paths}</svg>"), options),
    ] {
        c.bench_function(&format!("drawing/{name}"), |b| {
            b.iter(|| {
                assert!(drawing::simplify(text.as_bytes(), &options).unwrap().rewritten >= 20_000)
            })
        });
    }
}
