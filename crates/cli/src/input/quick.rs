//! A shortcut for the commonest record, whose curve comes first and has only plain numbers.
//!
//! The general reader spends as long on such a curve as solving it takes. Whatever this does not
//! recognise is left to that reader, which also words every error.

use jobs::number::Number;
use jobs::written::{Coordinate, CurveField};
use num_traits::One;
use poly::{MAX_DEGREE, MAX_DIMENSION, Poly};

struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    #[inline(always)]
    fn eat(&mut self, mark: &str) -> Option<()> {
        self.0 = self.0.trim_ascii_start().strip_prefix(mark)?;
        Some(())
    }

    /// What the list of this name holds.
    #[inline(always)]
    fn list(&mut self, key: &str) -> Option<&'a str> {
        self.eat(key).and_then(|()| self.eat(":")).and_then(|()| self.eat("["))?;
        let (inside, rest) = self.0.split_at(memchr::memchr(b']', self.0.as_bytes())?);
        self.0 = &rest[1..];
        Some(inside)
    }

    /// The lists of a numerator and of its denominator, if it has one. Either may come first.
    fn coordinate(&mut self) -> Option<(&'a str, Option<&'a str>)> {
        const NUM: &str = "\"num\"";
        const DEN: &str = "\"den\"";
        self.eat("{")?;
        let lists = if self.0.trim_ascii_start().starts_with(DEN) {
            let den = self.list(DEN)?;
            self.eat(",")?;
            (self.list(NUM)?, Some(den))
        } else {
            let num = self.list(NUM)?;
            (num, if self.eat(",").is_some() { Some(self.list(DEN)?) } else { None })
        };
        self.eat("}").map(|()| lists)
    }
}

fn polynomial<N: Number>(list: &str) -> Option<Poly<N::Value>> {
    let (mut coeffs, mut text) =
        (Vec::with_capacity(list.len() / 16 + 4), Scanner(list.trim_ascii()));
    while coeffs.len() <= MAX_DEGREE {
        let rest = text.0.trim_ascii_start();
        let (value, length) = N::plain(rest)?;
        coeffs.push(value);
        text.0 = &rest[length..];
        if text.0.is_empty() {
            return Some(Poly::new(coeffs));
        }
        text.eat(",")?;
    }
    None
}

/// The curve, and the record's text after it.
pub(super) fn curve<N: Number>(record: &str) -> Option<(CurveField<N>, &str)> {
    let mut text = Scanner(record);
    text.eat("{").and_then(|()| text.eat("\"curve\""))?;
    text.eat(":").and_then(|()| text.eat("["))?;
    let (mut coords, mut last_den) = (Vec::<Coordinate<N>>::with_capacity(2), None);
    while coords.len() < MAX_DIMENSION {
        let (num, written) = text.coordinate()?;
        let num = polynomial::<N>(num)?;
        let den = match (written, coords.last()) {
            (None, _) => Poly::constant(One::one()),
            (Some(_), Some(Coordinate::Rational([_, shared]))) if written == last_den => {
                shared.clone()
            }
            (Some(list), _) => polynomial::<N>(list)?,
        };
        last_den = written;
        coords.push(Coordinate::Rational([num, den]));
        if text.eat(",").is_none() {
            text.eat("]")?;
            return Some((CurveField::Coordinates(coords), text.0.trim_ascii()));
        }
    }
    None
}
