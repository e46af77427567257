//! What is left in a drawing that is neither a line nor a circular arc, and is never rewritten.

use std::collections::HashSet;

use super::document::Entity;
use crate::{Mode, Simplified};

/// The code of a hatch edge's kind, and the kind that is elliptic.
const EDGE_KIND: i32 = 72;
const ELLIPTIC: f64 = 3.0;

/// The code that only a spline edge has.
const SPLINE_EDGE_DEGREE: i32 = 94;

/// A hatch has its own copy of its boundary, and links to the entities that it was made from. Only
/// splines are listed in every mode.
pub(super) fn list(
    entity: &Entity<'_>,
    replaced: &HashSet<&[u8]>,
    is_drawn: bool,
    mode: Mode,
    done: &mut Simplified,
) {
    let mut reasons = Vec::new();
    match entity.kind {
        b"HATCH" | b"MPOLYGON" => {
            for _ in entity.with_code(SPLINE_EDGE_DEGREE) {
                done.leave(entity.line(), is_drawn, "it is a spline edge of a hatch");
            }
            for _ in entity.with_code(330).filter(|link| replaced.contains(entity.file.text(link)))
            {
                done.remark(
                    entity.line(),
                    "it is a hatch's link to a boundary that was replaced under the same handle",
                );
            }
            let is_elliptic = |tag: &_| entity.file.number(tag) == Ok(ELLIPTIC);
            reasons.extend(
                entity
                    .with_code(EDGE_KIND)
                    .filter(|tag| is_elliptic(tag))
                    .map(|_| "it is an elliptic edge of a hatch"),
            );
        }
        b"HELIX" => reasons.push("it is a helix"),
        b"REGION" | b"3DSOLID" | b"BODY" | b"SURFACE" => {
            reasons.push("it is a solid or a region, whose edges are not read")
        }
        _ => {}
    }
    for reason in reasons {
        done.keep(entity.line(), is_drawn, mode, reason);
    }
}
