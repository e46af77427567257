//! How far apart two plane curves are as sets, inside a window.

mod target;

use std::ops::RangeInclusive;

use num_traits::Zero;
use poly::check_interval;
use poly::{Curve, Poly, RationalFunction};

use crate::Error;
use crate::ball::Ball;
use crate::bernstein::Bernstein;
use crate::chart::Chart;
use crate::difference::{Curves, Ratio, degree};
use crate::error::check_consistent;
use crate::queue::Queue;
use crate::supremum::{Cell, Measure};
use target::{Parameter, Target, position};

/// Tightening stops when the bound is within this factor of a distance that is attained.
const TARGET: f64 = 1.25;

/// A bound within this factor of a distance that is attained is called sharp.
const SHARP: f64 = 2.0;

/// The halvings, and the halvings times the square of the degree: a few seconds.
const MAX_HALVINGS: usize = 6000;
const MAX_WORK: usize = 6_000_000;

/// The highest degree of P or Q(R), where the work allows a hundred halvings.
const MAX_DEGREE: usize = 256;

/// A distance below this share of the window is lost in the 32 digits of the arithmetic.
const NEGLIGIBLE: f64 = 1e-24;

/// How far a point of either curve inside a window can be from the other curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WindowDistance {
    bound: f64,
    attained: f64,
    at: Option<[f64; 2]>,
}

impl WindowDistance {
    /// A proved upper bound. It is infinite only if the work ran out, or a coordinate is 0/0
    /// somewhere.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The largest distance found, which is measured from [`at`](Self::at).
    pub fn attained(&self) -> f64 {
        self.attained
    }

    /// The point found farthest from the other curve. `None` if no point was found in the window,
    /// or the curves are the same.
    pub fn at(&self) -> Option<[f64; 2]> {
        self.at
    }

    /// Whether the bound is within a factor of 2 of what is attained.
    pub fn is_sharp(&self) -> bool {
        self.bound <= SHARP * self.attained
    }
}

/// Bounds how far any point of P or of Q(R) that lies in the window is from the other curve. Both
/// are taken over the whole interval, poles included. The window is a range of x and one of y.
///
/// A pole that moves a little only slides points along its asymptote. So this stays small where
/// the [`deviation`](crate::deviation()) is unbounded.
///
/// # The proof
///
/// The interval is cut into cells, for each curve in turn. A cell is dropped where a coordinate
/// a/b is outside [x₀, x₁], which is where a − x₀b and a − x₁b have one sign: that holds across a
/// pole too. For any other cell, the nearest points of the other curve are sought, and give a
/// linear map u(t) into the interval. Whatever that map is, the pointwise distance along it bounds
/// the distance to the curve, and it is enclosed as the deviation is. The cell with the highest
/// bound is halved until that is near a distance attained.
///
/// # Errors
///
/// Those of [`deviation`](crate::deviation()), [`Error::NotPlane`] for a curve in space, and
/// [`Error::Window`] for a window that is empty or unbounded.
pub fn window_distance(
    p: &Curve,
    q: &Curve,
    r: &RationalFunction,
    interval: RangeInclusive<f64>,
    window: [RangeInclusive<f64>; 2],
) -> Result<WindowDistance, Error> {
    let (low, high) = check_interval(&interval)?;
    let window = window.map(|range| <[f64; 2]>::from(range.into_inner()));
    if !window.iter().all(|[start, end]| start < end && (end - start).is_finite()) {
        return Err(Error::Window);
    }
    let highest = p.degree().max(q.degree() * r.degree());
    if highest > MAX_DEGREE {
        let degree = p.degree() + q.degree() * r.degree();
        return Err(Error::TooLarge { degree, limit: 2 * MAX_DEGREE });
    }
    let curves = Curves::new(p, q, r)?;
    if p.dimension() != 2 {
        return Err(Error::NotPlane);
    }
    let mut found = WindowDistance { bound: 0.0, attained: 0.0, at: None };
    if curves.are_equal() {
        return Ok(found);
    }

    let sides = [(&curves.given, &curves.composed), (&curves.composed, &curves.given)]
        .map(|(source, target)| Side { source, target: Target::new(target, low, high), window });
    let floor = NEGLIGIBLE * poly::kernel::peak(window.as_flattened());
    let charts = Chart::cover(low, high);
    let mut new: Vec<_> =
        sides.iter().flat_map(|side| charts.iter().map(move |&chart| (side, chart))).collect();
    let mut queue = Queue::new();
    for _ in 0..MAX_HALVINGS.min(MAX_WORK / highest.max(1).pow(2)) {
        for (side, chart) in new {
            if let Some(bound) = side.bound(chart, &mut found) {
                queue.push(bound, (side, chart));
            }
        }
        let Some((bound, (side, chart))) = queue.pop() else {
            found.bound = 0.0;
            break;
        };
        found.bound = bound;
        if bound <= (TARGET * found.attained).max(floor) || chart.end <= chart.start.next_up() {
            break;
        }
        new = chart.halves().map(|half| (side, half)).into();
    }
    check_consistent(found.bound, found.attained, floor)?;
    Ok(found)
}

