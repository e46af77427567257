//! `reparam implicitize`.

use poly::{Curve, Scalar};
use serde::Serialize;
use serde::de::MapAccess;

use crate::args::{self, Frame};
use crate::failure::Failure;
use crate::input::{self, CurveField, Fields, Float, Raw, Real};
use crate::reply::{Reply, figure};

#[derive(Default)]
struct Record {
    curve: Option<CurveField<Float>>,
    tolerance: Option<Real>,
    frame: Option<Frame>,
}

impl Fields for Record {
    type Number = Float;
    const NAMES: &[&str] = &["curve", "tolerance", "frame"];

    fn field<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
        match name {
            "curve" => self.curve = map.next_value()?,
            "frame" => self.frame = map.next_value()?,
            _ => self.tolerance = map.next_value()?,
        }
        Ok(())
    }

    fn from_curve(curve: CurveField<Float>) -> Result<Self, Failure> {
        Ok(Self { curve: Some(curve), ..Self::default() })
    }
}

#[derive(Serialize)]
struct Term<T> {
    x: usize,
    y: usize,
    coefficient: T,
}

pub(crate) fn answer(
    args: &args::Implicitize,
    raw: Raw<'_>,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let record: Record = input::read(raw, reply)?;
    let curve = CurveField::or_flag(record.curve, args.curve.as_deref())?;
    let tolerance = record
        .tolerance
        .map(|value| value.0)
        .or(args.tolerance)
        .unwrap_or(reparam::Options::DEFAULT_TOLERANCE);
    let frame = Frame::chosen(record.frame, args.frame);
    match input::to_real(&curve) {
        Some(real) => report(&real, tolerance, frame, reply),
        None => report(&curve, tolerance, frame, reply),
    }
}

fn report<T: Scalar + Serialize>(
    p: &Curve<T>,
    tolerance: f64,
    frame: poly::Frame,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let reduced =
        reparam::reparametrize_with(p, &reparam::Options::new().tolerance(tolerance).frame(frame))?;
    let implicit = resultant::implicitize(reduced.q(), tolerance.min(reparam::NOISE_LIMIT))?;
    let (equation, residual) = (implicit.equation(), implicit.residual_on(p)?);
    if reply.is_json {
        let terms: Vec<_> =
            equation.terms().map(|(x, y, &coefficient)| Term { x, y, coefficient }).collect();
        let mut line = reply.json();
        line.field("degree", implicit.degree())
            .field("equation", equation.display("x", "y").to_string());
        line.field("terms", terms).field("residual", residual);
        line.field("index", reduced.index()).field("distance", reduced.distance());
        return Ok(());
    }
    reply.verdict(format_args!("a curve of degree {}", implicit.degree()));
    reply.say(format_args!("  {} = 0", equation.display("x", "y")));
    reply.say(format_args!("  residual {} on the given curve (measured)", figure(residual)));
    if reduced.q().degree() < p.degree() {
        let (from, to, index) = (p.degree(), reduced.q().degree(), reduced.index());
        reply.say(format_args!(
            "  reduced first from degree {from} to {to}: index {index}, distance {}",
            figure(reduced.distance())
        ));
    }
    Ok(())
}
