use crate::fault::{Fault, Kind};
use crate::{MAX_DEGREE, MAX_DIMENSION};

/// Why a polynomial, rational function or curve could not be built or used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A coefficient is NaN or infinite.
    #[error("a coefficient is NaN or infinite; every coefficient must be a finite number")]
    NotFinite,
    /// A denominator is the zero polynomial.
    #[error("a denominator is zero; give it a nonzero coefficient, or leave it out to mean 1")]
    ZeroDenominator,
    /// The zero polynomial was asked for its roots.
    #[error("every number is a root of the zero polynomial; give a nonzero polynomial")]
    ZeroPolynomial,
    /// A curve has too few or too many coordinates.
    #[error("a curve needs 2 to {MAX_DIMENSION} coordinates, but this one has {found}{}", if *.found == 1 { "; to write one function as g(h), use decompose" } else { "" })]
    #[non_exhaustive]
    Dimension {
        /// The number of coordinates given.
        found: usize,
    },
    /// A degree is past [`MAX_DEGREE`].
    #[error("the degree is past the limit of {MAX_DEGREE}; give a curve of lower degree")]
    Degree,
    /// An interval is reversed, holds NaN, or has no finite point.
    #[error("[{start}, {end}] is not an interval; give two numbers, the smaller first")]
    #[non_exhaustive]
    Interval {
        /// The first end as given.
        start: f64,
        /// The second end as given.
        end: f64,
    },
    /// The root iteration reached its cap.
    #[error("the roots did not converge; rescale the variable so that they lie nearer to 1")]
    NoConvergence,
    /// Text could not be read.
    #[error("line {line}, column {column}, at `{near}`: {message}")]
    #[non_exhaustive]
    Syntax {
        /// The line of the fault, from 1.
        line: usize,
        /// Its column in characters, from 1.
        column: usize,
        /// The text from that place on, shortened.
        near: String,
        /// What is wrong there and what to write instead.
        message: String,
        /// Whether the text is well formed, but past a limit.
        is_limit: bool,
    },
    /// A curve of sines and cosines has too many harmonics.
    #[error(
        "the curve is past the limit of {} harmonics; give fewer",
        crate::trigonometric::MAX_HARMONICS
    )]
    Harmonics,
    /// The period is not a positive, finite number.
    #[error("the period is {0}; give a positive number, such as 2π")]
    Period(f64),
    /// A surface's degree is too high.
    #[error(
        "the surface is past the limit of degree {} in each variable; give a lower one",
        crate::Surface::MAX_DEGREE
    )]
    SurfaceDegree,
}

impl Fault for Error {
    fn kind(&self) -> Kind {
        match self {
            Self::Harmonics
            | Self::SurfaceDegree
            | Self::Degree
            | Self::Syntax { is_limit: true, .. } => Kind::Limit,
            Self::Syntax { .. } => Kind::Syntax,
            Self::NoConvergence => Kind::Numerical,
            _ => Kind::Invalid,
        }
    }
}