/// The distances from one curve to the other.
struct Side<'a> {
    source: &'a [Ratio],
    target: Target<'a>,
    window: [[f64; 2]; 2],
}

impl Side<'_> {
    /// The bound on one cell, or `None` if it is outside the window. What its middle attains is
    /// recorded.
    fn bound(&self, chart: Chart, found: &mut WindowDistance) -> Option<f64> {
        let parameter = |value: f64| Parameter { value: value.into(), is_outer: chart.is_outer() };
        let ends = [chart.start, chart.end].map(parameter);
        let local = restricted(self.source, ends);
        if local.iter().zip(self.window).any(|(ratio, range)| is_outside(ratio, range)) {
            return None;
        }
        let middle = parameter(chart.start.midpoint(chart.end));
        let point = position(self.source, middle);
        let (foot, distance) = self.target.nearest(point, middle);
        let plain = point.map(Ball::centre);
        let is_inside = (0..2).all(|k| (self.window[k][0]..=self.window[k][1]).contains(&plain[k]));
        if is_inside && distance > found.attained && distance.is_finite() {
            (found.attained, found.at) = (distance, Some(plain));
        }
        let following = ends.map(|end| self.target.descend(position(self.source, end), foot).0);
        let same = ends.map(|end| self.target.clamp_beside(end, middle));
        let mut bound = f64::INFINITY;
        for map in [following, same, [foot; 2]] {
            if bound > TARGET * found.attained && self.target.holds(map) {
                bound = bound.min(gap(&local, &restricted(self.target.coords, map)));
            }
        }
        Some(bound)
    }
}

/// The coordinates between two parameters of one chart, as functions on [0, 1].
fn restricted(coords: &[Ratio], [from, to]: [Parameter; 2]) -> Vec<Ratio> {
    let line = Poly::new([from.value, to.value - from.value]);
    let restrict = |ratio: &Ratio| {
        ratio
            .each_ref()
            .map(|part| Poly::new(from.coefficients(part, degree(ratio))).compose(&line))
    };
    coords.iter().map(restrict).collect()
}

fn on_unit_interval(p: &Poly<Ball>, degree: usize) -> Bernstein {
    Bernstein::from_power(&p.padded(degree), 0.0, 1.0)
}

fn is_outside(ratio @ [num, den]: &Ratio, range: [f64; 2]) -> bool {
    let [below, above] =
        range.map(|edge| on_unit_interval(&(num - den.scale(edge.into())), degree(ratio)).sign());
    below.is_some() && below == above
}

/// A bound on the pointwise distance between two curves on [0, 1].
fn gap(one: &[Ratio], other: &[Ratio]) -> f64 {
    let mut ratios = Vec::with_capacity(one.len());
    for ([a, b], [c, d]) in one.iter().zip(other) {
        let difference: Ratio = [a * d - c * b, b * d];
        if difference[1].coeffs().iter().all(Ball::is_zero) {
            return f64::INFINITY;
        }
        ratios.push(difference.each_ref().map(|part| on_unit_interval(part, degree(&difference))));
    }
    Cell { chart: Chart::UNIT, ratios }.bound(Measure::Length).bound
}
