//! `simplify`, for splines and for drawings.

use std::ops::RangeInclusive;
use std::path::Path;

use clap::ArgAction::SetTrue;
use drawing::{Format, Mode};
use spline::{Segment, Span, Spline};

use crate::control::Control;
use crate::number::{Count, Extended, Float, Length, Real};
use crate::request::{self, Request, request};
use crate::written::{self, AnyCurve, CurveField};
use crate::{Because, Kind, Notes, Outcome, invalid};

request! {
    Simplify, takes_curve: true {
        /// The largest distance accepted, in the drawing's units, or for a file in mm, cm, um, in or mil
        /// [default: 1e-6 of a curve's size; 0.01 mm in DXF, and with --arcs in SVG of a physical size]
        #[arg(long, value_name = "D", allow_hyphen_values = true)]
        max_deviation: Length,
        /// Make one segment of each run of spans that is one line, arc or Bézier curve
        #[arg(long, action = SetTrue)]
        join: bool,
        /// Make the whole curve of lines and circular arcs, as few as can be found
        #[arg(long, action = SetTrue)]
        arcs: bool,
        /// Make one polynomial Bézier curve from each corner to the next, of the lowest degree found
        #[arg(long, action = SetTrue, conflicts_with_all = ["join", "arcs"])]
        single: bool,
        /// Make as few polynomial pieces of at most this degree as can be found: 1 for a polyline,
        /// 2 for TrueType, 3 for SVG and PDF
        #[arg(long, value_name = "N", value_parser = request::count::<1>, conflicts_with_all = ["join", "arcs"])]
        max_degree: Count,
        /// With --arcs: also refit polylines and chains of loose lines, whose arcs were cut into chords
        #[arg(long, action = SetTrue)]
        polylines: bool,
        /// In DXF: write LINE, ARC and CIRCLE entities and no polyline, for programs that ignore bulges
        #[arg(long, action = SetTrue)]
        separate: bool,
        /// With --arcs: fail, and write nothing, unless only lines and circular arcs are left
        #[arg(long, action = SetTrue)]
        strict: bool,
        /// The parameters of a typed curve [default for sines and cosines: once round]
        #[arg(long, value_name = "A,B", value_parser = request::interval, allow_hyphen_values = true)]
        interval: [Extended; 2],
        #[arg(skip)]
        degree: Count,
        #[arg(skip)]
        points: Vec<Vec<Real>>,
        #[arg(skip)]
        weights: Vec<Real>,
        #[arg(skip)]
        knots: Vec<Real>,
    }
}

#[derive(Debug)]
pub enum Answer {
    Plane(Spline<2>, Parts<2>),
    Space(Spline<3>, Parts<3>),
}

#[derive(Clone, Debug)]
pub enum Parts<const D: usize> {
    Spans(Vec<Span<D>>),
    Segments(Vec<Segment<D>>),
}

impl<const D: usize> Parts<D> {
    pub fn into_segments(self) -> Vec<Segment<D>> {
        match self {
            Self::Spans(spans) => spans.into_iter().map(Segment::from).collect(),
            Self::Segments(segments) => segments,
        }
    }
}

impl Answer {
    /// The segments for a new drawing.
    pub fn into_drawn(self) -> Outcome<Vec<Segment<2>>> {
        match self {
            Self::Plane(_, parts) => Ok(parts.into_segments()),
            Self::Space(..) => {
                Err(invalid("a new drawing is plane; give points or a curve with two coordinates"))
            }
        }
    }
}

impl Simplify {
    /// Arcs go further than joining, and a single curve may have a highest degree.
    pub fn mode(&self) -> Mode {
        match (self.single, self.max_degree, self.arcs, self.join) {
            (Some(true), ..) => Mode::Single,
            (_, Some(_), ..) => Mode::Fewest,
            (.., Some(true), _) => Mode::Arcs,
            (.., Some(true)) => Mode::Join,
            _ => Mode::Plain,
        }
    }

    /// Whether curves are refitted as polynomial pieces.
    pub fn lowers(&self) -> bool {
        matches!(self.mode(), Mode::Single | Mode::Fewest)
    }

