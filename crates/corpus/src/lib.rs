//! Curves and polynomials whose answers are known, shared by the tests, benchmarks and tasks.

mod cancelling;
pub mod gcd;
pub mod paper;
mod planted;
mod sines_surfaces_chains;
mod units;

pub use cancelling::wheel;
pub use planted::{Kind, Source};
pub use units::Units;

/// Reads JSON Lines that are part of this crate.
fn records<T: serde::de::DeserializeOwned>(text: &str) -> Vec<T> {
    text.lines().map(|line| serde_json::from_str(line).expect("the corpus is valid")).collect()
}
