//! What the rest of the document does to a path: scales it, strokes it, or animates it.
//!
//! An element is shown through its parent, and through every element that refers to it. Style sheets
//! and scripts are not evaluated: if they may set what matters, there is doubt, and the path stays.

use std::collections::HashMap;
use std::rc::Rc;

use roxmltree::{Document, Node, NodeId};
use svgtypes::Transform;

use super::attributes::value;
use super::basic;
use super::sheets::{Doubt, Effects, Sheets, cleaned};
use super::viewport;
use crate::views::{Axes, Views, scaling};

/// Chains of parents and references longer than this are not followed. A circle is one of them.
const MAX_CHAIN: usize = 1100;

/// Elements whose content is drawn only where something refers to it.
const STORES: [&str; 6] = ["defs", "symbol", "clipPath", "mask", "pattern", "marker"];

#[derive(Clone, Default)]
pub(super) struct Setting {
    /// The most that a distance in the element's units is stretched in the drawing's.
    pub(super) magnification: f64,
    pub(super) views: Views,
    /// What it has, or may inherit.
    pub(super) effects: Effects,
    /// Why its size is not known, though its shape is.
    pub(super) resized: Option<Doubt>,
    /// Why neither is known.
    pub(super) distorted: Option<Doubt>,
}

impl Setting {
    fn in_doubt(doubt: Doubt) -> Self {
        Self { views: Views::plain(), distorted: Some(doubt), ..Self::default() }
    }

    /// Why no deviation can be proved for it, if none can.
    pub(super) fn doubt(&self) -> Option<Doubt> {
        let collapses = (!self.magnification.is_normal()).then_some("a transform collapses it");
        self.distorted.or(self.resized).or(collapses)
    }
}

