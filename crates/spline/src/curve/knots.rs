//! Knot vectors as programs write them.

use crate::{Error, Spline};

impl<const D: usize> Spline<D> {
    /// The spline with n points whose knots are in any of the usual forms:
    ///
    /// - n + `degree` + 1 of them, clamped or not, as [`rational`](Self::rational) takes them;
    /// - two fewer, without the first and the last, as Rhino writes them;
    /// - periodic, with the first points not repeated at the end: the n + 1 knots of one period, or
    ///   those with `degree` more on each side.
    ///
    /// Without a degree it is the first form, unless the ends of the knots or the points show the
    /// second. Knots that are clamped for neither are refused.
    pub fn from_written(
        degree: Option<usize>,
        points: impl Into<Vec<[f64; D]>>,
        weights: impl Into<Vec<f64>>,
        knots: impl Into<Vec<f64>>,
    ) -> Result<Self, Error> {
        let (mut points, mut weights, mut knots) = (points.into(), weights.into(), knots.into());
        let degree = degree.map_or_else(|| implied_degree(&points, &knots), Ok)?;
        let count = points.len();
        if degree == 0 || degree > count || weights.len() != count {
            return Self::rational(degree, points, weights, knots);
        }
        // For degree 2, a period has as many knots as the short form.
        let is_short = knots.len() + 1 == count + degree
            && (degree != 2 || knots[0] == knots[1] || wraps(&points, degree));
        if is_short && !knots.is_empty() {
            knots = [&knots[..1], &knots[..], &knots[knots.len() - 1..]].concat();
        } else if knots.len() == count + 1 {
            let period = knots[count] - knots[0];
            let before = knots[count - degree..count].iter().map(|knot| knot - period);
            let after = knots[1..=degree].iter().map(|knot| knot + period);
            knots = before.chain(knots.iter().copied()).chain(after).collect();
        }
        let is_clamped =
            knots.get(degree) == knots.first() && knots.iter().rev().nth(degree) == knots.last();
        if knots.len() == count + 2 * degree + 1 && !is_clamped {
            points.extend_from_within(..degree);
            weights.extend_from_within(..degree);
        }
        Self::rational(degree, points, weights, knots)
    }
}

/// Whether the last points repeat the first, as those of a periodic spline do.
fn wraps<const D: usize>(points: &[[f64; D]], degree: usize) -> bool {
    points.len() > 2 * degree && points[..degree] == points[points.len() - degree..]
}

fn implied_degree<const D: usize>(points: &[[f64; D]], knots: &[f64]) -> Result<usize, Error> {
    let short = (knots.len() + 1).saturating_sub(points.len());
    let full = short.saturating_sub(2);
    let leading = knots.iter().take_while(|&&knot| knot == knots[0]).count();
    let trailing = knots.iter().rev().take_while(|&knot| Some(knot) == knots.last()).count();
    if short > 0 && (leading == short && trailing == short || wraps(points, short)) {
        Ok(short)
    } else if leading.max(trailing) <= full + 1 || knots.first() == knots.last() {
        Ok(full)
    } else {
        Err(Error::Ambiguous { knots: knots.len(), points: points.len() })
    }
}
