//! `reparam simplify` on an SVG file: path segments are rewritten, and every other byte is kept.

mod encoding;
mod path;
mod rewrite;

use std::io::Write;

use roxmltree::{Document, Node, ParsingOptions};
use serde::Serialize;

use crate::failure::{Failure, Kind, Stop, report};
use crate::input::Source;
use crate::json::Line;
use crate::reply::{printable, upper};
use crate::staged::Staged;
use crate::{args, progress};
use encoding::Encoding;
use rewrite::{Limits, Rewriter};

/// The largest file, in bytes. It is held in memory whole.
const MAX_FILE: usize = 256 << 20;

/// The deepest nesting of elements. The XML parser recurses, and real drawings stay under 100.
const MAX_DEPTH: usize = 1000;

/// One segment that was rewritten.
#[derive(Serialize)]
struct Change {
    /// The line of its `path` element.
    line: usize,
    /// Its position in the path data, from 1.
    segment: usize,
    shape: &'static str,
    pieces: usize,
    deviation: f64,
}

#[derive(Default)]
struct Simplified {
    text: String,
    paths: usize,
    curves: usize,
    changes: Vec<Change>,
    /// Every curve before and after, if a plot is wanted.
    drawing: rewrite::Drawing,
}

pub(crate) fn run(source: Source, args: &args::Simplify, is_json: bool) -> Result<bool, Stop> {
    let mut out = Vec::new();
    let too_large = || {
        Kind::Limit.because(format!(
            "the file is past the limit of {} MiB; split the drawing",
            MAX_FILE >> 20
        ))
    };
    let decoded = source.bytes(MAX_FILE)?.ok_or_else(too_large).and_then(Encoding::decode);
    let succeeded =
        match decoded.and_then(|(encoding, text)| Ok((encoding, simplify(&text, args)?))) {
            Ok((encoding, done)) => {
                let drawn = || {
                    plot::before_and_after(
                        &done.drawing.before,
                        &done.drawing.after.iter().collect::<Vec<_>>(),
                        &plot::Options::new().flipped(true),
                    )
                };
                let output = args
                    .output
                    .as_deref()
                    .map(|path| Staged::holding(path, &encoding.encode(&done.text)))
                    .transpose()?;
                let plot = args
                    .plot
                    .as_deref()
                    .map(|path| Staged::holding(path, drawn().as_bytes()))
                    .transpose()?;
                output.into_iter().chain(plot).try_for_each(Staged::commit)?;
                describe(&done, args.output.is_some(), is_json, &mut out).map_err(Stop::writing)?;
                true
            }
            Err(failure) if is_json => {
                Line::new(&mut out).field("error", failure);
                false
            }
            Err(failure) => return Err(Stop::Failed(printable(&failure.message))),
        };
    std::io::stdout().write_all(&out).map(|()| succeeded).map_err(Stop::writing)
}

fn describe(
    done: &Simplified,
    written: bool,
    is_json: bool,
    out: &mut Vec<u8>,
) -> std::io::Result<()> {
    let deviation = done.changes.iter().map(|change| change.deviation).fold(0.0, f64::max);
    if is_json {
        let mut line = Line::new(out);
        line.field("paths", done.paths)
            .field("curves", done.curves)
            .field("changes", &done.changes)
            .field("deviation", deviation);
        return Ok(());
    }
    for Change { line, segment, shape, pieces, deviation } in &done.changes {
        let passes = if *pieces > 1 { format!(" in {pieces} passes") } else { String::new() };
        writeln!(
            out,
            "line {line}, segment {segment}: {shape}{passes}, within {}",
            upper(*deviation)
        )?;
    }
    let (count, deviation) = (done.changes.len(), upper(deviation));
    writeln!(
        out,
        "{count} of {} curves in {} paths rewritten; the largest deviation is at most {deviation} (proved)",
        done.curves, done.paths
    )?;
    if !written {
        writeln!(out, "nothing was written; add --output FILE")?;
    }
    Ok(())
}

fn simplify(text: &str, args: &args::Simplify) -> Result<Simplified, Failure> {
    if nesting(text) > MAX_DEPTH {
        return Err(Kind::Limit
            .because(format!("elements nest past the limit of {MAX_DEPTH}; flatten the groups")));
    }
    let document = Document::parse_with_options(
        text,
        ParsingOptions { allow_dtd: true, ..ParsingOptions::default() },
    );
    let document = document.map_err(|error| {
        Kind::Syntax.because(format!("the file is not well-formed XML: {error}"))
    })?;
    if !document.root_element().has_tag_name("svg") {
        return Err(Kind::Invalid.because("the root element is not <svg>; give an SVG file"));
    }
    // A marker is drawn at every vertex, so a new vertex would show.
    let may_split = !document.descendants().any(|node| node.has_tag_name("marker"));
    let bar = progress::start("paths");
    let mut done = Simplified::default();
    let (mut copied, mut line) = (0, 1);
    for node in document.descendants().filter(|node| node.has_tag_name("path")) {
        // Path data that an entity supplied lies earlier in the text, and may be shared.
        let Some(range) = node
            .attribute_node("d")
            .map(|d| d.range_value())
            .filter(|range| range.start >= node.range().start.max(copied))
        else {
            continue;
        };
        let before = &text[copied..range.start];
        line += before.matches('\n').count();
        done.text += before;
        copied = range.start;
        done.paths += 1;
        bar.inc(1);

        let segments = match path::parse(&text[range.clone()]) {
            // An animation needs the same commands in each of its frames.
            _ if node.children().any(|child| child.attribute("attributeName") == Some("d")) => {
                Err("it is animated".to_owned())
            }
            parsed => parsed,
        };
        let limits = Limits {
            max_deviation: args.max_deviation,
            magnification: magnification(node),
            may_split,
        };
        let drawing = args.plot.is_some().then_some(&mut done.drawing);
        match segments
            .and_then(|segments| Rewriter::run(&text[range.clone()], &segments, limits, drawing))
        {
            Ok(rewritten) => {
                done.text += &rewritten.data;
                done.curves += rewritten.curves;
                done.changes
                    .extend(rewritten.changes.into_iter().map(|change| Change { line, ..change }));
                line += text[range.clone()].matches('\n').count();
                copied = range.end;
            }
            Err(reason) => bar.suspend(|| {
                report(format_args!(
                    "warning: line {line}: this path is left alone: {}",
                    printable(&reason)
                ))
            }),
        }
    }
    done.text += &text[copied..];
    Ok(done)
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

/// The most that the transforms of the element and its ancestors can stretch a distance.
fn magnification(node: Node<'_, '_>) -> f64 {
    let transforms = node.ancestors().filter_map(|node| node.attribute("transform")?.parse().ok());
    // The larger singular value.
    transforms
        .map(|svgtypes::Transform { a, b, c, d, .. }| {
            ((a + d).hypot(b - c) + (a - d).hypot(b + c)) / 2.0
        })
        .product()
}
