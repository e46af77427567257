#![doc = include_str!("../README.md")]
#![doc(hidden)]

mod control;
pub mod decompose;
mod failure;
pub mod gcd;
pub mod implicitize;
pub mod invert;
pub mod number;
pub mod remarks;
pub mod request;
pub mod simplify;
pub mod solve;
pub mod surface;
pub mod written;

pub use failure::{Because, Failure, Kind, Outcome, invalid};
pub use poly::Notes;
