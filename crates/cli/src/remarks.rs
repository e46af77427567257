//! What is said of every kind of answer, in words and in JSON.

use jobs::number::Extended;
use jobs::remarks::Remarks;
use serde_json::json;

use crate::json::Line;
use crate::reply::{Reply, figure, rounded};

pub(crate) fn write(Remarks { refused, zeroed, hint, laps }: &Remarks, line: &mut Line<'_>) {
    line.optional("zeroed", Some(zeroed).filter(|zeroed| !zeroed.is_empty()));
    line.optional("refused", refused.map(|refused| {
        json!({"degree": refused.degree(), "index": refused.index(), "shape_change": Extended(refused.shape_change())})
    }));
    line.optional("hint", hint.map(|hint| {
        json!({"tolerance": hint.tolerance, "degree": hint.degree, "index": hint.index, "distance": hint.distance})
    }));
    line.optional("laps", laps.map(Extended));
}

/// `waiver` says how to have a refused reduction all the same, if there is a way.
pub(crate) fn describe(remarks: &Remarks, waiver: &str, reply: &mut Reply<'_>) {
    for coordinate in &remarks.zeroed {
        reply.say(format_args!(
            "  coordinate {coordinate}, counted from 0, is rounding debris and was taken as zero"
        ));
    }
    if let Some(refused) = remarks.refused {
        reply.say(format_args!(
            "  degree {}, index {} is within the tolerance, but was refused for its shape change of {}{waiver}",
            refused.degree(),
            refused.index(),
            figure(refused.shape_change())
        ));
    }
    if let Some(hint) = remarks.hint {
        reply.say(format_args!(
            "  --tolerance {} would reduce it to degree {}, index {}, at distance {}",
            figure(hint.tolerance),
            hint.degree,
            hint.index,
            figure(hint.distance)
        ));
    }
    match remarks.laps {
        Some(f64::INFINITY) => {
            reply.say(format_args!("  the interval goes round the closed curve without end"))
        }
        Some(laps) => reply.say(format_args!(
            "  the interval goes round the closed curve {} times",
            rounded(laps, 4)
        )),
        None => {}
    }
}

/// For the commands that take a frame.
pub(crate) const FRAME: &str = "; --frame given would take it";
