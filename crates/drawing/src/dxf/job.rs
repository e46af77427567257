//! The work on one DXF file: its curves, then its chords, then the report.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use spline::geometry::Vector;
use spline::{Segment, Shape, Spline};

use super::blocks::Blocks;
use super::chains::chains;
use super::document::{Document, Entity};
use super::ends::{End, Ends};
use super::figure::{Figure, Vertex};
use super::outline::Outline;
use super::placement::{Placement, UP};
use super::refit::{Refit, refit};
use super::tags::File;
use super::write::Scribe;
use super::{Refusal, curve, remains};
use crate::ellipse::ROUNDING;
use crate::flattened::is_flattened;
use crate::{Change, Error, Format, Mode, Options, Simplified, edits};

/// This share of the tolerance is kept for the rounding of what is written, and for closing a gap
/// of up to half as much.
const WRITING_SHARE: f64 = 2e-3;

/// Loose lines are chained across gaps of this share of the tolerance.
const CHAINING_SHARE: f64 = 0.01;

/// The first version with ELLIPSE.
const R13: &str = "AC1012";

/// The flag of a closed SPLINE, and those of a POLYLINE that was fitted with a curve.
const CLOSED: i64 = 1;
const FITTED: i64 = 2 | 4;

/// A curve in its plane, and its ends there with their directions of travel.
struct Curve {
    placement: Placement,
    spline: Spline<2>,
    ends: [[Vector; 2]; 2],
}

pub(super) struct Job<'a> {
    document: &'a Document<'a>,
    options: &'a Options,
    blocks: Blocks,
    scribe: Scribe,
    /// Of each entity that is made of lines and arcs.
    outlines: Vec<Option<Outline>>,
    /// Those of every entity.
    ends: Vec<End>,
    edits: Vec<(Range<usize>, Vec<u8>)>,
    /// For each entity that was replaced, whether it now has arcs.
    replaced: HashMap<usize, bool>,
    done: Simplified,
}

impl<'a> Job<'a> {
    pub(super) fn new(document: &'a Document<'a>, options: &'a Options) -> Result<Self, Error> {
        let mut done = Simplified::new(Format::Dxf, document.limit(options)?);
        done.paths = document.entities.iter().map(|entity| 1 + entity.members.len()).sum();
        Ok(Self {
            document,
            options,
            blocks: Blocks::new(document)?,
            scribe: Scribe::new(document),
            outlines: document.entities.iter().map(Outline::of).collect(),
            ends: Vec::new(),
            edits: Vec::new(),
            replaced: HashMap::new(),
            done,
        })
    }

    fn limit(&self) -> f64 {
        self.done.limit.distance().unwrap_or_default()
    }

    /// The limit in an entity's own coordinates.
    fn tolerance(&self, entity: &Entity<'_>) -> Result<f64, Refusal> {
        let magnification = self.blocks.shown(entity).magnification;
        if magnification.is_finite() {
            Ok(self.limit() / magnification)
        } else {
            Err("its block is inserted in itself".into())
        }
    }

    fn read(&self, entity: &Entity<'_>) -> Result<Curve, Refusal> {
        let tolerance = self.tolerance(entity)?;
        let (placement, spline) = curve::read(entity, tolerance)?;
        let ends = spline::ends(&spline)?;
        if entity.kind == b"SPLINE"
            && entity.flags()? & CLOSED != 0
            && (ends[1][0] - ends[0][0]).length() > tolerance
        {
            return Err(
                "it is flagged closed but its ends are apart, and programs close it differently"
                    .into(),
            );
        }
        Ok(Curve { placement, spline, ends })
    }

