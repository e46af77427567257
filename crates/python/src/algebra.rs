//! `gcd` and `implicitize`, and evaluating and printing formulas.

use exact::Rational;
use jobs::Notes;
use jobs::gcd::{self, Found, Gcd, Polynomial};
use jobs::implicitize::{self, Equation, Implicitize};
use jobs::number::Real;
use jobs::written::{CurveField, Given, PolyField};
use poly::{Complex64, RationalFunction, Scalar};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{self, Fields, Number, Object, chosen, fields, with_notes, write_poly};
use crate::failure::detached;

#[pyfunction(name = "gcd")]
pub(crate) fn common_divisor<'py>(
    py: Python<'py>,
    polynomials: Vec<Object<'py>>,
    tolerance: f64,
    degree: Option<i64>,
    frame: &str,
    squarefree: bool,
    exact: bool,
) -> Fields<'py> {
    let read = |p: &Object<'py>| {
        Ok(match (p.extract(), exact) {
            (Ok(text), true) => Polynomial::Exact(PolyField::Typed(text)),
            (Ok(text), false) => Polynomial::Rounded(PolyField::Typed(text)),
            (_, true) => Polynomial::Exact(PolyField::Coefficients(convert::read_poly(p)?)),
            (_, false) => Polynomial::Rounded(PolyField::Coefficients(convert::read_poly(p)?)),
        })
    };
    // One text may be a fraction.
    let only = polynomials.first().filter(|_| polynomials.len() == 1 && !squarefree);
    let list = only.and_then(|text| text.extract().ok()).map(|text| match exact {
        true => Given::Exact(CurveField::Typed(text, 0)),
        false => Given::Rounded(CurveField::Typed(text, 0)),
    });
    let request = Gcd {
        polynomials: Some(polynomials.iter().map(read).collect::<PyResult<_>>()?),
        tolerance: Some(Real(tolerance)),
        degree: convert::count("degree", degree)?,
        frame: chosen("frame", frame)?,
        squarefree: Some(squarefree),
        exact: Some(exact),
        ..Gcd::default()
    };
    let mut notes = Notes::default();
    let fields = match detached(py, || request.run(list, &mut notes))? {
        gcd::Answer::Exact(gcd, cofactors) => fields!(py,
            gcd: write_poly(py, &gcd)?,
            cofactors: cofactors.iter().map(|p| write_poly(py, p)).collect::<PyResult<Vec<_>>>()?,
        ),
        gcd::Answer::Real(found) => write_divisor(py, found)?,
        gcd::Answer::Complex(found) => write_divisor(py, found)?,
    };
    with_notes(fields, notes)
}

fn write_divisor<T: Scalar + Number>(py: Python<'_>, found: Found<T>) -> Fields<'_> {
    let write_roots = |roots: &[egcd::Root]| {
        roots
            .iter()
            .map(|root| Ok((root.value().write(py)?, root.multiplicity())))
            .collect::<PyResult<Vec<_>>>()
    };
    Ok(match found {
        Found::Squarefree(found) => fields!(py,
            part: write_poly(py, found.part())?,
            roots: write_roots(found.roots())?,
            distance: found.distance(),
        ),
        Found::Divisor(found, roots) => fields!(py,
            gcd: write_poly(py, found.gcd())?,
            cofactors: found.cofactors().iter().map(|p| write_poly(py, p)).collect::<PyResult<Vec<_>>>()?,
            roots: roots.as_deref().map(write_roots).transpose()?,
            distance: found.distance(),
            own_distance: found.own_distance(),
            condition: py.detach(|| found.condition()),
        ),
    })
}

#[pyfunction(name = "implicitize")]
pub(crate) fn equation<'py>(
    curve: &Object<'py>,
    tolerance: f64,
    frame: &str,
    is_exact: bool,
) -> Fields<'py> {
    let (py, mut notes) = (curve.py(), Notes::default());
    let request = Implicitize {
        tolerance: Some(Real(tolerance)),
        frame: chosen("frame", frame)?,
        exact: Some(is_exact),
        ..Implicitize::default()
    };
    let given = convert::read_given(curve, is_exact)?;
    let answer = detached(py, || request.run(given, &mut notes))?;
    let fields = match answer {
        implicitize::Answer::Real(found) => write_equation(py, found)?,
        implicitize::Answer::Complex(found) => write_equation(py, found)?,
        implicitize::Answer::Exact(found) => write_equation(py, found)?,
    };
    with_notes(fields, Notes { variable: None, ..notes })
}

fn write_equation<T: Number>(py: Python<'_>, found: Equation<T>) -> Fields<'_> {
    let terms = PyDict::new(py);
    for (i, j, coefficient) in found.shown.terms() {
        terms.set_item((i, j), coefficient.write(py)?)?;
    }
    Ok(fields!(py,
        terms: terms,
        text: found.shown.display("x", "y").to_string(),
        latex: found.shown.latex("x", "y").to_string(),
        index: found.index,
        residual: found.residual,
        miss: found.miss,
        distance: found.distance,
    ))
}

/// A rational function's values. Real ones come back real.
#[pyfunction]
pub(crate) fn evaluate<'py>(
    parts: &Object<'py>,
    parameters: Vec<Object<'py>>,
) -> PyResult<Vec<Object<'py>>> {
    let function: RationalFunction<Complex64> = convert::read_function(parts)?;
    let real = function.num().to_real().zip(function.den().to_real());
    let real = real.and_then(|(num, den)| RationalFunction::new(num, den).ok());
    let value = |parameter: &Object<'py>| match (Complex64::read(parameter)?, &real) {
        (t, Some(real)) if t.im == 0.0 => real.eval(t.re).write(parts.py()),
        (t, _) => function.eval(t).write(parts.py()),
    };
    parameters.iter().map(value).collect()
}

/// A rational function as text.
#[pyfunction]
pub(crate) fn formula(
    parts: &Object<'_>,
    variable: &str,
    is_latex: bool,
    is_exact: bool,
) -> PyResult<String> {
    fn printed<T: Number>(parts: &Object<'_>, variable: &str, is_latex: bool) -> PyResult<String> {
        let function = convert::read_function::<T>(parts)?;
        Ok(if is_latex {
            function.latex(variable).to_string()
        } else {
            function.display(variable).to_string()
        })
    }
    if is_exact {
        printed::<Rational>(parts, variable, is_latex)
    } else {
        printed::<Complex64>(parts, variable, is_latex)
    }
}
