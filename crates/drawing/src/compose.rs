//! A new drawing.

use spline::Segment;

use crate::{Error, Format, Options, dxf, svg};

/// A new file that draws these curves, each a list of segments in order, with a millimetre as its unit.
///
/// Numbers are written in full, so the segments move only by rounding. DXF is of version R12, and holds
/// lines and circular arcs; SVG also holds elliptic arcs, and polynomial quadratics and cubics. Of the
/// options, [`separate`](Options::separate) and [`for_file`](Options::for_file) apply.
pub fn compose(
    curves: &[Vec<Segment<2>>],
    format: Format,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let unbroken =
        curves.iter().flat_map(|curve| curve.chunk_by(|a, b| a.ends()[1] == b.ends()[0]));
    match format {
        Format::Dxf => dxf::compose(unbroken, options),
        Format::Svg => svg::compose(unbroken, options),
    }
}
