//! A constant known exactly, as a rational number times powers of named irrational ones.
//!
//! It decides whether a phase is a multiple of π/2, and whether two frequencies are in a ratio. Every
//! equality that it finds is true. It misses some, such as √8 = 2√2.

use std::collections::BTreeMap;

const PI: &str = "π";

/// A constant whose name would be longer than this is not followed.
const MAX_NAME: usize = 1000;

/// `num`/`den` in lowest terms, with `den` positive, times each named number to its power.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Symbol {
    num: i128,
    den: i128,
    powers: BTreeMap<String, i32>,
}

impl Symbol {
    pub(super) fn whole(num: i128) -> Self {
        Self { num, den: 1, powers: BTreeMap::new() }
    }

    pub(super) fn pi() -> Self {
        Self { powers: [(PI.to_owned(), 1)].into(), ..Self::whole(1) }
    }

    /// A number of which only the name is known. Equal names must mean equal numbers.
    pub(super) fn named(name: String) -> Option<Self> {
        (name.len() <= MAX_NAME).then(|| Self { powers: [(name, 1)].into(), ..Self::whole(1) })
    }

    /// The value of an unsigned decimal that is well formed.
    pub(super) fn decimal(text: &str) -> Option<Self> {
        let as_ratio = || {
            let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            let fraction = fraction.trim_end_matches('0');
            let digits = Self::whole(format!("0{whole}{fraction}").parse().ok()?);
            let shift = exponent.parse::<i32>().ok()?.checked_sub(fraction.len() as i32)?;
            let power = Self::whole(10_i128.checked_pow(shift.unsigned_abs())?);
            digits.times(&if shift < 0 { power.inverse()? } else { power })
        };
        as_ratio().or_else(|| Self::named(text.to_owned()))
    }

    fn reduced(num: i128, den: i128, mut powers: BTreeMap<String, i32>) -> Option<Self> {
        let (mut divisor, mut rest) = (num.checked_abs()?, den.checked_abs()?);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        let divisor = divisor * den.signum();
        powers.retain(|_, power| *power != 0 && num != 0);
        let is_short = powers.keys().map(String::len).sum::<usize>() <= MAX_NAME;
        is_short.then_some(Self {
            num: num.checked_div(divisor)?,
            den: den.checked_div(divisor)?,
            powers,
        })
    }

    pub(super) fn is_zero(&self) -> bool {
        self.num == 0
    }

    pub(super) fn negated(self) -> Self {
        Self { num: -self.num, ..self }
    }

    pub(super) fn inverse(&self) -> Option<Self> {
        let powers = self.powers.iter().map(|(name, power)| (name.clone(), -power));
        Self::reduced(self.den, self.num, powers.collect())
    }

    pub(super) fn times(&self, other: &Self) -> Option<Self> {
        let mut powers = self.powers.clone();
        for (name, more) in &other.powers {
            let power = powers.entry(name.clone()).or_default();
            *power = power.checked_add(*more).filter(|&sum| sum != i32::MIN)?;
        }
        Self::reduced(self.num.checked_mul(other.num)?, self.den.checked_mul(other.den)?, powers)
    }

    pub(super) fn plus(&self, other: &Self) -> Option<Self> {
        if self.is_zero() || other.is_zero() {
            return Some(if self.is_zero() { other } else { self }.clone());
        }
        if self.powers != other.powers {
            return Self::named(format!("{self:?} + {other:?}"));
        }
        let num = self.num.checked_mul(other.den)?.checked_add(other.num.checked_mul(self.den)?)?;
        Self::reduced(num, self.den.checked_mul(other.den)?, self.powers.clone())
    }

    /// The number in quarter turns, modulo 4, if it is a whole number of them.
    pub(super) fn quarters(&self) -> Option<usize> {
        let count = self.times(&Self::whole(2))?.times(&Self::pi().inverse()?)?;
        (count.den == 1 && count.powers.is_empty()).then(|| count.num.rem_euclid(4) as usize)
    }

    /// The numerator and the denominator, if the number is rational or a rational multiple of π.
    pub(super) fn ratio(&self) -> Option<[i128; 2]> {
        (self.powers.is_empty() || self.powers == Self::pi().powers).then_some([self.num, self.den])
    }
}
