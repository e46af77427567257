//! `reparam simplify` on a DXF or SVG file.

use std::collections::BTreeMap;
use std::io::{self, Write};

use drawing::{Change, Format, Limit, Mode, Simplified};
use serde_json::json;

use crate::input::Source;
use crate::json::{Line, List};
use crate::reply::{printable, upper};
use crate::staged::Staged;
use crate::stop::{Stop, report};
use crate::{args, progress};

pub(crate) fn run(source: Source, args: &args::Simplify, is_json: bool) -> Result<bool, Stop> {
    let bytes = source.bytes(drawing::MAX_FILE + 1)?;
    let waiting = progress::start();
    let outcome = args.request.drawing(&bytes, args.output.as_deref(), args.plot.is_some());
    drop(waiting);

    let mut out = Vec::new();
    let (done, picture) = match outcome {
        Ok(done) => done,
        Err(error) if is_json => {
            Line::new(&mut out).field("error", error);
            return io::stdout().write_all(&out).map(|()| false).map_err(Stop::writing);
        }
        Err(error) => return Err(Stop::Failed(error.message)),
    };
    let output =
        args.output.as_deref().map(|path| Staged::holding(path, &done.bytes)).transpose()?;
    let plot = args
        .plot
        .as_deref()
        .zip(picture)
        .map(|(path, svg)| Staged::holding(path, svg.as_bytes()))
        .transpose()?;
    let takes_stdout = output.iter().chain(&plot).any(Staged::is_stdout);
    output.into_iter().chain(plot).try_for_each(Staged::commit)?;

    if is_json {
        write_json(&done, &mut out);
    } else {
        describe(&done, args.request.mode(), &mut out).map_err(Stop::writing)?;
        if done.looks_flattened {
            out.extend(b"some curves seem to have been cut into chords; --arcs --polylines would refit them\n");
        }
        if args.output.is_none() {
            out.extend(b"nothing was written; add --output FILE\n");
        }
        let verdict = match (done.finished, args.request.mode()) {
            (true, _) => "finished: only lines and circular arcs are left\n",
            (false, Mode::Arcs) => "not finished: curves remain, as listed above\n",
            (false, Mode::Single | Mode::Fewest) => "",
            (false, _) => "not finished: curves remain; --arcs makes them of lines and arcs\n",
        };
        out.extend(verdict.bytes());
    }
    if takes_stdout {
        report(format_args!("{}", String::from_utf8_lossy(out.trim_ascii_end())));
        return Ok(true);
    }
    io::stdout().write_all(&out).map(|()| true).map_err(Stop::writing)
}

fn write_json(done: &Simplified, out: &mut Vec<u8>) {
    let change = |Change { line, segment, shape, pieces, deviation, .. }: &Change| json!({"line": line, "segment": segment, "shape": shape, "pieces": pieces, "deviation": deviation});
    // A length with a unit is answered with its size in the drawing's own.
    let limit = match done.limit {
        Limit::Physical { distance, .. } => json!(distance),
        limit => json!(limit.to_string()),
    };
    Line::new(out)
        .field("paths", done.paths)
        .field("curves", done.curves)
        .field("rewritten", done.rewritten)
        .field("changes", List(done.changes.iter().map(change)))
        .field(
            "left",
            List(done.left.iter().map(|left| json!({"line": left.line, "reason": left.reason}))),
        )
        .field("deviation", done.deviation())
        .optional("max_deviation", done.limit.distance())
        .field("limit", limit)
        .field("finished", done.finished)
        .field("looks_flattened", done.looks_flattened);
}

fn describe(done: &Simplified, mode: Mode, out: &mut Vec<u8>) -> io::Result<()> {
    if done.format == Format::Svg && mode == Mode::Plain {
        for Change { line, segment, shape, pieces, deviation, .. } in &done.changes {
            let passes = if *pieces > 1 { format!(" in {pieces} passes") } else { String::new() };
            writeln!(
                out,
                "line {line}, segment {segment}: {shape}{passes}, within {}",
                upper(*deviation)
            )?;
        }
    } else {
        for (shape, changes) in grouped(&done.changes, |change| change.shape) {
            let pieces: usize = changes.iter().map(|change| change.pieces).sum();
            let detail = if shape == "polyline" {
                format!(", with {pieces} lines and arcs")
            } else if shape == "spline" {
                format!(", with {pieces} spans")
            } else {
                String::new()
            };
            writeln!(out, "{shape}: {}{detail}", changes.len())?;
        }
    }
    for (reason, left) in grouped(&done.left, |left| &left.reason) {
        let (count, first) = (left.len(), left[0].line);
        let place = if count == 1 { "at" } else { "from" };
        writeln!(out, "left alone: {count}, {place} line {first}: {}", printable(reason))?;
    }
    let (Simplified { rewritten, curves, paths, .. }, deviation) = (done, upper(done.deviation()));
    let holders = if done.format == Format::Svg { "paths" } else { "entities" };
    writeln!(
        out,
        "{rewritten} of {curves} curves in {paths} {holders} rewritten; the largest deviation is at most {deviation} (proved)"
    )?;
    writeln!(out, "the limit was {}", done.limit)
}

fn grouped<'a, T>(items: &'a [T], key: impl Fn(&'a T) -> &'a str) -> BTreeMap<&'a str, Vec<&'a T>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    items.iter().for_each(|item| groups.entry(key(item)).or_default().push(item));
    groups
}
