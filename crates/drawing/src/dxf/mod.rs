//! DXF: one entity replaces one, in its place, and every other byte is kept.

mod backdrop;
mod curve;
mod document;
mod figure;
mod placement;
mod tags;
mod write;

use std::collections::HashSet;
use std::ops::Range;

use spline::{Segment, Shape, Spline};

use crate::{Change, Error, Format, Limit, Mode, Options, Simplified};
use document::{Document, Entity};
use figure::Figure;
use placement::Placement;
pub(crate) use tags::BINARY_MARK;
use tags::File;
use write::Scribe;

/// This share of the tolerance is kept for the rounding of what is written, and for closing a gap
/// of up to half as much.
const WRITING_SHARE: f64 = 2e-3;

/// The first version with ELLIPSE.
const R13: &str = "AC1012";

/// Why an entity is not replaced.
enum Refusal {
    Left(String),
    Damaged(Error),
}

impl From<&str> for Refusal {
    fn from(reason: &str) -> Self {
        Self::Left(reason.to_owned())
    }
}

impl From<spline::Error> for Refusal {
    fn from(error: spline::Error) -> Self {
        Self::Left(error.to_string())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Damaged(error)
    }
}

pub(crate) fn simplify(bytes: &[u8], options: &Options) -> Result<Simplified, Error> {
    let file = File::read(bytes)?;
    let document = Document::new(&file);
    let limit =
        options.max_deviation.map(Limit::Given).map_or_else(|| document.default_limit(), Ok)?;
    let magnifications = document.magnifications()?;
    let mut job = Job {
        options,
        has_ellipses: !document.predates(R13),
        done: Simplified::new(Format::Dxf, limit),
    };
    let (mut scribe, mut edits, mut replaced) =
        (Scribe::new(&document), Vec::new(), HashSet::new());

    job.done.paths = document.entities.len();
    for entity in &document.entities {
        if !(entity.kind == b"SPLINE" || entity.kind == b"ELLIPSE" && options.mode == Mode::Arcs) {
            job.done
                .before
                .extend(options.keeps_outlines.then(|| backdrop::polygon(entity)).flatten());
            continue;
        }
        job.done.curves += 1;
        let magnification = entity.block.as_ref().and_then(|block| magnifications.get(block));
        match job.convert(entity, magnification.copied().unwrap_or(1.0)) {
            Ok(Some((figure, plane))) => {
                let whole =
                    entity.tags[0].whole.start..entity.tags[entity.tags.len() - 1].whole.end;
                edits.push((whole, scribe.replace(entity, &figure, &plane)));
                replaced.extend(entity.text(5));
            }
            Ok(None) => {}
            Err(Refusal::Left(reason)) => job.done.leave(entity.line(), reason),
            Err(Refusal::Damaged(error)) => return Err(error),
        }
    }
    let mut done = job.done;
    done.rewritten = edits.len();
    list_hatches(&document, &replaced, &mut done);
    if let Some((tag, seed)) = document.variable("$HANDSEED").zip(scribe.new_seed()) {
        let mut writer = file.writer();
        writer.text(5, seed);
        edits.push((tag.whole.clone(), writer.bytes));
    }
    done.bytes = edited(bytes, edits);
    Ok(done)
}

struct Job<'a> {
    options: &'a Options,
    has_ellipses: bool,
    done: Simplified,
}

impl Job<'_> {
    /// What the entity becomes, if it has a simpler form. The change is recorded.
    fn convert(
        &mut self,
        entity: &Entity<'_>,
        magnification: f64,
    ) -> Result<Option<(Figure, Placement)>, Refusal> {
        if !magnification.is_finite() {
            return Err("its block is inserted in itself".into());
        }
        let limit = self.done.limit.distance().unwrap_or_default();
        let tolerance = limit / magnification;
        let (plane, curve) = curve::read(entity, tolerance)?;
        self.done.before.extend(self.options.keeps_outlines.then(|| curve.clone()));
        let segments = self.segments(&curve, (1.0 - WRITING_SHARE) * tolerance)?;
        if segments.is_empty() {
            return Ok(None);
        }
        let (figure, moved) =
            Figure::new(&segments, WRITING_SHARE / 2.0 * tolerance).ok_or("it has a gap")?;
        let own = segments.iter().map(Segment::deviation).fold(0.0, f64::max) + moved;
        let deviation = own * magnification * (1.0 + curve::ROUNDING);
        if !(deviation <= limit) {
            return Err("rounding its new numbers would move it too far".into());
        }
        let (shape, pieces) = (figure.name(), figure.pieces());
        self.done.changes.push(Change {
            line: entity.line(),
            segment: 1,
            shape,
            pieces,
            deviation,
        });
        self.done.after.extend(segments.into_iter().filter(|_| self.options.keeps_outlines));
        Ok(Some((figure, plane)))
    }

    /// None, if the curve stays.
    fn segments(
        &self,
        curve: &Spline<2>,
        tolerance: f64,
    ) -> Result<Vec<Segment<2>>, spline::Error> {
        let (options, wants_arcs) =
            (spline::Options::new().max_deviation(tolerance), self.options.mode == Mode::Arcs);
        let is_wanted = |one: &Segment<2>| match one.shape() {
            Shape::Ellipse { .. } => self.has_ellipses && !wants_arcs,
            // A line of no length is of use only where no spline may stay.
            Shape::Line { ends, .. } => wants_arcs || ends[0] != ends[1],
            _ => true,
        };
        match spline::as_one(curve, &options)?.filter(is_wanted) {
            None if wants_arcs => spline::arcs(curve, &options),
            one => Ok(one.into_iter().collect()),
        }
    }
}

/// A hatch has its own copy of its boundary, and links to the entities that it was made from.
fn list_hatches(document: &Document<'_>, replaced: &HashSet<&[u8]>, done: &mut Simplified) {
    const SPLINE_EDGE_DEGREE: i32 = 94;
    for hatch in document.entities.iter().filter(|entity| entity.kind == b"HATCH") {
        for _ in hatch.with_code(SPLINE_EDGE_DEGREE) {
            done.leave(hatch.line(), "it is a spline edge of a hatch");
        }
        for _ in hatch.with_code(330).filter(|link| replaced.contains(hatch.file.text(link))) {
            done.leave(
                hatch.line(),
                "it is a hatch's link to a boundary that was replaced under the same handle",
            );
        }
    }
    done.left.sort_by_key(|left| left.line);
}

fn edited(bytes: &[u8], mut edits: Vec<(Range<usize>, Vec<u8>)>) -> Vec<u8> {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut out, mut copied) = (Vec::with_capacity(bytes.len()), 0);
    for (range, new) in edits {
        out.extend(&bytes[copied..range.start]);
        out.extend(new);
        copied = range.end;
    }
    out.extend(&bytes[copied..]);
    out
}
