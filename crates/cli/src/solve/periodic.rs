//! Reporting the answer to a curve of sines and cosines.

use jobs::number::Extended;
use jobs::solve::{Periodic, Stretches};
use poly::Coefficient;
use poly::figures::angle;
use reparam::trigonometric::{Form, Function, Tracing};
use serde::Serialize;

use crate::json::Line;
use crate::remarks;
use crate::reply::{Reply, figure, times, upper};

#[derive(Serialize)]
struct Ratio<P> {
    num: P,
    den: P,
}

#[derive(Serialize)]
struct Waves<S> {
    cos: Vec<S>,
    sin: Vec<S>,
}

/// An exact answer has no tolerance.
pub(super) fn report<T: Coefficient, S: Serialize>(
    solved: Periodic<T>,
    tolerance: Option<f64>,
    write: impl Fn(&T) -> S,
    reply: &mut Reply<'_>,
) {
    let Periodic { found, deviation, remarks, reached, .. } = solved;
    let covers: [f64; 2] = found.covers().into_inner().into();
    if reply.is_json {
        let mut line = reply.json();
        line.field("period", found.period()).field("index", found.index()).field("covers", covers);
        line.field("distance", Extended(found.distance()))
            .field("shape_change", Extended(found.shape_change()));
        line.field("acceptable", found.is_acceptable());
        write_form(&found, write, &mut line);
        line.optional("reached", reached.map(super::proofs::ends));
        remarks::write(&remarks, line.optional("deviation", deviation));
        return;
    }

    let basis = tolerance.map_or("exactly".to_owned(), |tolerance| {
        format!("within the tolerance {}", tolerance.to_factor())
    });
    let period = angle(found.period());
    match (found.index(), tolerance) {
        (1, Some(_)) => reply
            .verdict(format_args!("traced once in its period {period}: no more was found {basis}")),
        (index, _) => {
            reply.verdict(format_args!("traced {} in its period {period}, {basis}", times(index)))
        }
    }
    let [t, _] = reply.variables();
    reply.say(format_args!("  {t} from {} to {} covers it", angle(covers[0]), angle(covers[1])));
    describe_form(&found, reply);
    super::proofs::describe_reached(reached, reply);
    if tolerance.is_some() {
        reply.say_figures(found.distance(), found.shape_change());
    }
    remarks::describe(&remarks, remarks::FRAME, reply);
    if let Some(deviation) = &deviation {
        describe(deviation, reply);
    }
}

fn describe(Stretches { poles, pieces }: &Stretches, reply: &mut Reply<'_>) {
    if !poles.is_empty() {
        let poles = Vec::from_iter(poles.iter().map(|&pole| angle(pole)));
        reply.say(format_args!("  poles at t = {}; no bound holds next to them", poles.join(", ")));
    }
    for piece in pieces {
        let [start, end] = super::proofs::rounded_inwards(piece.interval);
        let attained = if piece.sharp {
            String::new()
        } else {
            format!("; {} is attained", figure(piece.attained))
        };
        reply.say(format_args!(
            "  on [{start}, {end}]: |P(t) - Q(R(t))| <= {} (proved){attained}",
            upper(piece.bound)
        ));
    }
}

/// Q, and R if there is one.
pub(crate) fn write_form<T: Coefficient, S: Serialize>(
    found: &Tracing<T>,
    write: impl Fn(&T) -> S,
    line: &mut Line<'_>,
) {
    let list = |values: &[T]| Vec::from_iter(values.iter().map(&write));
    let of_angle = |f: &Function<T>| {
        let [num, den] =
            f.parts().map(|part| Waves { cos: list(part.cos()), sin: list(part.sin()) });
        Ratio { num, den }
    };
    match found.form() {
        Form::Once(q) => line.field("q", Vec::from_iter(q.coords().iter().map(of_angle))),
        Form::Repeated(q, r) => {
            let coords =
                q.coords().iter().map(|x| x.parts().map(|part| list(&part.padded(part.degree()))));
            line.field("q", Vec::from_iter(coords.map(|[num, den]| Ratio { num, den })))
                .field("r", of_angle(r))
        }
    };
}

pub(crate) fn describe_form<T: Coefficient>(found: &Tracing<T>, reply: &mut Reply<'_>) {
    let [t, s] = reply.variables();
    let [t_name, s_name] = [&t, &s].map(|name| reply.symbol(name));
    match found.form() {
        Form::Once(q) => {
            reply.say(format_args!("  Q({t_name}) = {}", reply.formula(q.display(&t), q.latex(&t))))
        }
        Form::Repeated(q, r) => {
            let (q, r) = (
                reply.formula(q.display(&s), q.latex(&s)),
                reply.formula(r.display(&t, found.period()), r.latex(&t, found.period())),
            );
            reply.say(format_args!("  Q({s_name}) = {q}\n  {s_name} = R({t_name}) = {r}"));
        }
    }
}
