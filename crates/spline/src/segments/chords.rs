//! A polyline as the lines and arcs that it was cut from.
//!
//! An exporter puts its vertices on the curve, and its chords inside. So arcs are fitted to the
//! vertices, and proved against the chords. Each run is made as long as it can be, and then gives
//! vertices back to the next while the two fit better together, which finds where the shape changes.
//! It costs O(n log m) for n chords in runs of m.

use std::ops::Range;

use super::fit::{Fit, full_circle, nearest_arc};
use super::path::Part;
use super::primitive::{Kind, Primitive};
use super::runs::most_that_fit;
use super::{Segment, proof};
use crate::geometry::{Plane, Vector};
use crate::{Bezier, Error, Options, Spline};

/// The vertices and the middles of the chords may be missed by this share of the tolerance.
const MEASURED_SHARE: f64 = 0.99;

/// A joint moves back by up to this many vertices at a time.
const LOOK_BACK: usize = 8;

/// A line that misses by less than this share of the tolerance is what was drawn.
const STRAIGHT: f64 = 0.01;

/// The polyline's segments. Every vertex that is kept is kept exactly.
pub(super) fn segments<const D: usize>(
    spline: &Spline<D>,
    options: &Options,
) -> Result<Vec<Segment<D>>, Error> {
    let tolerance = options.tolerance(spline)? - spline.uncertainty;
    let (points, weights, knots) = (spline.points(), spline.weights(), spline.knots());
    let mut polylines: Vec<Polyline> = Vec::new();
    for (span, i) in spline.span_starts().enumerate() {
        if !(weights[i] / weights[i + 1] > 0.0) {
            return Err(Error::Pole { span, at: knots[i + 1].midpoint(knots[i + 2]) });
        }
        let [from, to] = [points[i], points[i + 1]].map(Vector::new);
        if polylines.last().is_none_or(|last| last.vertices.last() != Some(&from)) {
            polylines.push(Polyline { vertices: vec![from], knots: vec![knots[i + 1]], tolerance });
        }
        if let Some(last) = polylines.last_mut() {
            last.vertices.push(to);
            last.knots.push(knots[i + 2]);
        }
    }
    let mut segments = Vec::new();
    for polyline in &polylines {
        for (chords, fit) in polyline.runs() {
            polyline.add(chords, Some(fit), &mut segments);
        }
    }
    segments.iter_mut().for_each(|segment| segment.deviation += spline.uncertainty);
    Ok(segments)
}

struct Polyline {
    vertices: Vec<Vector>,
    /// The parameter of each vertex.
    knots: Vec<f64>,
    tolerance: f64,
}

impl Polyline {
    fn runs(&self) -> Vec<(Range<usize>, Fit)> {
        let (count, mut runs) = (self.vertices.len() - 1, Vec::<(Range<usize>, Fit)>::new());
        if let Some(whole) = self.drawn_fit(0..count) {
            return vec![(0..count, whole)];
        }
        let mut start = 0;
        while let Some(mut run) = self.longest(start..count) {
            if let Some(last) = runs.last_mut() {
                while self.move_joint_back(last, &mut run) {}
            }
            start = run.0.end;
            runs.push(run);
        }
        runs
    }

    /// The longest run at the start of these chords, if there are any.
    fn longest(&self, chords: Range<usize>) -> Option<(Range<usize>, Fit)> {
        if chords.is_empty() {
            return None;
        }
        let run = |length: usize| chords.start..chords.start + length;
        let (length, fit) = most_that_fit(1, chords.len(), |length| self.fit(run(length)))?;
        match self.corner(run(length), &fit) {
            Some(corner) => Some((chords.start..corner, self.fit(chords.start..corner)?)),
            None => Some((run(length), fit)),
        }
    }

    /// The vertex between two straight edges, if the chords of an arc are no more than that. Any three
    /// points lie on a circle, so they do not show that one was drawn.
    fn corner(&self, chords: Range<usize>, fit: &Fit) -> Option<usize> {
        if fit.primitive.kind == Kind::Line {
            return None;
        }
        let [start, end] = fit.primitive.ends;
        let height = |i: usize| (self.vertices[i] - start).across((end - start).unit()).length();
        let corner =
            (chords.start + 1..chords.end).max_by(|&i, &j| height(i).total_cmp(&height(j)))?;
        let is_straight = |edge: Range<usize>| {
            let line = Primitive::line([self.vertices[edge.start], self.vertices[edge.end]]);
            edge.len() == 1
                || line
                    .miss(&self.vertices[edge.start..=edge.end], STRAIGHT * self.tolerance)
                    .is_finite()
        };
        (is_straight(chords.start..corner) && is_straight(corner..chords.end)).then_some(corner)
    }

