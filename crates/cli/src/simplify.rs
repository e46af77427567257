//! `reparam simplify`, on spline records.

use serde::Serialize;
use serde::de::MapAccess;
use spline::{Bezier, Piece, Shape, Span, Spline};

use crate::args;
use crate::failure::{Failure, Kind};
use crate::input::{self, Count, CurveField, Fields, Float, Raw, Real};
use crate::json::List;
use crate::reply::{Reply, rounded, upper};

#[derive(Default)]
struct Record {
    degree: Option<Count>,
    points: Option<Vec<Vec<Real>>>,
    weights: Option<Vec<Real>>,
    knots: Option<Vec<Real>>,
    max_deviation: Option<Real>,
}

impl Fields for Record {
    type Number = Float;
    const NAMES: &[&str] = &["degree", "points", "weights", "knots", "max_deviation"];

    fn field<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
        match name {
            "degree" => self.degree = map.next_value()?,
            "points" => self.points = map.next_value()?,
            "weights" => self.weights = map.next_value()?,
            "knots" => self.knots = map.next_value()?,
            _ => self.max_deviation = map.next_value()?,
        }
        Ok(())
    }

    fn from_curve(_: CurveField<Float>) -> Result<Self, Failure> {
        Err(Kind::Syntax
            .because("this is neither SVG nor a spline; write {\"points\": [[x, y], ...]}"))
    }
}

impl Record {
    fn spline<const D: usize>(self, points: &[Vec<Real>]) -> Result<Spline<D>, Failure> {
        if let Some(i) = points.iter().position(|point| point.len() != D) {
            let found = points[i].len();
            return Err(Kind::Invalid.because(format!(
                "point {i} has {found} coordinates; give every point 2, or every point 3"
            )));
        }
        let points: Vec<[f64; D]> =
            points.iter().map(|point| std::array::from_fn(|k| point[k].0)).collect();
        let plain = |list: Vec<Real>| list.into_iter().map(|value| value.0).collect::<Vec<_>>();
        let weights = self.weights.map_or_else(|| vec![1.0; points.len()], plain);
        match (self.knots, self.degree) {
            (Some(knots), degree) => {
                let degree =
                    degree.map_or(knots.len().saturating_sub(points.len() + 1), |degree| degree.0);
                Ok(Spline::rational(degree, points, weights, plain(knots))?)
            }
            (None, Some(Count(degree))) if degree != points.len() - 1 => {
                let count = points.len();
                Err(Kind::Invalid.because(format!(
                    "{count} points are not one Bézier curve of degree {degree}; add \"knots\""
                )))
            }
            (None, _) => Ok(Bezier::rational(points, weights)?.into()),
        }
    }
}

pub(crate) fn answer(
    args: &args::Simplify,
    raw: Raw<'_>,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let mut record: Record = input::read(raw, reply)?;
    let limit = record.max_deviation.map(|limit| limit.0).or(args.max_deviation);
    let options = limit
        .map_or_else(spline::Options::new, |limit| spline::Options::new().max_deviation(limit));
    let points = record.points.take().unwrap_or_default();
    match points.first().map(Vec::len) {
        None => Err(Kind::Invalid.because("the record has no \"points\"; give at least two")),
        Some(3) => report::<3>(&record.spline(&points)?, &options, reply),
        Some(_) => report::<2>(&record.spline(&points)?, &options, reply),
    }
}

fn report<const D: usize>(
    spline: &Spline<D>,
    options: &spline::Options,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let spans = spline::simplify_with(spline, options)?;
    if reply.wants_plot {
        let after: Vec<&Bezier<D>> =
            spans.iter().flat_map(Span::pieces).map(Piece::curve).collect();
        reply.plot =
            Some(plot::before_and_after(std::slice::from_ref(spline), &after, &reply.picture()));
    }
    if reply.is_json {
        reply.json().field("spans", List(spans.iter().map(span_json)));
        return Ok(());
    }
    let reduced = spans.iter().filter(|span| span.degree() < spline.degree()).count();
    reply.verdict(format_args!(
        "{reduced} of {} spans of degree {} reduced",
        spans.len(),
        spline.degree()
    ));
    for span in &spans {
        let ([start, end], name) = (span.knots().map(|t| rounded(t, 6)), span.shape().name());
        let (degree, index, deviation) = (span.degree(), span.index(), upper(span.deviation()));
        reply.say(format_args!("  [{start}, {end}]: {name} of degree {degree}, index {index}, deviation at most {deviation} (proved)"));
        let describe = |(name, value): (&str, Measure)| format!("{name} {}", value.shown());
        let geometry: Vec<String> = geometry::<D>(span.shape()).into_iter().map(describe).collect();
        if !geometry.is_empty() {
            reply.say(format_args!("    {}", geometry.join(", ")));
        }
        for curve in span.pieces().iter().map(Piece::curve) {
            let weights = if curve.is_polynomial() {
                String::new()
            } else {
                format!(", weights {:?}", curve.weights())
            };
            reply.say(format_args!("    points {:?}{weights}", curve.points()));
        }
    }
    Ok(())
}

