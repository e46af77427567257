//! `surface`.

use jobs::Notes;
use jobs::number::Real;
use jobs::surface::{Matrices, Surface, SurfaceField};
use poly::BiPoly;
use pyo3::prelude::*;

use crate::convert::{
    Fields, Object, chosen, ends, fields, set, with_notes, write_function, write_remarks,
};
use crate::failure::detached;

type Matrix = Vec<Vec<f64>>;

/// The surface is text, or a list of pairs of matrices.
#[pyfunction]
pub(crate) fn surface<'py>(
    given: &Object<'py>,
    tolerance: f64,
    digits: &str,
    region: Option<[f64; 4]>,
    wants_plot: bool,
    hint: bool,
) -> Fields<'py> {
    let reals = |matrix: Matrix| {
        matrix.into_iter().map(|row| row.into_iter().map(Real).collect()).collect()
    };
    let surface = match given.extract() {
        Ok(text) => SurfaceField::Typed(text, 0),
        Err(_) => {
            let pairs: Vec<(Matrix, Matrix)> = given.extract()?;
            SurfaceField::Coordinates(
                pairs
                    .into_iter()
                    .map(|(num, den)| Matrices { num: reals(num), den: Some(reals(den)) })
                    .collect(),
            )
        }
    };
    let request = Surface {
        tolerance: Some(Real(tolerance)),
        r#box: ends(region),
        digits: chosen("digits", digits)?,
        surface: Some(surface),
        hint: Some(hint),
    };
    let (py, mut notes) = (given.py(), Notes::default());
    let answer =
        detached(py, || request.run(wants_plot.then(plot::Options::new), false, &mut notes))?;
    let (found, q) = (&answer.found, answer.found.q());
    let matrices = |parts: &[BiPoly; 2]| {
        let Matrices { num, den } = Matrices::of(parts);
        (num, den)
    };
    let fields = fields!(py,
        q: Vec::from_iter(q.coords().iter().map(matrices)),
        text: q.display("s", "t").to_string(),
        latex: q.latex("s", "t").to_string(),
        r: (write_function(py, &found.r()[0])?, write_function(py, &found.r()[1])?),
        distance: found.distance(),
        shape_change: found.shape_change(),
    );
    set(
        &fields,
        "deviation",
        answer.deviation.map(|proved| {
            (proved.bound(), proved.attained(), <(f64, f64)>::from(proved.at()), proved.is_sharp())
        }),
    )?;
    write_remarks(&fields, &answer.remarks)?;
    set(&fields, "plot", answer.plot)?;
    set(&fields, "second_variable", notes.second_variable.take())?;
    with_notes(fields, notes)
}
