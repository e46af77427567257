//! Spans that are a point or a straight line.

use crate::span::axes::Axes;
use crate::span::input::InputSpan;
use crate::span::proof::{identity_map, prove};
use crate::span::{map, passes};
use crate::{Bezier, Piece};

fn segment(given: &InputSpan, interval: [f64; 2]) -> Bezier<3> {
    Bezier { points: interval.map(|t| given.point(t).0).to_vec(), weights: vec![1.0; 2] }
}

/// The segment between the span's ends, if the span stays within the tolerance of its start.
pub(crate) fn point(given: &InputSpan, local: &Axes) -> Option<Vec<Piece<3>>> {
    if local.extents[0] > given.tolerance {
        return None;
    }
    let whole = [0.0, 1.0];
    Some(vec![prove(
        &given.part(whole),
        whole,
        segment(given, whole),
        identity_map(),
        given.tolerance,
    )?])
}

/// A segment for each pass, if the span is straight within the tolerance.
pub(crate) fn segments(given: &InputSpan, local: &Axes) -> Option<Vec<Piece<3>>> {
    if local.extents[1] > given.tolerance {
        return None;
    }
    let cuts = passes::along_line(given, local.axes[0]);
    cuts.windows(2)
        .map(|cut| [cut[0], cut[1]])
        .map(|pass| map::piece(given, pass, segment(given, pass)))
        .collect()
}
