//! Whether a drawing's curves were cut into chords.

use poly::figures::upper;
use spline::geometry::Vector;
use spline::{Shape, Spline};

/// What an exporter turns by at a vertex of an arc, in radians.
const GENTLE: std::ops::Range<f64> = 1e-3..0.55;

/// This many gentle vertices in a row are no accident.
const IN_A_ROW: usize = 6;

/// The chords of an arc are within this factor of each other in length.
const ALIKE: f64 = 2.0;

/// The deviation might be raised this many times to suit a coarse export.
const LOOSER: f64 = 10.0;

/// A deviation this many times the sagitta leaves room for the fit.
const ROOM: f64 = 1.1;

/// Whether the polyline has a stretch of like chords that an arc would follow, near enough.
pub(crate) fn is_flattened(points: &[[f64; 2]], tolerance: f64) -> bool {
    least_sagitta(points).is_some_and(|sagitta| sagitta <= LOOSER * tolerance)
}

/// Why chords that look like an arc were not refitted, if a larger deviation does refit them. That has
/// been tried. One unit of the points is `magnification` units of the drawing.
pub(crate) fn too_coarse(
    points: &[[f64; 2]],
    tolerance: f64,
    magnification: f64,
) -> Option<String> {
    let needed = upper(ROOM * least_sagitta(points)? * magnification);
    let own = Some(needed.parse::<f64>().ok()? / magnification).filter(|&own| own > tolerance)?;
    let options = spline::Options::new().max_deviation(own).polylines(true);
    let segments = spline::arcs(&Spline::polyline(points.to_vec()).ok()?, &options).ok()?;
    segments.iter().any(|segment| matches!(segment.shape(), Shape::Circle { .. })).then(|| {
        format!(
            "its chords are too coarse for this deviation; one of {needed} would find their arcs"
        )
    })
}

/// How far the finest stretch of like chords lies from its arc, if there is such a stretch.
fn least_sagitta(points: &[[f64; 2]]) -> Option<f64> {
    let sagitta = |corner: &[[f64; 2]]| {
        let [before, after] = [0, 1].map(|k| Vector::new(corner[k + 1]) - Vector::new(corner[k]));
        let (turn, long, short) = (
            before.angle(after),
            before.length().max(after.length()),
            before.length().min(after.length()),
        );
        // The sagitta is about an eighth of the chord times the turn.
        if GENTLE.contains(&turn) && long <= ALIKE * short {
            long * turn / 8.0
        } else {
            f64::INFINITY
        }
    };
    let sagittas = Vec::from_iter(points.windows(3).map(sagitta));
    let stretches = sagittas.windows(IN_A_ROW).map(|row| row.iter().copied().fold(0.0, f64::max));
    stretches.reduce(f64::min).filter(|least| least.is_finite())
}
