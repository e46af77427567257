//! What the style sheets may do to an element.
//!
//! They are not evaluated. A rule is taken to reach every element that has the id, the class or the name
//! at the end of one of its selectors, which is at least every element that it does reach. The rules are
//! read once, so an element costs only its own classes.

use std::collections::{HashMap, HashSet};

/// Why a path is left alone.
pub(super) type Doubt = &'static str;

/// What some declarations may do.
#[derive(Clone, Copy, Default)]
pub(super) struct Effects {
    pub(super) doubt: Option<Doubt>,
    pub(super) strokes: bool,
    /// Whether they put markers anywhere, and on inner vertices.
    pub(super) marks: bool,
    pub(super) marks_vertices: bool,
    /// Whether they set the place or the size of a basic shape.
    pub(super) resizes: bool,
    /// Whether they set the radii of an ellipse or of a rectangle's corners, or the data of a path.
    pub(super) rounds: bool,
    pub(super) redraws: bool,
    pub(super) animates: bool,
}

impl Effects {
    /// Those of one property with a value, in lower case.
    pub(super) fn of_property(name: &str, value: &str) -> Self {
        let name = if value.trim().starts_with("none") {
            ""
        } else {
            name.trim().trim_start_matches("-webkit-")
        };
        let doubt = match name {
            "d" => Some("a style sets path data, and may animate it"),
            "transform" | "scale" | "zoom" => Some("a style may scale it"),
            _ => None,
        };
        Self {
            doubt,
            strokes: name == "stroke",
            marks: name.starts_with("marker"),
            marks_vertices: matches!(name, "marker" | "marker-mid"),
            resizes: matches!(
                name,
                "x" | "y" | "cx" | "cy" | "r" | "rx" | "ry" | "width" | "height"
            ),
            rounds: matches!(name, "rx" | "ry"),
            redraws: name == "d",
            animates: matches!(name, "animation" | "animation-name"),
        }
    }

    /// Those of declarations that have been [`cleaned`].
    pub(super) fn of(declarations: &str) -> Self {
        let properties =
            declarations.split(';').filter_map(|declaration| declaration.split_once(':'));
        properties
            .fold(Self::default(), |all, (name, value)| all.and(Self::of_property(name, value)))
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self {
            doubt: self.doubt.or(other.doubt),
            strokes: self.strokes || other.strokes,
            marks: self.marks || other.marks,
            marks_vertices: self.marks_vertices || other.marks_vertices,
            resizes: self.resizes || other.resizes,
            rounds: self.rounds || other.rounds,
            redraws: self.redraws || other.redraws,
            animates: self.animates || other.animates,
        }
    }

    /// These, with what an element takes from one that shows it. Its geometry is its own.
    pub(super) fn inheriting(self, outer: Self) -> Self {
        self.and(Self { resizes: false, rounds: false, redraws: false, ..outer })
    }
}

/// CSS in lower case, without its comments. Strings lose their quotes, and what would pass for structure.
pub(super) fn cleaned(css: &str) -> String {
    let (mut clean, mut rest) = (String::with_capacity(css.len()), css);
    while let Some(at) = rest.find(['"', '\'', '/']) {
        clean += &rest[..at];
        let (mark, after) = rest[at..].split_at(1);
        rest = if mark != "/" {
            let (string, after) = after.split_once(mark).unwrap_or(("", after));
            clean.extend(string.chars().filter(|c| !"{};".contains(*c)));
            after
        } else if let Some(comment) = after.strip_prefix('*') {
            comment.split_once("*/").map_or("", |split| split.1)
        } else {
            clean.push('/');
            after
        };
    }
    (clean + rest).to_lowercase()
}

#[derive(Default)]
pub(super) struct Sheets {
    /// By `#id`, `.class` or name; and by `*` for every element.
    rules: HashMap<String, Effects>,
    /// Those of every key frame.
    frames: Effects,
    /// The ids that a rule points to.
    targets: HashSet<String>,
    /// Every word of a selector that could name an element, and every attribute that one tests.
    names: HashSet<String>,
    attributes: HashSet<String>,
    /// Whether a selector counts the elements of one name, as `:first-of-type` does.
    counts_types: bool,
    /// Whether a sheet from outside is brought in, other than one of fonts.
    pub(super) imports: bool,
}

