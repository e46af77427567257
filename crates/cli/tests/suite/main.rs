//! The tests of the crate, as one program, which builds sooner than several.

mod commands;
mod files;
mod input;
mod limits;
mod proofs;
mod running;
mod sines_chains_surfaces;
