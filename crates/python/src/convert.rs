//! Numbers, polynomials and curves, from Python and back.

use clap::ValueEnum;
use exact::Rational;
use jobs::number::{Count, Extended, Real};
use jobs::written::{Coordinate, CurveField, Given};
use jobs::{Notes, invalid};
use poly::{Coefficient, Complex64, Curve, Poly, RationalFunction};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyDict, PyFloat, PyList, PyString, PyTuple};

use crate::failure::exception;

pub(crate) type Object<'py> = Bound<'py, PyAny>;
pub(crate) type Fields<'py> = PyResult<Bound<'py, PyDict>>;

/// A dictionary with these names as its keys.
macro_rules! fields {
    ($py:expr, $($name:ident: $value:expr),* $(,)?) => {{
        let fields = pyo3::types::PyDict::new($py);
        $(fields.set_item(pyo3::intern!($py, stringify!($name)), $value)?;)*
        fields
    }};
}
pub(crate) use fields;

/// A coefficient as Python holds it. Exact ones go in as text and come out as `Fraction`s.
pub(crate) trait Number: Coefficient + Send + Sync {
    fn read(object: &Object<'_>) -> PyResult<Self>;
    fn write<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>>;
}

impl Number for f64 {
    fn read(object: &Object<'_>) -> PyResult<Self> {
        object
            .extract()
            .map_err(|_: PyErr| exception(invalid("a number is out of range; rescale the curve")))
    }

    fn write<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        Ok(PyFloat::new(py, *self).into_any())
    }
}

impl Number for Complex64 {
    fn read(object: &Object<'_>) -> PyResult<Self> {
        if object.is_exact_instance_of::<PyFloat>() || !object.is_instance_of::<PyComplex>() {
            return f64::read(object).map(Self::from);
        }
        let number = object.cast::<PyComplex>()?;
        Ok(Self::new(number.real(), number.imag()))
    }

    fn write<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        if self.im == 0.0 {
            self.re.write(py)
        } else {
            Ok(PyComplex::from_doubles(py, self.re, self.im).into_any())
        }
    }
}

impl Number for Rational {
    fn read(object: &Object<'_>) -> PyResult<Self> {
        object.str()?.to_cow()?.parse().map_err(exception)
    }

    fn write<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        py.import("reparam._read")?.call_method1("long_fraction", (self.to_string(),))
    }
}

pub(crate) fn read_poly<T: Number>(object: &Object<'_>) -> PyResult<Poly<T>> {
    let coeffs: Vec<T> =
        object.cast::<PyList>()?.iter().map(|c| T::read(&c)).collect::<PyResult<_>>()?;
    if coeffs.len() > poly::MAX_DEGREE + 1 {
        return Err(exception(poly::Error::Degree));
    }
    Ok(Poly::new(coeffs))
}

fn read_parts<T: Number>(object: &Object<'_>) -> PyResult<[Poly<T>; 2]> {
    let pair = object.cast::<PyTuple>()?;
    Ok([read_poly(&pair.get_item(0)?)?, read_poly(&pair.get_item(1)?)?])
}

/// Text, which is parsed later, when other threads may run; or a list of pairs of lists.
pub(crate) fn read_curve<N: jobs::number::Number<Value: Number>>(
    object: &Object<'_>,
) -> PyResult<CurveField<N>> {
    if let Ok(text) = object.cast::<PyString>() {
        return Ok(CurveField::Typed(text.to_string_lossy().into_owned(), 0));
    }
    let coords =
        object.cast::<PyList>()?.iter().map(|pair| read_parts(&pair).map(Coordinate::Rational));
    coords.collect::<PyResult<_>>().map(CurveField::Coordinates)
}

pub(crate) fn read_given(curve: &Object<'_>, is_exact: bool) -> PyResult<Given> {
    if is_exact {
        read_curve(curve).map(Given::Exact)
    } else {
        read_curve(curve).map(Given::Rounded)
    }
}

pub(crate) fn read_function<T: Number>(object: &Object<'_>) -> PyResult<RationalFunction<T>> {
    let [num, den] = read_parts(object)?;
    RationalFunction::new(num, den).map_err(exception)
}

