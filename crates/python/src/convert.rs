//! Numbers, polynomials and curves, from Python and back.

use exact::Rational;
use poly::{Coefficient, Complex64, Curve, Poly, RationalFunction};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyFloat, PyList, PyString, PyTuple};

use crate::failure::{Outcome, invalid};

pub(crate) type Object<'py> = Bound<'py, PyAny>;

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
            .map_err(|_: PyErr| invalid("a number is out of range; rescale the curve").into())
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
        let number: Outcome<Self> = object.str()?.to_cow()?.parse().map_err(Into::into);
        Ok(number?)
    }

    fn write<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        py.import("reparam._read")?.call_method1("long_fraction", (self.to_string(),))
    }
}

/// Text is kept to be parsed later, when other threads may run.
pub(crate) enum Written<T> {
    Text(String),
    Coefficients(T),
}

pub(crate) type WrittenCurve<T> = Written<Vec<[Poly<T>; 2]>>;

fn written<T>(object: &Object<'_>, list: impl FnOnce() -> PyResult<T>) -> PyResult<Written<T>> {
    match object.cast::<PyString>() {
        Ok(text) => Ok(Written::Text(text.to_string_lossy().into_owned())),
        Err(_) => list().map(Written::Coefficients),
    }
}

pub(crate) fn read_poly<T: Number>(object: &Object<'_>) -> PyResult<Poly<T>> {
    let coeffs: Vec<T> =
        object.cast::<PyList>()?.iter().map(|c| T::read(&c)).collect::<PyResult<_>>()?;
    if coeffs.len() > poly::MAX_DEGREE + 1 {
        return Err(crate::failure::Failure::from(poly::Error::Degree).into());
    }
    Ok(Poly::new(coeffs))
}

pub(crate) fn read_written_poly<T: Number>(object: &Object<'_>) -> PyResult<Written<Poly<T>>> {
    written(object, || read_poly(object))
}

pub(crate) fn read_parts<T: Number>(object: &Object<'_>) -> PyResult<[Poly<T>; 2]> {
    let pair = object.cast::<PyTuple>()?;
    Ok([read_poly(&pair.get_item(0)?)?, read_poly(&pair.get_item(1)?)?])
}

/// Text, or a list of pairs of lists.
pub(crate) fn read_curve<T: Number>(object: &Object<'_>) -> PyResult<WrittenCurve<T>> {
    written(object, || object.cast::<PyList>()?.iter().map(|pair| read_parts(&pair)).collect())
}

pub(crate) fn function<T: Number>([num, den]: [Poly<T>; 2]) -> Outcome<RationalFunction<T>> {
    Ok(RationalFunction::new(num, den)?)
}

impl<T: Number> WrittenCurve<T> {
    /// The curve, and any warnings about its text.
    pub(crate) fn variable(&self) -> Option<String> {
        let Self::Text(text) = self else { return None };
        Curve::<T>::read_named(text).ok()?.2
    }

    pub(crate) fn build(self) -> Outcome<(Curve<T>, Vec<String>)> {
        Ok(match self {
            Self::Text(text) => Curve::read(&text)?,
            Self::Coefficients(parts) => (
                Curve::new(parts.into_iter().map(function).collect::<Outcome<Vec<_>>>()?)?,
                Vec::new(),
            ),
        })
    }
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
pub(crate) fn chosen<T: Copy, const N: usize>(
    keyword: &str,
    name: &str,
    choices: [(&str, T); N],
) -> Outcome<T> {
    let found = choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1);
    found.ok_or_else(|| {
        invalid(format!("{keyword} is {name:?}; give one of {:?}", choices.map(|choice| choice.0)))
    })
}

pub(crate) fn frame(name: &str) -> Outcome<poly::Frame> {
    chosen("frame", name, [("own", poly::Frame::Own), ("given", poly::Frame::Given)])
}

/// A count that Python may have given as a negative number.
pub(crate) fn count(keyword: &str, value: Option<i64>) -> Outcome<Option<usize>> {
    value
        .map(usize::try_from)
        .transpose()
        .map_err(|_| invalid(format!("{keyword} is negative; give a count")))
}
