//! `reparam solve`.

mod exactly;
mod floating;
mod periodic;
mod proofs;

use exact::Rational;
use jobs::request::Method;
use jobs::solve::Answer;
use jobs::written::AnyCurve;
use jobs::{Outcome, invalid};
use poly::{Coefficient, Curve, RationalFunction};

use crate::args;
use crate::input::{self, Either, Raw};
use crate::reply::Reply;

pub(crate) fn answer(args: &args::Solve, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome<()> {
    let (flags, typed) = (&args.request, args.curve.as_deref());
    let (mut request, p) = match input::read_either(raw, flags, |request| request.exact, reply)? {
        Either::Rounded(record) => record.or(flags, typed, reply)?,
        Either::Exact(record) => {
            let (request, p) = record.or(flags, typed, reply)?;
            let p = match p {
                AnyCurve::Rational(p) => p,
                AnyCurve::Periodic(p) => {
                    periodic::report(
                        request.periodic_exactly(&p, reply.wanted_picture())?,
                        None,
                        Rational::to_string,
                        reply,
                    );
                    return Ok(());
                }
            };
            let (found, proofs) = request.exactly(&p)?;
            if reply.wants_plot {
                let curves = [&p.map(Rational::to_f64)?, &found.q().map(Rational::to_f64)?];
                reply.plot = Some(request.draw(
                    curves,
                    &found.r().map(Rational::to_f64)?,
                    reply.picture(),
                )?);
            }
            exactly::report(&p, &found, &proofs, reply);
            return Ok(());
        }
    };
    request.digits = reply.digits(request.digits);
    let p = match p {
        AnyCurve::Rational(p) => p,
        AnyCurve::Periodic(p) => {
            let solved = request.periodic(&p, reply.wanted_picture(), &mut reply.notes)?;
            periodic::report(
                solved,
                Some(jobs::request::tolerance(request.tolerance)),
                |&c| c,
                reply,
            );
            return Ok(());
        }
    };
    // Theorem 5's estimate is always in JSON, and for people only with the paper's method.
    let wants_estimates = reply.is_json || request.method == Some(Method::Paper);
    match request.rounded(p, wants_estimates, &mut reply.notes)? {
        Answer::Real(solved) => {
            if reply.wants_plot {
                reply.plot = Some(request.draw(
                    [&solved.p, solved.found.q()],
                    solved.found.r(),
                    reply.picture(),
                )?);
            }
            floating::report(&solved, &request, reply);
        }
        Answer::Complex(_) if reply.wants_plot => {
            return Err(invalid("a plot needs a real curve; leave it out for a complex one"));
        }
        Answer::Complex(solved) => floating::report(&solved, &request, reply),
    }
    Ok(())
}

/// The lines of the plain answer that give the degrees, Q and R.
fn describe<T: Coefficient>(
    p: &Curve<T>,
    q: &Curve<T>,
    r: &RationalFunction<T>,
    reply: &mut Reply<'_>,
) {
    reply.say(format_args!(
        "  deg P = {}, deg Q = {}, index {}",
        p.degree(),
        q.degree(),
        r.degree()
    ));
    let [t, s] = reply.variables();
    let (q, r) =
        (reply.formula(q.display(&s), q.latex(&s)), reply.formula(r.display(&t), r.latex(&t)));
    reply.say(format_args!("  Q({s}) = {q}\n  R({t}) = {r}"));
}
