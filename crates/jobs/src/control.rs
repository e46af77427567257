//! A curve that a record gives by its control points.

use spline::{Bezier, Net, Spline};

use crate::number::{Count, Real};
use crate::{Outcome, invalid};

/// The fields of the record.
pub(crate) struct Control<'a> {
    pub(crate) degree: &'a Option<Count>,
    pub(crate) points: &'a Option<Vec<Vec<Real>>>,
    pub(crate) weights: &'a Option<Vec<Real>>,
    pub(crate) knots: &'a Option<Vec<Real>>,
}

fn plain(list: &[Real]) -> Vec<f64> {
    list.iter().map(|value| value.0).collect()
}

impl Control<'_> {
    pub(crate) fn is_in_space(&self) -> bool {
        self.points.iter().flatten().next().is_some_and(|first| first.len() == 3)
    }

    pub(crate) fn spline<const D: usize>(&self) -> Outcome<Spline<D>> {
        let mut points: Vec<[f64; D]> = Vec::new();
        for (i, point) in self.points.iter().flatten().enumerate() {
            if point.len() != D {
                let found = point.len();
                return Err(invalid(format!(
                    "point {i} has {found} coordinates; give every point 2, or every point 3"
                )));
            }
            points.push(std::array::from_fn(|k| point[k].0));
        }
        let (count, degree) = (points.len(), self.degree.map(|degree| degree.0));
        let weights = self.weights.as_deref().map_or_else(|| vec![1.0; count], plain);
        match (self.knots, degree) {
            (Some(knots), _) => Ok(Spline::from_written(degree, points, weights, plain(knots))?),
            (None, Some(degree)) if degree + 1 != count => Err(invalid(format!(
                "{count} points are not one Bézier curve of degree {degree}; add \"knots\""
            ))),
            (None, _) => Ok(Bezier::rational(points, weights)?.into()),
        }
    }

    /// The formula of a Bézier curve for t in [0, 1], if there are points.
    pub(crate) fn text(&self) -> Outcome<Option<String>> {
        match self.points {
            None => Ok(None),
            Some(_) if self.is_in_space() => self.text_in::<3>().map(Some),
            Some(_) => self.text_in::<2>().map(Some),
        }
    }

    fn text_in<const D: usize>(&self) -> Outcome<String> {
        let spline = self.spline::<D>()?;
        let (degree, knots) = (spline.degree(), spline.knots());
        let is_bezier = knots.len() == 2 * degree + 2
            && knots[1..=degree].iter().all(|&knot| knot == 0.0)
            && knots[degree + 1..=2 * degree].iter().all(|&knot| knot == 1.0);
        if !is_bezier {
            return Err(invalid(
                "these knots are not those of one Bézier curve on [0, 1]; give one span without knots, or use `simplify`",
            ));
        }
        Ok(Bezier::rational(spline.points(), spline.weights())?.to_text())
    }
}

/// A Bézier patch from its rows of points.
pub(crate) fn net(points: &[Vec<Vec<Real>>], weights: Option<&[Vec<Real>]>) -> Outcome<Net> {
    let point = |point: &Vec<Real>| <[f64; 3]>::try_from(plain(point)).ok();
    let rows: Option<_> = points.iter().map(|row| row.iter().map(point).collect()).collect();
    let rows = rows.ok_or_else(|| {
        invalid("a point of the net does not have 3 coordinates; give rows of points in space")
    })?;
    Ok(Net::new(rows, weights.map(|rows| rows.iter().map(|row| plain(row)).collect()))?)
}
