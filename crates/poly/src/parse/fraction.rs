//! An expression tree to a numerator and a denominator.

use std::rc::Rc;

use num_traits::{One, Zero};
use syntax::{Error, Expression, Node, Operation};

use super::constant::{self, Conversion, Real, not_real, number};
use super::element::Element;
use super::factored::Factored;
use crate::Coefficient;

/// Word operations allowed for one text. Writing out the largest curve term by term needs less.
const WORK_LIMIT: f64 = 4e9;

/// What an operation costs beyond its word products, on a double and on a number of several words.
const OVERHEAD: f64 = 10.0;
const BIG_NUMBER_OVERHEAD: f64 = 100.0;

/// A numerator and a denominator.
pub(crate) type Fraction<E> = Result<[E; 2], Error>;

/// The value of a variable or of a call, or `None` if it is to be a constant.
type Leaf<'a, E> = &'a dyn Fn(&Expression<'_>) -> Option<Fraction<E>>;

/// Expands the formulas of one text, and works out its constants in `N`.
pub(crate) struct Expander<'a, E: Element, N> {
    leaf: Leaf<'a, E>,
    convert: Conversion<N, E::Scalar>,
    work: f64,
}

pub(crate) fn whole<E: Element>(num: E) -> [E; 2] {
    [num, E::constant(One::one())]
}

impl<'a, E: Element, N: Real> Expander<'a, E, N> {
    pub(crate) fn new(leaf: Leaf<'a, E>, convert: Conversion<N, E::Scalar>) -> Self {
        Self { leaf, convert, work: 0.0 }
    }

    pub(crate) fn expand(&mut self, expression: &Expression<'_>) -> Fraction<E> {
        Ok(self.value(expression)?.map(|part| {
            drop(part.factors);
            Rc::unwrap_or_clone(part.value)
        }))
    }

    fn value(&mut self, expression: &Expression<'_>) -> Fraction<Factored<E>> {
        let (at, scalar) = (expression.at, |value| whole(E::constant(value)).map(Factored::new));
        match &expression.node {
            Node::Number(digits) => number(digits, at).map(scalar),
            Node::Imaginary => E::Scalar::imaginary_unit().map(scalar).ok_or_else(|| not_real(at)),
            Node::Negated(inner) => {
                self.value(inner).map(|[num, den]| [num.scaled(|c| -c.clone()), den])
            }
            Node::Power(base, exponent, is_negative) => {
                let [num, den] = divided_out(self.value(base)?);
                let mut power =
                    [self.power(&num, *exponent, at)?, self.power(&den, *exponent, at)?];
                if *is_negative {
                    power.reverse();
                }
                checked(divided_out(power), at)
            }
            Node::Chain(first, steps) => {
                let mut total = self.value(first)?;
                for step in steps {
                    let operand = self.value(&step.operand)?;
                    total = self.combine(total, step.operation, operand, step.at)?;
                }
                Ok(total)
            }
            _ => match (self.leaf)(expression) {
                Some(fraction) => checked(divided_out(fraction?.map(Factored::new)), at),
                None => constant::value(expression, self.convert).map(scalar),
            },
        }
    }

    fn combine(
        &mut self,
        left: [Factored<E>; 2],
        operation: Operation,
        right: [Factored<E>; 2],
        at: usize,
    ) -> Fraction<Factored<E>> {
        let (left, [c, d]) = (divided_out(left), divided_out(right));
        let parts = match operation {
            Operation::Add => self.sum(left, [c, d], at)?,
            Operation::Subtract => self.sum(left, [c.scaled(|x| -x.clone()), d], at)?,
            Operation::Multiply => self.multiply(left, [c, d], at)?,
            Operation::Divide | Operation::Over => self.multiply(left, checked([d, c], at)?, at)?,
        };
        let keeps_divisor = E::KEEPS_DIVISORS && operation == Operation::Over;
        checked(if keeps_divisor { parts } else { divided_out(parts) }, at)
    }

    /// A denominator that is the other's numerator cancels, as in tan t · cos t.
    fn multiply(
        &mut self,
        [a, b]: [Factored<E>; 2],
        [c, d]: [Factored<E>; 2],
        at: usize,
    ) -> Fraction<Factored<E>> {
        if b.value.is_same(&c.value) {
            Ok([a, d])
        } else if !d.factors.is_empty() && a.value.is_same(&d.value) {
            Ok([c, b])
        } else {
            Ok([self.product(&a, &c, at)?, self.product(&b, &d, at)?])
        }
    }

