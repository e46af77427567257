//! Rewriting the data of one path, and reporting on it.

use std::ops::Range;

use spline::{Bezier, Shape, Spline};

use super::arc::Arc;
use super::context::Setting;
use super::path::{self, Command};
use super::pen::{self, Outline};
use super::plan::{self, Kind, Planner, Replacement};
use super::sheets::Doubt;
use super::write;
use crate::flattened::{is_flattened, too_coarse};
use crate::views::{Axes, scaling};
use crate::{Change, Limit, Mode, Options, Simplified};

/// The share of the largest deviation that goes to writing new points with few digits.
const DIGITS_SHARE: f64 = 0.01;

/// The rounding of summed coordinates counts this often: in the curve that is read, in a point that
/// is written in place of a sum, and in shortening that point.
const SUM_ERRORS: f64 = 3.0;

/// A subpath's share is never less than this many roundings of the path's coordinates.
const LEAST_ROUNDINGS: f64 = 1e4;

pub(super) struct Path<'a> {
    pub(super) data: &'a str,
    pub(super) line: usize,
    pub(super) options: &'a Options,
    pub(super) setting: &'a Setting,
    /// Why its data cannot change, though its setting is known.
    pub(super) hindrance: Option<Doubt>,
}

/// The commands of a path, and what they draw.
struct Drawn {
    commands: Vec<Command>,
    outline: Outline,
    arcs: Vec<Option<Arc>>,
    subpaths: Vec<Range<usize>>,
    /// The limit for each command, in the path's own units.
    limits: Vec<f64>,
}

impl Drawn {
    /// The runs of lines.
    fn lines(&self) -> impl Iterator<Item = Range<usize>> {
        let runs = plan::runs(&self.commands, &self.outline.controls).into_iter();
        runs.filter(|run| run.0 == Kind::Lines).map(|run| run.1)
    }
}

