//! The search for a surface's two maps, and the measurement of an answer.

use std::cell::OnceCell;

use poly::{BiPoly, Curve, Poly, RationalFunction, Surface};

use super::{Reduction, direction, fit};
use crate::frame::Axis;
use crate::judge::{Change, Grid, Limits, Report, Verdict, View, is_left_by_noise, note_refusal};
use crate::pipeline::{Measures, Posed, unlisted};
use crate::{Error, Options};

/// The points are compared along this many lines in each direction.
const LINES: usize = 8;

pub(super) struct Given<'a> {
    p: &'a Surface,
    options: &'a Options,
    region: Option<[(f64, f64); 2]>,
    units: [f64; 2],
    grids: [Grid<f64>; 2],
    view: OnceCell<Option<View<f64>>>,
}

impl<'a> Given<'a> {
    pub(super) fn new(
        p: &'a Surface,
        region: Option<[(f64, f64); 2]>,
        units: [f64; 2],
        options: &'a Options,
    ) -> Self {
        let grid =
            |k: usize| Grid::line(Axis { origin: 0.0, unit: units[k] }, region.map(|r| r[k]));
        Self { p, options, region, units, grids: [0, 1].map(grid), view: OnceCell::new() }
    }

    pub(super) fn surface(&self) -> &Surface {
        self.p
    }

    pub(super) fn of_parts(&self, q: Surface, r: [RationalFunction; 2]) -> Reduction {
        let mut squares = 0.0;
        for (given, outer) in self.p.coords().iter().zip(q.coords()) {
            let composed = fit::composed(&fit::composed(outer, &r[0]), &r[1]);
            // A base point of a map can give the composition a common factor that P lacks.
            let is_higher = composed[1].total_degree() > given[1].total_degree()
                && !composed[0].rows().is_empty();
            let [whole, part] = if is_higher { [&composed, given] } else { [given, &composed] };
            squares += fit::squared_errors(whole, part, self.units);
        }
        let distance = (squares / (2 * self.p.coords().len()) as f64).sqrt();
        Reduction { q, r, report: Report::unjudged(distance) }
    }

    /// The verdict on an answer. A visible change `is_explained` if noise could have made it.
    pub(super) fn report(&self, answer: &Reduction, is_explained: bool) -> Option<Report> {
        let change = || {
            let change = self.compared(answer, |view, lines| view.shape_change(lines))?;
            let is_visible = Limits::new(self.options).shows(change.whole);
            let is_explained = is_explained || is_visible && self.noise_explains(answer);
            Some(if is_explained { Change { unexplained: 0.0, ..change } } else { change })
        };
        Limits::new(self.options).judged(answer.report.distance, change)
    }

    /// As for a curve: whether the surface is traced more than once, nothing is cancelled or dropped, and the
    /// error, term by term, is what noise of the tolerance would leave.
    fn noise_explains(&self, Reduction { q, r, .. }: &Reduction) -> bool {
        if r[0].degree() * r[1].degree() <= 1 {
            return false;
        }
        let (tolerance, mut errors) = (self.options.tolerance, Vec::new());
        for (given, outer) in self.p.coords().iter().zip(q.coords()) {
            let composed = fit::composed(&fit::composed(outer, &r[0]), &r[1]);
            errors.extend(
                [0, 1].map(|k| fit::error_by_terms(&given[k], &composed[k], self.units, tolerance)),
            );
        }
        is_left_by_noise(poly::kernel::norm(&errors) / (errors.len() as f64).sqrt(), tolerance)
    }

    /// The curves of a surface along each line, and the variable that runs along it. The other
    /// variable is held at the map of one of its grid's values.
    fn lines(
        &self,
        surface: &Surface,
        maps: &[RationalFunction; 2],
    ) -> Option<Vec<(Curve, usize)>> {
        let mut lines = Vec::with_capacity(2 * LINES);
        for (runs, position) in self.positions() {
            let at = maps[1 - runs].eval(self.grids[1 - runs].parameter(position));
            let line = |part: &BiPoly| along(part, runs, at);
            let ratio = |[num, den]: &[BiPoly; 2]| RationalFunction::new(line(num), line(den));
            let coords: Result<Vec<_>, _> = surface.coords().iter().map(ratio).collect();
            lines.push((coords.and_then(Curve::new).ok()?, runs));
        }
        Some(lines)
    }

    /// For each line, the variable that runs along it, and where the other is held on its grid.
    fn positions(&self) -> impl Iterator<Item = (usize, f64)> {
        (0..2 * LINES).map(|line| {
            let stride = self.grids[1 - line / LINES].count() / LINES;
            (line / LINES, (stride / 2 + line % LINES * stride) as f64)
        })
    }

