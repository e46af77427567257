//! The proved deviation of a reduced surface.

use std::ops::RangeInclusive;

use poly::{BiPoly, Poly, RationalFunction, Surface};

use crate::ball::Ball;
use crate::bernstein::Bernstein;
use crate::patch::{Cell, Patch, supremum};
use crate::product::{compose, product};
use crate::zeros::first_zero;
use crate::{Bound, Error};

/// A pole at a coordinate of 0 has no size, and is isolated to this width.
const LEAST_WIDTH: f64 = 1e-100;

/// A box on which nothing is proved as a whole is cut into this many parts each way.
const PARTS: usize = 8;

/// Bounds the Euclidean |P(u, v) − Q(r₁(u), r₂(v))| over a box. A pole in it is an error that names it.
///
/// The proof is that of [`deviation`](crate::deviation()) in two variables. Each coordinate of the
/// difference is formed as one ratio in ball arithmetic, and written in the tensor Bernstein basis. The
/// cell with the highest bound is halved, in u and in v by turns, until that bound is within 5% of a value
/// attained. A halving costs O(n³), and the work is capped.
pub fn deviation(
    p: &Surface,
    q: &Surface,
    r: &[RationalFunction; 2],
    region: [RangeInclusive<f64>; 2],
) -> Result<Bound<2>, Error> {
    of_enclosed(p.coords().iter().map(balls).collect(), q, r, region)
}

fn balls(parts: &[BiPoly; 2]) -> [BiPoly<Ball>; 2] {
    parts.each_ref().map(|part| part.map(|_, _, &c| Ball::from(c)))
}

pub(crate) fn of_enclosed(
    p: Vec<[BiPoly<Ball>; 2]>,
    q: &Surface,
    r: &[RationalFunction; 2],
    region: [RangeInclusive<f64>; 2],
) -> Result<Bound<2>, Error> {
    let ranges: [[f64; 2]; 2] = region.map(|range| range.into_inner().into());
    if !ranges.iter().all(|[low, high]| low < high && (high - low).is_finite()) {
        return Err(Error::Box);
    }
    if p.len() != q.coords().len() {
        return Err(Error::Dimension { p: p.len(), q: q.coords().len() });
    }
    let own_degree = |axis: usize| {
        p.iter().flatten().map(|part| <[usize; 2]>::from(part.degrees())[axis]).max().unwrap_or(0)
    };
    let degrees = [0, 1].map(|axis| own_degree(axis) + q.degrees()[axis] * r[axis].degree());
    let degree = degrees[0].max(degrees[1]);
    if degree > 2 * Surface::MAX_DEGREE {
        return Err(Error::TooLarge { degree, limit: 2 * Surface::MAX_DEGREE });
    }
    let (mut ratios, mut denominators) = (Vec::new(), Vec::new());
    for ([a, b], outer) in p.into_iter().zip(q.coords()) {
        let [c, d] = composed(&composed(&balls(outer), &r[0]), &r[1]);
        let (num, den) = (&times(&a, &d) - &times(&c, &b), times(&b, &d));
        let degrees = (num.degrees().0.max(den.degrees().0), num.degrees().1.max(den.degrees().1));
        ratios.extend([(num, degrees), (den, degrees)]);
        for factor in [b, d] {
            if !denominators.contains(&factor) {
                denominators.push(factor);
            }
        }
    }
    for factor in &denominators {
        let expand = |ranges| patch(factor, factor.degrees(), ranges);
        if let Some(pole) = first_zero(ranges, LEAST_WIDTH, expand)? {
            return Err(Error::PoleInBox(pole));
        }
    }
    let cell = |ranges| {
        let patches = ratios.iter().map(|(part, degrees)| patch(part, *degrees, ranges)).collect();
        Cell { patches, ranges, depth: 0 }
    };
    // Halving spreads the rounding of a denominator's largest values to where it is small. Parts of the
    // box that are expanded afresh have only their own.
    supremum(vec![cell(ranges)]).or_else(|_| {
        let [us, vs] = ranges.map(|[start, end]| {
            let inner =
                (0..PARTS).map(|k| (start + (end - start) * (k as f64 / PARTS as f64)).min(end));
            Vec::from_iter(inner.chain([end]))
        });
        let boxes = us.windows(2).flat_map(|u| vs.windows(2).map(|v| [[u[0], u[1]], [v[0], v[1]]]));
        supremum(boxes.map(cell).collect())
    })
}

/// A coordinate with `r` put for its first variable and cleared of denominators, transposed.
fn composed(parts: &[BiPoly<Ball>; 2], r: &RationalFunction) -> [BiPoly<Ball>; 2] {
    let (order, map) = (
        parts[0].degrees().0.max(parts[1].degrees().0),
        r.parts().map(|part| part.map(|&c| Ball::from(c))),
    );
    parts.each_ref().map(|part| {
        BiPoly::new(part.rows().iter().map(|row| compose(row, &map, order))).transposed()
    })
}

/// The product, row by row.
fn times(a: &BiPoly<Ball>, b: &BiPoly<Ball>) -> BiPoly<Ball> {
    let mut rows = vec![Poly::zero(); a.rows().len() + b.rows().len()];
    for (j, first) in a.rows().iter().enumerate() {
        for (k, second) in b.rows().iter().enumerate() {
            rows[j + k] = &rows[j + k] + product(first, second);
        }
    }
    BiPoly::new(rows)
}

fn patch(part: &BiPoly<Ball>, degrees: (usize, usize), ranges: [[f64; 2]; 2]) -> Patch {
    let converted = |rows: &Patch, [start, end]: [f64; 2]| {
        Patch(rows.0.iter().map(|row| Bernstein::from_power(&row.0, start, end)).collect())
            .transposed()
    };
    let powers = Patch((0..=degrees.1).map(|j| Bernstein(part.row(j).padded(degrees.0))).collect());
    converted(&converted(&powers, ranges[0]), ranges[1])
}
