//! Where a denominator may vanish.

use std::collections::VecDeque;

use poly::Poly;

use crate::ball::Ball;
use crate::bernstein::Bernstein;
use crate::chart::Chart;
use crate::supremum::{MAX_HALVINGS, MAX_WORK};

/// A zero is isolated to this share of its size.
const RESOLUTION: f64 = 1e-14;

/// A zero at 0 has no size, and is isolated to this width.
const SMALLEST_WIDTH: f64 = 1e-30;

/// The most expansions that go into one suspect cell.
const MAX_FRESH_CELLS: usize = 256;

/// The neighbourhood left out on each side of a pole, as a share of the interval's length, or of
/// max(1, |pole|) if that is less.
pub(crate) const MARGIN: f64 = 1e-3;

/// Beyond this many poles each gets less, so that the pieces still cover most of the interval.
const FEW_POLES: f64 = 10.0;

/// The parts of the chart where the polynomial could not be proved nonzero.
pub(crate) fn suspect_cells(chart: Chart, polynomial: Bernstein) -> Vec<Chart> {
    let mut halvings = MAX_HALVINGS.min(MAX_WORK / polynomial.cost());
    // Breadth first, so that if the work runs out every suspect is about equally narrow.
    let mut open = VecDeque::from([(chart, polynomial)]);
    let mut suspects = Vec::new();
    while let Some((chart, polynomial)) = open.pop_front() {
        if polynomial.sign().is_some() {
            continue;
        }
        if is_narrow(chart) || polynomial.is_noise() || halvings == 0 {
            suspects.push(chart);
        } else {
            halvings -= 1;
            open.extend(chart.halves().into_iter().zip(polynomial.halves()));
        }
    }
    suspects
}

fn is_narrow(chart: Chart) -> bool {
    chart.end - chart.start <= RESOLUTION * chart.end.abs() + SMALLEST_WIDTH
}

/// Cells of one chart, with those that touch made one.
fn merged(mut cells: Vec<Chart>) -> Vec<Chart> {
    cells.sort_by(|a, b| a.start.total_cmp(&b.start));
    cells.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        kept.end = if touches { kept.end.max(next.end) } else { kept.end };
        touches
    });
    cells
}

/// The parts of a suspect cell that are still suspect when the polynomial is expanded afresh on
/// each. Halving keeps the rounding of the whole chart, which can hide a small value.
fn suspects_afresh(cell: Chart, den: &Poly<Ball>) -> Vec<Chart> {
    let (mut open, mut suspects) = (VecDeque::from([cell]), Vec::new());
    for _ in 0..MAX_FRESH_CELLS {
        let Some(chart) = open.pop_front() else { break };
        let polynomial = chart.express(den, den.degree());
        if polynomial.is_noise() || (is_narrow(chart) && polynomial.sign().is_none()) {
            suspects.push(chart);
        } else if polynomial.sign().is_none() {
            open.extend(chart.halves());
        }
    }
    suspects.extend(open);
    suspects
}

/// Disjoint intervals, in order, outside which no denominator vanishes on [`low`, `high`].
pub(crate) fn isolate(denominators: &[&Poly<Ball>], low: f64, high: f64) -> Vec<[f64; 2]> {
    let mut suspects = Vec::new();
    for den in denominators {
        for chart in Chart::mesh(low, high, den.degree()) {
            let cells = suspect_cells(chart, chart.express(den, den.degree()));
            let cells = merged(cells.into_iter().map(|cell| cell.widened_within(chart)).collect());
            for cell in cells.into_iter().flat_map(|cell| suspects_afresh(cell, den)) {
                let [a, b] = cell.parameters().map(|t| t.clamp(low, high));
                suspects.push([a.min(b), a.max(b)]);
            }
        }
    }
    suspects.sort_by(|a, b| a[0].total_cmp(&b[0]));
    suspects.dedup_by(|next, kept| {
        let touches = next[0] <= kept[1] + 8.0 * RESOLUTION * kept[1].abs();
        if touches {
            kept[1] = kept[1].max(next[1]);
        }
        touches
    });
    suspects
}

/// The simplest point of a suspect interval to report as its pole.
pub(crate) fn representative([low, high]: [f64; 2]) -> f64 {
    let middle = if low.is_finite() && high.is_finite() {
        low.midpoint(high)
    } else {
        low.max(high.min(0.0))
    };
    let rounded = (middle * 1e6).round() / 1e6;
    if (low..=high).contains(&rounded) { rounded + 0.0 } else { middle }
}

/// The parts of [`low`, `high`] that keep a margin from these suspects, which are in order.
#[doc(hidden)]
pub fn between_poles(suspects: &[[f64; 2]], low: f64, high: f64) -> Vec<[f64; 2]> {
    if suspects.is_empty() {
        return vec![[low, high]];
    }
    let share = MARGIN / (suspects.len() as f64 / FEW_POLES).max(1.0);
    let margin = |t: f64| {
        let wanted = share * (high - low).min(t.abs().clamp(1.0, f64::MAX));
        wanted.max(RESOLUTION * t.abs().min(f64::MAX))
    };
    let gaps = suspects.iter().map(|&[a, b]| [a - margin(a), b + margin(b)]);
    let (mut pieces, mut start) = (Vec::new(), low);
    for [end, next] in gaps.chain([[high, high]]) {
        if start < end {
            pieces.push([start, end]);
        }
        start = start.max(next);
    }
    pieces
}
