//! `simplify`, for splines and for drawings.

use std::path::PathBuf;

use drawing::{Format, Mode};
use poly::Complex64;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyTuple};
use spline::{Bezier, Measure, Segment, Spline};

use crate::convert::{self, Object, WrittenCurve, fields};
use crate::failure::{Outcome, detached, invalid};

/// Points of this dimension.
fn sized<const D: usize>(points: &[Vec<f64>]) -> Outcome<Vec<[f64; D]>> {
    let sized = points.iter().map(|point| point[..].try_into().ok()).collect::<Option<_>>();
    sized.ok_or_else(|| {
        invalid("the points differ in their coordinates; give every point 2, or every point 3")
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Control {
    points: Vec<Vec<f64>>,
    weights: Option<Vec<f64>>,
    knots: Option<Vec<f64>>,
    degree: Option<i64>,
}

impl Control {
    fn spline<const D: usize>(self) -> Outcome<Spline<D>> {
        let (points, degree) = (sized::<D>(&self.points)?, convert::count("degree", self.degree)?);
        let weights = self.weights.unwrap_or_else(|| vec![1.0; points.len()]);
        match self.knots {
            Some(knots) => Ok(Spline::from_written(degree, points, weights, knots)?),
            None if degree.is_some_and(|degree| degree + 1 != points.len()) => {
                Err(invalid("the points are not one Bézier curve of that degree; give the knots"))
            }
            None => Ok(Bezier::rational(points, weights)?.into()),
        }
    }
}

/// The mode for `join` and `arcs`.
fn mode(flags: (bool, bool)) -> Mode {
    match flags {
        (_, true) => Mode::Arcs,
        (true, _) => Mode::Join,
        _ => Mode::Plain,
    }
}

/// Simplifies control points, or with an interval a curve.
#[pyfunction]
pub(crate) fn simplify<'py>(
    given: &Object<'py>,
    interval: Option<(f64, f64)>,
    max_deviation: Option<f64>,
    flags: (bool, bool),
    wants_plot: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let options =
        max_deviation.into_iter().fold(spline::Options::new(), spline::Options::max_deviation);
    let job = Job { py: given.py(), options, mode: mode(flags), wants_plot };
    let Some((start, end)) = interval else {
        let control: Control = given.extract()?;
        return match control.points.first().map(Vec::len) {
            Some(3) => job.run(|| control.spline::<3>()),
            _ => job.run(|| control.spline::<2>()),
        };
    };
    let written: WrittenCurve<Complex64> = convert::read_curve(given)?;
    let curve = detached(job.py, || {
        written.build()?.0.into_real().map_err(|_| invalid("the curve is complex; give a real one"))
    })?;
    match curve.dimension() {
        3 => job.run(|| Ok(Spline::<3>::from_curve(&curve, start..=end)?)),
        _ => job.run(|| Ok(Spline::<2>::from_curve(&curve, start..=end)?)),
    }
}

struct Job<'py> {
    py: Python<'py>,
    options: spline::Options,
    mode: Mode,
    wants_plot: bool,
}

impl<'py> Job<'py> {
    fn run<const D: usize>(
        self,
        build: impl FnOnce() -> Outcome<Spline<D>> + Send,
    ) -> PyResult<Bound<'py, PyDict>> {
        let Self { py, options, mode, wants_plot } = self;
        let (segments, picture) = detached(py, || {
            let spline = build()?;
            let segments: Vec<Segment<D>> = match mode {
                Mode::Arcs => spline::arcs(&spline, &options)?,
                Mode::Join => spline::join(&spline, &options)?,
                _ => spline::simplify_with(&spline, &options)?
                    .into_iter()
                    .map(Segment::from)
                    .collect(),
            };
            let picture =
                wants_plot.then(|| plot::changes(&[spline], &segments, &plot::Options::new()));
            Ok((segments, picture))
        })?;
        let segments = segments.iter().map(|segment| write_segment(py, segment));
        Ok(fields!(py, segments: segments.collect::<PyResult<Vec<_>>>()?, picture: picture))
    }
}

fn write_segment<'py, const D: usize>(
    py: Python<'py>,
    segment: &Segment<D>,
) -> PyResult<Object<'py>> {
    let geometry = PyDict::new(py);
    for (name, measure) in segment.shape().measures(D) {
        match measure {
            Measure::Length(value) | Measure::Angle(value) => geometry.set_item(name, value),
            Measure::Vector(vector) => geometry.set_item(name, PyTuple::new(py, vector)?),
            Measure::Pair([a, b]) => {
                geometry.set_item(name, (PyTuple::new(py, a)?, PyTuple::new(py, b)?))
            }
        }?;
    }
    let pieces: Vec<_> =
        segment.pieces().iter().map(|piece| (piece.points().to_vec(), piece.weights())).collect();
    let [start, end] = segment.interval();
    (segment.shape().name(), (start, end), segment.deviation(), geometry, pieces)
        .into_bound_py_any(py)
}

/// Points of a Bézier curve, in space.
#[pyfunction]
pub(crate) fn bezier_points(
    points: Vec<Vec<f64>>,
    weights: Vec<f64>,
    parameters: Vec<f64>,
) -> PyResult<Vec<[f64; 3]>> {
    let padded: Vec<[f64; 3]> = points
        .iter()
        .map(|point| std::array::from_fn(|k| point.get(k).copied().unwrap_or(0.0)))
        .collect();
    let curve: Outcome<_> = Bezier::rational(padded, weights).map_err(Into::into);
    let curve = curve?;
    Ok(parameters.into_iter().map(|u| curve.eval(u)).collect())
}

#[pyfunction]
pub(crate) fn simplify_drawing<'py>(
    py: Python<'py>,
    bytes: &[u8],
    output: Option<PathBuf>,
    max_deviation: Option<f64>,
    flags: (bool, bool),
    wants_plot: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let options = drawing::Options::new().mode(mode(flags)).outlines(wants_plot);
    let options = max_deviation.into_iter().fold(options, drawing::Options::max_deviation);
    let options = output.as_deref().into_iter().fold(options, drawing::Options::for_file);
    let (done, picture) = detached(py, || {
        let done = drawing::simplify(bytes, &options)?;
        let view = plot::Options::new().flipped(done.format == Format::Svg);
        let picture = wants_plot.then(|| plot::changes(&done.before, &done.after, &view));
        Ok((done, picture))
    })?;
    let changes: Vec<_> =
        done.changes.iter().map(|c| (c.line, c.segment, c.shape, c.pieces, c.deviation)).collect();
    Ok(fields!(py,
        data: PyBytes::new(py, &done.bytes),
        curves: done.curves,
        rewritten: done.rewritten,
        changes: changes,
        left: done.left.iter().map(|left| (left.line, &left.reason)).collect::<Vec<_>>(),
        deviation: done.deviation(),
        limit: done.limit.to_string(),
        picture: picture,
    ))
}
