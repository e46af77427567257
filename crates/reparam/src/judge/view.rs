//! The shape change: how far an answer's points are from the input's, as a share of its size.
//!
//! No norm of coefficients sees a shape: where large terms cancel, a change of 1e-9 draws another
//! curve. So both are evaluated on a grid, along one curve or along several lines of a surface. The
//! shape change is the largest gap, except near a pole, where the least movement of the pole
//! makes a wide gap: within a step of it for each of its order, and on for as long as the curve is remote. Infinity counts as a pole.
//!
//! A bump can be narrower than a step, so the points next to the denominators' nearly real roots are
//! compared too. The figure is measured, not proved. It costs O(n) a point, and O(n²) for the roots.

use std::cell::OnceCell;

use poly::kernel::roots;
use poly::{Curve, Poly, RationalFunction, Scalar};

use super::grid::Grid;
use super::points::{Block, Lanes, point, points, vanishing};
use super::portrait::Portrait;

/// A root of a denominator within this many steps of the grid's line is a pole, or as good as one.
const POLE: f64 = 0.1;

/// One within this many is real.
const REAL: f64 = 1e-7;

/// A denominator that is below this share of its terms vanishes but for rounding.
const ROUNDING: f64 = 1e-13;

/// Where it does, the input has no points to speak of, unless that is so of more than this share.
const MOST_LOST: f64 = 0.25;

/// Q and R along one line.
pub(crate) type Composed<'a, T> = (&'a Curve<T>, &'a RationalFunction<T>);

#[derive(Clone, Copy)]
pub(crate) struct Change {
    pub(crate) whole: f64,
    /// Without the spikes that the answer has cancelled. Noise makes one of a double common root.
    pub(crate) unexplained: f64,
}

impl From<f64> for Change {
    fn from(whole: f64) -> Self {
        Self { whole, unexplained: whole }
    }
}

/// The input, and where it is looked at.
pub(crate) struct View<T> {
    lines: Vec<(Curve<T>, Grid<T>)>,
    /// For each line of a surface: each denominator on it, paired with that on a line a step away. Where
    /// their signs differ, a pole lies between.
    flanks: Vec<Vec<[Poly<T>; 2]>>,
    blocks: Vec<Vec<Block<T>>>,
    portrait: Portrait<T>,
    roots: OnceCell<Roots<T>>,
}

/// What the roots of the denominators say.
struct Roots<T> {
    is_near_a_pole: Vec<bool>,
    /// The points that are lost in rounding, as they are round a common root of high multiplicity.
    lost: Vec<usize>,
    bumps: Vec<Bump<T>>,
}

/// A parameter next to a pair of complex roots.
struct Bump<T> {
    line: usize,
    at: T,
    /// Whether it may as well be a multiple pole that noise has split. Then only its distance on the
    /// sphere counts, where all that is far out is near.
    may_be_a_pole: bool,
}

impl<T: Scalar> View<T> {
    /// There is at least one line, and all have one dimension and one number of parameters.
    pub(crate) fn new(lines: Vec<(Curve<T>, Grid<T>)>) -> Self {
        let blocks = Vec::from_iter(lines.iter().map(|(_, grid)| grid.blocks(grid.count())));
        let given = joined(&blocks, lines.iter().map(|(curve, _)| (curve, None)));
        let portrait = Portrait::new(given, lines[0].0.dimension());
        Self { lines, flanks: Vec::new(), blocks, portrait, roots: OnceCell::new() }
    }

    pub(crate) fn with_flanks(self, flanks: Vec<Vec<[Poly<T>; 2]>>) -> Self {
        Self { flanks, ..self }
    }

