//! Writing JSON straight into the output buffer.

use std::ops::Range;

use poly::{Coefficient, Curve, RationalFunction};
use serde::{Serialize, Serializer};

/// An object whose fields are being written. Dropping it closes the object and ends the line.
pub(crate) struct Line<'a> {
    out: &'a mut Vec<u8>,
    is_empty: bool,
}

impl<'a> Line<'a> {
    pub(crate) fn new(out: &'a mut Vec<u8>) -> Self {
        out.push(b'{');
        Self { out, is_empty: true }
    }

    /// `key` needs no escaping.
    #[inline(always)]
    fn key(&mut self, key: &str) {
        if !std::mem::take(&mut self.is_empty) {
            self.out.push(b',');
        }
        self.out.push(b'"');
        self.out.extend_from_slice(key.as_bytes());
        self.out.extend_from_slice(b"\":");
    }

    fn value(&mut self, value: impl Serialize) {
        serde_json::to_writer(&mut *self.out, &value)
            .expect("plain data always serializes to memory");
    }

    #[inline(always)]
    pub(crate) fn field(&mut self, key: &str, value: impl Serialize) -> &mut Self {
        self.key(key);
        self.value(value);
        self
    }

    /// Q and R, as serde writes them. A shared denominator is formatted once, and then copied.
    pub(crate) fn composition<T: Coefficient + Serialize>(
        &mut self,
        q: &Curve<T>,
        r: &RationalFunction<T>,
    ) -> &mut Self {
        self.key("q");
        let (coords, mut den) = (q.coords(), 0..0);
        for (k, x) in coords.iter().enumerate() {
            self.out.push(if k == 0 { b'[' } else { b',' });
            den = self.fraction(x, (k > 0 && x.den() == coords[k - 1].den()).then_some(den));
        }
        self.out.push(b']');
        self.key("r");
        self.fraction(r, None);
        self
    }

    /// Writes a function, whose denominator may be `written` already. Returns where its denominator is.
    fn fraction<T: Coefficient + Serialize>(
        &mut self,
        x: &RationalFunction<T>,
        written: Option<Range<usize>>,
    ) -> Range<usize> {
        self.out.extend_from_slice(b"{\"num\":");
        self.value(x.num());
        self.out.extend_from_slice(b",\"den\":");
        let start = self.out.len();
        match written {
            Some(range) => self.out.extend_from_within(range),
            None => self.value(x.den()),
        }
        self.out.push(b'}');
        start..self.out.len() - 1
    }

    pub(crate) fn optional(&mut self, key: &str, value: Option<impl Serialize>) -> &mut Self {
        if let Some(value) = value {
            self.field(key, value);
        }
        self
    }
}

impl Drop for Line<'_> {
    fn drop(&mut self) {
        self.out.extend_from_slice(b"}\n");
    }
}

/// A list made afresh from an iterator, so that nothing is collected first.
pub(crate) struct List<I>(pub(crate) I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}
