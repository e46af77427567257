//! Finding where each record ends without parsing it, so that a broken record spoils no other and
//! the parsing can run in parallel.

use std::io::{self, Read};
use std::ops::Range;

use syntax::split::{self as typed, Ahead, MAX_RECORD};

use super::buffer::Buffer;

/// A batch ends at this many bytes or records, or sooner if the input has to be waited for.
const BATCH_BYTES: usize = 1 << 20;
const BATCH_RECORDS: usize = 4096;

/// One thread has no work to share out, and a small batch stays in its cache.
const LONE_BATCH_BYTES: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    /// A JSON value that should be an object.
    Record,
    /// A JSON list of coordinates, or a string, that stands for the record's curve.
    BareCurve,
    Typed,
    TooLarge,
    /// The input ended inside the array of records.
    Truncated,
}

/// One record as it was written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Raw<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) form: Form,
    /// The line it starts on, from 1.
    pub(super) line: usize,
    /// Its position among the records, from 1.
    pub(crate) number: usize,
}

pub(crate) struct Batch {
    bytes: Vec<u8>,
    records: Vec<(Range<usize>, Form, usize)>,
    /// The number of records in earlier batches.
    before: usize,
}

impl Batch {
    /// The number of bytes.
    pub(crate) fn size(&self) -> usize {
        self.bytes.len()
    }

    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    pub(crate) fn get(&self, i: usize) -> Raw<'_> {
        let (range, form, line) = self.records[i].clone();
        Raw { bytes: &self.bytes[range], form, line, number: self.before + i + 1 }
    }
}

pub(super) struct Splitter {
    buffer: Buffer,
    in_array: bool,
    count: usize,
}

impl Iterator for Splitter {
    type Item = io::Result<Batch>;

    fn next(&mut self) -> Option<Self::Item> {
        let bytes = Vec::with_capacity(2 * LONE_BATCH_BYTES);
        let mut batch = Batch { bytes, records: Vec::new(), before: self.count };
        let most_bytes =
            if rayon::current_num_threads() == 1 { LONE_BATCH_BYTES } else { BATCH_BYTES };
        while batch.len() < BATCH_RECORDS
            && batch.bytes.len() < most_bytes
            && self.add_record(&mut batch)
        {
            // Whoever feeds us a record at a time is waiting for its answer.
            if self.buffer.available().iter().all(u8::is_ascii_whitespace) {
                break;
            }
        }
        self.count += batch.len();
        if batch.len() > 0 { Some(Ok(batch)) } else { self.buffer.error.take().map(Err) }
    }
}

/// The bytes that the scan for the end of a JSON value must look at.
const STRUCTURAL: [bool; 256] = {
    let (mut table, marks, mut i) = ([false; 256], b"\"\\{}[]\n", 0);
    while i < marks.len() {
        table[marks[i] as usize] = true;
        i += 1;
    }
    table
};

/// Lines up to this long are tried as whole records.
const MAX_LINE: usize = 1 << 16;

/// The length of the first line, if that is one object and the next line starts another. Braces
/// alone are counted, and one in a string can only make this miss, or meet a broken record.
fn whole_line(bytes: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    for at in memchr::memchr3_iter(b'{', b'}', b'\n', &bytes[..bytes.len().min(MAX_LINE)]) {
        match bytes[at] {
            b'{' if at == 0 || depth > 0 => depth += 1,
            b'}' if depth > 1 => depth -= 1,
            b'}' if depth == 1 => return bytes[at + 1..].starts_with(b"\n{\"").then_some(at + 1),
            _ => break,
        }
    }
    None
}

impl Splitter {
    pub(super) fn new(reader: Box<dyn Read + Send>) -> Self {
        Self { buffer: Buffer::new(reader), in_array: false, count: 0 }
    }

    /// Adds the next record. False at the end of the input.
    fn add_record(&mut self, batch: &mut Batch) -> bool {
        let (form, line, len) = match self.next_form() {
            Some(Form::Typed) => (Form::Typed, self.buffer.line, self.typed_length()),
            Some(form) => (form, self.buffer.line, self.json_length()),
            None if std::mem::take(&mut self.in_array) => {
                (Form::Truncated, self.buffer.line, Some(0))
            }
            None => return false,
        };
        let start = batch.bytes.len();
        batch.bytes.extend_from_slice(&self.buffer.available()[..len.unwrap_or(0)]);
        batch.records.push((
            start..batch.bytes.len(),
            if len.is_some() { form } else { Form::TooLarge },
            line,
        ));
        self.buffer.consume(len.unwrap_or(0));
        true
    }

    /// The length of the typed curve that comes next, or `None` after passing over one too large.
    fn typed_length(&mut self) -> Option<usize> {
        let length = typed::length(&mut self.buffer);
        if length <= MAX_RECORD {
            return Some(length);
        }
        self.buffer.consume(length);
        while self.buffer.get(0).is_some_and(|byte| byte != b'\n') {
            self.buffer.consume(1);
        }
        None
    }

