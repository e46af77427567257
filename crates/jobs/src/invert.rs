//! `invert`.

use std::ops::RangeInclusive;
use std::str::FromStr;

use poly::{Complex64, Curve, Scalar};
use reparam::Reparametrization;
use reparam::invert::{Crossings, Inverse, Locator, Nearest};
use reparam::trigonometric::{self, Form, Tracing};
use serde::Deserialize;

use crate::control::Control;
use crate::number::{Count, Extended, Float, Real};
use crate::remarks::warn_of_shape;
use crate::request::{self, Digits, request};
use crate::written::{self, AnyCurve, CurveField};
use crate::{Notes, Outcome, invalid};

request! {
    Invert, takes_curve: true {
        /// A point to find on the curve; ? stands for a coordinate that may be anything
        #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = Target::from_str, action = clap::ArgAction::Append)]
        at: Vec<Target>,
        /// Count only the parameters from A to B
        #[arg(long, value_name = "A,B", value_parser = request::interval, allow_hyphen_values = true)]
        interval: [Extended; 2],
        /// The largest relative change in the coefficients that is accepted [default: 1e-8]
        #[arg(long, value_name = "E", value_parser = request::positive, allow_hyphen_values = true)]
        tolerance: Real,
        /// The digits of Q and R [default: short, or full with --json]
        #[arg(long, value_enum)]
        digits: Digits,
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

/// A point, some of whose coordinates may be unknown.
#[derive(Clone, Debug, Deserialize)]
pub struct Target(pub Vec<Option<Real>>);

impl FromStr for Target {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let coordinate = |text: &str| match text.trim() {
            "?" => Ok(None),
            text => request::end_of(text).map(|value| Some(Real(value.0))),
        };
        let inside = text.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let coordinates =
            inside.unwrap_or(text).split(',').map(coordinate).collect::<Result<_, _>>();
        coordinates.map(Self).map_err(|_| {
            "give numbers with commas, and ? for one that is unknown, such as 1,?".to_owned()
        })
    }
}

/// What the curve was reduced to first.
#[derive(Debug)]
pub enum Reduced {
    Real(Reparametrization, Option<Inverse>),
    Complex(Reparametrization<Complex64>, Option<Inverse<Complex64>>),
    Periodic(Tracing, Option<Inverse>),
    /// A spline is searched span by span.
    Spline,
}

#[derive(Debug)]
pub enum Located {
    Nearest(Nearest),
    Crossings(Crossings),
}

#[derive(Debug)]
pub struct Answer {
    pub reduced: Reduced,
    /// A complex curve has none.
    pub locator: Option<Locator>,
    /// One for each point that was asked about.
    pub points: Vec<Located>,
}

/// Each point's answer, in order.
pub fn locate(locator: Option<&Locator>, targets: &[Target]) -> Outcome<Vec<Located>> {
    let one = |(position, target): (usize, &Target)| {
        let locator = locator.ok_or_else(|| {
            invalid("points are found only on a real curve; leave them out for a complex one")
        })?;
        let coordinates = Vec::from_iter(target.0.iter().map(|x| x.map(|x| x.0)));
        let found = match coordinates.iter().copied().collect::<Option<Vec<f64>>>() {
            Some(point) => locator.nearest(&point).map(Located::Nearest),
            None => locator.crossings(&coordinates).map(Located::Crossings),
        };
        found.map_err(|error| invalid(format!("point {position}: {error}")))
    };
    targets.iter().enumerate().map(one).collect()
}

impl Invert {
    pub fn run(&self, curve: Option<CurveField<Float>>, notes: &mut Notes) -> Outcome<Answer> {
        let Self { degree, points, weights, knots, .. } = self;
        let control = Control { degree, points, weights, knots };
        let (reduced, locator) = match (curve, points) {
            (Some(_), Some(_)) => {
                return Err(invalid("the record has both \"points\" and a \"curve\"; give one"));
            }
            (None, None) => {
                return Err(invalid("the record has no \"curve\" or \"points\"; add one"));
            }
            (None, _) if control.is_in_space() => {
                (Reduced::Spline, Some(control.spline::<3>()?.locator(self.parameters())?))
            }
            (None, _) => {
                (Reduced::Spline, Some(control.spline::<2>()?.locator(self.parameters())?))
            }
            (Some(curve), _) => self.reduced(curve.build_any(notes)?, notes)?,
        };
        let points = locate(locator.as_ref(), self.at.as_deref().unwrap_or_default())?;
        Ok(Answer { reduced, locator, points })
    }

    fn parameters(&self) -> Option<RangeInclusive<f64>> {
        self.interval.map(|[start, end]| start.0..=end.0)
    }

    fn reduced(
        &self,
        curve: AnyCurve<Complex64>,
        notes: &mut Notes,
    ) -> Outcome<(Reduced, Option<Locator>)> {
        let options = request::options(self.tolerance, None, self.digits);
        let options = self.parameters().into_iter().fold(options, reparam::Options::interval);
        Ok(match curve {
            AnyCurve::Periodic(p, _) => {
                let p = written::real(&p)?;
                let found = trigonometric::reparametrize(&p, &options)?;
                // Where Q has lost its digits, the curve itself is searched.
                let locator = match found.is_acceptable() {
                    true => found.locator(self.parameters())?,
                    false => Locator::of_periodic(&p, self.parameters())?,
                };
                let formula = match found.form() {
                    Form::Repeated(q, _) if found.is_acceptable() => inverse(q, notes),
                    _ => None,
                };
                (Reduced::Periodic(found, formula), Some(locator))
            }
            AnyCurve::Rational(p, _) => match p.into_real() {
                Ok(p) => {
                    let found = reparam::reparametrize_with(&p, &options)?;
                    warn_of_shape("curve", found.looks_alike(), false, notes);
                    let (formula, locator) =
                        (inverse(found.q(), notes), found.locator(self.parameters())?);
                    (Reduced::Real(found, formula), Some(locator))
                }
                Err(p) => {
                    let found = reparam::reparametrize_with(&p, &options)?;
                    let formula = inverse(found.q(), notes);
                    (Reduced::Complex(found, formula), None)
                }
            },
        })
    }
}

/// The formula for a plane curve, or else a warning that says why there is none.
fn inverse<T: Scalar>(q: &Curve<T>, notes: &mut Notes) -> Option<Inverse<T>> {
    let found = (q.dimension() == 2).then(|| Inverse::new(q))?;
    found.map_err(|error| notes.warnings.push(format!("there is no formula for s: {error}"))).ok()
}
