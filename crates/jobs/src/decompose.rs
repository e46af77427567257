//! `decompose`.

use clap::ArgAction::SetTrue;
use poly::{Complex64, RationalFunction};

use crate::number::{Extended, Float, Real};
use crate::remarks::{Remarks, SMALL_DEGREE, warn_of_shape};
use crate::request::{self, Digits, request};
use crate::written::{Coordinate, CurveField, further_down};
use crate::{Notes, Outcome, invalid};

request! {
    Decompose, takes_curve: false {
        /// The largest relative change in the coefficients that is accepted [default: 1e-8]
        #[arg(long, value_name = "E", value_parser = request::positive, allow_hyphen_values = true)]
        tolerance: Real,
        /// The digits of the parts [default: short, or full with --json]
        #[arg(long, value_enum)]
        digits: Digits,
        /// Compare the values only for t from A to B; either may be inf
        #[arg(long, value_name = "A,B", value_parser = request::interval, allow_hyphen_values = true)]
        interval: [Extended; 2],
        /// If nothing is found, name the tolerance that would reduce it [default: in plain output, for a small degree]
        #[arg(long, action = SetTrue)]
        hint: bool,
        #[arg(skip)]
        f: Coordinate<Float>,
    }
}

impl Decompose {
    /// Answers for the field `f`, or else for a function that was read as a curve is. The chain comes
    /// with the function's degree.
    pub fn run(
        self,
        bare: Option<CurveField<Float>>,
        advises: bool,
        notes: &mut Notes,
    ) -> Outcome<(reparam::Chain, usize, Remarks)> {
        let f: RationalFunction<Complex64> = match (self.f, bare) {
            (Some(f), _) => f.rational()?,
            (None, Some(CurveField::Typed(text, lines))) => {
                poly::read_functions(&text, true, notes)
                    .map_err(|error| further_down(error, lines))?
                    .remove(0)
            }
            (None, Some(CurveField::Coordinates(mut list))) if list.len() == 1 => {
                list.remove(0).rational()?
            }
            _ => {
                return Err(invalid(
                    "the record has no \"f\"; give one polynomial or rational function",
                ));
            }
        };
        let (Some(num), Some(den)) = (f.num().to_real(), f.den().to_real()) else {
            return Err(invalid("the function is complex; give a real one"));
        };
        if f.degree() == 0 {
            return Err(invalid("the function is a constant; give one that varies"));
        }
        let hint = self.hint == Some(true) || (advises && f.degree() <= SMALL_DEGREE);
        let mut options = request::options(self.tolerance, None, self.digits).hint(hint);
        if let Some([start, end]) = self.interval {
            options = options.interval(start.0..=end.0);
        }
        let chain = reparam::decompose(&RationalFunction::new(num, den)?, &options)?;
        if chain.is_capped() {
            notes.warnings.push("the degree is so high that some splits were not tried".to_owned());
        }
        warn_of_shape("function", chain.looks_alike(), false, notes);
        let remarks = Remarks::new(chain.refused(), &[], chain.hint());
        Ok((chain, f.degree(), remarks))
    }
}
