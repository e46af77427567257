#![doc = include_str!("../README.md")]

mod bivariate;
mod curve;
mod display;
mod error;
#[doc(hidden)]
pub mod fault;
#[doc(hidden)]
pub mod figures;
mod float;
mod frame;
mod image;
#[doc(hidden)]
pub mod kernel;
#[doc(hidden)]
pub mod noise;
mod ops;
#[doc(hidden)]
pub mod parse;
mod polynomial;
mod rational;
mod scalar;
#[cfg(feature = "serde")]
mod serialize;
mod surface;
pub mod trigonometric;
mod trivariate;

pub use bivariate::BiPoly;
pub use curve::Curve;
pub use error::Error;
pub use frame::Frame;
pub use image::{Image, check_interval};
pub use num_complex::Complex64;
pub use parse::{Notes, read_functions};
pub use polynomial::Poly;
pub use rational::RationalFunction;
pub use scalar::{Coefficient, Ring, Scalar};
pub use surface::Surface;
pub use trivariate::{TriPoly, powers_of_three};

/// The highest degree that is read from text or through serde.
pub const MAX_DEGREE: usize = 8192;

/// The most coordinates a [`Curve`] may have.
pub const MAX_DIMENSION: usize = syntax::MAX_DIMENSION;

/// The deepest nesting of brackets that is read from text.
pub const MAX_NESTING: usize = syntax::MAX_NESTING;
