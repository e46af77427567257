//! `solve`, for one curve and for many.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use jobs::number::Real;
use jobs::solve::{Answer, Extras, Piece, Proofs, Solve, Solved};
use jobs::written::Given;
use jobs::{Notes, Outcome, invalid};
use poly::{Curve, Scalar};
use pyo3::prelude::*;
use rayon::prelude::*;
use reparam::Reparametrization;

use crate::convert::{
    self, Fields, Number, Object, chosen, ends, fields, set, with_notes, write_curve,
    write_function,
};
use crate::failure::{detached, exception, guarded};
use crate::periodic;

/// How often a batch looks for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(20);

/// The keywords of `solve`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Keywords {
    tolerance: f64,
    index: Option<i64>,
    method: String,
    frame: String,
    digits: String,
    exact: bool,
    candidates: bool,
    certify: bool,
    #[pyo3(default)]
    hint: bool,
    #[pyo3(default)]
    steps: bool,
    interval: Option<[f64; 2]>,
    window: Option<[f64; 4]>,
}

impl Keywords {
    fn request(self) -> PyResult<Solve> {
        Ok(Solve {
            tolerance: Some(Real(self.tolerance)),
            index: convert::count("index", self.index)?,
            method: chosen("method", &self.method)?,
            frame: chosen("frame", &self.frame)?,
            digits: chosen("digits", &self.digits)?,
            exact: Some(self.exact),
            candidates: Some(self.candidates),
            certify: Some(self.certify),
            hint: Some(self.hint),
            steps: Some(self.steps),
            interval: ends(self.interval),
            window: ends(self.window),
            ..Solve::default()
        })
    }
}

fn write(py: Python<'_>, (answer, plot, notes): (Answer, Option<String>, Notes)) -> Fields<'_> {
    let fields = match answer {
        Answer::Real(solved) => write_solved(py, &solved)?,
        Answer::Complex(solved) => write_solved(py, &solved)?,
        Answer::Periodic(solved) => periodic::write(py, solved)?,
        Answer::ExactPeriodic(solved) => periodic::write(py, solved)?,
        Answer::Exact(p, found, proofs) => {
            let (q, r) = (write_curve(py, found.q())?, write_function(py, found.r())?);
            let fields = fields!(py, index: found.index(), q: q, r: r, distance: 0.0, own_distance: 0.0, acceptable: true, p: write_curve(py, &p)?);
            write_proofs(fields, &proofs, true)?
        }
    };
    set(&fields, "plot", plot)?;
    with_notes(fields, notes)
}

fn answer(
    given: Given,
    request: &Solve,
    picture: Option<plot::Options>,
) -> Outcome<(Answer, Option<String>, Notes)> {
    let mut notes = Notes::default();
    let (answer, plot) = request.run(given, Extras { picture, ..Extras::default() }, &mut notes)?;
    Ok((answer, plot, notes))
}

fn write_found<'py, T: Scalar + Number>(
    py: Python<'py>,
    p: &Curve<T>,
    found: &Reparametrization<T>,
) -> Fields<'py> {
    let fields = fields!(py,
        index: found.index(),
        q: write_curve(py, found.q())?,
        r: write_function(py, found.r())?,
        distance: found.distance(),
        own_distance: found.own_distance(),
        acceptable: found.is_acceptable(),
    );
    set(&fields, "shape_change", (found.q() != p).then(|| found.shape_change()))?;
    set(&fields, "zeroed", Some(found.zeroed()).filter(|zeroed| !zeroed.is_empty()))?;
    set(&fields, "epsilon_bar", found.steps().map(|steps| steps.epsilon_bar()))?;
    Ok(fields)
}

fn write_solved<'py, T: Scalar + Number>(py: Python<'py>, solved: &Solved<T>) -> Fields<'py> {
    let fields = write_found(py, &solved.p, &solved.found)?;
    fields.set_item(pyo3::intern!(py, "p"), write_curve(py, &solved.p)?)?;
    convert::write_remarks(&fields, &solved.remarks)?;
    if let Some(steps) = solved.found.steps().filter(|_| solved.wants_steps) {
        let matrix = |f| convert::write_matrix(py, &jobs::surface::matrix(f));
        let eliminants = steps.eliminants().iter().map(matrix).collect::<PyResult<Vec<_>>>()?;
        let formulas = [false, true].map(|is_latex| steps.formulas(["t", "s"], is_latex));
        fields.set_item(
            "steps",
            (matrix(steps.s())?, eliminants, write_curve(py, steps.q_tilde())?, formulas),
        )?;
    }
    if let Some(candidates) = &solved.candidates {
        let each = candidates.iter().map(|candidate| write_found(py, &solved.p, candidate));
        fields.set_item("candidates", each.collect::<PyResult<Vec<_>>>()?)?;
    }
    write_proofs(fields, &solved.proofs, false)
}

