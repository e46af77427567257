//! `reparam surface`.

use jobs::number::Extended;
use jobs::request::{self, Request};
use jobs::surface::{Answer, Matrices, Surface, SurfaceField};
use jobs::written::CurveField;
use jobs::{Outcome, invalid};
use poly::Coefficient;
use serde::Serialize;

use crate::args;
use crate::input::{self, Raw, Record};
use crate::remarks;
use crate::reply::{Reply, figure, rounded, times, upper};

#[derive(Serialize)]
struct Deviation {
    bound: f64,
    attained: f64,
    at: [f64; 2],
    sharp: bool,
}

pub(crate) fn answer(args: &args::Surface, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome<()> {
    let Record::<Surface> { curve, request } = input::read(raw, reply)?;
    let typed = match curve {
        Some(CurveField::Typed(text, lines)) => Some(SurfaceField::Typed(text, lines)),
        Some(CurveField::Coordinates(_)) => {
            return Err(invalid("these are a curve's coordinates; write {\"surface\": [...]}"));
        }
        None => args.typed.clone().map(|text| SurfaceField::Typed(text, 0)),
    };
    let request = request.or(&args.request);
    let request = Surface {
        surface: request.surface.or(typed),
        digits: reply.digits(request.digits),
        ..request
    };
    let mut answer = request.run(reply.wanted_picture(), !reply.is_json, &mut reply.notes)?;
    reply.plot = answer.plot.take();
    if reply.is_json {
        write(&answer, reply);
    } else {
        describe(&answer, request::tolerance(request.tolerance), reply);
    }
    Ok(())
}

fn write(Answer { found, deviation, remarks, .. }: &Answer, reply: &mut Reply<'_>) {
    let mut line = reply.json();
    line.field("indices", found.indices())
        .field("distance", found.distance())
        .field("shape_change", Extended(found.shape_change()));
    line.field("q", Vec::from_iter(found.q().coords().iter().map(Matrices::of)))
        .field("r", found.r());
    remarks::write(remarks, &mut line);
    line.optional(
        "deviation",
        deviation.map(|proved| Deviation {
            bound: proved.bound(),
            attained: proved.attained(),
            at: proved.at(),
            sharp: proved.is_sharp(),
        }),
    );
}

fn describe(
    Answer { p, found, deviation, remarks, .. }: &Answer,
    tolerance: f64,
    reply: &mut Reply<'_>,
) {
    let [u, v] = [(&reply.notes.variable, "u"), (&reply.notes.second_variable, "v")]
        .map(|(name, usual)| name.clone().unwrap_or(usual.to_owned()));
    let is_free = |pair: &[&str; 2]| !pair.iter().any(|name| *name == u || *name == v);
    let [a, b] =
        [["s", "t"], ["a", "b"], ["p", "q"]].into_iter().find(is_free).unwrap_or(["s", "t"]);
    let within = format!("within the tolerance {}", tolerance.to_factor());
    if found.q().degrees() == p.degrees() {
        reply.verdict(format_args!("no reduction in {u} alone or {v} alone was found {within}"));
    } else {
        let ([in_u, in_v], [from, to]) =
            (found.indices().map(times), [p, found.q()].map(|surface| surface.degrees()));
        let verdict = match found.indices() {
            [1, 1] => "a common factor or its top terms can go".to_owned(),
            _ => format!("improper: P traces Q {in_u} in {u} and {in_v} in {v}"),
        };
        reply.verdict(format_args!("{verdict}, {within}"));
        reply.say(format_args!(
            "  deg P = {} x {}, deg Q = {} x {}",
            from[0], from[1], to[0], to[1]
        ));
        reply.say(format_args!(
            "  Q({a}, {b}) = {}",
            reply.formula(found.q().display(a, b), found.q().latex(a, b))
        ));
        for (r, (outer, inner)) in found.r().iter().zip([(a, &u), (b, &v)]) {
            reply.say(format_args!(
                "  {outer} = {}",
                reply.formula(r.display(inner), r.latex(inner))
            ));
        }
        reply.say_figures(found.distance(), found.shape_change());
    }
    remarks::describe(remarks, "", reply);
    if let Some(proved) = deviation {
        let ([x, y], attained) =
            (proved.at().map(|value| rounded(value, 4)), figure(proved.attained()));
        reply.say(format_args!(
            "  over the box: the deviation is at most {} (proved); {attained} at ({x}, {y})",
            upper(proved.bound())
        ));
    }
}
