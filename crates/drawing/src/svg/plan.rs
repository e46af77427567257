//! Choosing what replaces the curves of one path.

use std::ops::Range;

use spline::{Bezier, Options, Segment, Shape, Spline};

use super::pen::Point;
use crate::Mode;

/// A new joint that turns by more than 30°, which has this cosine, shows in a stroke.
const SHARP_TURN: f64 = 0.866;

const LOSES_TIP: &str = "it is stroked, and a vertex where it turns back would lose the round tip";
const MOVES_MARKERS: &str = "the drawing has markers, which would move with its vertices";

/// Commands of the path, and the segments to write in their place.
pub(super) struct Replacement {
    pub(super) commands: Range<usize>,
    pub(super) segments: Vec<Segment<2>>,
}

pub(super) struct Planner<'a> {
    pub(super) controls: &'a [Vec<Point>],
    pub(super) tolerance: f64,
    /// How far the control points may be from those that the data means.
    pub(super) uncertainty: f64,
    pub(super) has_markers: bool,
    pub(super) may_be_stroked: bool,
    pub(super) replacements: Vec<Replacement>,
    /// Why some curves stay.
    pub(super) reasons: Vec<&'static str>,
}

impl Planner<'_> {
    /// Plans each run of quadratics and cubics.
    pub(super) fn plan(&mut self, mode: Mode) -> Result<(), spline::Error> {
        let mut start = 0;
        for run in self.controls.chunk_by(|a, b| a.len() > 2 && b.len() > 2) {
            let commands = start..start + run.len();
            start = commands.end;
            match mode {
                _ if run[0].len() <= 2 => {}
                Mode::Plain => self.one_by_one(commands)?,
                _ if self.has_markers => {
                    self.reasons.push(MOVES_MARKERS);
                    self.one_by_one(commands)?;
                }
                Mode::Join => self.join(commands)?,
                Mode::Arcs => self.arcs(commands)?,
            }
        }
        Ok(())
    }

    /// Other commands continue at the ends of a run, so its directions there are kept.
    fn options(&self) -> Options {
        Options::new().max_deviation(self.tolerance).polynomial(true).keep_end_tangents(true)
    }

    fn one_by_one(&mut self, commands: Range<usize>) -> Result<(), spline::Error> {
        for number in commands {
            let curve =
                Spline::from(Bezier::new(&self.controls[number][..])?).within(self.uncertainty);
            for span in spline::simplify_with(&curve, &self.options())? {
                self.offer(number..number + 1, span.into());
            }
        }
        Ok(())
    }

    fn join(&mut self, commands: Range<usize>) -> Result<(), spline::Error> {
        for segment in spline::join(&self.spline(commands)?, &self.options())? {
            let [start, end] = segment.interval().map(|knot| knot as usize);
            self.offer(start..end, segment);
        }
        Ok(())
    }

    fn arcs(&mut self, commands: Range<usize>) -> Result<(), spline::Error> {
        let segments = spline::arcs(&self.spline(commands.clone())?, &self.options())?;
        let is_new_tip = |pair: &[Segment<2>]| {
            pair[0].interval()[1].fract() != 0.0 && is_sharp(&pair[0], &pair[1])
        };
        if !(self.may_be_stroked && segments.windows(2).any(is_new_tip)) {
            self.replacements.push(Replacement { commands, segments });
        } else if commands.len() == 1 {
            self.reasons.push(LOSES_TIP);
        } else {
            let middle = commands.start.midpoint(commands.end);
            self.arcs(commands.start..middle)?;
            self.arcs(middle..commands.end)?;
        }
        Ok(())
    }

    /// Takes the segment if it is simpler, and looks the same.
    fn offer(&mut self, commands: Range<usize>, segment: Segment<2>) {
        let is_arc = matches!(segment.shape(), Shape::Circle { .. } | Shape::Ellipse { .. });
        let is_lower = segment.pieces()[0].points().len() < self.controls[commands.start].len();
        let turns_back = !is_arc && segment.pieces().len() > 1;
        match () {
            () if !(is_arc || is_lower) => {}
            () if turns_back && self.has_markers => self.reasons.push(MOVES_MARKERS),
            () if turns_back && self.may_be_stroked => self.reasons.push(LOSES_TIP),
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

fn is_sharp(before: &Segment<2>, after: &Segment<2>) -> bool {
    let (reaching, leaving) =
        (before.pieces()[before.pieces().len() - 1].points(), after.pieces()[0].points());
    let (from, at, to) = (reaching[reaching.len() - 2], leaving[0], leaving[1]);
    let ([a, b], [c, d]) = ([at[0] - from[0], at[1] - from[1]], [to[0] - at[0], to[1] - at[1]]);
    a * c + b * d < SHARP_TURN * a.hypot(b) * c.hypot(d)
}
