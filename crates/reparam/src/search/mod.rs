//! The second stage, and the only one that differs by the kind of problem.

pub(crate) mod chain;
pub(crate) mod curve;
mod nearest;
pub mod paper;
mod pattern;
pub mod surface;
mod task;
pub mod trigonometric;
