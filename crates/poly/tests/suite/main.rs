//! The tests of the crate, as one program, which builds sooner than several.

mod angles;
mod arithmetic;
mod kernels;
mod noise;
mod text;
