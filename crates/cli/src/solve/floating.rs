//! Solving in floating point, and reporting the answer.

use poly::{Coefficient, Complex64, Curve, Scalar};
use reparam::{Options, Reparametrization};
use serde::Serialize;

use super::{Request, describe, describe_radius, deviation, hint, window};
use crate::args::{Digits, Method};
use crate::failure::{Because, Failure, Kind};
use crate::json::{Extended, List};
use crate::reply::{Reply, figure, times, upper};

/// Up to this degree, people are told unasked how near an improper curve can be, and is.
const SMALL_DEGREE: usize = 24;

/// What was proved over an interval and in a window, if that was asked for.
#[derive(Default)]
struct Proofs {
    deviation: Option<deviation::Report>,
    window: Option<window::Report>,
}

pub(super) fn solve(
    p: Curve<Complex64>,
    request: &Request,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let is_short = request.digits.map_or(!reply.is_json, |digits| digits == Digits::Short);
    let digits = if is_short { reparam::Digits::Short } else { reparam::Digits::Full };
    let p = match p.into_real() {
        Ok(real) => real,
        Err(p) => {
            if request.interval.is_some() || request.window.is_some() || reply.wants_plot {
                return Err(Kind::Invalid.because(
                "an interval, a window or a plot needs a real curve; leave them out for a complex one",
            ));
            }
            let found = reparam::reparametrize_with(&p, &options(request).digits(digits))?;
            return report(&p, &found, Proofs::default(), request, reply);
        }
    };
    let found = reparam::reparametrize_with(&p, &options(request).digits(digits))?;
    let over = |interval| deviation::Report::new(&p, &found, request, interval, reply.is_json);
    let inside = |window| window::Report::new(&p, &found, request, window);
    let proofs = Proofs {
        deviation: request.interval.map(over).transpose()?,
        window: request.window.map(inside).transpose()?,
    };
    if reply.wants_plot {
        request.draw(&p, (found.q(), found.r()), reply)?;
    }
    report(&p, &found, proofs, request, reply)
}

fn options(request: &Request) -> Options {
    let method = if request.method == Method::Paper {
        reparam::Method::Paper
    } else {
        reparam::Method::Nearest
    };
    let options = Options::new().tolerance(request.tolerance).method(method).frame(request.frame);
    let options =
        request.interval.map_or(options.clone(), |[start, end]| options.interval(start..=end));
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
    proofs: Proofs,
    request: &Request,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let candidates =
        request.candidates.then(|| reparam::candidates(p, &options(request))).transpose()?;
    let epsilon_bar = found.steps().map(|steps| steps.epsilon_bar());
    if found.is_acceptable() && !found.looks_alike() {
        let cause = if request.frame == poly::Frame::Given {
            "only the distance was asked for"
        } else {
            "noise of the tolerance could have changed P that much"
        };
        reply.warnings.push(format!(
            "Q(R) is visibly another curve than P, but {cause}; see its shape change"
        ));
    }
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
        line.optional("zeroed", Some(found.zeroed()).filter(|zeroed| !zeroed.is_empty()));
        line.curve("q", found.q())
            .field("r", found.r())
            .optional("epsilon_bar", epsilon_bar.map(Extended));
        line.optional("candidates", candidates.as_ref().map(|all| List(all.iter().map(candidate))));
        line.optional("proper_within", request.certify.then(|| bounds::proper_within(p)));
        line.optional("deviation", proofs.deviation).optional("window", proofs.window);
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
    if found.q() != p {
        reply.say(format_args!(
            "  shape change {} of the curve's size (measured)",
            figure(found.shape_change())
        ));
    }
    for coordinate in found.zeroed() {
        reply.say(format_args!(
            "  coordinate {coordinate}, counted from 0, is rounding debris and was taken as zero"
        ));
    }
    if let Some(refused) = found.refused() {
        reply.say(format_args!(
            "  degree {}, index {} is within the tolerance, but was refused for its shape change of {}; \
             --frame given would take it",
            refused.degree(),
            refused.index(),
            figure(refused.shape_change())
        ));
    }
    if let Some(bar) = epsilon_bar {
        let outcome =
            if bar <= request.tolerance { "holds" } else { "needs more than the tolerance" };
        reply
            .say(format_args!("  Theorem 2's test {outcome}: the least epsilon is {}", upper(bar)));
    }
    let is_small = p.degree() <= SMALL_DEGREE;
    if request.certify || is_small {
        describe_radius(bounds::proper_within(p), request.certify, reply);
    }
    if !lowered
        && is_small
        && request.index.is_none()
        && request.method == Method::Nearest
        && let Some((needed, nearest)) =
            hint::nearest_reduction(p, &options(request), request.tolerance)
    {
        let (degree, index) = (nearest.q().degree(), nearest.index());
        reply.say(format_args!(
            "  --tolerance {} would reduce it to degree {degree}, index {index}, at distance {}",
            figure(needed),
            figure(nearest.distance())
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
    proofs.deviation.iter().for_each(|deviation| deviation.describe(reply));
    proofs.window.iter().for_each(|window| window.describe(reply));
    if proofs.deviation.is_some() || proofs.window.is_some() {
        reply.say(format_args!(
            "  the proofs are for P's coefficients as doubles: decimals are rounded"
        ));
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
