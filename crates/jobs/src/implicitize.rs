//! `implicitize`.

use clap::ArgAction::SetTrue;
use exact::Rational;
use poly::{BiPoly, Complex64, Curve, Scalar};
use resultant::Implicit;

use crate::control::Control;
use crate::number::{Count, Real};
use crate::request::{self, Frame, request};
use crate::written::{self, AnyCurve, Given};
use crate::{Notes, Outcome};

request! {
    Implicitize, takes_curve: true {
        /// The largest relative change in the coefficients that is accepted [default: 1e-8]
        #[arg(long, value_name = "E", value_parser = request::positive, allow_hyphen_values = true)]
        tolerance: Real,
        /// Where an answer must be near [default: own]
        #[arg(long, value_enum)]
        frame: Frame,
        /// Read the coefficients without rounding, and give the exact equation
        #[arg(long, action = SetTrue, conflicts_with = "tolerance")]
        exact: bool,
        #[arg(skip)]
        degree: Count,
        #[arg(skip)]
        points: Vec<Vec<Real>>,
        #[arg(skip)]
        weights: Vec<Real>,
        #[arg(skip)]
        knots: Vec<Real>,
    }
}

#[derive(Debug)]
pub enum Answer {
    Real(Equation<f64>),
    Complex(Equation<Complex64>),
    Exact(Equation<Rational>),
}

#[derive(Debug)]
pub struct Equation<T> {
    /// Scaled so that its largest coefficient is ±1, unless it is exact.
    pub terms: BiPoly<T>,
    /// With small whole coefficients, if the ratios allow.
    pub shown: BiPoly<T>,
    pub residual: f64,
    pub miss: f64,
    /// Of the reduction that came first: the degrees of a rounded rational P and of Q, its index and its distance.
    pub degrees: Option<[usize; 2]>,
    pub index: usize,
    pub distance: f64,
}

impl<T: Scalar> Equation<T> {
    fn new(
        implicit: &Implicit<T>,
        degrees: Option<[usize; 2]>,
        index: usize,
        distance: f64,
    ) -> Self {
        let terms = implicit.equation().clone();
        let shown = implicit.whole_equation().unwrap_or_else(|| terms.clone());
        Self {
            terms,
            shown,
            residual: implicit.residual(),
            miss: implicit.miss(),
            degrees,
            index,
            distance,
        }
    }
}

impl request::TakesPoints for Implicitize {
    fn formula(&mut self) -> Outcome<Option<String>> {
        let Self { degree, points, weights, knots, .. } = self;
        Control { degree, points, weights, knots }.text()
    }
}

impl Implicitize {
    pub fn run(&self, given: Given, notes: &mut Notes) -> Outcome<Answer> {
        match given {
            Given::Rounded(p) => self.rounded(p.build_any(notes)?),
            // The equation does not depend on the period, so its rounding needs no caveat.
            Given::Exact(p) => exactly(&p.build_any(notes)?).inspect(|_| notes.caveats.clear()),
        }
    }

    fn rounded(&self, p: AnyCurve<Complex64>) -> Outcome<Answer> {
        let options = request::options(self.tolerance, self.frame, None);
        match p {
            AnyCurve::Periodic(p, _) => {
                let (found, implicit) =
                    reparam::trigonometric::implicitize(&written::real(&p)?, &options)?;
                Ok(Answer::Real(Equation::new(&implicit, None, found.index(), found.distance())))
            }
            AnyCurve::Rational(p, _) => match p.into_real() {
                Ok(real) => equation(&real, &options).map(Answer::Real),
                Err(complex) => equation(&complex, &options).map(Answer::Complex),
            },
        }
    }
}

fn equation<T: Scalar>(p: &Curve<T>, options: &reparam::Options) -> Outcome<Equation<T>> {
    let (reduced, implicit) = reparam::implicitize(p, options)?;
    Ok(Equation::new(
        &implicit,
        Some([p.degree(), reduced.q().degree()]),
        reduced.index(),
        reduced.distance(),
    ))
}

fn exactly(p: &AnyCurve<Rational>) -> Outcome<Answer> {
    let (index, reduced) = match p {
        AnyCurve::Rational(p, _) => {
            exact::reparametrize(p).map(|reduced| (reduced.index(), reduced))?
        }
        AnyCurve::Periodic(p, _) => {
            crate::solve::exact_tracing(p).map(|(reduced, found)| (found.index(), reduced))?
        }
    };
    let terms = exact::implicitize(reduced.q())?;
    Ok(Answer::Exact(Equation {
        shown: terms.clone(),
        terms,
        residual: 0.0,
        miss: 0.0,
        degrees: None,
        index,
        distance: 0.0,
    }))
}
