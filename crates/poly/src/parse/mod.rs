//! Reading polynomials, rational functions and curves from text. [`Curve`] describes the syntax.
//!
//! The `lexer` settles spellings, `surround` strips what is not the curve, and `layout` and
//! `expression` are the one grammar.

mod expression;
mod latex;
mod layout;
mod lexer;
mod surround;

use std::str::FromStr;

use crate::{Coefficient, Curve, Error, Poly, RationalFunction};
use expression::Parser;

/// Characters of the text quoted in an error.
const QUOTED: usize = 16;

/// An error that points at a byte offset of `text`.
fn syntax(text: &str, offset: usize, message: impl Into<String>) -> Error {
    located(text, offset, message.into(), false)
}

/// The same for text that is well formed, but too large.
fn past_limit(text: &str, offset: usize, message: impl Into<String>) -> Error {
    located(text, offset, message.into(), true)
}

fn located(text: &str, offset: usize, message: String, is_limit: bool) -> Error {
    let (before, after) = text.split_at(offset);
    let near: String = after.chars().take_while(|c| !c.is_control()).take(QUOTED).collect();
    Error::Syntax {
        line: 1 + before.matches('\n').count(),
        column: 1 + before.chars().rev().take_while(|&c| c != '\n').count(),
        near: if near.is_empty() { "the end".to_owned() } else { near },
        message,
        is_limit,
    }
}

impl<T: Coefficient> Curve<T> {
    /// Reads a curve as `FromStr` does, with warnings about what its writer may not have meant.
    pub fn read(text: &str) -> Result<(Self, Vec<String>), Error> {
        Self::read_named(text).map(|(curve, warnings, _)| (curve, warnings))
    }

    /// The same, with the name of its variable.
    #[doc(hidden)]
    pub fn read_named(text: &str) -> Result<(Self, Vec<String>, Option<String>), Error> {
        let mut parser = Parser::new(text)?;
        Ok((Self::new(parser.coordinates()?)?, parser.warnings, parser.variable.map(str::to_owned)))
    }
}

/// The name of the variable of one formula.
#[doc(hidden)]
pub fn variable_of(text: &str) -> Option<String> {
    let mut parser = Parser::new(text).ok()?;
    parser.function::<crate::Complex64>().ok()?;
    parser.variable.map(str::to_owned)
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
        Parser::new(text)?.function()
    }
}

impl<T: Coefficient> FromStr for Poly<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let function = expression::fold_constant(text.parse::<RationalFunction<T>>()?)?;
        if !function.is_polynomial() {
            let message = "a polynomial cannot have its variable in a denominator";
            return Err(syntax(text, text.find(['/', '^']).unwrap_or(0), message));
        }
        Ok(function.num().clone())
    }
}