/// Adds the warnings, the caveats and the name of the variable, if there are any.
pub(crate) fn with_notes(fields: Bound<'_, PyDict>, notes: Notes) -> Fields<'_> {
    set(&fields, "warnings", Some(notes.warnings).filter(|warnings| !warnings.is_empty()))?;
    set(&fields, "caveats", Some(notes.caveats).filter(|caveats| !caveats.is_empty()))?;
    set(&fields, "variable", notes.variable)?;
    Ok(fields)
}

/// What is not there has no key.
pub(crate) fn set<'py>(
    fields: &Bound<'py, PyDict>,
    key: &str,
    value: Option<impl IntoPyObject<'py>>,
) -> PyResult<()> {
    value.map_or(Ok(()), |value| fields.set_item(key, value))
}

pub(crate) fn write_poly<'py, T: Number>(py: Python<'py>, p: &Poly<T>) -> PyResult<Object<'py>> {
    let coeffs = (0..=p.degree()).map(|i| p.coeff(i).write(py));
    coeffs.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
}

pub(crate) fn write_function<'py, T: Number>(
    py: Python<'py>,
    f: &RationalFunction<T>,
) -> PyResult<Object<'py>> {
    (write_poly(py, f.num())?, write_poly(py, f.den())?).into_bound_py_any(py)
}

pub(crate) fn write_curve<'py, T: Number>(
    py: Python<'py>,
    curve: &Curve<T>,
) -> PyResult<Vec<Object<'py>>> {
    curve.coords().iter().map(|f| write_function(py, f)).collect()
}

/// The choice of this name.
pub(crate) fn chosen<T: ValueEnum>(keyword: &str, name: &str) -> PyResult<Option<T>> {
    T::from_str(name, false).map(Some).map_err(|_| {
        let choices = T::value_variants().iter().filter_map(T::to_possible_value);
        let names = Vec::from_iter(choices.map(|choice| choice.get_name().to_owned()));
        exception(invalid(format!("{keyword} is {name:?}; give one of {names:?}")))
    })
}

/// A count that Python may have given as a negative number.
pub(crate) fn count(keyword: &str, value: Option<i64>) -> PyResult<Option<Count>> {
    let count = value.map(|value| usize::try_from(value).map(Count)).transpose();
    count.map_err(|_| exception(invalid(format!("{keyword} is negative; give a count"))))
}

pub(crate) fn ends<const N: usize>(values: Option<[f64; N]>) -> Option<[Extended; N]> {
    values.map(|values| values.map(Extended))
}

/// Adds what is said of every kind of answer.
pub(crate) fn write_remarks(
    fields: &Bound<'_, PyDict>,
    remarks: &jobs::remarks::Remarks,
) -> PyResult<()> {
    set(fields, "refused", remarks.refused.map(|r| (r.degree(), r.index(), r.shape_change())))?;
    set(fields, "hint", remarks.hint.map(|h| (h.tolerance, h.degree, h.index, h.distance)))?;
    set(fields, "zeroed", Some(&remarks.zeroed).filter(|zeroed| !zeroed.is_empty()))?;
    set(fields, "laps", remarks.laps)
}

pub(crate) fn read_coordinates<T: Number>(coords: &[Object<'_>]) -> PyResult<Curve<T>> {
    Curve::new(coords.iter().map(read_function).collect::<PyResult<Vec<_>>>()?).map_err(exception)
}

/// Rows of numbers, as tuples.
pub(crate) fn write_matrix<'py, T: Number>(
    py: Python<'py>,
    rows: &[Vec<T>],
) -> PyResult<Bound<'py, PyTuple>> {
    let row = |row: &Vec<T>| {
        PyTuple::new(py, row.iter().map(|c| c.write(py)).collect::<PyResult<Vec<_>>>()?)
    };
    PyTuple::new(py, rows.iter().map(row).collect::<PyResult<Vec<_>>>()?)
}

/// A spline's control points.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Control {
    points: Vec<Vec<f64>>,
    weights: Option<Vec<f64>>,
    knots: Option<Vec<f64>>,
    degree: Option<i64>,
}

type Reals = Option<Vec<Real>>;
type ControlFields = (Option<Count>, Option<Vec<Vec<Real>>>, Reals, Reals);

impl Control {
    /// The degree, the points, the weights and the knots, as a request has them.
    pub(crate) fn fields(self) -> PyResult<ControlFields> {
        let reals = |list: Vec<f64>| Vec::from_iter(list.into_iter().map(Real));
        let points = self.points.into_iter().map(reals).collect();
        Ok((
            count("degree", self.degree)?,
            Some(points),
            self.weights.map(reals),
            self.knots.map(reals),
        ))
    }
}
