//! `reparam decompose`.

use jobs::Outcome;
use jobs::decompose::Decompose;
use jobs::request::{self, Request};
use jobs::written::CurveField;
use poly::Coefficient;

use crate::args;
use crate::input::{self, Raw, Record};
use crate::remarks;
use crate::reply::Reply;

pub(crate) fn answer(args: &args::Decompose, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome<()> {
    let Record::<Decompose> { curve, request } = input::read(raw, reply)?;
    let mut request = request.or(&args.request);
    request.digits = reply.digits(request.digits);
    let tolerance = request::tolerance(request.tolerance).to_factor();
    let typed = args.function.clone().map(|text| CurveField::Typed(text, 0));
    let (chain, degree, remarks) =
        request.run(curve.or(typed), !reply.is_json, &mut reply.notes)?;
    if reply.is_json {
        let mut line = reply.json();
        line.field("parts", chain.parts()).field("distance", chain.distance());
        remarks::write(&remarks, line.field("shape_change", chain.shape_change()));
        return Ok(());
    }
    if let [only] = chain.parts() {
        reply.verdict(format_args!("no chain was found within the tolerance {tolerance}"));
        if only.degree() < degree {
            let [t, _] = reply.variables();
            reply.say(format_args!(
                "  in lowest terms it is {}",
                reply.formula(only.display(&t), only.latex(&t))
            ));
            reply.say_figures(chain.distance(), chain.shape_change());
        }
        remarks::describe(&remarks, "", reply);
        return Ok(());
    }
    let ([t, s], count) = (reply.variables(), chain.parts().len());
    let name = reply.symbol(&t);
    let calls = String::from_iter((1..=count).map(|number| format!("g{number}(")));
    reply.verdict(format_args!(
        "f({name}) = {calls}{name}{}, within the tolerance {tolerance}",
        ")".repeat(count)
    ));
    for (part, number) in chain.parts().iter().zip(1..) {
        let variable = if number == count { &t } else { &s };
        reply.say(format_args!(
            "  g{number}({}) = {}",
            reply.symbol(variable),
            reply.formula(part.display(variable), part.latex(variable))
        ));
    }
    reply.say_figures(chain.distance(), chain.shape_change());
    remarks::describe(&remarks, "", reply);
    Ok(())
}
