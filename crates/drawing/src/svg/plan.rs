//! Choosing what replaces the curves of one path.

use std::ops::Range;

use spline::geometry::Vector;
use spline::{Bezier, Options, Segment, Shape, Spline};

use super::arc::Arc;
use super::path::Command;
use super::pen::Point;
use super::sheets::Effects;
use crate::Mode;

const LOSES_TIP: &str = "it is stroked, and a vertex where it turns back would lose the round tip";
const MOVES_MARKERS: &str = "it has markers, which would move with its vertices";

const NOT_ONE_CURVE: &str = "no one curve that SVG holds was found between two of its corners";

/// A joint that turns by more than this, in radians, is a corner however its sides are measured.
const PLAIN_CORNER: f64 = 0.1;

/// A neighbouring curve within this share of the tolerance is too small for its direction to count. A line
/// is, within the whole of it. No more of them than the second number are passed over.
const SPECK: f64 = 1.0 / 64.0;
const MAX_SPECKS: usize = 64;

/// Commands of the path, and the segments to write in their place.
pub(super) struct Replacement {
    pub(super) commands: Range<usize>,
    pub(super) segments: Vec<Segment<2>>,
}

pub(super) struct Planner<'a> {
    pub(super) commands: &'a [Command],
    /// Those of the `A` commands.
    pub(super) arcs: &'a [Option<Arc>],
    pub(super) subpaths: &'a [Range<usize>],
    pub(super) controls: &'a [Vec<Point>],
    /// That of each command.
    pub(super) tolerances: Vec<f64>,
    /// How far the control points may be from those that the data means.
    pub(super) uncertainty: f64,
    pub(super) effects: Effects,
    pub(super) replacements: Vec<Replacement>,
    /// Why some curves stay.
    pub(super) reasons: Vec<&'static str>,
}

