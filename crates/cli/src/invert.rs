//! `reparam invert`.

use jobs::Outcome;
use jobs::invert::{Answer, Invert, Located, Reduced, Target};
use jobs::number::Extended;
use jobs::request::Request;
use jobs::surface::Matrices;
use jobs::written::CurveField;
use poly::Scalar;
use reparam::Reparametrization;
use reparam::invert::Inverse;
use serde::Serialize;

use crate::args;
use crate::input::{self, Raw, Record};
use crate::json::{Line, List};
use crate::reply::{Reply, figure, rounded, times};
use crate::solve::{describe_parts, periodic};

/// The digits of a parameter or a coordinate in the plain answer.
const DIGITS: usize = 12;

pub(crate) fn answer(args: &args::Invert, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome<()> {
    let Record::<Invert> { curve, request } = input::read(raw, reply)?;
    let typed = args.curve.clone().filter(|_| request.points.is_none());
    let mut request = request.or(&args.request);
    request.digits = reply.digits(request.digits);
    let answer =
        request.run(curve.or(typed.map(|text| CurveField::Typed(text, 0))), &mut reply.notes)?;
    if reply.is_json {
        write(&answer, &mut reply.json());
        return Ok(());
    }
    match &answer.reduced {
        Reduced::Real(found, inverse) => describe_rational(found, inverse.as_ref(), reply),
        Reduced::Complex(found, inverse) => describe_rational(found, inverse.as_ref(), reply),
        Reduced::Periodic(found, inverse) => {
            reply.verdict(format_args!(
                "traced {} in its period {}",
                times(found.index()),
                poly::figures::angle(found.period())
            ));
            periodic::describe_form(found, reply);
            describe_inverse(inverse.as_ref(), reply);
        }
        Reduced::Spline if answer.points.is_empty() => {
            reply.verdict(format_args!("a spline; give points with --at"))
        }
        Reduced::Spline => reply.verdict(format_args!("a spline")),
    }
    for (target, located) in request.at.iter().flatten().zip(&answer.points) {
        describe_point(target, located, reply);
    }
    Ok(())
}

fn write(Answer { reduced, points, .. }: &Answer, line: &mut Line<'_>) {
    match reduced {
        Reduced::Real(found, inverse) => write_rational(found, inverse.as_ref(), line),
        Reduced::Complex(found, inverse) => write_rational(found, inverse.as_ref(), line),
        Reduced::Periodic(found, inverse) => {
            line.field("period", found.period())
                .field("index", found.index())
                .field("distance", Extended(found.distance()));
            periodic::write_form(found, |&c| c, line);
            write_inverse(inverse.as_ref(), line);
        }
        Reduced::Spline => {}
    }
    line.field("points", List(points.iter().map(point_json)));
}

fn write_rational<T: Scalar + Serialize>(
    found: &Reparametrization<T>,
    inverse: Option<&Inverse<T>>,
    line: &mut Line<'_>,
) {
    line.field("index", found.index()).field("distance", Extended(found.distance()));
    line.composition(found.q(), found.r());
    write_inverse(inverse, line);
}

fn write_inverse<T: Scalar + Serialize>(inverse: Option<&Inverse<T>>, line: &mut Line<'_>) {
    line.optional(
        "inverse",
        inverse.map(|found| Matrices::of(&[found.num().clone(), found.den().clone()])),
    );
    line.optional("inverse_miss", inverse.map(Inverse::miss));
}

#[derive(Default, Serialize)]
struct Point<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    nearest: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance: Option<f64>,
    t: Vec<Extended>,
    #[serde(skip_serializing_if = "Option::is_none")]
    on_curve: Option<&'a [Vec<f64>]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    every: Vec<[Extended; 2]>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    tied: bool,
}

fn point_json(located: &Located) -> Point<'_> {
    let with = |parameters: &[f64], intervals: &[[f64; 2]]| Point {
        t: parameters.iter().copied().map(Extended).collect(),
        every: intervals.iter().map(|ends| ends.map(Extended)).collect(),
        ..Point::default()
    };
    match located {
        Located::Nearest(found) => Point {
            nearest: Some(&found.point),
            distance: Some(found.distance),
            tied: found.is_tied,
            ..with(&found.parameters, &found.intervals)
        },
        Located::Crossings(found) => {
            Point { on_curve: Some(&found.points), ..with(&found.parameters, &found.intervals) }
        }
    }
}

fn describe_rational<T: Scalar>(
    found: &Reparametrization<T>,
    inverse: Option<&Inverse<T>>,
    reply: &mut Reply<'_>,
) {
    reply.verdict(format_args!(
        "P traces Q {}, at distance {} (measured)",
        times(found.index()),
        figure(found.distance())
    ));
    describe_parts(found.q(), found.r(), reply);
    describe_inverse(inverse, reply);
}

fn describe_inverse<T: Scalar>(inverse: Option<&Inverse<T>>, reply: &mut Reply<'_>) {
    let Some(inverse) = inverse else { return };
    let ([_, s], formula) =
        (reply.variables(), reply.formula(inverse.display("x", "y"), inverse.latex("x", "y")));
    reply.say(format_args!(
        "  on Q, {s} = {formula}\n  that misses {s} by {} (measured)",
        figure(inverse.miss())
    ));
}

fn describe_point(target: &Target, located: &Located, reply: &mut Reply<'_>) {
    let list =
        |values: &[f64]| Vec::from_iter(values.iter().map(|&x| rounded(x, DIGITS))).join(", ");
    let point = |values: &[f64]| {
        let rounding = 4.0 * f64::EPSILON * poly::kernel::peak(values);
        list(&Vec::from_iter(values.iter().map(|&x| if x.abs() <= rounding { 0.0 } else { x })))
    };
    let given =
        Vec::from_iter(target.0.iter().map(|x| x.map_or("?".to_owned(), |x| rounded(x.0, DIGITS))))
            .join(", ");
    let [t, _] = reply.variables();
    let every = |intervals: &[[f64; 2]]| {
        Vec::from_iter(intervals.iter().map(|ends| format!("every {t} in [{}]", list(ends))))
    };
    match located {
        Located::Nearest(found) => {
            let mut parts = every(&found.intervals);
            let place = if parts.is_empty() {
                format!("nearest is ({})", point(&found.point))
            } else {
                "nearest".to_owned()
            };
            parts.extend(
                (!found.parameters.is_empty())
                    .then(|| format!("{t} = {}", list(&found.parameters))),
            );
            let tie = if found.is_tied && found.intervals.is_empty() {
                "; another point is as near"
            } else {
                ""
            };
            reply.say(format_args!(
                "  ({given}): {place} at {}, distance {} (measured){tie}",
                parts.join(" and "),
                figure(found.distance)
            ));
        }
        Located::Crossings(found) => {
            let mut parts = every(&found.intervals);
            let each = found.parameters.iter().zip(&found.points);
            parts.extend(
                each.map(|(&at, whole)| format!("{t} = {} gives ({})", list(&[at]), point(whole))),
            );
            let all = if parts.is_empty() { format!("no real {t}") } else { parts.join("; ") };
            reply.say(format_args!("  ({given}): {all}"));
        }
    }
}
