//! The prime fields of `poly`, with big integers as their input.

use std::ops::Deref;

use dashu_int::{IBig, Sign, Word};
pub(crate) use modular::LAZY_TERMS;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field(pub(crate) modular::Field);

impl Deref for Field {
    type Target = modular::Field;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// The supply of fields, by falling prime.
pub(crate) fn fields() -> impl Iterator<Item = Field> {
    modular::fields().map(Field)
}

impl Field {
    #[inline]
    pub(crate) fn of_integer(self, value: &IBig) -> u64 {
        let (sign, words) = value.as_sign_words();
        let shift = self.mul(self.element(1 << (Word::BITS - 1)), self.element(2));
        let digits = words.iter().rev().map(|&word| self.element(u128::from(word) as u64));
        let size = digits.reduce(|sum, digit| self.add(self.mul(sum, shift), digit)).unwrap_or(0);
        if sign == Sign::Negative { self.sub(0, size) } else { size }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_match_big_integers() {
        for field in fields().step_by(13).take(3) {
            let (a, b) = (-IBig::from(3).pow(200), IBig::from(7).pow(90));
            let (x, y) = (field.of_integer(&a), field.of_integer(&b));
            let residue =
                |n: IBig| (n % IBig::from(field.prime) + field.prime) % IBig::from(field.prime);
            assert_eq!(IBig::from(field.residue(field.mul(x, y))), residue(&a * &b));
            assert_eq!(IBig::from(field.residue(field.add(x, y))), residue(&a + &b));
            assert_eq!(field.residue(field.mul(x, field.invert(x))), 1);
        }
    }
}
