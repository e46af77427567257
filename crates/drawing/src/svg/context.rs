//! What the rest of the document does to a path: scales it, strokes it, or animates it.
//!
//! An element is shown through its parent, and through every element that refers to it. Style sheets
//! and scripts are not evaluated: if they mention what matters, there is doubt, and the path stays.

use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};
use svgtypes::Transform;

/// Chains of parents and references longer than this are not followed. A circle is one of them.
const MAX_CHAIN: usize = 1100;

/// Why a path is left alone.
pub(super) type Doubt = &'static str;

#[derive(Clone, Copy)]
pub(super) struct Setting {
    /// The most that a distance in the element's units is stretched in the drawing's.
    pub(super) magnification: f64,
    pub(super) may_be_stroked: bool,
}

pub(super) struct Context<'a> {
    /// Every style sheet, in lower case and without white space.
    sheets: String,
    /// A doubt about every path.
    doubt: Option<Doubt>,
    /// The elements that refer to each id.
    users: HashMap<&'a str, Vec<Node<'a, 'a>>>,
    known: HashMap<NodeId, Result<Setting, Doubt>>,
    /// A marker is drawn at every vertex, so a new or a lost vertex would show.
    pub(super) has_markers: bool,
}

/// The attribute of this name in no namespace.
pub(super) fn attribute<'a>(
    node: Node<'a, 'a>,
    name: &str,
) -> Option<roxmltree::Attribute<'a, 'a>> {
    node.attributes().find(|attribute| attribute.name() == name && attribute.namespace().is_none())
}

fn value<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    attribute(node, name).map(|attribute| attribute.value())
}

fn link<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.name() == "href")
        .map(|attribute| attribute.value())
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_lowercase()
}

fn content(node: Node<'_, '_>) -> String {
    squeezed(
        &node
            .descendants()
            .filter(Node::is_text)
            .filter_map(|text| text.text())
            .collect::<String>(),
    )
}

/// Whether squeezed CSS gives this property a value other than `none`.
fn sets(css: &str, property: &str) -> bool {
    css.match_indices(&format!("{property}:")).any(|(at, found)| {
        let is_whole =
            !css[..at].ends_with(|c: char| c.is_alphanumeric() || c == '-' || c == '.' || c == '#');
        is_whole && !css[at + found.len()..].starts_with("none")
    })
}

fn css_doubt(css: &str) -> Option<Doubt> {
    if sets(css, "d") {
        return Some("a style sets path data, and may animate it");
    }
    let scales =
        ["transform", "-webkit-transform", "scale", "zoom"].iter().any(|name| sets(css, name));
    scales.then_some("a style may scale it")
}

impl<'a> Context<'a> {
    pub(super) fn new(document: &'a Document<'a>) -> Self {
        let (sheets, users, known) = Default::default();
        let mut context = Self { sheets, doubt: None, users, known, has_markers: false };
        for node in document.descendants() {
            context.take_in(node);
        }
        let imports = context
            .sheets
            .split("@import")
            .skip(1)
            .any(|rest| !rest.split(';').next().unwrap_or("").contains("font"));
        context.doubt = context
            .doubt
            .or(css_doubt(&context.sheets))
            .or(imports.then_some("an outside style sheet may scale it"));
        context
    }

    fn take_in(&mut self, node: Node<'a, 'a>) {
        match node.tag_name().name() {
            "marker" => self.has_markers = true,
            "style" => self.sheets += &content(node),
            "script" => {
                let script = content(node);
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
        let mut setting = self.doubt.map_or_else(|| self.followed(path, 0), Err)?;
        setting.may_be_stroked |= sets(&self.sheets, "stroke");
        if setting.magnification.is_normal() {
            Ok(setting)
        } else {
            Err("a transform collapses it")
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
        let own = own_setting(node, &users)?;
        if id.is_some_and(|id| self.sheets.contains(&format!("#{})", id.to_lowercase()))) {
            return Err("a style sheet applies it to other elements, at their scales");
        }
        let mut outer = Setting {
            magnification: f64::from(node.parent_element().is_none()),
            may_be_stroked: false,
        };
        let shows_it = |user: &Node<'_, '_>| !is_animation(*user) && !user.has_tag_name("a");
        for shower in node.parent_element().into_iter().chain(users.into_iter().filter(shows_it)) {
            let setting = self.followed(shower, depth + 1)?;
            outer.magnification = outer.magnification.max(setting.magnification);
            outer.may_be_stroked |= setting.may_be_stroked;
        }
        Ok(Setting {
            magnification: own.magnification * outer.magnification,
            may_be_stroked: own.may_be_stroked || outer.may_be_stroked,
        })
    }
}

fn is_animation(node: Node<'_, '_>) -> bool {
    matches!(node.tag_name().name(), "animate" | "set" | "animateTransform" | "animateMotion")
}

/// What the element itself does to what it holds.
fn own_setting<'a>(node: Node<'a, 'a>, users: &[Node<'a, 'a>]) -> Result<Setting, Doubt> {
    let style = value(node, "style").map(squeezed).unwrap_or_default();
    let mut may_be_stroked =
        value(node, "stroke").is_some_and(|paint| paint != "none") || sets(&style, "stroke");
    for animation in
        node.children().chain(users.iter().copied()).filter(|&other| is_animation(other))
    {
        match value(animation, "attributeName") {
            // An animation needs the same commands in each of its frames.
            Some("d") => return Err("it is animated"),
            Some("transform") => return Err("its transform is animated"),
            name => may_be_stroked |= name == Some("stroke"),
        }
    }
    let is_relative = |name| value(node, name) == Some("objectBoundingBox");
    match node.tag_name().name() {
        "pattern" | "marker" => {
            return Err("it is in a pattern or a marker, whose scale depends on its use");
        }
        "symbol" | "svg" if node.parent_element().is_some() && value(node, "viewBox").is_some() => {
            return Err("an inner viewBox scales it");
        }
        _ if is_relative("clipPathUnits") || is_relative("maskContentUnits") => {
            return Err("it is scaled to another element's bounding box");
        }
        "feImage" => return Err("a filter shows it, at a scale of its own"),
        _ => css_doubt(&style).map_or(Ok(()), Err)?,
    }
    let transform =
        value(node, "transform").filter(|text| text.trim() != "none").unwrap_or_default();
    let Transform { a, b, c, d, .. } =
        transform.parse().map_err(|_| "a transform on it cannot be read")?;
    // The larger singular value.
    Ok(Setting {
        magnification: ((a + d).hypot(b - c) + (a - d).hypot(b + c)) / 2.0,
        may_be_stroked,
    })
}
