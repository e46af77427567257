use poly::fault::{Fault, Kind};

/// Why no resultant or equation was computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A polynomial or an entry is invalid.
    #[error(transparent)]
    Poly(#[from] poly::Error),
    /// The tolerance is not a positive, finite number.
    #[error("the tolerance is {0}; give a positive number, such as 1e-8")]
    Tolerance(f64),
    /// The matrix is not square.
    #[error("only a square matrix has a determinant; give as many rows as each has entries")]
    NotSquare,
    /// The curve has more than two coordinates.
    #[error("a curve with {0} coordinates has no single equation; give a plane curve")]
    NotPlane(usize),
    /// The curve or the map is constant.
    #[error("a constant has no parameter to eliminate; give a function that varies")]
    Constant,
    /// The resultant is zero.
    #[error("the resultant vanishes; cancel the factor that all numerators and denominators share")]
    Vanishes,
    /// The equation's coefficients do not fit in `f64`.
    #[error("the equation's coefficients overflow; rescale the coordinates nearer to 1")]
    Overflow,
    /// The degree is too high.
    #[error("degree {degree} is past the limit of {limit} here; reduce the degree first")]
    #[non_exhaustive]
    TooLarge {
        /// The degree given.
        degree: usize,
        /// The limit.
        limit: usize,
    },
    /// The equation does not vanish on the curve.
    #[error(
        "the equation could not be verified: its residual is {0:.2e}; lower the tolerance, rescale, or solve exactly"
    )]
    Unverified(f64),
}

impl Fault for Error {
    fn kind(&self) -> Kind {
        match self {
            Self::Poly(inner) => inner.kind(),
            Self::TooLarge { .. } => Kind::Limit,
            Self::Vanishes | Self::Unverified(_) | Self::Overflow => Kind::Numerical,
            _ => Kind::Invalid,
        }
    }
}
