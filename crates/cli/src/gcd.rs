//! `reparam gcd`.

use exact::Rational;
use jobs::Outcome;
use jobs::gcd::{Answer, Found, Gcd};
use jobs::number::Extended;
use jobs::request::Request;
use jobs::written::Given;
use poly::{Coefficient, Complex64, Poly, Scalar};
use serde::Serialize;

use crate::args;
use crate::input::{self, Raw, Record};
use crate::json::List;
use crate::reply::{Reply, figure, rounded, times};

/// The digits of a root in the plain output.
const ROOT_DIGITS: usize = 10;

/// The most roots that the plain output lists.
const MAX_LISTED: usize = 24;

pub(crate) fn answer(args: &args::Gcd, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome<()> {
    let Record::<Gcd> { curve, request } = input::read(raw, reply)?;
    // A record's tolerance wins over the flag for a degree too.
    let degree = request.degree.or(args.request.degree.filter(|_| request.tolerance.is_none()));
    let request = Gcd { degree, ..request.or(&args.request) };
    let list = match curve {
        Some(_) if request.exact == Some(true) => {
            input::read::<Gcd, _>(raw, reply)?.curve.map(Given::Exact)
        }
        list => list.map(Given::Rounded),
    };
    match request.run(list, &mut reply.notes)? {
        Answer::Exact(gcd, cofactors) => report_exact(&gcd, &cofactors, reply),
        Answer::Real(found) => report(found, reply),
        Answer::Complex(found) => report(found, reply),
    }
    Ok(())
}

fn report<T: Scalar + Serialize>(found: Found<T>, reply: &mut Reply<'_>) {
    match found {
        Found::Divisor(divisor, roots) => report_gcd(&divisor, roots, reply),
        Found::Squarefree(factors) => report_squarefree(&factors, reply),
    }
}

fn report_gcd<T: Scalar + Serialize>(
    found: &egcd::Gcd<T>,
    roots: Option<Vec<egcd::Root>>,
    reply: &mut Reply<'_>,
) {
    let own_distance = Some(found.own_distance()).filter(|&own| own != found.distance());
    if reply.is_json {
        let mut line = reply.json();
        line.field("degree", found.degree())
            .field("gcd", found.gcd())
            .field("cofactors", found.cofactors());
        line.field("distance", found.distance())
            .optional("own_distance", own_distance.map(Extended));
        line.field("condition", Extended(found.condition()));
        line.optional("roots", roots.as_ref().map(|roots| List(roots.iter().map(Root::from))));
        return;
    }
    match found.degree() {
        0 => reply.verdict(format_args!("no common divisor was found")),
        degree => reply.verdict(format_args!("a common divisor of degree {degree}")),
    }
    say_polynomial("gcd", found.gcd(), reply);
    match roots {
        Some(roots) => list_roots(&roots, reply),
        None => reply.say(format_args!("  its roots could not be computed")),
    }
    for (k, cofactor) in found.cofactors().iter().enumerate() {
        say_polynomial(&format!("cofactor {}", k + 1), cofactor, reply);
    }
    let own = own_distance.map(|own| format!(", and {} in their own frame", figure(own)));
    reply.say(format_args!(
        "  distance {}{} (measured), condition {} (estimated)",
        figure(found.distance()),
        own.unwrap_or_default(),
        figure(found.condition())
    ));
}

fn report_exact(gcd: &Poly<Rational>, cofactors: &[Poly<Rational>], reply: &mut Reply<'_>) {
    if reply.is_json {
        let strings = |p: &Poly<Rational>| {
            Vec::from_iter(p.padded(p.degree()).iter().map(Rational::to_string))
        };
        let mut line = reply.json();
        line.field("degree", gcd.degree()).field("gcd", strings(gcd));
        line.field("cofactors", Vec::from_iter(cofactors.iter().map(strings)))
            .field("distance", 0.0);
        return;
    }
    reply.verdict(format_args!("the greatest common divisor has degree {}, exactly", gcd.degree()));
    say_polynomial("gcd", gcd, reply);
    for (cofactor, number) in cofactors.iter().zip(1..) {
        say_polynomial(&format!("cofactor {number}"), cofactor, reply);
    }
}

fn report_squarefree<T: Scalar + Serialize>(found: &egcd::Squarefree<T>, reply: &mut Reply<'_>) {
    if reply.is_json {
        let mut line = reply.json();
        line.field("roots", List(found.roots().iter().map(Root::from)));
        line.field("squarefree", found.part()).field("distance", found.distance());
        return;
    }
    match found.roots().iter().filter(|root| root.multiplicity() > 1).count() {
        0 => reply.verdict(format_args!("no multiple root was found")),
        count => {
            reply.verdict(format_args!("{count} of {} distinct roots repeat", found.roots().len()))
        }
    }
    list_roots(found.roots(), reply);
    say_polynomial("squarefree part", found.part(), reply);
    reply.say(format_args!("  distance {} (measured)", figure(found.distance())));
}

fn say_polynomial<T: Coefficient>(name: &str, p: &Poly<T>, reply: &mut Reply<'_>) {
    let [t, _] = reply.variables();
    let formula = reply.formula(p.display(&t), p.latex(&t));
    reply.say(format_args!("  {name} = {formula}"));
}

#[derive(Serialize)]
struct Root {
    value: [f64; 2],
    multiplicity: usize,
}

impl From<&egcd::Root> for Root {
    fn from(root: &egcd::Root) -> Self {
        Self { value: [root.value().re, root.value().im], multiplicity: root.multiplicity() }
    }
}

/// The roots on one line. Of many, the multiple ones come first.
fn list_roots(roots: &[egcd::Root], reply: &mut Reply<'_>) {
    let mut roots = roots.to_vec();
    if roots.len() > MAX_LISTED {
        roots.sort_by_key(|root| std::cmp::Reverse(root.multiplicity()));
    }
    let mut words = Vec::new();
    for root in roots.iter().take(MAX_LISTED) {
        let Complex64 { re, im } = root.value();
        let mut word = rounded(re, ROOT_DIGITS);
        if im != 0.0 {
            let sign = if im < 0.0 { '-' } else { '+' };
            word = format!("{word} {sign} {}i", rounded(im.abs(), ROOT_DIGITS));
        }
        if root.multiplicity() > 1 {
            word = format!("{word} ({})", times(root.multiplicity()));
        }
        words.push(word);
    }
    if roots.len() > MAX_LISTED {
        words.push(format!("and {} more", roots.len() - MAX_LISTED));
    }
    if !words.is_empty() {
        reply.say(format_args!("  roots: {}", words.join(", ")));
    }
}
