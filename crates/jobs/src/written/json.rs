//! Reading them from JSON, within the limits.

use std::fmt;
use std::marker::PhantomData;

use num_traits::One;
use poly::trigonometric::Series;
use poly::{Coefficient, MAX_DEGREE, MAX_DIMENSION, Poly, RationalFunction};
use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{Coordinate, CurveField, MIXED, PAST_LIMIT, PolyField};
use crate::Notes;
use crate::number::Number;

/// The error of text typed in a JSON string.
fn in_string<E: de::Error>(error: poly::Error) -> E {
    let is_limit = matches!(error, poly::Error::Syntax { is_limit: true, .. });
    E::custom(format!("{}{error}", if is_limit { PAST_LIMIT } else { "" }))
}

fn plain<N: Number, E: de::Error>(part: PolyField<N>) -> Result<Poly<N::Value>, E> {
    match part {
        PolyField::Typed(text) => text.parse().map_err(in_string),
        other => other.build(&mut Notes::default()).map_err(|failure| E::custom(failure.message)),
    }
}

fn series<N: Number, E: de::Error>(
    cos: Option<PolyField<N>>,
    sin: Option<PolyField<N>>,
) -> Result<PolyField<N>, E> {
    let list = |part: Option<PolyField<N>>| {
        part.map_or(Ok(Vec::new()), |part| plain::<N, E>(part).map(Poly::into_coeffs))
    };
    Ok(PolyField::Series(Series::new(list(cos)?, list(sin)?)))
}

/// The most machine words in one polynomial's exact coefficients. An exponent makes a few
/// characters into a long number, so the size of the record does not bound this.
const MAX_WORDS: usize = 1 << 20;

/// The elements of a list, refused as soon as there are more than `limit`, or their `words` are
/// too many.
fn at_most<'de, A: SeqAccess<'de>, E: Deserialize<'de>, V>(
    mut list: A,
    (limit, what): (usize, &str),
    convert: impl Fn(E) -> V,
    words: impl Fn(&V) -> usize,
) -> Result<Vec<V>, A::Error> {
    let refuse = |limit: usize, what: &str| {
        Err(de::Error::custom(format!("{PAST_LIMIT}the limit is {limit} {what}; give fewer")))
    };
    let (mut elements, mut size) = (Vec::with_capacity(limit.min(16)), 0);
    while let Some(element) = list.next_element()?.map(&convert) {
        size += words(&element);
        if elements.len() == limit {
            return refuse(limit, what);
        }
        if size > MAX_WORDS {
            return refuse(64 * MAX_WORDS, "bits in a polynomial");
        }
        elements.push(element);
    }
    Ok(elements)
}

struct Reader<T>(PhantomData<T>);

impl<'de, N: Number> Visitor<'de> for Reader<PolyField<N>> {
    type Value = PolyField<N>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of coefficients, constant term first")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(PolyField::Typed(text.to_owned()))
    }

    fn visit_u64<E: de::Error>(self, constant: u64) -> Result<Self::Value, E> {
        self.visit_str(&constant.to_string())
    }

    fn visit_i64<E: de::Error>(self, constant: i64) -> Result<Self::Value, E> {
        self.visit_str(&constant.to_string())
    }

    fn visit_f64<E: de::Error>(self, constant: f64) -> Result<Self::Value, E> {
        N::constant(constant)
            .map(|value| PolyField::Coefficients(Poly::constant(value)))
            .ok_or_else(|| E::custom("this number would be rounded; put it in a list or a string"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        at_most(list, (MAX_DEGREE + 1, "coefficients"), N::value, Coefficient::words)
            .map(|coeffs| PolyField::Coefficients(Poly::new(coeffs)))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields, bound = "")]
        struct Waves<N: Number> {
            cos: Option<PolyField<N>>,
            sin: Option<PolyField<N>>,
        }
        match Waves::<N>::deserialize(de::value::MapAccessDeserializer::new(map))? {
            Waves { cos: None, sin: None } => {
                Err(de::Error::invalid_type(de::Unexpected::Map, &self))
            }
            Waves { cos, sin } => series(cos, sin),
        }
    }
}

impl<'de, N: Number> Deserialize<'de> for PolyField<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Reader::<Self>(PhantomData))
    }
}

impl<'de, N: Number> Visitor<'de> for Reader<Coordinate<N>> {
    type Value = Coordinate<N>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a coordinate, as in {\"num\": [0, 1], \"den\": [1]}, [0, 1] or \"t^2\"")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        match text.parse::<RationalFunction<N::Value>>() {
            Ok(function) => {
                Ok(Coordinate::Read(function.parts().map(Poly::clone), text.to_owned()))
            }
            Err(_) if poly::parse::has_angles(text) => Ok(Coordinate::Typed(text.to_owned())),
            Err(error) => Err(in_string(error)),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        let num = Reader::<PolyField<N>>(PhantomData).visit_seq(list)?;
        Ok(Coordinate::Rational([plain(num)?, Poly::constant(One::one())]))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields, bound = "")]
        struct Parts<N: Number> {
            num: Option<PolyField<N>>,
            den: Option<PolyField<N>>,
            cos: Option<PolyField<N>>,
            sin: Option<PolyField<N>>,
        }
        let Parts::<N> { num, den, cos, sin } =
            Parts::deserialize(de::value::MapAccessDeserializer::new(map))?;
        let num = match (num, cos.is_some() || sin.is_some()) {
            (Some(num), false) => num,
            (None, true) => series(cos, sin)?,
            (None, false) => return Err(de::Error::missing_field("num")),
            (Some(_), true) => {
                return Err(de::Error::custom(
                    "\"cos\" and \"sin\" stand beside \"num\"; put them inside it",
                ));
            }
        };
        let parts =
            [num, den.unwrap_or_else(|| PolyField::Coefficients(Poly::constant(One::one())))];
        let is_periodic = parts.iter().any(|part| matches!(part, PolyField::Series(_)));
        let as_series = |part| match part {
            PolyField::Series(series) => Ok(series),
            other => Some(plain::<N, A::Error>(other)?)
                .filter(|p| p.degree() == 0)
                .map(|p| Series::constant(p.coeff(0)))
                .ok_or_else(|| de::Error::custom(MIXED)),
        };
        let [num, den] = parts;
        Ok(if is_periodic {
            Coordinate::Periodic([as_series(num)?, as_series(den)?])
        } else {
            Coordinate::Rational([plain(num)?, plain(den)?])
        })
    }
}

impl<'de, N: Number> Deserialize<'de> for Coordinate<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Reader::<Self>(PhantomData))
    }
}

impl<'de, N: Number> Visitor<'de> for Reader<CurveField<N>> {
    type Value = CurveField<N>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of coordinates, or a curve typed in a string")
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        Ok(CurveField::Typed(text.to_owned(), 0))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        at_most(list, (MAX_DIMENSION, "coordinates"), |coordinate| coordinate, |_| 0)
            .map(CurveField::Coordinates)
    }
}

impl<'de, N: Number> Deserialize<'de> for CurveField<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Reader::<Self>(PhantomData))
    }
}
