//! The tests of the crate, as one program, which builds sooner than several.

mod frames;
mod gcd;
