//! Where a command puts its answer to one record.

use std::fmt::Arguments;
use std::io::Write;

use poly::Coefficient;
use serde_json::value::RawValue;

use crate::json::Line;

pub(crate) struct Reply<'a> {
    pub(crate) out: &'a mut Vec<u8>,
    pub(crate) is_json: bool,
    /// Whether to draw this record.
    pub(crate) wants_plot: bool,
    pub(crate) name: Option<Box<RawValue>>,
    pub(crate) unknown_fields: Vec<String>,
    pub(crate) plot: Option<String>,
}

impl Reply<'_> {
    /// Starts the JSON answer, echoing the name.
    pub(crate) fn json(&mut self) -> Line<'_> {
        let mut line = Line::new(self.out);
        // A name that is a list or an object may have been written over several lines.
        match self.name.as_deref().filter(|name| name.get().contains(['\n', '\r'])) {
            Some(name) => {
                line.field("name", serde_json::from_str::<serde_json::Value>(name.get()).ok())
            }
            None => line.optional("name", self.name.as_deref()),
        };
        line
    }

    /// The name as text, without control characters.
    pub(crate) fn title(&self) -> Option<String> {
        let name = self.name.as_deref()?.get();
        Some(printable(&serde_json::from_str::<String>(name).unwrap_or_else(|_| name.to_owned())))
    }

    /// Starts the plain answer: the name, if there is one, and the verdict.
    pub(crate) fn verdict(&mut self, verdict: Arguments<'_>) {
        let name = self.title().map(|title| title + ": ").unwrap_or_default();
        self.say(format_args!("{name}{verdict}"));
    }

    /// Adds a line to the plain answer.
    pub(crate) fn say(&mut self, line: Arguments<'_>) {
        writeln!(self.out, "{line}").expect("writing to memory cannot fail");
    }
}

/// The text with whatever could steer a terminal, or is not allowed in XML, made a space.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// "twice", "3 times".
pub(crate) fn times(count: usize) -> String {
    if count == 2 { "twice".to_owned() } else { format!("{count} times") }
}

/// A figure to three digits.
pub(crate) fn figure(value: f64) -> String {
    if value == 0.0 { "0".to_owned() } else { format!("{value:.2e}") }
}

/// A figure to three digits, rounded up so that it is still a bound.
pub(crate) fn upper(value: f64) -> String {
    let nearest = figure(value);
    let Some((digits, exponent)) =
        nearest.split_once('e').filter(|_| nearest.parse::<f64>().is_ok_and(|shown| shown < value))
    else {
        return nearest;
    };
    let raised = format!("{:.2}e{exponent}", digits.parse::<f64>().unwrap_or(9.99) + 0.01);
    raised.parse().map_or(raised, figure)
}

/// A number to this many significant digits, without trailing zeros.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    (format!("{value:.*e}", digits - 1).parse::<f64>().unwrap_or(value) + 0.0).to_factor()
}

#[cfg(test)]
mod tests {
    #[test]
    fn bounds_are_rounded_up() {
        let shown = [1.231e-5, 1.25, 9.991e3, 0.0, f64::INFINITY].map(super::upper);
        assert_eq!(shown, ["1.24e-5", "1.25e0", "1.00e4", "0", "inf"]);
    }
}
