//! Polylines as the lines and arcs that they were cut from.

use spline::geometry::Vector;
use spline::{Segment, Spline};

use super::figure::{self, Figure, Point, Vertex};

/// A closed polyline that turns by less than this at its first vertex, in radians, may start inside an arc.
const GENTLE: f64 = 0.8;

pub(super) struct Refit {
    pub(super) figure: Figure,
    pub(super) segments: Vec<Segment<2>>,
    /// How far writing the figure can move them.
    pub(super) rounding: f64,
}

/// The polyline with each run of chords refitted, if it then has fewer pieces. Its arcs stay. The chords
/// may be off by `uncertainty`.
pub(super) fn refit(
    vertices: &[Vertex],
    uncertainty: f64,
    tolerance: f64,
) -> Result<Option<Refit>, spline::Error> {
    let options = spline::Options::new().max_deviation(tolerance).polylines(true);
    let fit =
        |points: Vec<Point>| spline::arcs(&Spline::polyline(points)?.within(uncertainty), &options);
    let points = |run: &[Vertex]| Vec::from_iter(run.iter().map(|vertex| vertex.0));
    let chords = vertices.len() - 1;
    let found = if vertices.iter().all(|vertex| vertex.1 == 0.0) {
        let mut segments = fit(points(vertices))?;
        if let Some(start) = better_start(vertices, &segments) {
            let turned = fit(points(&[&vertices[start..chords], &vertices[..=start]].concat()))?;
            segments = if turned.len() < segments.len() { turned } else { segments };
        }
        Figure::new(&segments, 0.0).map(|(figure, rounding)| Refit { figure, segments, rounding })
    } else {
        let (mut new, mut segments, mut rounding) = (Vec::new(), Vec::new(), 0.0_f64);
        // Each run ends with a vertex that has an arc, or with the last.
        for run in vertices.split_inclusive(|vertex| vertex.1 != 0.0) {
            if run.len() > 1 {
                let fitted = fit(points(run))?;
                let (own, moved) = figure::vertices(&fitted);
                new.extend(own);
                segments.extend(fitted);
                rounding = rounding.max(moved);
            }
            new.push(run[run.len() - 1]);
        }
        Some(Refit { figure: Figure::through(new), segments, rounding })
    };
    Ok(found.filter(|found| found.figure.pieces() < chords))
}

/// For a closed polyline that may start inside a line or an arc, the vertex where its last begins.
fn better_start(vertices: &[Vertex], segments: &[Segment<2>]) -> Option<usize> {
    let [first, second, .., before, last] = vertices else { return None };
    let step = |from: &Vertex, to: &Vertex| Vector::new(to.0) - Vector::new(from.0);
    let is_gentle = first.0 == last.0 && step(before, last).angle(step(first, second)) < GENTLE;
    (is_gentle && segments.len() > 2).then(|| segments[segments.len() - 1].interval()[0] as usize)
}
