//! `solve`.

mod periodic;
mod proofs;

use std::ops::RangeInclusive;

use clap::ArgAction::SetTrue;
use exact::Rational;
use poly::{Complex64, Curve, RationalFunction, Scalar};
use reparam::{Options, Reparametrization};

use crate::control::Control;
use crate::number::{Count, Extended, Real};
use crate::remarks::{Remarks, SMALL_DEGREE, warn_of_shape};
use crate::request::{self, Digits, Frame, Method, request};
use crate::written::{AnyCurve, Given};
use crate::{Notes, Outcome, invalid};
pub(crate) use periodic::exact_tracing;
pub use periodic::{Periodic, Stretch, Stretches};
pub use proofs::{Deviation, Piece, Proofs, Window};

request! {
    Solve, takes_curve: true {
        /// The largest relative change in the coefficients that is accepted [default: 1e-8]
        #[arg(long, value_name = "E", value_parser = request::positive, allow_hyphen_values = true)]
        tolerance: Real,
        /// Where an answer must be near [default: own]
        #[arg(long, value_enum)]
        frame: Frame,
        /// Find the nearest curve of this index, however far
        #[arg(long, value_name = "L", value_parser = request::count::<1>)]
        index: Count,
        /// List each possible index with its distance
        #[arg(long, action = SetTrue)]
        candidates: bool,
        /// The algorithm [default: nearest]
        #[arg(long, value_enum)]
        method: Method,
        /// With --method paper: also give S, each L_k, and Q before it is simplified
        #[arg(long, action = SetTrue)]
        steps: bool,
        /// Read the coefficients without rounding, and solve exactly
        #[arg(long, action = SetTrue, conflicts_with_all = ["index", "candidates", "method", "tolerance"])]
        exact: bool,
        /// Prove a bound on |P(t) - Q(R(t))| for t from A to B; either may be inf
        #[arg(long, value_name = "A,B", value_parser = request::interval, allow_hyphen_values = true)]
        interval: [Extended; 2],
        /// Prove how far either curve is from the other inside this window, poles included
        #[arg(long, value_name = "X0,X1,Y0,Y1", value_parser = request::rectangle, allow_hyphen_values = true)]
        window: [Extended; 4],
        /// Prove a distance within which no improper curve of this degree or lower lies
        #[arg(long, action = SetTrue)]
        certify: bool,
        /// The digits of Q and R [default: short, or full with --json]
        #[arg(long, value_enum)]
        digits: Digits,
        /// If nothing is found, name the tolerance that would reduce it [default: in plain output, for a small degree]
        #[arg(long, action = SetTrue)]
        hint: bool,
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

/// What is wanted beyond the request's own fields.
#[derive(Debug, Default)]
pub struct Extras {
    /// Theorem 5's estimates.
    pub estimates: bool,
    /// For a curve of small degree: `proper_within`, and the tolerance that would reduce it.
    pub advice: bool,
    pub picture: Option<plot::Options>,
}

#[derive(Debug)]
pub enum Answer {
    Real(Solved<f64>),
    Complex(Solved<Complex64>),
    Exact(Curve<Rational>, exact::Reparametrization, Proofs),
    Periodic(Periodic<f64>),
    ExactPeriodic(Periodic<Rational>),
}

#[derive(Debug)]
pub struct Solved<T> {
    pub p: Curve<T>,
    pub found: Reparametrization<T>,
    pub candidates: Option<Vec<Reparametrization<T>>>,
    pub proofs: Proofs,
    pub remarks: Remarks,
    pub wants_steps: bool,
}

impl request::TakesPoints for Solve {
    fn formula(&mut self) -> Outcome<Option<String>> {
        let Self { degree, points, weights, knots, interval, .. } = self;
        *interval = interval.or(points.as_ref().map(|_| [0.0, 1.0].map(Extended)));
        Control { degree, points, weights, knots }.text()
    }
}

impl Solve {
    /// The answer for a curve of any kind, and its picture if that is wanted.
    pub fn run(
        &self,
        given: Given,
        extras: Extras,
        notes: &mut Notes,
    ) -> Outcome<(Answer, Option<String>)> {
        self.check()?;
        let answer = match given {
            Given::Rounded(p) => match p.build_any(notes)? {
                AnyCurve::Rational(p, text) => self.rounded(p, text.as_deref(), &extras, notes)?,
                AnyCurve::Periodic(p, text) => {
                    Answer::Periodic(self.periodic(&p, &text, extras.advice, notes)?)
                }
            },
            Given::Exact(p) => match p.build_any(notes)? {
                AnyCurve::Rational(p, _) => self.exactly(p)?,
                AnyCurve::Periodic(p, _) => Answer::ExactPeriodic(self.periodic_exactly(p)?),
            },
        };
        let picture = extras.picture.map(|options| self.picture(&answer, options)).transpose()?;
        Ok((answer, picture))
    }

    fn picture(&self, answer: &Answer, options: plot::Options) -> Outcome<String> {
        let (round, whole) = (Rational::to_f64, options.clone().interval(self.parameters()));
        match answer {
            Answer::Real(Solved { p, found, .. }) => self.draw([p, found.q()], found.r(), options),
            Answer::Complex(_) => {
                Err(invalid("a plot needs a real curve; leave it out for a complex one"))
            }
            Answer::Exact(p, found, _) => {
                self.draw([&p.map(round)?, &found.q().map(round)?], &found.r().map(round)?, options)
            }
            Answer::Periodic(Periodic { p, found, .. }) => Ok(plot::periodic(p, found, &whole)),
            Answer::ExactPeriodic(Periodic { p, found, .. }) => {
                Ok(plot::periodic(&p.map(round)?, &found.map(round)?, &whole))
            }
        }
    }

    fn options(&self) -> Options {
        let mut options = request::options(self.tolerance, self.frame, self.digits);
        if self.method == Some(Method::Paper) {
            options = options.method(reparam::Method::Paper);
        }
        if let Some(Count(index)) = self.index {
            options = options.index(index);
        }
        if self.interval.is_some() { options.interval(self.parameters()) } else { options }
    }

    /// The interval, or else the whole line.
    fn parameters(&self) -> RangeInclusive<f64> {
        self.interval.map_or(f64::NEG_INFINITY..=f64::INFINITY, |[start, end]| start.0..=end.0)
    }

    fn ranges(&self) -> Option<[RangeInclusive<f64>; 2]> {
        self.window.map(|[left, right, bottom, top]| [left.0..=right.0, bottom.0..=top.0])
    }

    fn check(&self) -> Outcome<()> {
        poly::check_interval(&self.parameters())?;
        if self.steps == Some(true) && self.method != Some(Method::Paper) {
            return Err(invalid(
                "the steps are those of the paper's method; ask for that method too",
            ));
        }
        let is_sound = |range: &RangeInclusive<f64>| {
            range.start() < range.end() && (range.end() - range.start()).is_finite()
        };
        if self.ranges().iter().flatten().all(is_sound) {
            Ok(())
        } else {
            Err(bounds::Error::Window.into())
        }
    }

    /// Solves in floating point.
    fn rounded(
        &self,
        p: Curve<Complex64>,
        text: Option<&str>,
        extras: &Extras,
        notes: &mut Notes,
    ) -> Outcome<Answer> {
        match p.into_real() {
            Ok(p) => {
                let mut solved = self.solved(p, text, extras.advice, notes)?;
                solved.add_proofs(text, self, extras.estimates, notes)?;
                Ok(Answer::Real(solved))
            }
            Err(_) if self.interval.is_some() || self.window.is_some() => Err(invalid(
                "an interval or a window needs a real curve; leave them out for a complex one",
            )),
            Err(p) => self.solved(p, text, extras.advice, notes).map(Answer::Complex),
        }
    }

    fn solved<T: Scalar>(
        &self,
        p: Curve<T>,
        text: Option<&str>,
        advises: bool,
        notes: &mut Notes,
    ) -> Outcome<Solved<T>> {
        let advises = advises && p.degree() <= SMALL_DEGREE;
        let is_plain = self.index.is_none() && self.method != Some(Method::Paper);
        let options = self.options().hint(is_plain && (self.hint == Some(true) || advises));
        let found = reparam::reparametrize_with(&p, &options)?;
        if found.is_acceptable() {
            warn_of_shape("curve", found.looks_alike(), self.frame == Some(Frame::Given), notes);
        }
        let candidates = (self.candidates == Some(true))
            .then(|| reparam::candidates(&p, &self.options()))
            .transpose()?;
        let proper_within =
            (advises || self.certify == Some(true)).then(|| proofs::radius(&p, text, notes));
        let remarks = Remarks::new(found.refused(), found.zeroed(), found.hint());
        let proofs = Proofs { proper_within, ..Proofs::default() };
        Ok(Solved { p, found, candidates, proofs, remarks, wants_steps: self.steps == Some(true) })
    }

    /// Solves in rational arithmetic.
    fn exactly(&self, p: Curve<Rational>) -> Outcome<Answer> {
        if self.index.is_some()
            || self.candidates == Some(true)
            || self.method == Some(Method::Paper)
        {
            return Err(invalid(
                "an exact answer has no choice of index, candidates or method; remove them",
            ));
        }
        let mut found = exact::reparametrize(&p)?;
        if self.interval.is_some() {
            found = found.without_pole_in(self.parameters());
        }
        let proofs = Proofs::of_exact(&p, found.r(), self)?;
        Ok(Answer::Exact(p, found, proofs))
    }

    /// The picture of an answer, over the interval and inside the window.
    pub fn draw(
        &self,
        [p, q]: [&Curve; 2],
        r: &RationalFunction,
        mut options: plot::Options,
    ) -> Outcome<String> {
        if self.interval.is_some() || self.window.is_some() {
            options = options.interval(self.parameters());
        }
        if let Some(window) = self.ranges() {
            options = options.window(window);
        }
        Ok(plot::tracing(p, q, r, &options)?)
    }
}