impl Sheets {
    pub(super) fn add(&mut self, css: &str) {
        let css = cleaned(css);
        let urls = css
            .split("url(")
            .skip(1)
            .filter_map(|rest| rest.split(')').next()?.trim().strip_prefix('#'));
        self.targets.extend(urls.map(str::to_owned));
        self.imports |= css
            .split("@import")
            .skip(1)
            .any(|rest| !rest.split(';').next().unwrap_or("").contains("font"));
        let mut open: Vec<&str> = Vec::new();
        for piece in css.split_inclusive(['{', '}']) {
            let (declarations, selectors) = match piece.strip_suffix('{') {
                Some(head) => head
                    .rsplit_once(';')
                    .map_or(("", Some(head)), |(before, last)| (before, Some(last))),
                None => (piece.trim_end_matches('}'), None),
            };
            let effects = Effects::of(declarations);
            if open.iter().any(|head| head.starts_with('@') && head.contains("keyframes")) {
                self.frames = self.frames.and(effects);
            } else if let Some(selectors) = open.iter().rfind(|head| !head.starts_with('@')) {
                self.add_rule(selectors, effects);
            }
            match selectors {
                Some(selectors) => open.push(selectors.trim()),
                None => drop(open.pop()),
            }
        }
    }

    fn add_rule(&mut self, selectors: &str, effects: Effects) {
        let words = selectors.split(|c: char| !(c.is_alphanumeric() || "#.-_".contains(c)));
        self.names
            .extend(words.filter_map(|word| word.split(['#', '.']).next()).map(str::to_owned));
        let tests = selectors.split('[').skip(1).filter_map(|test| test.split([']', '=']).next());
        self.attributes
            .extend(tests.map(|name| name.trim_matches(|c: char| !c.is_alphanumeric()).to_owned()));
        self.counts_types |= selectors.contains("-of-type");
        let is_plain = !selectors.contains(['(', '[', '\\', '&', '|']);
        for selector in if is_plain { selectors } else { "*" }.split(',') {
            let last = selector
                .trim()
                .rsplit(|c: char| c.is_whitespace() || ">+~".contains(c))
                .next()
                .unwrap_or("");
            let subject =
                last.split(':').next().filter(|subject| !subject.is_empty()).unwrap_or("*");
            let rule = self
                .rules
                .entry(subject[subject.rfind(['#', '.']).unwrap_or(0)..].to_owned())
                .or_default();
            *rule = rule.and(effects);
        }
    }

    /// What the rules, and the key frames that they or its `own` style start, may do to an element.
    pub(super) fn effects(
        &self,
        name: &str,
        id: Option<&str>,
        classes: &str,
        own: Effects,
    ) -> Effects {
        let mut effects = own;
        if !self.rules.is_empty() {
            let keys = classes
                .split_whitespace()
                .map(|class| format!(".{class}"))
                .chain(id.map(|id| format!("#{id}")));
            for key in keys.chain([name, "*"].map(str::to_owned)) {
                effects =
                    effects.and(self.rules.get(&key.to_lowercase()).copied().unwrap_or_default());
            }
        }
        if effects.animates { effects.and(self.frames) } else { effects }
    }

    pub(super) fn points_to(&self, id: &str) -> bool {
        self.targets.contains(&id.to_lowercase())
    }

    /// Whether a selector may treat a shape of this name, with these attributes, otherwise than a path.
    pub(super) fn may_tell_from_path(&self, name: &str, attributes: &[&str]) -> bool {
        self.counts_types
            || [name, "path"].iter().any(|&name| self.names.contains(name))
            || attributes.iter().chain(&["d"]).any(|&name| self.attributes.contains(name))
    }
}
