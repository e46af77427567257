use poly::fault::{Fault, Kind};

/// Why no gcd was computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A polynomial is invalid.
    #[error(transparent)]
    Poly(#[from] poly::Error),
    /// The tolerance is not a positive, finite number.
    #[error("the tolerance is {0}; give a positive number, such as 1e-8")]
    Tolerance(f64),
    /// There is no nonzero polynomial.
    #[error("every polynomial is zero, so anything divides them; give a nonzero one")]
    AllZero,
    /// The degree asked for is higher than that of a polynomial.
    #[error("no common divisor has degree {asked}; ask for at most {highest}")]
    #[non_exhaustive]
    Degree {
        /// The degree asked for.
        asked: usize,
        /// The lowest degree among the nonzero polynomials.
        highest: usize,
    },
    /// A proper divisor of a single nonzero polynomial was asked for.
    #[error("only one polynomial is nonzero, and it is the gcd; ask for its degree or a tolerance")]
    Lone,
    /// The polynomials are too large for the method.
    #[error("the degrees add up to {total}, past this method's limit of {limit}; give less")]
    #[non_exhaustive]
    TooLarge {
        /// The sum of the degrees, each counted as at least 1.
        total: usize,
        /// The method's limit on that sum.
        limit: usize,
    },
    /// The specializations are all multiples of one polynomial.
    #[error("the specializations do not span a pencil; take more of them, at other points")]
    NoPencil,
    /// The arithmetic left the range of `f64`.
    #[error("the factors overflow; rescale the variable so that the roots lie nearer to 1")]
    Overflow,
    /// No multiplicities go with the degree that was asked of gcd(p, p′).
    #[error("no multiple roots account for a gcd of degree {0}; give a tolerance instead")]
    NoRoots(usize),
}

impl Fault for Error {
    fn kind(&self) -> Kind {
        match self {
            Self::Poly(inner) => inner.kind(),
            Self::TooLarge { .. } => Kind::Limit,
            Self::NoPencil | Self::NoRoots(_) | Self::Overflow => Kind::Numerical,
            _ => Kind::Invalid,
        }
    }
}
