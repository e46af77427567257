use poly::fault::{Fault, Kind};

use crate::MAX_DEGREE;

/// Why a curve could not be built or simplified. Spans, points and knots are numbered from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The points have neither 2 nor 3 coordinates.
    #[error("points have {0} coordinates; give 2 or 3")]
    Dimension(usize),
    /// The degree is 0, or too high.
    #[error("the degree is {0}; give a degree from 1 to {MAX_DEGREE}, and more points than that")]
    Degree(usize),
    /// The numbers of points, weights and knots do not agree.
    #[error(
        "there are {found} {what}, but the degree and the points call for {needed}; correct the list"
    )]
    #[non_exhaustive]
    Count {
        /// `points`, `weights` or `knots`.
        what: &'static str,
        /// How many were given.
        found: usize,
        /// How many are needed; for points, at least.
        needed: usize,
    },
    /// A number is NaN, infinite, or so large that its square would overflow.
    #[error("{what} {position} is NaN or beyond ±1e150; give a finite number")]
    #[non_exhaustive]
    NotFinite {
        /// `point`, `weight` or `knot`.
        what: &'static str,
        /// Its position.
        position: usize,
    },
    /// The weight at this position is not zero, but too small beside the largest to divide by.
    #[error("weight {0} is under 1e-150 of the largest; give weights of comparable size")]
    TinyWeight(usize),
    /// A knot is smaller than the one before it.
    #[error("the span from knot {} to knot {position} runs backwards, from {before} to {knot}; knots must not decrease", .position - 1)]
    #[non_exhaustive]
    DecreasingKnots {
        /// The knot's position.
        position: usize,
        /// The knot before it.
        before: f64,
        /// The knot.
        knot: f64,
    },
    /// Every knot of the domain is the same.
    #[error(
        "every span is empty; the knots from position `degree` to the number of points must differ"
    )]
    NoSpan,
    /// The denominator vanishes on a span.
    #[error(
        "span {span} goes to infinity near parameter {at}, where its weights sum to zero; use weights of one sign"
    )]
    #[non_exhaustive]
    Pole {
        /// The span's position among those that are not empty.
        span: usize,
        /// The parameter, in the units of the knots.
        at: f64,
    },
    /// The largest deviation is not a positive, finite number.
    #[error("the largest deviation is {0}; give a positive distance, such as 1e-6")]
    Tolerance(f64),
    /// A curve is rational or above cubic, where a polynomial of degree at most 3 is needed.
    #[error("this curve is rational or above cubic; simplify with the `polynomial` option")]
    NotCubic,
    /// No bound could be proved for the span with this number.
    #[error(
        "no bound could be proved for span {0}; allow a larger deviation, or centre and rescale the curve"
    )]
    Unproved(usize),
    /// Lines and arcs were asked of a curve that lies in no plane.
    #[error(
        "the curve leaves its plane at span {0}, and arcs are fitted only in a plane; give its projection on one, or for a spline join its spans instead"
    )]
    NotPlanar(usize),
    /// The deviation calls for too many arcs or pieces.
    #[error("the deviation is so small that it calls for millions of pieces; allow a larger one")]
    TooMany,
    /// Rounding alone takes up the largest deviation.
    #[error(
        "rounding alone may move this curve by {}, which leaves no room within the deviation; allow a larger one, or centre and rescale the curve",
        poly::figures::upper(*.0)
    )]
    Rounding(f64),
    /// The knots fit two degrees, or none.
    #[error("{knots} knots and {points} points do not say what the degree is; give the degree")]
    #[non_exhaustive]
    Ambiguous {
        /// The number of knots.
        knots: usize,
        /// The number of points.
        points: usize,
    },
    /// The interval of a curve is empty or unbounded.
    #[error("the interval is empty or unbounded; give two finite ends, the lower first")]
    Interval,
    /// A formula could not be read or enclosed, as at a pole.
    #[error(transparent)]
    Bounds(bounds::Error),
    /// The highest degree of a piece is 0, or too high.
    #[error("the highest degree is {0}; give one from 1 to {MAX_DEGREE}, such as 3")]
    MaxDegree(usize),
    /// A control net is not one, for this reason and with this remedy.
    #[error("this is no control net of a Bézier patch: {0}")]
    Net(&'static str),
    /// A control net has this degree in one direction, which is too high.
    #[error("the net has degree {0}, and the limit is {limit}; fit it with smaller patches", limit = crate::MAX_NET_DEGREE)]
    NetDegree(usize),
    /// No one curve was found between two corners.
    #[error(
        "no one curve of degree up to {degree} was found within the deviation{}, or ask for several pieces with a highest degree alone",
        if reached.is_finite() {
            format!("; the nearest was about {} away (measured), so allow more", poly::figures::upper(*reached))
        } else {
            " that keeps the directions at its ends; allow a higher degree".to_owned()
        }
    )]
    #[non_exhaustive]
    TooFar {
        /// The highest degree that was tried.
        degree: usize,
        /// The measured distance of the nearest curve found; infinite if there was none.
        reached: f64,
    },
}

impl Fault for Error {
    fn kind(&self) -> Kind {
        match self {
            Self::Degree(1..) | Self::NetDegree(_) | Self::TooMany => Kind::Limit,
            Self::Unproved(_) | Self::Rounding(_) | Self::TooFar { .. } => Kind::Numerical,
            Self::Bounds(inner) => inner.kind(),
            _ => Kind::Invalid,
        }
    }
}
