//! Lengths, and the physical size of a drawing's unit.

use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use super::attributes::value;
use super::sheets::cleaned;
use crate::views::{Axes, scaling};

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

/// The root's width or height. One in its `style` wins over the attribute.
fn side<'a>(root: Node<'a, 'a>, name: &str) -> Option<(f64, bool)> {
    let style = cleaned(value(root, "style").unwrap_or_default());
    let mut declarations = style.split(';').filter_map(|declaration| declaration.split_once(':'));
    match declarations.rfind(|(property, _)| property.trim() == name) {
        // A share of the page only fits the picture to a screen, and leaves its physical size.
        Some((_, size)) if !size.contains(['%', 'v']) && size.trim() != "auto" => {
            length(size.trim_end().trim_end_matches("!important"))
        }
        _ => length(value(root, name)?),
    }
}

fn aspect<'a>(node: Node<'a, 'a>) -> AspectRatio {
    value(node, "preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default()
}

fn view_box<'a>(node: Node<'a, 'a>) -> Option<ViewBox> {
    value(node, "viewBox")?.parse().ok()
}

/// Up to its size, what an inner `viewBox` does to its content where `shower` shows it, if that is known.
pub(super) fn stretch<'a>(node: Node<'a, 'a>, shower: Node<'a, 'a>) -> Option<Axes> {
    let Some(view) = view_box(node).filter(|_| aspect(node).align == Align::None) else {
        return Some(scaling(1.0, 1.0));
    };
    let size = |name: &str| {
        let given = value(shower, name).filter(|_| shower.has_tag_name("use"));
        Some(length(given.or(value(node, name))?)?.0)
    };
    Some(scaling(size("width")? / view.w, size("height")? / view.h))
}

/// Millimetres in the root's unit along x and along y, and whether its width or height says so physically.
pub(super) fn scales<'a>(root: Node<'a, 'a>) -> Option<([f64; 2], bool)> {
    let (width, height) = (side(root, "width"), side(root, "height"));
    let is_physical = width.iter().chain(&height).any(|side| side.1);
    let Some(view) = view_box(root) else { return Some(([PIXEL; 2], is_physical)) };
    let across = width.map(|width| width.0 * PIXEL / view.w);
    let down = height.map(|height| height.0 * PIXEL / view.h);
    let (across, down) = (across.or(down)?, down.or(across)?);
    let scales = match aspect(root) {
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
