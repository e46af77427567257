//! The plot of a drawing: its curves, and what they became, coloured by shape.

use spline::{Segment, Spline};

use crate::canvas::{ACCENT, Canvas, GREY, INK, PALETTE, Panel, Stroke, extent};
use crate::splines::sampled;
use crate::{Options, View};

/// Each shape with a colour of its own; the last is for every other.
const COLOURS: [(&str, &str); 4] =
    [("line", PALETTE[4]), ("circle", ACCENT), ("ellipse", PALETTE[2]), ("other", PALETTE[3])];

/// The points to spread over all spans, and the fewest and the most for one.
const BUDGET: usize = 60_000;
const SAMPLES: [usize; 2] = [3, 32];

/// Joints are marked while there are no more than this.
const MAX_JOINTS: usize = 1500;

/// A picture of curves beside the segments that replaced some of them, coloured by shape. What
/// stayed is grey.
pub fn changes<const D: usize>(
    before: &[Spline<D>],
    after: &[Segment<D>],
    options: &Options,
) -> String {
    let view = View::chosen(options, before.iter().flat_map(Spline::points));
    let spans: usize = before.iter().map(|curve| curve.points().len() - curve.degree()).sum();
    let samples = (BUDGET / (spans + after.len()).max(1)).clamp(SAMPLES[0], SAMPLES[1]) as u32;
    let line = |curve: &Spline<D>| {
        sampled(curve, if curve.degree() == 1 { 1 } else { samples })
            .into_iter()
            .map(move |point| view.project(&point))
    };
    let old: Vec<[f64; 2]> = before.iter().flat_map(line).collect();
    let ranges = [0, 1].map(|k| extent(old.iter().map(|point| point[k])));
    let kind = |segment: &Segment<D>| {
        COLOURS
            .iter()
            .position(|(name, _)| *name == segment.shape().name())
            .unwrap_or(COLOURS.len() - 1)
    };

    let mut canvas = Canvas::new();
    canvas.heading([70.0, 28.0], options.title.as_deref().unwrap_or("before and after"));
    let [left, right] = [70.0, 560.0].map(|x| Panel::equal_scales([x, 66.0, 400.0, 400.0], ranges));
    let (given, kept) = (Stroke::solid(INK, 1.2), Stroke::solid(GREY, 0.8));
    canvas.panel(&left, view.axis_names(), false, |canvas| {
        canvas.line(&left, old.iter().copied(), given)
    });
    canvas.legend([70.0, 524.0], given, "before");
    canvas.legend([70.0, 544.0], kept, "after: unchanged");
    canvas.panel(&right, view.axis_names(), false, |canvas| {
        canvas.line(&right, old.iter().copied(), kept);
        for (position, (_, colour)) in COLOURS.into_iter().enumerate() {
            let pieces =
                after.iter().filter(|segment| kind(segment) == position).flat_map(Segment::pieces);
            canvas.line(
                &right,
                pieces.flat_map(|piece| line(&piece.clone().into())),
                Stroke::solid(colour, 1.8),
            );
        }
        for segment in after.iter().filter(|_| after.len() <= MAX_JOINTS) {
            canvas.dot(
                right.pixel(view.project(&segment.ends()[0])),
                1.6,
                COLOURS[kind(segment)].1,
            );
        }
    });
    for (position, (name, colour)) in COLOURS.into_iter().enumerate() {
        let count = after.iter().filter(|segment| kind(segment) == position).count();
        let at = [[560.0, 760.0][position / 2], [524.0, 544.0][position % 2]];
        canvas.legend(at, Stroke::solid(colour, 1.8), &format!("{name}: {count}"));
    }
    canvas.finish(990.0, 560.0)
}
