use poly::fault::{Fault, Kind};

/// Why a curve could not be reparametrized.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A polynomial or an interval is invalid.
    #[error(transparent)]
    Poly(#[from] poly::Error),
    /// The tolerance is not a positive, finite number.
    #[error("the tolerance is {0}; give a positive number, such as 1e-8")]
    Tolerance(f64),
    /// Every coordinate is constant.
    #[error("the curve is a single point; give a coordinate that varies with the parameter")]
    Constant,
    /// No curve of the index asked for fits in the degrees given.
    #[error("index {asked} is not possible for this curve; ask for 1 or {possible}")]
    #[non_exhaustive]
    Index {
        /// The index asked for.
        asked: usize,
        /// The other indices that may be asked for, in words.
        possible: String,
    },
    /// The search for a curve of the index asked for broke down.
    #[error("no curve of index {0} could be computed; rescale the parameter or try another index")]
    NotFound(usize),
    /// The curve is too large for the method.
    #[error("{what} {size} is past this method's limit of {limit}; split or simplify the curve")]
    #[non_exhaustive]
    TooLarge {
        /// What is too large.
        what: &'static str,
        /// Its size.
        size: usize,
        /// The limit.
        limit: usize,
    },
    /// Two curves that should match do not.
    #[error("P has {p} coordinates and Q has {q}; give curves of the same dimension")]
    #[non_exhaustive]
    Dimension {
        /// The dimension of P.
        p: usize,
        /// The dimension of Q.
        q: usize,
    },
    /// An index or a method was chosen for something other than a rational curve.
    #[error("an index or a method can be chosen only for a rational curve; leave them out")]
    RationalOnly,
    /// An approximate gcd failed in the paper's method.
    #[error(transparent)]
    Gcd(#[from] egcd::Error),
    /// A resultant failed in the paper's method.
    #[error(transparent)]
    Resultant(#[from] resultant::Error),
    /// A point does not suit a curve of this dimension.
    #[error(
        "a point of this curve has {0} coordinates; give that many, each finite, and at least one of them known"
    )]
    Point(usize),
    /// No formula for the parameter could be verified.
    #[error(
        "no formula in floating point gives this curve's parameter back; reduce the curve first, or ask for its nearest points"
    )]
    NoInverse,
    /// A surface has no equation that is found, for this reason and with this remedy.
    #[error("this surface gets no equation, since {0}")]
    NoEquation(&'static str),
}

/// Fails unless the curves have as many coordinates as each other.
pub(crate) fn check_dimensions<T>(p: &poly::Curve<T>, q: &poly::Curve<T>) -> Result<(), Error> {
    let (p, q) = (p.dimension(), q.dimension());
    if p == q { Ok(()) } else { Err(Error::Dimension { p, q }) }
}

impl Fault for Error {
    fn kind(&self) -> Kind {
        match self {
            Self::Poly(inner) => inner.kind(),
            Self::Gcd(inner) => inner.kind(),
            Self::Resultant(inner) => inner.kind(),
            Self::TooLarge { .. } => Kind::Limit,
            Self::NotFound(_) | Self::NoInverse => Kind::Numerical,
            _ => Kind::Invalid,
        }
    }
}
