#![doc = include_str!("../README.md")]

mod bezier;
mod conic;
mod error;
mod formula;
mod frame;
mod general;
mod given;
mod knots;
#[cfg(feature = "kurbo")]
pub mod kurbo;
mod line;
mod map;
mod measure;
mod named;
mod nurbs;
mod options;
mod passes;
mod segments;
mod shape;
mod simplify;
mod span;
mod vector;

pub use bezier::{Bezier, MAX_DEGREE};
pub use error::Error;
#[doc(hidden)]
pub use measure::Measure;
pub use nurbs::Spline;
pub use options::Options;
pub use poly;
pub use segments::{Segment, arcs, as_one, join};
pub use shape::Shape;
pub use simplify::{simplify, simplify_with};
pub use span::{Piece, Span};
