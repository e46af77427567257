//! Reporting an exact answer.

use exact::Rational;
use poly::{Curve, Poly, RationalFunction};
use serde::{Serialize, Serializer};

use super::{describe, proofs};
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

pub(super) fn report(
    p: &Curve<Rational>,
    found: &exact::Reparametrization,
    proved: &jobs::solve::Proofs,
    reply: &mut Reply<'_>,
) {
    if reply.is_json {
        let mut line = reply.json();
        line.field("index", found.index()).field("distance", 0.0);
        line.field("q", List(found.q().coords().iter().map(function)))
            .field("r", function(found.r()));
        return proofs::write(proved, &mut line);
    }
    match found.index() {
        1 => reply.verdict(format_args!("proper (proved)")),
        index => reply.verdict(format_args!(
            "improper: P traces Q {}, and Q is proper (proved)",
            times(index)
        )),
    }
    describe(p, found.q(), found.r(), reply);
    reply.say(format_args!("  distance 0 (exact)"));
    if let Some(radius) = proved.proper_within {
        proofs::describe_radius(radius, true, reply);
    }
    proofs::describe(proved, reply);
}
