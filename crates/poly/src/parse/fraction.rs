//! An expression tree to a fraction, over series of sines and cosines or polynomials in two variables.

use num_traits::{One, Zero};
use syntax::{Error, Expression, Node, Operation};

use super::constant;
use super::evaluate::number;
use crate::Coefficient;

/// Word operations allowed for one text.
const WORK_LIMIT: f64 = 1e9;

/// What an exact operation costs beyond its word products.
const EXACT_OVERHEAD: f64 = 30.0;

/// What the numerator and the denominator are.
pub(crate) trait Element: Clone + PartialEq {
    type Scalar: Coefficient;

    /// What is said of a product that is past the limit.
    const LIMIT: &str;

    fn constant(value: Self::Scalar) -> Self;
    fn as_constant(&self) -> Option<Self::Scalar>;
    fn coefficients(&self) -> impl Iterator<Item = &Self::Scalar>;
    fn each(&self, change: impl Fn(&Self::Scalar) -> Self::Scalar) -> Self;
    fn plus(&self, other: &Self) -> Self;

    /// `None` past the limit.
    fn times(&self, other: &Self) -> Option<Self>;
}

pub(crate) type Fraction<E> = Result<[E; 2], Error>;

/// Expands the formulas of one text.
pub(crate) struct Expander<'a, E> {
    /// The value of a variable or of a call, or `None` if it is to be a constant.
    leaf: &'a dyn Fn(&Expression<'_>) -> Option<Fraction<E>>,
    work: f64,
}

pub(crate) fn whole<E: Element>(num: E) -> [E; 2] {
    [num, E::constant(One::one())]
}

impl<'a, E: Element> Expander<'a, E> {
    pub(crate) fn new(leaf: &'a dyn Fn(&Expression<'_>) -> Option<Fraction<E>>) -> Self {
        Self { leaf, work: 0.0 }
    }

    pub(crate) fn value(&mut self, expression: &Expression<'_>) -> Fraction<E> {
        let (at, scalar) = (expression.at, |value| whole(E::constant(value)));
        match &expression.node {
            Node::Number(digits) => number(digits, at).map(scalar),
            Node::Negated(inner) => {
                self.value(inner).map(|[num, den]| [num.each(|c| -c.clone()), den])
            }
            Node::Power(base, exponent, is_negative) => {
                let (base, mut power) = (self.value(base)?, scalar(One::one()));
                for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
                    power = self.combine(&power, Operation::Multiply, &power, at)?;
                    if exponent >> bit & 1 == 1 {
                        power = self.combine(&power, Operation::Multiply, &base, at)?;
                    }
                }
                if *is_negative {
                    self.combine(&scalar(One::one()), Operation::Divide, &power, at)
                } else {
                    Ok(power)
                }
            }
            Node::Chain(first, steps) => {
                let mut total = self.value(first)?;
                for step in steps {
                    let operand = self.value(&step.operand)?;
                    total = self.combine(&total, step.operation, &operand, step.at)?;
                }
                Ok(total)
            }
            _ => match (self.leaf)(expression) {
                Some(fraction) => settled(fraction?, at),
                None => constant::value(expression).map(scalar),
            },
        }
    }

    pub(crate) fn combine(
        &mut self,
        [a, b]: &[E; 2],
        operation: Operation,
        [c, d]: &[E; 2],
        at: usize,
    ) -> Fraction<E> {
        let signed =
            |x: E| if operation == Operation::Subtract { x.each(|c| -c.clone()) } else { x };
        let parts = match operation {
            Operation::Multiply if b == c => [a.clone(), d.clone()],
            Operation::Multiply if a == d => [c.clone(), b.clone()],
            Operation::Multiply => [self.product(a, c, at)?, self.product(b, d, at)?],
            Operation::Divide | Operation::Over if b == d => [a.clone(), c.clone()],
            Operation::Divide | Operation::Over => {
                [self.product(a, d, at)?, self.product(b, c, at)?]
            }
            _ if b == d => {
                self.spend(
                    a.coefficients().chain(c.coefficients()).map(|c| c.words() as f64).sum(),
                    at,
                )?;
                [a.plus(&signed(c.clone())), b.clone()]
            }
            _ => [
                self.product(a, d, at)?.plus(&signed(self.product(c, b, at)?)),
                self.product(b, d, at)?,
            ],
        };
        settled(parts, at)
    }

    fn product(&mut self, a: &E, b: &E, at: usize) -> Result<E, Error> {
        let weight = |x: &E| {
            x.coefficients().filter(|c| !c.is_zero()).map(|c| c.words() as f64).sum::<f64>()
        };
        self.spend(
            (weight(a) + 1.0) * (weight(b) + b.coefficients().count() as f64)
                + a.coefficients().count() as f64,
            at,
        )?;
        let product = a.times(b).ok_or_else(|| Error::past_limit(at, E::LIMIT))?;
        if weight(&product) == 0.0 && weight(a) * weight(b) > 0.0 {
            return Err(Error::new(at, "the result underflows to zero; rescale it"));
        }
        Ok(product)
    }

    fn spend(&mut self, operations: f64, at: usize) -> Result<(), Error> {
        self.work += operations
            * if E::Scalar::one().rounded_size().is_some() { 1.0 } else { EXACT_OVERHEAD };
        if self.work > WORK_LIMIT {
            return Err(Error::past_limit(
                at,
                "this is too large to expand; give the coefficients",
            ));
        }
        Ok(())
    }
}

/// The fraction with a constant denominator divided out. Fails unless it is a finite one.
fn settled<E: Element>([num, den]: [E; 2], at: usize) -> Fraction<E> {
    let parts = match den.as_constant() {
        Some(divisor) if divisor.is_zero() => {
            return Err(Error::new(at, "this divides by zero; correct the divisor"));
        }
        Some(divisor) if !divisor.is_one() => whole(num.each(|c| c.quotient(&divisor))),
        _ => [num, den],
    };
    let is_finite = parts.iter().flat_map(E::coefficients).all(Coefficient::is_finite);
    is_finite.then_some(parts).ok_or_else(|| Error::new(at, "the result overflows; rescale it"))
}
