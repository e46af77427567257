//! Reading polynomials, rational functions and curves from text. [`Curve`] describes the syntax.
//!
//! The crate `syntax` makes a tree of the text, and `evaluate` expands it.

mod evaluate;

use std::str::FromStr;

use syntax::Formulas;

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
    let (formulas, mut evaluator) =
        (Formulas::read(text, is_one).map_err(located)?, Evaluator::default());
    let values = formulas
        .coords
        .iter()
        .map(|x| evaluator.value(x))
        .collect::<Result<_, _>>()
        .map_err(located)?;
    notes.warnings.extend(formulas.warnings);
    notes.variable = notes.variable.take().or(formulas.variable.map(str::to_owned));
    Ok(values)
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
