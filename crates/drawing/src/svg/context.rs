//! What the rest of the document does to a path: scales it, strokes it, or animates it.
//!
//! An element is shown through its parent, and through every element that refers to it. Style sheets
//! and scripts are not evaluated: if they may set what matters, there is doubt, and the path stays.

use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};
use svgtypes::Transform;

use super::sheets::{Doubt, Effects, Sheets, cleaned};
use super::viewport;

/// Chains of parents and references longer than this are not followed. A circle is one of them.
const MAX_CHAIN: usize = 1100;

const REPEATED: Doubt = "it is in a pattern or a marker, whose scale depends on its use";
const IN_A_VIEW: Doubt = "an inner viewBox scales it";

/// The doubts that are only about a size, so that a circle is still taken to be one.
pub(super) const OF_SIZE: [Doubt; 2] = [REPEATED, IN_A_VIEW];

/// Scales that differ by less than this share are one.
const EVEN: f64 = 1e-6;

#[derive(Clone, Copy, Default)]
pub(super) struct Setting {
    /// The most that a distance in the element's units is stretched in the drawing's.
    pub(super) magnification: f64,
    /// Whether a transform may make its circles ellipses.
    pub(super) is_stretched: bool,
    /// What it has, or may inherit.
    pub(super) effects: Effects,
}

pub(super) struct Context<'a> {
    sheets: Sheets,
    /// A doubt about every path.
    doubt: Option<Doubt>,
    /// The elements that refer to each id.
    users: HashMap<&'a str, Vec<Node<'a, 'a>>>,
    known: HashMap<NodeId, Result<Setting, Doubt>>,
}

/// The attribute of this name in no namespace.
pub(super) fn attribute<'a>(
    node: Node<'a, 'a>,
    name: &str,
) -> Option<roxmltree::Attribute<'a, 'a>> {
    node.attributes().find(|attribute| attribute.name() == name && attribute.namespace().is_none())
}

pub(super) fn value<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    attribute(node, name).map(|attribute| attribute.value())
}

fn link<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.name() == "href")
        .map(|attribute| attribute.value())
}

fn content(node: Node<'_, '_>) -> String {
    node.descendants().filter(Node::is_text).filter_map(|text| text.text()).collect()
}

impl<'a> Context<'a> {
    pub(super) fn new(document: &'a Document<'a>) -> Self {
        let (sheets, users, known) = Default::default();
        let mut context = Self { sheets, doubt: None, users, known };
        for node in document.descendants() {
            context.take_in(node);
        }
        if context.sheets.imports {
            context.doubt = context.doubt.or(Some("an outside style sheet may scale it"));
        }
        context
    }

    fn take_in(&mut self, node: Node<'a, 'a>) {
        match node.tag_name().name() {
            "style" => self.sheets.add(&content(node)),
            "script" => {
                let script = content(node).to_lowercase();
                if link(node).is_some()
                    || ["\"d\"", "'d'", "transform"].iter().any(|word| script.contains(word))
                {
                    self.doubt = Some("a script may animate it");
                }
            }
            _ if node.pi().is_some_and(|pi| pi.target == "xml-stylesheet") => {
                self.doubt = Some("an outside style sheet may scale it");
            }
            _ => {}
        }
        let urls = node.attributes().flat_map(|attribute| attribute.value().split("url(").skip(1));
        for target in urls.filter_map(|rest| rest.split(')').next()).chain(link(node)) {
            if let Some(id) = target.trim_matches([' ', '"', '\'']).strip_prefix('#') {
                self.users.entry(id).or_default().push(node);
            }
        }
    }

    pub(super) fn setting(&mut self, path: Node<'a, 'a>) -> Result<Setting, Doubt> {
        let setting = self.doubt.map_or_else(|| self.followed(path, 0), Err)?;
        if setting.magnification.is_normal() {
            Ok(setting)
        } else {
            Err("a transform collapses it")
        }
    }

    /// Why a basic shape cannot become a path, if it cannot.
    pub(super) fn hindrance(&self, shape: Node<'a, 'a>, setting: &Setting) -> Option<Doubt> {
        let is_selected =
            [shape.tag_name().name(), "path"].iter().any(|name| self.sheets.may_select(name));
        let takes_markers = matches!(shape.tag_name().name(), "polyline" | "polygon");
        match setting.effects {
            _ if is_selected => Some("a style sheet would treat a path in its place differently"),
            effects if effects.resizes => Some("a style or an animation may resize it"),
            effects if effects.marks && !takes_markers => {
                Some("a path in its place would gain markers")
            }
            _ => None,
        }
    }

