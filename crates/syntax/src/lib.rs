#![doc = include_str!("../README.md")]

mod call;
mod error;
mod latex;
mod layout;
mod lexer;
mod names;
mod parser;
mod preamble;
pub mod split;
mod surround;
pub mod text;
mod token;
mod tree;

pub use error::Error;
pub use layout::{Formulas, Layout, MAX_DIMENSION};
pub use lexer::MAX_NESTING;
pub use tree::{Expression, Function, Node, Operation, Step};
