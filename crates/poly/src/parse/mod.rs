//! Reading polynomials, rational functions and curves from text. [`Curve`] describes the syntax.
//!
//! The crate `syntax` makes a tree of the text, and `evaluate` expands it. `fraction` does so for
//! surfaces and for sines and cosines.

mod constant;
mod evaluate;
pub(crate) mod fraction;

pub(crate) use constant::{Linear, linear, rounded};

use std::str::FromStr;

use syntax::{Formulas, Layout};

use crate::{Coefficient, Curve, Error, Poly, RationalFunction};
use evaluate::{Evaluator, fold_constant};

/// What a text tells besides its value.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// What its writer may not have meant.
    pub warnings: Vec<String>,
    /// The name of its variable.
    pub variable: Option<String>,
    /// That of a surface's other one.
    pub second_variable: Option<String>,
}

impl Error {
    /// The error of a text, with its place there.
    #[doc(hidden)]
    pub fn in_text(text: &str, error: syntax::Error) -> Self {
        let (line, column, near) = error.place(text);
        Self::Syntax { line, column, near, message: error.message, is_limit: error.is_limit }
    }
}

/// The text as one function, or else as a list of them.
#[doc(hidden)]
pub fn read_functions<T: Coefficient>(
    text: &str,
    is_one: bool,
    notes: &mut Notes,
) -> Result<Vec<RationalFunction<T>>, Error> {
    let located = |error| Error::in_text(text, error);
    let (formulas, mut evaluator) = (
        Formulas::read(text, if is_one { Layout::One } else { Layout::Curve }).map_err(located)?,
        Evaluator::default(),
    );
    let values = formulas
        .coords
        .iter()
        .map(|x| evaluator.value(x))
        .collect::<Result<_, _>>()
        .map_err(located)?;
    notes.take_from(formulas);
    Ok(values)
}

/// Whether the text is a curve or a coordinate whose variable is an angle.
pub fn has_angles(text: &str) -> bool {
    Formulas::read(text, Layout::Curve).is_ok_and(|formulas| formulas.has_angles)
}

impl Notes {
    pub(crate) fn take_from(&mut self, formulas: Formulas<'_>) {
        let name = |position: usize| formulas.variables.get(position).map(|&name| name.to_owned());
        self.variable = self.variable.take().or(name(0));
        self.second_variable = name(1);
        self.warnings.extend(formulas.warnings);
    }
}

impl<T: Coefficient> Curve<T> {
    /// Reads a curve as `FromStr` does, with warnings about what its writer may not have meant.
    pub fn read(text: &str) -> Result<(Self, Vec<String>), Error> {
        let mut notes = Notes::default();
        Ok((Self::new(read_functions(text, false, &mut notes)?)?, notes.warnings))
    }
}

impl<T: Coefficient> FromStr for Curve<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self::read(text)?.0)
    }
}

impl<T: Coefficient> FromStr for RationalFunction<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(read_functions(text, true, &mut Notes::default())?.remove(0))
    }
}

impl<T: Coefficient> Poly<T> {
    /// Reads a polynomial as `FromStr` does, and takes notes.
    #[doc(hidden)]
    pub fn read(text: &str, notes: &mut Notes) -> Result<Self, Error> {
        let function = fold_constant(read_functions::<T>(text, true, notes)?.remove(0))?;
        if !function.is_polynomial() {
            let message = "a polynomial cannot have its variable in a denominator";
            return Err(Error::in_text(
                text,
                syntax::Error::new(text.find(['/', '^']).unwrap_or(0), message),
            ));
        }
        Ok(function.num().clone())
    }
}

impl<T: Coefficient> FromStr for Poly<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, &mut Notes::default())
    }
}
