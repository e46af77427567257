//! A new SVG file.

use spline::{Segment, Shape};

use super::{MAX_DEGREE, NAMESPACE, encoding, write};
use crate::{Error, Options};

/// The margin round the curves, and the width of their stroke, as shares of the drawing's size.
const MARGIN: f64 = 0.02;
const STROKE: f64 = 0.002;

/// The points of each piece that the page is fitted to.
const SAMPLES: u32 = 16;

/// Whether path data can draw the segment.
pub fn holds(segment: &Segment<2>) -> bool {
    let is_a_command = |piece: &spline::Bezier<2>| {
        piece.degree() == 1 || piece.degree() <= MAX_DEGREE && piece.is_polynomial()
    };
    matches!(segment.shape(), Shape::Circle { .. } | Shape::Ellipse { .. })
        || segment.pieces().iter().all(is_a_command)
}

pub(crate) fn compose<'a>(
    curves: impl Iterator<Item = &'a [Segment<2>]>,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let (mut paths, mut low, mut high) =
        (String::new(), [f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for segments in curves {
        for segment in segments {
            if !holds(segment) {
                return Err(Error::Unwritable(segment.shape().name()));
            }
            for piece in segment.pieces() {
                for point in (0..=SAMPLES).map(|k| piece.eval(f64::from(k) / f64::from(SAMPLES))) {
                    (low, high) = (
                        [0, 1].map(|k| low[k].min(point[k])),
                        [0, 1].map(|k| high[k].max(point[k])),
                    );
                }
            }
        }
        paths += &format!("<path d=\"{}\"/>\n", write::fresh(segments));
    }
    if paths.is_empty() {
        (low, high) = ([0.0; 2], [0.0; 2]);
    }
    let size =
        Some((high[0] - low[0]).max(high[1] - low[1])).filter(|&size| size > 0.0).unwrap_or(1.0);
    let [width, height] = [0, 1].map(|k| high[k] - low[k] + 2.0 * MARGIN * size);
    let (left, top, stroke) = (low[0] - MARGIN * size, -high[1] - MARGIN * size, STROKE * size);
    // In SVG, y runs down the page.
    let text = format!(
        "<svg xmlns=\"{NAMESPACE}\" width=\"{width}mm\" height=\"{height}mm\" viewBox=\"{left} {top} {width} {height}\">\n\
         <g transform=\"scale(1 -1)\" fill=\"none\" stroke=\"black\" stroke-width=\"{stroke:.2e}\">\n{paths}</g>\n</svg>\n"
    );
    Ok(if options.is_compressed == Some(true) {
        encoding::pack(text.as_bytes())
    } else {
        text.into()
    })
}
