//! One span at its lowest degree: the entry points, and the order in which shapes are tried.

mod axes;
mod conic;
pub(crate) mod input;
mod line;
mod lower_degree;
mod map;
mod passes;
pub(crate) mod proof;
mod result;
mod shape_proof;

use crate::curve::knot_at;
use crate::{Error, Options, Shape, Spline};
use axes::Axes;
use conic::Conic;
use input::InputSpan;
pub use result::{Piece, Span};

/// Simplifies each span within `max_deviation`, a distance in the units of the points.
/// See [`simplify_with`].
///
/// # Errors
///
/// Those of [`simplify_with`].
///
/// ```
/// let straight = spline::Bezier::new([[0.0, 0.0], [1.0, 1.0], [2.5, 2.5], [3.0, 3.0]])?;
/// assert_eq!(spline::simplify(&straight.into(), 1e-9)?[0].degree(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn simplify<const D: usize>(
    spline: &Spline<D>,
    max_deviation: f64,
) -> Result<Vec<Span<D>>, Error> {
    simplify_with(spline, &Options::new().max_deviation(max_deviation))
}

/// Reduces each span that is not empty to the lowest degree found within the largest deviation.
///
/// A point, a line, a circle, a parabola and any other conic are fitted in turn; failing those,
/// `reparam` looks for an improper span, a raised degree or a common factor. The search is
/// heuristic. Whatever it finds is returned only if `bounds` proves its Hausdorff distance to the
/// exact span to be within the limit. End points are kept exactly.
///
/// A span that cannot be reduced comes back unchanged. If it was not a Bézier curve with positive
/// weights already, its deviation is the rounding of that conversion, however small the limit.
///
/// An ordinary cubic is dismissed by one small fit.
///
/// # Errors
///
/// [`Error::Tolerance`] for a deviation out of range, and [`Error::Unproved`] if no bound can be proved for
/// a span.
pub fn simplify_with<const D: usize>(
    spline: &Spline<D>,
    options: &Options,
) -> Result<Vec<Span<D>>, Error> {
    let spans = InputSpan::all(spline, options.tolerance(spline)? - spline.uncertainty)?;
    let simplified = |(number, given): (usize, &InputSpan)| span(given, number, options, true);
    let mut spans: Vec<Span<D>> =
        spans.iter().enumerate().map(simplified).collect::<Result<_, _>>()?;
    spans.iter_mut().for_each(|span| span.deviation += spline.uncertainty);
    Ok(spans)
}

/// A shape, pieces on it, and how far the span can be from that shape.
struct Named {
    shape: Shape,
    pieces: Vec<Piece<3>>,
    deviation: f64,
}

impl Named {
    /// The pieces under this name, or as a mere curve if the name cannot be proved to fit.
    fn new(given: &InputSpan, shape: Shape, pieces: Vec<Piece<3>>) -> Self {
        match shape_proof::deviation(given, shape, &pieces) {
            Some(deviation) => Self { shape, pieces, deviation },
            None => Self { shape: Shape::Curve, pieces, deviation: 0.0 },
        }
    }

    fn of(given: &InputSpan, pieces: Vec<Piece<3>>) -> Self {
        Self::new(given, Shape::of(&pieces, false), pieces)
    }
}

/// The span with this number, reduced if that is possible and allowed.
pub(crate) fn span<const D: usize>(
    given: &InputSpan,
    number: usize,
    options: &Options,
    may_reduce: bool,
) -> Result<Span<D>, Error> {
    let unchanged = || given.unchanged().ok_or(Error::Unproved(number));
    let Named { shape, pieces, deviation } =
        match may_reduce.then(|| reduce(given, options)).flatten() {
            Some(found) if found.pieces[0].curve.degree() < given.degree() => found,
            Some(found) => Named { pieces: unchanged()?, ..found },
            None => Named::of(given, unchanged()?),
        };
    let deviation = pieces.iter().map(|piece| piece.deviation).fold(deviation, f64::max);
    let index = index(given, &pieces);
    let placed = |Piece { curve, interval, map, deviation }: Piece<3>| Piece {
        curve: curve.resized(),
        interval: interval.map(|t| knot_at(given.knots, t)),
        map,
        deviation,
    };
    Ok(Span { shape, index, deviation, pieces: pieces.into_iter().map(placed).collect() })
}

/// The degree of the maps, if the span's formula can be its pieces' composed with one of them.
fn index(given: &InputSpan, pieces: &[Piece<3>]) -> usize {
    let index = pieces.iter().map(|piece| piece.map[0].len() - 1).max().unwrap_or(1);
    let (outer, degree) = (&pieces[0].curve, given.degree());
    let is_possible = match given.is_polynomial {
        true => outer.is_polynomial() && given.true_degree().is_multiple_of(index * outer.degree()),
        false => index * outer.degree() <= degree,
    };
    if is_possible { index } else { 1 }
}

fn reduce(given: &InputSpan, options: &Options) -> Option<Named> {
    let (local, tolerance) = (Axes::new(given), given.tolerance);
    let exactly = |shape: Shape, pieces| {
        Some(Named::new(given, shape, pieces)).filter(|found| found.shape == shape)
    };
    let at = given.ends[0].0;
    if let Some(point) =
        line::point(given, &local).and_then(|pieces| exactly(Shape::Point { at }, pieces))
    {
        return Some(point);
    }
    if given.degree() == 1 {
        return None;
    }
    if let Some(pieces) = line::segments(given, &local) {
        return Some(Named::of(given, pieces));
    }
    let conic = Conic::any(&local, tolerance);
    if let Some(conic) = conic {
        let on = |conic: Option<Conic>| conic?.pieces(given, &local);
        if !options.polynomial
            && let Some(pieces) = on(Conic::circle(&local, tolerance))
            && let Some(circle) = exactly(Shape::of(&pieces, true), pieces)
        {
            return Some(circle);
        }
        let other = Some(conic).filter(|_| !options.polynomial && given.degree() > 2);
        if let Some(pieces) = on(conic.parabola(&local, tolerance)).or_else(|| on(other)) {
            return Some(Named::of(given, pieces));
        }
    }
    // Below a cubic there are only lines and conics.
    let lowest = if conic.is_some() { 3 } else { 4 };
    let pieces = (given.degree() >= lowest)
        .then(|| lower_degree::pieces(given, &local, options.polynomial))??;
    Some(Named::of(given, pieces))
}
