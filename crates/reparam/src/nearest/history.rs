//! The descents that have failed, so that later rounds do not repeat them.

use std::cell::Cell;

use poly::Scalar;

use super::fit::Fit;
use crate::shape::Shape;

/// Descents that end within this share of each other's cost have found the same curve.
const SAME_END: f64 = 0.01;

/// A shape is given up when this many starts have led to the nearest curve found of it.
const REPEATS: usize = 2;

struct Descent {
    shape: Shape,
    start_cost: f64,
    end_cost: f64,
}

#[derive(Default)]
pub(super) struct History {
    descents: Vec<Descent>,
    /// The highest index of an improper curve within the tolerance that the own frame has refused.
    pub(super) refused_index: Cell<Option<usize>>,
}

impl History {
    pub(super) fn record(&mut self, shape: &Shape, start_cost: f64, end_cost: f64) {
        self.descents.push(Descent { shape: shape.clone(), start_cost, end_cost });
    }

    /// Opens every shape again.
    pub(super) fn forget_descents(&mut self) {
        self.descents.clear();
    }

    pub(super) fn is_new_start<T: Scalar>(&self, shape: &Shape, start: &Fit<T>) -> bool {
        !self.of(shape).any(|descent| start.is_like(descent.start_cost))
    }

    /// Whether another start is unlikely to lead anywhere nearer.
    pub(super) fn is_closed(&self, shape: &Shape) -> bool {
        let ends = || self.of(shape).map(|descent| descent.end_cost);
        let nearest = ends().fold(f64::INFINITY, f64::min);
        ends().filter(|end| end - nearest <= SAME_END * nearest).count() >= REPEATS
    }

    fn of(&self, shape: &Shape) -> impl Iterator<Item = &Descent> {
        self.descents.iter().filter(move |descent| descent.shape == *shape)
    }
}
