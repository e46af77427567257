//! The plot of a surface: its parameter lines over those of Q, and the deviation over the box.

use std::ops::RangeInclusive;

use poly::Surface;
use poly::figures::figure;
use reparam::surface::{Mixed, Reduction};

use crate::canvas::{Canvas, INK, PALETTE, Panel, Stroke, extent};
use crate::{BREAK, Options, View, trace};

/// The gaps between parameter lines, the steps along each, and the gaps between dots of the deviation.
const LINES: usize = 12;
const STEPS: usize = 80;
const DOTS: usize = 36;

/// The share of the points at each extreme that may lie out of view, if they lie far out.
const OUTLIERS: f64 = 0.02;

/// From the least deviation to the largest, over this many powers of ten at most.
const SHADES: [&str; 5] = ["#fff3e0", "#fdd0a2", "#fd8d3c", "#d94801", "#7f2704"];
const DECADES: f64 = 2.5;

/// A picture of P's parameter lines over those of Q(r₁, r₂), beside a map of the measured deviation over
/// a bounded box of u and v.
pub fn surface(
    p: &Surface,
    found: &Reduction,
    region: [RangeInclusive<f64>; 2],
    options: &Options,
) -> String {
    let ([a, b], [c, d]) = (p.degrees(), found.q().degrees());
    compared(
        p,
        &|u, v| found.eval(u, v),
        &format!("degree {a} × {b} to {c} × {d}"),
        region,
        options,
    )
}

/// The same picture for an answer whose map mixes u and v.
pub fn mixed_surface(
    p: &Surface,
    found: &Mixed,
    region: [RangeInclusive<f64>; 2],
    options: &Options,
) -> String {
    let heading = format!("total degree {} to {}", p.total_degree(), found.q().total_degree());
    compared(p, &|u, v| found.eval(u, v), &heading, region, options)
}

fn compared(
    p: &Surface,
    found: &dyn Fn(f64, f64) -> Vec<f64>,
    heading: &str,
    region: [RangeInclusive<f64>; 2],
    options: &Options,
) -> String {
    let ranges: [[f64; 2]; 2] = region.map(|range| range.into_inner().into());
    let mut lines = Vec::new();
    for axis in [0, 1] {
        for fixed in trace::spread(ranges[axis], LINES) {
            lines.push(Vec::from_iter(
                trace::spread(ranges[1 - axis], STEPS)
                    .map(|t| if axis == 0 { [fixed, t] } else { [t, fixed] }),
            ));
        }
    }
    let view = View::of(lines.iter().flatten().map(|&[u, v]| p.eval(u, v)));
    let points = Vec::from_iter(lines.iter().flatten().map(|&[u, v]| view.project(&p.eval(u, v))));
    let left = Panel::equal_scales(
        [70.0, 66.0, 400.0, 400.0],
        [0, 1].map(|k| bulk(points.iter().map(|point| point[k]))),
    );
    let drawn = |point: &dyn Fn(f64, f64) -> Vec<f64>| {
        let line = |line: &Vec<[f64; 2]>| {
            Vec::from_iter(
                line.iter()
                    .map(|&[u, v]| trace::unless_far(&left, view.project(&point(u, v))))
                    .chain([BREAK]),
            )
        };
        Vec::from_iter(lines.iter().flat_map(line))
    };
    let (given, reduced) = (Stroke::solid(INK, 0.7), Stroke::solid(PALETTE[0], 3.0));

    let mut canvas = Canvas::new();
    canvas.heading([70.0, 28.0], &options.heading(heading));
    canvas.panel(&left, view.axis_names(), false, |canvas| {
        canvas.line(&left, drawn(found), reduced);
        canvas.line(&left, drawn(&|u, v| p.eval(u, v)), given);
    });
    canvas.legend([70.0, 524.0], given, "parameter lines of P");
    canvas.legend([70.0, 544.0], reduced, "those of Q");

    let grid = trace::spread(ranges[0], DOTS)
        .flat_map(|u| trace::spread(ranges[1], DOTS).map(move |v| [u, v]));
    let gaps = Vec::from_iter(
        grid.map(|[u, v]| ([u, v], trace::decades_apart(&p.eval(u, v), &found(u, v)))),
    );
    let is_rounding =
        trace::is_only_rounding(gaps.iter().map(|&([u, v], gap)| (10_f64.powf(gap), p.eval(u, v))));
    let most = extent(gaps.iter().map(|gap| gap.1))[1];
    let (right, step) =
        (Panel { frame: [560.0, 66.0, 400.0, 400.0], ranges }, DECADES / SHADES.len() as f64);
    canvas.panel(&right, ["u", "v"], false, |canvas| {
        for &(at, gap) in gaps.iter().filter(|gap| !gap.1.is_nan()) {
            let shade = (SHADES.len() - 1).saturating_sub(((most - gap) / step) as usize);
            canvas.dot(right.pixel(at), 6.0, SHADES[if is_rounding { 0 } else { shade }]);
        }
    });
    if is_rounding {
        canvas.legend(
            [560.0, 524.0],
            Stroke::solid(SHADES[0], 10.0),
            trace::deviation_legend(true),
        );
        return canvas.finish(990.0, 560.0);
    }
    for (rank, shade) in SHADES.into_iter().rev().enumerate() {
        let limit: f64 = poly::figures::rounded(10_f64.powf(most - step * rank as f64), 2)
            .parse()
            .unwrap_or_default();
        canvas.legend(
            [560.0 + 135.0 * (rank % 3) as f64, 524.0 + 20.0 * (rank / 3) as f64],
            Stroke::solid(shade, 10.0),
            &format!("to {}", figure(limit)),
        );
    }
    canvas.text([835.0, 544.0], "", trace::deviation_legend(false));
    canvas.finish(990.0, 560.0)
}

/// The range of the values, without the few that run far off towards a pole.
fn bulk(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let mut values = Vec::from_iter(values.filter(|x| x.is_finite()));
    values.sort_by(f64::total_cmp);
    let skipped = (OUTLIERS * values.len() as f64) as usize;
    let [whole, inner] =
        [0, skipped].map(|skipped| extent(values[skipped..values.len() - skipped].iter().copied()));
    if whole[1] - whole[0] <= 3.0 * (inner[1] - inner[0]) { whole } else { inner }
}
