//! Writing one path's data again, with its replacements.
//!
//! An S or T command takes its first control point from the command before it. So the pen is
//! followed through the new data too, and wherever it would imply another point the command is
//! written out in full.

use std::collections::HashSet;
use std::fmt::Write;

use spline::{Bezier, Segment, Shape};

use super::path::Command;
use super::pen::{Handle, Outline, Point};
use super::plan::Replacement;

/// Moving the ends and the radius of an arc of at most a third of a turn, each by δ, moves no point
/// of it by more than this many δ.
const LEVERAGE: f64 = 4.0;

/// A number is also kept within this share of its piece's chord, so that directions stay.
const OF_CHORD: f64 = 2e-5;

/// What a reader's own arithmetic, or ours, can lose of a radius or a coordinate.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

struct Writer<'a> {
    old: &'a str,
    commands: &'a [Command],
    outline: &'a Outline,
    /// How far new numbers may be moved to make them short.
    window: f64,
    /// The bits of the point that each move goes to.
    starts: HashSet<[u64; 2]>,
    data: String,
    /// The handle that the new data leaves.
    handle: Handle,
}

/// The new data, and how far writing moved each segment of each replacement. That is meant to be
/// within the `allowance` of its first command.
pub(super) fn rewritten(
    old: &str,
    commands: &[Command],
    outline: &Outline,
    replacements: &[Replacement],
    allowance: impl Fn(usize) -> f64,
) -> (String, Vec<f64>) {
    let moves = commands
        .iter()
        .zip(&outline.controls)
        .filter(|(command, _)| command.letter.eq_ignore_ascii_case(&b'M'));
    let starts = moves.map(|(_, points)| points[1].map(f64::to_bits)).collect();
    let mut new = Writer {
        old,
        commands,
        outline,
        window: 0.0,
        starts,
        data: String::new(),
        handle: Handle::default(),
    };
    let (mut replacements, mut moves) = (replacements.iter().peekable(), Vec::new());
    let (mut number, mut copied, mut follows_change) = (0, 0, false);
    while let Some(command) = commands.get(number) {
        let (points, separator) = (&outline.controls[number], &old[copied..command.span.start]);
        let replacement = replacements.next_if(|next| next.commands.start == number);
        let is_misled = b"SsTt".contains(&command.letter)
            && new.handle.implied(points.len() - 1, points[0]) != points[1];
        let is_changed = replacement.is_some() || is_misled;
        // A command that another used to imply must now be named, and no comma may precede a name.
        let gains_letter = command.is_implied && (is_changed || follows_change);
        new.data += &if gains_letter { separator.replace(',', " ") } else { separator.to_owned() };
        if let Some(replacement) = replacement {
            new.window = allowance(number) / (2.0 * LEVERAGE);
            new.replace(replacement, &mut moves);
        } else if is_misled {
            new.command(["L", "Q", "C"][points.len() - 2], points[1..].as_flattened());
            new.handle = Handle::of(points);
        } else {
            new.data.extend(gains_letter.then_some(char::from(command.letter)));
            new.data += &old[command.span.clone()];
            new.handle = Handle::of(points);
        }
        number = replacement.map_or(number + 1, |replacement| replacement.commands.end);
        (copied, follows_change) = (commands[number - 1].span.end, is_changed);
    }
    (new.data + &old[copied..], moves)
}

/// The data of a new path, with every digit.
pub(super) fn fresh(segments: &[Segment<2>]) -> String {
    let (outline, handle) = (&Outline { controls: Vec::new(), error: 0.0 }, Handle::default());
    let mut new = Writer {
        old: "",
        commands: &[],
        outline,
        window: 0.0,
        starts: HashSet::new(),
        data: String::new(),
        handle,
    };
    let start = segments[0].ends()[0];
    new.command("M", &start);
    for segment in segments {
        for piece in segment.pieces() {
            let (letter, numbers, _) = new.before_end(segment, piece, [0.0; 2]);
            new.command(letter, &[&numbers[..], &piece.points()[piece.degree()]].concat());
        }
    }
    new.data + if segments[segments.len() - 1].ends()[1] == start { "Z" } else { "" }
}

