//! Replacing each SPLINE and ELLIPSE.

use std::collections::HashMap;

use spline::geometry::Vector;
use spline::{Segment, Shape, Spline};

use super::Refusal;
use super::document::Entity;
use super::ends::{End, Ends};
use super::figure::Figure;
use super::job::{Job, WRITING_SHARE};
use super::placement::{Placement, UP};
use super::read::{self, CLOSING_SHARE};
use super::refit::Refit;
use crate::{Error, Mode};

/// The first version with ELLIPSE.
const R13: &str = "AC1012";

/// The flag of a closed SPLINE.
pub(super) const CLOSED: i64 = 1;

/// Ends are near each other only if the curve is this many times as large as their gap.
const LEAST_LOOP: f64 = 16.0;

/// A curve in its plane, and its ends there with their directions of travel.
struct Curve {
    placement: Placement,
    spline: Spline<2>,
    ends: [[Vector; 2]; 2],
    /// Whether it is flagged closed, or its ends are far within the tolerance of each other.
    is_closed: bool,
}

impl Curve {
    /// Its first and last point, each with the direction that leads into it from there.
    fn ends_in_space(&self) -> [[Vector; 2]; 2] {
        let end = |[Vector([x, y, _]), Vector([u, v, _])]: [Vector; 2], sign: f64| {
            [self.placement.world([x, y]), self.placement.direction([u, v]) * sign]
        };
        [end(self.ends[0], 1.0), end(self.ends[1], -1.0)]
    }

    fn gap(&self) -> f64 {
        (self.ends[1][0] - self.ends[0][0]).length()
    }
}

