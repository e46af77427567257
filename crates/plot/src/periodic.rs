//! The plot of a curve of sines and cosines: the curve over its answer, and the deviation over t.

use poly::figures::angle;
use poly::trigonometric::Curve;
use reparam::trigonometric::Tracing;

use crate::canvas::{ACCENT, Canvas, INK, PALETTE, Panel, Stroke, extent};
use crate::{Options, View, trace};

/// Each harmonic of the interval is drawn with this many points, within these limits.
const PER_HARMONIC: usize = 24;
const POINTS: [usize; 2] = [1500, 20_000];

/// The points in the graph of the deviation.
const GRAPH_POINTS: usize = 600;

/// A picture of P, over the interval or else its period, on top of the answer over the interval that
/// covers it; beside a graph of the measured deviation.
pub fn periodic(p: &Curve, found: &Tracing, options: &Options) -> String {
    let covers: [f64; 2] = found.covers().into_inner().into();
    let is_drawable = |[start, end]: &[f64; 2]| start < end && (end - start).is_finite();
    let interval =
        options.interval.filter(is_drawable).unwrap_or([covers[0], covers[0] + found.period()]);
    let view = View::of(trace::spread(interval, 23).map(|t| p.eval(t)));
    let ranges = trace::window(interval, !p.is_polynomial(), |t| view.project(&p.eval(t)));
    let panel = Panel::equal_scales([70.0, 66.0, 420.0, 420.0], options.window.unwrap_or(ranges));
    let count = (PER_HARMONIC * p.harmonics()).clamp(POINTS[0], POINTS[1]);
    let line = |range: [f64; 2], point: &dyn Fn(f64) -> Vec<f64>| {
        Vec::from_iter(
            trace::spread(range, count).map(|t| trace::unless_far(&panel, view.project(&point(t)))),
        )
    };
    let [given, reduced, gap] =
        [Stroke::solid(INK, 1.0), Stroke::solid(PALETTE[0], 5.0), Stroke::solid(PALETTE[4], 1.6)];

    let mut canvas = Canvas::new();
    canvas.heading(
        [70.0, 28.0],
        &options.heading(&format!("period {}, index {}", angle(found.period()), found.index())),
    );
    canvas.panel(&panel, view.axis_names(), false, |canvas| {
        canvas.line(&panel, line(covers, &|t| found.eval(t)), reduced);
        canvas.line(&panel, line(interval, &|t| p.eval(t)), given);
        for end in covers {
            canvas.dot(panel.pixel(view.project(&found.eval(end))), 4.0, ACCENT);
        }
    });
    let graph = Vec::from_iter(
        trace::spread(interval, GRAPH_POINTS)
            .map(|t| [t, trace::decades_apart(&p.eval(t), &found.eval(t))]),
    );
    let is_rounding =
        trace::is_only_rounding(graph.iter().map(|&[t, gap]| (10_f64.powf(gap), p.eval(t))));
    let [least, most] = extent(graph.iter().map(|point| point[1]));
    let right = Panel {
        frame: [570.0, 66.0, 380.0, 210.0],
        ranges: [interval, [least.max(most - 5.0).floor() - 0.2, most.ceil() + 0.2]],
    };
    canvas
        .panel(&right, ["t", "|P(t) − Q(R(t))|"], true, |canvas| canvas.line(&right, graph, gap));
    let over = |name: &str, [start, end]: [f64; 2]| {
        format!("{name}, for t from {} to {}", angle(start), angle(end))
    };
    canvas.legend([570.0, 338.0], given, &over("P", interval));
    canvas.legend([570.0, 358.0], reduced, &over("the answer, between the dots", covers));
    canvas.legend([570.0, 378.0], gap, trace::deviation_legend(is_rounding));
    canvas.finish(980.0, 536.0)
}
