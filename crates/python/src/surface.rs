//! `surface`.

use jobs::Notes;
use jobs::implicitize::{Implicitize, Rows, SurfaceAnswer};
use jobs::number::Real;
use jobs::surface::{Matrices, Surface, SurfaceField};
use poly::TriPoly;
use pyo3::prelude::*;

use crate::convert::{
    Fields, Number, Object, chosen, ends, fields, set, with_notes, write_function, write_remarks,
};
use crate::failure::detached;

type Matrix = Vec<Vec<f64>>;

fn reals(matrix: Matrix) -> Vec<Vec<Real>> {
    matrix.into_iter().map(|row| row.into_iter().map(Real).collect()).collect()
}

/// The rows of a Bézier patch.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Net {
    points: Vec<Matrix>,
    weights: Option<Matrix>,
}

/// The request for text, a list of pairs of matrices, or a net.
fn read(given: &Object<'_>) -> PyResult<Surface> {
    if given.is_instance_of::<pyo3::types::PyDict>() {
        let Net { points, weights } = given.extract()?;
        let points = Some(points.into_iter().map(reals).collect());
        return Ok(Surface { points, weights: weights.map(reals), ..Surface::default() });
    }
    let coordinate = |(num, den)| Matrices { num: reals(num), den: Some(reals(den)) };
    let surface = match given.extract() {
        Ok(text) => SurfaceField::Typed(text, 0),
        Err(_) => SurfaceField::Coordinates(
            given.extract::<Vec<(Matrix, Matrix)>>()?.into_iter().map(coordinate).collect(),
        ),
    };
    Ok(Surface { surface: Some(surface), ..Surface::default() })
}

/// Whether only separable maps are sought, and the largest deviation of a net.
#[derive(FromPyObject)]
pub(crate) struct Choices(bool, Option<f64>);

#[pyfunction]
pub(crate) fn surface<'py>(
    given: &Object<'py>,
    tolerance: f64,
    digits: &str,
    region: Option<[f64; 4]>,
    choices: Choices,
    wants_plot: bool,
    hint: bool,
) -> Fields<'py> {
    let (Choices(separable, max_deviation), request) = (choices, read(given)?);
    let request = Surface {
        tolerance: request.points.is_none().then_some(Real(tolerance)),
        r#box: ends(region),
        digits: chosen("digits", digits)?,
        hint: Some(hint),
        separable: Some(separable),
        max_deviation: max_deviation.map(Real),
        ..request
    };
    let (py, mut notes) = (given.py(), Notes::default());
    let answer =
        detached(py, || request.run(wants_plot.then(plot::Options::new), false, &mut notes))?;
    let found = &answer.found;
    let fields = fields!(py,
        q: write_surface(found.q(), ["s", "t"]),
        r: (write_function(py, &found.r()[0])?, write_function(py, &found.r()[1])?),
        distance: found.distance(),
        shape_change: found.shape_change(),
    );
    let proved = |proved: spline::Bound<2>| {
        (proved.bound(), proved.attained(), <(f64, f64)>::from(proved.at()), proved.is_sharp())
    };
    let own = [(&notes.variable, "u"), (&notes.second_variable, "v")]
        .map(|(name, usual)| name.as_deref().unwrap_or(usual));
    let mixed = answer.mixed.as_ref().map(|(mixed, deviation)| {
        let parts = (write_surface(mixed.q(), ["s", "t"]), write_surface(mixed.map(), own));
        (parts, mixed.distance(), mixed.shape_change(), deviation.map(proved))
    });
    set(&fields, "mixed", mixed)?;
    set(&fields, "deviation", answer.deviation.map(proved))?;
    set(&fields, "traced", answer.traced)?;
    set(&fields, "net", answer.net.as_ref().map(|net| (net.points(), net.weights())))?;
    write_remarks(&fields, &answer.remarks)?;
    set(&fields, "plot", answer.plot)?;
    set(&fields, "second_variable", notes.second_variable.take())?;
    with_notes(fields, notes)
}

/// Its matrices, its text and its LaTeX.
fn write_surface(surface: &poly::Surface, [u, v]: [&str; 2]) -> (Vec<[Matrix; 2]>, String, String) {
    let matrices = surface.coords().iter().map(|parts| parts.each_ref().map(jobs::surface::matrix));
    (matrices.collect(), surface.display(u, v).to_string(), surface.latex(u, v).to_string())
}

#[pyfunction]
pub(crate) fn surface_equation<'py>(
    given: &Object<'py>,
    tolerance: f64,
    is_exact: bool,
) -> Fields<'py> {
    fn write<'py, T: Number>(py: Python<'py>, f: &TriPoly<T>, residual: f64) -> Fields<'py> {
        let terms = pyo3::types::PyDict::new(py);
        for ([i, j, k], c) in f.terms() {
            terms.set_item((i, j, k), c.write(py)?)?;
        }
        Ok(
            fields!(py, terms: terms, residual: residual, _text: f.to_string(), _latex: f.latex().to_string()),
        )
    }
    let (Surface { surface, points, weights, .. }, py, mut notes) =
        (read(given)?, given.py(), Notes::default());
    let (points, weights) = (points.map(Rows::Net), weights.map(Rows::Net));
    let request = Implicitize {
        surface,
        points,
        weights,
        tolerance: Some(Real(tolerance)),
        exact: Some(is_exact),
        ..Implicitize::default()
    };
    let fields = match detached(py, || request.of_surface(&mut notes))? {
        SurfaceAnswer::Exact(f) => write(py, &f, 0.0)?,
        SurfaceAnswer::Rounded(found) => {
            write(py, found.whole_equation().unwrap_or(found.equation()), found.residual())?
        }
    };
    with_notes(fields, Notes { variable: None, ..notes })
}
