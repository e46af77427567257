//! Lengths, and the physical size of a drawing's unit.

use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use super::context::value;

/// Millimetres in a pixel, which is the unit of a drawing without a `viewBox`.
const PIXEL: f64 = 25.4 / 96.0;

/// A length in pixels, and whether its unit is physical. `None` if it depends on anything else.
pub(super) fn length(text: &str) -> Option<(f64, bool)> {
    let Length { number, unit } = text.trim().parse().ok()?;
    let millimetres = match unit {
        LengthUnit::None | LengthUnit::Px => return Some((number, false)),
        LengthUnit::Mm => 1.0,
        LengthUnit::Cm => 10.0,
        LengthUnit::In => 25.4,
        LengthUnit::Pt => 25.4 / 72.0,
        LengthUnit::Pc => 25.4 / 6.0,
        _ => return None,
    };
    Some((number * millimetres / PIXEL, true))
}

/// Millimetres in the root's unit along x and along y, and whether its width says so physically.
pub(super) fn scales<'a>(root: Node<'a, 'a>) -> Option<([f64; 2], bool)> {
    let (width, is_physical) = length(value(root, "width")?)?;
    let Some(view) = value(root, "viewBox").and_then(|text| text.parse::<ViewBox>().ok()) else {
        return Some(([PIXEL; 2], is_physical));
    };
    let across = width * PIXEL / view.w;
    let down =
        value(root, "height").and_then(length).map_or(across, |height| height.0 * PIXEL / view.h);
    let aspect: AspectRatio =
        value(root, "preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
    let scales = match aspect {
        AspectRatio { align: Align::None, .. } => [across, down],
        AspectRatio { slice: true, .. } => [across.max(down); 2],
        _ => [across.min(down); 2],
    };
    scales.iter().all(|scale| scale.is_normal() && *scale > 0.0).then_some((scales, is_physical))
}

/// The most millimetres in one unit, if the drawing has a physical size.
pub(super) fn millimetres<'a>(root: Node<'a, 'a>) -> Option<f64> {
    scales(root).filter(|found| found.1).map(|([across, down], _)| across.max(down))
}
