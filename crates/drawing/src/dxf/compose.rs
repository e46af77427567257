//! A new DXF file. Version R12 needs no tables and no handles, and every program reads it.

use spline::{Segment, Shape};

use super::document::Document;
use super::figure::Figure;
use super::placement::{Placement, UP};
use super::tags::File;
use super::write::{Inherited, Scribe};
use crate::{Error, Options};

/// The file before its entities, in millimetres; an entity that lends them its layer; and the rest.
const HEAD: &str = "  0\nSECTION\n  2\nHEADER\n  9\n$ACADVER\n  1\nAC1009\n  9\n$INSUNITS\n 70\n4\n  0\nENDSEC\n  0\nSECTION\n  2\nENTITIES\n";
const MODEL: &str = "  0\nLINE\n  8\n0\n";
const TAIL: &str = "  0\nENDSEC\n  0\nEOF\n";

pub(crate) fn compose<'a>(
    curves: impl Iterator<Item = &'a [Segment<2>]>,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let template = [HEAD, MODEL, TAIL].concat();
    let file = File::read(template.as_bytes())?;
    let document = Document::new(&file);
    let (mut scribe, mut bytes) = (Scribe::new(&document), Vec::from(HEAD));
    for segments in curves {
        let is_writable = |shape: &Shape| {
            matches!(shape, Shape::Point { .. } | Shape::Line { .. } | Shape::Circle { .. })
        };
        // A span that turns back is named a line or a circle, but its ends do not say how far it goes.
        if let Some(other) =
            segments.iter().find(|segment| !is_writable(&segment.shape()) || turns_back(segment))
        {
            return Err(Error::Unwritable(other.shape().name()));
        }
        let (figure, _) = Figure::new(segments, 0.0).ok_or(Error::Unwritable("curve"))?;
        let figures = if options.is_separate { figure.separated().0 } else { vec![figure] };
        let (model, level) = (&document.entities[0], Placement::new(UP, UP * 0.0));
        bytes.extend(scribe.replace(model, &Inherited::default(), &figures, &level).0);
    }
    bytes.extend(TAIL.bytes());
    Ok(bytes)
}

fn turns_back(segment: &Segment<2>) -> bool {
    let leg = |points: &[[f64; 2]]| super::figure::chord(points[0], points[1]);
    segment.pieces().windows(2).any(|pair| {
        (leg(&pair[0].points()[pair[0].degree() - 1..]) * leg(pair[1].points()).conj()).re < 0.0
    })
}