pub(super) struct Context<'a> {
    sheets: Sheets,
    /// A doubt about every path.
    doubt: Option<Doubt>,
    /// The elements that refer to each id.
    users: HashMap<&'a str, Vec<Node<'a, 'a>>>,
    known: HashMap<NodeId, Rc<Setting>>,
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

    /// Whether a style sheet may set the size of the root.
    pub(super) fn resizes(&self, root: Node<'a, 'a>) -> bool {
        self.styled(root, Effects::default()).resizes
    }

    fn styled(&self, node: Node<'a, 'a>, own: Effects) -> Effects {
        let classes = value(node, "class").unwrap_or("");
        self.sheets.effects(node.tag_name().name(), value(node, "id"), classes, own)
    }

    pub(super) fn setting(&mut self, path: Node<'a, 'a>) -> Rc<Setting> {
        let setting = self.followed(path, 0);
        match self.doubt {
            Some(doubt) => Setting { distorted: Some(doubt), ..Setting::clone(&setting) }.into(),
            None => setting,
        }
    }

    /// Why a basic shape cannot become a path, if it cannot.
    pub(super) fn hindrance(&self, shape: Node<'a, 'a>, setting: &Setting) -> Option<Doubt> {
        let name = shape.tag_name().name();
        let is_selected =
            self.sheets.may_tell_from_path(name, basic::geometry(name).unwrap_or_default());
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

    fn followed(&mut self, node: Node<'a, 'a>, depth: usize) -> Rc<Setting> {
        if let Some(known) = self.known.get(&node.id()) {
            return known.clone();
        }
        let tangled =
            Rc::new(Setting::in_doubt("references to it form a circle, or a very long chain"));
        self.known.insert(node.id(), tangled.clone());
        let setting = if depth > MAX_CHAIN { tangled } else { self.afresh(node, depth).into() };
        self.known.insert(node.id(), setting.clone());
        setting
    }

    fn afresh(&mut self, node: Node<'a, 'a>, depth: usize) -> Setting {
        let id = value(node, "id");
        if id.is_some_and(|id| self.sheets.points_to(id)) {
            return Setting::in_doubt(
                "a style sheet applies it to other elements, at their scales",
            );
        }
        let users = id.and_then(|id| self.users.get(id)).cloned().unwrap_or_default();
        let (effects, map) = (self.own_effects(node, &users), own_map(node));
        let mut setting = Setting {
            effects,
            resized: resized(node),
            distorted: effects.doubt.or(map.err()),
            ..Setting::default()
        };
        let (map, mut outer) = (map.unwrap_or(scaling(1.0, 1.0)), Views::default());
        let parent = node.parent_element();
        if parent.is_none() {
            let [x, y] = viewport::scales(node).map_or([1.0; 2], |found| found.0);
            outer.add(&Views::plain(), scaling(x / x.max(y), y / x.max(y)));
            setting.magnification = 1.0;
        }
        let shows_it = |user: &Node<'_, '_>| !is_animation(*user) && !user.has_tag_name("a");
        for shower in parent.into_iter().chain(users.into_iter().filter(shows_it)) {
            let its = self.followed(shower, depth + 1);
            setting.magnification = setting.magnification.max(its.magnification);
            setting.effects = setting.effects.inheriting(its.effects);
            setting.resized = setting.resized.or(its.resized);
            setting.distorted = setting.distorted.or(its.distorted);
            if Some(shower) != parent || !STORES.contains(&node.tag_name().name()) {
                let stretch = viewport::stretch(node, shower);
                let unknown = stretch.is_none().then_some("an inner viewBox may stretch it");
                setting.distorted = setting.distorted.or(unknown);
                outer.add(&its.views, stretch.unwrap_or(scaling(1.0, 1.0)));
            }
        }
        setting.views.add(&outer, map);
        // The larger singular value is half their sum and half their difference.
        let [[a, b], [c, d]] = map;
        setting.magnification *= (a + d).hypot(b - c).midpoint((a - d).hypot(b + c));
        setting
    }

    /// What the element's attributes, the style sheets and its animations may do to it.
    fn own_effects(&self, node: Node<'a, 'a>, users: &[Node<'a, 'a>]) -> Effects {
        let mut effects =
            value(node, "style").map(|style| Effects::of(&cleaned(style))).unwrap_or_default();
        for name in ["stroke", "marker", "marker-start", "marker-mid", "marker-end"] {
            effects = effects.and(Effects::of_property(name, value(node, name).unwrap_or("none")));
        }
        effects = self.styled(node, effects);
        for animation in
            node.children().chain(users.iter().copied()).filter(|&other| is_animation(other))
        {
            let name = value(animation, "attributeName").unwrap_or("");
            let doubt = match name {
                // An animation needs the same commands in each of its frames.
                "d" => Some("it is animated"),
                "transform" => Some("its transform is animated"),
                _ => None,
            };
            effects = Effects { doubt, ..Effects::of_property(name, "") }.and(effects);
            effects.resizes |= name == "points";
        }
        effects
    }
}

fn is_animation(node: Node<'_, '_>) -> bool {
    matches!(node.tag_name().name(), "animate" | "set" | "animateTransform" | "animateMotion")
}

/// Why the size of what the element holds is not known, if it is not.
fn resized<'a>(node: Node<'a, 'a>) -> Option<Doubt> {
    match node.tag_name().name() {
        "pattern" | "marker" => {
            Some("it is in a pattern or a marker, whose scale depends on its use")
        }
        "symbol" | "svg" if node.parent_element().is_some() => {
            value(node, "viewBox").map(|_| "an inner viewBox scales it")
        }
        _ => None,
    }
}

/// The linear part of the transform that the element applies to what it holds.
fn own_map<'a>(node: Node<'a, 'a>) -> Result<Axes, Doubt> {
    let is_relative = |name| value(node, name) == Some("objectBoundingBox");
    if ["clipPathUnits", "maskContentUnits", "patternContentUnits"].into_iter().any(is_relative) {
        return Err("it is scaled to another element's bounding box");
    }
    if node.has_tag_name("feImage") {
        return Err("a filter shows it, at a scale of its own");
    }
    let written = value(node, "transform").or(value(node, "patternTransform"));
    let transform = written.filter(|text| text.trim() != "none").unwrap_or_default();
    let Transform { a, b, c, d, .. } =
        transform.parse().map_err(|_| "a transform on it cannot be read")?;
    Ok([[a, b], [c, d]])
}
