//! SVG: the data of paths is rewritten, and every other byte is kept.

mod context;
mod encoding;
mod path;
mod pen;
mod plan;
mod write;

use roxmltree::{Document, Node, ParsingOptions};
use spline::{Bezier, Shape, Spline};

use crate::{Change, Error, Format, Limit, Mode, Options, Simplified};
use context::{Context, Setting, attribute};
use encoding::Encoding;
pub(crate) use encoding::GZIP_MARK;
use path::Command;
use pen::Outline;
use plan::Planner;

const NAMESPACE: &str = "http://www.w3.org/2000/svg";

/// The deepest nesting of elements. The XML parser recurses, and real drawings stay under 100.
const MAX_DEPTH: usize = 1000;

/// The default deviation when arcs are sought, as a share of a path's size. Four cubics miss their
/// circle by 1.2e-4 of that.
const ARCS_SHARE: f64 = 2e-4;

/// The share of the largest deviation that goes to writing new points with few digits.
const DIGITS_SHARE: f64 = 0.01;

/// The rounding of summed coordinates counts this often: in the curve that is read, in a point that
/// is written in place of a sum, and in shortening that point.
const SUM_ERRORS: f64 = 3.0;

pub(crate) fn simplify(bytes: &[u8], options: &Options) -> Result<Simplified, Error> {
    let (encoding, text) = Encoding::decode(&encoding::unpack(bytes)?)?;
    let share =
        if options.mode == Mode::Plain { spline::Options::DEFAULT_SHARE } else { ARCS_SHARE };
    let mut done = Simplified::new(
        Format::Svg,
        options.max_deviation.map_or(Limit::Share(share), Limit::Given),
    );
    let plain = encoding.encode(&rewrite(&text, options, &mut done)?);
    let was_compressed = bytes.starts_with(GZIP_MARK);
    done.bytes = match options.is_compressed.unwrap_or(was_compressed) {
        true if was_compressed && done.changes.is_empty() => bytes.to_vec(),
        true => encoding::pack(&plain),
        false => plain,
    };
    Ok(done)
}

fn rewrite(text: &str, options: &Options, done: &mut Simplified) -> Result<String, Error> {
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
    let mut context = Context::new(&document);
    let is_path = |node: &Node<'_, '_>| {
        node.has_tag_name("path")
            && node.tag_name().namespace().is_none_or(|space| space == NAMESPACE)
    };
    let (mut new, mut copied, mut line) = (String::with_capacity(text.len()), 0, 1);
    for node in document.descendants().filter(is_path) {
        // Path data that an entity supplied lies earlier in the text, and may be shared.
        let range = attribute(node, "d").map(|d| d.range_value());
        let Some(range) = range.filter(|range| range.start >= node.range().start.max(copied))
        else {
            continue;
        };
        let (before, data) = (&text[copied..range.start], &text[range.clone()]);
        line += before.matches('\n').count();
        done.paths += 1;
        let path = Path { data, line, has_markers: context.has_markers, options };
        new += before;
        match path.rewrite(context.setting(node), done) {
            Ok(rewritten) => new += &rewritten,
            Err(reason) => {
                done.leave(line, reason);
                new += data;
            }
        }
        (copied, line) = (range.end, line + data.matches('\n').count());
    }
    Ok(new + &text[copied..])
}

struct Path<'a> {
    data: &'a str,
    line: usize,
    has_markers: bool,
    options: &'a Options,
}

impl Path<'_> {
    /// The new data, or why the old stays.
    fn rewrite(
        &self,
        setting: Result<Setting, context::Doubt>,
        done: &mut Simplified,
    ) -> Result<String, String> {
        let commands = path::parse(self.data)?;
        let outline = pen::follow(&commands);
        self.survey(&commands, &outline, done);
        if outline.controls.iter().all(|points| points.len() <= 2) {
            return Ok(self.data.to_owned());
        }
        let Setting { magnification, may_be_stroked } = setting?;
        let own_limit = match done.limit {
            Limit::Share(share) => share * size(&commands, &outline),
            limit => limit.distance().unwrap_or_default() / magnification,
        };
        let own_limit = own_limit.clamp(1e-290, 1e290);
        let (uncertainty, tolerance) =
            (SUM_ERRORS * outline.error, (1.0 - DIGITS_SHARE) * own_limit);
        if !(uncertainty < tolerance) {
            return Err(
                "summing its relative coordinates rounds by more than the deviation".to_owned()
            );
        }
        let (controls, has_markers) = (&outline.controls[..], self.has_markers);
        let (replacements, reasons) = Default::default();
        let mut planner = Planner {
            controls,
            tolerance,
            uncertainty,
            has_markers,
            may_be_stroked,
            replacements,
            reasons,
        };
        planner.plan(self.options.mode).map_err(|error| error.to_string())?;
        let Planner { replacements, mut reasons, .. } = planner;

        let (data, moves) = write::rewritten(
            self.data,
            &commands,
            &outline,
            &replacements,
            DIGITS_SHARE * own_limit,
        );
        let (mut changes, mut moves) = (Vec::new(), moves.into_iter());
        for replacement in &replacements {
            for (segment, moved) in replacement.segments.iter().zip(&mut moves) {
                let own = (segment.deviation() + moved) * (1.0 + 8.0 * f64::EPSILON);
                if !(own <= own_limit) {
                    return Err("rounding its new numbers would move it too far".to_owned());
                }
                let shape = match segment.shape() {
                    Shape::Parabola { .. } | Shape::Curve => "quadratic",
                    shape => shape.name(),
                };
                let number = replacement.commands.start.max(segment.interval()[0] as usize);
                let (pieces, deviation) = (segment.pieces().len(), own * magnification);
                changes.push(Change {
                    line: self.line,
                    segment: number + 1,
                    shape,
                    pieces,
                    deviation,
                });
            }
        }
        done.changes.extend(changes);
        reasons.dedup();
        reasons.into_iter().for_each(|reason| done.leave(self.line, reason));
        for replacement in replacements {
            done.rewritten += replacement.commands.len();
            done.after
                .extend(replacement.segments.into_iter().filter(|_| self.options.keeps_outlines));
        }
        Ok(data)
    }

    /// Counts the curves, and keeps the outline if that is wanted.
    fn survey(&self, commands: &[Command], outline: &Outline, done: &mut Simplified) {
        for (command, points) in commands.iter().zip(&outline.controls) {
            done.curves += usize::from(points.len() > 2);
            match command.letter.to_ascii_uppercase() {
                b'A' if self.options.mode == Mode::Arcs
                    && command.numbers[0].0 != command.numbers[1].0 =>
                {
                    done.leave(self.line, "it is an elliptic arc already");
                }
                b'A' | b'M' => {}
                _ if self.options.keeps_outlines => {
                    done.before.extend(Bezier::new(&points[..]).map(Spline::from))
                }
                _ => {}
            }
        }
    }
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

/// The path's size, measured as a spline's is.
fn size(commands: &[Command], outline: &Outline) -> f64 {
    let drawn = commands
        .iter()
        .zip(&outline.controls)
        .filter(|(command, _)| !command.letter.eq_ignore_ascii_case(&b'M'));
    let points: Vec<pen::Point> = drawn.flat_map(|(_, points)| points.iter().copied()).collect();
    let knots: Vec<f64> = (0..points.len() + 2).map(|i| i as f64).collect();
    Spline::new(1, points, knots).map_or(0.0, |polygon| polygon.size())
}
