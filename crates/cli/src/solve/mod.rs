//! `reparam solve`.

mod exactly;
mod floating;
pub(crate) mod periodic;
mod proofs;
mod steps;

use exact::Rational;
use jobs::Outcome;
use jobs::request::{self, Method};
use jobs::solve::{Answer, Extras};
use poly::{Coefficient, Curve, RationalFunction};

use crate::args;
use crate::input::{self, Raw};
use crate::reply::Reply;

pub(crate) fn answer(args: &args::Solve, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome<()> {
    let flags = (&args.request, args.curve.as_deref());
    let (mut request, given) = input::read_either(raw, flags, |request| request.exact, reply)?;
    request.digits = reply.digits(request.digits);
    let extras = Extras {
        // Theorem 5's estimate is always in JSON, and for people only with the paper's method.
        estimates: reply.is_json || request.method == Some(Method::Paper),
        advice: !reply.is_json,
        picture: reply.wanted_picture(),
    };
    let answer;
    (answer, reply.plot) = request.run(given?, extras, &mut reply.notes)?;
    let tolerance = request::tolerance(request.tolerance);
    match answer {
        Answer::Real(solved) => floating::report(&solved, &request, reply),
        Answer::Complex(solved) => floating::report(&solved, &request, reply),
        Answer::Exact(p, found, proofs) => exactly::report(&p, &found, &proofs, reply),
        Answer::Periodic(solved) => periodic::report(solved, Some(tolerance), |&c| c, reply),
        Answer::ExactPeriodic(solved) => periodic::report(solved, None, Rational::to_string, reply),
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
    describe_parts(q, r, reply);
}

pub(crate) fn describe_parts<T: Coefficient>(
    q: &Curve<T>,
    r: &RationalFunction<T>,
    reply: &mut Reply<'_>,
) {
    let [t, s] = reply.variables();
    let (q, r) =
        (reply.formula(q.display(&s), q.latex(&s)), reply.formula(r.display(&t), r.latex(&t)));
    let t = reply.symbol(&t);
    reply.say(format_args!("  Q({s}) = {q}\n  R({t}) = {r}"));
}
