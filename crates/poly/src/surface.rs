use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use syntax::{Expression, Formulas, Layout, Node};

use crate::display::Notation;
use crate::parse::fraction::{Element, Expander, whole};
use crate::{BiPoly, Error, MAX_DIMENSION, Notes, Poly};

/// A real rational surface P(u, v). In each polynomial u is the first variable, and v the second.
///
/// It is read from text as a [`Curve`](crate::Curve) is, with two variables in alphabetical order.
#[derive(Clone, Debug, PartialEq)]
pub struct Surface {
    coords: Vec<[BiPoly; 2]>,
}

impl Surface {
    /// The highest degree in either variable.
    pub const MAX_DEGREE: usize = 64;

    /// The surface with these numerators and denominators, of which it needs at least two pairs.
    ///
    /// Fails past the limits, on a zero denominator, or on a coefficient that is not finite.
    pub fn new(coords: impl Into<Vec<[BiPoly; 2]>>) -> Result<Self, Error> {
        let surface = Self { coords: coords.into() };
        let mut terms = surface.coords.iter().flatten().flat_map(BiPoly::terms);
        match surface.coords.len() {
            count if !(2..=MAX_DIMENSION).contains(&count) => {
                return Err(Error::Dimension { found: count });
            }
            _ if surface.degrees().iter().any(|&degree| degree > Self::MAX_DEGREE) => {
                return Err(Error::SurfaceDegree);
            }
            _ if !terms.all(|term| term.2.is_finite()) => return Err(Error::NotFinite),
            _ if surface.coords.iter().any(|[_, den]| den.terms().next().is_none()) => {
                return Err(Error::ZeroDenominator);
            }
            _ => drop(terms),
        }
        Ok(surface)
    }

    /// The numerator and the denominator of each coordinate.
    pub fn coords(&self) -> &[[BiPoly; 2]] {
        &self.coords
    }

    /// The highest degrees in u and in v.
    pub fn degrees(&self) -> [usize; 2] {
        let each = self.coords.iter().flatten().map(BiPoly::degrees);
        each.fold([0, 0], |[u, v], (i, j)| [u.max(i), v.max(j)])
    }

    /// The point at (u, v). It is not finite at a pole.
    pub fn eval(&self, u: f64, v: f64) -> Vec<f64> {
        self.coords.iter().map(|[num, den]| num.eval(u, v) / den.eval(u, v)).collect()
    }

    fn written(&self, notation: Notation, u: &str, v: &str) -> String {
        let function = |parts: &[BiPoly; 2]| {
            notation.ratio(parts.each_ref().map(|part| notation.bivariate(part, u, v)), false)
        };
        notation.tuple(self.coords.iter().map(function))
    }

    /// Prints it with these names for the variables, where `Display` has `u` and `v`.
    pub fn display(&self, u: &str, v: &str) -> impl Display + use<> {
        self.written(Notation::Plain, u, v)
    }

    /// Prints it as LaTeX, for math mode.
    pub fn latex(&self, u: &str, v: &str) -> impl Display + use<> {
        self.written(Notation::Latex, u, v)
    }

    /// Reads a surface as `FromStr` does, and takes notes.
    #[doc(hidden)]
    pub fn read(text: &str, notes: &mut Notes) -> Result<Self, Error> {
        let located = |error| Error::in_text(text, error);
        let formulas = Formulas::read(text, Layout::Surface).map_err(located)?;
        let [first, _] = formulas.variables[..] else {
            return Err(located(syntax::Error::new(
                0,
                "a surface has two variables; add one, or solve this as a curve",
            )));
        };
        let leaf = |expression: &Expression<'_>| match expression.node {
            Node::Variable(name) if name == first => {
                Some(Ok(whole(BiPoly::new([Poly::identity()]))))
            }
            Node::Variable(_) => Some(Ok(whole(BiPoly::new([Poly::zero(), Poly::constant(1.0)])))),
            _ => None,
        };
        let mut expander = Expander::new(&leaf);
        let coords: Result<Vec<_>, _> = formulas.coords.iter().map(|x| expander.value(x)).collect();
        notes.take_from(formulas);
        Self::new(coords.map_err(located)?)
    }
}

impl FromStr for Surface {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, &mut Notes::default())
    }
}

impl Display for Surface {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.display("u", "v").fmt(f)
    }
}

impl Element for BiPoly {
    type Scalar = f64;

    const LIMIT: &str = "this is past the limit of degree 64 in each variable; give a lower one";

    fn constant(value: f64) -> Self {
        Self::new([Poly::constant(value)])
    }

    fn as_constant(&self) -> Option<f64> {
        (self.degrees() == (0, 0)).then(|| self.coeff(0, 0))
    }

    fn coefficients(&self) -> impl Iterator<Item = &f64> {
        self.terms().map(|term| term.2)
    }

    fn each(&self, change: impl Fn(&f64) -> f64) -> Self {
        self.map(|_, _, c| change(c))
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.degrees(), other.degrees());
        ((a + c).max(b + d) <= Surface::MAX_DEGREE).then(|| self * other)
    }
}
