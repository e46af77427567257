//! SVG: the data of paths is rewritten, some basic shapes become paths, and every other byte is kept.

mod arc;
mod attributes;
mod basic;
mod compose;
mod context;
mod encoding;
mod path;
mod pen;
mod plan;
mod rewrite;
mod sheets;
mod viewport;
mod write;

use roxmltree::{Document, Node, ParsingOptions};

use crate::{Error, Format, Limit, Mode, Options, Simplified, edits};
use attributes::attribute;
pub(crate) use compose::compose;
pub use compose::holds;
use context::Context;
use encoding::Encoding;
pub(crate) use encoding::GZIP_MARK;
use rewrite::Path;

const NAMESPACE: &str = "http://www.w3.org/2000/svg";

/// Path data holds nothing above a cubic.
const MAX_DEGREE: usize = 3;

/// The deepest nesting of elements. The XML parser recurses, and real drawings stay under 100.
const MAX_DEPTH: usize = 1000;

/// The default deviation when arcs are sought, as a share of a subpath's size. Four cubics miss their
/// circle by 1.2e-4 of that.
const ARCS_SHARE: f64 = 2e-4;

pub(crate) fn simplify(bytes: &[u8], options: &Options) -> Result<Simplified, Error> {
    if let Some(degree) = options.max_degree.filter(|&degree| degree > MAX_DEGREE) {
        return Err(Error::MaxDegree { degree, limit: MAX_DEGREE });
    }
    let (encoding, text) = Encoding::decode(&encoding::unpack(bytes)?)?;
    let document = parse(&text)?;
    let share =
        if options.mode == Mode::Plain { spline::Options::DEFAULT_SHARE } else { ARCS_SHARE };
    let is_used = options.mode == Mode::Arcs || options.max_deviation.is_some();
    let (root, context) = (document.root_element(), Context::new(&document));
    let unit = viewport::millimetres(root).filter(|_| is_used && !context.resizes(root));
    let mut done = Simplified::new(
        Format::Svg,
        options.limit(unit, Limit::Width)?.unwrap_or(Limit::Share(share)),
    );
    let new = rewritten(&document, context, options, &mut done);
    let plain = encoding.encode(&String::from_utf8_lossy(&new));
    let was_compressed = bytes.starts_with(GZIP_MARK);
    done.bytes = match options.is_compressed.unwrap_or(was_compressed) {
        true if was_compressed && done.changes.is_empty() => bytes.to_vec(),
        true => encoding::pack(&plain),
        false => plain,
    };
    Ok(done)
}

fn parse(text: &str) -> Result<Document<'_>, Error> {
    if nesting(text) > MAX_DEPTH {
        return Err(Error::TooDeep(MAX_DEPTH));
    }
    let document = Document::parse_with_options(
        text,
        ParsingOptions { allow_dtd: true, ..ParsingOptions::default() },
    );
    let document = document.map_err(|error| Error::Malformed(error.to_string()))?;
    if !document.root_element().has_tag_name("svg") {
        return Err(Error::NotSvg);
    }
    Ok(document)
}

fn rewritten<'a>(
    document: &'a Document<'a>,
    mut context: Context<'a>,
    options: &Options,
    done: &mut Simplified,
) -> Vec<u8> {
    let text = document.input_text();
    let is_svg = |node: &Node<'_, '_>| {
        node.is_element() && node.tag_name().namespace().is_none_or(|space| space == NAMESPACE)
    };
    let (mut edits, mut line, mut counted) = (Vec::new(), 1, 0);
    let is_a_shape = |node: &Node<'_, '_>| {
        node.has_tag_name("path") || basic::geometry(node.tag_name().name()).is_some()
    };
    for node in document.descendants().filter(is_svg).filter(is_a_shape) {
        let (name, setting) = (node.tag_name().name(), context.setting(node));
        let written = attribute(node, "d").filter(|_| name == "path");
        let data = match name {
            "path" if setting.effects.redraws => Some(Err("a style or an animation sets its data")),
            "ellipse" | "rect" if setting.effects.rounds => {
                Some(Err("a style or an animation sets its radii"))
            }
            _ => {
                written.map(|d| Ok(text[d.range_value()].to_owned())).or_else(|| basic::data(node))
            }
        };
        let Some(data) = data else { continue };
        let start = written.map_or(node.range().start, |d| d.range_value().start);
        // What an entity supplied lies earlier in the text, and may be shared.
        let is_shared = start < counted.max(document.root_element().range().start);
        if !is_shared {
            line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        }
        let data = match data {
            Ok(data) => data,
            // A circle is round whatever its radius comes to.
            Err(_)
                if name == "circle" && setting.distorted.is_none() && setting.views.are_even() =>
            {
                continue;
            }
            Err(reason) if written.is_some() => {
                done.paths += usize::from(!is_shared);
                done.leave(line, setting.views.is_drawn(), setting.doubt().unwrap_or(reason));
                continue;
            }
            Err(reason) => {
                done.keep(line, setting.views.is_drawn(), options.mode, reason);
                continue;
            }
        };
        let hindrance = match written {
            _ if is_shared => Some("an entity supplies it, and may be used elsewhere"),
            None => context.hindrance(node, &setting),
            Some(_) => None,
        };
        let new = Path { data: &data, line, options, setting: &setting, hindrance }.rewrite(done);
        done.paths += usize::from(written.is_some() && !is_shared || new.is_some());
        match (new, written) {
            (Some(new), Some(d)) => edits.push((d.range_value(), new.into_bytes())),
            (Some(new), None) => edits.extend(basic::as_path(text, node, &new)),
            _ => {}
        }
    }
    edits::applied(text.as_bytes(), edits)
}

/// An estimate of how deep the elements nest, from the tags alone.
fn nesting(text: &str) -> usize {
    let depths = text.split('<').skip(1).scan(0_usize, |depth, tag| {
        let opens = !tag.starts_with(['/', '!', '?']) && !tag.contains("/>");
        *depth = (*depth + usize::from(opens)).saturating_sub(usize::from(tag.starts_with('/')));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}
