//! Refitting polylines and chains of lines, and taking polylines apart.

use std::collections::HashSet;

use super::Refusal;
use super::chains::chains;
use super::document::Entity;
use super::figure::{Figure, Vertex};
use super::job::{Job, WRITING_SHARE};
use super::placement::{Placement, UP};
use super::refit::{Refit, refit};
use crate::flattened::{is_flattened, too_coarse};

/// Loose lines are chained across gaps of this share of the tolerance.
const CHAINING_SHARE: f64 = 0.01;

/// The flags of a POLYLINE that was fitted with a curve.
const FITTED: i64 = 2 | 4;

impl Job<'_> {
    /// Does either, as far as it is asked for.
    pub(super) fn replace_chords(&mut self) {
        let (entities, outlines) = (&self.document.entities, std::mem::take(&mut self.outlines));
        let may_change = self.options.polylines || self.options.is_separate;
        let references = if may_change { self.document.references() } else { HashSet::new() };
        let mut loose = vec![None; entities.len()];
        for (position, (entity, outline)) in entities.iter().zip(&outlines).enumerate() {
            let Some(outline) =
                outline.as_ref().filter(|_| !matches!(entity.kind, b"ARC" | b"CIRCLE"))
            else {
                continue;
            };
            let hindrance = hindrance(entity, &references);
            match outline.vertices[..] {
                [] | [_] => {}
                // A line of a chain is removed, so no list may name it.
                [(_, 0.0), _] => {
                    let is_free = hindrance.is_none() && !self.lists.has(entity.text(5));
                    loose[position] =
                        (is_free && outline.placement.plane.normal == UP).then_some(outline);
                }
                _ => {
                    self.chords(&[position], &outline.vertices, 0.0, &outline.placement, hindrance)
                }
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
        let must_part = self.options.is_separate && vertices.iter().any(|vertex| vertex.1 != 0.0);
        let outcome = self.tolerance(entity).and_then(|tolerance| {
            let refitted = self.refitted(entity, vertices, gap, tolerance, hindrance.is_none());
            let whole = || Refit {
                figure: Figure::through(vertices.to_vec()),
                segments: Vec::new(),
                rounding: 0.0,
            };
            let Some(new) = refitted.or_else(|| must_part.then(whole)) else { return Ok(()) };
            self.done.curves += positions.len();
            hindrance.map_or_else(
                || self.replace(positions, new, placement),
                |reason| Err(reason.into()),
            )
        });
        match outcome {
            Err(Refusal::Left(reason)) if must_part => {
                let reason = format!("it keeps its bulges, as {reason}");
                self.done.leave(entity.line(), self.is_drawn(entity), reason);
            }
            Err(Refusal::Left(reason)) if self.options.polylines => {
                self.done.remark(entity.line(), reason)
            }
            _ => {}
        }
    }

    /// The polyline with fewer pieces, if that is asked for and can be had. If it `is_free` to change,
    /// the report says what else would refit it.
    fn refitted(
        &mut self,
        entity: &Entity<'_>,
        vertices: &[Vertex],
        gap: f64,
        tolerance: f64,
        is_free: bool,
    ) -> Option<Refit> {
        let runs = vertices.split_inclusive(|vertex| vertex.1 != 0.0).filter(|_| is_free);
        let mut runs = runs.map(|run| Vec::from_iter(run.iter().map(|vertex| vertex.0)));
        if !self.options.polylines {
            self.done.looks_flattened =
                self.done.looks_flattened || runs.any(|run| is_flattened(&run, tolerance));
            return None;
        }
        let new = refit(vertices, gap, (1.0 - WRITING_SHARE) * tolerance).ok().flatten();
        let magnification = self.blocks.shown(entity).magnification;
        if new.is_none()
            && let Some(reason) = runs.find_map(|run| too_coarse(&run, tolerance, magnification))
        {
            self.done.remark(entity.line(), reason);
        }
        new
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
