//! The tests of the crate, as one program, which builds sooner than several.

mod lower;
mod nets;
mod periodic;
mod segments;
mod spans;