    /// The denominators on one line, each paired with itself a step to either side.
    fn flanks(&self, (runs, position): (usize, f64)) -> Vec<[Poly; 2]> {
        let mut pairs = Vec::new();
        for [_, den] in self.p.coords() {
            let at =
                |steps: f64| along(den, runs, self.grids[1 - runs].parameter(position + steps));
            pairs.extend([-1.0, 1.0].map(|steps| [at(0.0), at(steps)]));
        }
        pairs
    }

    /// A measurement of the answer's lines in the view of the surface's.
    fn compared<M>(
        &self,
        answer: &Reduction,
        measure: impl Fn(&View<f64>, &[(&Curve, &RationalFunction)]) -> M,
    ) -> Option<M> {
        let view = self.view.get_or_init(|| {
            let lines = self.lines(self.p, &identities())?;
            let view =
                View::new(lines.into_iter().map(|(p, runs)| (p, self.grids[runs])).collect());
            Some(view.with_flanks(self.positions().map(|line| self.flanks(line)).collect()))
        });
        let lines = self.lines(&answer.q, &answer.r)?;
        let composed = Vec::from_iter(lines.iter().map(|(q, runs)| (q, &answer.r[*runs])));
        Some(measure(view.as_ref()?, &composed))
    }
}

/// The polynomial in the variable that runs, with the other held at a value.
fn along(part: &BiPoly, runs: usize, at: f64) -> Poly {
    if runs == 0 { part.at_y(at) } else { part.at_x(at) }
}

fn identities() -> [RationalFunction; 2] {
    [(); 2].map(|()| RationalFunction::identity())
}

impl Posed<Reduction> for Given<'_> {
    fn search(&self) -> Result<Reduction, Error> {
        let along = |axis: usize| Options {
            interval: self.region.map(|region| region[axis].0..=region[axis].1),
            ..self.options.clone()
        };
        let (coords, [u, v], mut refused) = (self.p.coords(), self.units, None);
        let turned = Vec::from_iter(coords.iter().map(|x| x.each_ref().map(BiPoly::transposed)));
        let maps =
            [direction::map(coords, [u, v], &along(0)), direction::map(&turned, [v, u], &along(1))];
        let with_maps = |uses: [bool; 2]| {
            let map = |k: usize| {
                if uses[k] { maps[k].clone() } else { Some(RationalFunction::identity()) }
            };
            let r = [map(0)?, map(1)?];
            let judged = |q: Vec<[BiPoly; 2]>| {
                let q = Surface::new(Vec::from_iter(q.into_iter().map(with_unit_constant))).ok()?;
                self.judged(self.of_parts(q, r.clone()))
            };
            let in_norm = judged(fit::outer(&fit::outer(coords, &r[0], u), &r[1], v))?;
            if in_norm.report.verdict != Verdict::Refused {
                return Some(in_norm);
            }
            let noise = self.options.tolerance;
            let half = fit::outer_by_terms(coords, &r[0], [u, v], noise);
            let by_terms = judged(fit::outer_by_terms(&half, &r[1], [v, 1.0], noise));
            by_terms.filter(Reduction::is_acceptable).or(Some(in_norm))
        };
        let answers =
            [[true, true], [true, false], [false, true]].into_iter().filter_map(with_maps);
        let mut found = answers
            .inspect(|answer| note_refusal(&mut refused, answer))
            .find(Reduction::is_acceptable)
            .unwrap_or_else(|| Reduction {
                q: self.p.clone(),
                r: identities(),
                report: Report::exact(),
            });
        found.report.refused = refused;
        Ok(found)
    }
}

impl Measures<Reduction> for Given<'_> {
    fn measured(&self, like: &Reduction, coefficients: Vec<Vec<f64>>) -> Option<Reduction> {
        let (maps, parts) = coefficients.split_at(4);
        let part = |like: &BiPoly, list: &[f64]| {
            BiPoly::new(list.chunks(like.degrees().0 + 1).map(Poly::new))
        };
        let pairs = like.q.coords().iter().zip(parts.chunks(2));
        let coords = pairs.map(|(like, lists)| [0, 1].map(|k| part(&like[k], &lists[k])));
        let r: [RationalFunction; 2] = unlisted(maps)?.try_into().ok()?;
        let q = Surface::new(Vec::from_iter(coords)).ok()?;
        (r.each_ref().map(RationalFunction::degree) == like.indices()).then(|| self.of_parts(q, r))
    }

    fn judged(&self, answer: Reduction) -> Option<Reduction> {
        Some(Reduction { report: self.report(&answer, false)?, ..answer })
    }

    fn gaps(&self, answer: &Reduction) -> Vec<f64> {
        self.compared(answer, |view, lines| view.gaps(lines)).unwrap_or_default()
    }
}

/// The coordinate with a constant denominator divided out.
fn with_unit_constant([num, den]: [BiPoly; 2]) -> [BiPoly; 2] {
    let divisor = if den.degrees() == (0, 0) { den.coeff(0, 0) } else { 1.0 };
    [num, den].map(|part| part.map(|_, _, c| c / divisor))
}
