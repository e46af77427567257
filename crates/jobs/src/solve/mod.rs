//! `solve`.

mod hint;
mod periodic;
mod proofs;

use std::ops::RangeInclusive;

use clap::ArgAction::SetTrue;
use exact::Rational;
use poly::{Complex64, Curve, RationalFunction, Scalar};
use reparam::{Options, Reparametrization};

use crate::number::{Count, Extended, Real};
use crate::request::{self, Digits, Frame, Method, request};
use crate::{Notes, Outcome, invalid};
pub use hint::nearest_reduction;
pub use periodic::{Periodic, Stretch, Stretches, exact_tracing};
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
    }
}

#[derive(Debug)]
pub enum Answer {
    Real(Solved<f64>),
    Complex(Solved<Complex64>),
}

#[derive(Debug)]
pub struct Solved<T> {
    pub p: Curve<T>,
    pub found: Reparametrization<T>,
    pub candidates: Option<Vec<Reparametrization<T>>>,
    pub proofs: Proofs,
}

impl Solve {
    pub fn options(&self) -> Options {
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
        let is_sound = |range: &RangeInclusive<f64>| {
            range.start() < range.end() && (range.end() - range.start()).is_finite()
        };
        if self.ranges().iter().flatten().all(is_sound) {
            Ok(())
        } else {
            Err(bounds::Error::Window.into())
        }
    }

    /// Solves in floating point. Theorem 5's estimates are made only if they are wanted.
    pub fn rounded(
        &self,
        p: Curve<Complex64>,
        wants_estimates: bool,
        notes: &mut Notes,
    ) -> Outcome<Answer> {
        self.check()?;
        match p.into_real() {
            Ok(p) => {
                let mut solved = self.solved(p, notes)?;
                solved.proofs.add(&solved.p, &solved.found, self, wants_estimates)?;
                Ok(Answer::Real(solved))
            }
            Err(_) if self.interval.is_some() || self.window.is_some() => Err(invalid(
                "an interval or a window needs a real curve; leave them out for a complex one",
            )),
            Err(p) => self.solved(p, notes).map(Answer::Complex),
        }
    }

    fn solved<T: Scalar>(&self, p: Curve<T>, notes: &mut Notes) -> Outcome<Solved<T>> {
        let found = reparam::reparametrize_with(&p, &self.options())?;
        if found.is_acceptable() && !found.looks_alike() {
            let cause = match self.frame {
                Some(Frame::Given) => "only the distance was asked for",
                _ => "noise of the tolerance could have changed P that much",
            };
            notes.warnings.push(format!(
                "Q(R) is visibly another curve than P, but {cause}; see its shape change"
            ));
        }
        let candidates = (self.candidates == Some(true))
            .then(|| reparam::candidates(&p, &self.options()))
            .transpose()?;
        let proper_within = (self.certify == Some(true)).then(|| bounds::proper_within(&p));
        Ok(Solved { p, found, candidates, proofs: Proofs { proper_within, ..Proofs::default() } })
    }

    /// Solves in rational arithmetic.
    pub fn exactly(&self, p: &Curve<Rational>) -> Outcome<(exact::Reparametrization, Proofs)> {
        self.check()?;
        if self.index.is_some()
            || self.candidates == Some(true)
            || self.method == Some(Method::Paper)
        {
            return Err(invalid(
                "an exact answer has no choice of index, candidates or method; remove them",
            ));
        }
        let found = exact::reparametrize(p)?;
        let proofs = Proofs::of_exact(p, found.r(), self)?;
        Ok((found, proofs))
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
