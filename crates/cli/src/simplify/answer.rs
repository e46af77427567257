//! The answer to one spline: its spans, or its segments.

use serde::Serialize;
use spline::{Bezier, Piece, Segment, Shape, Span, Spline};

use super::geometry::Geometry;
use crate::json::List;
use crate::reply::{Reply, rounded, upper};

pub(super) fn spans<const D: usize>(spline: &Spline<D>, spans: &[Span<D>], reply: &mut Reply<'_>) {
    if reply.wants_plot {
        let after: Vec<&Bezier<D>> =
            spans.iter().flat_map(Span::pieces).map(Piece::curve).collect();
        reply.plot =
            Some(plot::before_and_after(std::slice::from_ref(spline), &after, &reply.picture()));
    }
    if reply.is_json {
        reply.json().field("spans", List(spans.iter().map(span_json)));
        return;
    }
    let reduced = spans.iter().filter(|span| span.degree() < spline.degree()).count();
    reply.verdict(format_args!(
        "{reduced} of {} spans of degree {} reduced",
        spans.len(),
        spline.degree()
    ));
    for span in spans {
        let ([start, end], name) = (span.knots().map(|t| rounded(t, 6)), span.shape().name());
        let (degree, index, deviation) = (span.degree(), span.index(), upper(span.deviation()));
        reply.say(format_args!("  [{start}, {end}]: {name} of degree {degree}, index {index}, deviation at most {deviation} (proved)"));
        say_geometry::<D>(span.shape(), span.deviation(), reply);
        span.pieces().iter().for_each(|piece| say_points(piece.curve(), reply));
    }
}

pub(super) fn segments<const D: usize>(segments: &[Segment<D>], reply: &mut Reply<'_>) {
    if reply.is_json {
        reply.json().field("segments", List(segments.iter().map(segment_json)));
        return;
    }
    let deviation = upper(segments.iter().map(Segment::deviation).fold(0.0, f64::max));
    let plural = if segments.len() == 1 { "" } else { "s" };
    reply.verdict(format_args!(
        "{} segment{plural}, deviation at most {deviation} (proved)",
        segments.len()
    ));
    for segment in segments {
        let ([start, end], name) =
            (segment.interval().map(|t| rounded(t, 6)), segment.shape().name());
        let name = match segment.shape() {
            Shape::Curve => format!("{name} of degree {}", segment.pieces()[0].degree()),
            _ => name.to_owned(),
        };
        reply
            .say(format_args!("  [{start}, {end}]: {name}, within {}", upper(segment.deviation())));
        say_geometry::<D>(segment.shape(), segment.deviation(), reply);
        if !matches!(segment.shape(), Shape::Line { .. }) {
            segment.pieces().iter().for_each(|piece| say_points(piece, reply));
        }
    }
}

fn say_geometry<const D: usize>(shape: Shape, deviation: f64, reply: &mut Reply<'_>) {
    if let Some(geometry) = Geometry::of::<D>(shape) {
        // The bound is printed rounded up, and the geometry is rounded within what that spares.
        let spare = upper(deviation).parse().map_or(0.0, |printed: f64| printed - deviation);
        reply.say(format_args!("    {}", geometry.shown(spare)));
    }
}

fn say_points<const D: usize>(curve: &Bezier<D>, reply: &mut Reply<'_>) {
    let weights = if curve.is_polynomial() {
        String::new()
    } else {
        format!(", weights {:?}", curve.weights())
    };
    reply.say(format_args!("    points {:?}{weights}", curve.points()));
}

fn span_json<const D: usize>(span: &Span<D>) -> impl Serialize {
    #[derive(Serialize)]
    struct SpanJson<P> {
        knots: [f64; 2],
        shape: &'static str,
        index: usize,
        deviation: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        geometry: Option<Geometry>,
        pieces: P,
    }
    SpanJson {
        knots: span.knots(),
        shape: span.shape().name(),
        index: span.index(),
        deviation: span.deviation(),
        geometry: Geometry::of::<D>(span.shape()),
        pieces: List(span.pieces().iter().map(piece_json)),
    }
}

fn segment_json<const D: usize>(segment: &Segment<D>) -> impl Serialize {
    #[derive(Serialize)]
    struct SegmentJson<P> {
        interval: [f64; 2],
        shape: &'static str,
        deviation: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        geometry: Option<Geometry>,
        pieces: P,
    }
    SegmentJson {
        interval: segment.interval(),
        shape: segment.shape().name(),
        deviation: segment.deviation(),
        geometry: Geometry::of::<D>(segment.shape()),
        pieces: List(segment.pieces().iter().map(curve_json)),
    }
}

fn curve_json<const D: usize>(curve: &Bezier<D>) -> impl Serialize {
    #[derive(Serialize)]
    struct CurveJson<'a, P> {
        points: P,
        weights: &'a [f64],
    }
    CurveJson {
        points: List(curve.points().iter().map(|point| &point[..])),
        weights: curve.weights(),
    }
}

fn piece_json<const D: usize>(piece: &Piece<D>) -> impl Serialize {
    #[derive(Serialize)]
    struct PieceJson<C> {
        #[serde(flatten)]
        curve: C,
        interval: [f64; 2],
        map: Map,
    }
    #[derive(Serialize)]
    struct Map {
        num: Vec<f64>,
        den: Vec<f64>,
    }
    let [num, den] = piece.map_coefficients();
    PieceJson {
        curve: curve_json(piece.curve()),
        interval: piece.interval(),
        map: Map { num, den },
    }
}
