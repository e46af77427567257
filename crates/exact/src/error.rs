use poly::fault::{Fault, Kind};

/// Why an exact computation failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A polynomial or a curve is invalid.
    #[error(transparent)]
    Poly(#[from] poly::Error),
    /// Text is not a rational number.
    #[error(
        "`{0}` is not a rational number of a size that can be held; write 3, -0.25, 1e-40 or 1/3"
    )]
    Number(String),
    /// Every coordinate, or the map, is constant.
    #[error("the curve is a single point; give a coordinate that varies with the parameter")]
    Constant,
    /// A gcd was asked of polynomials that are all zero.
    #[error("every polynomial is zero; give one that is not")]
    AllZero,
    /// The curve is too large.
    #[error("{what} {size} is past the exact method's limit of {limit}; use floating point")]
    #[non_exhaustive]
    TooLarge {
        /// What is too large.
        what: &'static str,
        /// Its size.
        size: usize,
        /// The limit.
        limit: usize,
    },
    /// The numbers in the answer outgrew the supply of primes.
    #[error("the answer's numbers are too large to recover; use floating point")]
    Exhausted,
    /// The curve does not have two coordinates.
    #[error("a curve with {0} coordinates has no single equation; give a plane curve")]
    NotPlane(usize),
    /// A surface has no equation that is found, for this reason and with this remedy.
    #[error("this surface gets no equation, since {0}")]
    NoEquation(&'static str),
}

impl Fault for Error {
    fn kind(&self) -> Kind {
        match self {
            Self::TooLarge { .. } | Self::Exhausted => Kind::Limit,
            _ => Kind::Invalid,
        }
    }
}
