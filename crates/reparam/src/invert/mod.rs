//! From a point back to its parameters.
//!
//! A point is found on Q, which is proper and of low degree, and then R(t) = s is solved. On P itself every
//! root would be multiple or crowded. A [`Locator`] does that for many points, and an [`Inverse`] is the
//! formula for s.
//!
//! ```
//! let found = reparam::reparametrize::<f64>(&"(t^2, t^4 + 1)".parse()?, 1e-8)?;
//! assert_eq!(found.inverse()?.display("x", "y"), "x");
//! let nearest = found.locator(None)?.nearest(&[4.0, 17.0])?;
//! assert_eq!(nearest.parameters, [-2.0, 2.0]);
//! # Ok::<(), reparam::Error>(())
//! ```

mod boxes;
mod formula;
mod locator;
mod prepare;
mod track;

pub use formula::Inverse;
pub use locator::{Crossings, Locator, Nearest};
#[doc(hidden)]
pub use prepare::BezierSpan;

/// An answer's coefficients may be wrong by this many times its distance.
#[doc(hidden)]
pub const NOISE_PER_DISTANCE: f64 = 8.0;
