//! `simplify`, for splines and for drawings.

use std::path::PathBuf;

use jobs::number::Length;
use jobs::simplify::{Answer, Parts, Simplify};
use jobs::{Notes, invalid};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyTuple};
use spline::geometry::Field;
use spline::{Bezier, Segment, Spline};

use crate::convert::{self, Control, Fields, Object, fields};
use crate::failure::{detached, exception};

/// The keywords that say what to do.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Flags {
    join: bool,
    arcs: bool,
    polylines: bool,
    separate: bool,
    strict: bool,
    single: bool,
    max_degree: Option<i64>,
}

fn request(max_deviation: Option<Object<'_>>, flags: Flags) -> PyResult<Simplify> {
    let length = |given: Object<'_>| match given.extract::<String>() {
        Ok(text) => text
            .parse()
            .map_err(|remedy| exception(invalid(format!("max_deviation is {text:?}; {remedy}")))),
        Err(_) => given.extract().map(Length::Bare),
    };
    Ok(Simplify {
        max_deviation: max_deviation.map(length).transpose()?,
        join: Some(flags.join),
        arcs: Some(flags.arcs),
        polylines: Some(flags.polylines),
        separate: Some(flags.separate),
        strict: Some(flags.strict),
        single: Some(flags.single),
        max_degree: convert::count("max_degree", flags.max_degree)?,
        ..Simplify::default()
    })
}

/// Simplifies control points, or a curve: one with an interval, or text.
#[pyfunction]
pub(crate) fn simplify<'py>(
    given: &Object<'py>,
    interval: Option<[f64; 2]>,
    max_deviation: Option<Object<'py>>,
    flags: Flags,
    wants_plot: bool,
    output: Option<PathBuf>,
) -> Fields<'py> {
    let mut request =
        Simplify { interval: convert::ends(interval), ..request(max_deviation, flags)? };
    let is_a_curve = interval.is_some() || given.is_instance_of::<pyo3::types::PyString>();
    let curve = is_a_curve.then(|| convert::read_curve(given)).transpose()?;
    if curve.is_none() {
        (request.degree, request.points, request.weights, request.knots) =
            given.extract::<Control>()?.fields()?;
    }
    if let Some(name) = output {
        let bytes = detached(given.py(), || {
            let answer = request.run_for_drawing(curve, &name, &mut Notes::default())?;
            request.compose(&[answer.into_drawn()?], &name)
        })?;
        return Ok(fields!(given.py(), data: PyBytes::new(given.py(), &bytes)));
    }
    let mut notes = Notes::default();
    let fields = match detached(given.py(), || request.run(curve, &mut notes))? {
        Answer::Plane(spline, parts) => {
            write_parts(given.py(), &request, spline, parts, wants_plot)?
        }
        Answer::Space(spline, parts) => {
            write_parts(given.py(), &request, spline, parts, wants_plot)?
        }
    };
    convert::with_notes(fields, notes)
}

fn write_parts<'py, const D: usize>(
    py: Python<'py>,
    request: &Simplify,
    spline: Spline<D>,
    parts: Parts<D>,
    wants_plot: bool,
) -> Fields<'py> {
    let segments = parts.into_segments();
    let picture = py.detach(|| {
        wants_plot.then(|| request.picture(&[spline], &segments, &plot::Options::new()))
    });
    let segments = segments.iter().map(|segment| write_segment(py, segment));
    Ok(fields!(py, segments: segments.collect::<PyResult<Vec<_>>>()?, picture: picture))
}

fn write_segment<'py, const D: usize>(
    py: Python<'py>,
    segment: &Segment<D>,
) -> PyResult<Object<'py>> {
    let geometry = PyDict::new(py);
    for (name, field) in segment.shape().fields(D) {
        match field {
            Field::Length(value) | Field::Angle(value) => geometry.set_item(name, value),
            Field::Vector(vector) => geometry.set_item(name, PyTuple::new(py, vector)?),
            Field::Pair([a, b]) => {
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
    let curve = Bezier::rational(padded, weights).map_err(exception)?;
    Ok(parameters.into_iter().map(|u| curve.eval(u)).collect())
}

#[pyfunction]
pub(crate) fn simplify_drawing<'py>(
    py: Python<'py>,
    bytes: &[u8],
    output: Option<PathBuf>,
    max_deviation: Option<Object<'py>>,
    flags: Flags,
    wants_plot: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let request = request(max_deviation, flags)?;
    let (done, picture) = detached(py, || request.drawing(bytes, output.as_deref(), wants_plot))?;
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
        finished: done.finished,
        looks_flattened: done.looks_flattened,
    ))
}
