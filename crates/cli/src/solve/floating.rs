//! Solving in floating point, and reporting the answer.

use poly::{Coefficient, Complex64, Curve, Scalar};
use reparam::{NOISE_LIMIT, Options, Reparametrization};
use serde::Serialize;

use super::deviation::Report;
use super::{Request, describe};
use crate::args::Method;
use crate::failure::{Failure, Kind};
use crate::json::{Extended, List};
use crate::reply::{Reply, figure, times, upper};
use crate::{input, plot};

/// Up to this degree, a curve found proper is searched again for a tolerance that would reduce it.
const HINT_DEGREE: usize = 24;

/// A tolerance this share of an answer's distance rules that answer out.
const NEARER: f64 = 0.9;

pub(super) fn solve(
    p: Curve<Complex64>,
    request: &Request,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let Some(p) = input::to_real(&p) else {
        if request.interval.is_some() || reply.wants_plot {
            return Err(Kind::Invalid.because(
                "an interval or a plot needs a real curve; leave them out for a complex one",
            ));
        }
        return report(
            &p,
            &reparam::reparametrize_with(&p, &options(request))?,
            None,
            request,
            reply,
        );
    };
    let found = reparam::reparametrize_with(&p, &options(request))?;
    let deviation = request
        .interval
        .map(|interval| Report::new(&p, &found, request.tolerance, interval))
        .transpose()?;
    if reply.wants_plot {
        reply.plot = Some(plot::tracing(
            reply.title().as_deref(),
            &p,
            found.q(),
            found.r(),
            request.interval,
        )?);
    }
    report(&p, &found, deviation, request, reply)
}

fn options(request: &Request) -> Options {
    let method = if request.method == Method::Paper {
        reparam::Method::Paper
    } else {
        reparam::Method::Nearest
    };
    let options = Options::new().tolerance(request.tolerance).method(method).frame(request.frame);
    request.index.into_iter().fold(options, Options::index)
}

#[derive(Serialize)]
struct Candidate {
    index: usize,
    distance: Extended,
    own_distance: Extended,
    acceptable: bool,
}

fn report<T: Scalar + Serialize>(
    p: &Curve<T>,
    found: &Reparametrization<T>,
    deviation: Option<Report>,
    request: &Request,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let candidates =
        request.candidates.then(|| reparam::candidates(p, &options(request))).transpose()?;
    let epsilon_bar = found.steps().map(|steps| steps.epsilon_bar());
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
        line.field("q", found.q())
            .field("r", found.r())
            .optional("epsilon_bar", epsilon_bar.map(Extended));
        line.optional("candidates", candidates.as_ref().map(|all| List(all.iter().map(candidate))));
        line.optional("deviation", deviation);
        return Ok(());
    }

    let (tolerance, lowered) = (request.tolerance.to_factor(), found.q().degree() < p.degree());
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
        _ if found.distance() <= request.tolerance => reply.verdict(format_args!(
            "{traces} within the tolerance {tolerance}, but only in these units: the shape changes"
        )),
        _ => reply.verdict(format_args!("{traces}, but farther than the tolerance {tolerance}")),
    }
    describe(p, found.q(), found.r(), reply);

    reply.say(format_args!("  {} (measured)", distances(found)));
    if let Some(bar) = epsilon_bar {
        let outcome =
            if bar <= request.tolerance { "holds" } else { "needs more than the tolerance" };
        reply
            .say(format_args!("  Theorem 2's test {outcome}: the least epsilon is {}", upper(bar)));
    }
    if !lowered
        && request.index.is_none()
        && let Some((needed, nearest)) = nearest_reduction(p, request)
    {
        let (degree, index) = (nearest.q().degree(), nearest.index());
        reply.say(format_args!(
            "  --tolerance {} would reduce it to degree {degree}, index {index}",
            figure(needed)
        ));
    }
    for candidate in candidates.iter().flatten() {
        let (index, degree) = (candidate.index(), candidate.q().degree());
        let verdict = if candidate.is_acceptable() { "" } else { ": too far" };
        reply.say(format_args!(
            "  candidate: index {index}, degree {degree}, {}{verdict}",
            distances(candidate)
        ));
    }
    if let Some(deviation) = deviation {
        deviation.describe(reply);
    }
    Ok(())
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

/// For a small curve, about the least tolerance that reduces it, if that is under 0.01, and what
/// it gives. The tolerance has three digits, and has been tried.
fn nearest_reduction<T: Scalar>(
    p: &Curve<T>,
    request: &Request,
) -> Option<(f64, Reparametrization<T>)> {
    if p.degree() > HINT_DEGREE || request.method != Method::Nearest {
        return None;
    }
    let within = |tolerance: f64| {
        let found = reparam::reparametrize_with(p, &options(request).tolerance(tolerance));
        found.ok().filter(|found| found.q().degree() < p.degree())
    };
    let least_for = |found: &Reparametrization<T>| {
        found.distance().max(found.own_distance().powi(2) / NOISE_LIMIT).max(request.tolerance)
    };
    let (mut enough, mut nearest) = (NOISE_LIMIT, within(NOISE_LIMIT)?);
    while let lower = upper(NEARER * least_for(&nearest)).parse().ok()?
        && lower > request.tolerance
        && lower < enough
        && let Some(nearer) = within(lower)
    {
        (enough, nearest) = (lower, nearer);
    }
    let mut least = least_for(&nearest);
    while let shown = upper(least).parse().ok()?
        && shown < enough
    {
        if let Some(found) = within(shown) {
            return Some((shown, found));
        }
        least *= 2.0;
    }
    Some((enough, nearest))
}
