//! `reparam simplify`: records here, and drawings in `file`.

mod answer;
pub(crate) mod file;
mod geometry;

use jobs::Outcome;
use jobs::request::Request;
use jobs::simplify::{Answer, Parts, Simplify};
use jobs::written::CurveField;
use spline::Spline;

use crate::args;
use crate::input::{self, Raw, Record};
use crate::reply::Reply;

pub(crate) fn answer(args: &args::Simplify, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome<()> {
    let Record::<Simplify> { curve, request } = input::read(raw, reply)?;
    // A record that asks to be joined wins over the flag for arcs.
    let arcs = request.arcs.or(args.request.arcs.filter(|_| request.join != Some(true)));
    let typed = args
        .curve
        .clone()
        .filter(|_| request.points.is_none())
        .map(|text| CurveField::Typed(text, 0));
    let request = Simplify { arcs, ..request.or(&args.request) };
    let is_drawn = args.new_drawing().is_some();
    let request = if is_drawn { request.in_millimetres() } else { request };
    let answer = request.run(curve.or(typed), &mut reply.notes)?;
    match &answer {
        Answer::Plane(spline, parts) => report(spline, parts, reply),
        Answer::Space(spline, parts) => report(spline, parts, reply),
    }
    if is_drawn {
        reply.drawn = Some(answer.into_drawn()?);
    }
    Ok(())
}

fn report<const D: usize>(spline: &Spline<D>, parts: &Parts<D>, reply: &mut Reply<'_>) {
    match parts {
        Parts::Spans(spans) => answer::spans(spline, spans, reply),
        Parts::Segments(segments) => answer::segments(spline, segments, reply),
    }
}
