//! The judge of a composition Q(R): for rational curves and chains, which have a frame of their own.

use std::cell::OnceCell;

use poly::kernel::larger;
use poly::{Curve, RationalFunction, Scalar};

use super::grid::Grid;
use super::points::points;
use super::portrait::Portrait;
use super::{Change, Limits, Report, View, distance, noise};
use crate::frame::Moved;
use crate::problem::Problem;

/// A number of points, and the share of the size within which every gap must be for those to do. That
/// leaves room for the gap to be far wider between them.
const GLANCES: [(usize, f64); 3] = [(8, 1e-10), (16, 2e-5), (32, 2e-4)];

pub(crate) struct Judge<'a, T> {
    pub(crate) given: &'a Problem<'a, T>,
    /// The curve's own frame, unless that is the given one.
    pub(crate) own: Option<&'a Moved<T>>,
    pub(crate) grid: Grid<T>,
    view: OnceCell<View<T>>,
}

impl<'a, T: Scalar> Judge<'a, T> {
    pub(crate) fn new(given: &'a Problem<'a, T>, own: Option<&'a Moved<T>>, grid: Grid<T>) -> Self {
        Self { given, own, grid, view: OnceCell::new() }
    }

    /// Completes a report that holds the distance. The shape change is measured only if the coefficients
    /// are near. `None` if the numbers overflow in the own frame.
    pub(crate) fn judge(
        &self,
        (q, r): (&Curve<T>, &RationalFunction<T>),
        report: &mut Report,
        limits: &Limits,
        may_glance: bool,
    ) -> Option<()> {
        if let Some(own) = self.own {
            let (q, r) = own.enter(q, r)?;
            report.own_distance = distance(&own.curve, &q, &r).ok()?;
        }
        if limits.is_near(report) {
            self.compare_points((q, r), report, limits, may_glance);
        }
        Some(())
    }

    /// Measures the shape change and settles the verdict, unless that has been done. A few points may
    /// do if the caller knows of no zero next to a pole, where a narrow bump could hide.
    pub(crate) fn compare_points(
        &self,
        answer @ (q, r): (&Curve<T>, &RationalFunction<T>),
        report: &mut Report,
        limits: &Limits,
        may_glance: bool,
    ) {
        if report.shape_change.is_some() {
            return;
        }
        let change = match report.distance {
            0.0 => 0.0.into(),
            _ => (may_glance.then(|| self.glance(answer, report.own_distance)).flatten())
                .map_or_else(|| self.view().shape_change(&[answer]), Change::from),
        };
        let is_explained = limits.shows(change.unexplained) && self.explains(q, r, limits);
        limits.settle(report, change, is_explained);
    }

    /// Whether noise of the tolerance could have changed P as visibly as the answer differs from it.
    pub(crate) fn explains(&self, q: &Curve<T>, r: &RationalFunction<T>, limits: &Limits) -> bool {
        let trimmed = self.own.and_then(|own| own.trimmed.as_ref()).filter(|_| r.degree() > 1);
        let is_alike = |trimmed: &Curve<T>| {
            !limits
                .shows(View::new(vec![(trimmed.clone(), self.grid)]).shape_change(&[(q, r)]).whole)
        };
        noise::explains(self.given, q, r, limits.tolerance) || trimmed.is_some_and(is_alike)
    }

    pub(crate) fn view(&self) -> &View<T> {
        self.view.get_or_init(|| View::new(vec![(self.given.curve.clone(), self.grid)]))
    }

    /// The widest gap at a few points, if that settles the matter. Rounding can only widen a gap, so
    /// plain arithmetic serves. A rational coordinate that is flat at those points may rise between them.
    fn glance(&self, (q, r): (&Curve<T>, &RationalFunction<T>), distance: f64) -> Option<f64> {
        let mut widest = if self.grid.is_whole_line() { distance } else { f64::INFINITY };
        for (count, allowed) in GLANCES {
            if widest <= allowed {
                let blocks = self.grid.blocks(count);
                let portrait = Portrait::new(
                    points::<T, false>(self.given.curve, None, &blocks),
                    q.dimension(),
                );
                let mut coords = self.given.curve.coords().iter().enumerate();
                if coords.any(|(k, x)| !x.is_polynomial() && portrait.is_flat(k)) {
                    return None;
                }
                let gaps = portrait.gaps(&points::<T, false>(q, Some(r), &blocks));
                widest = gaps.into_iter().fold(0.0, larger);
                if widest <= allowed {
                    return Some(widest);
                }
            }
        }
        None
    }
}
