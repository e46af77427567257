//! The bound where rounding hides the sign of b·B.
//!
//! A product squares the smallness of its factors, and a halving keeps the rounding of the whole
//! interval. So here the factors stay apart, and are expanded afresh on each cell. The bound is
//! the largest |D| over the least |b| and |B|, which comes down more slowly, but is finite wherever
//! neither factor can vanish.

use crate::chart::Chart;
use crate::difference::{Difference, degree};
use crate::queue::Queue;
use crate::supremum::{MAX_HALVINGS, MAX_WORK, Supremum, divide_up, length_up};

/// The ball operations in expanding one coefficient on one cell, at most.
const EXPANSION_COST: usize = 400;

/// Tightens until `enough`, or until the work runs out. The bound is true either way.
pub(crate) fn supremum(
    difference: &Difference,
    [low, high]: [f64; 2],
    enough: impl Fn(&Supremum) -> bool,
) -> Supremum {
    let total = difference.ratios.iter().map(degree).max().unwrap_or(0);
    let cost = EXPANSION_COST * (total + 1) * difference.ratios.len().max(1);
    let mut found = Supremum { bound: f64::INFINITY, seen: 0.0, at: low };
    let (mut queue, mut new) = (Queue::new(), Chart::mesh(low, high, total));
    for _ in 0..(MAX_HALVINGS / 4).min(MAX_WORK / cost).max(1) {
        for chart in new {
            let at = chart.parameters()[0].clamp(low, high);
            let value = difference.length_at(at);
            if value > found.seen {
                (found.seen, found.at) = (value, at);
            }
            queue.push(bound(difference, chart), chart);
        }
        let Some((bound, worst)) = queue.pop() else { break };
        found.bound = bound;
        if enough(&found) || worst.end <= worst.start.next_up() {
            break;
        }
        new = worst.halves().into();
    }
    found
}

fn bound(difference: &Difference, chart: Chart) -> f64 {
    let mut bounds = Vec::with_capacity(difference.ratios.len());
    for (ratio, [b, big_b]) in difference.ratios.iter().zip(&difference.factors) {
        let total = degree(ratio);
        let mut bound = chart.express(&ratio[0], total).largest();
        for factor in [chart.express(b, b.degree()), chart.express(big_b, total - b.degree())] {
            let Some(least) = factor.least() else { return f64::INFINITY };
            bound = divide_up(bound, least);
        }
        bounds.push(bound);
    }
    length_up(&bounds)
}
