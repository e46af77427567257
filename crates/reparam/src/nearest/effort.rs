//! How hard the search tries: its rounds, and a cap on its work.

use poly::Scalar;

use super::fibres::{CLEAR_GAP, Fibres, Removals};
use crate::problem::Problem;
use crate::shape::Shape;
use Removals::{Clear, Doubtful, Nothing, Obvious};

pub(super) struct Effort {
    /// The number of fibres by the end of the round.
    pub(super) fibres: usize,
    /// The frames that are searched.
    pub(super) frames: usize,
    /// The gap that a fibre must show for its index to be tried.
    gap: f64,
    /// Up to this degree of P, trying an index without that gap costs little.
    blind_degree: usize,
    /// The starts that are refined for each shape.
    pub(super) starts: usize,
    pub(super) removals: Removals,
}

/// One fibre settles a well-conditioned curve. The later rounds are for the others.
#[rustfmt::skip]
pub(super) const ROUNDS: [Effort; 5] = [
    Effort { fibres: 1, frames: 1, gap: CLEAR_GAP, blind_degree: 0, starts: 1, removals: Obvious },
    Effort { fibres: 4, frames: 2, gap: CLEAR_GAP, blind_degree: 0, starts: 2, removals: Clear },
    Effort { fibres: 24, frames: 2, gap: 3.0, blind_degree: 12, starts: 3, removals: Clear },
    Effort { fibres: 160, frames: 2, gap: 2.0, blind_degree: 24, starts: 5, removals: Clear },
    Effort { fibres: 160, frames: 2, gap: 0.0, blind_degree: 0, starts: 5, removals: Nothing },
];

/// For a curve that no round has reduced.
pub(super) const LAST_RESORT: Effort = Effort {
    fibres: 1,
    frames: 1,
    gap: CLEAR_GAP,
    blind_degree: 24,
    starts: 5,
    removals: Doubtful,
};

/// For an index that was asked for.
pub(super) const ASKED: Effort =
    Effort { fibres: 24, frames: 2, gap: 0.0, blind_degree: 0, starts: 6, removals: Clear };

impl Effort {
    /// Whether the fibres speak for the shape enough for this round to try it.
    pub(super) fn supports<T: Scalar>(&self, shape: &Shape, fibres: &Fibres<'_, T>) -> bool {
        shape.index == 1
            || fibres.problem.degree() <= self.blind_degree
            || fibres.gap(shape.index) >= self.gap
    }
}

/// The floating-point operations that a search may shape to spend after its first start.
const BUDGET: f64 = 2e11;

/// The steps that a start is expected to take.
const STEPS: f64 = 30.0;

/// The operations in one fibre of degree n, over n².
const FIBRE_COST: f64 = 400.0;

/// What is left to spend. It counts operations, not time, so the answer is the same on every run.
pub(super) struct Budget {
    left: f64,
    degree: f64,
    parts: f64,
    has_started: bool,
}

impl Budget {
    pub(super) fn new<T: Scalar>(problem: &Problem<'_, T>) -> Self {
        let degree = problem.degree();
        let parts: usize = problem.groups.iter().map(|group| group.parts.len()).sum();
        Self { left: BUDGET, degree: degree as f64, parts: parts as f64, has_started: false }
    }

    /// How many of these can be had for at most half of what is left, which is then charged.
    fn take(&mut self, wanted: usize, each: f64) -> usize {
        let count = wanted.min((0.5 * self.left / each) as usize);
        self.left -= count as f64 * each;
        count
    }

    pub(super) fn fibres(&mut self, wanted: usize) -> usize {
        self.take(wanted, FIBRE_COST * self.degree.powi(2)).max(wanted.min(2))
    }

    /// The starts that can be afforded for a shape. The first of a search always can.
    pub(super) fn starts(&mut self, shape: &Shape, wanted: usize) -> usize {
        let (n, m, unknowns) = (self.degree, shape.degree() as f64, 2.0 * shape.index as f64);
        let step = n * n * (m / 3.0 + 20.0 * self.parts)
            + 3.0 * n * m * m
            + 2.0 * self.parts * n * unknowns * (unknowns + 2.0 * m);
        let least = usize::from(!std::mem::replace(&mut self.has_started, true));
        self.take(wanted, STEPS * step).max(least)
    }
}
