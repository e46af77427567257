//! From a point back to the parameters of a spline.

use reparam::invert::{BezierSpan, Locator};

use crate::span::input::InputSpan;
use crate::{Error, Spline};

impl<const D: usize> Spline<D> {
    /// Prepares the curve for finding its nearest points, and where it has given coordinates. The
    /// parameters are in the units of the knots, and only those in the interval count, if there is one.
    ///
    /// # Errors
    ///
    /// [`Error::Pole`] if a span goes to infinity, and [`Error::Interval`] if the interval holds none of the curve.
    ///
    /// ```
    /// let line: spline::Spline = spline::Bezier::new([[0.0, 0.0], [4.0, 0.0], [0.0, 0.0]])?.into();
    /// let nearest = line.locator(None)?.nearest(&[1.5, 1.0])?;
    /// assert!((nearest.parameters[0] - 0.25).abs() + (nearest.parameters[1] - 0.75).abs() < 1e-15);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn locator(
        &self,
        interval: Option<std::ops::RangeInclusive<f64>>,
    ) -> Result<Locator, Error> {
        let (first, last) =
            interval.map_or((f64::NEG_INFINITY, f64::INFINITY), |range| range.into_inner());
        let mut spans = Vec::new();
        for span in InputSpan::all(self, f64::MAX)? {
            let [start, end] = span.knots;
            let knots = [first.max(start), last.min(end)];
            if !(knots[0] < knots[1] && first <= last) {
                continue;
            }
            let control = match knots == span.knots {
                true => span.control,
                false => span
                    .part(knots.map(|knot| (knot - start) / (end - start)))
                    .homogeneous(span.ends[0].0),
            };
            let weights = control
                .iter()
                .map(|c| if span.is_polynomial { control[0][3] } else { c[3] })
                .collect();
            let points = control.iter().map(|c| c[..D].to_vec()).collect();
            spans.push(BezierSpan { origin: span.ends[0].0[..D].to_vec(), points, weights, knots });
        }
        if spans.is_empty() { Err(Error::Interval) } else { Ok(Locator::of_spans(&spans)) }
    }
}
