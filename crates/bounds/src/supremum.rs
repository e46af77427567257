//! A proved upper bound on a vector of rational functions, by branch and bound.
//!
//! Where the Bernstein coefficients Eᵢ of a denominator have one sign, D/E is a convex combination
//! of the ratios Dᵢ/Eᵢ. The largest ratio bounds a cell from above, and the ratios at its ends are
//! values. The cell with the highest bound is halved until the two meet.

use poly::kernel::norm;

use crate::ball::{Ball, UP};
use crate::bernstein::Bernstein;
use crate::chart::Chart;
use crate::queue::Queue;

/// The ball operations that one search may spend: under a second.
pub(crate) const MAX_WORK: usize = 200_000_000;

/// The halvings that one search may make. A smooth function needs under a hundred.
pub(crate) const MAX_HALVINGS: usize = 20_000;

/// A bound within this factor of its own rounding cannot be tightened.
const NOISE_MARGIN: f64 = 4.0;

/// What is bounded.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    /// The Euclidean norm of the vector.
    Length,
    /// The norm of its positive entries.
    Excess,
}

/// A vector of ratios on one interval. Each is a numerator and a denominator of one degree.
pub(crate) struct Cell {
    pub(crate) chart: Chart,
    pub(crate) ratios: Vec<[Bernstein; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Supremum {
    /// Proved.
    pub(crate) bound: f64,
    /// The largest value seen, computed to rounding.
    pub(crate) seen: f64,
    /// The parameter where it was seen.
    pub(crate) at: f64,
}

pub(crate) struct Bounded {
    pub(crate) bound: f64,
    /// The part of the bound that is rounding, and that halving cannot lower.
    noise: f64,
}

/// a/b rounded up, for a ≥ 0 and b > 0.
pub(crate) fn divide_up(a: f64, b: f64) -> f64 {
    if a == 0.0 { 0.0 } else { (a / b).next_up() }
}

/// The Euclidean norm, rounded up.
pub(crate) fn length_up(values: &[f64]) -> f64 {
    // The norm makes at most two roundings an entry, and one more if it is subnormal.
    match norm(values) * UP.powi(1 + values.len() as i32 / 8) {
        0.0 => 0.0,
        length if length.is_nan() => f64::INFINITY,
        length => length.next_up(),
    }
}

impl Cell {
    pub(crate) fn bound(&self, measure: Measure) -> Bounded {
        let (mut bounds, mut noise) = (Vec::with_capacity(self.ratios.len()), 0.0_f64);
        for [num, den] in &self.ratios {
            let Some(sign) = den.sign() else {
                let noise = if den.is_noise() { f64::INFINITY } else { 0.0 };
                return Bounded { bound: f64::INFINITY, noise };
            };
            let signed = |x: &Ball| if sign > 0.0 { *x } else { -*x };
            let mut bound = 0.0_f64;
            for (d, e) in num.0.iter().map(signed).zip(den.0.iter().map(signed)) {
                let size =
                    if measure == Measure::Length { d.upper_abs() } else { d.upper().max(0.0) };
                bound = bound.max(divide_up(size, e.lower()));
                noise = noise.max(d.radius() / e.centre());
            }
            bounds.push(bound);
        }
        Bounded { bound: length_up(&bounds), noise }
    }

    /// The values at the two ends, each with its parameter.
    fn ends(&self, measure: Measure) -> [(f64, f64); 2] {
        let value = |end: usize| {
            let ratio = |[num, den]: &[Bernstein; 2]| {
                let i = end * (num.0.len() - 1);
                let ratio = num.0[i].centre() / den.0[i].centre();
                if measure == Measure::Length { ratio } else { ratio.max(0.0) }
            };
            norm(&self.ratios.iter().map(ratio).collect::<Vec<_>>())
        };
        [0, 1].map(|end| (value(end), self.chart.parameters()[end]))
    }

    pub(crate) fn halves(self) -> [Self; 2] {
        let mut halves = self.chart.halves().map(|chart| Self { chart, ratios: Vec::new() });
        for [num, den] in self.ratios {
            for ((half, num), den) in halves.iter_mut().zip(num.halves()).zip(den.halves()) {
                half.ratios.push([num, den]);
            }
        }
        halves
    }
}

/// Bounds the measure over the cells, tightening until `enough` or until the work runs out. The
/// bound is true either way. No cells prove nothing, and give an infinite one.
pub(crate) fn supremum(
    cells: Vec<Cell>,
    measure: Measure,
    enough: impl Fn(&Supremum) -> bool,
) -> Supremum {
    let cost =
        cells.first().map_or(1, |cell| cell.ratios.iter().flatten().map(Bernstein::cost).sum());
    let at = cells.first().map_or(0.0, |cell| cell.chart.parameters()[0]);
    let mut found = Supremum { bound: f64::INFINITY, seen: 0.0, at };
    let mut queue = Queue::new();
    let mut halvings = MAX_HALVINGS.min(MAX_WORK / cost.max(1));
    let mut new = cells;
    loop {
        for cell in new {
            for (value, at) in cell.ends(measure) {
                if value > found.seen {
                    (found.seen, found.at) = (value, at);
                }
            }
            let Bounded { bound, noise } = cell.bound(measure);
            queue.push(bound, (noise, cell));
        }
        let Some((bound, (noise, worst))) = queue.pop() else { return found };
        found.bound = bound;
        if enough(&found) || bound <= NOISE_MARGIN * noise || halvings == 0 {
            return found;
        }
        halvings -= 1;
        new = worst.halves().into();
    }
}
