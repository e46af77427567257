#![doc = include_str!("../README.md")]

mod accept;
mod debris;
mod decompose;
mod digits;
mod distance;
mod error;
mod frame;
mod nearest;
mod options;
pub mod paper;
mod problem;
mod result;
mod rounding;
mod shape;
mod solve;
pub mod surface;
pub mod trigonometric;

pub use accept::NOISE_LIMIT;
pub use decompose::{Chain, decompose};
pub use distance::distance;
pub use error::Error;
pub use options::{Digits, Method, Options};
pub use poly::{self, Frame};
pub use result::{Refusal, Reparametrization};
pub use solve::{candidates, implicitize, reparametrize, reparametrize_with};
