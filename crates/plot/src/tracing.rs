//! The plot of `reparam solve`: P over Q with the offset band, and the deviation over t.

use bounds::Error;
use poly::figures::{rounded, upper};
use poly::{Complex64, Curve, RationalFunction};

use crate::canvas::{ACCENT, Canvas, GREY, INK, PALETTE, Panel, Stroke, extent};
use crate::{BREAK, Options, Point, View, trace};

/// The parameters drawn when no interval is given.
const DEFAULT_INTERVAL: [f64; 2] = [-3.0, 3.0];

/// The graph of the deviation stops this far along an unbounded interval.
const GRAPH_REACH: f64 = 20.0;

/// The band is magnified by powers of ten until it is at least this many pixels to each side.
const VISIBLE_BAND: f64 = 7.0;

/// Preimages listed for the marked point.
const LISTED: usize = 6;

const BAND: &str = "#e8ecf1";

struct Scene<'a> {
    p: &'a Curve,
    q: &'a Curve,
    r: &'a RationalFunction,
    view: View,
    panel: Panel,
    /// The parameters drawn in each piece between poles.
    pieces: Vec<Vec<f64>>,
    /// The window that was asked for, and the proved distance inside it.
    window: Option<([[f64; 2]; 2], f64)>,
}

/// A picture of P over Q, pass by pass, inside the proved offset band, beside a graph of the
/// deviation over t. It fails where [`bounds::deviation()`] does.
pub fn tracing(
    p: &Curve,
    q: &Curve,
    r: &RationalFunction,
    options: &Options,
) -> Result<String, Error> {
    let interval @ [start, end] = options.interval.unwrap_or(DEFAULT_INTERVAL);
    let in_window = |window: [[f64; 2]; 2]| {
        bounds::window_distance(p, q, r, start..=end, window.map(|[low, high]| low..=high))
    };
    let window_bound = options.window.map(in_window).transpose()?.map(|found| found.bound());
    let deviation = bounds::deviation(p, q, r, start..=end)?;
    let view = View::of(trace::spread(interval, 20).map(|t| p.eval(t)));
    let at = |t: f64| view.project(&p.eval(t));
    let runs_off = !deviation.poles().is_empty() || !(end - start).is_finite();
    let ranges = options.window.unwrap_or_else(|| trace::window(interval, runs_off, at));
    let panel = Panel::equal_scales([70.0, 66.0, 420.0, 420.0], ranges);
    let pieces = deviation
        .pieces()
        .iter()
        .map(|piece| trace::parameters(piece.interval().into_inner().into(), &panel, at))
        .collect();
    let scene = Scene { p, q, r, view, panel, pieces, window: options.window.zip(window_bound) };

    let mut canvas = Canvas::new();

    let [from, to] = interval.map(|t| rounded(t, 6));
    canvas.heading(
        [70.0, 28.0],
        &options.heading(&format!(
            "degree {} to {}, index {}, for t from {from} to {to}",
            p.degree(),
            q.degree(),
            r.degree()
        )),
    );
    let mut legend = scene.draw_curves(&mut canvas)?;
    legend.extend(scene.draw_deviation(&mut canvas, &deviation, interval));
    let mut row = [570.0, 338.0];
    for (stroke, text) in legend {
        canvas.legend(row, stroke, &text);
        row[1] += 20.0;
    }
    if let Some((point, lines)) = scene.marked_point() {
        canvas.dot(panel.pixel(point), 6.0, ACCENT);
        canvas.dot([row[0] + 17.0, row[1] - 4.0], 6.0, ACCENT);
        for line in lines {
            canvas.text([row[0] + 42.0, row[1]], "", &line);
            row[1] += 17.0;
        }
    }
    Ok(canvas.finish(980.0, row[1].max(536.0)))
}