    /// The sum, over the least common multiple of the factors that the denominators were written with.
    fn sum(
        &mut self,
        [a, b]: [Factored<E>; 2],
        [c, d]: [Factored<E>; 2],
        at: usize,
    ) -> Fraction<Factored<E>> {
        let (mut left, mut right, mut den) = (a, c, b.clone());
        if !b.value.is_same(&d.value) {
            let [only_b, only_d] = match b.unshared(&d) {
                Some([own, others]) => {
                    [self.expanded(b.scale, own, at)?, self.expanded(d.scale, others, at)?]
                }
                None => [b, d],
            };
            left = self.product(&left, &only_d, at)?;
            right = self.product(&right, &only_b, at)?;
            den = self.product(&den, &only_d, at)?;
        }
        self.spend([&left, &right], 0.0, at)?;
        Ok([Factored::new(left.value.plus(&right.value)), den])
    }

    fn expanded(
        &mut self,
        scale: E::Scalar,
        factors: Vec<(Rc<E>, usize)>,
        at: usize,
    ) -> Result<Factored<E>, Error> {
        let mut total = Factored::new(E::constant(scale));
        for (factor, exponent) in factors {
            let power = self.power(&Factored::new(Rc::unwrap_or_clone(factor)), exponent, at)?;
            total = self.product(&total, &power, at)?;
        }
        Ok(total)
    }

    fn power(
        &mut self,
        base: &Factored<E>,
        exponent: usize,
        at: usize,
    ) -> Result<Factored<E>, Error> {
        if let Some(value) = base.value.free_power(exponent).filter(|_| exponent > 0) {
            let factors = vec![(base.value.clone(), exponent)];
            return Ok(Factored { value: value.into(), scale: One::one(), factors });
        }
        let mut power = Factored::one();
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = self.product(&power, &power, at)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, base, at)?;
            }
        }
        Ok(power)
    }

    fn product(
        &mut self,
        a: &Factored<E>,
        b: &Factored<E>,
        at: usize,
    ) -> Result<Factored<E>, Error> {
        if a.is_one() || b.is_one() {
            return Ok(if a.is_one() { b } else { a }.clone());
        }
        let words = |x: &E| {
            x.coefficients().filter(|c| !c.is_zero()).map(|c| c.words() as f64).sum::<f64>()
        };
        let (first, second) = (words(&a.value), words(&b.value));
        let per_word = second * overhead::<E>().sqrt() + b.value.coefficients().count() as f64;
        self.spend([a, b], E::PRODUCTS * first * per_word, at)?;
        let product = a.value.times(&b.value).ok_or_else(|| Error::past_limit(at, E::LIMIT))?;
        if words(&product) == 0.0 && first * second > 0.0 {
            return Err(Error::new(at, "the result underflows to zero; rescale it"));
        }
        Ok(a.product(b, product))
    }

    /// Counts one pass over the operands, and so many word products.
    fn spend(
        &mut self,
        operands: [&Factored<E>; 2],
        products: f64,
        at: usize,
    ) -> Result<(), Error> {
        let length: usize = operands.iter().map(|x| x.value.coefficients().count() + 2).sum();
        self.work += overhead::<E>() * length as f64 + products;
        if self.work > WORK_LIMIT {
            let message = "this is too large to expand; give the coefficients";
            return Err(Error::past_limit(at, message));
        }
        Ok(())
    }
}

fn overhead<E: Element>() -> f64 {
    if E::Scalar::one().words() > 1 { BIG_NUMBER_OVERHEAD } else { OVERHEAD }
}

/// Divides a constant denominator into the numerator, so that `t/3` leaves a shared denominator alone.
fn divided_out<E: Element>([num, den]: [Factored<E>; 2]) -> [Factored<E>; 2] {
    match den.value.as_constant() {
        Some(divisor) if !divisor.is_one() && !divisor.is_zero() => {
            [num.scaled(|c| c.quotient(&divisor)), Factored::one()]
        }
        _ => [num, den],
    }
}

/// Fails unless the fraction is a finite one.
fn checked<E: Element>(parts: [Factored<E>; 2], at: usize) -> Fraction<Factored<E>> {
    if parts[1].value.coefficients().all(Zero::is_zero) {
        return Err(Error::new(at, "this divides by zero; correct the divisor"));
    }
    let is_finite = parts.iter().flat_map(|part| part.value.coefficients()).all(|c| c.is_finite());
    is_finite.then_some(parts).ok_or_else(|| Error::new(at, "the result overflows; rescale it"))
}