impl Planner<'_> {
    /// Plans each run of quadratics and cubics, each elliptic arc, and with `polylines` each run of lines.
    pub(super) fn plan(&mut self, options: &crate::Options) -> Result<(), spline::Error> {
        let (mode, polylines) = (options.mode, options.polylines);
        let degree = options.max_degree.unwrap_or(super::MAX_DEGREE);
        for (kind, commands) in runs(self.commands, self.controls) {
            let is_elliptic = self.arcs[commands.start].as_ref().is_some_and(|arc| !arc.stays);
            match (kind, mode) {
                (Kind::Curves, Mode::Plain) => self.one_by_one(commands)?,
                (Kind::Curves, _) if self.effects.marks_vertices => {
                    self.reasons.push(MOVES_MARKERS);
                    self.one_by_one(commands)?;
                }
                (Kind::Curves, Mode::Single | Mode::Fewest) => {
                    for smooth in self.between_corners(commands) {
                        self.lower(&self.spline(smooth.clone())?, smooth, mode, degree)?;
                    }
                }
                (Kind::Other, Mode::Fewest) => match &self.arcs[commands.start] {
                    Some(_) if self.effects.marks_vertices => self.reasons.push(MOVES_MARKERS),
                    Some(arc) => {
                        let curve = arc.spline(commands.start as f64)?.within(self.uncertainty);
                        self.lower(&curve, commands, mode, degree)?;
                    }
                    None => {}
                },
                (Kind::Curves, Mode::Join) => self.join(commands)?,
                (Kind::Curves, _) => self.arcs(&self.spline(commands.clone())?, commands)?,
                (Kind::Other, Mode::Arcs) if is_elliptic && self.effects.marks_vertices => {
                    self.reasons.push(MOVES_MARKERS)
                }
                (Kind::Other, Mode::Arcs) if is_elliptic => {
                    if let Some(arc) = &self.arcs[commands.start] {
                        self.arcs(
                            &arc.spline(commands.start as f64)?.within(self.uncertainty),
                            commands,
                        )?;
                    }
                }
                (Kind::Lines, _) if polylines && !self.effects.marks_vertices => {
                    self.chords(commands)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The directions in which a command starts and ends; `None` if it stays at one point.
    fn tangents(&self, number: usize) -> Option<[Vector; 2]> {
        if let Some(arc) = &self.arcs[number] {
            return Some(arc.tangents());
        }
        let points = || self.controls[number].iter().map(|&point| Vector::new(point));
        let (start, end) = (points().next()?, points().next_back()?);
        Some([
            points().find(|&point| point != start)? - start,
            end - points().rfind(|&point| point != end)?,
        ])
    }

    /// The joints with the commands before and after these are kept, round a closed subpath too. Another
    /// path may continue at an open end, so the direction there is kept as well.
    fn options(&self, commands: &Range<usize>) -> Options {
        let subpath = self.subpaths
            [self.subpaths.partition_point(|subpath| subpath.end <= commands.start)]
        .clone();
        let tolerance = self.tolerances[commands.start];
        let (first, last) = (&self.controls[subpath.start], &self.controls[subpath.end - 1]);
        let gap = Vector::new(first[0]) - Vector::new(last[last.len() - 1]);
        let round = if gap.length() <= tolerance { subpath.clone() } else { 0..0 };
        let before =
            self.neighbour((subpath.start..commands.start).rev().chain(round.clone().rev()));
        let after = self.neighbour((commands.end..subpath.end).chain(round));
        let options =
            Options::new().max_deviation(tolerance).polynomial(true).keep_end_tangents(true);
        options.between([before.map(|tangents| tangents[1].0), after.map(|tangents| tangents[0].0)])
    }

    /// The tangents of the first of these commands that is more than a speck, such as closes a rounding gap.
    fn neighbour(&self, numbers: impl Iterator<Item = usize>) -> Option<[Vector; 2]> {
        let mut passed = 0.0;
        for number in numbers.take(MAX_SPECKS) {
            let points = &self.controls[number];
            let reach = |point: &Point| (Vector::new(*point) - Vector::new(points[0])).length();
            passed += match &self.arcs[number] {
                Some(arc) => arc.ellipse.radius() * arc.ellipse.sweep / SPECK,
                None if points.len() > 2 => points.iter().map(reach).fold(0.0, f64::max) / SPECK,
                None => reach(&points[1]),
            };
            if passed > self.tolerances[number] {
                return self.tangents(number);
            }
        }
        None
    }

    fn one_by_one(&mut self, commands: Range<usize>) -> Result<(), spline::Error> {
        for number in commands {
            let curve =
                Spline::from(Bezier::new(&self.controls[number][..])?).within(self.uncertainty);
            for span in spline::simplify_with(&curve, &self.options(&(number..number + 1)))? {
                self.offer(number..number + 1, span.into());
            }
        }
        Ok(())
    }

    fn join(&mut self, commands: Range<usize>) -> Result<(), spline::Error> {
        for segment in spline::join(&self.spline(commands.clone())?, &self.options(&commands))? {
            let [start, end] = segment.interval().map(|knot| knot as usize);
            self.offer(start..end, segment);
        }
        Ok(())
    }

    fn arcs(&mut self, curve: &Spline<2>, commands: Range<usize>) -> Result<(), spline::Error> {
        let segments = spline::arcs(curve, &self.options(&commands))?;
        self.replacements.push(Replacement { commands, segments });
        Ok(())
    }

    /// The run cut at its corners, so that what is not lowered keeps its characters.
    fn between_corners(&self, commands: Range<usize>) -> Vec<Range<usize>> {
        let (mut runs, mut start) = (Vec::new(), commands.start);
        for next in commands.start + 1..commands.end {
            let sides =
                self.neighbour([next - 1].into_iter()).zip(self.neighbour([next].into_iter()));
            if sides.is_some_and(|(before, after)| before[1].angle(after[0]) > PLAIN_CORNER) {
                runs.push(std::mem::replace(&mut start, next)..next);
            }
        }
        runs.push(start..commands.end);
        runs
    }

    /// Replaces the commands with polynomial pieces, if they are above the degree or take more numbers.
    fn lower(
        &mut self,
        curve: &Spline<2>,
        commands: Range<usize>,
        mode: Mode,
        degree: usize,
    ) -> Result<(), spline::Error> {
        let segments = match mode.pieces(curve, &self.options(&commands).max_degree(degree)) {
            Err(spline::Error::TooFar { .. }) => {
                self.reasons.push(NOT_ONE_CURVE);
                return Ok(());
            }
            segments => segments?,
        };
        let new = Vec::from_iter(segments.iter().flat_map(Segment::pieces).map(Bezier::points));
        let old = &self.controls[commands.clone()];
        let is_needed = self.arcs[commands.start].is_some()
            || old.iter().any(|points| points.len() > degree + 1);
        let is_shorter =
            new.iter().map(|points| points.len()).sum::<usize>() < old.iter().map(Vec::len).sum();
        let leg = |points: &[Point]| Vector::new(points[1]) - Vector::new(points[0]);
        let gains_tip = new.windows(2).any(|pair| {
            leg(&pair[0][pair[0].len() - 2..]).dot(leg(pair[1])) < 0.0
                && !old.iter().any(|points| points[0] == pair[1][0])
        });
        match () {
            () if !(is_needed || is_shorter) => {}
            () if gains_tip && self.effects.strokes && degree > 1 => self.reasons.push(LOSES_TIP),
            () => self.replacements.push(Replacement { commands, segments }),
        }
        Ok(())
    }

    /// Replaces each stretch of lines that is one line or arc, unless that takes as many commands.
    fn chords(&mut self, commands: Range<usize>) -> Result<(), spline::Error> {
        let polyline =
            Spline::polyline(vertices(&self.controls[commands.clone()]))?.within(self.uncertainty);
        for segment in spline::arcs(
            &polyline,
            &Options::new().max_deviation(self.tolerances[commands.start]).polylines(true),
        )? {
            let [start, end] = segment.interval().map(|knot| commands.start + knot as usize);
            // A `Z` is written again after what replaces it.
            let kept = usize::from(self.commands[end - 1].numbers.is_empty());
            if end - start > segment.pieces().len() + kept {
                self.replacements
                    .push(Replacement { commands: start..end, segments: vec![segment] });
            }
        }
        Ok(())
    }

    /// Takes the segment if it is simpler, and looks the same.
    fn offer(&mut self, commands: Range<usize>, segment: Segment<2>) {
        let is_arc = matches!(segment.shape(), Shape::Circle { .. } | Shape::Ellipse { .. });
        let is_lower = segment.pieces()[0].points().len() < self.controls[commands.start].len();
        let turns_back = !is_arc && segment.pieces().len() > 1;
        match () {
            () if !(is_arc || is_lower || commands.len() > 1) => {}
            () if turns_back && self.effects.marks_vertices => self.reasons.push(MOVES_MARKERS),
            () if turns_back && self.effects.strokes => self.reasons.push(LOSES_TIP),
            () => self.replacements.push(Replacement { commands, segments: vec![segment] }),
        }
    }

    /// The commands as one cubic spline, whose knots are their positions.
    fn spline(&self, commands: Range<usize>) -> Result<Spline<2>, spline::Error> {
        let (mut points, mut knots) =
            (vec![self.controls[commands.start][0]], vec![commands.start as f64; 4]);
        let mut rounding: f64 = 0.0;
        for number in commands.clone() {
            match self.controls[number][..] {
                [start, apex, end] => {
                    let inner =
                        [start, end].map(|own| [0, 1].map(|k| (own[k] + 2.0 * apex[k]) / 3.0));
                    points.extend([inner[0], inner[1], end]);
                    let sizes = [start, apex, end].map(|[x, y]| 2.0 * f64::EPSILON * x.hypot(y));
                    rounding = sizes.into_iter().fold(rounding, f64::max);
                }
                ref cubic => points.extend(&cubic[1..]),
            }
            knots.extend([(number + 1) as f64; 3]);
        }
        knots.push(commands.end as f64);
        Ok(Spline::new(3, points, knots)?.within(self.uncertainty + rounding))
    }
}

/// The vertices of a run of lines.
pub(super) fn vertices(lines: &[Vec<Point>]) -> Vec<Point> {
    lines.iter().map(|ends| ends[0]).chain(lines.last().map(|ends| ends[1])).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Curves,
    Lines,
    Other,
}

/// The runs of curves and of lines, which end with their subpath. Any other command is a run by itself.
pub(super) fn runs(commands: &[Command], controls: &[Vec<Point>]) -> Vec<(Kind, Range<usize>)> {
    let mut runs: Vec<(Kind, Range<usize>)> = Vec::new();
    for (number, command) in commands.iter().enumerate() {
        let kind = match command.letter.to_ascii_uppercase() {
            _ if controls[number].len() > 2 => Kind::Curves,
            b'A' | b'M' => Kind::Other,
            _ => Kind::Lines,
        };
        match runs.last_mut() {
            Some((last, run))
                if *last == kind
                    && kind != Kind::Other
                    && !commands[number - 1].numbers.is_empty() =>
            {
                run.end += 1
            }
            _ => runs.push((kind, number..number + 1)),
        }
    }
    runs
}

/// The commands that draw each subpath.
pub(super) fn subpaths(commands: &[Command]) -> Vec<Range<usize>> {
    let (mut subpaths, mut start) = (Vec::new(), 0);
    for (number, command) in commands.iter().enumerate() {
        match command.letter.to_ascii_uppercase() {
            b'M' => subpaths.push(std::mem::replace(&mut start, number + 1)..number),
            b'Z' => subpaths.push(std::mem::replace(&mut start, number + 1)..number + 1),
            _ => {}
        }
    }
    subpaths.push(start..commands.len());
    subpaths.retain(|subpath| !subpath.is_empty());
    subpaths
}
