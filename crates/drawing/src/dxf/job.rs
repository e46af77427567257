//! The work on one DXF file: what is known of it, replacing an entity, and the report.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use spline::Segment;
use spline::geometry::Vector;

use super::blocks::Blocks;
use super::document::{Document, Entity};
use super::ends::End;
use super::figure::{self, Figure};
use super::lists::Lists;
use super::outline::Outline;
use super::placement::{Placement, UP};
use super::refit::Refit;
use super::tags::File;
use super::write::{CONTINUOUS_DASHES, Inherited, Scribe};
use super::{Refusal, remains};
use crate::ellipse::ROUNDING;
use crate::views::scaling;
use crate::{Change, Error, Format, Options, Simplified, edits};

/// This share of the tolerance is kept for the rounding of what is written, and for closing a gap
/// of up to half as much.
pub(super) const WRITING_SHARE: f64 = 2e-3;

pub(super) struct Job<'a> {
    pub(super) document: &'a Document<'a>,
    pub(super) options: &'a Options,
    pub(super) blocks: Blocks,
    pub(super) lists: Lists<'a>,
    scribe: Scribe,
    /// Of each entity that is made of lines and arcs.
    pub(super) outlines: Vec<Option<Outline>>,
    /// Those of every entity.
    pub(super) ends: Vec<End>,
    edits: Vec<(Range<usize>, Vec<u8>)>,
    /// For each entity that was replaced, the radius and the sweep of each arc that it now has.
    replaced: HashMap<usize, Vec<[f64; 2]>>,
    pub(super) done: Simplified,
}

impl<'a> Job<'a> {
    pub(super) fn new(document: &'a Document<'a>, options: &'a Options) -> Result<Self, Error> {
        let mut done = Simplified::new(Format::Dxf, document.limit(options)?);
        done.paths = document.entities.iter().map(|entity| 1 + entity.members.len()).sum();
        Ok(Self {
            document,
            options,
            blocks: Blocks::new(document)?,
            lists: Lists::new(document),
            scribe: Scribe::new(document),
            outlines: document.entities.iter().map(Outline::of).collect(),
            ends: Vec::new(),
            edits: Vec::new(),
            replaced: HashMap::new(),
            done,
        })
    }

    pub(super) fn limit(&self) -> f64 {
        self.done.limit.distance().unwrap_or_default()
    }

    /// The limit in an entity's own coordinates.
    pub(super) fn tolerance(&self, entity: &Entity<'_>) -> Result<f64, Refusal> {
        let magnification = self.blocks.shown(entity).magnification;
        if magnification.is_finite() {
            Ok(self.limit() / magnification)
        } else {
            Err("its block is inserted in itself".into())
        }
    }

    pub(super) fn is_drawn(&self, entity: &Entity<'_>) -> bool {
        self.blocks.shown(entity).views.is_drawn()
    }

    /// Writes the figure in place of the first of these entities in the file, and removes the others.
    pub(super) fn replace(
        &mut self,
        positions: &[usize],
        new: Refit,
        placement: &Placement,
    ) -> Result<(), Refusal> {
        let (Refit { figure, segments, rounding }, entities) = (new, &self.document.entities);
        let first = positions.iter().copied().fold(usize::MAX, usize::min);
        let (heir, arcs) = (&entities[first], figure.arcs());
        let (shape, pieces) = (figure.name(), figure.pieces());
        let (figures, placement, moved) = match self.options.is_separate {
            true => separated(figure, *placement),
            false => (vec![figure], *placement, 0.0),
        };
        let own = segments.iter().map(Segment::deviation).fold(0.0, f64::max) + rounding + moved;
        let deviation = own * self.blocks.shown(heir).magnification * (1.0 + ROUNDING);
        if !(deviation <= self.limit()) {
            return Err("rounding its new numbers would move it too far".into());
        }
        let change =
            |shape, pieces| Change { line: heir.line(), segment: 1, shape, pieces, deviation };
        if self.options.is_separate {
            self.done.changes.extend(figures.iter().map(|figure| change(figure.name(), 1)));
        } else {
            self.done.changes.push(change(shape, pieces));
        }
        self.done.finished &= shape != "ellipse" || !self.is_drawn(heir);
        self.done.rewritten += positions.len();
        self.done.after.extend(segments.into_iter().filter(|_| self.options.keeps_outlines));

        let (bytes, handles) =
            self.scribe.replace(heir, &self.inherited(heir), &figures, &placement);
        self.edits.extend(self.lists.entered(heir.file, heir.text(5), &handles));
        self.edits.push((heir.range(), bytes));
        self.replaced.insert(first, arcs);
        for &position in positions.iter().filter(|&&position| position != first) {
            self.edits.push((entities[position].range(), Vec::new()));
            self.replaced.insert(position, Vec::new());
        }
        Ok(())
    }

