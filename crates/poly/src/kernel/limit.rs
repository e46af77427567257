//! How far an answer may be in its input's own frame.

/// An answer farther than this changes the shape rather than the noise.
pub const NOISE_LIMIT: f64 = 0.01;

/// The given frame may magnify noise, so an answer may be farther in the own frame: by the
/// geometric mean of the tolerance and [`NOISE_LIMIT`], or by the tolerance if that is larger.
pub fn own_limit(tolerance: f64) -> f64 {
    (tolerance * NOISE_LIMIT).sqrt().max(tolerance)
}
