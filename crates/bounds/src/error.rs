use poly::fault::{Fault, Kind};

/// Why no bound was computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The interval is invalid, or a text cannot be read.
    #[error(transparent)]
    Poly(#[from] poly::Error),
    /// P and Q have different numbers of coordinates.
    #[error("P has {p} coordinates and Q has {q}; give curves of the same dimension")]
    #[non_exhaustive]
    Dimension {
        /// The dimension of P.
        p: usize,
        /// The dimension of Q.
        q: usize,
    },
    /// R is a constant at a pole of Q.
    #[error("Q(R) is nowhere defined, since R is constant at a pole of Q; give an R that varies")]
    Undefined,
    /// The degrees are too high.
    #[error("deg P + deg Q·deg R is {degree}, past the limit of {limit}; bound a simpler curve")]
    #[non_exhaustive]
    TooLarge {
        /// That sum.
        degree: usize,
        /// The limit.
        limit: usize,
    },
    /// The paper's estimate was asked for with an ε that is negative or not finite.
    #[error("ε is {0}; give a finite number that is not negative")]
    Epsilon(f64),
    /// One bound was asked for on an interval that holds a pole.
    #[error(
        "the interval holds a pole near t = {}, so no bound is finite; cut the interval there", poly::figures::angle(*.0)
    )]
    Pole(f64),
    /// A surface has a pole in the box.
    #[error("the box holds a pole near (u, v) = ({:.6}, {:.6}), so no bound is finite; choose a box without it", .0[0], .0[1])]
    PoleInBox([f64; 2]),
    /// The box is empty or unbounded.
    #[error("the box is empty or unbounded; give finite ranges of u and v, low end first")]
    Box,
    /// An interval holds too many waves.
    #[error(
        "the interval holds too many waves of the curve; give a shorter one, such as one period"
    )]
    TooLong,
    /// An interval is so many periods from 0 that doubles do not resolve the curve there.
    #[error(
        "the interval is too far out for doubles to follow the curve; move it by whole periods towards 0"
    )]
    TooFar,
    /// An answer's period is no whole part of the curve's.
    #[error(
        "the answer's period does not divide the curve's; give the period that was found for it"
    )]
    Period,
    /// The work allowed did not suffice for a finite bound.
    #[error(
        "no bound could be proved, since a denominator comes too near to zero; choose a smaller range"
    )]
    Unproved,
    /// The paper's estimate was asked for on an unbounded interval.
    #[error("Theorem 5 needs a bounded interval; give finite ends, or use the proved deviation")]
    Unbounded,
    /// Offset curves or a window were asked for in more than two dimensions.
    #[error("offset curves and windows exist only in the plane; project the curve first")]
    NotPlane,
    /// The window is empty or unbounded.
    #[error("the window is empty or unbounded; give finite ranges of x and y, low end first")]
    Window,
    /// A measurement contradicts the bound, so neither can be trusted.
    #[error("the bound {bound:e} is below the measured {attained:e}; please report this input")]
    #[non_exhaustive]
    Contradicted {
        /// The bound.
        bound: f64,
        /// The value that was measured.
        attained: f64,
    },
}

/// A measured value may be too high by this share, from its own rounding.
const MEASURING: f64 = 1e-13;

/// Fails if a bound is below a value attained, by more than `floor` and that value's rounding.
pub(crate) fn check_consistent(bound: f64, attained: f64, floor: f64) -> Result<(), Error> {
    if attained * (1.0 - MEASURING) > bound + floor {
        return Err(Error::Contradicted { bound, attained });
    }
    Ok(())
}

impl Fault for Error {
    fn kind(&self) -> Kind {
        match self {
            Self::TooLarge { .. } | Self::TooLong | Self::TooFar => Kind::Limit,
            Self::Poly(inner) => inner.kind(),
            Self::Contradicted { .. } | Self::Unproved => Kind::Numerical,
            _ => Kind::Invalid,
        }
    }
}
