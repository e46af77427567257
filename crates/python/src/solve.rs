//! `solve`, for one curve and for many.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use bounds::{Deviation, WindowDistance};
use exact::Rational;
use poly::{Complex64, Curve, Scalar};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::prelude::*;
use reparam::{Digits, Method, Options, Reparametrization};

use crate::convert::{
    self, Number, Object, WrittenCurve, chosen, fields, write_curve, write_function,
};
use crate::failure::{Outcome, detached, guarded, invalid};

/// How often a batch looks for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(20);

/// The keywords of `solve`, in their order there.
#[derive(FromPyObject)]
pub(crate) struct Keywords(
    f64,
    Option<i64>,
    String,
    String,
    String,
    bool,
    bool,
    bool,
    Option<(f64, f64)>,
    Option<Window>,
);

type Window = (f64, f64, f64, f64);

fn ranges((left, right, bottom, top): Window) -> [RangeInclusive<f64>; 2] {
    [left..=right, bottom..=top]
}

struct Request {
    options: Options,
    is_exact: bool,
    wants_candidates: bool,
    certify: bool,
    interval: Option<RangeInclusive<f64>>,
    window: Option<Window>,
}

impl Request {
    fn new(keywords: Keywords) -> Outcome<Self> {
        let Keywords(
            tolerance,
            index,
            method,
            frame,
            digits,
            is_exact,
            wants_candidates,
            certify,
            interval,
            window,
        ) = keywords;
        let method =
            chosen("method", &method, [("nearest", Method::Nearest), ("paper", Method::Paper)])?;
        if is_exact && (index.is_some() || wants_candidates || method != Method::Nearest) {
            return Err(invalid(
                "an exact answer has no choice of index, candidates or method; remove them",
            ));
        }
        let options = Options::new()
            .tolerance(tolerance)
            .method(method)
            .frame(convert::frame(&frame)?)
            .digits(chosen("digits", &digits, [("full", Digits::Full), ("short", Digits::Short)])?);
        let options = convert::count("index", index)?.into_iter().fold(options, Options::index);
        let interval = interval.map(|(start, end)| start..=end);
        let options = interval.clone().into_iter().fold(options, Options::interval);
        Ok(Self { options, is_exact, wants_candidates, certify, interval, window })
    }

    fn read(&self, curve: &Object<'_>) -> PyResult<Given> {
        Ok(if self.is_exact {
            Given::Exact(convert::read_curve(curve)?)
        } else {
            Given::Rounded(convert::read_curve(curve)?)
        })
    }

    fn answer(&self, given: Given) -> Outcome<Answer> {
        let (p, warnings) = match given {
            Given::Exact(written) => return self.exactly(written),
            Given::Rounded(written) => written.build()?,
        };
        let p = match p.into_real() {
            Ok(real) => real,
            Err(_) if self.interval.is_some() || self.window.is_some() => {
                return Err(invalid(
                    "an interval or a window needs a real curve; leave them out for a complex one",
                ));
            }
            Err(complex) => return Ok(Answer::Complex(self.rounded(complex, warnings)?)),
        };
        let mut solved = self.rounded(p, warnings)?;
        let (p, q, r) = (&solved.p, solved.found.q(), solved.found.r());
        let everywhere = self.interval.clone().unwrap_or(f64::NEG_INFINITY..=f64::INFINITY);
        solved.deviation = self
            .interval
            .clone()
            .map(|interval| bounds::deviation(p, q, r, interval))
            .transpose()?;
        solved.window = self
            .window
            .map(|window| bounds::window_distance(p, q, r, everywhere, ranges(window)))
            .transpose()?;
        Ok(Answer::Real(solved))
    }

    fn rounded<T: Scalar>(&self, p: Curve<T>, mut warnings: Vec<String>) -> Outcome<Solved<T>> {
        let found = reparam::reparametrize_with(&p, &self.options)?;
        if found.is_acceptable() && !found.looks_alike() {
            warnings.push(format!(
                "Q(R) is visibly another curve: its shape change is {:.2e}",
                found.shape_change()
            ));
        }
        Ok(Solved {
            found,
            candidates: self
                .wants_candidates
                .then(|| reparam::candidates(&p, &self.options))
                .transpose()?,
            proper_within: self.certify.then(|| bounds::proper_within(&p)),
            deviation: None,
            window: None,
            p,
            warnings,
        })
    }

    fn exactly(&self, written: WrittenCurve<Rational>) -> Outcome<Answer> {
        let (p, warnings) = written.build()?;
        Ok(Answer::Exact(ExactlySolved {
            found: exact::reparametrize(&p)?,
            poles: self.interval.clone().map(|interval| exact::poles(&p, interval)).transpose()?,
            proper_within: self
                .certify
                .then(|| exact::rounded(&p).as_ref().map_or(0.0, bounds::proper_within)),
            has_window: self.window.is_some(),
            p,
            warnings,
        }))
    }
}

enum Given {
    Rounded(WrittenCurve<Complex64>),
    Exact(WrittenCurve<Rational>),
}

enum Answer {
    Real(Solved<f64>),
    Complex(Solved<Complex64>),
    Exact(ExactlySolved),
}

struct Solved<T> {
    p: Curve<T>,
    warnings: Vec<String>,
    found: Reparametrization<T>,
    candidates: Option<Vec<Reparametrization<T>>>,
    proper_within: Option<f64>,
    deviation: Option<Deviation>,
    window: Option<WindowDistance>,
}

struct ExactlySolved {
    p: Curve<Rational>,
    warnings: Vec<String>,
    found: exact::Reparametrization,
    poles: Option<Vec<f64>>,
    proper_within: Option<f64>,
    has_window: bool,
}

type Fields<'py> = PyResult<Bound<'py, PyDict>>;

