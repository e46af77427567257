#![doc = include_str!("../README.md")]

mod banded;
mod dense;
mod matrix;
mod parallel;
mod qr;
mod reflector;
mod singular;

pub use banded::{Banded, BandedRows};
pub use dense::{Svd, pivots};
pub use matrix::Matrix;
pub use parallel::in_parallel;
pub use qr::Qr;