    fn followed(&mut self, node: Node<'a, 'a>, depth: usize) -> Result<Setting, Doubt> {
        const TANGLED: Result<Setting, Doubt> =
            Err("references to it form a circle, or a very long chain");
        if let Some(&known) = self.known.get(&node.id()) {
            return known;
        }
        self.known.insert(node.id(), TANGLED);
        let setting = if depth > MAX_CHAIN { TANGLED } else { self.afresh(node, depth) };
        self.known.insert(node.id(), setting);
        setting
    }

    fn afresh(&mut self, node: Node<'a, 'a>, depth: usize) -> Result<Setting, Doubt> {
        let id = value(node, "id");
        let users = id.and_then(|id| self.users.get(id)).cloned().unwrap_or_default();
        let own = own_setting(node, &users, &self.sheets)?;
        if id.is_some_and(|id| self.sheets.points_to(id)) {
            return Err("a style sheet applies it to other elements, at their scales");
        }
        let mut outer = Setting {
            magnification: f64::from(node.parent_element().is_none()),
            ..Setting::default()
        };
        let shows_it = |user: &Node<'_, '_>| !is_animation(*user) && !user.has_tag_name("a");
        for shower in node.parent_element().into_iter().chain(users.into_iter().filter(shows_it)) {
            let setting = self.followed(shower, depth + 1)?;
            outer.magnification = outer.magnification.max(setting.magnification);
            outer.is_stretched |= setting.is_stretched;
            outer.effects = outer.effects.and(setting.effects);
        }
        Ok(Setting {
            magnification: own.magnification * outer.magnification,
            is_stretched: own.is_stretched || outer.is_stretched,
            effects: Effects { resizes: own.effects.resizes, ..own.effects.and(outer.effects) },
        })
    }
}

fn is_animation(node: Node<'_, '_>) -> bool {
    matches!(node.tag_name().name(), "animate" | "set" | "animateTransform" | "animateMotion")
}

/// What the element itself does to what it holds.
fn own_setting<'a>(
    node: Node<'a, 'a>,
    users: &[Node<'a, 'a>],
    sheets: &Sheets,
) -> Result<Setting, Doubt> {
    let mut effects =
        value(node, "style").map(|style| Effects::of(&cleaned(style))).unwrap_or_default();
    for name in ["stroke", "marker", "marker-start", "marker-mid", "marker-end"] {
        effects = effects.and(Effects::of_property(name, value(node, name).unwrap_or("none")));
    }
    effects = sheets.effects(
        node.tag_name().name(),
        value(node, "id"),
        value(node, "class").unwrap_or(""),
        effects,
    );
    for animation in
        node.children().chain(users.iter().copied()).filter(|&other| is_animation(other))
    {
        match value(animation, "attributeName") {
            // An animation needs the same commands in each of its frames.
            Some("d") => return Err("it is animated"),
            Some("transform") => return Err("its transform is animated"),
            Some("points") => effects.resizes = true,
            name => {
                effects = effects
                    .and(Effects { doubt: None, ..Effects::of_property(name.unwrap_or(""), "") })
            }
        }
    }
    let is_relative = |name| value(node, name) == Some("objectBoundingBox");
    match node.tag_name().name() {
        "pattern" | "marker" => {
            return Err(REPEATED);
        }
        "symbol" | "svg" if node.parent_element().is_some() && value(node, "viewBox").is_some() => {
            return Err(IN_A_VIEW);
        }
        _ if is_relative("clipPathUnits") || is_relative("maskContentUnits") => {
            return Err("it is scaled to another element's bounding box");
        }
        "feImage" => return Err("a filter shows it, at a scale of its own"),
        _ => effects.doubt.map_or(Ok(()), Err)?,
    }
    let transform =
        value(node, "transform").filter(|text| text.trim() != "none").unwrap_or_default();
    let Transform { a, b, c, d, .. } =
        transform.parse().map_err(|_| "a transform on it cannot be read")?;
    // The singular values are half their sum and half their difference.
    let (turning, mirroring) = ((a + d).hypot(b - c), (a - d).hypot(b + c));
    let is_uneven = |[x, y]: [f64; 2]| (x - y).abs() > EVEN * x;
    let is_squeezed = node.parent_element().is_none()
        && viewport::scales(node).is_some_and(|(scales, _)| is_uneven(scales));
    let is_stretched = is_squeezed || turning.min(mirroring) > EVEN * turning.max(mirroring);
    Ok(Setting { magnification: turning.midpoint(mirroring), is_stretched, effects })
}
