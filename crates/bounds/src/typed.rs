//! Proofs that start from a formula as it was typed.
//!
//! Reading a text rounds its decimals, its irrational constants and every product of its expansion. Where
//! terms cancel, that alone can move the curve by far more than a bound for the rounded coefficients. So
//! these functions read the text again in ball arithmetic, and their bounds cover the reading too.
//!
//! ```
//! use poly::{Curve, RationalFunction};
//!
//! let text = "(t, (t - 1.1)^30)";
//! let (p, same): (Curve, _) = (text.parse()?, RationalFunction::identity());
//! assert_eq!(bounds::deviation(&p, &p, &same, 1.0..=1.2)?.bound(), 0.0);
//! assert!(bounds::typed::deviation(text, &p, &same, 1.0..=1.2)?.pieces()[0].attained() > 1e-9);
//! # Ok::<(), bounds::Error>(())
//! ```

use std::ops::RangeInclusive;

use poly::parse::enclosed;
use poly::{Curve, RationalFunction, Surface};

use crate::ball::Ball;
use crate::difference::{Curves, Ratio, scaled};
use crate::supremum::length_up;
pub use crate::trigonometric::stretches::{periodic_deviation, periodic_deviation_from};
use crate::{Bound, Deviation, Error};

pub(crate) fn ratios(text: &str) -> Result<Vec<Ratio>, Error> {
    Ok(enclosed::curve(text)?.into_iter().map(scaled).collect())
}

/// [`deviation`](crate::deviation()) for the rational curve P that a text gives.
pub fn deviation(
    text: &str,
    q: &Curve,
    r: &RationalFunction,
    interval: RangeInclusive<f64>,
) -> Result<Deviation, Error> {
    crate::deviation::between(
        Curves::of_enclosed(ratios(text)?, q, r)?,
        &text.parse()?,
        r,
        interval,
    )
}

/// [`surface::deviation`](crate::surface::deviation) for the surface P that a text gives.
pub fn surface_deviation(
    text: &str,
    q: &Surface,
    r: &[RationalFunction; 2],
    region: [RangeInclusive<f64>; 2],
) -> Result<Bound<2>, Error> {
    crate::surface::of_enclosed(enclosed::surface(text)?, q, r, region)
}

/// [`surface::mixed_deviation`](crate::surface::mixed_deviation) for the surface P that a text gives.
pub fn mixed_deviation(
    text: &str,
    q: &Surface,
    map: &Surface,
    region: [RangeInclusive<f64>; 2],
) -> Result<Bound<2>, Error> {
    crate::surface::of_mixed(enclosed::surface(text)?, q, map, region)
}

/// A proved bound on the relative change, in the 2-norm, that reading a rational curve makes in any of its
/// numerators and denominators. It is 0 if nothing is rounded.
pub fn rounding(text: &str) -> Result<f64, Error> {
    let (read, mut largest) = (text.parse::<Curve>()?, 0.0_f64);
    for (typed, x) in enclosed::curve::<Ball>(text)?.iter().zip(read.coords()) {
        for (typed, part) in typed.iter().zip(x.parts()) {
            let change = (typed - &part.map(|&c| Ball::from(c))).map(|c| c.upper_abs());
            if !change.is_zero() {
                // Doubling covers the rounding of the norm and of the quotient.
                largest = largest.max(2.0 * length_up(change.coeffs()) / part.norm());
            }
        }
    }
    Ok(largest)
}
