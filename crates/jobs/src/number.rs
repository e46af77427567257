//! Numbers in JSON: plain, as `[re, im]`, or in a string.

use std::fmt;
use std::str::FromStr;

use exact::Rational;
use poly::{Coefficient, Complex64, Poly};
use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

/// Longer whole numbers could pass the limit on a polynomial's size, which is checked elsewhere.
const MAX_PLAIN_DIGITS: usize = 2000;

/// A way to read a coefficient.
pub trait Number: for<'de> Deserialize<'de> {
    type Value: Coefficient + Send;

    fn value(self) -> Self::Value;

    /// The value of a number that was read as a double, unless that may have lost digits.
    fn constant(number: f64) -> Option<Self::Value>;

    /// The value that JSON text starts with, if that is of the plainest kind, and its length.
    fn plain(text: &str) -> Option<(Self::Value, usize)>;
}

/// A coefficient rounded to floating point.
#[derive(Clone, Debug)]
pub struct Float(Complex64);

/// A coefficient read without rounding.
#[derive(Clone, Debug)]
pub struct Exact(Rational);

/// A finite real number.
#[derive(Clone, Copy, Debug)]
pub struct Real(pub f64);

/// A whole number, which may be written `2.0`.
#[derive(Clone, Copy, Debug)]
pub struct Count(pub usize);

/// A number that may be infinite, which JSON can hold only as the string "inf" or "-inf".
#[derive(Clone, Copy, Debug)]
pub struct Extended(pub f64);

impl Serialize for Extended {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_infinite() {
            serializer.collect_str(&self.0)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

impl Number for Float {
    type Value = Complex64;

    fn value(self) -> Complex64 {
        self.0
    }

    fn constant(number: f64) -> Option<Complex64> {
        Some(number.into())
    }

    #[inline]
    fn plain(text: &str) -> Option<(Complex64, usize)> {
        // A branch on the sign would be mispredicted for every other number.
        let sign = usize::from(text.starts_with('-'));
        let digits =
            text.as_bytes().get(sign..).filter(|rest| matches!(rest, [b'0'..=b'9', ..]))?;
        let (size, length) = fast_float2::parse_partial::<f64, _>(digits).ok()?;
        size.is_finite().then(|| ((size * [1.0, -1.0][sign]).into(), sign + length))
    }
}

impl Number for Exact {
    type Value = Rational;

    fn value(self) -> Rational {
        self.0
    }

    fn constant(number: f64) -> Option<Rational> {
        (number == 1.0).then(num_traits::One::one)
    }

    fn plain(text: &str) -> Option<(Rational, usize)> {
        let quotes = usize::from(text.starts_with('"'));
        let count = text[quotes..]
            .bytes()
            .take_while(|&byte| byte.is_ascii_digit() || byte == b'-')
            .count();
        let (digits, rest) = text[quotes..].split_at(count);
        if count > MAX_PLAIN_DIGITS || (quotes == 1 && !rest.starts_with('"')) {
            return None;
        }
        Some((digits.parse().ok()?, count + 2 * quotes))
    }
}

impl FromStr for Float {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // A fraction is rounded once, and its two parts may each be out of range.
        let fraction = text
            .parse::<Rational>()
            .ok()
            .map(|exact| exact.to_f64())
            .filter(|value| value.is_normal());
        let expression =
            || text.parse::<Poly<Complex64>>().ok().filter(|p| p.degree() == 0).map(|p| p.coeff(0));
        let shown: String = text.chars().take(40).collect();
        let refusal =
            || format!("{shown:?} is not a finite number; write 0.5, \"1/3\" or [re, im]");
        fraction.map(Complex64::from).or_else(expression).map(Self).ok_or_else(refusal)
    }
}

impl FromStr for Extended {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let plain = text.trim().replace('−', "-").replace('∞', "inf");
        let value = plain.parse().ok().or_else(|| Some(plain.parse::<Rational>().ok()?.to_f64()));
        // A constant such as 2pi is read as a function that has no variable.
        let constant = || {
            let f: poly::RationalFunction = plain.parse().ok()?;
            (f.degree() == 0).then(|| f.eval(0.0))
        };
        value.or_else(constant).map(Self)
            .ok_or_else(|| format!("{text:?} is not an end of an interval; write a number, a constant such as 2pi, or inf"))
    }
}

struct FloatVisitor;

impl<'de> Visitor<'de> for FloatVisitor {
    type Value = Float;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, [re, im], or a string such as \"1/3\"")
    }

    fn visit_f64<E>(self, value: f64) -> Result<Float, E> {
        Ok(Float(value.into()))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Float, E> {
        Ok(Float((value as f64).into()))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Float, E> {
        Ok(Float((value as f64).into()))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Float, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<Float, A::Error> {
        match (
            parts.next_element()?,
            parts.next_element()?,
            parts.next_element::<de::IgnoredAny>()?,
        ) {
            (Some(Real(re)), Some(Real(im)), None) => Ok(Float(Complex64::new(re, im))),
            _ => Err(de::Error::custom("a complex number has two parts; write [re, im]")),
        }
    }
}

impl<'de> Deserialize<'de> for Float {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FloatVisitor)
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Float(value) = Float::deserialize(deserializer)?;
        if value.im == 0.0 {
            Ok(Self(value.re))
        } else {
            Err(de::Error::custom("a real number is needed here"))
        }
    }
}

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Real::deserialize(deserializer)? {
            Real(value) if value >= 0.0 && value.fract() == 0.0 => Ok(Self(value as usize)),
            Real(value) => {
                Err(de::Error::custom(format!("{value} is not a count; write a whole number")))
            }
        }
    }
}

/// Reads a number or a string from the very characters that were written.
fn from_written<'de, D: Deserializer<'de>, T: FromStr<Err: fmt::Display>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let written = <&RawValue>::deserialize(deserializer)?.get();
    let parsed = if written.starts_with('"') && written.contains('\\') {
        serde_json::from_str::<String>(written).map_err(de::Error::custom)?.parse()
    } else {
        written.trim_matches('"').parse()
    };
    parsed.map_err(de::Error::custom)
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        from_written(deserializer).map(Self)
    }
}

impl<'de> Deserialize<'de> for Extended {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        from_written(deserializer)
    }
}

/// A distance: a bare number, or text with a physical unit.
#[derive(Clone, Copy, Debug)]
pub enum Length {
    Bare(f64),
    Millimetres(f64),
}

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const UNITS: [(&str, f64); 7] = [
            ("mm", 1.0),
            ("cm", 10.0),
            ("um", 1e-3),
            ("µm", 1e-3),
            ("μm", 1e-3),
            ("in", 25.4),
            ("mil", 0.0254),
        ];
        let plain = text.trim().to_lowercase();
        let unit = UNITS.iter().find_map(|(name, size)| Some((plain.strip_suffix(name)?, size)));
        let number = unit.map_or(&plain[..], |unit| unit.0).trim().parse::<Float>().ok();
        match number.filter(|number| number.0.im == 0.0 && number.0.re > 0.0) {
            Some(Float(number)) => {
                Ok(unit.map_or(Self::Bare(number.re), |unit| Self::Millimetres(number.re * unit.1)))
            }
            None => Err("give a positive number, such as 0.01, perhaps with mm, cm, um, in or mil"
                .to_owned()),
        }
    }
}

impl<'de> Deserialize<'de> for Length {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match serde_json::Value::deserialize(deserializer)? {
            serde_json::Value::String(text) => text.parse().map_err(de::Error::custom),
            other => {
                Real::deserialize(other).map(|value| Self::Bare(value.0)).map_err(de::Error::custom)
            }
        }
    }
}
