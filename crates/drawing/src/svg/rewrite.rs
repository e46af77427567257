//! Rewriting the data of one path, and reporting on it.

use spline::{Bezier, Segment, Shape, Spline};

use super::arc::Arc;
use super::context::{OF_SIZE, Setting};
use super::path::{self, Command};
use super::pen::{self, Outline};
use super::plan::{self, Kind, Planner, Replacement};
use super::sheets::Doubt;
use super::write;
use crate::flattened::is_flattened;
use crate::{Change, Limit, Mode, Options, Simplified};

/// The share of the largest deviation that goes to writing new points with few digits.
const DIGITS_SHARE: f64 = 0.01;

/// The rounding of summed coordinates counts this often: in the curve that is read, in a point that
/// is written in place of a sum, and in shortening that point.
const SUM_ERRORS: f64 = 3.0;

pub(super) struct Path<'a> {
    pub(super) data: &'a str,
    pub(super) line: usize,
    pub(super) options: &'a Options,
    pub(super) setting: Result<Setting, Doubt>,
    /// Why its data cannot change, though its setting is known.
    pub(super) hindrance: Option<Doubt>,
}

/// The commands of a path, and what they draw.
struct Drawn {
    commands: Vec<Command>,
    outline: Outline,
    arcs: Vec<Option<Arc>>,
}

impl Drawn {
    /// Whether a command draws something other than a line or a circular arc.
    fn is_curve(&self, number: usize) -> bool {
        self.outline.controls[number].len() > 2
            || self.arcs[number].as_ref().is_some_and(|arc| !arc.is_circular)
    }
}