/// An exact answer has no pieces, and no deviation even at a pole.
fn write_proofs<'py>(
    fields: Bound<'py, pyo3::types::PyDict>,
    proofs: &Proofs,
    is_exact: bool,
) -> Fields<'py> {
    if let Some(deviation) = &proofs.deviation {
        let piece = |&Piece {
                         interval: [start, end],
                         bound,
                         attained,
                         at,
                         sharp,
                         image: [low, high],
                         ..
                     }| {
            ((start.0, end.0), bound.0, attained.0, at.0, sharp, (low.0, high.0))
        };
        let pieces = Vec::from_iter(deviation.pieces.iter().filter(|_| !is_exact).map(piece));
        let poles = Vec::from_iter(deviation.poles.iter().map(|pole| pole.0));
        let least = if is_exact || poles.is_empty() { 0.0 } else { f64::INFINITY };
        let bound = pieces.iter().map(|piece| piece.1).fold(least, f64::max);
        fields.set_item("deviation", (bound, poles, pieces, deviation.share_of_extent))?;
    }
    set(
        &fields,
        "window",
        proofs.window.as_ref().map(|window| (window.bound.0, window.attained, window.sharp)),
    )?;
    set(&fields, "reached", proofs.reached.map(|arc| (arc.start(), arc.end())))?;
    set(&fields, "proper_within", proofs.proper_within)?;
    Ok(fields)
}

#[pyfunction]
#[pyo3(signature = (curve, keywords, wants_plot = false))]
pub(crate) fn solve<'py>(curve: &Object<'py>, keywords: Keywords, wants_plot: bool) -> Fields<'py> {
    let request = keywords.request()?;
    let given = convert::read_given(curve, request.exact == Some(true))?;
    write(
        curve.py(),
        detached(curve.py(), || answer(given, &request, wants_plot.then(plot::Options::new)))?,
    )
}

/// Each curve's fields, or its exception. Ctrl-C waits only for the curves that were begun.
#[pyfunction]
pub(crate) fn solve_many<'py>(
    py: Python<'py>,
    curves: Vec<Object<'py>>,
    keywords: Keywords,
    threads: Option<i64>,
) -> PyResult<Vec<Object<'py>>> {
    let request = keywords.request()?;
    // A pool of its own, since a shared one would have no threads after a fork.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(
        convert::count("threads", threads)?.map_or(0, |count| count.0).min(curves.len().max(1)),
    );
    let pool = pool.build().map_err(|error| {
        exception(invalid(format!("cannot start the threads: {error}; ask for fewer")))
    })?;
    let is_exact = request.exact == Some(true);
    let given: Vec<PyResult<Given>> =
        curves.iter().map(|curve| convert::read_given(curve, is_exact)).collect();
    let is_stopped = AtomicBool::new(false);
    let answer = |given: PyResult<Given>| {
        let work = |given| guarded(|| answer(given, &request, None)).map_err(exception);
        (!is_stopped.load(Ordering::Relaxed)).then(|| given.and_then(work))
    };
    let answers = py.detach(|| {
        std::thread::scope(|scope| {
            let (sender, receiver) = std::sync::mpsc::channel();
            scope.spawn(move || {
                sender.send(
                    pool.install(|| given.into_par_iter().map(answer).collect::<Option<Vec<_>>>()),
                )
            });
            loop {
                match receiver.recv_timeout(PATIENCE) {
                    Err(std::sync::mpsc::RecvTimeoutError::Timeout) => {}
                    done => return PyResult::Ok(done.ok().flatten().unwrap_or_default()),
                }
                Python::attach(|py| py.check_signals())
                    .inspect_err(|_| is_stopped.store(true, Ordering::Relaxed))?;
            }
        })
    })?;
    let write = |answer: PyResult<_>| match answer {
        Ok(answer) => py.check_signals().and_then(|()| write(py, answer)).map(Bound::into_any),
        Err(error) => Ok(error.into_value(py).into_bound(py).into_any()),
    };
    answers.into_iter().map(write).collect()
}

#[pyfunction]
pub(crate) fn plot_tracing(
    curves: [Vec<Object<'_>>; 2],
    r: &Object<'_>,
    interval: Option<[f64; 2]>,
    window: Option<[f64; 4]>,
) -> PyResult<String> {
    let request = Solve { interval: ends(interval), window: ends(window), ..Solve::default() };
    let [p, q] = curves.map(|coords| convert::read_coordinates(&coords));
    let (p, q, map) = (p?, q?, convert::read_function(r)?);
    detached(r.py(), || request.draw([&p, &q], &map, plot::Options::new()))
}
