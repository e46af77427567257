//! Solving in rational arithmetic, and reporting the answer.

use exact::Rational;
use poly::{Curve, Poly, RationalFunction};
use serde::{Serialize, Serializer};

use super::deviation::Report;
use super::{Request, describe, describe_radius, window};
use crate::args::Method;
use crate::failure::{Because, Failure, Kind};
use crate::json::List;
use crate::reply::{Reply, times};

/// Coefficients as strings.
struct Strings<'a>(&'a Poly<Rational>);

impl Serialize for Strings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Text<'a>(&'a Rational);
        impl Serialize for Text<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self.0)
            }
        }
        if self.0.is_zero() {
            ["0"].serialize(serializer)
        } else {
            serializer.collect_seq(self.0.coeffs().iter().map(Text))
        }
    }
}

#[derive(Serialize)]
struct Function<'a> {
    num: Strings<'a>,
    den: Strings<'a>,
}

fn function(f: &RationalFunction<Rational>) -> Function<'_> {
    Function { num: Strings(f.num()), den: Strings(f.den()) }
}

pub(super) fn solve(
    p: Curve<Rational>,
    request: &Request,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    if request.index.is_some() || request.candidates || request.method != Method::Nearest {
        return Err(Kind::Invalid
            .because("an exact answer has no choice of index, candidates or method; remove them"));
    }
    let found = exact::reparametrize(&p)?;
    let deviation = request.interval.map(|ends| Report::zero(&p, found.r(), ends)).transpose()?;
    let window = request.window.map(|_| window::Report::ZERO);
    // The proof leaves room for rounding each coefficient, but not for losing one.
    let radius =
        request.certify.then(|| exact::rounded(&p).as_ref().map_or(0.0, bounds::proper_within));
    if reply.wants_plot {
        let (q, r) = (found.q().map(Rational::to_f64)?, found.r().map(Rational::to_f64)?);
        request.draw(&p.map(Rational::to_f64)?, (&q, &r), reply)?;
    }
    if reply.is_json {
        let mut line = reply.json();
        line.field("index", found.index()).field("distance", 0.0);
        line.field("q", List(found.q().coords().iter().map(function)))
            .field("r", function(found.r()));
        line.optional("proper_within", radius);
        line.optional("deviation", deviation).optional("window", window);
        return Ok(());
    }
    match found.index() {
        1 => reply.verdict(format_args!("proper (proved)")),
        index => reply.verdict(format_args!(
            "improper: P traces Q {}, and Q is proper (proved)",
            times(index)
        )),
    }
    describe(&p, found.q(), found.r(), reply);
    reply.say(format_args!("  distance 0 (exact)"));
    radius.into_iter().for_each(|radius| describe_radius(radius, true, reply));
    deviation.iter().for_each(|deviation| deviation.describe(reply));
    window.iter().for_each(|window| window.describe(reply));
    Ok(())
}
