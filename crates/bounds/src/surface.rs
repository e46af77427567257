//! The proved deviation of a reduced surface.

use std::ops::RangeInclusive;

use poly::{BiPoly, Poly, RationalFunction, Surface};

use crate::ball::Ball;
use crate::bernstein::{Bernstein, binomials};
use crate::patch::{Cell, Patch, supremum};
use crate::product::{compose, product};
use crate::zeros::first_zero;
use crate::{Bound, Error};

/// A coordinate, enclosed.
type Ratio = [BiPoly<Ball>; 2];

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
///
/// # Errors
///
/// [`Error::Box`] for a region that is empty or unbounded, [`Error::PoleInBox`] for one that holds a pole,
/// and [`Error::Unproved`] if a denominator comes too near to zero to tell.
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

/// The same for Q(R(u, v)), where the map R has two coordinates over one denominator. A point where the
/// composition's denominator vanishes counts as a pole, even if its numerators vanish too.
///
/// # Errors
///
/// Those of [`deviation`], and [`Error::Dimension`] for any other map.
pub fn mixed_deviation(
    p: &Surface,
    q: &Surface,
    map: &Surface,
    region: [RangeInclusive<f64>; 2],
) -> Result<Bound<2>, Error> {
    of_mixed(p.coords().iter().map(balls).collect(), q, map, region)
}

pub(crate) fn of_mixed(
    p: Vec<Ratio>,
    q: &Surface,
    map: &Surface,
    region: [RangeInclusive<f64>; 2],
) -> Result<Bound<2>, Error> {
    if !matches!(map.coords(), [[_, first], [_, second]] if first == second) {
        return Err(Error::Dimension { p: 2, q: map.coords().len() });
    }
    check_degrees(&p, map.degrees().map(|degree| degree * q.total_degree()))?;
    let found =
        q.coords().iter().map(|parts| BiPoly::composed(parts, map.coords(), |&c| Ball::from(c)));
    between(p, found.collect(), region)
}

/// The control points of a Bézier patch, each with its weight, as rows along u.
#[doc(hidden)]
pub type Control<'a> = &'a [Vec<Weighted>];

type Weighted = (Vec<f64>, f64);

/// The same for two Bézier patches over the unit square. The change to powers is enclosed too.
#[doc(hidden)]
pub fn net_deviation(
    p: Control<'_>,
    q: Control<'_>,
    r: &[RationalFunction; 2],
) -> Result<Bound<2>, Error> {
    let found = in_powers(q).into_iter().map(|outer| composed(&composed(&outer, &r[0]), &r[1]));
    between(in_powers(p), found.collect(), [0.0..=1.0, 0.0..=1.0])
}

fn in_powers(net: Control<'_>) -> Vec<Ratio> {
    // The coefficient of tᵏ is C(n, k) times the k-th difference of the control values.
    let converted = |mut values: Vec<Ball>| {
        for order in 1..values.len() {
            (order..values.len()).rev().for_each(|i| values[i] = values[i] - values[i - 1]);
        }
        Vec::from_iter(
            values.iter().zip(binomials(values.len() - 1)).map(|(&c, factor)| c * factor),
        )
    };
    let part = |value: &dyn Fn(&Weighted) -> Ball| {
        let in_v = Vec::from_iter(net.iter().map(|row| converted(row.iter().map(value).collect())));
        BiPoly::new(
            (0..net[0].len())
                .map(|j| Poly::new(converted(in_v.iter().map(|row| row[j]).collect()))),
        )
    };
    let ratio = |k: usize| {
        [part(&|(point, w)| Ball::from(point[k]) * Ball::from(*w)), part(&|(_, w)| Ball::from(*w))]
    };
    (0..net[0][0].0.len()).map(ratio).collect()
}

pub(crate) fn of_enclosed(
    p: Vec<Ratio>,
    q: &Surface,
    r: &[RationalFunction; 2],
    region: [RangeInclusive<f64>; 2],
) -> Result<Bound<2>, Error> {
    check_degrees(&p, [0, 1].map(|axis| q.degrees()[axis] * r[axis].degree()))?;
    let found = q.coords().iter().map(|outer| composed(&composed(&balls(outer), &r[0]), &r[1]));
    between(p, found.collect(), region)
}

/// Refuses a difference that would be too large, before a composition of these degrees is formed.
fn check_degrees(p: &[Ratio], composed: [usize; 2]) -> Result<(), Error> {
    let own = |axis: usize| {
        p.iter().flatten().map(|part| <[usize; 2]>::from(part.degrees())[axis]).max().unwrap_or(0)
    };
    let (degree, limit) =
        ((own(0) + composed[0]).max(own(1) + composed[1]), 2 * Surface::MAX_DEGREE);
    if degree > limit { Err(Error::TooLarge { degree, limit }) } else { Ok(()) }
}

/// The bound on the distance between two surfaces at equal parameters.
fn between(
    p: Vec<Ratio>,
    found: Vec<Ratio>,
    region: [RangeInclusive<f64>; 2],
) -> Result<Bound<2>, Error> {
    let ranges: [[f64; 2]; 2] = region.map(|range| range.into_inner().into());
    if !ranges.iter().all(|[low, high]| low < high && (high - low).is_finite()) {
        return Err(Error::Box);
    }
    if p.len() != found.len() {
        return Err(Error::Dimension { p: p.len(), q: found.len() });
    }
    let (mut ratios, mut denominators) = (Vec::new(), Vec::new());
    for ([a, b], [c, d]) in p.into_iter().zip(found) {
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
