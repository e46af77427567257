//! Whole curves as lines, arcs or polynomial pieces, across their spans.
//!
//! The input becomes a [`path`]. Candidates come from [`fit`] and are chosen, by measurement, in
//! [`runs`] or [`chain`]. Only what is chosen goes to the [`proof`]. Polynomial pieces are
//! found in [`lower`].

mod chain;
mod chords;
mod fit;
mod joint;
mod lower;
mod path;
mod primitive;
mod proof;
mod runs;
mod steps;
mod unsplit;

use std::ops::Range;

use crate::geometry::Vector;
use crate::span::input::InputSpan;
use crate::span::span;
use crate::{Bezier, Error, Options, Shape, Span, Spline};
use joint::Gate;
pub use lower::{fewest, single};
use path::Path;
use primitive::{Kind, Primitive};
use runs::Run;

/// A span is a straight side, which `arcs` does not bend, if it is this near to its chord and this
/// long, both in tolerances.
const SIDE_MISS: f64 = 1e-3;
const SIDE_LENGTH: f64 = 100.0;

/// A stretch of a curve as one line, arc or other curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Segment<const D: usize = 2> {
    interval: [f64; 2],
    shape: Shape,
    deviation: f64,
    pieces: Vec<Bezier<D>>,
}

impl<const D: usize> Segment<D> {
    /// The parameters of the original at its two ends, in the units of the knots.
    pub fn interval(&self) -> [f64; 2] {
        self.interval
    }

    /// What it is, with its geometry.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// A proved bound on the Hausdorff distance from that stretch of the original to the pieces,
    /// and to the shape.
    pub fn deviation(&self) -> f64 {
        self.deviation
    }

    /// The segment as Bézier curves with positive weights, at least one. Each starts exactly where
    /// the last ended.
    pub fn pieces(&self) -> &[Bezier<D>] {
        &self.pieces
    }

    /// Its first and its last point, which are points of the original.
    pub fn ends(&self) -> [[f64; D]; 2] {
        let last = &self.pieces[self.pieces.len() - 1];
        [self.pieces[0].points[0], last.points[last.degree()]]
    }

    /// The directions in which it leaves its first point and reaches its last; zero for a point.
    #[doc(hidden)]
    pub fn tangents(&self) -> [Vector; 2] {
        let points =
            || self.pieces.iter().flat_map(|piece| &piece.points).map(|&point| Vector::new(point));
        let [start, end] = self.ends().map(Vector::new);
        let (second, last_but_one) =
            (points().find(|&point| point != start), points().rfind(|&point| point != end));
        [second.unwrap_or(start) - start, end - last_but_one.unwrap_or(end)].map(Vector::unit)
    }

    /// Its projection on the plane z = 0, for a picture.
    #[doc(hidden)]
    pub fn from_above(self) -> Segment<2> {
        let Self { interval, shape, deviation, pieces } = self;
        Segment {
            interval,
            shape,
            deviation,
            pieces: pieces.into_iter().map(Bezier::resized).collect(),
        }
    }

    /// The primitive in place of the path between two places, if that can be proved.
    fn proved(path: &Path<'_>, places: [f64; 2], primitive: &Primitive, seen: f64) -> Option<Self> {
        Some(Self {
            deviation: proof::deviation(&path.parts, path.tolerance, places, primitive, seen)?,
            interval: [path.knot_at(places[0]), path.knot_at(places[1])],
            shape: primitive.shape(),
            pieces: primitive.pieces().into_iter().map(Bezier::resized).collect(),
        })
    }

    fn passes(&self, gates: [Gate; 2]) -> bool {
        gates.iter().zip(self.tangents()).all(|(gate, direction)| gate.admits(direction))
    }

    fn of_run(path: &Path<'_>, run: &Run) -> Option<Self> {
        let places = [run.spans.start, run.spans.end].map(|span| path.place_of(span));
        let fit = run.fit.as_ref()?;
        Self::proved(path, places, &fit.primitive, fit.miss)
    }
}

