//! How far an answer may be in its input's own frame.

/// An answer farther than this changes the shape rather than the noise.
pub const NOISE_LIMIT: f64 = 0.01;

/// The share of the square root of the tolerance that is allowed.
const SHARE: f64 = 0.25;

/// The given frame may magnify noise, so nearly half of the tolerance's digits may go in the own
/// frame, but never so many that the shape changes.
pub fn own_limit(tolerance: f64) -> f64 {
    (SHARE * tolerance.sqrt()).min(NOISE_LIMIT).max(tolerance)
}

/// About the least tolerance whose [`own_limit`] is this distance.
pub fn tolerance_for(own_distance: f64) -> f64 {
    (own_distance / SHARE).powi(2).min(own_distance)
}