impl Writer<'_> {
    fn command(&mut self, letter: &str, numbers: &[f64]) {
        self.data += letter;
        for (position, number) in numbers.iter().enumerate() {
            let gap = if position == 0 { "" } else { " " };
            let is_plain = *number == 0.0 || (1e-5..1e16).contains(&number.abs());
            let written = if is_plain {
                write!(self.data, "{gap}{number}")
            } else {
                write!(self.data, "{gap}{number:e}")
            };
            written.expect("writing to memory cannot fail");
        }
    }

    fn replace(&mut self, Replacement { commands, segments }: &Replacement, moves: &mut Vec<f64>) {
        let last = &self.commands[commands.end - 1];
        let pieces: Vec<(&Segment<2>, &Bezier<2>)> = segments
            .iter()
            .flat_map(|segment| segment.pieces().iter().map(move |piece| (segment, piece)))
            .collect();
        let is_relative =
            last.letter.is_ascii_lowercase() && commands.len() == 1 && pieces.len() == 1;
        let keeps_end = last.numbers.len() > 1 && (is_relative || last.letter.is_ascii_uppercase());
        let (mut moved_start, mut position) = (0.0, 0);
        for segment in segments {
            let mut moved: f64 = 0.0;
            for piece in segment.pieces() {
                position += 1;
                let origin = if is_relative { piece.points()[0] } else { [0.0; 2] };
                let window = pieces.get(position).map_or(0.0, |&next| {
                    self.window_of(segment, piece).min(self.window_of(next.0, next.1))
                });
                let (letter, mut numbers, moved_inside) = self.before_end(segment, piece, origin);
                let letter = if is_relative { letter.to_lowercase() } else { letter.to_owned() };
                let mut moved_end = 0.0;
                if position == pieces.len() && keeps_end {
                    // The end keeps its very characters, so that nothing after it shifts.
                    self.command(&letter, &numbers);
                    let [x, y] = [2, 1]
                        .map(|back| &self.old[last.numbers[last.numbers.len() - back].1.clone()]);
                    self.data += &format!("{}{x} {y}", if numbers.is_empty() { "" } else { " " });
                } else {
                    let end = piece.points()[piece.degree()];
                    // A subpath that ends at its start ends there to the last bit.
                    let is_start =
                        position == pieces.len() && self.starts.contains(&end.map(f64::to_bits));
                    let short = end.map(|x| {
                        if is_start { x } else { shorten(x, window.max(self.outline.error / 2.0)) }
                    });
                    moved_end = distance(short, end);
                    numbers.extend(short);
                    self.command(&letter, &numbers);
                }
                moved = moved.max(leverage(segment) * moved_inside.max(moved_start).max(moved_end));
                moved_start = moved_end;
            }
            moves.push(moved + closing_move(segment));
        }
        if last.numbers.is_empty() {
            self.data.push('Z');
        }
    }

    /// An ellipse is not shortened: a thin one magnifies every change.
    fn window_of(&self, segment: &Segment<2>, piece: &Bezier<2>) -> f64 {
        let chord = distance(piece.points()[0], piece.points()[piece.degree()]);
        match segment.shape() {
            Shape::Ellipse { .. } => 0.0,
            Shape::Curve => {
                let legs = piece.points().windows(2).map(|leg| distance(leg[0], leg[1]));
                self.window.min(OF_CHORD * legs.fold(f64::INFINITY, f64::min))
            }
            _ => self.window.min(OF_CHORD * chord),
        }
    }

    /// A piece's command, its numbers before the end point, and how far shortening moved them.
    fn before_end(
        &mut self,
        segment: &Segment<2>,
        piece: &Bezier<2>,
        origin: Point,
    ) -> (&'static str, Vec<f64>, f64) {
        let (window, points) = (self.window_of(segment, piece), piece.points());
        self.handle = Handle::default();
        match (segment.shape(), points) {
            (Shape::Circle { radius, normal, .. }, _) => {
                let short = shorten(radius, window);
                let numbers = vec![short, short, 0.0, 0.0, f64::from(normal[2] > 0.0)];
                ("A", numbers, (short - radius).abs() + ROUNDING * radius)
            }
            (Shape::Ellipse { axes, normal, .. }, _) => {
                let ([major, minor], turn) =
                    (axes.map(|[x, y, _]| x.hypot(y)), axes[0][1].atan2(axes[0][0]));
                (
                    "A",
                    vec![major, minor, turn.to_degrees(), 0.0, f64::from(normal[2] > 0.0)],
                    ROUNDING * major,
                )
            }
            (_, &[start, apex, end]) => {
                let short = [0, 1].map(|k| shorten(apex[k] - origin[k], window));
                let placed = [0, 1].map(|k| origin[k] + short[k]);
                self.handle = Handle::of(&[start, placed, end]);
                ("Q", short.into(), distance(placed, apex) + ROUNDING * distance(origin, [0.0; 2]))
            }
            (_, &[start, first, second, end]) => {
                let short = [first, second]
                    .map(|point| [0, 1].map(|k| shorten(point[k] - origin[k], window)));
                let placed = short.map(|point| [0, 1].map(|k| origin[k] + point[k]));
                self.handle = Handle::of(&[start, placed[0], placed[1], end]);
                let moved = distance(placed[0], first).max(distance(placed[1], second));
                ("C", short.concat(), moved + ROUNDING * distance(origin, [0.0; 2]))
            }
            _ => ("L", Vec::new(), 0.0),
        }
    }
}

fn leverage(segment: &Segment<2>) -> f64 {
    match segment.shape() {
        Shape::Circle { .. } => LEVERAGE,
        Shape::Ellipse { axes: [a, b], .. } => LEVERAGE * a[0].hypot(a[1]) / b[0].hypot(b[1]),
        _ => 1.0,
    }
}

/// A whole circle or ellipse may stand for a curve that ends just off its start. The last arc is
/// drawn to that end.
fn closing_move(segment: &Segment<2>) -> f64 {
    match (segment.shape(), segment.ends()) {
        (Shape::Circle { sweep, .. } | Shape::Ellipse { sweep, .. }, [start, end])
            if spline::geometry::is_whole_turn(sweep) =>
        {
            leverage(segment) * distance(start, end)
        }
        _ => 0.0,
    }
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The number with the fewest decimals within `window` of `value`.
fn shorten(value: f64, window: f64) -> f64 {
    let mut rounded =
        (0..18).map(|decimals| 10_f64.powi(decimals)).map(|scale| (value * scale).round() / scale);
    rounded.find(|short| (short - value).abs() <= window).unwrap_or(value) + 0.0
}
