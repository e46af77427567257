//! `invert`: a curve prepared for finding the parameters of points, and the formula for s.

use jobs::invert::{Invert, Located, Reduced, Target, locate};
use jobs::number::Real;
use jobs::surface::matrix;
use jobs::{Notes, invalid};
use poly::{Complex64, Curve, Scalar};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use reparam::invert::Inverse;

use crate::convert::{self, Control, Fields, Number, Object, fields, set};
use crate::failure::{detached, exception};

#[pyclass(frozen, module = "reparam._native")]
pub(crate) struct Locator(Option<reparam::invert::Locator>);

#[pymethods]
impl Locator {
    /// Q(R(t)) over the interval, for an answer at this distance.
    #[new]
    fn new(
        q: Vec<Object<'_>>,
        r: &Object<'_>,
        interval: Option<[f64; 2]>,
        distance: f64,
    ) -> PyResult<Self> {
        let (q, r) =
            (convert::read_coordinates::<Complex64>(&q)?, convert::read_function::<Complex64>(r)?);
        let real = q
            .into_real()
            .ok()
            .zip(r.map(|c| c.re).ok().filter(|_| r.parts().iter().all(|p| p.to_real().is_some())));
        let prepared = real.map(|(q, r)| {
            reparam::invert::Locator::new(&q, &r, interval.map(|[start, end]| start..=end))
        });
        let noise = reparam::invert::NOISE_PER_DISTANCE * distance;
        Ok(Self(prepared.transpose().map_err(exception)?.map(|locator| locator.with_noise(noise))))
    }

    /// For each point, the fields of a `Location`.
    fn locate<'py>(
        &self,
        py: Python<'py>,
        points: Vec<Vec<Option<f64>>>,
    ) -> PyResult<Vec<Object<'py>>> {
        let target =
            |point: Vec<Option<f64>>| Target(point.into_iter().map(|x| x.map(Real)).collect());
        let targets = Vec::from_iter(points.into_iter().map(target));
        let tuple = |values: &[f64]| PyTuple::new(py, values);
        let tuples = |lists: Vec<&[f64]>| {
            PyTuple::new(py, lists.into_iter().map(tuple).collect::<PyResult<Vec<_>>>()?)
        };
        let every =
            |intervals: &[[f64; 2]]| tuples(intervals.iter().map(|ends| &ends[..]).collect());
        let write = |located: Located| {
            let fields = match &located {
                Located::Nearest(found) => {
                    let (nearest, none) = (Some(tuple(&found.point)?), PyTuple::empty(py));
                    (
                        tuple(&found.parameters)?,
                        nearest,
                        Some(found.distance),
                        none,
                        every(&found.intervals)?,
                        found.is_tied,
                    )
                }
                Located::Crossings(found) => {
                    let points = tuples(found.points.iter().map(Vec::as_slice).collect())?;
                    (tuple(&found.parameters)?, None, None, points, every(&found.intervals)?, false)
                }
            };
            pyo3::IntoPyObjectExt::into_bound_py_any(fields, py)
        };
        detached(py, || locate(self.0.as_ref(), &targets))?.into_iter().map(write).collect()
    }
}

/// Prepares control points, or else a curve as `solve` takes it.
#[pyfunction]
pub(crate) fn invert<'py>(
    given: &Object<'py>,
    tolerance: f64,
    interval: Option<[f64; 2]>,
) -> Fields<'py> {
    let (py, mut notes) = (given.py(), Notes::default());
    let mut request = Invert {
        tolerance: Some(Real(tolerance)),
        interval: convert::ends(interval),
        ..Invert::default()
    };
    let is_a_spline = given.is_instance_of::<pyo3::types::PyDict>();
    let curve = (!is_a_spline).then(|| convert::read_curve(given)).transpose()?;
    if is_a_spline {
        (request.degree, request.points, request.weights, request.knots) =
            given.extract::<Control>()?.fields()?;
    }
    let answer = detached(py, || request.run(curve, &mut notes))?;
    let formula = match &answer.reduced {
        Reduced::Real(_, Some(inverse)) | Reduced::Periodic(_, Some(inverse)) => {
            Some(write_inverse(py, inverse)?)
        }
        Reduced::Complex(_, Some(inverse)) => Some(write_inverse(py, inverse)?),
        _ => None,
    };
    let fields = fields!(py, locator: Locator(answer.locator));
    set(&fields, "formula", formula)?;
    convert::with_notes(fields, notes)
}

/// The formula for the parameter of a proper plane curve.
#[pyfunction]
pub(crate) fn inverse<'py>(py: Python<'py>, q: Vec<Object<'py>>) -> Fields<'py> {
    fn of<'py, T: Scalar + Number>(py: Python<'py>, q: &Curve<T>) -> Fields<'py> {
        write_inverse(py, &detached(py, || Ok(Inverse::new(q)?))?)
    }
    match convert::read_coordinates::<Complex64>(&q)?.into_real() {
        Ok(real) => of(py, &real),
        Err(complex) => of(py, &complex),
    }
}

fn write_inverse<'py, T: Scalar + Number>(py: Python<'py>, inverse: &Inverse<T>) -> Fields<'py> {
    Ok(fields!(py,
        num: convert::write_matrix(py, &matrix(inverse.num()))?,
        den: convert::write_matrix(py, &matrix(inverse.den()))?,
        miss: inverse.miss(),
        _text: inverse.display("x", "y"),
        _latex: inverse.latex("x", "y"),
    ))
}

/// The formula of a Bézier curve.
#[pyfunction]
pub(crate) fn bezier_text(control: Control) -> PyResult<String> {
    let mut request = jobs::solve::Solve::default();
    (request.degree, request.points, request.weights, request.knots) = control.fields()?;
    let text = jobs::request::TakesPoints::formula(&mut request).map_err(exception)?;
    text.ok_or_else(|| exception(invalid("there are no points; give at least two")))
}
