//! A DXF file as tags that remember where they stand, and writing tags in the same form.
//!
//! Values are never decoded as text, so every code page passes through.

use std::io::Write;
use std::ops::Range;

use crate::Error;

pub(crate) const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// In a binary file with codes of one byte, this one announces a code of two.
const ESCAPE: u8 = 255;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text { ending: &'static str, is_padded: bool },
    Binary { has_short_codes: bool },
}

/// A group code and its value.
#[derive(Clone)]
pub(super) struct Tag {
    pub(super) code: i32,
    pub(super) line: usize,
    /// All its bytes.
    pub(super) whole: Range<usize>,
    value: Range<usize>,
}

pub(super) struct File<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) tags: Vec<Tag>,
    form: Form,
}

/// How a binary file stores a value.
enum Stored {
    Text,
    Chunk,
    Double,
    Integer(usize),
}

fn stored(code: i32) -> Stored {
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Stored::Double,
        290..=299 => Stored::Integer(1),
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => Stored::Integer(2),
        90..=99 | 420..=429 | 440..=459 | 1071 => Stored::Integer(4),
        160..=169 => Stored::Integer(8),
        310..=319 | 1004 => Stored::Chunk,
        _ => Stored::Text,
    }
}

fn damaged(line: usize, byte: usize, cause: impl Into<String>) -> Error {
    Error::Damaged { line, byte, cause: cause.into() }
}

fn quoted(text: &[u8]) -> String {
    format!("`{}`", text[..text.len().min(24)].escape_ascii())
}

impl<'a> File<'a> {
    /// Every tag up to the end mark. That may be missing, if the last section is closed.
    pub(super) fn read(bytes: &'a [u8]) -> Result<Self, Error> {
        let (form, mut at, mut line) = Self::start(bytes);
        let (mut file, mut is_closed) = (Self { bytes, tags: Vec::new(), form }, false);
        while !bytes[at..].iter().all(|&byte| byte.is_ascii_whitespace() || byte == 0x1a) {
            let tag = match form {
                Form::Text { .. } => file.text_tag(at, line)?,
                Form::Binary { has_short_codes } => file
                    .binary_tag(at, line, has_short_codes)
                    .ok_or_else(|| damaged(line, at, "the file ends inside a value"))?,
            };
            (at, line) = (tag.whole.end, line + 2);
            let name = if tag.code == 0 { file.text(&tag) } else { b"" };
            if tag.code != 999 && name != b"SECTION" && file.tags.iter().all(|tag| tag.code == 999)
            {
                return Err(damaged(
                    tag.line,
                    tag.whole.start,
                    "the file does not start with a SECTION",
                ));
            }
            if name == b"EOF" && is_closed {
                return Ok(file);
            }
            is_closed = name == b"ENDSEC" || is_closed && tag.code == 999;
            file.tags.push(tag);
        }
        if is_closed { Ok(file) } else { Err(damaged(line, at, "the file ends inside a section")) }
    }

    /// The form, and the byte and the line of the first tag.
    fn start(bytes: &[u8]) -> (Form, usize, usize) {
        if let Some(rest) = bytes.strip_prefix(BINARY_MARK) {
            return (
                Form::Binary { has_short_codes: rest.get(1) != Some(&0) },
                BINARY_MARK.len(),
                1,
            );
        }
        let text = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start();
        let ending =
            match text.iter().position(|byte| b"\r\n".contains(byte)).map(|end| &text[end..]) {
                Some([b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..]) => "\r\n",
                Some([b'\r', ..]) => "\r",
                _ => "\n",
            };
        let start = bytes.len() - text.len();
        let is_padded =
            bytes[..start].ends_with(b" ") || text.windows(4).take(999).any(|w| w == b"\n  0");
        let blank_lines = bytes[..start].iter().filter(|&&byte| byte == b'\n').count();
        (Form::Text { ending, is_padded }, start, 1 + blank_lines)
    }

    fn text_tag(&self, at: usize, line: usize) -> Result<Tag, Error> {
        let last = if matches!(self.form, Form::Text { ending: "\r", .. }) { b'\r' } else { b'\n' };
        let line_end = |from: usize| {
            self.bytes[from..]
                .iter()
                .position(|&byte| byte == last)
                .map_or(self.bytes.len(), |n| from + n + 1)
        };
        let middle = line_end(at);
        let written = self.bytes[at..middle].trim_ascii();
        let code = str::from_utf8(written).ok().and_then(|code| code.parse().ok());
        let code = code.ok_or_else(|| {
            damaged(line, at, format!("{} stands where a group code should", quoted(written)))
        })?;
        let end = line_end(middle);
        Ok(Tag { code, line, whole: at..end, value: middle..end })
    }