impl Path<'_> {
    /// The new data, if it changes. Whatever remains that is no line or circular arc is noted.
    pub(super) fn rewrite(&self, done: &mut Simplified) -> Option<String> {
        let commands =
            path::parse(self.data).map_err(|reason| done.leave(self.line, reason)).ok()?;
        let outline = pen::follow(&commands);
        let arc = |(command, ends): (_, &Vec<_>)| Arc::of(command, ends, outline.error);
        let arcs = commands.iter().zip(&outline.controls).map(arc).collect();
        let drawn = Drawn { commands, outline, arcs };
        self.survey(&drawn, done);

        let (is_arcs, numbers) = (self.options.mode == Mode::Arcs, 0..drawn.commands.len());
        let has_curves = numbers
            .clone()
            .any(|number| drawn.is_curve(number) && (is_arcs || drawn.arcs[number].is_none()));
        let (data, replacements) =
            match (has_curves || self.options.polylines).then(|| self.replaced(&drawn, done)) {
                Some(Ok((data, replacements))) => {
                    (Some(data).filter(|_| !replacements.is_empty()), replacements)
                }
                Some(Err(reason)) if has_curves => {
                    done.leave(self.line, reason);
                    return None;
                }
                _ => (None, Vec::new()),
            };

        let mut is_kept = vec![true; numbers.len()];
        replacements.iter().for_each(|new| is_kept[new.commands.clone()].fill(false));
        let (kept, new) = (
            numbers.filter(|&number| is_kept[number]),
            replacements.iter().flat_map(|new| &new.segments),
        );
        let is_plain = |segment: &Segment<2>| {
            matches!(
                segment.shape(),
                Shape::Point { .. } | Shape::Line { .. } | Shape::Circle { .. }
            )
        };
        done.finished &=
            !kept.clone().any(|number| drawn.is_curve(number)) && new.clone().all(is_plain);
        let has_arcs = kept.clone().any(|number| drawn.arcs[number].is_some())
            || new.clone().any(|segment| segment.shape().name() == "circle");
        let unevenness = match self.setting {
            Ok(setting) => setting.is_stretched.then_some("a transform makes its arcs elliptic"),
            Err(doubt) => Some(doubt).filter(|doubt| !OF_SIZE.contains(doubt)),
        };
        match unevenness.filter(|_| has_arcs) {
            Some(reason) if is_arcs => done.leave(self.line, reason),
            Some(_) => done.finished = false,
            None => {}
        }
        for new in replacements {
            let uncounted =
                new.commands.clone().filter(|&number| drawn.outline.controls[number].len() <= 2);
            (done.curves, done.rewritten) =
                (done.curves + uncounted.count(), done.rewritten + new.commands.len());
            done.after.extend(new.segments.into_iter().filter(|_| self.options.keeps_outlines));
        }
        data
    }

    /// The limit in the path's own units.
    fn own_limit(&self, drawn: &Drawn, limit: Limit, magnification: f64) -> f64 {
        let own = match limit {
            Limit::Share(share) => share * size(&drawn.commands, &drawn.outline),
            limit => limit.distance().unwrap_or_default() / magnification,
        };
        own.clamp(1e-290, 1e290)
    }

    /// The new data and what it replaces, or why the old stays. The changes are recorded.
    fn replaced(
        &self,
        drawn: &Drawn,
        done: &mut Simplified,
    ) -> Result<(String, Vec<Replacement>), String> {
        let (Drawn { commands, outline, arcs }, Setting { magnification, effects, .. }) =
            (drawn, self.setting?);
        self.hindrance.map_or(Ok(()), Err)?;
        let own_limit = self.own_limit(drawn, done.limit, magnification);
        let (uncertainty, tolerance) =
            (SUM_ERRORS * outline.error, (1.0 - DIGITS_SHARE) * own_limit);
        if !(uncertainty < tolerance) {
            return Err(
                "summing its relative coordinates rounds by more than the deviation".to_owned()
            );
        }
        let (controls, subpaths) = (&outline.controls[..], plan::subpaths(commands));
        let (replacements, reasons) = Default::default();
        let mut planner = Planner {
            commands,
            arcs,
            subpaths,
            controls,
            tolerance,
            uncertainty,
            effects,
            replacements,
            reasons,
        };
        planner
            .plan(self.options.mode, self.options.polylines)
            .map_err(|error| error.to_string())?;
        let Planner { replacements, mut reasons, .. } = planner;

        let (data, moves) =
            write::rewritten(self.data, commands, outline, &replacements, DIGITS_SHARE * own_limit);
        let (mut changes, mut moves) = (Vec::new(), moves.into_iter());
        for replacement in &replacements {
            for (segment, moved) in replacement.segments.iter().zip(&mut moves) {
                let own = (segment.deviation() + moved) * (1.0 + 8.0 * f64::EPSILON);
                if !(own <= own_limit) {
                    return Err("rounding its new numbers would move it too far".to_owned());
                }
                let shape = match segment.shape() {
                    Shape::Curve if segment.pieces()[0].degree() == 3 => "cubic",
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
        Ok((data, replacements))
    }

    /// Counts the curves, looks for chords, and keeps the outline if that is wanted.
    fn survey(&self, drawn: &Drawn, done: &mut Simplified) {
        let controls = &drawn.outline.controls;
        done.curves += controls.iter().filter(|points| points.len() > 2).count();
        if let (Ok(setting), false) = (self.setting, self.options.polylines || done.looks_flattened)
        {
            let limit = self.own_limit(drawn, done.limit, setting.magnification);
            let mut lines = plan::runs(&drawn.commands, controls)
                .into_iter()
                .filter(|run| run.0 == Kind::Lines);
            done.looks_flattened =
                lines.any(|(_, run)| is_flattened(&plan::vertices(&controls[run]), limit));
        }
        for (number, command) in
            drawn.commands.iter().enumerate().filter(|_| self.options.keeps_outlines)
        {
            match &drawn.arcs[number] {
                Some(arc) => done.before.extend(arc.spline(0.0)),
                None if command.letter.eq_ignore_ascii_case(&b'M') => {}
                None => done.before.extend(Bezier::new(&controls[number][..]).map(Spline::from)),
            }
        }
    }
}

/// The path's size, measured as a spline's is.
fn size(commands: &[Command], outline: &Outline) -> f64 {
    let drawn = commands
        .iter()
        .zip(&outline.controls)
        .filter(|(command, _)| !command.letter.eq_ignore_ascii_case(&b'M'));
    let points: Vec<pen::Point> = drawn.flat_map(|(_, points)| points.iter().copied()).collect();
    Spline::polyline(points).map_or(0.0, |polygon| polygon.size())
}
