//! The tests of the crate, as one program, which builds sooner than several.

mod chains;
mod frames;
mod invert;
mod look;
mod mixed;
mod nearest;
mod paper;
mod surfaces;
mod trigonometric;
mod untidy;