impl Job<'_> {
    /// Records the ends of every entity. Returns each curve with its position and that of its first end.
    pub(super) fn find_ends<C>(
        &mut self,
        read: impl Fn(&Self, &Entity<'_>) -> Result<C, Refusal>,
        ends_of: impl Fn(&C) -> [[Vector; 2]; 2],
    ) -> Vec<(usize, usize, Result<C, Refusal>)> {
        let (entities, mut curves, mut blocks) =
            (&self.document.entities, Vec::new(), HashMap::new());
        for (position, entity) in entities.iter().enumerate() {
            let reach = self.tolerance(entity).unwrap_or(0.0);
            let mut ends = self.outlines[position].as_ref().and_then(|outline| outline.ends(reach));
            if matches!(entity.kind, b"SPLINE" | b"ELLIPSE") {
                let curve = read(self, entity);
                ends = curve.as_ref().ok().map(&ends_of);
                curves.push((position, self.ends.len(), curve));
            }
            let count = blocks.len();
            let block = *blocks.entry(&entity.block).or_insert(count);
            for (side, [point, inwards]) in ends.into_iter().flatten().enumerate() {
                self.ends.push(End { owner: (position, side), block, point, inwards });
            }
        }
        curves
    }

    /// Replaces each curve that has a simpler form, and keeps its joints with the rest.
    pub(super) fn replace_curves(&mut self) -> Result<(), Error> {
        let (entities, curves) =
            (&self.document.entities, self.find_ends(Self::read, Curve::ends_in_space));
        let all = std::mem::take(&mut self.ends);
        let index = Ends::new(if curves.is_empty() { &[] } else { &all }, self.limit());
        for (position, first_end, curve) in curves {
            let (entity, is_arcs) = (&entities[position], self.options.mode == Mode::Arcs);
            if entity.kind == b"ELLIPSE" {
                let (is_round, views) = (self.is_round(entity), &self.blocks.shown(entity).views);
                // Circular arcs in its place would be stretched into elliptic ones.
                if !is_arcs || is_round && !views.are_even() {
                    self.done.finished &= is_round;
                    continue;
                }
            }
            self.done.curves += 1;
            let neighbours = || [0, 1].map(|side| index.continuation(&all[first_end + side]));
            match curve.and_then(|curve| self.convert(position, curve, neighbours())) {
                Ok(()) => {}
                Err(Refusal::Left(reason)) => {
                    self.done.leave(entity.line(), self.is_drawn(entity), reason)
                }
                Err(Refusal::Damaged(error)) => return Err(error),
            }
        }
        self.ends = all;
        Ok(())
    }

    /// Whether an ELLIPSE is circular wherever it is drawn.
    pub(super) fn is_round(&self, entity: &Entity<'_>) -> bool {
        let views = &self.blocks.shown(entity).views;
        !views.is_drawn()
            || read::ellipse(entity).is_ok_and(|ellipse| {
                let is_level = ellipse.axes.iter().all(|axis| axis.0[2] == 0.0);
                is_level
                    && views.show_round(ellipse.level_axes(), ellipse.sweep, Some(self.limit()))
            })
    }

    fn read(&self, entity: &Entity<'_>) -> Result<Curve, Refusal> {
        let tolerance = self.tolerance(entity)?;
        let (placement, spline) = read::curve(entity, tolerance)?;
        let ends = spline::ends(&spline, tolerance)?;
        let is_closed = entity.kind == b"SPLINE" && entity.flags()? & CLOSED != 0;
        let mut curve = Curve { placement, spline, ends, is_closed };
        let gap = curve.gap();
        if is_closed && gap > tolerance {
            let reason =
                "it is flagged closed but its ends are apart, and programs close it differently";
            return Err(reason.into());
        }
        if gap > 0.0 && gap <= CLOSING_SHARE * tolerance && LEAST_LOOP * gap < curve.spline.size() {
            curve.spline = curve.spline.closed();
            (curve.ends, curve.is_closed) = (spline::ends(&curve.spline, tolerance)?, true);
        }
        Ok(curve)
    }

    /// `neighbours` are the directions that lead away from its ends.
    fn convert(
        &mut self,
        position: usize,
        curve: Curve,
        neighbours: [Option<Vector>; 2],
    ) -> Result<(), Refusal> {
        let (gap, entity) = (curve.gap(), &self.document.entities[position]);
        let Curve { placement, spline, is_closed, .. } = curve;
        let tolerance = self.tolerance(entity)?;
        let local =
            |way: Vector| Vector::new(placement.local(way)) + UP * placement.plane.normal.dot(way);
        let neighbours =
            [neighbours[0].map(|way| local(way * -1.0).0), neighbours[1].map(|way| local(way).0)];
        let options = spline::Options::new().max_deviation((1.0 - WRITING_SHARE) * tolerance);
        self.done.before.extend(self.options.keeps_outlines.then(|| spline.clone()));
        // Only finished outlines promise smooth joints. Otherwise an arc is one entity wherever it is.
        let options =
            if self.options.mode == Mode::Arcs { options.between(neighbours) } else { options };
        let segments = self.segments(&spline, &options.polylines(self.options.polylines))?;
        if segments.is_empty() {
            self.done.finished &= spline.degree() == 1 || !self.is_drawn(entity);
            return Ok(());
        }
        let (mut figure, mut rounding) =
            Figure::new(&segments, WRITING_SHARE / 2.0 * tolerance).ok_or("it has a gap")?;
        if is_closed {
            // A line across what is left of the gap stays within half of it from the curve's ends.
            let own = segments.iter().map(Segment::deviation).fold(0.0, f64::max);
            (figure, rounding) = (figure.closed(), rounding.max(gap / 2.0 - own));
        }
        self.replace(&[position], Refit { figure, segments, rounding }, &placement)
    }

    /// None, if the curve stays.
    fn segments(
        &self,
        curve: &Spline<2>,
        options: &spline::Options,
    ) -> Result<Vec<Segment<2>>, spline::Error> {
        let wants_arcs = self.options.mode == Mode::Arcs;
        let is_wanted = |one: &Segment<2>| match one.shape() {
            Shape::Ellipse { .. } => !wants_arcs && !self.document.predates(R13),
            // A line of no length is of use only where no spline may stay.
            Shape::Line { ends, .. } => wants_arcs || ends[0] != ends[1],
            _ => true,
        };
        match spline::as_one(curve, options)?.filter(is_wanted) {
            None if wants_arcs => spline::arcs(curve, options),
            one => Ok(one.into_iter().collect()),
        }
    }
}
