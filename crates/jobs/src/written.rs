//! Polynomials and curves as they are given: as coefficients, or typed.

use std::fmt;
use std::marker::PhantomData;

use num_traits::One;
use poly::{Coefficient, Curve, MAX_DEGREE, MAX_DIMENSION, Poly, RationalFunction};
use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::number::Number;
use crate::{Notes, Outcome};

/// How the message of a limit starts, so that its kind survives the trip through serde.
pub const PAST_LIMIT: &str = "too large: ";

#[derive(Clone, Debug)]
pub enum PolyField<N: Number> {
    Typed(String),
    Coefficients(Poly<N::Value>),
}

impl<N: Number> PolyField<N> {
    pub fn build(self, notes: &mut Notes) -> Result<Poly<N::Value>, poly::Error> {
        match self {
            Self::Typed(text) => Poly::read(&text, notes),
            Self::Coefficients(p) => Ok(p),
        }
    }
}

/// As `num` and `den`, as the coefficients of a polynomial, or typed.
#[derive(Debug)]
pub struct Coordinate<N: Number>(pub [Poly<N::Value>; 2]);

#[derive(Debug)]
pub enum CurveField<N: Number> {
    /// The text, and the number of lines before it in the input.
    Typed(String, usize),
    Coordinates(Vec<Coordinate<N>>),
}

impl<N: Number> CurveField<N> {
    pub fn build(self, notes: &mut Notes) -> Outcome<Curve<N::Value>> {
        let coords = match self {
            Self::Typed(text, lines_before) => poly::read_functions(&text, false, notes)
                .map_err(|error| further_down(error, lines_before)),
            Self::Coordinates(coords) => coords
                .into_iter()
                .map(|Coordinate([num, den])| RationalFunction::new(num, den))
                .collect(),
        };
        Ok(Curve::new(coords?)?)
    }
}

/// The error of a text that starts after this many lines of the input.
fn further_down(mut error: poly::Error, lines: usize) -> poly::Error {
    if let poly::Error::Syntax { line, .. } = &mut error {
        *line += lines;
    }
    error
}

/// The error of text typed in a JSON string.
fn in_string<E: de::Error>(error: poly::Error) -> E {
    let is_limit = matches!(error, poly::Error::Syntax { is_limit: true, .. });
    E::custom(format!("{}{error}", if is_limit { PAST_LIMIT } else { "" }))
}

fn plain<N: Number, E: de::Error>(part: PolyField<N>) -> Result<Poly<N::Value>, E> {
    part.build(&mut Notes::default()).map_err(in_string)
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
        let function: RationalFunction<N::Value> = text.parse().map_err(in_string)?;
        Ok(Coordinate(function.parts().map(Poly::clone)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        let num = Reader::<PolyField<N>>(PhantomData).visit_seq(list)?;
        Ok(Coordinate([plain(num)?, Poly::constant(One::one())]))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields, bound = "")]
        struct Parts<N: Number> {
            num: PolyField<N>,
            den: Option<PolyField<N>>,
        }
        let Parts::<N> { num, den } =
            Parts::deserialize(de::value::MapAccessDeserializer::new(map))?;
        Ok(Coordinate([plain(num)?, den.map_or_else(|| Ok(Poly::constant(One::one())), plain)?]))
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
