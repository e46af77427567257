//! Where a command puts its answer to one record.

use std::fmt::{Arguments, Display};
use std::io::Write;

use jobs::request::Digits;
pub(crate) use poly::figures::{figure, lower, rounded, times, upper};
use serde_json::value::RawValue;
pub(crate) use syntax::text::printable;

use crate::json::Line;

/// How answers are written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Plain,
    Latex,
    Json,
}

pub(crate) struct Reply<'a> {
    pub(crate) out: &'a mut Vec<u8>,
    pub(crate) is_json: bool,
    /// Whether the plain answer has its formulas in LaTeX.
    pub(crate) is_latex: bool,
    /// Whether to draw this record.
    pub(crate) wants_plot: bool,
    pub(crate) name: Option<Box<RawValue>>,
    pub(crate) notes: jobs::Notes,
    pub(crate) plot: Option<String>,
    /// The answer as a curve of a new drawing.
    pub(crate) drawn: Option<Vec<spline::Segment<2>>>,
}

impl Reply<'_> {
    /// Starts the JSON answer, with the name and any caveats.
    pub(crate) fn json(&mut self) -> Line<'_> {
        let mut line = Line::new(self.out);
        // A name that is a list or an object may have been written over several lines.
        match self.name.as_deref().filter(|name| name.get().contains(['\n', '\r'])) {
            Some(name) => {
                line.field("name", serde_json::from_str::<serde_json::Value>(name.get()).ok())
            }
            None => line.optional("name", self.name.as_deref()),
        };
        line.optional("caveats", Some(&self.notes.caveats).filter(|all| !all.is_empty()));
        line
    }

    /// The names of the record's variable, and of Q's.
    pub(crate) fn variables(&self) -> [String; 2] {
        let own = self.notes.variable.as_deref().unwrap_or("t");
        [own, if own == "s" { "u" } else { "s" }].map(str::to_owned)
    }

    /// The name as text, without control characters.
    pub(crate) fn title(&self) -> Option<String> {
        let name = self.name.as_deref()?.get();
        Some(printable(&serde_json::from_str::<String>(name).unwrap_or_else(|_| name.to_owned())))
    }

    /// The options of a picture that has the name as its title.
    pub(crate) fn picture(&self) -> plot::Options {
        self.title().map_or_else(plot::Options::new, |title| plot::Options::new().title(title))
    }

    /// The same, if a picture is wanted.
    pub(crate) fn wanted_picture(&self) -> Option<plot::Options> {
        self.wants_plot.then(|| self.picture())
    }

    /// The digits asked for, or else short ones for people.
    pub(crate) fn digits(&self, asked: Option<Digits>) -> Option<Digits> {
        asked.or((!self.is_json).then_some(Digits::Short))
    }

    /// Starts the plain answer: the name, if there is one, and the verdict.
    pub(crate) fn verdict(&mut self, verdict: Arguments<'_>) {
        let name = self.title().map(|title| title + ": ").unwrap_or_default();
        self.say(format_args!("{name}{verdict}"));
    }

    /// The one of a formula's two forms that was asked for.
    pub(crate) fn formula(&self, plain: impl Display, latex: impl Display) -> String {
        if self.is_latex { latex.to_string() } else { plain.to_string() }
    }

    /// A variable as it is written in a formula.
    pub(crate) fn symbol(&self, name: &str) -> String {
        if self.is_latex { syntax::text::latex_name(name) } else { name.to_owned() }
    }

    /// The line that says how far an answer is from its input.
    pub(crate) fn say_figures(&mut self, distance: f64, shape_change: f64) {
        self.say(format_args!(
            "  distance {}, shape change {} (measured)",
            figure(distance),
            figure(shape_change)
        ));
    }

    /// Adds a line to the plain answer.
    pub(crate) fn say(&mut self, line: Arguments<'_>) {
        writeln!(self.out, "{line}").expect("writing to memory cannot fail");
    }
}
