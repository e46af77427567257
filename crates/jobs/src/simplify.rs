//! `simplify`, for splines and for drawings.

use std::ops::RangeInclusive;
use std::path::Path;

use clap::ArgAction::SetTrue;
use drawing::{Format, Mode};
use spline::{Bezier, Segment, Span, Spline};

use crate::number::{Count, Extended, Float, Length, Real};
use crate::request::{self, request};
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

#[derive(Debug)]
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
    /// Arcs go further than joining.
    pub fn mode(&self) -> Mode {
        match (self.arcs, self.join) {
            (Some(true), _) => Mode::Arcs,
            (_, Some(true)) => Mode::Join,
            _ => Mode::Plain,
        }
    }

    /// Simplifies the control points, or else a curve over the interval.
    pub fn run(&self, curve: Option<CurveField<Float>>, notes: &mut Notes) -> Outcome<Answer> {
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
                // Such a curve has no spans of its own, so it always becomes lines and arcs.
                let request = Self { arcs: Some(true), ..self.clone() };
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
        let mut points: Vec<[f64; D]> = Vec::new();
        for (i, point) in self.points.iter().flatten().enumerate() {
            if point.len() != D {
                let found = point.len();
                return Err(invalid(format!(
                    "point {i} has {found} coordinates; give every point 2, or every point 3"
                )));
            }
            points.push(std::array::from_fn(|k| point[k].0));
        }
        let plain = |list: &Vec<Real>| Vec::from_iter(list.iter().map(|value| value.0));
        let (count, degree) = (points.len(), self.degree.map(|degree| degree.0));
        let weights = self.weights.as_ref().map_or_else(|| vec![1.0; count], plain);
        match (&self.knots, degree) {
            (Some(knots), _) => Ok(Spline::from_written(degree, points, weights, plain(knots))?),
            (None, Some(degree)) if degree != count - 1 => Err(invalid(format!(
                "{count} points are not one Bézier curve of degree {degree}; add \"knots\""
            ))),
            (None, _) => Ok(Bezier::rational(points, weights)?.into()),
        }
    }

    fn options(&self) -> Outcome<spline::Options> {
        let options = spline::Options::new().polylines(self.polylines == Some(true));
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
            Mode::Join => Parts::Segments(spline::join(&spline, &options)?),
            _ => Parts::Spans(spline::simplify_with(&spline, &options)?),
        };
        Ok(answer(spline, parts))
    }

    /// The request for a curve that goes into a new drawing, whose unit is a millimetre.
    pub fn in_millimetres(self) -> Self {
        let bare =
            |(Length::Bare(distance) | Length::Millimetres(distance))| Length::Bare(distance);
        Self { max_deviation: self.max_deviation.map(bare), ..self }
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
        if let Some(name) = output {
            options = options.for_file(name);
        }
        let done = drawing::simplify(bytes, &options)?;
        let view = plot::Options::new().flipped(done.format == Format::Svg);
        let picture = wants_plot.then(|| plot::changes(&done.before, &done.after, &view));
        Ok((done, picture))
    }
}