impl Answer {
    /// What was not asked for has no key.
    fn write(self, py: Python<'_>) -> Fields<'_> {
        match self {
            Self::Real(solved) => solved.write(py),
            Self::Complex(solved) => solved.write(py),
            Self::Exact(solved) => solved.write(py),
        }
    }
}

fn write_found<'py, T: Scalar + Number>(
    py: Python<'py>,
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
    if found.distance() > 0.0 || found.index() > 1 {
        fields.set_item("shape_change", found.shape_change())?;
    }
    if !found.zeroed().is_empty() {
        fields.set_item("zeroed", found.zeroed())?;
    }
    if let Some(steps) = found.steps() {
        fields.set_item("epsilon_bar", steps.epsilon_bar())?;
    }
    Ok(fields)
}

impl<T: Scalar + Number> Solved<T> {
    fn write(self, py: Python<'_>) -> Fields<'_> {
        let fields = write_found(py, &self.found)?;
        write_given(&fields, &self.p, self.warnings, self.proper_within)?;
        if let Some(candidates) = &self.candidates {
            let each = candidates.iter().map(|candidate| write_found(py, candidate));
            fields.set_item("candidates", each.collect::<PyResult<Vec<_>>>()?)?;
        }
        if let Some(deviation) = &self.deviation {
            let piece = |piece: &bounds::Piece| {
                let image = (piece.image().start(), piece.image().end());
                (
                    piece.interval().into_inner(),
                    piece.bound(),
                    piece.attained(),
                    piece.at(),
                    piece.is_sharp(),
                    image,
                )
            };
            let pieces: Vec<_> = deviation.pieces().iter().map(piece).collect();
            fields.set_item(
                "deviation",
                (deviation.bound(), deviation.poles(), pieces, deviation.share_of_extent()),
            )?;
        }
        if let Some(window) = &self.window {
            fields.set_item("window", (window.bound(), window.attained(), window.is_sharp()))?;
        }
        Ok(fields)
    }
}

impl ExactlySolved {
    fn write(self, py: Python<'_>) -> Fields<'_> {
        let fields = fields!(py,
            index: self.found.index(),
            q: write_curve(py, self.found.q())?,
            r: write_function(py, self.found.r())?,
            distance: 0.0,
            own_distance: 0.0,
            acceptable: true,
        );
        write_given(&fields, &self.p, self.warnings, self.proper_within)?;
        if let Some(poles) = self.poles {
            fields.set_item("deviation", (0.0, poles, (), 0.0))?;
        }
        if self.has_window {
            fields.set_item("window", (0.0, 0.0, true))?;
        }
        Ok(fields)
    }
}

fn write_given<T: Number>(
    fields: &Bound<'_, PyDict>,
    p: &Curve<T>,
    warnings: Vec<String>,
    proper_within: Option<f64>,
) -> PyResult<()> {
    fields.set_item(pyo3::intern!(fields.py(), "p"), write_curve(fields.py(), p)?)?;
    if !warnings.is_empty() {
        fields.set_item("warnings", warnings)?;
    }
    proper_within.map_or(Ok(()), |radius| fields.set_item("proper_within", radius))
}

#[pyfunction]
pub(crate) fn solve<'py>(curve: &Object<'py>, keywords: Keywords) -> Fields<'py> {
    let request = Request::new(keywords)?;
    let given = request.read(curve)?;
    let variable = match &given {
        Given::Rounded(written) => written.variable(),
        Given::Exact(written) => written.variable(),
    };
    let fields = detached(curve.py(), || request.answer(given))?.write(curve.py())?;
    if let Some(variable) = variable {
        fields.set_item("variable", variable)?;
    }
    Ok(fields)
}

/// Each curve's fields, or its exception. Ctrl-C waits only for the curves that were begun.
#[pyfunction]
pub(crate) fn solve_many<'py>(
    py: Python<'py>,
    curves: Vec<Object<'py>>,
    keywords: Keywords,
    threads: Option<i64>,
) -> PyResult<Vec<Object<'py>>> {
    let request = Request::new(keywords)?;
    // A pool of its own, since a shared one would have no threads after a fork.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(convert::count("threads", threads)?.unwrap_or(0).min(curves.len().max(1)));
    let pool = pool
        .build()
        .map_err(|error| invalid(format!("cannot start the threads: {error}; ask for fewer")))?;
    let given: Vec<PyResult<Given>> = curves.iter().map(|curve| request.read(curve)).collect();
    let is_stopped = AtomicBool::new(false);
    let answer = |given: PyResult<Given>| -> Option<PyResult<Answer>> {
        let work = |given| Ok(guarded(|| request.answer(given))?);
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
    let write = |answer: PyResult<Answer>| match answer {
        Ok(answer) => py.check_signals().and_then(|()| answer.write(py)).map(Bound::into_any),
        Err(error) => Ok(error.into_value(py).into_bound(py).into_any()),
    };
    answers.into_iter().map(write).collect()
}

#[pyfunction]
pub(crate) fn plot_tracing(
    curves: [Object<'_>; 2],
    r: &Object<'_>,
    interval: Option<(f64, f64)>,
    window: Option<Window>,
) -> PyResult<String> {
    let (p, q, parts) = (
        convert::read_curve(&curves[0])?,
        convert::read_curve(&curves[1])?,
        convert::read_parts(r)?,
    );
    let options = interval
        .map(|(start, end)| start..=end)
        .into_iter()
        .fold(plot::Options::new(), plot::Options::interval);
    let options = window.map(ranges).into_iter().fold(options, plot::Options::window);
    detached(r.py(), || {
        Ok(plot::tracing(&p.build()?.0, &q.build()?.0, &convert::function(parts)?, &options)?)
    })
}