#[derive(Serialize)]
#[serde(untagged)]
enum Measure {
    Length(f64),
    Angle(f64),
    Vector(Vec<f64>),
    Pair([Vec<f64>; 2]),
}

impl Measure {
    fn shown(&self) -> String {
        let vector = |v: &Vec<f64>| {
            // Entries this far below the largest are rounding.
            let floor = 1e-12 * poly::kernel::peak(v);
            format!(
                "({})",
                v.iter()
                    .map(|&x| rounded(if x.abs() > floor { x } else { 0.0 }, 9))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        };
        match self {
            Self::Length(length) => rounded(*length, 9),
            Self::Angle(radians) => format!("{}°", rounded(radians.to_degrees(), 9)),
            Self::Vector(v) => vector(v),
            Self::Pair([a, b]) => format!("{} and {}", vector(a), vector(b)),
        }
    }
}

/// The shape's geometry by name. Points have the record's dimension; a normal always has three.
fn geometry<const D: usize>(shape: Shape) -> Vec<(&'static str, Measure)> {
    use Measure::{Angle, Length, Pair, Vector};
    let own = |point: [f64; 3]| point[..D].to_vec();
    match shape {
        Shape::Point { at, .. } => vec![("at", Vector(own(at)))],
        Shape::Line { ends, .. } => vec![("ends", Pair(ends.map(own)))],
        Shape::Circle { centre, radius, normal, sweep, .. } => {
            vec![
                ("centre", Vector(own(centre))),
                ("radius", Length(radius)),
                ("normal", Vector(normal.into())),
                ("sweep", Angle(sweep)),
            ]
        }
        Shape::Parabola { vertex, focus, normal, .. } => {
            vec![
                ("vertex", Vector(own(vertex))),
                ("focus", Vector(own(focus))),
                ("normal", Vector(normal.into())),
            ]
        }
        Shape::Ellipse { centre, axes, normal, sweep, .. } => {
            vec![
                ("centre", Vector(own(centre))),
                ("axes", Pair(axes.map(own))),
                ("normal", Vector(normal.into())),
                ("sweep", Angle(sweep)),
            ]
        }
        Shape::Hyperbola { centre, axes, normal, .. } => {
            vec![
                ("centre", Vector(own(centre))),
                ("axes", Pair(axes.map(own))),
                ("normal", Vector(normal.into())),
            ]
        }
        _ => Vec::new(),
    }
}

fn span_json<const D: usize>(span: &Span<D>) -> impl Serialize {
    #[derive(Serialize)]
    struct SpanJson<P> {
        knots: [f64; 2],
        shape: &'static str,
        index: usize,
        deviation: f64,
        #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "as_object")]
        geometry: Vec<(&'static str, Measure)>,
        pieces: P,
    }
    fn as_object<S: serde::Serializer>(
        fields: &[(&str, Measure)],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.collect_map(fields.iter().map(|(name, value)| (name, value)))
    }
    let (shape, pieces) = (span.shape(), List(span.pieces().iter().map(piece_json)));
    SpanJson {
        knots: span.knots(),
        shape: shape.name(),
        index: span.index(),
        deviation: span.deviation(),
        geometry: geometry::<D>(shape),
        pieces,
    }
}

fn piece_json<const D: usize>(piece: &Piece<D>) -> impl Serialize {
    #[derive(Serialize)]
    struct PieceJson<'a, P> {
        points: P,
        weights: &'a [f64],
        interval: [f64; 2],
        map: Map,
    }
    #[derive(Serialize)]
    struct Map {
        num: Vec<f64>,
        den: Vec<f64>,
    }
    let ([num, den], curve) = (piece.map_coefficients(), piece.curve());
    PieceJson {
        points: List(curve.points().iter().map(|point| &point[..])),
        weights: curve.weights(),
        interval: piece.interval(),
        map: Map { num, den },
    }
}
