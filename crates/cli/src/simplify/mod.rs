//! `reparam simplify`: records here, and drawings in `file`.

mod answer;
pub(crate) mod file;
mod geometry;

use drawing::Mode;
use serde::de::MapAccess;
use spline::{Bezier, Spline};

use crate::args;
use crate::failure::{Because, Failure, Kind};
use crate::input::{self, Count, CurveField, End, Fields, Float, Raw, Real};
use crate::reply::Reply;

#[derive(Default)]
struct Record {
    degree: Option<Count>,
    points: Option<Vec<Vec<Real>>>,
    weights: Option<Vec<Real>>,
    knots: Option<Vec<Real>>,
    max_deviation: Option<Real>,
    join: Option<bool>,
    arcs: Option<bool>,
    curve: Option<CurveField<Float>>,
    interval: Option<[End; 2]>,
}

impl Fields for Record {
    type Number = Float;
    const NAMES: &[&str] = &[
        "degree",
        "points",
        "weights",
        "knots",
        "max_deviation",
        "join",
        "arcs",
        "curve",
        "interval",
    ];

    fn field<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
        match name {
            "degree" => self.degree = map.next_value()?,
            "points" => self.points = map.next_value()?,
            "weights" => self.weights = map.next_value()?,
            "knots" => self.knots = map.next_value()?,
            "join" => self.join = map.next_value()?,
            "arcs" => self.arcs = map.next_value()?,
            "curve" => self.curve = map.next_value()?,
            "interval" => self.interval = map.next_value()?,
            _ => self.max_deviation = map.next_value()?,
        }
        Ok(())
    }

    fn from_curve(curve: CurveField<Float>, _: &mut Vec<String>) -> Result<Self, Failure> {
        Ok(Self { curve: Some(curve), ..Self::default() })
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
            (Some(knots), degree) => Ok(Spline::from_written(
                degree.map(|degree| degree.0),
                points,
                weights,
                plain(knots),
            )?),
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
    let mode = args.mode(record.join, record.arcs);
    let points = record.points.take().unwrap_or_default();
    match points.first().map(Vec::len) {
        Some(_) if record.curve.is_some() => {
            Err(Kind::Invalid.because("the record has both \"points\" and a \"curve\"; give one"))
        }
        Some(3) => simplify::<3>(&record.spline(&points)?, mode, &options, reply),
        Some(_) => simplify::<2>(&record.spline(&points)?, mode, &options, reply),
        None if record.curve.is_none() && args.curve.is_none() => {
            Err(Kind::Invalid.because("the record has no \"points\"; give at least two"))
        }
        None => {
            let Some([start, end]) = record.interval.or(args.interval) else {
                return Err(Kind::Syntax.because("this is no drawing or spline; write {\"points\": [[x, y], ...]}, or give a typed curve an --interval"));
            };
            let curve = CurveField::or_flag(record.curve, args.curve.as_deref(), reply)?;
            let curve = curve
                .into_real()
                .map_err(|_| Kind::Invalid.because("the curve is complex; give a real one"))?;
            match curve.dimension() {
                3 => simplify::<3>(
                    &Spline::from_curve(&curve, start.0..=end.0)?,
                    mode,
                    &options,
                    reply,
                ),
                _ => simplify::<2>(
                    &Spline::from_curve(&curve, start.0..=end.0)?,
                    mode,
                    &options,
                    reply,
                ),
            }
        }
    }
}

fn simplify<const D: usize>(
    spline: &Spline<D>,
    mode: Mode,
    options: &spline::Options,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    match mode {
        Mode::Arcs => answer::segments(spline, &spline::arcs(spline, options)?, reply),
        Mode::Join => answer::segments(spline, &spline::join(spline, options)?, reply),
        _ => answer::spans(spline, &spline::simplify_with(spline, options)?, reply),
    }
    Ok(())
}
