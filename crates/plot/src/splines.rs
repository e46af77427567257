//! The plot of `reparam simplify`: before and after, with their control polygons.

use spline::{Bezier, Spline};

use crate::canvas::{ACCENT, Canvas, GREY, PALETTE, Panel, Stroke, extent};
use crate::{Options, View};

/// Points drawn on each span.
const SAMPLES: u32 = 64;

/// A control polygon and points on its curve.
struct Shape<const D: usize> {
    control: Vec<[f64; D]>,
    curve: Vec<[f64; D]>,
}

impl<const D: usize> Shape<D> {
    fn of(spline: &Spline<D>) -> Self {
        Self { control: spline.points().to_vec(), curve: sampled(spline, SAMPLES) }
    }
}

/// Points on each span, with NaN between spans.
pub(crate) fn sampled<const D: usize>(spline: &Spline<D>, samples: u32) -> Vec<[f64; D]> {
    let knots = &spline.knots()[spline.degree()..=spline.points().len()];
    let spans = knots.windows(2).filter(|span| span[0] < span[1]);
    // Each span stops just short of its end, where the curve may jump.
    let across = |span: &[f64]| {
        let (start, length) = (span[0], span[1] - span[0]);
        let points = (0..=samples)
            .map(move |k| spline.eval(start + length * f64::from(k) / (f64::from(samples) + 1e-6)));
        points.chain([[f64::NAN; D]])
    };
    spans.flat_map(across).collect()
}

/// A picture of splines beside the pieces that they became, with their control polygons.
pub fn before_and_after<const D: usize>(
    before: &[Spline<D>],
    after: &[&Bezier<D>],
    options: &Options,
) -> String {
    let view = View::chosen(options, before.iter().flat_map(Spline::points));
    let after: Vec<Spline<D>> = after.iter().map(|&curve| curve.clone().into()).collect();
    let sides = [("before", before, PALETTE[4]), ("after", &after[..], ACCENT)];
    let shapes = sides.map(|side| side.1.iter().map(Shape::of).collect::<Vec<_>>());
    let all = || shapes.iter().flatten().flat_map(|shape| shape.control.iter().chain(&shape.curve));
    let ranges = [0, 1].map(|k| extent(all().map(|point| view.project(point)[k])));

    let mut canvas = Canvas::new();
    canvas.heading([70.0, 28.0], options.title.as_deref().unwrap_or("before and after"));
    let polygon = Stroke::dashed(GREY, 1.0);
    // In a drawing some curves stay as they are, so the given ones lie under the new ones.
    let given = Vec::from_iter(shapes[0].iter().flat_map(|shape| &shape.curve));
    let under = Stroke::solid(GREY, 0.8);
    canvas.legend([800.0, 524.0], under, "as given");
    for (((name, splines, colour), shapes), left) in
        sides.into_iter().zip(&shapes).zip([70.0, 560.0])
    {
        let (panel, stroke) =
            (Panel::equal_scales([left, 66.0, 400.0, 400.0], ranges), Stroke::solid(colour, 2.2));
        let control_points: usize = shapes.iter().map(|shape| shape.control.len()).sum();
        let radius = if control_points > 100 { 1.5 } else { 4.0 };
        canvas.panel(&panel, view.axis_names(), false, |canvas| {
            if colour == ACCENT {
                canvas.line(&panel, given.iter().map(|&point| view.project(point)), under);
            }
            for shape in shapes {
                canvas.line(&panel, shape.control.iter().map(|point| view.project(point)), polygon);
                canvas.line(&panel, shape.curve.iter().map(|point| view.project(point)), stroke);
            }
            let points = shapes.iter().flat_map(|shape| &shape.control);
            points.for_each(|point| canvas.dot(panel.pixel(view.project(point)), radius, GREY));
        });
        let degree = splines.iter().map(Spline::degree).max().unwrap_or(0);
        canvas.legend([left, 524.0], stroke, &format!("{name}: degree up to {degree}"));
        canvas.legend([left, 544.0], polygon, &format!("control polygon, {control_points} points"));
    }
    canvas.finish(990.0, 560.0)
}