    /// A record's request with the flags behind it. A record that names a mode takes none from them.
    pub fn over(self, flags: &Self) -> Self {
        if self.mode() == Mode::Plain {
            return self.or(flags);
        }
        let max_degree = flags.max_degree.filter(|_| self.lowers());
        self.or(&Self { join: None, arcs: None, single: None, max_degree, ..flags.clone() })
    }

    fn check_mode(&self) -> Outcome<()> {
        if self.lowers() && (self.join == Some(true) || self.arcs == Some(true)) {
            return Err(invalid(
                "`single` and `max_degree` give polynomial pieces; leave out `join` and `arcs`",
            ));
        }
        Ok(())
    }

    /// The answer for a new drawing of this name, whose unit is a millimetre. SVG gets cubics in place
    /// of an answer that it cannot hold.
    pub fn run_for_drawing(
        &self,
        curve: Option<CurveField<Float>>,
        name: &Path,
        notes: &mut Notes,
    ) -> Outcome<Answer> {
        let bare =
            |(Length::Bare(distance) | Length::Millimetres(distance))| Length::Bare(distance);
        let request = Self { max_deviation: self.max_deviation.map(bare), ..self.clone() };
        match request.run(curve, notes)? {
            Answer::Plane(spline, parts)
                if Format::of_name(name) == Some(Format::Svg)
                    && !parts.clone().into_segments().iter().all(drawing::svg_holds) =>
            {
                notes
                    .warnings
                    .push("SVG cannot hold that answer, so the curve is made of cubics".to_owned());
                let cubics = spline::fewest(&spline, &request.options()?.max_degree(3))?;
                Ok(Answer::Plane(spline, Parts::Segments(cubics)))
            }
            answer => Ok(answer),
        }
    }

    /// Simplifies the control points, or else a curve over the interval.
    pub fn run(&self, curve: Option<CurveField<Float>>, notes: &mut Notes) -> Outcome<Answer> {
        self.check_mode()?;
        let first = self.points.iter().flatten().next();
        let is_of_an_angle =
            matches!(&curve, Some(CurveField::Typed(text, _)) if poly::parse::has_angles(text));
        let curve = match (first, curve) {
            (Some(_), Some(_)) => {
                return Err(invalid("the record has both \"points\" and a \"curve\"; give one"));
            }
            (Some(first), None) if first.len() == 3 => {
                return self.simplified(self.spline()?, Answer::Space);
            }
            (Some(_), None) => return self.simplified(self.spline()?, Answer::Plane),
            (None, None) => {
                return Err(invalid("the record has no \"points\"; give at least two"));
            }
            (None, Some(curve)) => curve.build_any(notes),
        };
        let interval = self.interval.map(|[start, end]| start.0..=end.0);
        match (curve, interval) {
            (Ok(AnyCurve::Periodic(curve, text)), interval) => {
                // Such a curve has no spans of its own, so it becomes lines and arcs unless it is lowered.
                let request = Self { arcs: Some(!self.lowers()), ..self.clone() };
                match written::real(&curve)?.coords().len() {
                    3 => request.simplified(request.typed(&text, interval)?, Answer::Space),
                    _ => request.simplified(request.typed(&text, interval)?, Answer::Plane),
                }
            }
            (Ok(AnyCurve::Rational(curve, text)), Some(interval)) => {
                let real = curve.into_real().map_err(|_| invalid("the curve is complex; give a real one"))?;
                notes.caveats.extend(text.is_none().then(|| written::for_doubles("each deviation")));
                match (real.dimension(), text) {
                    (3, Some(text)) => self.simplified(Spline::from_text(&text, interval)?, Answer::Space),
                    (_, Some(text)) => self.simplified(Spline::from_text(&text, interval)?, Answer::Plane),
                    (3, None) => self.simplified(Spline::from_curve(&real, interval)?, Answer::Space),
                    (_, None) => self.simplified(Spline::from_curve(&real, interval)?, Answer::Plane),
                }
            }
            (Err(failure), interval) if interval.is_some() || is_of_an_angle => Err(failure),
            _ => Err(Kind::Syntax.because("this is no drawing or spline; write {\"points\": [[x, y], ...]}, or give a typed curve an --interval")),
        }
    }

