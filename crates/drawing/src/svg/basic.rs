//! Basic shapes as path data, and a path in the place of one.

use std::ops::Range;

use roxmltree::Node;

use super::attributes::{attribute, value};
use super::viewport::length;

/// The attributes that give each shape its geometry.
pub(super) fn geometry(name: &str) -> Option<&'static [&'static str]> {
    Some(match name {
        "circle" => &["cx", "cy", "r"],
        "ellipse" => &["cx", "cy", "rx", "ry"],
        "rect" => &["x", "y", "width", "height", "rx", "ry"],
        "polyline" | "polygon" => &["points"],
        _ => return None,
    })
}

/// The path data that draws a basic shape. `None` if it is none, draws nothing or has only straight sides
/// of its own.
pub(super) fn data<'a>(node: Node<'a, 'a>) -> Option<Result<String, &'static str>> {
    let name = node.tag_name().name();
    let written = |name: &str| value(node, name).filter(|text| text.trim() != "auto");
    let points = || value(node, "points").filter(|points| !points.trim().is_empty());
    match name {
        "polyline" => return Some(Ok(format!("M{}", points()?))),
        "polygon" => return Some(Ok(format!("M{}Z", points()?))),
        "rect" => drop(written("rx").or(written("ry"))?),
        _ => {}
    }
    if geometry(name)?.iter().filter_map(|name| written(name)).any(|text| length(text).is_none()) {
        return Some(Err("its size depends on the viewport or on a font"));
    }
    let number = |name: &str| written(name).and_then(length).map(|length| length.0);
    let or_zero = |name: &str| number(name).unwrap_or(0.0);
    let [mut rx, mut ry] = if name == "circle" {
        [number("r")?; 2]
    } else {
        [number("rx").or(number("ry"))?, number("ry").or(number("rx"))?]
    };
    let (x, y, width, height) = match name {
        "rect" => (or_zero("x"), or_zero("y"), or_zero("width"), or_zero("height")),
        _ => (or_zero("cx") - rx, or_zero("cy") - ry, 2.0 * rx, 2.0 * ry),
    };
    (rx, ry) = (rx.min(width / 2.0), ry.min(height / 2.0));
    if !(rx > 0.0 && ry > 0.0) {
        return None;
    }
    let inner = |start: f64, size: f64, radius: f64| {
        [start + radius, if 2.0 * radius == size { start + radius } else { start + size - radius }]
    };
    let ([left, right], [top, bottom]) = (inner(x, width, rx), inner(y, height, ry));
    let mut corners = [
        [[right, y], [x + width, top]],
        [[x + width, bottom], [right, y + height]],
        [[left, y + height], [x, bottom]],
        [[x, top], [left, y]],
    ];
    // Each starts where SVG starts it, so that its dashes stay.
    corners.rotate_left(usize::from(name != "rect"));
    let mut pen = corners[3][1];
    let mut data = format!("M{} {}", pen[0], pen[1]);
    for [from, to] in corners {
        if from != pen {
            data += &format!("L{} {}", from[0], from[1]);
        }
        data += &format!("A{rx} {ry} 0 0 1 {} {}", to[0], to[1]);
        pen = to;
    }
    Some(Ok(data + "Z"))
}

/// The edits that make the shape a path with this data and its other attributes.
pub(super) fn as_path<'a>(
    text: &str,
    node: Node<'a, 'a>,
    data: &str,
) -> Vec<(Range<usize>, Vec<u8>)> {
    let (name, whole) = (node.tag_name().name(), node.range());
    let after = |c: char| c.is_whitespace() || c == '/' || c == '>';
    let name_end = whole.start + text[whole.clone()].find(after).unwrap_or(whole.len());
    let mut edits =
        vec![(name_end - name.len()..name_end, format!("path d=\"{data}\"").into_bytes())];
    for found in geometry(name)
        .unwrap_or_default()
        .iter()
        .chain(&["d"])
        .filter_map(|name| attribute(node, name))
    {
        edits.push((text[..found.range().start].trim_end().len()..found.range().end, Vec::new()));
    }
    if !text[..whole.end].ends_with("/>") {
        let end = text[..whole.end - 1].trim_end().len();
        edits.push((end - name.len()..end, b"path".into()));
    }
    edits
}
