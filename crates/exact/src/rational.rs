use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_traits::{One, Zero};
use poly::Coefficient;

use crate::{Error, MAX_BITS};

/// The most decimal digits in a number that is read, counting its exponent.
const MAX_DIGITS: usize = MAX_BITS * 3 / 10;

/// A rational number of any size, in lowest terms.
///
/// It reads and prints `3`, `-1/3`, and reads `0.1` and `1e-40` without rounding.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rational(pub(crate) RBig);

impl Rational {
    /// The nearest `f64`, which may be infinite.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }

    /// The quotient, or `None` if `divisor` is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| Self(&self.0 / &divisor.0))
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self(value.into())
    }
}

impl TryFrom<f64> for Rational {
    type Error = Error;

    /// The exact value of a finite float.
    fn try_from(value: f64) -> Result<Self, Error> {
        RBig::try_from(value).map(Self).map_err(|_| poly::Error::NotFinite.into())
    }
}

impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Ok(whole) = text.parse::<i64>() {
            return Ok(whole.into());
        }
        let signed = |text: &str| match text.trim().strip_prefix(['-', '−']) {
            Some(size) => Self::from_decimal(size).map(Self::neg),
            None => Self::from_decimal(text.trim().strip_prefix('+').unwrap_or(text.trim())),
        };
        let value = match text.split_once('/') {
            Some((num, den)) => {
                signed(num).zip(signed(den)).and_then(|(num, den)| num.checked_div(&den))
            }
            None => signed(text),
        };
        value.ok_or_else(|| Error::Number(text.chars().take(40).collect()))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Most are small, and the machine's own integers print several times as fast.
        match (i64::try_from(self.0.numerator()), u64::try_from(self.0.denominator())) {
            (Ok(whole), Ok(1)) => whole.fmt(f),
            (Ok(num), Ok(den)) if f.width().is_none() && !f.sign_plus() => write!(f, "{num}/{den}"),
            _ => self.0.fmt(f),
        }
    }
}

fn whole_number(digits: &str) -> Option<UBig> {
    if digits.len() > MAX_DIGITS || !digits.bytes().all(|b| b.is_ascii_digit()) {
        return None;
    }
    digits.parse::<u64>().map(UBig::from).or_else(|_| digits.parse()).ok()
}

impl Coefficient for Rational {
    fn from_decimal(text: &str) -> Option<Self> {
        if let Some(whole) = whole_number(text) {
            return Some(Self(whole.into()));
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = IBig::from(whole_number(&[whole, fraction].concat())?);
        let exponent = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
        let size =
            usize::try_from(exponent.unsigned_abs()).ok().filter(|&size| size <= MAX_DIGITS)?;
        let power = UBig::from(10_u8).pow(size);
        Some(Self(if exponent < 0 {
            RBig::from_parts(digits, power)
        } else {
            (digits * power).into()
        }))
    }

    fn to_factor(&self) -> String {
        self.to_string()
    }

    /// Zero if `divisor` is zero.
    fn quotient(&self, divisor: &Self) -> Self {
        self.checked_div(divisor).unwrap_or_default()
    }

    fn words(&self) -> usize {
        self.0.numerator().as_sign_words().1.len() + self.0.denominator().as_words().len()
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Rational {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul);

impl Neg for Rational {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Zero for Rational {
    fn zero() -> Self {
        Self(RBig::ZERO)
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl One for Rational {
    fn one() -> Self {
        Self(RBig::ONE)
    }
}

/// The curve in floating point, if every coefficient that is not zero keeps its full precision.
pub fn rounded(curve: &poly::Curve<Rational>) -> Option<poly::Curve> {
    let mut coeffs = curve.coords().iter().flat_map(|x| x.parts()).flat_map(|part| part.coeffs());
    coeffs
        .all(|c| c.is_zero() || c.to_f64().is_normal())
        .then(|| curve.map(Rational::to_f64).ok())?
}