    /// The [`fit`](Self::fit), unless it bends two edges into an arc.
    fn drawn_fit(&self, chords: Range<usize>) -> Option<Fit> {
        self.fit(chords.clone()).filter(|fit| self.corner(chords, fit).is_none())
    }

    /// Gives chords of the first run to the second, if the vertices are then much nearer to both.
    fn move_joint_back(
        &self,
        first: &mut (Range<usize>, Fit),
        second: &mut (Range<usize>, Fit),
    ) -> bool {
        let miss = first.1.miss + second.1.miss;
        if miss <= STRAIGHT * self.tolerance {
            return false;
        }
        for joint in (first.0.start + 1..first.0.end).rev().take(LOOK_BACK) {
            let (left, right) = (first.0.start..joint, joint..second.0.end);
            let Some(after) = self.fit(right.clone()) else { break };
            if let Some(before) = self.drawn_fit(left.clone())
                && before.miss + after.miss < miss / 2.0
                && self.corner(right.clone(), &after).is_none()
            {
                (*first, *second) = ((left, before), (right, after));
                return true;
            }
        }
        false
    }

    /// The line or arc for these chords. Its miss is that of the vertices alone.
    fn fit(&self, chords: Range<usize>) -> Option<Fit> {
        let (points, limit) =
            (&self.vertices[chords.start..=chords.end], MEASURED_SHARE * self.tolerance);
        let ends = [points[0], points[points.len() - 1]];
        let measured = |primitive: Primitive| {
            let miss = if points.len() == 2 { 0.0 } else { primitive.miss(points, limit) };
            (miss <= limit).then_some(Fit { primitive, miss })
        };
        let line = measured(Primitive::line(ends));
        if line.is_some_and(|line| line.miss <= STRAIGHT * self.tolerance) {
            return line;
        }
        let plane = Plane::of(points).anticlockwise(points);
        let arc = if ends[0] == ends[1] {
            full_circle(points, &plane)
        } else {
            nearest_arc(points, &plane)
        };
        let longest =
            points.windows(2).map(|pair| (pair[1] - pair[0]).length()).fold(0.0, f64::max);
        let sagitta = arc.curvature * longest * longest / 8.0;
        let follows_chords = |arc: &Fit| {
            let middles = points.windows(2).flat_map(|pair| [(pair[0] + pair[1]) * 0.5, pair[1]]);
            arc.miss + 2.0 * sagitta <= limit
                || arc.primitive.miss(&Vec::from_iter(middles), limit) <= limit
        };
        // An arc passes through any three vertices, which says nothing against a line.
        let is_better =
            |arc: &Fit| line.is_none_or(|line| points.len() > 3 && arc.miss < line.miss / 2.0);
        (sagitta <= 2.0 * limit)
            .then(|| measured(arc))
            .flatten()
            .filter(is_better)
            .filter(follows_chords)
            .or(line)
    }

    /// Adds the run as one segment if that can be proved, and otherwise its halves.
    fn add<const D: usize>(
        &self,
        chords: Range<usize>,
        fit: Option<Fit>,
        segments: &mut Vec<Segment<D>>,
    ) {
        let proved = |Fit { primitive, miss }| {
            if chords.len() == 1 {
                return Some((primitive, 0.0));
            }
            let parts = Vec::from_iter(
                chords.clone().map(|i| Part::chord(self.vertices[i], self.vertices[i + 1])),
            );
            Some((
                primitive,
                proof::deviation(
                    &parts,
                    self.tolerance,
                    [0.0, parts.len() as f64],
                    &primitive,
                    miss,
                )?,
            ))
        };
        let Some((primitive, deviation)) = fit.and_then(proved) else {
            let middle = chords.start.midpoint(chords.end);
            for half in [chords.start..middle, middle..chords.end] {
                self.add(half.clone(), self.drawn_fit(half), segments);
            }
            return;
        };
        segments.push(Segment {
            interval: [self.knots[chords.start], self.knots[chords.end]],
            shape: primitive.shape(),
            deviation,
            pieces: primitive.pieces().into_iter().map(Bezier::resized).collect(),
        });
    }
}
