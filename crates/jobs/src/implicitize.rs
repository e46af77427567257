//! `implicitize`.

use clap::ArgAction::SetTrue;
use exact::Rational;
use poly::{BiPoly, Complex64, Curve, Scalar};

use crate::Outcome;
use crate::number::Real;
use crate::request::{self, Frame, request};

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
    /// Of the reduction that came first: the degrees of P and Q, its index and its distance.
    pub degrees: [usize; 2],
    pub index: usize,
    pub distance: f64,
}

impl Implicitize {
    pub fn rounded(&self, p: Curve<Complex64>) -> Outcome<Answer> {
        match p.into_real() {
            Ok(real) => self.equation(&real).map(Answer::Real),
            Err(complex) => self.equation(&complex).map(Answer::Complex),
        }
    }

    fn equation<T: Scalar>(&self, p: &Curve<T>) -> Outcome<Equation<T>> {
        let options = reparam::Options::new().tolerance(request::tolerance(self.tolerance));
        let (reduced, implicit) =
            reparam::implicitize(p, &options.frame(request::frame(self.frame)))?;
        Ok(Equation {
            terms: implicit.equation().clone(),
            shown: implicit.whole_equation().unwrap_or_else(|| implicit.equation().clone()),
            residual: implicit.residual(),
            miss: implicit.miss(),
            degrees: [p.degree(), reduced.q().degree()],
            index: reduced.index(),
            distance: reduced.distance(),
        })
    }
}

pub fn exactly(p: &Curve<Rational>) -> Outcome<Answer> {
    let reduced = exact::reparametrize(p)?;
    let (terms, degrees) = (exact::implicitize(reduced.q())?, [p.degree(), reduced.q().degree()]);
    let (shown, index) = (terms.clone(), reduced.index());
    Ok(Answer::Exact(Equation {
        terms,
        shown,
        residual: 0.0,
        miss: 0.0,
        degrees,
        index,
        distance: 0.0,
    }))
}
