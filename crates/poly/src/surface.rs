use std::fmt::{self, Display, Formatter};

use crate::display::Notation;
use crate::{BiPoly, Error, MAX_DIMENSION};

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

    /// The highest total degree of a numerator or a denominator.
    pub fn total_degree(&self) -> usize {
        self.coords.iter().flatten().map(BiPoly::total_degree).max().unwrap_or(0)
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
}

impl Display for Surface {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.display("u", "v").fmt(f)
    }
}