    /// A curve of sines and cosines over the interval, or else once round.
    fn typed<const D: usize>(
        &self,
        text: &str,
        interval: Option<RangeInclusive<f64>>,
    ) -> Outcome<Spline<D>> {
        Ok(match interval {
            Some(interval) => Spline::from_text(text, interval)?,
            None => Spline::once_round(text, &self.options()?)?,
        })
    }

    fn spline<const D: usize>(&self) -> Outcome<Spline<D>> {
        let Self { degree, points, weights, knots, .. } = self;
        Control { degree, points, weights, knots }.spline()
    }

    fn options(&self) -> Outcome<spline::Options> {
        let mut options = spline::Options::new().polylines(self.polylines == Some(true));
        if let Some(Count(degree)) = self.max_degree {
            options = options.max_degree(degree);
        }
        Ok(match self.max_deviation {
            Some(Length::Bare(distance)) => options.max_deviation(distance),
            Some(Length::Millimetres(_)) => {
                return Err(invalid(
                    "a curve has no physical unit; give the deviation as a bare number",
                ));
            }
            None => options,
        })
    }

    fn simplified<const D: usize>(
        &self,
        spline: Spline<D>,
        answer: fn(Spline<D>, Parts<D>) -> Answer,
    ) -> Outcome<Answer> {
        let options = self.options()?;
        for (name, is_asked) in [("polylines", self.polylines), ("strict", self.strict)] {
            if is_asked == Some(true) && self.mode() != Mode::Arcs {
                return Err(drawing::Error::NeedsArcs(name).into());
            }
        }
        let parts = match self.mode() {
            Mode::Arcs => Parts::Segments(spline::arcs(&spline, &options)?),
            Mode::Single => Parts::Segments(spline::single(&spline, &options)?),
            Mode::Fewest => Parts::Segments(spline::fewest(&spline, &options)?),
            Mode::Join => Parts::Segments(spline::join(&spline, &options)?),
            _ => Parts::Spans(spline::simplify_with(&spline, &options)?),
        };
        Ok(answer(spline, parts))
    }

    /// The curves before and after. Polynomial pieces are shown with their control points.
    pub fn picture<const D: usize>(
        &self,
        before: &[Spline<D>],
        after: &[Segment<D>],
        options: &plot::Options,
    ) -> String {
        if self.lowers() {
            plot::before_and_after(
                before,
                &Vec::from_iter(after.iter().flat_map(Segment::pieces)),
                options,
            )
        } else {
            plot::changes(before, after, options)
        }
    }

    /// A new drawing of these curves, of the kind that its name says.
    pub fn compose(&self, curves: &[Vec<Segment<2>>], name: &Path) -> Outcome<Vec<u8>> {
        let format = Format::of_name(name)
            .ok_or_else(|| invalid("a new drawing is DXF or SVG; end its name in .dxf or .svg"))?;
        Ok(drawing::compose(
            curves,
            format,
            &drawing::Options::new().separate(self.separate == Some(true)).for_file(name),
        )?)
    }

    /// Rewrites a drawing that is to be named `output`, and draws the changes if that is wanted.
    pub fn drawing(
        &self,
        bytes: &[u8],
        output: Option<&Path>,
        wants_plot: bool,
    ) -> Outcome<(drawing::Simplified, Option<String>)> {
        self.check_mode()?;
        let mut options = drawing::Options::new().mode(self.mode()).outlines(wants_plot);
        options = options
            .separate(self.separate == Some(true))
            .strict(self.strict == Some(true))
            .polylines(self.polylines == Some(true));
        options = match self.max_deviation {
            Some(Length::Bare(distance)) => options.max_deviation(distance),
            Some(Length::Millimetres(length)) => options.max_deviation_mm(length),
            None => options,
        };
        if let Some(Count(degree)) = self.max_degree {
            options = options.max_degree(degree);
        }
        if let Some(name) = output {
            options = options.for_file(name);
        }
        let done = drawing::simplify(bytes, &options)?;
        let view = plot::Options::new().flipped(done.format == Format::Svg);
        let picture = wants_plot.then(|| self.picture(&done.before, &done.after, &view));
        Ok((done, picture))
    }
}
