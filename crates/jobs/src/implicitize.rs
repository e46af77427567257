//! `implicitize`.

use clap::ArgAction::SetTrue;
use exact::Rational;
use poly::{BiPoly, Complex64, Curve, Scalar, TriPoly};
use resultant::Implicit;
use serde::Deserialize;

use crate::control::{self, Control};
use crate::number::{Count, Real};
use crate::request::{self, Frame, request};
use crate::surface::SurfaceField;
use crate::written::{self, AnyCurve, Given};
use crate::{Notes, Outcome, invalid};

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
        points: Rows<Vec<Real>>,
        #[arg(skip)]
        weights: Rows<Real>,
        #[arg(skip)]
        surface: SurfaceField,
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

/// The items of a curve, or the rows of a net.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "points and weights are a list for a curve, and rows for a net")]
pub enum Rows<T> {
    Curve(Vec<T>),
    Net(Vec<Vec<T>>),
}

impl<T: Clone> Rows<T> {
    fn of_a_curve(given: &Option<Self>) -> Outcome<Option<Vec<T>>> {
        match given {
            Some(Self::Net(_)) => Err(invalid(UNLIKE)),
            Some(Self::Curve(items)) => Ok(Some(items.clone())),
            None => Ok(None),
        }
    }
}

const UNLIKE: &str = "one of the points and the weights is in rows, and the other is not; give a weight for each point";

/// The equation of a surface, in floating point or exactly.
#[derive(Debug)]
pub enum SurfaceAnswer {
    Rounded(reparam::surface::Equation),
    Exact(TriPoly<Rational>),
}

impl request::TakesPoints for Implicitize {
    fn formula(&mut self) -> Outcome<Option<String>> {
        if self.is_of_a_surface() {
            return Ok(None);
        }
        let (points, weights) =
            (&Rows::of_a_curve(&self.points)?, &Rows::of_a_curve(&self.weights)?);
        Control { degree: &self.degree, points, weights, knots: &self.knots }.text()
    }
}

impl Implicitize {
    pub fn is_of_a_surface(&self) -> bool {
        self.surface.is_some() || matches!(self.points, Some(Rows::Net(_)))
    }

    /// The equation of the surface or the net.
    pub fn of_surface(&self, notes: &mut Notes) -> Outcome<SurfaceAnswer> {
        let text = match (&self.surface, &self.points, &self.weights) {
            (Some(given), None, _) => given.text(notes)?,
            (None, Some(Rows::Net(points)), None) => control::net(points, None)?.to_text(),
            (None, Some(Rows::Net(points)), Some(Rows::Net(weights))) => {
                control::net(points, Some(weights))?.to_text()
            }
            (None, ..) => return Err(invalid(UNLIKE)),
            _ => return Err(invalid("the record has both \"points\" and a \"surface\"; give one")),
        };
        if self.exact != Some(true) {
            let surface = poly::Surface::new(poly::parse::surface_image(&text, notes)?)?;
            let options = request::options(self.tolerance, None, None);
            return Ok(SurfaceAnswer::Rounded(reparam::surface::implicitize(&surface, &options)?));
        }
        if !matches!(self.surface, Some(SurfaceField::Typed(..))) {
            notes.caveats.push("each number stands for the shortest decimal of its double; type the surface to give fractions".to_owned());
        }
        Ok(SurfaceAnswer::Exact(exact::surface::implicitize(&text)?))
    }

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