impl Path<'_> {
    /// The new data, if it changes. Whatever remains that is no line or circular arc is noted.
    pub(super) fn rewrite(&self, done: &mut Simplified) -> Option<String> {
        let commands = path::parse(self.data).map_err(|reason| self.leave(done, reason)).ok()?;
        let drawn = self.drawn(commands, done.limit);
        self.survey(&drawn, done);

        let is_arcs = self.options.mode == Mode::Arcs;
        let has_curves = drawn.outline.controls.iter().any(|points| points.len() > 2)
            || is_arcs && drawn.arcs.iter().flatten().any(|arc| !arc.stays)
            || self.options.mode == Mode::Fewest && drawn.arcs.iter().any(Option::is_some);
        let (data, replacements) =
            match (has_curves || self.options.polylines).then(|| self.replaced(&drawn, done)) {
                Some(Ok((data, replacements))) => {
                    (Some(data).filter(|_| !replacements.is_empty()), replacements)
                }
                Some(Err(reason)) if has_curves => {
                    self.leave(done, reason);
                    return None;
                }
                _ => (None, Vec::new()),
            };
        self.judge(&drawn, &replacements, done);
        for new in replacements {
            let uncounted =
                new.commands.clone().filter(|&number| drawn.outline.controls[number].len() <= 2);
            (done.curves, done.rewritten) =
                (done.curves + uncounted.count(), done.rewritten + new.commands.len());
            done.after.extend(new.segments.into_iter().filter(|_| self.options.keeps_outlines));
        }
        data
    }

    fn leave(&self, done: &mut Simplified, reason: impl std::fmt::Display) {
        done.leave(self.line, self.setting.views.is_drawn(), reason);
    }

    fn drawn(&self, commands: Vec<Command>, limit: Limit) -> Drawn {
        let (outline, subpaths) = (pen::follow(&commands), plan::subpaths(&commands));
        let limits = own_limits(&outline, &subpaths, limit, self.setting.magnification);
        let mut arcs = Vec::new();
        for ((command, ends), &limit) in commands.iter().zip(&outline.controls).zip(&limits) {
            let mut arc = Arc::of(command, ends, outline.error);
            if let Some(arc) = arc.as_mut().filter(|_| !self.setting.views.are_even()) {
                arc.stays |= self.is_round(arc.ellipse.level_axes(), arc.ellipse.sweep, limit);
            }
            arcs.push(arc);
        }
        Drawn { commands, outline, arcs, subpaths, limits }
    }

    /// Whether an elliptic arc is circular as drawn, within a limit in the path's own units.
    fn is_round(&self, axes: Axes, sweep: f64, limit: f64) -> bool {
        let Setting { views, magnification, resized, distorted, .. } = self.setting;
        let limit = resized.is_none().then_some(limit * magnification);
        distorted.is_none() && views.show_round(axes, sweep, limit)
    }

    /// Notes whether the path, with these replacements, draws only lines and circular arcs.
    fn judge(&self, drawn: &Drawn, replacements: &[Replacement], done: &mut Simplified) {
        let (mut is_kept, mut has_curves, mut are_round) =
            (vec![true; drawn.commands.len()], false, true);
        for new in replacements {
            is_kept[new.commands.clone()].fill(false);
            let limit = drawn.limits[new.commands.start];
            for segment in &new.segments {
                match segment.shape() {
                    Shape::Point { .. } | Shape::Line { .. } => {}
                    Shape::Circle { radius, sweep, .. } => {
                        are_round &= self.is_round(scaling(radius, radius), sweep, limit)
                    }
                    Shape::Ellipse { axes, sweep, .. } => {
                        has_curves |= !self.is_round(axes.map(|[x, y, _]| [x, y]), sweep, limit)
                    }
                    _ => has_curves = true,
                }
            }
        }
        for number in (0..is_kept.len()).filter(|&number| is_kept[number]) {
            has_curves |= drawn.outline.controls[number].len() > 2;
            if let Some(Arc { ellipse, stays, .. }) = &drawn.arcs[number]
                && !self.is_round(ellipse.level_axes(), ellipse.sweep, drawn.limits[number])
            {
                if *stays { are_round = false } else { has_curves = true }
            }
        }
        let is_drawn = self.setting.views.is_drawn();
        done.finished &= !(has_curves && is_drawn);
        if !are_round {
            let reason = self.setting.distorted.unwrap_or("a transform makes its arcs elliptic");
            done.keep(self.line, is_drawn, self.options.mode, reason);
        }
        if self.options.polylines && self.setting.doubt().or(self.hindrance).is_none() {
            let mut untouched =
                drawn.lines().filter(|run| is_kept[run.clone()].iter().all(|&kept| kept));
            let reason = untouched.find_map(|run| {
                let points = plan::vertices(&drawn.outline.controls[run.clone()]);
                too_coarse(&points, drawn.limits[run.start], self.setting.magnification)
            });
            reason.into_iter().for_each(|reason| done.remark(self.line, reason));
        }
    }

    /// The new data and what it replaces, or why the old stays. The changes are recorded.
    fn replaced(
        &self,
        drawn: &Drawn,
        done: &mut Simplified,
    ) -> Result<(String, Vec<Replacement>), String> {
        let Drawn { commands, outline, arcs, subpaths, limits } = drawn;
        let &Setting { magnification, effects, .. } = self.setting;
        self.setting.doubt().or(self.hindrance).map_or(Ok(()), Err)?;
        let uncertainty = SUM_ERRORS * outline.error;
        let tolerances = Vec::from_iter(limits.iter().map(|limit| (1.0 - DIGITS_SHARE) * limit));
        if !tolerances.iter().all(|&tolerance| uncertainty < tolerance) {
            return Err(
                "summing its relative coordinates rounds by more than the deviation".to_owned()
            );
        }
        let controls = &outline.controls[..];
        let (replacements, reasons) = Default::default();
        let mut planner = Planner {
            commands,
            arcs,
            subpaths,
            controls,
            tolerances,
            uncertainty,
            effects,
            replacements,
            reasons,
        };
        planner.plan(self.options).map_err(|error| error.to_string())?;
        let Planner { replacements, mut reasons, .. } = planner;

        let (data, moves) =
            write::rewritten(self.data, commands, outline, &replacements, |number| {
                DIGITS_SHARE * limits[number]
            });
        let (mut changes, mut moves) = (Vec::new(), moves.into_iter());
        for replacement in &replacements {
            for (segment, moved) in replacement.segments.iter().zip(&mut moves) {
                let own = (segment.deviation() + moved) * (1.0 + 8.0 * f64::EPSILON);
                if !(own <= limits[replacement.commands.start]) {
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
        reasons.into_iter().for_each(|reason| self.leave(done, reason));
        Ok((data, replacements))
    }

    /// Counts the curves, looks for chords, and keeps the outline if that is wanted.
    fn survey(&self, drawn: &Drawn, done: &mut Simplified) {
        let controls = &drawn.outline.controls;
        done.curves += controls.iter().filter(|points| points.len() > 2).count();
        if self.setting.doubt().is_none() && !self.options.polylines && !done.looks_flattened {
            let is_cut = |run: Range<usize>| {
                is_flattened(&plan::vertices(&controls[run.clone()]), drawn.limits[run.start])
            };
            done.looks_flattened = drawn.lines().any(is_cut);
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

/// The limit for each command, in the path's own units. A share is of its subpath's size, measured as a
/// spline's is, since one path often holds a whole sheet of parts.
fn own_limits(
    outline: &Outline,
    subpaths: &[Range<usize>],
    limit: Limit,
    magnification: f64,
) -> Vec<f64> {
    let in_range = |own: f64| own.clamp(1e-290, 1e290);
    let Limit::Share(share) = limit else {
        return vec![
            in_range(limit.distance().unwrap_or_default() / magnification);
            outline.controls.len()
        ];
    };
    let share_of = |subpaths: &[Range<usize>]| {
        let controls = subpaths.iter().flat_map(|subpath| &outline.controls[subpath.clone()]);
        let polygon = Spline::polyline(controls.flatten().copied().collect());
        in_range(share * polygon.map_or(0.0, |polygon| polygon.size()))
    };
    let whole = share_of(subpaths);
    let peak = outline
        .controls
        .iter()
        .map(|points| poly::kernel::peak(points.as_flattened()))
        .fold(0.0, f64::max);
    let least = whole.min(LEAST_ROUNDINGS * (outline.error + f64::EPSILON * peak));
    let mut limits = vec![whole; outline.controls.len()];
    for subpath in subpaths {
        limits[subpath.clone()].fill(share_of(std::slice::from_ref(subpath)).max(least));
    }
    limits
}