impl Scene<'_> {
    fn on_p(&self, t: f64) -> Point {
        self.view.project(&self.p.eval(t))
    }

    fn on_q(&self, t: f64) -> Point {
        self.view.project(&self.q.eval(self.r.eval(t)))
    }

    /// A point for each parameter drawn, with a break between pieces.
    fn along(&self, point: impl Fn(f64) -> Point + Copy) -> impl Iterator<Item = Point> {
        self.pieces
            .iter()
            .flat_map(move |piece| piece.iter().map(move |&t| point(t)).chain([BREAK]))
    }

    /// The proved deviation over the parameters whose points are in view.
    fn visible_bound(&self) -> Result<f64, Error> {
        if let Some((_, bound)) = self.window {
            return Ok(bound);
        }
        let mut bound = 0.0_f64;
        for run in
            self.pieces.iter().flat_map(|piece| piece.split(|&t| !self.panel.shows(self.on_p(t))))
        {
            if let [first, .., last] = *run {
                bound = bound.max(bounds::deviation(self.p, self.q, self.r, first..=last)?.bound());
            }
        }
        Ok(bound)
    }

    fn draw_curves(&self, canvas: &mut Canvas) -> Result<Vec<(Stroke, String)>, Error> {
        let (panel, bound) = (&self.panel, self.visible_bound()?);
        let needed = VISIBLE_BAND / (bound * panel.scale());
        let decade = 10_f64.powf(needed.log10().floor());
        let magnified = [1.0, 2.0, 5.0, 10.0]
            .into_iter()
            .map(|m| m * decade)
            .find(|&m| m >= needed)
            .unwrap_or(1.0)
            .max(1.0);
        let reach = Some(bound * magnified).filter(|reach| reach.is_normal());
        let band = Stroke::solid(
            BAND,
            reach.map_or(0.0, |reach| (2.0 * reach * panel.scale()).min(1000.0)),
        );
        let mut edges = Vec::new();
        for piece in self.pieces.iter().filter(|_| self.q.dimension() == 2) {
            let parameters: Vec<f64> = piece.iter().map(|&t| self.r.eval(t)).collect();
            edges.extend(
                reach.map(|reach| bounds::offset_points(self.q, &parameters, reach)).transpose()?,
            );
        }

        let passes = trace::passes(
            self.r,
            self.pieces.iter().flat_map(|piece| piece.iter().chain(piece.last()).copied()),
        );
        let count = passes.last().map_or(1, |last| last + 1);
        // Each pass is narrower than the one below it, so that all stay in sight.
        let stroke = |pass: usize| {
            Stroke::solid(
                PALETTE[pass % PALETTE.len()],
                2.0 + 9.0 * (count - pass) as f64 / count.max(2) as f64,
            )
        };
        let q_stroke = Stroke::solid(INK, 1.3);
        canvas.panel(panel, self.view.axis_names(), false, |canvas| {
            canvas.line(panel, self.along(|t| self.on_q(t)), band);
            for (edge, side) in edges.iter().flat_map(|edge| [(edge, 0), (edge, 1)]) {
                canvas.line(
                    panel,
                    edge.iter().map(|pair| pair[side]),
                    Stroke::solid("#b8c2cc", 0.8),
                );
            }
            let points: Vec<Point> = self.along(|t| self.on_p(t)).collect();
            for pass in 0..count {
                let (first, end) =
                    (passes.partition_point(|&k| k < pass), passes.partition_point(|&k| k <= pass));
                canvas.line(
                    panel,
                    points[first.saturating_sub(1)..end].iter().copied(),
                    stroke(pass),
                );
            }
            canvas.line(panel, self.along(|t| self.on_q(t)), q_stroke);
            if let Some(([[x0, x1], [y0, y1]], _)) = self.window {
                let corners = [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]];
                canvas.line(panel, corners, Stroke::dashed(GREY, 1.0));
            }
        });

        let name = |pass: usize| {
            if count == 1 { "P".to_owned() } else { format!("P, pass {} of {count}", pass + 1) }
        };
        let mut legend: Vec<_> =
            (0..count.min(PALETTE.len())).map(|pass| (stroke(pass), name(pass))).collect();
        legend.push((q_stroke, "Q".to_owned()));
        let times = match magnified {
            ..=1.0 => String::new(),
            ..1e5 => format!(", drawn {magnified:.0} times wider"),
            _ => format!(", drawn {magnified:.0e} times wider"),
        };
        legend.extend(reach.map(|_| (band, format!("offset band of {}{times}", upper(bound)))));
        Ok(legend)
    }

    fn draw_deviation(
        &self,
        canvas: &mut Canvas,
        deviation: &bounds::Deviation,
        [start, end]: [f64; 2],
    ) -> Vec<(Stroke, String)> {
        let low = if start.is_finite() { start } else { end.min(0.0) - GRAPH_REACH };
        let high = if end.is_finite() { end } else { start.max(0.0) + GRAPH_REACH };
        let graph: Vec<Point> =
            self.along(|t| [t, deviation.eval(t).max(f64::MIN_POSITIVE).log10()]).collect();
        let bounds = || deviation.pieces().iter().map(|piece| piece.bound().log10());
        let [least, most] =
            extent(graph.iter().map(|point| point[1]).filter(|&y| y > -300.0).chain(bounds()));
        // Next to a pole the graph climbs many decades, and must still show its floor.
        let least = least.max(most - if deviation.poles().is_empty() { 5.0 } else { 14.0 });
        let span = if low < high { [low, high] } else { [low - 1.0, high + 1.0] };
        let panel = Panel {
            frame: [570.0, 66.0, 380.0, 210.0],
            ranges: [span, [least.floor() - 0.2, most.ceil() + 0.2]],
        };
        let [gap, proved, pole] = [
            Stroke::solid(PALETTE[4], 1.6),
            Stroke::dashed(ACCENT, 1.4),
            Stroke::dashed(GREY, 1.0),
        ];
        canvas.panel(&panel, ["t", "|P(t) − Q(R(t))|"], true, |canvas| {
            deviation
                .poles()
                .iter()
                .for_each(|&t| canvas.line(&panel, panel.ranges[1].map(|y| [t, y]), pole));
            canvas.line(&panel, graph, gap);
            for (piece, y) in deviation.pieces().iter().zip(bounds()) {
                canvas.line(
                    &panel,
                    [*piece.interval().start(), *piece.interval().end()]
                        .map(|t| [t.clamp(low, high), y]),
                    proved,
                );
            }
        });
        let is_rounding = trace::is_only_rounding(
            self.along(|t| [t, 0.0]).map(|[t, _]| (deviation.eval(t), self.p.eval(t))),
        );
        let measured = (gap, trace::deviation_legend(is_rounding).to_owned());
        match deviation.poles() {
            [] => vec![measured, (proved, format!("proved bound, {}", upper(deviation.bound())))],
            _ => vec![
                measured,
                (proved, "proved bound on each piece".to_owned()),
                (pole, "pole".to_owned()),
            ],
        }
    }

    /// A point in view, and lines that list all the parameters at which P reaches it.
    fn marked_point(&self) -> Option<(Point, Vec<String>)> {
        let visible: Vec<f64> =
            self.pieces.concat().into_iter().filter(|&t| self.panel.shows(self.on_p(t))).collect();
        let t: f64 = rounded(*visible.get(visible.len() * 4 / 5)?, 2).parse().ok()?;
        let u = Some(self.r.eval(t))
            .filter(|u| u.is_finite() && self.r.degree() > 1 && self.panel.shows(self.on_p(t)))?;
        let mut roots = (self.r.num() - self.r.den().scale(u)).roots().ok()?;
        let is_real = |z: &Complex64| z.im.abs() <= 1e-7 * z.norm();
        roots.retain(|z| is_real(z) || z.im > 0.0);
        roots.sort_by(|a, b| is_real(b).cmp(&is_real(a)).then(a.re.total_cmp(&b.re)));
        let show = |z: &Complex64| {
            if is_real(z) {
                rounded(z.re, 3)
            } else {
                format!("{} ± {}i", rounded(z.re, 3), rounded(z.im, 3))
            }
        };
        let mut shown: Vec<String> = roots.iter().take(LISTED).map(show).collect();
        shown.extend((roots.len() > LISTED).then(|| "…".to_owned()));
        Some((
            self.on_p(t),
            vec![
                format!("one point of Q, from {} values of t:", self.r.degree()),
                shown.join(",  "),
            ],
        ))
    }
}
