//! Printing, highest power first, in forms that the parser reads back.

use std::fmt::{self, Display, Formatter};

use crate::{BiPoly, Coefficient, Curve, Poly, RationalFunction};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    Plain,
    Latex,
}

impl Notation {
    /// The name of a variable in this notation.
    pub(crate) fn name(self, variable: &str) -> String {
        if self == Self::Plain { variable.to_owned() } else { syntax::text::latex_name(variable) }
    }

    pub(crate) fn power(self, variable: &str, exponent: usize) -> Option<String> {
        let variable = self.name(variable);
        match (exponent, self) {
            (0, _) => None,
            (1, _) => Some(variable),
            (_, Self::Plain) => Some(format!("{variable}^{exponent}")),
            (_, Self::Latex) => Some(format!("{variable}^{{{exponent}}}")),
        }
    }

    /// A coefficient's plain text, without its sign, in this notation.
    pub(crate) fn number(self, plain: &str) -> String {
        if self == Self::Plain {
            return plain.to_owned();
        }
        if let Some((num, den)) = plain.split_once('/') {
            return format!("\\frac{{{num}}}{{{den}}}");
        }
        let word = |word: &str| match word.split_once('e') {
            Some((digits, exponent)) => format!("{digits} \\cdot 10^{{{exponent}}}"),
            None => word.to_owned(),
        };
        plain.split([' ', '*']).map(word).collect::<Vec<_>>().join(" ")
    }

    /// A sum of terms, each a coefficient and the powers it multiplies.
    pub(crate) fn sum<'a, T: Coefficient + 'a, const N: usize>(
        self,
        terms: impl Iterator<Item = (&'a T, [Option<String>; N])>,
    ) -> String {
        let mut sum = String::new();
        for (coeff, powers) in terms.filter(|(coeff, _)| !coeff.is_zero()) {
            let text = coeff.to_factor();
            let size = text.trim_start_matches('-');
            sum += match (sum.is_empty(), size.len() < text.len()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let mut factors: Vec<String> = powers.into_iter().flatten().collect();
            if size != "1" || factors.is_empty() {
                factors.insert(0, self.number(size));
            }
            sum += &factors.join(if self == Self::Plain { "*" } else { " " });
        }
        if sum.is_empty() { "0".to_owned() } else { sum }
    }

    fn poly<T: Coefficient>(self, p: &Poly<T>, variable: &str) -> String {
        self.sum(
            p.coeffs().iter().enumerate().rev().map(|(i, c)| (c, [self.power(variable, i), None])),
        )
    }

    /// A numerator over a denominator, which needs no brackets if it `is_power` of the variable.
    pub(crate) fn ratio(self, [num, den]: [String; 2], is_power: bool) -> String {
        if den == "1" {
            return num;
        }
        if self == Self::Latex {
            return format!("\\frac{{{num}}}{{{den}}}");
        }
        // A constant keeps its brackets, or it would be divided into the numerator when read.
        let num = if num.contains([' ', '/']) { format!("({num})") } else { num };
        if is_power { format!("{num}/{den}") } else { format!("{num}/({den})") }
    }

    fn function<T: Coefficient>(self, f: &RationalFunction<T>, variable: &str) -> String {
        let parts = f.parts().map(|part| self.poly(part, variable));
        let is_power = Some(&parts[1]) == self.power(variable, f.den().degree()).as_ref();
        self.ratio(parts, is_power)
    }

    pub(crate) fn tuple(self, coords: impl Iterator<Item = String>) -> String {
        let coords = Vec::from_iter(coords);
        match self {
            Self::Plain => format!("({})", coords.join(", ")),
            Self::Latex => format!("\\left({}\\right)", coords.join(",\\ ")),
        }
    }

    fn curve<T: Coefficient>(self, curve: &Curve<T>, variable: &str) -> String {
        self.tuple(curve.coords().iter().map(|x| self.function(x, variable)))
    }

    pub(crate) fn bivariate<T: Coefficient>(self, p: &BiPoly<T>, x: &str, y: &str) -> String {
        let mut terms: Vec<_> = p.terms().collect();
        terms.sort_by_key(|&(i, j, _)| std::cmp::Reverse((i + j, i)));
        self.sum(terms.into_iter().map(|(i, j, c)| (c, [self.power(x, i), self.power(y, j)])))
    }
}

macro_rules! printed {
    ($type:ident, $writer:ident) => {
        impl<T: Coefficient> $type<T> {
            /// Prints it with this name for the variable, where `Display` has `t`.
            pub fn display<'a>(&'a self, variable: &'a str) -> impl Display + 'a {
                fmt::from_fn(move |f| f.write_str(&Notation::Plain.$writer(self, variable)))
            }

            /// Prints it as LaTeX, for math mode.
            pub fn latex<'a>(&'a self, variable: &'a str) -> impl Display + 'a {
                fmt::from_fn(move |f| f.write_str(&Notation::Latex.$writer(self, variable)))
            }
        }

        impl<T: Coefficient> Display for $type<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                self.display("t").fmt(f)
            }
        }
    };
}

printed!(Poly, poly);
printed!(RationalFunction, function);
printed!(Curve, curve);

impl<T: Coefficient> BiPoly<T> {
    /// Prints the polynomial with these names for its variables, highest total degree first.
    pub fn display<'a>(&'a self, x: &'a str, y: &'a str) -> impl Display + 'a {
        fmt::from_fn(move |f| f.write_str(&Notation::Plain.bivariate(self, x, y)))
    }

    /// The same as LaTeX, for math mode.
    pub fn latex<'a>(&'a self, x: &'a str, y: &'a str) -> impl Display + 'a {
        fmt::from_fn(move |f| f.write_str(&Notation::Latex.bivariate(self, x, y)))
    }
}

impl<T: Coefficient> BiPoly<T> {
    /// A ratio in two variables, as text or as LaTeX.
    #[doc(hidden)]
    pub fn ratio_text(parts: &[Self; 2], [x, y]: [&str; 2], is_latex: bool) -> String {
        let notation = if is_latex { Notation::Latex } else { Notation::Plain };
        let parts = parts.each_ref().map(|part| notation.bivariate(part, x, y));
        let is_power = !parts[1].contains([' ', '*', '-', '/']);
        notation.ratio(parts, is_power)
    }
}
