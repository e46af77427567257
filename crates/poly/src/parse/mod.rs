//! Reading polynomials, rational functions and curves from text. [`Curve`] describes the syntax.
//!
//! The crate `syntax` makes a tree of the text, and `fraction` expands it, for curves, surfaces and
//! sines and cosines alike.

mod angles;
mod constant;
mod element;
pub mod enclosed;
mod factored;
mod fraction;
mod half_angles;
mod symbol;

use std::f64::consts::TAU;
use std::str::FromStr;

use syntax::{Expression, Formulas, Layout, Node};

use crate::{BiPoly, Coefficient, Curve, Error, Poly, RationalFunction, Surface, trigonometric};
pub use angles::Waves;
pub use constant::Real;
use constant::{Conversion, rounded};
use fraction::{Expander, whole};

/// What a text tells besides its value.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// What its writer may not have meant.
    pub warnings: Vec<String>,
    /// Each rounding that a proof or an exact answer does not cover, as a clause.
    pub caveats: Vec<String>,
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

/// Hands the text's formulas to `expand`, takes notes, and gives any error its place.
fn with_formulas<V>(
    text: &str,
    layout: Layout,
    notes: &mut Notes,
    expand: impl FnOnce(&Formulas<'_>) -> Result<V, syntax::Error>,
) -> Result<V, Error> {
    let located = |error| Error::in_text(text, error);
    let formulas = Formulas::read(text, layout).map_err(located)?;
    let value = expand(&formulas).map_err(located)?;
    let name = |position: usize| formulas.variables.get(position).map(|&name| name.to_owned());
    notes.variable = notes.variable.take().or(name(0));
    notes.second_variable = name(1);
    notes.warnings.extend(formulas.warnings);
    Ok(value)
}

fn univariate<T: Coefficient, N: Real>(
    formulas: &Formulas<'_>,
    convert: Conversion<N, T>,
) -> Result<Vec<[Poly<T>; 2]>, syntax::Error> {
    let leaf = |expression: &Expression<'_>| {
        matches!(expression.node, Node::Variable(_)).then(|| Ok(whole(Poly::identity())))
    };
    let mut expander = Expander::new(&leaf, convert);
    formulas.coords.iter().map(|x| expander.expand(x)).collect()
}

/// The value of a leaf of the tree, if it is a variable.
type Variable<T> = Option<fraction::Fraction<BiPoly<T>>>;

fn variable_of_two<'a, T: Coefficient>(
    formulas: &Formulas<'a>,
) -> Result<impl Fn(&Expression<'_>) -> Variable<T> + use<'a, T>, syntax::Error> {
    let [first, _] = formulas.variables[..] else {
        let message = "a surface has two variables; add one, or solve this as a curve";
        return Err(syntax::Error::new(0, message));
    };
    Ok(move |expression: &Expression<'_>| match expression.node {
        Node::Variable(name) if name == first => Some(Ok(whole(BiPoly::new([Poly::identity()])))),
        Node::Variable(_) => Some(Ok(whole(BiPoly::new([Poly::zero(), Poly::constant(T::one())])))),
        _ => None,
    })
}

fn bivariate<T: Coefficient, N: Real>(
    formulas: &Formulas<'_>,
    convert: Conversion<N, T>,
) -> Result<Vec<[BiPoly<T>; 2]>, syntax::Error> {
    let leaf = variable_of_two(formulas)?;
    let mut expander = Expander::new(&leaf, convert);
    formulas.coords.iter().map(|x| expander.expand(x)).collect()
}

/// The coordinates of a rational surface with the image of the text's, which may have sines and cosines.
pub fn surface_image<T: Coefficient>(
    text: &str,
    notes: &mut Notes,
) -> Result<Vec<[BiPoly<T>; 2]>, Error> {
    with_formulas(text, Layout::Surface, notes, half_angles::expanded)
}

/// The text as one function, or else as a list of them.
#[doc(hidden)]
pub fn read_functions<T: Coefficient>(
    text: &str,
    is_one: bool,
    notes: &mut Notes,
) -> Result<Vec<RationalFunction<T>>, Error> {
    let layout = if is_one { Layout::One } else { Layout::Curve };
    let coords = with_formulas(text, layout, notes, |formulas| univariate(formulas, rounded))?;
    coords.into_iter().map(|[num, den]| RationalFunction::new(num, den)).collect()
}

/// Whether the text is a curve or a coordinate whose variable is an angle.
pub fn has_angles(text: &str) -> bool {
    Formulas::read(text, Layout::Curve).is_ok_and(|formulas| formulas.has_angles)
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
        let function = read_functions::<T>(text, true, notes)?.remove(0);
        if !function.is_polynomial() {
            let message = "a polynomial cannot have its variable in a denominator";
            return Err(Error::in_text(
                text,
                syntax::Error::new(text.find(['/', '^']).unwrap_or(0), message),
            ));
        }
        let divisor = function.den().coeff(0);
        let divided = RationalFunction::polynomial(function.num().map(|c| c.quotient(&divisor)))?;
        Ok(divided.num().clone())
    }
}

impl<T: Coefficient> FromStr for Poly<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, &mut Notes::default())
    }
}

impl Surface {
    /// A rational surface with the same image as a text that may have sines and cosines of u and of v. Each
    /// variable that is an angle gives way to the tangent of half its fundamental angle.
    ///
    /// # Errors
    ///
    /// Those of `FromStr`, and if the text is no algebraic surface.
    pub fn with_image_of(text: &str) -> Result<Self, Error> {
        Self::new(surface_image(text, &mut Notes::default())?)
    }

    /// Reads a surface as `FromStr` does, and takes notes.
    #[doc(hidden)]
    pub fn read(text: &str, notes: &mut Notes) -> Result<Self, Error> {
        Self::new(with_formulas(text, Layout::Surface, notes, |all| bivariate(all, rounded))?)
    }
}

impl FromStr for Surface {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, &mut Notes::default())
    }
}

impl<T: Coefficient> trigonometric::Curve<T> {
    /// Reads a curve as `FromStr` does, and takes notes.
    #[doc(hidden)]
    pub fn read(text: &str, notes: &mut Notes) -> Result<Self, Error> {
        let Waves { coords, frequency, is_simple } =
            with_formulas(text, Layout::Curve, notes, |all| angles::expanded(all, 0.0, rounded))?;
        if !is_simple && T::one().rounded_size().is_none() {
            notes
                .caveats
                .push("the period, and the frequencies in formulas, are rounded".to_owned());
        }
        let coords = coords.into_iter().map(|[num, den]| trigonometric::Function::new(num, den));
        Self::new(coords.collect::<Result<Vec<_>, _>>()?, TAU / frequency)
    }
}

impl<T: Coefficient> FromStr for trigonometric::Curve<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, &mut Notes::default())
    }
}
