#![doc = include_str!("../README.md")]

mod afresh;
mod ball;
mod bernstein;
#[doc(hidden)]
pub mod bezier;
mod chart;
mod deviation;
mod difference;
mod elementary;
mod error;
mod estimate;
mod image;
mod offset;
mod patch;
mod poles;
mod product;
mod proper;
mod queue;
mod supremum;
pub mod surface;
pub mod trigonometric;
pub mod typed;
mod window;
mod zeros;

pub use deviation::{Deviation, Piece, deviation};
pub use error::Error;
pub use estimate::{PaperEstimate, paper_estimate};
pub use image::{image, image_of_rounded};
pub use offset::offset_points;
pub use patch::Bound;
pub use poles::between_poles;
pub use poly::{self, Image};
pub use proper::proper_within;
pub use window::{WindowDistance, window_distance};
