//! The curve from one corner to the next, laid out so that any stretch of it is quick to sample.

use std::f64::consts::PI;
use std::ops::Range;

use crate::Error;
use crate::curve::knot_at;
use crate::geometry::Vector;
use crate::segments::joint::{CORNER, Gate, HALF_JOINT, Joint};
use crate::segments::path::Path;
use crate::segments::steps::{Node, Sample, walk};

/// At each end of a step, the curve is within this angle of the chord.
const STEP_ANGLE: f64 = 4.0 * CORNER;

/// Nodes resolve bends down to this share of the tolerance. A tighter one is a cusp.
const RESOLUTION: f64 = 1.0 / 16.0;

/// Cusps within this share of the tolerance of each other are one.
const CUSP_REACH: f64 = 0.25;

/// Up to this share of the samples is spread by turning, and the rest by length.
const TURNING_SHARE: f64 = 0.4;

/// A *station* is the position of a node, plus a share of the step to the next.
pub(super) struct Course<'a> {
    pub(super) path: &'a Path<'a>,
    nodes: Vec<Node>,
    /// The length, and the angle turned, up to each node.
    totals: Vec<[f64; 2]>,
}

impl<'a> Course<'a> {
    pub(super) fn new(path: &'a Path<'a>, section: Range<usize>) -> Result<Self, Error> {
        let is_plain = |from: Sample, to: Sample| {
            let chord = (to.point - from.point).unit();
            chord.dot(from.tangent).min(chord.dot(to.tangent)) >= STEP_ANGLE.cos()
        };
        let nodes = walk(path, section, RESOLUTION * path.tolerance, 0, &is_plain)?;
        let (mut totals, mut length, mut turn) = (vec![[0.0; 2]], 0.0, 0.0);
        for step in nodes.windows(2) {
            length += (step[1].point - step[0].point).length();
            turn += step[0].after.angle(step[1].before);
            totals.push([length, turn]);
        }
        Ok(Self { path, nodes, totals })
    }

    /// The last station.
    pub(super) fn end(&self) -> f64 {
        (self.nodes.len() - 1) as f64
    }

    /// The step that a station lies in, and its share of that.
    fn step(&self, station: f64) -> (usize, f64) {
        let step = (station as usize).min(self.nodes.len() - 2);
        (step, station - step as f64)
    }

    /// The place on the path.
    pub(super) fn place(&self, station: f64) -> f64 {
        let (step, share) = self.step(station);
        knot_at([self.nodes[step].place, self.nodes[step + 1].place], share)
    }

    fn total(&self, station: f64) -> [f64; 2] {
        let (step, share) = self.step(station);
        [0, 1].map(|k| knot_at([self.totals[step][k], self.totals[step + 1][k]], share))
    }

    /// Roughly the length of a stretch.
    pub(super) fn length(&self, [from, to]: [f64; 2]) -> f64 {
        self.total(to)[0] - self.total(from)[0]
    }

    /// The directions in which a piece may end at a smooth station.
    pub(super) fn gate(&self, station: f64) -> Gate {
        let (part, t) = self.path.part_at(self.place(station));
        let own = Some(part.tangent(t)).filter(|&tangent| tangent != Vector::default());
        let direction = own.unwrap_or(self.nodes[self.step(station).0].after);
        Gate { direction, slack: HALF_JOINT }
    }

    /// The stations at which the curve has a cusp or turns back, each with its joint.
    pub(super) fn cusps(&self) -> Vec<(f64, Joint)> {
        let reach = CUSP_REACH * self.path.tolerance;
        let mut cusps: Vec<(f64, [Vector; 2])> = Vec::new();
        for (position, node) in self.nodes.iter().enumerate() {
            let station = position as f64;
            let is_inside =
                self.length([0.0, station]).min(self.length([station, self.end()])) > reach;
            if !is_inside || node.before.angle(node.after) <= CORNER {
                continue;
            }
            match cusps.last_mut() {
                Some((last, tangents)) if self.length([*last, station]) <= reach => {
                    tangents[1] = node.after;
                }
                _ => cusps.push((station, [node.before, node.after])),
            }
        }
        cusps.into_iter().map(|(at, [before, after])| (at, Joint::between(before, after))).collect()
    }

    /// The places of `count` + 1 samples of a stretch, its ends among them. They crowd where it turns,
    /// and towards its ends, where a polynomial of high degree would otherwise swing out.
    pub(super) fn places(&self, [from, to]: [f64; 2], count: usize) -> Vec<f64> {
        let (first, last) = (self.total(from), self.total(to));
        let per_length = (1.0 - TURNING_SHARE) / (last[0] - first[0]).max(f64::MIN_POSITIVE);
        let per_turn = TURNING_SHARE / (last[1] - first[1]).max(1.0);
        let measure =
            |total: [f64; 2]| (total[0] - first[0]) * per_length + (total[1] - first[1]) * per_turn;
        let mut places = vec![self.place(from)];
        for k in 1..count {
            let even = k as f64 / count as f64;
            let wanted = measure(last) * even.midpoint((1.0 - (PI * even).cos()) / 2.0);
            let after = self.totals.partition_point(|&total| measure(total) <= wanted);
            let step = after.clamp(1, self.nodes.len() - 1) - 1;
            let [low, high] = [step, step + 1].map(|node| measure(self.totals[node]));
            let station = step as f64 + (wanted - low) / (high - low);
            places.push(self.place(station.max(from).min(to)));
        }
        places.push(self.place(to));
        places
    }
}
