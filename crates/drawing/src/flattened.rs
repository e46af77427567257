//! Whether a drawing's curves were cut into chords.

use spline::geometry::Vector;

/// What an exporter turns by at a vertex of an arc, in radians.
const GENTLE: std::ops::Range<f64> = 1e-3..0.55;

/// This many gentle vertices in a row are no accident.
const IN_A_ROW: usize = 6;

/// The chords of an arc are within this factor of each other in length.
const ALIKE: f64 = 2.0;

/// The deviation might be raised this many times to suit a coarse export.
const LOOSER: f64 = 10.0;

/// Whether the polyline has a stretch of like chords that an arc would follow within the tolerance.
pub(crate) fn is_flattened(points: &[[f64; 2]], tolerance: f64) -> bool {
    let mut row = 0;
    for corner in points.windows(3) {
        let [before, after] = [0, 1].map(|k| Vector::new(corner[k + 1]) - Vector::new(corner[k]));
        let (turn, long, short) = (
            before.angle(after),
            before.length().max(after.length()),
            before.length().min(after.length()),
        );
        // The sagitta is about an eighth of the chord times the turn.
        let is_gentle = GENTLE.contains(&turn)
            && long <= ALIKE * short
            && long * turn <= 8.0 * LOOSER * tolerance;
        row = if is_gentle { row + 1 } else { 0 };
        if row == IN_A_ROW {
            return true;
        }
    }
    false
}