    /// Replaces each SPLINE and ELLIPSE that has a simpler form, and keeps its joints with the rest.
    pub(super) fn replace_curves(&mut self) -> Result<(), Error> {
        let (entities, mut curves, mut blocks) =
            (&self.document.entities, Vec::new(), HashMap::new());
        for (position, entity) in entities.iter().enumerate() {
            let mut ends = self.outlines[position].as_ref().and_then(Outline::ends);
            if matches!(entity.kind, b"SPLINE" | b"ELLIPSE") {
                let curve = self.read(entity);
                ends = curve.as_ref().ok().map(Curve::ends_in_space);
                curves.push((position, self.ends.len(), curve));
            }
            let count = blocks.len();
            let block = *blocks.entry(&entity.block).or_insert(count);
            for (side, [point, inwards]) in ends.into_iter().flatten().enumerate() {
                self.ends.push(End { owner: (position, side), block, point, inwards });
            }
        }
        let all = std::mem::take(&mut self.ends);
        let index = Ends::new(if curves.is_empty() { &[] } else { &all }, self.limit());
        for (position, first_end, curve) in curves {
            let entity = &entities[position];
            if entity.kind == b"ELLIPSE" && self.options.mode != Mode::Arcs {
                self.done.finished = false;
                continue;
            }
            self.done.curves += 1;
            let neighbours = || [0, 1].map(|side| index.continuation(&all[first_end + side]));
            match curve.and_then(|curve| self.convert(position, curve, neighbours())) {
                Ok(()) => {}
                Err(Refusal::Left(reason)) => self.done.leave(entity.line(), reason),
                Err(Refusal::Damaged(error)) => return Err(error),
            }
        }
        self.ends = all;
        Ok(())
    }

    /// `neighbours` are the directions that lead away from its ends.
    fn convert(
        &mut self,
        position: usize,
        curve: Curve,
        neighbours: [Option<Vector>; 2],
    ) -> Result<(), Refusal> {
        let Curve { placement, spline, .. } = curve;
        let tolerance = self.tolerance(&self.document.entities[position])?;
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
            self.done.finished &= spline.degree() == 1;
            return Ok(());
        }
        let (figure, rounding) =
            Figure::new(&segments, WRITING_SHARE / 2.0 * tolerance).ok_or("it has a gap")?;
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

    /// Writes the figure in place of the first of these entities in the file, and removes the others.
    fn replace(
        &mut self,
        positions: &[usize],
        new: Refit,
        placement: &Placement,
    ) -> Result<(), Refusal> {
        let (Refit { figure, segments, rounding }, entities) = (new, &self.document.entities);
        let heir = &entities[positions.iter().copied().fold(usize::MAX, usize::min)];
        let (shape, pieces) = (figure.name(), figure.pieces());
        let has_arcs = !matches!(&figure, Figure::Line(_))
            && !matches!(&figure, Figure::Polyline { vertices, .. } if vertices.iter().all(|vertex| vertex.1 == 0.0));
        let (figures, moved) =
            if self.options.is_separate { figure.separated() } else { (vec![figure], 0.0) };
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
        self.done.finished &= shape != "ellipse";
        self.done.rewritten += positions.len();
        self.done.after.extend(segments.into_iter().filter(|_| self.options.keeps_outlines));
        for &position in positions {
            let is_heir = std::ptr::eq(heir, &entities[position]);
            let bytes =
                if is_heir { self.scribe.replace(heir, &figures, placement) } else { Vec::new() };
            self.edits.push((entities[position].range(), bytes));
            self.replaced.insert(position, is_heir && has_arcs);
        }
        Ok(())
    }

    /// Refits polylines and chains of lines, or takes polylines apart, as far as that is asked for.
    pub(super) fn replace_chords(&mut self) {
        let (entities, outlines) = (&self.document.entities, std::mem::take(&mut self.outlines));
        let may_change = self.options.polylines || self.options.is_separate;
        let references = if may_change { self.document.references() } else { HashSet::new() };
        let mut loose = vec![None; entities.len()];
        for (position, (entity, outline)) in entities.iter().zip(&outlines).enumerate() {
            let Some(outline) = outline.as_ref().filter(|outline| outline.vertices.len() > 1)
            else {
                continue;
            };
            let hindrance = || hindrance(entity, &references);
            match entity.kind {
                b"LINE" if outline.placement.plane.normal == UP && hindrance().is_none() => {
                    loose[position] = Some(outline)
                }
                b"LWPOLYLINE" | b"POLYLINE" => self.chords(
                    &[position],
                    &outline.vertices,
                    0.0,
                    &outline.placement,
                    hindrance(),
                ),
                _ => {}
            }
        }
        if loose.iter().any(Option::is_some) {
            for chain in chains(entities, &loose, &self.ends, CHAINING_SHARE * self.limit()) {
                let vertices = Vec::from_iter(chain.points.iter().map(|&point| (point, 0.0)));
                if let Some(first) = loose[chain.lines[0]] {
                    self.chords(&chain.lines, &vertices, chain.gap, &first.placement, None);
                }
            }
        }
        self.outlines = outlines;
    }

