//! An expanded numerator or denominator that remembers the factors it was written with.

use std::rc::Rc;

use num_traits::One;

use super::element::Element;

/// Each factor that is not constant, with its exponent.
type Factors<E> = Vec<(Rc<E>, usize)>;

/// `value` is `scale` times the product of the factors.
#[derive(Clone)]
pub(super) struct Factored<E: Element> {
    pub(super) value: Rc<E>,
    pub(super) scale: E::Scalar,
    pub(super) factors: Factors<E>,
}

impl<E: Element> Factored<E> {
    /// An element whose factors are not known.
    pub(super) fn new(value: E) -> Self {
        let value = Rc::new(value);
        match value.as_constant() {
            Some(scale) => Self { value, scale, factors: Vec::new() },
            None => Self { factors: vec![(value.clone(), 1)], value, scale: One::one() },
        }
    }

    pub(super) fn one() -> Self {
        Self::new(E::constant(One::one()))
    }

    pub(super) fn is_one(&self) -> bool {
        self.value.as_constant().is_some_and(|constant| constant.is_one())
    }

    /// The multiple that `change` makes of it.
    pub(super) fn scaled(&self, change: impl Fn(&E::Scalar) -> E::Scalar) -> Self {
        let (scale, factors) = (change(&self.scale), self.factors.clone());
        Self { value: self.value.each(change).into(), scale, factors }
    }

    /// The product of the two, whose expansion is `value`.
    pub(super) fn product(&self, other: &Self, value: E) -> Self {
        let mut factors = self.factors.clone();
        for (factor, exponent) in &other.factors {
            match position(&factors, factor) {
                Some(known) => factors[known].1 += exponent,
                None => factors.push((factor.clone(), *exponent)),
            }
        }
        Self { value: value.into(), scale: self.scale.clone() * other.scale.clone(), factors }
    }

    /// The factors that each has beyond those of the other, if the two have any in common.
    pub(super) fn unshared(&self, other: &Self) -> Option<[Factors<E>; 2]> {
        let (mut own, mut others, mut shares) =
            (self.factors.clone(), other.factors.clone(), false);
        for (factor, exponent) in &mut own {
            if let Some(known) = position(&others, factor) {
                let shared = others[known].1.min(*exponent);
                *exponent -= shared;
                others[known].1 -= shared;
                shares = true;
            }
        }
        shares.then_some([own, others])
    }
}

fn position<E: Element>(factors: &Factors<E>, wanted: &Rc<E>) -> Option<usize> {
    factors.iter().position(|(factor, _)| Rc::ptr_eq(factor, wanted) || factor.is_same(wanted))
}
