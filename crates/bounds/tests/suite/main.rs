//! The tests of the crate, as one program, which builds sooner than several.

mod deviation;
mod surfaces_and_sines;