    /// The gap at each point of the grids, for the answer along each line.
    pub(crate) fn gaps(&self, answer: &[Composed<'_, T>]) -> Vec<f64> {
        self.portrait.gaps(&joined(&self.blocks, answer.iter().map(|&(q, r)| (q, Some(r)))))
    }

    pub(crate) fn shape_change(&self, answer: &[Composed<'_, T>]) -> Change {
        let Roots { is_near_a_pole, lost, bumps } = self.roots.get_or_init(|| self.find_roots());
        let mut gaps = self.gaps(answer);
        lost.iter().for_each(|&k| gaps[k] = f64::NAN);
        let mut change = Change::from(self.portrait.widest(gaps, is_near_a_pole));
        for &Bump { line, at, may_be_a_pole } in bumps {
            let (p, (q, r)) = (&self.lines[line].0, answer[line]);
            let (given, found) = (point(p, None, at), point(q, Some(r), at));
            let gap = self.portrait.gap_at(&given, &found, may_be_a_pole);
            change.whole = change.whole.max(gap);
            let mut pairs = p.coords().iter().zip(q.coords());
            let cancels = pairs.any(|(x, y)| y.degree() * r.degree() < x.degree());
            if !(may_be_a_pole && cancels) {
                change.unexplained = change.unexplained.max(gap);
            }
        }
        change
    }

    fn find_roots(&self) -> Roots<T> {
        let mut found = Roots { is_near_a_pole: Vec::new(), lost: Vec::new(), bumps: Vec::new() };
        for (line, (curve, grid)) in self.lines.iter().enumerate() {
            let (before, count) = (found.is_near_a_pole.len(), grid.count());
            // The positions of the real roots, and the positions and widths of the nearly real ones.
            let (mut poles, mut peaks) = (Vec::new(), Vec::new());
            for group in curve.by_denominator() {
                let den = curve.coords()[group[0]].den();
                let vanishes = |t: T| !vanishing(den, &[Block::at(t)], ROUNDING).is_empty();
                let lost = vanishing(den, &self.blocks[line], ROUNDING);
                found.lost.extend(lost.into_iter().map(|k| before + k));
                for (along, width) in
                    roots(den.coeffs()).0.iter().filter_map(|root| grid.beside(root.to_complex()))
                {
                    if width <= REAL || vanishes(grid.parameter(along)) {
                        poles.push(along);
                    } else {
                        peaks.push((along, width));
                    }
                }
            }
            let is_by_a_pole = |x: f64| poles.iter().any(|pole| (x - pole).abs() < 1.0);
            // Noise of size η moves a pole of order k by η^(1/k), so its neighbourhood is k steps wide.
            let order = |pole: f64| {
                let all = poles.iter().copied().chain(peaks.iter().map(|peak| peak.0));
                all.filter(|other| (other - pole).abs() < POLE).count() as f64
            };
            let is_beside_a_pole = |x: f64| {
                let (t, mut flanks) =
                    (grid.parameter(x), self.flanks.get(line).into_iter().flatten());
                flanks.any(|[a, b]| (a.eval(t) * b.eval(t)).to_complex().re < 0.0)
            };
            let mut is_near = Vec::from_iter((0..count).map(|k| grid.is_far_out(k)));
            let spikes = peaks.iter().filter(|peak| peak.1 < POLE).map(|peak| (peak.0, 1.0));
            for (centre, width) in poles.iter().map(|&pole| (pole, order(pole))).chain(spikes) {
                let steps = (centre - width) as usize..count.min((centre + width + 1.0) as usize);
                steps.for_each(|k| is_near[k] |= (k as f64 - centre).abs() < width);
            }
            if self.flanks.get(line).is_some() {
                (0..count).for_each(|k| is_near[k] |= is_beside_a_pole(k as f64));
            }
            // A multiple pole makes the curve remote, and sensitive, for several steps.
            let mut spread = |from: usize, to: usize| {
                if is_near[from] && self.portrait.is_remote(before + to) {
                    is_near[to] = true;
                }
            };
            (1..count).for_each(|k| spread(k - 1, k));
            (1..count).rev().for_each(|k| spread(k, k - 1));
            // Noise scatters a multiple pole into real and complex roots, which make no bump.
            let is_a_bump = |x: f64| !is_by_a_pole(x) && !is_beside_a_pole(x);
            for &(along, _) in peaks.iter().filter(|peak| is_a_bump(peak.0)) {
                let k = along.round() as usize;
                if along >= 0.0 && along <= (count - 1) as f64 && !grid.is_far_out(k) {
                    found.bumps.push(Bump {
                        line,
                        at: grid.parameter(along),
                        may_be_a_pole: is_near[k],
                    });
                }
            }
            found.is_near_a_pole.extend(is_near);
        }
        found.lost.sort_unstable();
        found.lost.dedup();
        if found.lost.len() as f64 > MOST_LOST * found.is_near_a_pole.len() as f64 {
            found.lost.clear();
        }
        found
    }
}

/// The points along all lines, one line after another.
fn joined<'a, T: Scalar>(
    blocks: &[Vec<Block<T>>],
    curves: impl Iterator<Item = (&'a Curve<T>, Option<&'a RationalFunction<T>>)>,
) -> Vec<Lanes<T>> {
    let lines =
        curves.zip(blocks).map(|((curve, map), blocks)| points::<T, true>(curve, map, blocks));
    let join = |mut all: Vec<_>, line| {
        all.extend(line);
        all
    };
    lines.reduce(join).unwrap_or_default()
}
