#![doc = include_str!("../README.md")]

mod eliminate;
mod field;

pub use eliminate::{Pair, eliminate};
pub use field::{Field, LAZY_TERMS, fields};
