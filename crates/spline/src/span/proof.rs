//! From a candidate curve to a piece with a proved deviation.

use bounds::bezier::Arc;
use poly::kernel::unit_scale;

use crate::{Bezier, Piece};

/// Halvings after which a piece with weights that are not yet positive is given up. The weights of
/// an unchanged span need more only if it comes within rounding of a pole.
pub(crate) const MAX_HALVINGS: usize = 40;

/// The map u = t.
pub(crate) fn identity_map() -> [Vec<f64>; 2] {
    [vec![0.0, 1.0], vec![1.0, 0.0]]
}

/// The curve exactly, with its weights at unit size.
pub(crate) fn enclosed(curve: &Bezier<3>) -> Arc {
    let scale = unit_scale(&curve.weights);
    let weights: Vec<f64> = curve.weights.iter().map(|weight| weight * scale).collect();
    Arc::new(curve.points.iter().copied(), &weights)
}

/// The piece, if it is proved to lie within `limit` of the part.
pub(crate) fn prove(
    part: &Arc,
    interval: [f64; 2],
    curve: Bezier<3>,
    map: [Vec<f64>; 2],
    limit: f64,
) -> Option<Piece<3>> {
    if !curve.points.as_flattened().iter().chain(map.iter().flatten()).all(|x| x.is_finite()) {
        return None;
    }
    let deviation = part.hausdorff(&enclosed(&curve), &map, limit)?;
    Some(Piece { curve, interval, map, deviation })
}

/// A curve that `build` made for an interval, with whatever else it made.
type Built<T> = ([f64; 2], (Bezier<3>, T));

/// Builds a curve between each two cuts, halving an interval until its weights are positive.
pub(crate) fn halve_until_positive<T>(
    cuts: &[f64],
    mut halvings: usize,
    build: impl Fn([f64; 2]) -> Option<(Bezier<3>, T)>,
) -> Option<Vec<Built<T>>> {
    let mut open: Vec<[f64; 2]> = cuts.windows(2).rev().map(|pair| [pair[0], pair[1]]).collect();
    let mut built = Vec::new();
    while let Some([start, end]) = open.pop() {
        match build([start, end])
            .filter(|(curve, _)| curve.weights.iter().all(|w| *w > 0.0 && w.is_finite()))
        {
            Some(found) => built.push(([start, end], found)),
            None => {
                halvings = halvings.checked_sub(1)?;
                open.extend([[start.midpoint(end), end], [start, start.midpoint(end)]]);
            }
        }
    }
    Some(built)
}
