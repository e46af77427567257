#![doc = include_str!("../README.md")]

mod attempt;
mod check;
mod clusters;
mod error;
mod factors;
mod gcd;
mod matching;
mod multiple;
mod options;
mod pencil;
mod qr_rows;
mod refine;
mod search;
mod sizes;
mod squarefree;
mod subresultant;

pub use error::Error;
pub use gcd::{Gcd, gcd, gcd_with, lowest_terms};
pub use multiple::Root;
pub use options::{Method, Options};
pub use pencil::{Pencil, specialized_gcds};
pub use poly::{self, Frame};
pub use squarefree::{Squarefree, squarefree};
