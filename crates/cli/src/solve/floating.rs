//! Reporting an answer in floating point.

use jobs::number::Extended;
use jobs::request;
use jobs::solve::{Solve, Solved};
use poly::{Coefficient, Scalar};
use reparam::Reparametrization;
use serde::Serialize;

use super::{describe, proofs, steps};
use crate::json::List;
use crate::remarks;
use crate::reply::{Reply, figure, times, upper};

#[derive(Serialize)]
struct Candidate {
    index: usize,
    distance: Extended,
    own_distance: Extended,
    acceptable: bool,
}

pub(super) fn report<T: Scalar + Serialize>(
    solved: &Solved<T>,
    request: &Solve,
    reply: &mut Reply<'_>,
) {
    let Solved { p, found, candidates, proofs: proved, remarks, wants_steps } = solved;
    let (limit, epsilon_bar) =
        (request::tolerance(request.tolerance), found.steps().map(|steps| steps.epsilon_bar()));
    let wanted_steps = found.steps().filter(|_| *wants_steps);
    if reply.is_json {
        let candidate = |c: &Reparametrization<T>| Candidate {
            index: c.index(),
            distance: Extended(c.distance()),
            own_distance: Extended(c.own_distance()),
            acceptable: c.is_acceptable(),
        };
        let mut line = reply.json();
        line.field("index", found.index()).field("distance", Extended(found.distance()));
        line.optional("own_distance", own_distance(found).map(Extended));
        if found.q() != p {
            line.field("shape_change", Extended(found.shape_change()));
        }
        remarks::write(remarks, &mut line);
        line.composition(found.q(), found.r()).optional("epsilon_bar", epsilon_bar.map(Extended));
        line.optional("candidates", candidates.as_ref().map(|all| List(all.iter().map(candidate))));
        line.optional("steps", wanted_steps.map(steps::json));
        return proofs::write(proved, &mut line);
    }

    let (tolerance, lowered) = (limit.to_factor(), found.q().degree() < p.degree());
    let traces = format!("P traces Q {}", times(found.index()));
    match found.index() {
        1 if request.index.is_some() => reply.verdict(format_args!("index 1, as asked: Q is P")),
        1 if lowered => reply.verdict(format_args!(
            "proper, but a common factor or its top terms can go within the tolerance {tolerance}"
        )),
        1 => reply.verdict(format_args!(
            "proper: no reduction was found within the tolerance {tolerance}"
        )),
        _ if found.is_acceptable() => {
            reply.verdict(format_args!("improper: {traces}, within the tolerance {tolerance}"))
        }
        _ if found.distance() <= limit => reply.verdict(format_args!(
            "{traces} within the tolerance {tolerance}, but only in these units: the shape changes"
        )),
        _ => reply.verdict(format_args!("{traces}, but farther than the tolerance {tolerance}")),
    }
    wanted_steps.into_iter().for_each(|wanted| steps::describe(wanted, reply));
    describe(p, found.q(), found.r(), reply);

    reply.say(format_args!("  {} (measured)", distances(found)));
    if found.q() != p {
        reply.say(format_args!(
            "  shape change {} of the curve's size (measured)",
            figure(found.shape_change())
        ));
    }
    if let Some(bar) = epsilon_bar {
        let outcome = if bar <= limit { "holds" } else { "needs more than the tolerance" };
        reply
            .say(format_args!("  Theorem 2's test {outcome}: the least epsilon is {}", upper(bar)));
    }
    if let Some(radius) = proved.proper_within {
        proofs::describe_radius(radius, request.certify == Some(true), reply);
    }
    remarks::describe(remarks, remarks::FRAME, reply);
    for candidate in candidates.iter().flatten() {
        let (index, degree) = (candidate.index(), candidate.q().degree());
        let verdict = if candidate.is_acceptable() { "" } else { ": too far" };
        reply.say(format_args!(
            "  candidate: index {index}, degree {degree}, {}{verdict}",
            distances(candidate)
        ));
    }
    proofs::describe(proved, reply);
}

/// The distance in the curve's own frame, if that is another frame.
fn own_distance<T: Scalar>(found: &Reparametrization<T>) -> Option<f64> {
    Some(found.own_distance()).filter(|&own| own != found.distance())
}

fn distances<T: Scalar>(found: &Reparametrization<T>) -> String {
    let own =
        own_distance(found).map(|own| format!(", and {} in the curve's own frame", figure(own)));
    format!("distance {}{}", figure(found.distance()), own.unwrap_or_default())
}
