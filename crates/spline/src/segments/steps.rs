//! Points of a curve, so close that it does little between one and the next.

use std::ops::Range;

use poly::Complex64;

use super::joint::CORNER;
use super::path::{Part, Path};
use crate::Error;
use crate::geometry::Plane;
use crate::geometry::Vector;

/// The arc of a step differs from the curve's direction by at most this at each end.
const STEP_OFFSET: f64 = 0.4 * CORNER;

/// A step turns by at most this.
const STEP_TURN: f64 = 10.0 * CORNER;

/// Its arc misses by about this share of the tolerance at most. The miss grows as the cube of the
/// length, so an arc that uses the whole tolerance is measured at ten points or more.
const STEP_MISS: f64 = 1e-3;

/// The miss of an arc with both ends fixed, over its length times its offset in direction.
const MISS_PER_OFFSET: f64 = 0.1;

/// A step that is this short, in tolerances, and still turns too much is part of a corner. One
/// corner gathers such steps within the second distance.
const SHORTEST_STEP: f64 = 1.0 / 16.0;
const CORNER_REACH: f64 = 0.25;

/// The curve may leave its plane by this share of the tolerance.
const THICKNESS: f64 = 0.25;

const MAX_NODES: usize = 1 << 24;
const MAX_DEPTH: usize = 30;

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// On the path.
    pub(super) place: f64,
    pub(super) point: Vector,
    /// The curve's unit tangents on either side.
    pub(super) before: Vector,
    pub(super) after: Vector,
}

/// The plane of a section and its nodes, at least two. Each step is halved this many times more.
pub(super) fn nodes(
    path: &Path<'_>,
    section: Range<usize>,
    halvings: usize,
) -> Result<(Plane, Vec<Node>), Error> {
    let samples = path.samples(section.clone());
    let plane = Plane::of(samples);
    if samples.iter().any(|&point| plane.height(point) > THICKNESS * path.tolerance) {
        return Err(Error::NotPlanar(path.first_span + section.start));
    }
    let is_plain = |from: Sample, to: Sample| is_one_arc(&plane, path.tolerance, from, to);
    Ok((plane, walk(path, section, path.tolerance, halvings, &is_plain)?))
}

/// At least two nodes, with steps that are plain, or else tiny beside the `resolution`.
pub(super) fn walk(
    path: &Path<'_>,
    section: Range<usize>,
    resolution: f64,
    halvings: usize,
    is_plain: &dyn Fn(Sample, Sample) -> bool,
) -> Result<Vec<Node>, Error> {
    let samples = path.samples(section.clone());
    let [start, end] = [section.start, section.end].map(|span| path.place_of(span));
    let none = Vector::default();
    let first = Node { place: start, point: samples[0], before: none, after: none };
    let mut walk = Walk { is_plain, tolerance: resolution, halvings, nodes: vec![first] };
    for position in
        (start as usize..end as usize).filter(|&position| !path.parts[position].is_speck)
    {
        walk.follow(&path.parts[position], position)?;
    }
    let mut nodes = walk.nodes;
    // The last steps may have been gathered into a corner.
    let last = nodes.len() - 1;
    let before = nodes[last].before;
    nodes.truncate(last.max(1));
    nodes.push(Node { place: end, point: samples[samples.len() - 1], before, after: none });
    Ok(nodes)
}

struct Walk<'a> {
    is_plain: &'a dyn Fn(Sample, Sample) -> bool,
    tolerance: f64,
    halvings: usize,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
pub(super) struct Sample {
    t: f64,
    pub(super) point: Vector,
    pub(super) tangent: Vector,
}

/// Whether one arc follows the curve between two points.
fn is_one_arc(plane: &Plane, tolerance: f64, from: Sample, to: Sample) -> bool {
    let length = (to.point - from.point).length();
    let chord: Complex64 = plane.direction(to.point - from.point) * (1.0 / length);
    let leaving = chord * plane.direction(from.tangent).conj();
    let reaching = plane.direction(to.tangent) * chord.conj();
    // The angles are small, or the step fails, so their sines stand for them.
    let offset = (leaving.im - reaching.im).abs() / 2.0;
    leaving.re > 0.0
        && reaching.re > 0.0
        && leaving.im.abs() + reaching.im.abs() <= STEP_TURN
        && offset <= 0.99 * STEP_OFFSET
        && MISS_PER_OFFSET * offset * length <= STEP_MISS * tolerance
}

impl Walk<'_> {
    fn follow(&mut self, part: &Part, position: usize) -> Result<(), Error> {
        let sample = |t: f64| Sample { t, point: part.point(t), tangent: part.tangent(t) };
        let (mut from, mut ahead) = (sample(0.0), vec![(sample(1.0), 0)]);
        // Its ends do not show what a part of high degree does between them.
        let least_depth = (part.control.len() - 1).ilog2() as usize;
        while let Some(&(to, depth)) = ahead.last() {
            let is_plain = depth >= least_depth && (self.is_plain)(from, to);
            let middle = (!is_plain).then(|| sample(from.t.midpoint(to.t)));
            let is_tiny = |middle: Sample| {
                let around =
                    (middle.point - from.point).length() + (to.point - middle.point).length();
                depth >= least_depth && around <= SHORTEST_STEP * self.tolerance
            };
            if let Some(middle) = middle.filter(|&middle| !is_tiny(middle) && depth < MAX_DEPTH) {
                ahead.pop();
                ahead.extend([(to, depth + 1), (middle, depth + 1)]);
                continue;
            }
            let (start, count) = (from.t, if is_plain { 1 << self.halvings } else { 1 });
            for k in 1..=count {
                let next = if k == count {
                    to
                } else {
                    sample(start + (to.t - start) * f64::from(k) / f64::from(count))
                };
                self.step(from, next, position as f64 + next.t, is_plain);
                from = next;
            }
            ahead.pop();
            if self.nodes.len() > MAX_NODES {
                return Err(Error::TooMany);
            }
        }
        Ok(())
    }

    fn step(&mut self, from: Sample, to: Sample, place: f64, is_plain: bool) {
        let count = self.nodes.len();
        let last = &mut self.nodes[count - 1];
        if !is_plain && (to.point - last.point).length() <= CORNER_REACH * self.tolerance {
            return;
        }
        last.after = from.tangent;
        self.nodes.push(Node { place, point: to.point, before: to.tangent, after: to.tangent });
    }
}
