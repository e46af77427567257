//! `reparam simplify`: records here, and drawings in `file`.

mod answer;
pub(crate) mod file;
mod geometry;

use jobs::Outcome;
use jobs::simplify::{Answer, Parts, Simplify};
use jobs::written::CurveField;
use spline::Spline;

use crate::args;
use crate::input::{self, Raw, Record};
use crate::reply::Reply;

pub(crate) fn answer(args: &args::Simplify, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome<()> {
    let Record::<Simplify> { curve, request } = input::read(raw, reply)?;
    let typed = args
        .curve
        .clone()
        .filter(|_| request.points.is_none())
        .map(|text| CurveField::Typed(text, 0));
    let (request, curve) = (request.over(&args.request), curve.or(typed));
    let answer = match args.new_drawing() {
        Some(name) => request.run_for_drawing(curve, name, &mut reply.notes)?,
        None => request.run(curve, &mut reply.notes)?,
    };
    match &answer {
        Answer::Plane(spline, parts) => report(&request, spline, parts, reply),
        Answer::Space(spline, parts) => report(&request, spline, parts, reply),
    }
    if args.new_drawing().is_some() {
        reply.drawn = Some(answer.into_drawn()?);
    }
    Ok(())
}

fn report<const D: usize>(
    request: &Simplify,
    spline: &Spline<D>,
    parts: &Parts<D>,
    reply: &mut Reply<'_>,
) {
    match parts {
        Parts::Spans(spans) => answer::spans(spline, spans, reply),
        Parts::Segments(segments) => {
            let before = std::slice::from_ref(spline);
            reply.plot =
                reply.wanted_picture().map(|options| request.picture(before, segments, &options));
            answer::segments(segments, reply);
        }
    }
}
