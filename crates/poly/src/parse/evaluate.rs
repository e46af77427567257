//! An expression tree to one rational function.

use syntax::{Expression, Node, Operation};

use crate::{Coefficient, Error, MAX_DEGREE, Poly, RationalFunction};

type Evaluated<T> = Result<RationalFunction<T>, syntax::Error>;

/// Word operations allowed for one text. Writing out the largest curve term by term needs less.
const WORK_LIMIT: f64 = 4e9;

/// What an operation on a coefficient of several words costs beyond its word products.
const BIG_NUMBER_OVERHEAD: f64 = 100.0;

/// Divides a constant denominator into the numerator, so `t/3` leaves a shared denominator alone.
pub(super) fn fold_constant<T: Coefficient>(
    f: RationalFunction<T>,
) -> Result<RationalFunction<T>, Error> {
    match f.den().coeffs() {
        [den] if !den.is_one() => RationalFunction::polynomial(f.num().map(|c| c.quotient(den))),
        _ => Ok(f),
    }
}

/// The cost of multiplying by `f`: its count of nonzero terms, weighted by their size.
fn weight<T: Coefficient>(f: &RationalFunction<T>) -> f64 {
    let terms = f.num().coeffs().iter().chain(f.den().coeffs()).filter(|c| !c.is_zero());
    terms.map(|c| c.words() as f64).sum()
}

/// The value of a number in the text.
pub(super) fn number<T: Coefficient>(digits: &str, at: usize) -> Result<T, syntax::Error> {
    let cause = if digits.contains("..") {
        "this is a range; give it as an interval"
    } else {
        "this number is malformed or out of range; correct it"
    };
    T::from_decimal(digits).ok_or_else(|| syntax::Error::new(at, cause))
}

/// The work spent on one text.
#[derive(Default)]
pub(super) struct Evaluator {
    work: f64,
}

impl Evaluator {
    pub(super) fn value<T: Coefficient>(&mut self, expression: &Expression<'_>) -> Evaluated<T> {
        let at = expression.at;
        let polynomial = match &expression.node {
            Node::Number(digits) => Poly::constant(number(digits, at)?),
            Node::Imaginary => Poly::constant(T::imaginary_unit().ok_or_else(|| {
                syntax::Error::new(at, "this is the imaginary unit, but real numbers are needed")
            })?),
            Node::Variable(_) => Poly::identity(),
            Node::Pi | Node::Call(..) => Poly::constant(super::constant::value(expression)?),
            Node::Negated(inner) => {
                let value: RationalFunction<T> = self.value(inner)?;
                return located(RationalFunction::new(-value.num(), value.den().clone()), at);
            }
            Node::Power(base, exponent, is_negative) => {
                let base = self.value(base)?;
                let power: RationalFunction<T> = self.power(base, *exponent, at)?;
                if !is_negative {
                    return Ok(power);
                }
                let inverse = RationalFunction::new(power.den().clone(), power.num().clone());
                return located(inverse.and_then(fold_constant), at);
            }
            Node::Chain(first, steps) => {
                let mut total = self.value(first)?;
                for step in steps {
                    let operand = self.value(&step.operand)?;
                    total = self.combine(total, step.operation, operand, step.at)?;
                    if matches!(step.operation, Operation::Multiply | Operation::Divide) {
                        total = located(fold_constant(total), step.at)?;
                    }
                }
                return Ok(total);
            }
        };
        located(RationalFunction::polynomial(polynomial), at)
    }

    fn power<T: Coefficient>(
        &mut self,
        base: RationalFunction<T>,
        exponent: usize,
        at: usize,
    ) -> Evaluated<T> {
        if base.degree().saturating_mul(exponent) > MAX_DEGREE {
            return located(Err(Error::Degree), at);
        }
        let is_variable = base == RationalFunction::identity();
        let mut coeffs = vec![T::zero(); if is_variable { exponent } else { 0 }];
        coeffs.push(T::one());
        let mut result = located(RationalFunction::polynomial(Poly::new(coeffs)), at)?;
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev().filter(|_| !is_variable) {
            result = self.combine(result.clone(), Operation::Multiply, result, at)?;
            if exponent >> bit & 1 == 1 {
                result = self.combine(result, Operation::Multiply, base.clone(), at)?;
            }
        }
        Ok(result)
    }

    /// Does one operation, unless it would pass the limit on degree or on work.
    fn combine<T: Coefficient>(
        &mut self,
        a: RationalFunction<T>,
        operation: Operation,
        b: RationalFunction<T>,
        at: usize,
    ) -> Evaluated<T> {
        let (a, b) = (located(fold_constant(a), at)?, located(fold_constant(b), at)?);
        let [[a_num, a_den], [b_num, b_den]] = [&a, &b].map(|f| f.parts().map(Poly::degree));
        let is_sum = matches!(operation, Operation::Add | Operation::Subtract);
        let termwise = is_sum && a.den() == b.den();
        let degree = match operation {
            _ if termwise => 0,
            Operation::Multiply => (a_num + b_num).max(a_den + b_den),
            Operation::Divide | Operation::Over => (a_num + b_den).max(a_den + b_num),
            _ => (a_num + b_den).max(b_num + a_den).max(a_den + b_den),
        };
        if degree > MAX_DEGREE {
            return located(Err(Error::Degree), at);
        }
        let length = (a_num + a_den + b_num + b_den + 4) as f64;
        let overhead = if T::one().words() > 1 { BIG_NUMBER_OVERHEAD } else { 10.0 };
        self.work += overhead * length;
        if !termwise {
            self.work += weight(&a) * (weight(&b) * overhead.sqrt() + (b_num + b_den) as f64);
        }
        if self.work > WORK_LIMIT {
            return Err(syntax::Error::past_limit(
                at,
                "this is too large to expand; give the coefficients",
            ));
        }
        let result = match operation {
            Operation::Add => a.try_add(&b),
            Operation::Subtract => a.try_sub(&b),
            Operation::Multiply => a.try_mul(&b),
            _ => a.try_div(&b),
        };
        let vanished = !is_sum && !a.num().is_zero() && !b.num().is_zero();
        if vanished && result.as_ref().is_ok_and(|f| f.num().is_zero()) {
            return Err(syntax::Error::new(at, "the result underflows to zero; rescale the curve"));
        }
        located(result, at)
    }
}

fn located<V>(result: Result<V, Error>, at: usize) -> Result<V, syntax::Error> {
    result.map_err(|error| match error {
        Error::ZeroDenominator => {
            syntax::Error::new(at, "this divides by zero; correct the divisor")
        }
        Error::NotFinite => syntax::Error::new(at, "the result overflows; rescale the curve"),
        Error::Degree => syntax::Error::past_limit(at, error.to_string()),
        _ => syntax::Error::new(at, error.to_string()),
    })
}
