//! `gcd` and `implicitize`, and evaluating and printing formulas.

use exact::Rational;
use poly::{BiPoly, Complex64, Curve, Poly, RationalFunction, Scalar};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{self, Number, Object, Written, fields, write_poly};
use crate::failure::{Outcome, detached, invalid};

#[pyfunction]
pub(crate) fn gcd<'py>(
    py: Python<'py>,
    polynomials: Vec<Object<'py>>,
    tolerance: f64,
    degree: Option<i64>,
    frame: &str,
    squarefree: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let options = egcd::Options::new().frame(convert::frame(frame)?);
    let options = match convert::count("degree", degree)? {
        Some(degree) => options.degree(degree),
        None => options.tolerance(tolerance),
    };
    let written: Vec<Written<Poly<Complex64>>> =
        polynomials.iter().map(convert::read_written_poly).collect::<PyResult<_>>()?;
    let variable = written.iter().find_map(|written| match written {
        Written::Text(text) => poly::variable_of(text),
        Written::Coefficients(_) => None,
    });
    let parse = |written| match written {
        Written::Text(text) => Ok(text.parse()?),
        Written::Coefficients(p) => Ok(p),
    };
    let polys: Vec<Poly<Complex64>> = detached(py, || written.into_iter().map(parse).collect())?;
    if squarefree && polys.len() != 1 || !squarefree && polys.len() < 2 {
        return Err(invalid("give two or more polynomials, or one with squarefree=True").into());
    }
    let fields = match polys.iter().map(Poly::to_real).collect::<Option<Vec<_>>>() {
        Some(real) => divisor(py, &real, &options),
        None => divisor(py, &polys, &options),
    }?;
    fields.set_item("variable", variable)?;
    Ok(fields)
}

/// The gcd of several polynomials, or the squarefree part of one.
fn divisor<'py, T: Scalar + Number>(
    py: Python<'py>,
    polys: &[Poly<T>],
    options: &egcd::Options,
) -> PyResult<Bound<'py, PyDict>> {
    let write_roots = |roots: &[egcd::Root]| {
        roots
            .iter()
            .map(|root| Ok((root.value().write(py)?, root.multiplicity())))
            .collect::<PyResult<Vec<_>>>()
    };
    if let [single] = polys {
        let found = detached(py, || Ok(egcd::squarefree(single, options)?))?;
        return Ok(
            fields!(py, part: write_poly(py, found.part())?, roots: write_roots(found.roots())?, distance: found.distance()),
        );
    }
    let (roots, found) = detached(py, || {
        Ok(egcd::gcd_with(polys, options).map(|found| (found.roots().ok(), found))?)
    })?;
    Ok(fields!(py,
        gcd: write_poly(py, found.gcd())?,
        cofactors: found.cofactors().iter().map(|p| write_poly(py, p)).collect::<PyResult<Vec<_>>>()?,
        roots: roots.as_deref().map(write_roots).transpose()?,
        distance: found.distance(),
        own_distance: found.own_distance(),
        condition: found.condition(),
    ))
}

#[pyfunction]
pub(crate) fn implicitize<'py>(
    curve: &Object<'py>,
    tolerance: f64,
    frame: &str,
    is_exact: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let py = curve.py();
    if is_exact {
        let written = convert::read_curve::<Rational>(curve)?;
        let (equation, index, warnings) = detached(py, || {
            let (p, warnings) = written.build()?;
            let reduced = exact::reparametrize(&p)?;
            Ok((exact::implicitize(reduced.q())?, reduced.index(), warnings))
        })?;
        return Equation { equation, index, residual: 0.0, miss: 0.0, distance: 0.0 }
            .write(py, warnings);
    }
    let options = reparam::Options::new().tolerance(tolerance).frame(convert::frame(frame)?);
    let written = convert::read_curve::<Complex64>(curve)?;
    let (p, warnings) = detached(py, || written.build())?;
    match p.into_real() {
        Ok(real) => detached(py, || Equation::of(&real, &options))?.write(py, warnings),
        Err(p) => detached(py, || Equation::of(&p, &options))?.write(py, warnings),
    }
}

struct Equation<T> {
    equation: BiPoly<T>,
    index: usize,
    residual: f64,
    miss: f64,
    distance: f64,
}

impl<T: Scalar> Equation<T> {
    fn of(p: &Curve<T>, options: &reparam::Options) -> Outcome<Self> {
        let (reduced, implicit) = reparam::implicitize(p, options)?;
        Ok(Self {
            equation: implicit.whole_equation().unwrap_or_else(|| implicit.equation().clone()),
            index: reduced.index(),
            residual: implicit.residual(),
            miss: implicit.miss(),
            distance: reduced.distance(),
        })
    }
}

impl<T: Number> Equation<T> {
    fn write(self, py: Python<'_>, warnings: Vec<String>) -> PyResult<Bound<'_, PyDict>> {
        let terms = PyDict::new(py);
        for (i, j, coefficient) in self.equation.terms() {
            terms.set_item((i, j), coefficient.write(py)?)?;
        }
        Ok(fields!(py,
            terms: terms,
            text: self.equation.display("x", "y").to_string(),
            latex: self.equation.latex("x", "y").to_string(),
            index: self.index,
            residual: self.residual,
            miss: self.miss,
            distance: self.distance,
            warnings: warnings,
        ))
    }
}

/// A rational function's values. Real ones come back real.
#[pyfunction]
pub(crate) fn evaluate<'py>(
    parts: &Object<'py>,
    parameters: Vec<Object<'py>>,
) -> PyResult<Vec<Object<'py>>> {
    let function: RationalFunction<Complex64> = convert::function(convert::read_parts(parts)?)?;
    let real = function.num().to_real().zip(function.den().to_real());
    let real = real.map(|(num, den)| convert::function([num, den])).transpose()?;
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
        let function = convert::function::<T>(convert::read_parts(parts)?)?;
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
