//! The answer to a curve of sines and cosines.

use jobs::solve::Periodic;
use poly::trigonometric::{Curve, Function, Series};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use reparam::trigonometric::Form;

use crate::convert::{Fields, Number, Object, fields, write_curve, write_remarks};
use crate::failure::exception;

pub(crate) fn write<'py, T: Number>(py: Python<'py>, solved: Periodic<T>) -> Fields<'py> {
    let Periodic { p, found, deviation, remarks, reached } = solved;
    let coordinates = |curve: &Curve<T>| {
        curve.coords().iter().map(|x| write_waves(py, x)).collect::<PyResult<Vec<_>>>()
    };
    let fields = fields!(py,
        p: coordinates(&p)?,
        given_period: p.period(),
        period: found.period(),
        index: found.index(),
        covers: found.covers().into_inner(),
        distance: found.distance(),
        own_distance: found.distance(),
        shape_change: found.shape_change(),
        acceptable: found.is_acceptable(),
    );
    write_remarks(&fields, &remarks)?;
    crate::convert::set(&fields, "reached", reached.map(|arc| (arc.start(), arc.end())))?;
    match found.form() {
        Form::Once(q) => fields.set_item("q", coordinates(q)?)?,
        Form::Repeated(q, r) => {
            fields.set_item("q", write_curve(py, q)?)?;
            fields.set_item("r", write_waves(py, r)?)?;
        }
    }
    if let Some(deviation) = deviation {
        let each = deviation.pieces.iter().map(|piece| {
            (
                <(f64, f64)>::from(piece.interval.map(|end| end.0)),
                piece.bound,
                piece.attained,
                piece.at.0,
                piece.sharp,
            )
        });
        fields.set_item("stretches", (&deviation.poles, Vec::from_iter(each)))?;
    }
    Ok(fields)
}

/// The cosines and the sines of the numerator, and those of the denominator.
fn write_waves<'py, T: Number>(py: Python<'py>, f: &Function<T>) -> PyResult<Object<'py>> {
    let lists = f.parts().into_iter().flat_map(|part| [part.cos(), part.sin()]);
    let written = lists.map(|list| list.iter().map(|c| c.write(py)).collect::<PyResult<Vec<_>>>());
    written.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
}

/// A function of an angle as text.
#[pyfunction]
pub(crate) fn periodic_formula(
    lists: [Vec<Object<'_>>; 4],
    variable: &str,
    period: f64,
    is_latex: bool,
    is_exact: bool,
) -> PyResult<String> {
    fn text<T: Number>(
        lists: &[Vec<Object<'_>>; 4],
        variable: &str,
        period: f64,
        is_latex: bool,
    ) -> PyResult<String> {
        let [a, b, c, d] =
            lists.each_ref().map(|list| list.iter().map(T::read).collect::<PyResult<Vec<T>>>());
        let f = Function::new(Series::new(a?, b?), Series::new(c?, d?)).map_err(exception)?;
        Ok(if is_latex {
            f.latex(variable, period).to_string()
        } else {
            f.display(variable, period).to_string()
        })
    }
    let text = if is_exact { text::<exact::Rational> } else { text::<f64> };
    text(&lists, variable, period, is_latex)
}
