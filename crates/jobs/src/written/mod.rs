//! Polynomials and curves as they are given: as coefficients, or typed.

mod json;

use std::f64::consts::TAU;

use poly::trigonometric::{self, Function, Series};
use poly::{Curve, Poly, RationalFunction};

use crate::number::{Exact, Float, Number};
use crate::{Notes, Outcome, invalid};

/// How the message of a limit starts, so that its kind survives the trip through serde.
pub const PAST_LIMIT: &str = "too large: ";

#[derive(Clone, Debug)]
pub enum PolyField<N: Number> {
    Typed(String),
    Coefficients(Poly<N::Value>),
    Series(Series<N::Value>),
}

impl<N: Number> PolyField<N> {
    pub fn build(self, notes: &mut Notes) -> Outcome<Poly<N::Value>> {
        match self {
            Self::Typed(text) => Ok(Poly::read(&text, notes)?),
            Self::Coefficients(p) => Ok(p),
            Self::Series(_) => {
                Err(invalid("sines and cosines are not read here; give a polynomial"))
            }
        }
    }
}

/// As `num` and `den`, as the coefficients of a polynomial or a series, or typed.
#[derive(Clone, Debug)]
pub enum Coordinate<N: Number> {
    Rational([Poly<N::Value>; 2]),
    /// A rational one, and the text that it was read from.
    Read([Poly<N::Value>; 2], String),
    Periodic([Series<N::Value>; 2]),
    /// Text with sines and cosines, whose period is known only with the other coordinates.
    Typed(String),
}

/// A curve of either kind, and the text that a proof about it starts from.
#[derive(Debug)]
pub enum AnyCurve<T> {
    Rational(Curve<T>, Option<String>),
    Periodic(trigonometric::Curve<T>, String),
}

const MIXED: &str = "this is no algebraic curve, since some coordinates are of an angle and some are not; give all in one form";

impl<N: Number> Coordinate<N> {
    pub fn rational(self) -> Outcome<RationalFunction<N::Value>> {
        match self {
            Self::Rational([num, den]) | Self::Read([num, den], _) => {
                Ok(RationalFunction::new(num, den)?)
            }
            _ => Err(invalid("sines and cosines are not read here; give a rational function")),
        }
    }

    fn periodic(self) -> Outcome<Function<N::Value>> {
        let [num, den] = match self {
            Self::Periodic(parts) => parts,
            Self::Rational(parts) | Self::Read(parts, _)
                if parts.iter().all(|part| part.degree() == 0) =>
            {
                parts.map(|part| Series::constant(part.coeff(0)))
            }
            _ => return Err(invalid(MIXED)),
        };
        Ok(Function::new(num, den)?)
    }

    fn as_read(&self) -> Option<&str> {
        if let Self::Read(_, text) = self { Some(text) } else { None }
    }

    fn text(self) -> Outcome<String> {
        match self {
            Self::Typed(text) => Ok(text),
            Self::Read(parts, text) if parts.iter().all(|part| part.degree() == 0) => Ok(text),
            other => Ok(other.periodic()?.display("t", TAU).to_string()),
        }
    }
}

#[derive(Debug)]
pub enum CurveField<N: Number> {
    /// The text, and the number of lines before it in the input.
    Typed(String, usize),
    Coordinates(Vec<Coordinate<N>>),
}

/// A curve whose numbers are rounded, or read exactly.
#[derive(Debug)]
pub enum Given {
    Rounded(CurveField<Float>),
    Exact(CurveField<Exact>),
}

impl Given {
    pub fn typed(text: String, is_exact: bool) -> Self {
        if is_exact {
            Self::Exact(CurveField::Typed(text, 0))
        } else {
            Self::Rounded(CurveField::Typed(text, 0))
        }
    }
}

impl<N: Number> CurveField<N> {
    /// The curve, which must be rational.
    pub fn build(self, notes: &mut Notes) -> Outcome<Curve<N::Value>> {
        let coords = match self {
            Self::Typed(text, lines_before) => poly::read_functions(&text, false, notes)
                .map_err(|error| further_down(error, lines_before))?,
            Self::Coordinates(coords) => {
                coords.into_iter().map(Coordinate::rational).collect::<Outcome<_>>()?
            }
        };
        Ok(Curve::new(coords)?)
    }

    /// The curve, which may have sines and cosines.
    pub fn build_any(self, notes: &mut Notes) -> Outcome<AnyCurve<N::Value>> {
        let has = |kind: fn(&Coordinate<N>) -> bool| match &self {
            Self::Coordinates(coords) => coords.iter().any(kind),
            Self::Typed(..) => false,
        };
        let has_angles = has(|x| matches!(x, Coordinate::Typed(_)));
        let has_series = has(|x| matches!(x, Coordinate::Periodic(_)));
        match self {
            Self::Typed(text, lines_before) => {
                let curve = match poly::read_functions(&text, false, notes).and_then(Curve::new) {
                    Err(_) if poly::parse::has_angles(&text) => {
                        trigonometric::Curve::read(&text, notes)
                            .map(|curve| AnyCurve::Periodic(curve, text))
                    }
                    rational => rational.map(|curve| AnyCurve::Rational(curve, Some(text))),
                };
                Ok(curve.map_err(|error| further_down(error, lines_before))?)
            }
            Self::Coordinates(coords) if has_angles => {
                let texts: Vec<String> =
                    coords.into_iter().map(Coordinate::text).collect::<Outcome<_>>()?;
                Self::Typed(format!("({})", texts.join(", ")), 0).build_any(notes)
            }
            Self::Coordinates(coords) if has_series => {
                let coords: Vec<_> =
                    coords.into_iter().map(Coordinate::periodic).collect::<Outcome<_>>()?;
                let curve = trigonometric::Curve::new(coords, TAU)?;
                let text = curve.to_string();
                Ok(AnyCurve::Periodic(curve, text))
            }
            Self::Coordinates(coords) => {
                let texts: Option<Vec<&str>> = coords.iter().map(Coordinate::as_read).collect();
                let text = texts.map(|texts| format!("({})", texts.join(", ")));
                let curve = Self::Coordinates(coords).build(notes)?;
                // Apart, the coordinates may have different variables, or comments.
                let text = text.filter(|text| text.parse::<Curve<_>>().as_ref() == Ok(&curve));
                Ok(AnyCurve::Rational(curve, text))
            }
        }
    }
}

/// A curve of sines and cosines, which must be real.
pub(crate) fn real(curve: &trigonometric::Curve<poly::Complex64>) -> Outcome<trigonometric::Curve> {
    let mut is_real = true;
    let real = curve.map(|c| {
        is_real &= c.im == 0.0;
        c.re
    })?;
    is_real.then_some(real).ok_or_else(|| {
        invalid("a curve of sines and cosines must be real; remove the imaginary parts")
    })
}

/// The error of a text that starts after this many lines of the input.
pub(crate) fn further_down(mut error: poly::Error, lines: usize) -> poly::Error {
    if let poly::Error::Syntax { line, .. } = &mut error {
        *line += lines;
    }
    error
}

/// The caveat of a proof that starts from rounded coefficients.
pub(crate) fn for_doubles(proof: &str) -> String {
    format!(
        "{proof} is proved for the input's coefficients as doubles, and not for any rounding that made them"
    )
}
