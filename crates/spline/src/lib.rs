#![doc = include_str!("../README.md")]

mod curve;
mod error;
#[doc(hidden)]
pub mod geometry;
#[cfg(feature = "kurbo")]
pub mod kurbo;
mod locate;
mod net;
mod options;
mod segments;
mod span;

pub use bounds::Bound;
pub use curve::bezier::{Bezier, MAX_DEGREE};
pub use curve::nurbs::Spline;
pub use error::Error;
pub use geometry::shape::Shape;
pub use net::{MAX_NET_DEGREE, Net, NetReduction};
pub use options::Options;
pub use poly;
pub use reparam::Digits;
pub use reparam::invert::{Crossings, Locator, Nearest};
pub use segments::{Segment, arcs, as_one, ends, fewest, join, single};
pub use span::{Piece, Span, simplify, simplify_with};
