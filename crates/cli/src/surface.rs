//! `reparam surface`.

use jobs::number::Extended;
use jobs::request::{self, Request};
use jobs::surface::{Answer, Matrices, Surface, SurfaceField};
use jobs::written::CurveField;
use jobs::{Outcome, invalid};
use poly::Coefficient;
use reparam::surface::Reduction;
use serde::Serialize;
use spline::Bound;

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
        None => args
            .typed
            .clone()
            .filter(|_| request.points.is_none())
            .map(|text| SurfaceField::Typed(text, 0)),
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

impl From<Bound<2>> for Deviation {
    fn from(proved: Bound<2>) -> Self {
        Self {
            bound: proved.bound(),
            attained: proved.attained(),
            at: proved.at(),
            sharp: proved.is_sharp(),
        }
    }
}

#[derive(Serialize)]
struct MixedJson {
    q: Vec<Matrices<f64>>,
    map: Vec<Matrices<f64>>,
    distance: f64,
    shape_change: Extended,
    #[serde(skip_serializing_if = "Option::is_none")]
    deviation: Option<Deviation>,
}

fn write(
    Answer { found, deviation, remarks, traced, mixed, net, .. }: &Answer,
    reply: &mut Reply<'_>,
) {
    let matrices =
        |surface: &poly::Surface| Vec::from_iter(surface.coords().iter().map(Matrices::of));
    let mut line = reply.json();
    line.field("indices", found.indices())
        .field("distance", found.distance())
        .field("shape_change", Extended(found.shape_change()));
    line.field("q", matrices(found.q())).field("r", found.r());
    remarks::write(remarks, &mut line);
    line.optional("deviation", deviation.map(Deviation::from)).optional("traced", *traced);
    line.optional(
        "mixed",
        mixed.as_ref().map(|(mixed, deviation)| MixedJson {
            q: matrices(mixed.q()),
            map: matrices(mixed.map()),
            distance: mixed.distance(),
            shape_change: Extended(mixed.shape_change()),
            deviation: deviation.map(Deviation::from),
        }),
    );
    line.optional(
        "net",
        net.as_ref()
            .map(|net| serde_json::json!({"points": net.points(), "weights": net.weights()})),
    );
}

/// The names of P's variables, and of Q's.
fn variables(reply: &Reply<'_>) -> [[String; 2]; 2] {
    let own = [(&reply.notes.variable, "u"), (&reply.notes.second_variable, "v")]
        .map(|(name, usual)| name.clone().unwrap_or(usual.to_owned()));
    let is_free = |pair: &[&str; 2]| !pair.iter().any(|name| own.iter().any(|used| used == name));
    let outer =
        [["s", "t"], ["a", "b"], ["p", "q"]].into_iter().find(is_free).unwrap_or(["s", "t"]);
    [own, outer.map(str::to_owned)]
}

fn describe(answer: &Answer, tolerance: f64, reply: &mut Reply<'_>) {
    let Answer { p, found, remarks, traced, .. } = answer;
    let ([[u, v], [a, b]], within) =
        (variables(reply), format!("within the tolerance {}", tolerance.to_factor()));
    match (&answer.mixed, &answer.net) {
        (Some((mixed, deviation)), _) => {
            reply.verdict(format_args!("P is Q after a map that mixes {u} and {v}, {within}"));
            let (q, map) = (mixed.q(), mixed.map());
            reply.say(format_args!(
                "  total deg P = {}, total deg Q = {}",
                p.total_degree(),
                q.total_degree()
            ));
            reply.say(format_args!(
                "  Q({a}, {b}) = {}",
                reply.formula(q.display(&a, &b), q.latex(&a, &b))
            ));
            reply.say(format_args!(
                "  ({a}, {b}) = {}",
                reply.formula(map.display(&u, &v), map.latex(&u, &v))
            ));
            reply.say_figures(mixed.distance(), mixed.shape_change());
            describe_deviation(*deviation, reply);
        }
        (_, Some(net)) => {
            let [m, n] = net.degrees();
            reply.verdict(format_args!("a net of degree {m} x {n}"));
            for (points, weights) in net.points().iter().zip(net.weights()) {
                let weights = if net.is_polynomial() {
                    String::new()
                } else {
                    format!(", weights {weights:?}")
                };
                reply.say(format_args!("  points {points:?}{weights}"));
            }
            describe_maps(found, reply);
            describe_deviation(answer.deviation, reply);
        }
        _ => {
            describe_separable(answer, &within, reply);
            remarks::describe(remarks, "", reply);
            describe_deviation(answer.deviation, reply);
        }
    }
    match traced {
        Some(0) => reply.say(format_args!("  the image is only a curve (estimated)")),
        Some(index) => {
            reply.say(format_args!("  P traces its image {} (estimated)", times(*index)))
        }
        None if answer.is_searched => {
            reply.say(format_args!("  the fibres disagree on how often P traces its image"))
        }
        None => {}
    }
}

fn describe_separable(
    Answer { p, found, is_searched, .. }: &Answer,
    within: &str,
    reply: &mut Reply<'_>,
) {
    let [[u, v], [a, b]] = variables(reply);
    if found.q().degrees() == p.degrees() {
        let sought =
            if *is_searched { String::new() } else { format!(" in {u} alone or {v} alone") };
        return reply.verdict(format_args!("no reduction{sought} was found {within}"));
    }
    let ([in_u, in_v], [from, to]) =
        (found.indices().map(times), [p, found.q()].map(|surface| surface.degrees()));
    let verdict = match found.indices() {
        [1, 1] => "a common factor or its top terms can go".to_owned(),
        _ => format!("improper: P traces Q {in_u} in {u} and {in_v} in {v}"),
    };
    reply.verdict(format_args!("{verdict}, {within}"));
    reply.say(format_args!("  deg P = {} x {}, deg Q = {} x {}", from[0], from[1], to[0], to[1]));
    reply.say(format_args!(
        "  Q({a}, {b}) = {}",
        reply.formula(found.q().display(&a, &b), found.q().latex(&a, &b))
    ));
    describe_maps(found, reply);
    reply.say_figures(found.distance(), found.shape_change());
}

fn describe_maps(found: &Reduction, reply: &mut Reply<'_>) {
    let [inner, outer] = variables(reply);
    for (r, (outer, inner)) in found.r().iter().zip(outer.iter().zip(&inner)) {
        reply.say(format_args!("  {outer} = {}", reply.formula(r.display(inner), r.latex(inner))));
    }
}

fn describe_deviation(deviation: Option<Bound<2>>, reply: &mut Reply<'_>) {
    let Some(proved) = deviation else { return };
    let ([x, y], attained) =
        (proved.at().map(|value| rounded(value, 4)), figure(proved.attained()));
    reply.say(format_args!(
        "  over the box: the deviation is at most {} (proved); {attained} at ({x}, {y})",
        upper(proved.bound())
    ));
}
