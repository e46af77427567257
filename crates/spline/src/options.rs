use crate::{Error, MAX_DEGREE, Spline};

/// The finer controls of [`simplify_with`](crate::simplify_with).
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(crate) max_deviation: Option<f64>,
    pub(crate) polynomial: bool,
    pub(crate) keeps_end_tangents: bool,
    pub(crate) neighbours: [Option<[f64; 3]>; 2],
    pub(crate) keeps_joints: bool,
    pub(crate) polylines: bool,
    pub(crate) max_degree: Option<usize>,
}

impl Options {
    /// Unless it is set, the largest deviation is this share of the curve's [`size`](Spline::size),
    /// or 16 roundings of its largest coordinate if that is more.
    pub const DEFAULT_SHARE: f64 = 1e-6;

    /// The default deviation, and rational pieces allowed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the largest Hausdorff distance accepted, in the units of the points.
    pub fn max_deviation(self, distance: f64) -> Self {
        Self { max_deviation: Some(distance), ..self }
    }

    /// Whether a span may only be reduced to polynomial pieces, as fonts and SVG paths need.
    pub fn polynomial(self, polynomial: bool) -> Self {
        Self { polynomial, ..self }
    }

    /// Whether [`join`](crate::join()) and [`arcs`](crate::arcs()) must keep the direction at each
    /// end of the curve, to half a degree, because something else continues there.
    pub fn keep_end_tangents(self, keeps_end_tangents: bool) -> Self {
        Self { keeps_end_tangents, ..self }
    }

    /// Whether [`arcs`](crate::arcs()) takes a spline of degree 1 for the chords of a curve. A vertex is
    /// then a corner only if no line or arc through the vertices passes it within the deviation, which
    /// is proved against the chords. Chords whose vertices lie on one circle give that circle.
    pub fn polylines(self, polylines: bool) -> Self {
        Self { polylines, ..self }
    }

    /// Sets the highest degree of a piece, from 1 to [`MAX_DEGREE`]. Unless it is set, that is 3 for
    /// [`fewest`](crate::fewest()) and [`MAX_DEGREE`] for [`single`](crate::single()).
    pub fn max_degree(self, degree: usize) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    pub(crate) fn degree_or(&self, default: usize) -> Result<usize, Error> {
        let degree = self.max_degree.unwrap_or(default);
        (1..=MAX_DEGREE).contains(&degree).then_some(degree).ok_or(Error::MaxDegree(degree))
    }

    /// The direction of travel of what comes before the curve, and of what comes after it. Those
    /// joints are kept as the curve's own are, and [`as_one`](crate::as_one()) keeps them all too.
    #[doc(hidden)]
    pub fn between(self, neighbours: [Option<[f64; 3]>; 2]) -> Self {
        Self { neighbours, keeps_joints: true, ..self }
    }

    pub(crate) fn tolerance<const D: usize>(&self, spline: &Spline<D>) -> Result<f64, Error> {
        let tolerance = match self.max_deviation {
            Some(distance) if distance > 0.0 && distance.is_finite() => Ok(distance),
            Some(distance) => Err(Error::Tolerance(distance)),
            None => {
                let rounding =
                    16.0 * f64::EPSILON * poly::kernel::peak(spline.points().as_flattened());
                Ok((Self::DEFAULT_SHARE * spline.size()).max(rounding).max(1e-290))
            }
        }?;
        if spline.uncertainty < tolerance {
            Ok(tolerance)
        } else {
            Err(Error::Rounding(spline.uncertainty))
        }
    }
}
