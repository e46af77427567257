//! Branch and bound for a vector of ratios over a rectangle, in the tensor Bernstein basis.
//!
//! Where a denominator's coefficients have one sign, its ratio is a convex combination of the ratios of
//! coefficients. An interval is a rectangle whose patches have one row.

use num_traits::Zero;
use poly::kernel::norm;

use crate::Error;
use crate::ball::Ball;
use crate::bernstein::Bernstein;
use crate::error::check_consistent;
use crate::queue::Queue;
use crate::supremum::{MAX_HALVINGS, MAX_WORK, divide_up, length_up};

/// Tightening stops when the bound is within this factor of a value that is attained.
const TARGET: f64 = 1.05;

/// A rectangle may take this many times the work of an interval.
pub(crate) const WORK_FACTOR: usize = 10;

/// A proved bound on a distance over a range of `N` parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound<const N: usize> {
    pub(crate) bound: f64,
    pub(crate) attained: f64,
    pub(crate) at: [f64; N],
}

impl<const N: usize> Bound<N> {
    /// That between a surface and itself.
    #[doc(hidden)]
    pub const ZERO: Self = Self { bound: 0.0, attained: 0.0, at: [0.0; N] };

    /// A number that the Euclidean distance nowhere exceeds, proved.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The largest distance found, measured.
    pub fn attained(&self) -> f64 {
        self.attained
    }

    /// Where that is.
    pub fn at(&self) -> [f64; N] {
        self.at
    }

    /// Whether the bound is within 5% of what is attained. If not it is still true, but the cap on work
    /// or the 32-digit arithmetic kept it from being tightened.
    pub fn is_sharp(&self) -> bool {
        self.bound <= TARGET * self.attained
    }
}

/// Rows of one length, which run along the first parameter.
#[derive(Clone)]
pub(crate) struct Patch(pub(crate) Vec<Bernstein>);

impl Patch {
    pub(crate) fn transposed(&self) -> Self {
        Self(
            (0..self.0[0].0.len())
                .map(|i| Bernstein(self.0.iter().map(|row| row.0[i]).collect()))
                .collect(),
        )
    }

    fn halves(&self, axis: usize) -> [Self; 2] {
        if axis == 1 {
            return self.transposed().halves(0).map(|half| half.transposed());
        }
        let (left, right) = self.0.iter().map(|row| row.clone().halves().into()).unzip();
        [Self(left), Self(right)]
    }

    /// The largest step between neighbouring coefficients along an axis.
    pub(crate) fn variation(&self, axis: usize) -> f64 {
        if axis == 1 {
            return self.transposed().variation(0);
        }
        let steps = self.0.iter().flat_map(|row| row.0.windows(2));
        steps.map(|pair| (pair[1] - pair[0]).upper_abs()).fold(0.0, f64::max)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.coefficients().all(|c| c.upper_abs().is_finite())
    }

    pub(crate) fn has_one_sign(&self) -> bool {
        self.0[0].sign().is_some_and(|sign| self.0.iter().all(|row| row.sign() == Some(sign)))
    }

    fn coefficients(&self) -> impl Iterator<Item = Ball> {
        self.0.iter().flat_map(|row| row.0.iter().copied())
    }

    fn corner(&self, [i, j]: [usize; 2]) -> f64 {
        let row = &self.0[j * (self.0.len() - 1)].0;
        row[i * (row.len() - 1)].centre()
    }

    pub(crate) fn cost(&self) -> usize {
        self.0.len() * self.0[0].0.len() * (self.0.len() + self.0[0].0.len()) / 4 + 1
    }
}

/// Patches over one rectangle. As ratios they are numerators and denominators in turn, each pair of one size.
pub(crate) struct Cell {
    pub(crate) patches: Vec<Patch>,
    pub(crate) ranges: [[f64; 2]; 2],
    pub(crate) depth: usize,
}

impl Cell {
    fn halves(&self) -> [Self; 2] {
        let is_interval = self.patches.iter().all(|patch| patch.0.len() == 1);
        // A denominator without a sign is cut across the way that it changes.
        let unsigned = self.patches.iter().skip(1).step_by(2).find(|den| !den.has_one_sign());
        let axis = match unsigned {
            _ if is_interval => 0,
            Some(den) => usize::from(den.variation(1) > den.variation(0)),
            None => self.depth % 2,
        };
        let (left, right) = self.patches.iter().map(|patch| patch.halves(axis).into()).unzip();
        let middle = self.ranges[axis][0].midpoint(self.ranges[axis][1]);
        let mut halves = [left, right].map(|patches| Self {
            patches,
            ranges: self.ranges,
            depth: self.depth + 1,
        });
        (halves[0].ranges[axis][1], halves[1].ranges[axis][0]) = (middle, middle);
        halves
    }

    fn cost(&self) -> usize {
        self.patches.iter().map(Patch::cost).sum()
    }

    fn bound(&self) -> f64 {
        let ratio = |pair: &[Patch]| {
            if pair[0].coefficients().all(|c| c.is_zero()) {
                return 0.0;
            }
            if !pair[1].has_one_sign() {
                return f64::INFINITY;
            }
            let ratios = pair[0]
                .coefficients()
                .zip(pair[1].coefficients())
                .map(|(a, b)| divide_up(a.upper_abs(), b.lower().max(-b.upper())));
            ratios.fold(
                0.0,
                |largest: f64, ratio| {
                    if ratio.is_nan() { f64::INFINITY } else { largest.max(ratio) }
                },
            )
        };
        length_up(&Vec::from_iter(self.patches.chunks(2).map(ratio)))
    }

    /// Raises what is attained to the values at the corners.
    fn measure(&self, found: &mut Bound<2>) {
        for corner in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let value = norm(&Vec::from_iter(
                self.patches.chunks(2).map(|pair| pair[0].corner(corner) / pair[1].corner(corner)),
            ));
            if value > found.attained {
                (found.attained, found.at) =
                    (value, [0, 1].map(|axis| self.ranges[axis][corner[axis]]));
            }
        }
    }
}

/// The highest bound of any cell, after halving the highest until it is sharp or the work runs out.
/// The denominators must have been proved nonzero. No cells prove nothing.
pub(crate) fn supremum(cells: Vec<Cell>) -> Result<Bound<2>, Error> {
    let at = cells.first().map_or([0.0; 2], |cell| cell.ranges.map(|range| range[0]));
    let (mut found, mut open, mut work) =
        (Bound { bound: f64::INFINITY, attained: 0.0, at }, Queue::new(), 0);
    let mut new = cells;
    for halvings in 0.. {
        for cell in new {
            cell.measure(&mut found);
            open.push(cell.bound(), cell);
        }
        let Some((bound, cell)) = open.pop() else { break };
        (found.bound, work) = (bound, work + cell.cost());
        let is_noise = bound.is_finite()
            && cell.patches.iter().step_by(2).flat_map(|patch| &patch.0).all(Bernstein::is_noise);
        if found.is_sharp() || is_noise || halvings == MAX_HALVINGS || work > WORK_FACTOR * MAX_WORK
        {
            break;
        }
        new = cell.halves().into();
    }
    if !found.bound.is_finite() {
        return Err(Error::Unproved);
    }
    check_consistent(found.bound, found.attained, 0.0).map(|()| found)
}
