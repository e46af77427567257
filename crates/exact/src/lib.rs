#![doc = include_str!("../README.md")]

mod eliminant;
mod error;
mod field;
mod gcd;
mod group;
mod implicit;
mod lattice;
mod lift;
mod outer;
mod pencil;
mod poles;
mod rational;
mod residues;
mod solve;
pub mod surface;
pub mod trigonometric;

pub use eliminant::{MAX_ELIMINANT_DEGREE, eliminant};
pub use error::Error;
pub use gcd::gcd;
pub use implicit::{MAX_IMPLICIT_DEGREE, implicitize};
pub use poles::poles;
pub use poly;
pub use rational::{Rational, rounded};
pub use solve::{MAX_BITS, MAX_DEGREE, Reparametrization, reparametrize};