impl<const D: usize> From<Span<D>> for Segment<D> {
    fn from(span: Span<D>) -> Self {
        let (interval, Span { shape, deviation, pieces, .. }) = (span.knots(), span);
        Self { interval, shape, deviation, pieces: pieces.into_iter().map(|p| p.curve).collect() }
    }
}

/// Makes one segment of each run of spans that is one line, circular arc or elliptic arc, or
/// one Bézier curve that was split. Any other span is simplified by itself, as by [`simplify_with`](crate::simplify_with).
///
/// Runs are found by measurement, longest first, and each is then proved to be within the largest
/// deviation. Segments meet exactly, at points of the curve. No run passes a corner, which is a
/// turn of over 1°, and no other joint comes to turn by more than 1°.
///
/// It costs O(n log m) for n spans in runs of m.
///
/// # Errors
///
/// Those of [`simplify_with`](crate::simplify_with).
///
/// ```
/// let steps = spline::Spline::polyline(vec![[0.0, 0.0], [1.0, 1.0], [3.0, 3.0]])?;
/// assert_eq!(spline::join(&steps, &spline::Options::new())?.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn join<const D: usize>(
    spline: &Spline<D>,
    options: &Options,
) -> Result<Vec<Segment<D>>, Error> {
    by_path(spline, options, |path, segments| {
        for section in path.sections(|_| false) {
            let runs = runs::cover(path, section, &[Kind::Line, Kind::Circle, Kind::Ellipse]);
            let mut rest = &runs[..];
            while let Some(run) = rest.first() {
                let merged = unsplit::longest(path, rest, options.polynomial);
                rest = &rest[merged.as_ref().map_or(1, |merged| merged.0)..];
                match merged {
                    Some((_, segment)) => segments.push(segment),
                    None => add_run(path, run, options, segments)?,
                }
            }
        }
        Ok(())
    })
}

/// Makes the whole curve of lines and circular arcs, as few as are found.
///
/// Each is proved to be within the largest deviation. They meet exactly, at points of the curve.
/// Corners stay, and so do straight spans of 100 deviations or more.
/// Where the curve is smooth no joint turns by more than 1°.
/// A bend tighter than about half the deviation counts as a corner. From one corner to the next the
/// curve must lie in a plane, unless its spans are lines and arcs already.
///
/// The cost is about linear in the number of spans and of arcs.
///
/// # Errors
///
/// [`Error::NotPlanar`] for a curve that leaves its plane between corners, [`Error::Rounding`] or
/// [`Error::TooMany`] for a deviation that is too small, and those of
/// [`simplify_with`](crate::simplify_with).
///
/// ```
/// let arch = spline::Bezier::new([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
/// let arcs = spline::arcs(&arch.into(), &spline::Options::new().max_deviation(0.01))?;
/// assert!(arcs.iter().all(|arc| arc.deviation() <= 0.01));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn arcs<const D: usize>(
    spline: &Spline<D>,
    options: &Options,
) -> Result<Vec<Segment<D>>, Error> {
    if options.polylines && spline.degree() == 1 {
        return chords::segments(spline, options);
    }
    by_path(spline, options, |path, segments| {
        let sides = sides(path);
        for section in path.sections(|joint| sides[joint - 1] != sides[joint]) {
            segments.extend(fewest_arcs(path, section)?);
        }
        Ok(())
    })
}

/// The whole curve as one line, circular arc or elliptic arc, if it is proved to be within the
/// largest deviation of one. The ends are kept, but directions and corners are not looked at.
pub fn as_one<const D: usize>(
    spline: &Spline<D>,
    options: &Options,
) -> Result<Option<Segment<D>>, Error> {
    let mut paths = 0;
    let mut found = by_path(spline, options, |path, segments| {
        let spans = 0..path.spans.len();
        paths += 1;
        if options.keeps_joints && path.sections(|_| false).len() > 1 {
            return Ok(());
        }
        segments.extend([Kind::Line, Kind::Circle, Kind::Ellipse].into_iter().find_map(|kind| {
            let fit = fit::through(kind, path.samples(spans.clone()), path.tolerance);
            let fit = fit.filter(|fit| {
                !options.keeps_joints || runs::passes_its_gates(path, spans.clone(), fit)
            });
            Segment::of_run(path, &Run { spans: spans.clone(), fit })
        }));
        Ok(())
    })?;
    Ok(found.pop().filter(|_| paths == 1))
}

