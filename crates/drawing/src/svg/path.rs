//! Path data as commands that remember where they stand in the text. Existing parsers discard
//! that, and it is what lets everything else keep its bytes.

use std::ops::Range;

pub(super) struct Command {
    /// Whether it was written or implied by the one before.
    pub(super) letter: u8,
    pub(super) is_implied: bool,
    pub(super) span: Range<usize>,
    /// Each number and where it is written.
    pub(super) numbers: Vec<(f64, Range<usize>)>,
}

/// Character references to white space, as editors write line breaks in an attribute.
const BLANK_REFERENCES: [&str; 9] =
    ["&#10;", "&#13;", "&#9;", "&#32;", "&#xA;", "&#xD;", "&#xa;", "&#xd;", "&#x9;"];

fn arity(command: u8) -> Option<usize> {
    Some(match command.to_ascii_uppercase() {
        b'Z' => 0,
        b'H' | b'V' => 1,
        b'M' | b'L' | b'T' => 2,
        b'S' | b'Q' => 4,
        b'C' => 6,
        b'A' => 7,
        _ => return None,
    })
}

fn skip_separators(data: &str, mut at: usize) -> usize {
    loop {
        at = data.len() - data[at..].trim_start_matches([' ', '\t', '\r', '\n', ',']).len();
        match BLANK_REFERENCES.iter().find(|reference| data[at..].starts_with(**reference)) {
            Some(reference) => at += reference.len(),
            None => return at,
        }
    }
}

/// Where the number that starts at `at` ends. A second sign or point starts the next number.
fn number_end(bytes: &[u8], at: usize) -> usize {
    let one_of = |at: usize, set: &[u8]| {
        at + usize::from(bytes.get(at).is_some_and(|byte| set.contains(byte)))
    };
    let digits =
        |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mantissa = digits(one_of(digits(one_of(at, b"+-")), b"."));
    match one_of(mantissa, b"eE") {
        exponent if exponent > mantissa => digits(one_of(exponent, b"+-")),
        _ => mantissa,
    }
}

/// The commands, or what is wrong with the data.
pub(super) fn parse(data: &str) -> Result<Vec<Command>, String> {
    let (bytes, mut commands) = (data.as_bytes(), Vec::<Command>::new());
    let malformed = |at: usize| {
        format!("its data is malformed at `{}`", data[at..].chars().take(12).collect::<String>())
    };
    let mut at = skip_separators(data, 0);
    while at < data.len() {
        let (start, is_implied) = (at, arity(bytes[at]).is_none());
        let command = match (is_implied, commands.last().map(|last| last.letter)) {
            (false, previous) if previous.is_some() || bytes[at].eq_ignore_ascii_case(&b'M') => {
                bytes[at]
            }
            (true, Some(b'M')) => b'L',
            (true, Some(b'm')) => b'l',
            (true, Some(previous)) if arity(previous) > Some(0) => previous,
            _ => return Err(malformed(at)),
        };
        at += usize::from(!is_implied);
        let mut numbers = Vec::new();
        for position in 0..arity(command).unwrap_or(0) {
            at = skip_separators(data, at);
            // An arc's two flags are single digits, and need nothing after them.
            let is_flag = command.eq_ignore_ascii_case(&b'A') && matches!(position, 3 | 4);
            let end = if is_flag { at + 1 } else { number_end(bytes, at) };
            let value = data
                .get(at..end)
                .and_then(|text| text.parse::<f64>().ok())
                .filter(|value| value.is_finite());
            numbers.push((value.ok_or_else(|| malformed(at))?, at..end));
            at = end;
        }
        commands.push(Command { letter: command, is_implied, span: start..at, numbers });
        at = skip_separators(data, at);
    }
    Ok(commands)
}
