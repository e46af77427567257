//! Each SPLINE as one of lower degree, or of fewer control points.

use spline::geometry::Vector;
use spline::{Bezier, Segment, Spline};

use super::curves::CLOSED;
use super::document::Entity;
use super::ends::Ends;
use super::job::{Job, WRITING_SHARE};
use super::{Refusal, read};
use crate::ellipse::ROUNDING;
use crate::{Change, Error};

/// A curve in space, and its ends, each with the direction that leads into it from there.
struct Curve {
    spline: Spline<3>,
    ends: [[Vector; 2]; 2],
}

impl Job<'_> {
    /// Refits each SPLINE as polynomial pieces, and keeps its joints with the rest.
    pub(super) fn lower_splines(&mut self) -> Result<(), Error> {
        let (entities, curves) =
            (&self.document.entities, self.find_ends(Self::read_in_space, |curve| curve.ends));
        let all = std::mem::take(&mut self.ends);
        let index = Ends::new(&all, self.limit());
        for (position, first_end, curve) in curves {
            let entity = &entities[position];
            if entity.kind == b"ELLIPSE" {
                self.done.finished &= self.is_round(entity);
                continue;
            }
            self.done.curves += 1;
            let neighbours = || [0, 1].map(|side| index.continuation(&all[first_end + side]));
            match curve.and_then(|curve| self.lower(entity, &curve, neighbours())) {
                Ok(degree) => self.done.finished &= degree == 1 || !self.is_drawn(entity),
                Err(Refusal::Left(reason)) => {
                    self.done.leave(entity.line(), self.is_drawn(entity), reason)
                }
                Err(Refusal::Damaged(error)) => return Err(error),
            }
        }
        Ok(())
    }

    fn read_in_space(&self, entity: &Entity<'_>) -> Result<Curve, Refusal> {
        let tolerance = self.tolerance(entity)?;
        let spline = if entity.kind == b"SPLINE" {
            read::spline(entity)?
        } else {
            read::of_ellipse(entity, tolerance)?.0
        };
        let [first, [end, arriving]] = spline::ends(&spline, tolerance)?;
        Ok(Curve { spline, ends: [first, [end, arriving * -1.0]] })
    }

    /// `neighbours` are the directions that lead away from its ends. Returns the degree that it then has.
    fn lower(
        &mut self,
        entity: &Entity<'_>,
        curve: &Curve,
        neighbours: [Option<Vector>; 2],
    ) -> Result<usize, Refusal> {
        let (old, tolerance) = (&curve.spline, self.tolerance(entity)?);
        let is_closed = entity.flags()? & CLOSED != 0;
        if is_closed && (curve.ends[1][0] - curve.ends[0][0]).length() > tolerance {
            return Err(
                "it is flagged closed but its ends are apart, and programs close it differently"
                    .into(),
            );
        }
        let mut options = spline::Options::new().max_deviation((1.0 - WRITING_SHARE) * tolerance);
        options = options
            .between([neighbours[0].map(|way| (way * -1.0).0), neighbours[1].map(|way| way.0)]);
        if let Some(degree) = self.options.max_degree {
            options = options.max_degree(degree);
        }
        let segments = self.options.mode.pieces(old, &options)?;
        if segments.windows(2).any(|pair| pair[0].ends()[1] != pair[1].ends()[0]) {
            return Err("it has a gap".into());
        }
        let pieces: Vec<Bezier<3>> = segments.iter().flat_map(Segment::pieces).cloned().collect();
        let new = Spline::of_pieces(&pieces)?;
        if self.options.keeps_outlines {
            let points = Vec::from_iter(old.points().iter().map(|&[x, y, _]| [x, y]));
            self.done.before.push(Spline::rational(
                old.degree(),
                points,
                old.weights(),
                old.knots(),
            )?);
        }
        let is_polynomial = old.weights().iter().all(|&weight| weight == old.weights()[0]);
        let is_as_asked = match self.options.mode {
            crate::Mode::Single => {
                old.points().len() == old.degree() + 1 && old.degree() <= new.degree()
            }
            _ => old.degree() <= self.options.max_degree.unwrap_or(3),
        };
        if is_polynomial && is_as_asked && old.points().len() <= new.points().len() {
            return Ok(old.degree());
        }
        let own = segments.iter().map(Segment::deviation).fold(0.0, f64::max) + new.uncertainty();
        let deviation = own * self.blocks.shown(entity).magnification * (1.0 + ROUNDING);
        if !(deviation <= self.limit()) {
            return Err("rounding its new numbers would move it too far".into());
        }
        let change = Change {
            line: entity.line(),
            segment: 1,
            shape: "spline",
            pieces: pieces.len(),
            deviation,
        };
        self.done.changes.push(change);
        self.done.rewritten += 1;
        let seen = segments.into_iter().filter(|_| self.options.keeps_outlines);
        self.done.after.extend(seen.map(Segment::from_above));
        self.respline(entity, &new, is_closed);
        Ok(new.degree())
    }
}
