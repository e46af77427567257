//! Polynomial pieces within a distance: one of the lowest degree, or the fewest of a given degree.
//!
//! On an interval, the map R in P ≈ Q(R) need not be rational: any that rises will do. A plane curve of
//! degree m then has about 2m numbers with which to follow a shape, where a fixed parameter leaves it m.
//! The curve between two corners becomes a [`course`]. For a [`stretch`] of it, a curve is
//! [`fit`]ted to samples, and then has its [`proof`]. A [`cover`] is made of longest stretches.

mod course;
mod cover;
mod fit;
mod proof;
mod step;
mod stretch;
mod target;

use std::ops::Range;

use super::joint::Gate;
use super::path::Path;
use super::runs::Run;
use super::{Segment, add_run, by_path};
use crate::{Error, MAX_DEGREE, Options, Spline};
use course::Course;
use stretch::{Fitter, Stretch};

/// Makes one polynomial Bézier curve of each stretch from corner to corner, of the lowest degree found.
///
/// Its parameter is free, so this finds the cubic that a kernel has refitted by arc length. Each curve
/// is proved to be within the largest deviation, both ways. The ends and corners stay, and no joint comes
/// to turn by more than 1°. The search is heuristic, so a lower degree may exist.
///
/// It costs O(m⁴) to reach the degree m, and O(m²) for each span in the proof.
///
/// # Errors
///
/// [`Error::TooFar`], with the least distance reached, if no curve up to the
/// [`max_degree`](Options::max_degree) is found; and [`Error::Rounding`] if doubles cannot hold one.
///
/// ```
/// use spline::{Options, Spline};
///
/// let curve: Spline = Spline::from_text("(t, t^3 + 0.01 t^7)", -1.0..=1.0)?;
/// let found = spline::single(&curve, &Options::new().max_deviation(0.02))?;
/// assert_eq!(found[0].pieces()[0].degree(), 3);
/// # Ok::<(), spline::Error>(())
/// ```
pub fn single<const D: usize>(
    spline: &Spline<D>,
    options: &Options,
) -> Result<Vec<Segment<D>>, Error> {
    let highest = options.degree_or(MAX_DEGREE)?;
    by_path(spline, options, |path, segments| {
        for section in path.sections(|_| false) {
            let own = as_given::<D>(path, section.clone(), options, highest)?
                .filter(|own| count(own) == 1);
            let to_beat = own.as_ref().map_or(highest + 1, |own| own[0].pieces[0].degree());
            let found = check_rounding(path, section.clone()).and_then(|()| {
                let course = Course::new(path, section.clone())?;
                let whole = Stretch { stations: [0.0, course.end()], gates: path.gates(section) };
                Fitter::new(&course).lowest(whole, to_beat - 1)
            });
            segments.extend(found.map(|one| vec![one]).or_else(|error| own.ok_or(error))?);
        }
        Ok(())
    })
}

/// Makes the curve of polynomial Bézier pieces of at most the [`max_degree`](Options::max_degree), as
/// few as are found. They are cubics unless that is set.
///
/// Each is proved to be within the largest deviation, both ways. They meet exactly, at points of the
/// curve. Corners stay, and a cusp is a joint unless one piece runs through it from corner to corner. No
/// other joint turns by more than 1°, except in a polyline. Spans that are of that degree already stay as
/// they are, unless fewer pieces are found.
///
/// The cost is linear in the number of spans and of pieces.
///
/// # Errors
///
/// [`Error::MaxDegree`] for a degree out of range, and [`Error::Rounding`] or [`Error::TooMany`] for a
/// deviation that is too small.
///
/// ```
/// use spline::{Options, Spline};
///
/// let options = Options::new().max_deviation(1e-3).max_degree(3);
/// let circle: Spline = Spline::once_round("(cos t, sin t)", &options)?;
/// assert!(spline::fewest(&circle, &options)?.len() <= 4);
/// # Ok::<(), spline::Error>(())
/// ```
pub fn fewest<const D: usize>(
    spline: &Spline<D>,
    options: &Options,
) -> Result<Vec<Segment<D>>, Error> {
    let degree = options.degree_or(3)?;
    by_path(spline, options, |path, segments| {
        for section in path.sections(|_| false) {
            let own = as_given(path, section.clone(), options, degree)?;
            let is_one = own.as_ref().is_some_and(|own| count(own) == 1);
            let found = if is_one { Ok(Vec::new()) } else { refitted(path, section, degree) };
            let is_fewer = |own: &Vec<Segment<D>>| {
                found.as_ref().is_ok_and(|found| !is_one && found.len() < count(own))
            };
            segments.extend(match own {
                Some(own) if !is_fewer(&own) => own,
                _ => found?,
            });
        }
        Ok(())
    })
}

/// One piece if that is found, and otherwise a cover of each stretch between cusps.
fn refitted<const D: usize>(
    path: &Path<'_>,
    section: Range<usize>,
    degree: usize,
) -> Result<Vec<Segment<D>>, Error> {
    check_rounding(path, section.clone())?;
    let course = Course::new(path, section.clone())?;
    let mut fitter = Fitter::new(&course);
    let gates = if degree == 1 { [Gate::OPEN; 2] } else { path.gates(section) };
    if let Ok(one) = fitter.lowest(Stretch { stations: [0.0, course.end()], gates }, degree) {
        return Ok(vec![one]);
    }
    let (mut segments, mut from, mut leaving) = (Vec::new(), 0.0, gates[0]);
    for (station, joint) in course.cusps() {
        let stretch = Stretch { stations: [from, station], gates: [leaving, joint.reaching] };
        segments.extend(cover::pieces(&mut fitter, stretch, degree)?);
        (from, leaving) = (station, joint.leaving);
    }
    let last = Stretch { stations: [from, course.end()], gates: [leaving, gates[1]] };
    segments.extend(cover::pieces(&mut fitter, last, degree)?);
    Ok(segments)
}

/// The spans each reduced by itself, if that leaves polynomials of at most this degree.
fn as_given<const D: usize>(
    path: &Path<'_>,
    section: Range<usize>,
    options: &Options,
    degree: usize,
) -> Result<Option<Vec<Segment<D>>>, Error> {
    let mut spans = path.spans[section.clone()].iter();
    if !spans.all(|span| span.is_polynomial && span.true_degree() <= degree) {
        return Ok(None);
    }
    let mut segments = Vec::new();
    let run = Run { spans: section, fit: None };
    add_run(path, &run, &options.clone().polynomial(true), &mut segments)?;
    let is_fit = |segment: &Segment<D>| {
        segment.deviation <= path.tolerance
            && segment.pieces.iter().all(|piece| piece.degree() <= degree)
    };
    Ok(segments.iter().all(is_fit).then_some(segments))
}

fn count<const D: usize>(segments: &[Segment<D>]) -> usize {
    segments.iter().map(|segment| segment.pieces.len()).sum()
}

/// Refuses a tolerance that rounding the control points would use up.
fn check_rounding(path: &Path<'_>, section: Range<usize>) -> Result<(), Error> {
    let rounding = path.spans[section].iter().map(|span| span.rounding()).fold(0.0, f64::max);
    if rounding < path.tolerance { Ok(()) } else { Err(Error::Rounding(rounding)) }
}
