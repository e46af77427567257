//! A shortcut for the commonest record, whose curve comes first and has only plain numbers.
//!
//! The general reader spends as long on such a curve as solving it takes. Whatever this does not
//! recognise is left to that reader, which also words every error.

use num_traits::One;
use poly::{MAX_DEGREE, MAX_DIMENSION, Poly};

use super::curve::{Coordinate, CurveField};
use super::number::Number;

/// Longer numbers could pass the limit on a polynomial's size.
const MAX_DIGITS: usize = 2000;

struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    fn eat(&mut self, mark: &str) -> Option<()> {
        self.0 = self.0.trim_ascii_start().strip_prefix(mark)?;
        Some(())
    }

    /// What the list of this name holds.
    fn list(&mut self, key: &str) -> Option<&'a str> {
        self.eat(key).and_then(|()| self.eat(":")).and_then(|()| self.eat("["))?;
        let (inside, rest) = self.0.split_at(memchr::memchr(b']', self.0.as_bytes())?);
        self.0 = &rest[1..];
        Some(inside)
    }
}

fn polynomial<N: Number>(list: &str) -> Option<Poly<N::Value>> {
    let (mut coeffs, mut start) = (Vec::with_capacity(list.len() / 16 + 4), 0);
    for end in memchr::memchr_iter(b',', list.as_bytes()).chain([list.len()]) {
        let written = list[start..end].trim_ascii();
        if written.len() > MAX_DIGITS || coeffs.len() > MAX_DEGREE {
            return None;
        }
        coeffs.push(N::plain(written)?);
        start = end + 1;
    }
    Some(Poly::new(coeffs))
}

/// The curve, and the record's text after it.
pub(super) fn curve<N: Number>(record: &str) -> Option<(CurveField<N>, &str)> {
    let mut text = Scanner(record);
    ["{", "\"curve\"", ":", "["].iter().try_for_each(|mark| text.eat(mark))?;
    let (mut coords, mut last_den) = (Vec::<Coordinate<N>>::with_capacity(2), None);
    while coords.len() < MAX_DIMENSION {
        text.eat("{")?;
        let num = polynomial::<N>(text.list("\"num\"")?)?;
        let written = if text.eat(",").is_some() { Some(text.list("\"den\"")?) } else { None };
        let den = match (written, coords.last()) {
            (None, _) => Poly::constant(One::one()),
            (Some(_), Some(Coordinate([_, shared]))) if written == last_den => shared.clone(),
            (Some(list), _) => polynomial::<N>(list)?,
        };
        last_den = written;
        coords.push(Coordinate([num, den]));
        text.eat("}")?;
        if text.eat(",").is_none() {
            text.eat("]")?;
            return Some((CurveField::Coordinates(coords), text.0.trim_ascii()));
        }
    }
    None
}
