//! `simplify`, for splines and for drawings.

use std::path::Path;

use clap::ArgAction::SetTrue;
use drawing::{Format, Mode};
use spline::{Bezier, Segment, Span, Spline};

use crate::number::{Count, Extended, Float, Real};
use crate::request::{self, request};
use crate::written::CurveField;
use crate::{Because, Kind, Notes, Outcome, invalid};

request! {
    Simplify, takes_curve: true {
        /// The largest distance accepted, in the drawing's units [default: 1e-6 of a curve's size;
        /// 0.01 mm in DXF]
        #[arg(long, value_name = "D", value_parser = request::positive, allow_hyphen_values = true)]
        max_deviation: Real,
        /// Make one segment of each run of spans that is one line, circular arc or elliptic arc
        #[arg(long, action = SetTrue)]
        join: bool,
        /// Make the whole curve of lines and circular arcs, as few as can be found
        #[arg(long, action = SetTrue)]
        arcs: bool,
        /// The parameters of a typed curve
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
        let curve = match (first, curve, self.interval) {
            (Some(_), Some(_), _) => {
                return Err(invalid("the record has both \"points\" and a \"curve\"; give one"));
            }
            (Some(first), None, _) if first.len() == 3 => {
                return self.simplified(self.spline()?, Answer::Space);
            }
            (Some(_), None, _) => return self.simplified(self.spline()?, Answer::Plane),
            (None, None, _) => {
                return Err(invalid("the record has no \"points\"; give at least two"));
            }
            (None, Some(curve), Some([start, end])) => (curve.build(notes)?, start.0..=end.0),
            (None, Some(_), None) => {
                return Err(Kind::Syntax.because("this is no drawing or spline; write {\"points\": [[x, y], ...]}, or give a typed curve an --interval"));
            }
        };
        let real =
            curve.0.into_real().map_err(|_| invalid("the curve is complex; give a real one"))?;
        match real.dimension() {
            3 => self.simplified(Spline::from_curve(&real, curve.1)?, Answer::Space),
            _ => self.simplified(Spline::from_curve(&real, curve.1)?, Answer::Plane),
        }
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

    fn simplified<const D: usize>(
        &self,
        spline: Spline<D>,
        answer: fn(Spline<D>, Parts<D>) -> Answer,
    ) -> Outcome<Answer> {
        let mut options = spline::Options::new();
        if let Some(Real(distance)) = self.max_deviation {
            options = options.max_deviation(distance);
        }
        let parts = match self.mode() {
            Mode::Arcs => Parts::Segments(spline::arcs(&spline, &options)?),
            Mode::Join => Parts::Segments(spline::join(&spline, &options)?),
            _ => Parts::Spans(spline::simplify_with(&spline, &options)?),
        };
        Ok(answer(spline, parts))
    }

    /// Rewrites a drawing that is to be named `output`, and draws the changes if that is wanted.
    pub fn drawing(
        &self,
        bytes: &[u8],
        output: Option<&Path>,
        wants_plot: bool,
    ) -> Outcome<(drawing::Simplified, Option<String>)> {
        let mut options = drawing::Options::new().mode(self.mode()).outlines(wants_plot);
        if let Some(Real(distance)) = self.max_deviation {
            options = options.max_deviation(distance);
        }
        if let Some(name) = output {
            options = options.for_file(name);
        }
        let done = drawing::simplify(bytes, &options)?;
        let view = plot::Options::new().flipped(done.format == Format::Svg);
        let picture = wants_plot.then(|| plot::changes(&done.before, &done.after, &view));
        Ok((done, picture))
    }
}
