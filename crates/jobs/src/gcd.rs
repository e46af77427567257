//! `gcd`.

use clap::ArgAction::SetTrue;
use poly::{Complex64, Poly, Scalar};

use crate::number::{Count, Float, Real};
use crate::request::{self, Frame, request};
use crate::written::{CurveField, PolyField};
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
        #[arg(skip)]
        f: PolyField<Float>,
        #[arg(skip)]
        g: PolyField<Float>,
        #[arg(skip)]
        polynomials: Vec<PolyField<Float>>,
    }
}

#[derive(Debug)]
pub enum Answer {
    Real(Found<f64>),
    Complex(Found<Complex64>),
}

#[derive(Debug)]
pub enum Found<T> {
    /// With its roots, if they could be computed.
    Divisor(egcd::Gcd<T>, Option<Vec<egcd::Root>>),
    Squarefree(egcd::Squarefree<T>),
}

impl Gcd {
    /// Answers for the polynomials in the fields, or else those of a `list` that reads as a curve does.
    pub fn run(mut self, list: Option<CurveField<Float>>, notes: &mut Notes) -> Outcome<Answer> {
        let fields = match (self.f.take(), self.g.take(), self.polynomials.take()) {
            (Some(f), g, None) => [f].into_iter().chain(g).collect(),
            (None, None, Some(list)) => list,
            _ => Vec::new(),
        };
        let polys = match list {
            Some(list) => listed(list, notes)?,
            None => fields.into_iter().map(|f| f.build(notes)).collect::<Result<_, _>>()?,
        };
        match (self.squarefree == Some(true), polys.len()) {
            (true, 0 | 2..) => Err(invalid("--squarefree takes one polynomial; give it as \"f\"")),
            (false, 0 | 1) => Err(invalid(
                "give either \"f\" and \"g\", or two or more \"polynomials\"; \
                 for the multiple roots of one, use --squarefree",
            )),
            _ => match polys.iter().map(Poly::to_real).collect::<Option<Vec<_>>>() {
                Some(real) => self.find(&real).map(Answer::Real),
                None => self.find(&polys).map(Answer::Complex),
            },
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

fn listed(list: CurveField<Float>, notes: &mut Notes) -> Outcome<Vec<Poly<Complex64>>> {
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

fn listed_polynomials(list: CurveField<Float>, notes: &mut Notes) -> Outcome<Vec<Poly<Complex64>>> {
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
    }
    let list = list.build(notes)?;
    if !list.is_polynomial() {
        return Err(invalid("a gcd is of polynomials; remove the denominators"));
    }
    Ok(list.coords().iter().map(|f| f.num().scale(f.den().coeff(0).finv())).collect())
}
