//! What counts as noise in a coefficient, for every crate alike. It is not part of the public API.

mod limits;
mod polygon;
mod snap;
mod strays;

pub use limits::{NOISE_LIMIT, own_limit, tolerance_for};
pub use polygon::envelope;
pub use snap::snap;
pub use strays::{envelope_without_strays, without_strays};
