//! Printing, lowest harmonic first, in forms that the parser reads back.

use std::f64::consts::{PI, TAU};
use std::fmt::{self, Display, Formatter};

use super::{Curve, Function, Series};
use crate::Coefficient;
use crate::display::Notation;
use crate::figures::simple_ratio;

/// The frequency times the variable, as `2*t/3` or `4*pi*t`.
fn angle(notation: Notation, frequency: f64, variable: &str) -> String {
    let (times, pi) = if notation == Notation::Plain { ("*", "pi") } else { (" ", "\\pi") };
    let (factor, pi, over) = match (simple_ratio(frequency), simple_ratio(frequency / PI)) {
        (Some([num, den]), _) => (num, None, den),
        (_, Some([num, den])) => (num, Some(pi.to_owned()), den),
        _ => (frequency, None, 1.0),
    };
    let factor = (factor != 1.0).then(|| notation.number(&factor.to_factor()));
    let product = Vec::from_iter([factor, pi, Some(notation.name(variable))].into_iter().flatten())
        .join(times);
    if over == 1.0 { product } else { format!("{product}/{over}") }
}

fn series<T: Coefficient>(
    notation: Notation,
    series: &Series<T>,
    period: f64,
    variable: &str,
) -> String {
    let slash = if notation == Notation::Plain { "" } else { "\\" };
    notation.sum(series.terms().flat_map(|(k, cos, sin)| {
        let wave = |name: &str| {
            (k > 0).then(|| {
                format!("{slash}{name}({})", angle(notation, k as f64 * (TAU / period), variable))
            })
        };
        [(cos, [wave("cos"), None]), (sin, [wave("sin"), None])]
    }))
}

impl<T: Coefficient> Function<T> {
    fn written(&self, notation: Notation, period: f64, variable: &str) -> String {
        notation.ratio(self.parts().map(|part| series(notation, part, period, variable)), false)
    }

    /// Prints it as a function of a variable with this period.
    pub fn display(&self, variable: &str, period: f64) -> impl Display + use<T> {
        self.written(Notation::Plain, period, variable)
    }

    /// The same as LaTeX, for math mode.
    pub fn latex(&self, variable: &str, period: f64) -> impl Display + use<T> {
        self.written(Notation::Latex, period, variable)
    }
}

impl<T: Coefficient> Curve<T> {
    fn written(&self, notation: Notation, variable: &str) -> String {
        notation.tuple(self.coords.iter().map(|x| x.written(notation, self.period, variable)))
    }

    /// Prints it with this name for the variable, where `Display` has `t`.
    pub fn display(&self, variable: &str) -> impl Display + use<T> {
        self.written(Notation::Plain, variable)
    }

    /// Prints it as LaTeX, for math mode.
    pub fn latex(&self, variable: &str) -> impl Display + use<T> {
        self.written(Notation::Latex, variable)
    }
}

impl<T: Coefficient> Display for Curve<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.display("t").fmt(f)
    }
}