    fn after_blanks(&mut self, ahead: usize) -> usize {
        self.buffer.skip(ahead, |byte| byte.is_ascii_whitespace())
    }

    /// Whether a JSON object starts here, and if so whether it is a coordinate of a curve.
    fn object_at(&mut self, ahead: usize) -> Option<bool> {
        let key = self.buffer.has(ahead, b"{").then(|| self.after_blanks(ahead + 1))?;
        matches!(self.buffer.get(key)?, b'"' | b'}')
            .then(|| self.buffer.has(key, b"\"num\"") || self.buffer.has(key, b"\"den\""))
    }

    /// Passes over what lies between records, and tells the form of the next.
    fn next_form(&mut self) -> Option<Form> {
        loop {
            let skipped = match self.buffer.get(0)? {
                byte if byte.is_ascii_whitespace() || byte == b',' || byte == 0x1a => 1,
                0xef if self.buffer.has(0, "\u{feff}".as_bytes()) => 3,
                b'#' | b'%' | b'/' | b'(' | b'`'
                    if typed::comment_length(&mut self.buffer, 0) > 0 =>
                {
                    typed::comment_length(&mut self.buffer, 0)
                }
                b']' if std::mem::take(&mut self.in_array) => 1,
                b'"' => return Some(Form::BareCurve),
                b'[' => {
                    let first = self.after_blanks(1);
                    let inner = self.after_blanks(first + 1);
                    match (self.object_at(first), self.buffer.get(first)) {
                        (Some(true), _) => return Some(Form::BareCurve),
                        _ if self.in_array => return Some(Form::Record),
                        (_, Some(b'[')) if self.object_at(inner).is_none() => {
                            return Some(self.nested_form());
                        }
                        (Some(false), _) | (_, Some(b']' | b'"' | b'[')) => self.in_array = true,
                        _ => return Some(Form::Typed),
                    }
                    1
                }
                _ if self.in_array || self.object_at(0).is_some() => return Some(Form::Record),
                _ => match typed::empty_length(&mut self.buffer) {
                    0 => return Some(Form::Typed),
                    length => length,
                },
            };
            self.buffer.consume(skipped);
        }
    }

    /// A list of lists holds coefficients, unless its first line has a variable.
    fn nested_form(&mut self) -> Form {
        let end = self.buffer.skip(0, |byte| {
            byte != b'\n'
                && byte != b'"'
                && (byte.is_ascii() && !byte.is_ascii_alphabetic() || b"eE".contains(&byte))
        });
        if matches!(self.buffer.get(end), None | Some(b'\n' | b'"')) {
            Form::BareCurve
        } else {
            Form::Typed
        }
    }

    /// The length of the JSON value that comes next, or `None` after passing over one that is too
    /// large. A value left open ends before the next line that starts a record.
    fn json_length(&mut self) -> Option<usize> {
        if !matches!(self.buffer.get(0), Some(b'{' | b'[' | b'"')) {
            return Some(self.buffer.skip(1, |byte| !b",]\n".contains(&byte)));
        }
        if let Some(length) = whole_line(self.buffer.available()) {
            return Some(length);
        }
        let (mut at, mut depth, mut in_string, mut fits) = (0, 0_usize, false, true);
        while self.buffer.get(at).is_some() {
            if at > MAX_RECORD {
                self.buffer.consume(std::mem::take(&mut at));
                fits = false;
            }
            let rest = &self.buffer.available()[at..];
            let Some(found) = rest.iter().position(|&byte| STRUCTURAL[usize::from(byte)]) else {
                at += rest.len();
                continue;
            };
            at += found + 1;
            match (rest[found], in_string) {
                (b'\n', _) if in_string || self.object_at(at) == Some(false) => break,
                (b'\\', true) => {
                    at += usize::from(self.buffer.get(at).is_some_and(|byte| byte != b'\n'))
                }
                (b'"', _) => in_string = !in_string,
                (b'{' | b'[', false) => depth += 1,
                (b'}' | b']', false) => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 && !in_string {
                at = self.with_leftovers(at);
                break;
            }
        }
        if fits && at <= MAX_RECORD {
            return Some(at);
        }
        self.buffer.consume(at);
        None
    }

    /// A value that closes too early owns the rest of its line, so that it is one error, not two.
    fn with_leftovers(&mut self, end: usize) -> usize {
        let next =
            self.buffer.available()[end..].iter().find(|&&byte| byte != b' ' && byte != b'\t');
        match next {
            None | Some(b'\n' | b'\r' | b'{' | b',' | b'#' | b'/' | b'%' | 0x1a) => end,
            Some(b']') if self.in_array => end,
            _ => self.buffer.skip(end, |byte| byte != b'\n'),
        }
    }
}
