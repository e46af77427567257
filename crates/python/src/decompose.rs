//! `decompose`.

use jobs::Notes;
use jobs::decompose::Decompose;
use jobs::number::Real;
use pyo3::prelude::*;

use crate::convert::{
    self, Fields, Object, chosen, ends, fields, with_notes, write_function, write_remarks,
};
use crate::failure::detached;

#[pyfunction]
pub(crate) fn decompose<'py>(
    function: &Object<'py>,
    tolerance: f64,
    digits: &str,
    interval: Option<[f64; 2]>,
    hint: bool,
) -> Fields<'py> {
    let (py, mut notes, given) = (function.py(), Notes::default(), convert::read_curve(function)?);
    let request = Decompose {
        tolerance: Some(Real(tolerance)),
        digits: chosen("digits", digits)?,
        interval: ends(interval),
        hint: Some(hint),
        f: None,
    };
    let (chain, _, remarks) = detached(py, || request.run(Some(given), false, &mut notes))?;
    let parts =
        chain.parts().iter().map(|part| write_function(py, part)).collect::<PyResult<Vec<_>>>()?;
    let fields =
        fields!(py, parts: parts, distance: chain.distance(), shape_change: chain.shape_change());
    write_remarks(&fields, &remarks)?;
    with_notes(fields, notes)
}
