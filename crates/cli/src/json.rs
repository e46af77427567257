//! Writing JSON straight into the output buffer.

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
        self.out.extend_from_slice(if std::mem::take(&mut self.is_empty) { b"\"" } else { b",\"" });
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
