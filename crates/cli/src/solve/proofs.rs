//! What is proved of an answer, in words and in JSON.

use jobs::number::Extended;
use jobs::solve::{Deviation, Piece, Proofs, Window};
use poly::{Coefficient, Image};

use crate::json::Line;
use crate::reply::{Reply, figure, lower, rounded, upper};

/// A parameter is printed with this many digits, or as many more as keep it true.
const DIGITS: usize = 7;

pub(super) fn write(proofs: &Proofs, line: &mut Line<'_>) {
    line.optional("reached", proofs.reached.map(ends));
    line.optional("proper_within", proofs.proper_within);
    line.optional("deviation", proofs.deviation.as_ref())
        .optional("window", proofs.window.as_ref());
}

pub(super) fn ends(arc: Image) -> [Extended; 2] {
    [arc.start(), arc.end()].map(Extended)
}

/// Says which part of Q is drawn, unless that is all of it.
pub(super) fn describe_reached(reached: Option<Image>, reply: &mut Reply<'_>) {
    let Some(arc) = reached.filter(|arc| !arc.is_whole()) else { return };
    let ([t, s], [from, to]) =
        (reply.variables(), [arc.start(), arc.end()].map(|end| rounded(end, DIGITS)));
    let through = if arc.passes_through_infinity() { " through infinity" } else { "" };
    reply.say(format_args!(
        "  real {t} draws only the part of Q with {s} from {from}{through} to {to} (measured)"
    ));
}

/// The line for `proper_within`. That nothing was proved is said only if a proof was asked for.
pub(super) fn describe_radius(radius: f64, was_asked: bool, reply: &mut Reply<'_>) {
    if radius > 0.0 {
        reply.say(format_args!(
            "  no improper curve of this degree or lower lies within {} (proved)",
            lower(radius)
        ));
    } else if was_asked {
        reply.say(format_args!("  no distance could be proved free of improper curves"));
    }
}

pub(super) fn describe(proofs: &Proofs, reply: &mut Reply<'_>) {
    if let Some(deviation) = &proofs.deviation {
        describe_deviation(deviation, reply);
    } else {
        describe_reached(proofs.reached, reply);
    }
    if let Some(window) = &proofs.window {
        describe_window(window, reply);
    }
}

fn describe_window(window: &Window, reply: &mut Reply<'_>) {
    if window.bound.0.is_infinite() {
        return reply.say(format_args!("  in the window: no bound could be proved"));
    }
    let attained = window.at.map(|point| {
        let [x, y] = point.map(|value| rounded(value, 4));
        format!("; {} at ({x}, {y})", figure(window.attained))
    });
    let (bound, attained) = (upper(window.bound.0), attained.unwrap_or_default());
    reply.say(format_args!(
        "  in the window: P and the part of Q that R reaches are within {bound} of each other (proved){attained}"
    ));
}

fn describe_deviation(deviation: &Deviation, reply: &mut Reply<'_>) {
    if !deviation.poles.is_empty() {
        let is_in_a_piece = |t: f64| {
            deviation
                .pieces
                .iter()
                .any(|piece| (piece.interval[0].0..=piece.interval[1].0).contains(&t))
        };
        let shown = |pole: &Extended| shortest(pole.0, 0.0, |t| !is_in_a_piece(t));
        let mut poles: Vec<String> = deviation.poles.iter().map(shown).collect();
        poles.dedup();
        reply.say(format_args!("  poles at t = {}; no bound holds next to them", poles.join(", ")));
    }
    for piece in &deviation.pieces {
        describe_piece(piece, reply);
    }
}

/// One line. The interval is rounded inwards and the image outwards, so that it stays true.
fn describe_piece(piece: &Piece, reply: &mut Reply<'_>) {
    let [start, end] = rounded_inwards(piece.interval);
    let [Extended(least), Extended(most)] = piece.image;
    let (from, to) = (shortest(least, -1.0, |u| u <= least), shortest(most, 1.0, |u| u >= most));
    let through = if least > most { " through infinity" } else { "" };
    let claim = match (piece.bound.0.is_finite(), piece.sharp) {
        (true, true) => format!("<= {} (proved)", upper(piece.bound.0)),
        (true, false) => format!("<= {} (proved, but not sharp)", upper(piece.bound.0)),
        (false, _) => "could not be bounded".to_owned(),
    };
    let estimate =
        piece.paper_bound.map(|bound| format!("; Theorem 5 estimates {}", figure(bound.0)));
    reply.say(format_args!(
        "  on [{start}, {end}]: |P(t) - Q(R(t))| {claim}, with R(t) from {from}{through} to {to}{}",
        estimate.unwrap_or_default()
    ));
}

pub(super) fn rounded_inwards([Extended(low), Extended(high)]: [Extended; 2]) -> [String; 2] {
    let middle = low.max(f64::MIN).midpoint(high.min(f64::MAX));
    let start = shortest(low, 1.0, |t| low <= t && (t <= middle || low.is_infinite()));
    let end = shortest(high, -1.0, |t| t <= high && (t >= middle || high.is_infinite()));
    [start, end]
}

/// The number with the fewest digits, from [`DIGITS`] on, of which `is_true` holds. It is rounded
/// to the nearest, or else one unit further in `direction`.
fn shortest(value: f64, direction: f64, is_true: impl Fn(f64) -> bool) -> String {
    for digits in DIGITS..17 {
        let unit = 10_f64.powf(value.abs().log10().floor() + 1.0 - digits as f64);
        for text in [value, value + direction * unit].map(|near| rounded(near, digits)) {
            if text.parse().is_ok_and(&is_true) {
                return text;
            }
        }
    }
    value.to_factor()
}