/// The first and the last point, each with the direction of travel there; zero for a point.
#[doc(hidden)]
pub fn ends<const D: usize>(spline: &Spline<D>, tolerance: f64) -> Result<[[Vector; 2]; 2], Error> {
    let spans = InputSpan::all(spline, tolerance)?;
    let paths = Path::chains(&spans, &Options::new().keep_end_tangents(true))?;
    let (first, last) = (
        paths[0].joints[0],
        paths[paths.len() - 1].gates(0..paths[paths.len() - 1].spans.len())[1],
    );
    Ok([
        [spans[0].ends[0], first.leaving.direction],
        [spans[spans.len() - 1].ends[1], last.direction],
    ])
}

/// Collects the segments of each continuous part of the spline.
fn by_path<const D: usize>(
    spline: &Spline<D>,
    options: &Options,
    mut add: impl FnMut(&Path<'_>, &mut Vec<Segment<D>>) -> Result<(), Error>,
) -> Result<Vec<Segment<D>>, Error> {
    let spans = InputSpan::all(spline, options.tolerance(spline)? - spline.uncertainty)?;
    let mut segments = Vec::new();
    for path in Path::chains(&spans, options)? {
        add(&path, &mut segments)?;
    }
    segments.iter_mut().for_each(|segment| segment.deviation += spline.uncertainty);
    Ok(segments)
}

/// Adds the run as one segment, or else its spans one by one.
fn add_run<const D: usize>(
    path: &Path<'_>,
    run: &Run,
    options: &Options,
    segments: &mut Vec<Segment<D>>,
) -> Result<(), Error> {
    if let Some(segment) = Segment::of_run(path, run) {
        segments.push(segment);
        return Ok(());
    }
    for position in run.spans.clone() {
        let (given, number) = (&path.spans[position], path.first_span + position);
        let reduced: Segment<D> = span(given, number, options, true)?.into();
        let is_kept = reduced.passes(path.gates(position..position + 1));
        segments.push(if is_kept { reduced } else { span(given, number, options, false)?.into() });
    }
    Ok(())
}

/// Whether each span is a straight side, or a short one that continues a side.
fn sides(path: &Path<'_>) -> Vec<bool> {
    let count = path.spans.len();
    let mut sides: Vec<bool> = (0..count).map(|span| is_side(path, span)).collect();
    let long = sides.clone();
    for order in [Vec::from_iter(0..count), (0..count).rev().collect()] {
        let mut line: Option<[Vector; 2]> = None;
        for span in order {
            let holds_it = |&[start, end]: &[Vector; 2]| {
                let mut samples = path.samples(span..span + 1).iter();
                samples.all(|&point| {
                    (point - start).across((end - start).unit()).length()
                        <= SIDE_MISS * path.tolerance
                })
            };
            line = if long[span] { Some(path.spans[span].ends) } else { line.filter(holds_it) };
            sides[span] |= line.is_some();
        }
    }
    sides
}

fn is_side(path: &Path<'_>, span: usize) -> bool {
    let [start, end] = path.spans[span].ends;
    (end - start).length() >= SIDE_LENGTH * path.tolerance
        && fit::through(Kind::Line, path.samples(span..span + 1), SIDE_MISS * path.tolerance)
            .is_some()
}

/// Arcs that end at knots are those that the curve was drawn with, so they win a tie.
fn fewest_arcs<const D: usize>(
    path: &Path<'_>,
    section: Range<usize>,
) -> Result<Vec<Segment<D>>, Error> {
    let runs = runs::cover(path, section.clone(), &[Kind::Line, Kind::Circle]);
    let at_knots = || runs.iter().map(|run| Segment::of_run(path, run)).collect::<Option<Vec<_>>>();
    if runs.len() == 1
        && let Some(one) = at_knots()
    {
        return Ok(one);
    }
    match chain::segments(path, section) {
        Ok(free) if free.len() < runs.len() => Ok(free),
        free => at_knots().map_or(free, Ok),
    }
}
