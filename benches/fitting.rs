//! Fewest pieces and nearest points, beside kurbo's, which prove nothing.

use corpus::Source;
use criterion::{BenchmarkId, Criterion, Throughput};
use kurbo::simplify::SimplifyBezPath;
use kurbo::{CubicBez, ParamCurveNearest};
use spline::{Bezier, Options, Spline};

const DEVIATION: f64 = 0.01;

/// A smooth curve of this many cubic spans, each about three units long.
fn wandering(spans: usize) -> Vec<Bezier> {
    let (mut source, mut points, mut heading) = (Source::new(1), vec![[0.0; 2]], 0.0_f64);
    for i in 0..3 * spans {
        heading += if i % 3 == 0 { 0.0 } else { 0.1 * source.uniform() };
        points.push([points[i][0] + heading.cos(), points[i][1] + heading.sin()]);
    }
    (0..spans).map(|k| Bezier::new(&points[3 * k..=3 * k + 3]).unwrap()).collect()
}

pub(crate) fn fewest(c: &mut Criterion) {
    let mut group = c.benchmark_group("fewest");
    for spans in [10, 100, 1000] {
        let pieces = wandering(spans);
        let spline = Spline::of_pieces(&pieces).unwrap();
        group.throughput(Throughput::Elements(spans as u64));
        for (name, degree) in [("quadratics", 2), ("cubics", 3)] {
            let options = Options::new().max_deviation(DEVIATION).max_degree(degree);
            group.bench_function(BenchmarkId::new(name, spans), |b| {
                b.iter(|| spline::fewest(&spline, &options).unwrap())
            });
        }
        if spans <= 100 {
            let path = SimplifyBezPath::new(spline::kurbo::to_path(&pieces).unwrap());
            group.bench_function(BenchmarkId::new("kurbo", spans), |b| {
                b.iter(|| kurbo::fit_to_bezpath_opt(&path, DEVIATION))
            });
        }
    }
    group.finish();
}

pub(crate) fn single(c: &mut Criterion) {
    let curve: Spline = Spline::from_text("(t, t^7 - t^3 + 0.01 t^9)", -1.0..=1.0).unwrap();
    let options = Options::new().max_deviation(1e-3);
    c.bench_function("single/9", |b| b.iter(|| spline::single(&curve, &options).unwrap()));
}

pub(crate) fn nearest_points(c: &mut Criterion) {
    let mut source = Source::new(1);
    let points = Vec::from_iter((0..100_000).map(|_| [source.uniform(), source.uniform()]));
    let control = [[-1.0, -0.5], [1.5, 1.0], [-1.5, 1.0], [1.0, -0.5]];
    let locator = Spline::from(Bezier::new(control).unwrap()).locator(None).unwrap();
    let [p0, p1, p2, p3] = control.map(|[x, y]| (x, y));
    let cubic = CubicBez::new(p0, p1, p2, p3);

    let mut group = c.benchmark_group("nearest-points");
    group.throughput(Throughput::Elements(points.len() as u64));
    group.bench_function("cubic", |b| {
        b.iter(|| points.iter().map(|p| locator.nearest(p).unwrap().distance).sum::<f64>())
    });
    group.bench_function("kurbo", |b| {
        let distance = |&[x, y]: &[f64; 2]| cubic.nearest((x, y).into(), 1e-9).distance_sq.sqrt();
        b.iter(|| points.iter().map(distance).sum::<f64>())
    });
    group.finish();
}
