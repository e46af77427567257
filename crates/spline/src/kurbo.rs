//! Conversions to and from kurbo, with the `kurbo` feature.
//!
//! A [`PathSeg`] and a [`Bezier`] convert into each other with `TryFrom`.
//!
//! ```
//! use kurbo::BezPath;
//!
//! let path = BezPath::from_svg("M0,0 C1,1 2,2 9,9 Z")?;
//! assert_eq!(spline::kurbo::simplify_path(&path, 1e-9)?.to_svg(), "M0,0 L9,9 Z");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use ::kurbo::{BezPath, CubicBez, Line, PathEl, PathSeg, Point, QuadBez};

use crate::{Bezier, Error, Options, Segment, Spline, simplify_with};

impl TryFrom<PathSeg> for Bezier<2> {
    type Error = Error;

    fn try_from(segment: PathSeg) -> Result<Self, Error> {
        let points = match segment {
            PathSeg::Line(Line { p0, p1 }) => vec![p0, p1],
            PathSeg::Quad(QuadBez { p0, p1, p2 }) => vec![p0, p1, p2],
            PathSeg::Cubic(CubicBez { p0, p1, p2, p3 }) => vec![p0, p1, p2, p3],
        };
        Self::new(points.into_iter().map(|p| [p.x, p.y]).collect::<Vec<_>>())
    }
}

impl TryFrom<&Bezier<2>> for PathSeg {
    type Error = Error;

    fn try_from(curve: &Bezier<2>) -> Result<Self, Error> {
        let points: Vec<Point> = curve.points().iter().map(|&[x, y]| Point::new(x, y)).collect();
        match points[..] {
            _ if !curve.is_polynomial() => Err(Error::NotCubic),
            [p0, p1] => Ok(Line { p0, p1 }.into()),
            [p0, p1, p2] => Ok(QuadBez { p0, p1, p2 }.into()),
            [p0, p1, p2, p3] => Ok(CubicBez { p0, p1, p2, p3 }.into()),
            _ => Err(Error::NotCubic),
        }
    }
}

/// The path's segments, the lines that close its subpaths included.
pub fn from_path(path: &BezPath) -> Result<Vec<Bezier<2>>, Error> {
    path.segments().map(Bezier::try_from).collect()
}

/// The path through these curves, with a move wherever one does not start at the last one's end.
pub fn to_path<'a>(curves: impl IntoIterator<Item = &'a Bezier<2>>) -> Result<BezPath, Error> {
    let segments: Vec<PathSeg> =
        curves.into_iter().map(PathSeg::try_from).collect::<Result<_, _>>()?;
    Ok(BezPath::from_path_segments(segments.into_iter()))
}

/// The path with each curve that is really a line or a quadratic written as one, within a proved
/// `max_deviation`. Moves and closings are kept.
pub fn simplify_path(path: &BezPath, max_deviation: f64) -> Result<BezPath, Error> {
    let options = Options::new().max_deviation(max_deviation).polynomial(true);
    let mut elements = Vec::new();
    let (mut start, mut current) = (Point::ZERO, Point::ZERO);
    for &element in path.elements() {
        let segment = match element {
            PathEl::QuadTo(p1, p2) => Some(PathSeg::from(QuadBez::new(current, p1, p2))),
            PathEl::CurveTo(p1, p2, p3) => Some(CubicBez::new(current, p1, p2, p3).into()),
            _ => None,
        };
        if let Some(segment) = segment {
            for piece in simplify_with(&Bezier::try_from(segment)?.into(), &options)?[0].pieces() {
                elements.push(PathSeg::try_from(piece.curve())?.as_path_el());
            }
        } else {
            elements.push(element);
        }
        if let PathEl::MoveTo(point) = element {
            start = point;
        }
        current = element.end_point().unwrap_or(start);
    }
    Ok(elements.into_iter().collect())
}

/// Any plane spline as a path of cubics, or of the options' lower [`max_degree`](Options::max_degree),
/// by [`fewest`](crate::fewest()).
///
/// # Errors
///
/// Those of `fewest`, and [`Error::NotCubic`] if a higher degree was allowed and used.
pub fn fit_path(spline: &Spline<2>, options: &Options) -> Result<BezPath, Error> {
    to_path(crate::fewest(spline, options)?.iter().flat_map(Segment::pieces))
}

/// The path with each subpath as few pieces as [`fewest`](crate::fewest()) finds. Moves and closings are
/// kept. A `max_degree` of 2 gives the quadratics of a TrueType glyph.
///
/// # Errors
///
/// Those of [`fit_path`].
pub fn refit_path(path: &BezPath, options: &Options) -> Result<BezPath, Error> {
    let mut refitted = BezPath::new();
    let mut start = Point::ZERO;
    let is_unbroken =
        |a: &PathEl, b: &PathEl| *a != PathEl::ClosePath && !matches!(b, PathEl::MoveTo(_));
    for subpath in path.elements().chunk_by(is_unbroken) {
        if let PathEl::MoveTo(point) = subpath[0] {
            start = point;
        }
        refitted.move_to(start);
        let drawn =
            ::kurbo::segments([PathEl::MoveTo(start)].into_iter().chain(subpath.iter().copied()));
        let curves: Vec<Bezier<2>> = drawn.map(Bezier::try_from).collect::<Result<_, _>>()?;
        if !curves.is_empty() {
            refitted.extend(fit_path(&Spline::of_pieces(&curves)?, options)?.into_iter().skip(1));
        }
        refitted.extend(subpath.last().copied().filter(|&last| last == PathEl::ClosePath));
    }
    Ok(refitted)
}