    /// The same for one polyline, whose vertices may be off by `gap`.
    fn chords(
        &mut self,
        positions: &[usize],
        vertices: &[Vertex],
        gap: f64,
        placement: &Placement,
        hindrance: Option<&str>,
    ) {
        let entity = &self.document.entities[positions[0]];
        let Ok(tolerance) = self.tolerance(entity) else { return };
        let mut new = None;
        if self.options.polylines {
            new = refit(vertices, gap, (1.0 - WRITING_SHARE) * tolerance).ok().flatten();
        } else if !self.done.looks_flattened && hindrance.is_none() {
            let mut runs = vertices.split_inclusive(|vertex| vertex.1 != 0.0);
            self.done.looks_flattened = runs.any(|run| {
                is_flattened(&Vec::from_iter(run.iter().map(|vertex| vertex.0)), tolerance)
            });
        }
        if new.is_none()
            && self.options.is_separate
            && vertices.iter().any(|vertex| vertex.1 != 0.0)
        {
            new = Some(Refit {
                figure: Figure::through(vertices.to_vec()),
                segments: Vec::new(),
                rounding: 0.0,
            });
        }
        let Some(new) = new else { return };
        self.done.curves += positions.len();
        let outcome = hindrance
            .map_or_else(|| self.replace(positions, new, placement), |reason| Err(reason.into()));
        if let Err(Refusal::Left(reason)) = outcome {
            self.done.remark(entity.line(), reason);
        }
    }

    /// Lists what remains, and writes the file.
    pub(super) fn finish(mut self, file: &File<'_>) -> Simplified {
        let (entities, is_thorough) = (&self.document.entities, self.options.mode == Mode::Arcs);
        let handles = self.replaced.keys().filter_map(|&position| entities[position].text(5));
        let replaced = if entities.iter().any(|entity| entity.kind == b"HATCH") {
            handles.collect()
        } else {
            HashSet::new()
        };
        for (position, (entity, outline)) in entities.iter().zip(&self.outlines).enumerate() {
            remains::list(entity, &replaced, is_thorough, &mut self.done);
            let has_arcs = || {
                self.replaced
                    .get(&position)
                    .copied()
                    .unwrap_or_else(|| outline.as_ref().is_some_and(Outline::has_arcs))
            };
            if self.blocks.shown(entity).is_stretched && has_arcs() {
                self.done.finished = false;
                if is_thorough {
                    self.done.leave(
                        entity.line(),
                        "its block is inserted with uneven scales, which make its arcs elliptic",
                    );
                }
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

impl Curve {
    /// Its first and last point, each with the direction that leads into it from there.
    fn ends_in_space(&self) -> [[Vector; 2]; 2] {
        let end = |[Vector([x, y, _]), Vector([u, v, _])]: [Vector; 2], sign: f64| {
            [self.placement.world([x, y]), self.placement.direction([u, v]) * sign]
        };
        [end(self.ends[0], 1.0), end(self.ends[1], -1.0)]
    }
}

/// Why a line or a polyline must stay as it is, if it must.
fn hindrance(entity: &Entity<'_>, references: &HashSet<Vec<u8>>) -> Option<&'static str> {
    let all = || entity.members.iter().chain([entity]);
    let has = |codes: &[i32]| {
        let mut tags = all()
            .flat_map(Entity::body)
            .filter(|(tag, is_braced)| !is_braced && codes.contains(&tag.code));
        tags.any(|(tag, _)| entity.file.number(tag) != Ok(0.0))
    };
    let mut handles = all().filter_map(|each| each.text(5)).filter(|_| !references.is_empty());
    if handles.any(|handle| references.contains(&handle.to_ascii_uppercase())) {
        Some("something else refers to it")
    } else if has(&[39, 40, 41, 43]) {
        Some("it has widths or a thickness")
    } else if entity.kind == b"POLYLINE" && entity.flags().is_ok_and(|flags| flags & FITTED != 0) {
        Some("it was fitted with a curve, which it would forget")
    } else {
        None
    }
}
