//! The curve types, and the forms in which they are given.

pub(crate) mod bezier;
pub(crate) mod formula;
mod knots;
pub(crate) mod nurbs;

/// The knot that lies this share of the way along an interval; exactly its end at 1.
pub(crate) fn knot_at([start, end]: [f64; 2], t: f64) -> f64 {
    if t == 1.0 { end } else { start + t * (end - start) }
}
