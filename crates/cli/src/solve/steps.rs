//! Reporting what the steps of the paper's algorithm computed.

use jobs::surface::matrix;
use poly::Scalar;
use reparam::paper::Steps;
use serde::Serialize;
use serde_json::json;

use crate::reply::Reply;

pub(super) fn json<T: Scalar + Serialize>(steps: &Steps<T>) -> impl Serialize {
    let eliminants = Vec::from_iter(steps.eliminants().iter().map(matrix));
    json!({"s": matrix(steps.s()), "eliminants": eliminants, "q_tilde": steps.q_tilde()})
}

pub(super) fn describe<T: Scalar>(steps: &Steps<T>, reply: &mut Reply<'_>) {
    let [t, s] = reply.variables();
    let lines = steps.formulas([&t, &s], reply.is_latex);
    for (position, [name, formula]) in lines.iter().enumerate() {
        let step = match position {
            0 => 2,
            _ if position + 1 < lines.len() => 5,
            _ => 6,
        };
        reply.say(format_args!("  Step {step}: {name} = {formula}"));
    }
}
