//! `gcd`.

use clap::ArgAction::SetTrue;
use exact::Rational;
use poly::{Coefficient, Complex64, Poly, Scalar};
use serde::{Deserialize, Deserializer, de};
use serde_json::value::RawValue;

use crate::number::{Count, Exact, Float, Number, Real};
use crate::request::{self, Frame, request};
use crate::written::{CurveField, Given, PolyField};
use crate::{Because, Failure, Kind, Notes, Outcome, invalid};

request! {
    Gcd, takes_curve: false {
        /// The largest relative change in the coefficients that is accepted [default: 1e-8]
        #[arg(long, value_name = "E", value_parser = request::positive, allow_hyphen_values = true)]
        tolerance: Real,
        /// Where an answer must be near [default: own]
        #[arg(long, value_enum)]
        frame: Frame,
        /// Find the nearest common divisor of this degree, however far
        #[arg(long, value_name = "K", value_parser = request::count::<0>, conflicts_with = "tolerance")]
        degree: Count,
        /// Take one polynomial, and find its distinct roots and their multiplicities
        #[arg(long, action = SetTrue)]
        squarefree: bool,
        /// Read the coefficients without rounding, and give the exact gcd
        #[arg(long, action = SetTrue, conflicts_with_all = ["tolerance", "degree", "squarefree"])]
        exact: bool,
        #[arg(skip)]
        f: Polynomial,
        #[arg(skip)]
        g: Polynomial,
        #[arg(skip)]
        polynomials: Vec<Polynomial>,
    }
}

/// A polynomial of a record, which may say only later that its numbers are exact.
#[derive(Clone, Debug)]
pub enum Polynomial {
    Read(PolyField<Float>, Box<RawValue>),
    Rounded(PolyField<Float>),
    Exact(PolyField<Exact>),
}

impl<'de> Deserialize<'de> for Polynomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        Ok(Self::Read(serde_json::from_str(raw.get()).map_err(de::Error::custom)?, raw))
    }
}

impl Polynomial {
    fn rounded(self) -> Outcome<PolyField<Float>> {
        match self {
            Self::Read(field, _) | Self::Rounded(field) => Ok(field),
            Self::Exact(_) => Err(invalid("the polynomial is exact; ask for an exact gcd")),
        }
    }

    fn exact(self) -> Outcome<PolyField<Exact>> {
        match self {
            Self::Read(_, raw) => {
                serde_json::from_str(raw.get()).map_err(|error| invalid(error.to_string()))
            }
            Self::Exact(field) => Ok(field),
            Self::Rounded(_) => {
                Err(invalid("the polynomial is rounded; ask for a gcd within a tolerance"))
            }
        }
    }
}

#[derive(Debug)]
pub enum Answer {
    Real(Found<f64>),
    Complex(Found<Complex64>),
    /// The gcd and the cofactors.
    Exact(Poly<Rational>, Vec<Poly<Rational>>),
}

#[derive(Debug)]
pub enum Found<T> {
    /// With its roots, if they could be computed.
    Divisor(egcd::Gcd<T>, Option<Vec<egcd::Root>>),
    Squarefree(egcd::Squarefree<T>),
}

impl Gcd {
    /// Answers for the polynomials in the fields, or else those of a `list` that reads as a curve or as one
    /// fraction does.
    pub fn run(mut self, list: Option<Given>, notes: &mut Notes) -> Outcome<Answer> {
        let fields = match (self.f.take(), self.g.take(), self.polynomials.take()) {
            (Some(f), g, None) => [f].into_iter().chain(g).collect(),
            (None, None, Some(list)) => list,
            _ => Vec::new(),
        };
        if self.exact == Some(true) {
            if self.degree.is_some() || self.squarefree == Some(true) {
                return Err(invalid(
                    "an exact gcd has no choice of degree, and finds no roots; remove that",
                ));
            }
            let polys = match list {
                Some(Given::Exact(list)) => listed(list, notes)?,
                _ => fields.into_iter().map(|f| f.exact()?.build(notes)).collect::<Outcome<_>>()?,
            };
            self.check_count(polys.len())?;
            return Ok(exact::gcd(&polys).map(|(gcd, cofactors)| Answer::Exact(gcd, cofactors))?);
        }
        let polys = match list {
            Some(Given::Rounded(list)) => listed(list, notes)?,
            _ => fields.into_iter().map(|f| f.rounded()?.build(notes)).collect::<Outcome<_>>()?,
        };
        self.check_count(polys.len())?;
        match polys.iter().map(Poly::to_real).collect::<Option<Vec<_>>>() {
            Some(real) => self.find(&real).map(Answer::Real),
            None => self.find(&polys).map(Answer::Complex),
        }
    }

    fn check_count(&self, count: usize) -> Outcome<()> {
        match (self.squarefree == Some(true), count) {
            (true, 0 | 2..) => Err(invalid("--squarefree takes one polynomial; give it as \"f\"")),
            (false, 0 | 1) => Err(invalid(
                "give either \"f\" and \"g\", two or more \"polynomials\", or one typed fraction; \
                 for the multiple roots of one, use --squarefree",
            )),
            _ => Ok(()),
        }
    }

    fn find<T: Scalar>(&self, polys: &[Poly<T>]) -> Outcome<Found<T>> {
        let options = egcd::Options::new().frame(request::frame(self.frame));
        let options = match self.degree {
            Some(Count(degree)) => options.degree(degree),
            None => options.tolerance(request::tolerance(self.tolerance)),
        };
        if let [single] = polys {
            return Ok(Found::Squarefree(egcd::squarefree(single, &options)?));
        }
        let found = egcd::gcd_with(polys, &options)?;
        let roots = found.roots().ok();
        Ok(Found::Divisor(found, roots))
    }
}

fn listed<N: Number>(list: CurveField<N>, notes: &mut Notes) -> Outcome<Vec<Poly<N::Value>>> {
    let polys = listed_polynomials(list, notes)?;
    if polys.iter().all(|p| p.degree() == 0) {
        return Err(coefficients());
    }
    Ok(polys)
}

fn coefficients() -> Failure {
    Kind::Syntax.because(
        "these look like coefficients, whose order is not known; write polynomials in t, or {\"f\": [...], \"g\": [...]} with the constant terms first",
    )
}

fn listed_polynomials<N: Number>(
    list: CurveField<N>,
    notes: &mut Notes,
) -> Outcome<Vec<Poly<N::Value>>> {
    if let CurveField::Typed(text, _) = &list {
        // A name that only labels a list, as in `num = [1, 3, 2]`, is no variable.
        let mut values =
            text.split(['\n', ';']).map(|line| line.split_once('=').map_or(line, |sides| sides.1));
        if !values.any(|value| value.contains(|c: char| c.is_alphabetic() && !"eE".contains(c))) {
            return Err(coefficients());
        }
        if let Ok(single) = Poly::read(text, notes) {
            return Ok(vec![single]);
        }
        if let Ok([fraction]) = poly::read_functions(text, true, notes).as_deref() {
            return Ok(fraction.parts().map(Poly::clone).into());
        }
    }
    let list = list.build(notes)?;
    if !list.is_polynomial() {
        return Err(invalid("a gcd is of polynomials; remove the denominators"));
    }
    Ok(list.coords().iter().map(|f| f.num().map(|c| c.quotient(&f.den().coeff(0)))).collect())
}
