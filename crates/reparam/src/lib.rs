#![doc = include_str!("../README.md")]

mod clean;
mod error;
mod frame;
pub mod invert;
mod judge;
mod options;
mod pipeline;
mod present;
mod problem;
mod result;
mod search;

pub use error::Error;
pub use judge::{NOISE_LIMIT, Refusal, distance};
pub use options::{Digits, Method, Options};
pub use poly::{self, Frame, Image};
pub use present::Hint;
pub use result::Reparametrization;
pub use resultant::Implicit;
pub use search::chain::{Chain, decompose};
pub use search::curve::{candidates, implicitize, reparametrize, reparametrize_with};
pub use search::{paper, surface, trigonometric};
