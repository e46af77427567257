#![doc = include_str!("../README.md")]

mod eliminant;
mod error;
mod implicit;
mod interpolate;
mod samples;
mod scaled;
mod sylvester;
mod unrounded;

pub use eliminant::eliminants;
pub use error::Error;
pub use implicit::{Implicit, MAX_IMPLICIT_DEGREE, implicitize};
pub use poly;
pub use scaled::Scaled;
pub use sylvester::{determinant, resultant, sylvester_matrix};
