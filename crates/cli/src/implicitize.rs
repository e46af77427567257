//! `reparam implicitize`.

use exact::Rational;
use jobs::implicitize::{Answer, Equation, SurfaceAnswer};
use jobs::number::Extended;
use jobs::surface::SurfaceField;
use jobs::{Outcome, request};
use poly::{Coefficient, TriPoly};
use serde::Serialize;

use crate::args;
use crate::input::{self, Raw};
use crate::reply::{Reply, figure};

/// An equation that misses its curve by more than this is remarked on.
const NOTABLE_MISS: f64 = 1e-6;

pub(crate) fn answer(args: &args::Implicitize, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome<()> {
    let flags = (&args.request, args.curve.as_deref());
    let (mut request, given) = input::read_either(raw, flags, |request| request.exact, reply)?;
    if given.is_err() && !request.is_of_a_surface() {
        request.surface = args.typed.clone().map(|text| SurfaceField::Typed(text, 0));
    }
    if given.is_err() && request.is_of_a_surface() {
        match request.of_surface(&mut reply.notes)? {
            SurfaceAnswer::Exact(f) => report_surface([&f, &f], None, Rational::to_string, reply),
            SurfaceAnswer::Rounded(found) => {
                let forms = [found.equation(), found.whole_equation().unwrap_or(found.equation())];
                report_surface(forms, Some(found.residual()), |&c| c, reply);
            }
        }
        return Ok(());
    }
    if request.is_of_a_surface() {
        return Err(jobs::invalid("both a curve and a surface are given; give one"));
    }
    let answer = request.run(given?, &mut reply.notes)?;
    let tolerance = (request.exact != Some(true)).then(|| request::tolerance(request.tolerance));
    match answer {
        Answer::Real(found) => report(&found, tolerance, |&c| c, reply),
        Answer::Complex(found) => report(&found, tolerance, |&c| c, reply),
        Answer::Exact(found) => report(&found, tolerance, Rational::to_string, reply),
    }
    Ok(())
}

#[derive(Serialize)]
struct Term<T> {
    x: usize,
    y: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    z: Option<usize>,
    coefficient: T,
}

/// An exact equation has no tolerance.
fn report<T: Coefficient, S: Serialize>(
    found: &Equation<T>,
    tolerance: Option<f64>,
    write: impl Fn(&T) -> S,
    reply: &mut Reply<'_>,
) {
    let &Equation { ref terms, ref shown, residual, miss, degrees, index, distance } = found;
    if reply.is_json {
        let mut line = reply.json();
        line.field("degree", terms.total_degree())
            .field("equation", shown.display("x", "y").to_string());
        line.field(
            "terms",
            Vec::from_iter(terms.terms().map(|(x, y, c)| Term {
                x,
                y,
                z: None,
                coefficient: write(c),
            })),
        );
        line.field("residual", residual).field("miss", Extended(miss));
        line.field("index", index).field("distance", distance);
        return;
    }
    reply.verdict(format_args!("a curve of degree {}", shown.total_degree()));
    let formula = reply.formula(shown.display("x", "y"), shown.latex("x", "y"));
    reply.say(format_args!("  {formula} = 0"));
    let Some(tolerance) = tolerance else {
        return reply.say(format_args!("  exact, for a curve of index {index}"));
    };
    reply.say(format_args!("  residual {} on the given curve (measured)", figure(residual)));
    if miss > NOTABLE_MISS.max(tolerance) {
        reply.say(format_args!(
            "  its terms cancel so heavily that it may miss the curve by {} of a coordinate \
             (estimated); use --exact",
            figure(miss)
        ));
    }
    if let Some([from, to]) = degrees.filter(|[from, to]| to < from) {
        let distance = figure(distance);
        reply.say(format_args!(
            "  reduced first from degree {from} to {to}: index {index}, distance {distance}"
        ));
    }
}

/// The equation as it is scaled and as it is shown. An exact one has no residual.
fn report_surface<T: Coefficient, S: Serialize>(
    [f, shown]: [&TriPoly<T>; 2],
    residual: Option<f64>,
    write: impl Fn(&T) -> S,
    reply: &mut Reply<'_>,
) {
    if reply.is_json {
        let terms = f.terms().iter().map(|&([x, y, z], ref c)| Term {
            x,
            y,
            z: Some(z),
            coefficient: write(c),
        });
        let mut line = reply.json();
        line.field("degree", f.degree()).field("equation", shown.to_string());
        line.field("terms", Vec::from_iter(terms)).field("residual", residual.unwrap_or(0.0));
        return;
    }
    reply.verdict(format_args!("a surface of degree {}", f.degree()));
    reply.say(format_args!("  {} = 0", reply.formula(shown, shown.latex())));
    match residual {
        Some(residual) => reply.say(format_args!(
            "  residual {} at other points of the given surface (measured)",
            figure(residual)
        )),
        None => reply.say(format_args!("  exact (proved)")),
    }
}