    /// Writes a polynomial SPLINE in place of another.
    pub(super) fn respline(
        &mut self,
        entity: &Entity<'_>,
        new: &spline::Spline<3>,
        is_closed: bool,
    ) {
        self.edits.push((entity.range(), super::write::spline(entity, new, is_closed)));
    }

    /// A curve's dashes run on along it. Those of a polyline do as its flag says.
    fn inherited(&self, entity: &Entity<'_>) -> Inherited<'a> {
        let has_continuous_dashes = match entity.kind {
            b"SPLINE" | b"ELLIPSE" => self.document.may_be_dashed(entity),
            _ => entity.flags().is_ok_and(|flags| flags & CONTINUOUS_DASHES != 0),
        };
        Inherited { groups: self.lists.groups(entity.text(5)), has_continuous_dashes }
    }

    /// Lists what remains, and writes the file.
    pub(super) fn finish(mut self, file: &File<'_>) -> Simplified {
        let (entities, mode) = (&self.document.entities, self.options.mode);
        let handles = self.replaced.keys().filter_map(|&position| entities[position].text(5));
        let replaced = if entities.iter().any(|entity| entity.kind == b"HATCH") {
            handles.collect()
        } else {
            HashSet::new()
        };
        for (position, (entity, outline)) in entities.iter().zip(&self.outlines).enumerate() {
            let (views, limit) = (&self.blocks.shown(entity).views, self.limit());
            remains::list(entity, &replaced, views.is_drawn(), mode, &mut self.done);
            let arcs = || match (self.replaced.get(&position), outline) {
                (None, Some(outline)) => figure::arcs(&outline.vertices),
                (new, _) => new.cloned().unwrap_or_default(),
            };
            let is_round = |[radius, sweep]: [f64; 2]| {
                views.show_round(scaling(radius, radius), sweep, Some(limit))
            };
            if entity.block.is_some() && !arcs().into_iter().all(is_round) {
                let reason =
                    "its block is inserted with uneven scales, which make its arcs elliptic";
                self.done.keep(entity.line(), true, mode, reason);
            }
            if self.options.keeps_outlines {
                self.done.before.extend(outline.as_ref().and_then(Outline::polygon));
            }
        }
        if let Some((tag, seed)) = self.document.variable("$HANDSEED").zip(self.scribe.new_seed()) {
            let mut writer = file.writer();
            writer.text(5, seed);
            self.edits.push((tag.whole.clone(), writer.bytes));
        }
        self.done.changes.sort_by_key(|change| change.line);
        self.done.bytes = edits::applied(file.bytes, self.edits);
        self.done
    }
}

/// The figure as lines and arcs of their own, their plane, and how far that may move them. A level plane
/// that is seen from below is turned over, since programs that ignore bulges ignore that too.
fn separated(figure: Figure, placement: Placement) -> (Vec<Figure>, Placement, f64) {
    let ((figures, moved), tilt) = (figure.separated(), (placement.plane.normal + UP).length());
    if tilt > f64::EPSILON {
        return (figures, placement, moved);
    }
    let reach = |figure: &Figure| match *figure {
        Figure::Line(ends) => {
            ends.map(|end| Vector::new(end).length()).into_iter().fold(0.0, f64::max)
        }
        Figure::Circle { centre, radius, .. } => Vector::new(centre).length() + radius,
        _ => 0.0,
    };
    let reach = figures.iter().map(reach).fold(0.0, f64::max) + placement.elevation.abs();
    let level = Placement::new(UP, UP * -placement.elevation);
    (figures.into_iter().map(Figure::mirrored).collect(), level, moved + 4.0 * tilt * reach)
}