    fn binary_tag(&self, at: usize, line: usize, has_short_codes: bool) -> Option<Tag> {
        let (code, start) = match self.bytes[at..] {
            [ESCAPE, low, high, ..] if has_short_codes => (u16::from_le_bytes([low, high]), at + 3),
            [code, ..] if has_short_codes => (code.into(), at + 1),
            [low, high, ..] => (u16::from_le_bytes([low, high]), at + 2),
            _ => return None,
        };
        let rest = &self.bytes[start..];
        let (length, terminator) = match stored(code.into()) {
            Stored::Text => (rest.iter().position(|&byte| byte == 0)?, 1),
            Stored::Chunk => (1 + usize::from(*rest.first()?), 0),
            Stored::Double => (8, 0),
            Stored::Integer(width) => (width, 0),
        };
        let (whole, value) = (at..start + length + terminator, start..start + length);
        (length <= rest.len()).then_some(Tag { code: code.into(), line, whole, value })
    }

    pub(super) fn text(&self, tag: &Tag) -> &'a [u8] {
        self.bytes[tag.value.clone()].trim_ascii()
    }

    /// The value of a tag that holds a number of any width.
    pub(super) fn number(&self, tag: &Tag) -> Result<f64, Error> {
        let number = match (self.form, &self.bytes[tag.value.clone()]) {
            (Form::Text { .. }, text) => {
                str::from_utf8(text.trim_ascii()).ok().and_then(|text| text.parse().ok())
            }
            (_, &[a, b]) => Some(i16::from_le_bytes([a, b]).into()),
            (_, &[a, b, c, d]) => Some(i32::from_le_bytes([a, b, c, d]).into()),
            (_, bytes) => bytes.try_into().ok().map(f64::from_le_bytes),
        };
        number.filter(|number| number.is_finite()).ok_or_else(|| {
            damaged(
                tag.line + 1,
                tag.value.start,
                format!("{} is not a finite number", quoted(self.text(tag))),
            )
        })
    }

    pub(super) fn writer(&self) -> Writer {
        Writer { bytes: Vec::new(), form: self.form }
    }
}

pub(super) struct Writer {
    pub(super) bytes: Vec<u8>,
    form: Form,
}

impl Writer {
    fn code(&mut self, code: i32) {
        match self.form {
            Form::Text { ending, is_padded } => {
                let width = if is_padded { 3 } else { 1 };
                write!(self.bytes, "{code:>width$}{ending}")
                    .expect("writing to memory cannot fail");
            }
            Form::Binary { has_short_codes: true } if code < ESCAPE.into() => {
                self.bytes.push(code as u8)
            }
            Form::Binary { has_short_codes } => {
                self.bytes.extend(has_short_codes.then_some(ESCAPE));
                self.bytes.extend((code as u16).to_le_bytes());
            }
        }
    }

    pub(super) fn text(&mut self, code: i32, value: impl AsRef<[u8]>) {
        self.code(code);
        self.bytes.extend(value.as_ref());
        self.bytes
            .extend(if let Form::Text { ending, .. } = self.form { ending } else { "\0" }.bytes());
    }

    /// Writes a number so that it reads back to the last bit.
    pub(super) fn number(&mut self, code: i32, value: f64) {
        match (self.form, stored(code)) {
            (Form::Text { .. }, Stored::Integer(_)) => self.text(code, format!("{value}")),
            (Form::Text { .. }, _) => self.text(code, format!("{:?}", value + 0.0)),
            (_, Stored::Integer(width)) => {
                self.code(code);
                self.bytes.extend(&(value as i64).to_le_bytes()[..width]);
            }
            _ => {
                self.code(code);
                self.bytes.extend(value.to_le_bytes());
            }
        }
    }

    pub(super) fn point(&mut self, code: i32, point: &[f64]) {
        for (&value, code) in point.iter().zip((code..).step_by(10)) {
            self.number(code, value);
        }
    }
}
