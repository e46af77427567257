//! The fields of one record.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, Visitor};

use super::curve::{CurveField, PAST_LIMIT};
use super::number::Number;
use super::quick;
use super::split::{Form, MAX_RECORD, Raw};
use crate::failure::{Because, Failure, Kind};
use crate::reply::Reply;

/// Only this many unknown fields of a record are remembered.
const MAX_UNKNOWN: usize = 16;

/// What a command reads from a record, besides its name.
pub(crate) trait Fields: Default {
    /// How a curve that stands for the whole record is read.
    type Number: Number;

    /// The names of the fields.
    const NAMES: &[&str];

    /// Reads the value of the field with one of those names.
    fn field<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error>;

    /// The record that holds only this curve.
    fn from_curve(
        curve: CurveField<Self::Number>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Failure>;
}

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

/// The fields so far, a bit for each of them, and the reply.
struct Reader<'a, 'b, F>(F, u32, &'a mut Reply<'b>);

impl<'de, F: Fields> Visitor<'de> for Reader<'_, '_, F> {
    type Value = F;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a record in braces")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<F, A::Error> {
        let Self(mut fields, mut seen, reply) = self;
        while let Some(Key(key)) = map.next_key()? {
            match F::NAMES.iter().position(|name| *name == key) {
                Some(bit) if seen >> bit & 1 == 1 => {
                    return Err(de::Error::duplicate_field(F::NAMES[bit]));
                }
                Some(bit) => {
                    seen |= 1 << bit;
                    fields.field(&key, &mut map)?;
                }
                None if key == "name" => reply.name = map.next_value()?,
                None => {
                    map.next_value::<IgnoredAny>()?;
                    if reply.warnings.len() < MAX_UNKNOWN {
                        let field: String = key.chars().take(40).collect();
                        reply
                            .warnings
                            .push(format!("the field {field:?} is unknown here, and is ignored"));
                    }
                }
            }
        }
        Ok(fields)
    }
}

/// The record's fields. Its name and its unknown fields go to the reply.
pub(crate) fn read<F: Fields>(raw: Raw<'_>, reply: &mut Reply<'_>) -> Result<F, Failure> {
    let line = raw.line;
    match raw.form {
        Form::TooLarge => {
            return Err(Kind::Limit.because(format!(
                "line {line}: the record is past the limit of {} MiB; split it",
                MAX_RECORD >> 20
            )));
        }
        Form::Truncated => {
            return Err(Kind::Syntax.because(format!(
                "line {line}: the array of records is not closed; is the file cut short?"
            )));
        }
        // Bytes that are not UTF-8 do no harm in a comment, and are refused anywhere else.
        Form::Typed => {
            let text = String::from_utf8_lossy(raw.bytes);
            let of_a_list = || poly::Curve::<poly::Complex64>::read_named(&text).ok()?.2;
            reply.variable = poly::variable_of(&text).or_else(of_a_list);
            return F::from_curve(
                CurveField::Typed(String::from_utf8_lossy(raw.bytes).into_owned(), line - 1),
                &mut reply.warnings,
            );
        }
        Form::Record | Form::BareCurve => {}
    }
    let text = str::from_utf8(raw.bytes).map_err(|_| {
        Kind::Syntax.because(format!(
            "line {line}: the record is not UTF-8 or UTF-16; save the file as UTF-8"
        ))
    })?;
    if let Some(fields) = quickly(text, reply) {
        return Ok(fields);
    }
    let text = &*with_quoted_infinities(text);
    if raw.form == Form::BareCurve {
        return F::from_curve(
            serde_json::from_str(text).map_err(|error| locate(&error, line))?,
            &mut reply.warnings,
        );
    }
    let mut parser = serde_json::Deserializer::from_str(text);
    let fields = parser.deserialize_map(Reader(F::default(), 0, reply));
    fields.and_then(|fields| parser.end().map(|()| fields)).map_err(|error| {
        // The name may come after the field that failed.
        #[derive(Deserialize)]
        struct Named {
            name: Box<serde_json::value::RawValue>,
        }
        reply.name = serde_json::from_str(text)
            .ok()
            .map(|Named { name }| name)
            .filter(|_| text.starts_with('{'))
            .or(reply.name.take());
        locate(&error, line)
    })
}

/// The fields of a sound record whose curve the shortcut reads.
fn quickly<F: Fields>(text: &str, reply: &mut Reply<'_>) -> Option<F> {
    let bit = F::NAMES.iter().position(|name| *name == "curve")?;
    let (curve, rest) = quick::curve(text)?;
    let fields = F::from_curve(curve, &mut reply.warnings).ok()?;
    if rest == "}" {
        return Some(fields);
    }
    let others = ["{", rest.strip_prefix(',').filter(|rest| rest.contains(':'))?].concat();
    let mut parser = serde_json::Deserializer::from_str(&others);
    let fields = parser.deserialize_map(Reader(fields, 1 << bit, reply)).ok()?;
    parser.end().ok().map(|()| fields)
}

/// Python writes `Infinity` and `NaN` bare, which JSON does not allow.
fn with_quoted_infinities(text: &str) -> Cow<'_, str> {
    const WORDS: [(&str, &str); 3] =
        [("-Infinity", "\"-inf\"   "), ("Infinity", "\"inf\"   "), ("NaN", "\"NaN\"")];
    if !text.as_bytes().contains(&b'I') && !text.as_bytes().contains(&b'N') {
        return text.into();
    }
    let (mut quoted, mut rest, mut in_string, mut is_escaped) = (String::new(), text, false, false);
    while let Some(next) = rest.chars().next() {
        if !in_string
            && let Some((word, string)) = WORDS.iter().find(|(word, _)| rest.starts_with(word))
        {
            quoted += string;
            rest = &rest[word.len()..];
            continue;
        }
        in_string ^= next == '"' && !is_escaped;
        is_escaped = next == '\\' && !is_escaped;
        quoted.push(next);
        rest = &rest[next.len_utf8()..];
    }
    quoted.into()
}

/// The parser's error, with its line counted from the start of the input.
fn locate(error: &serde_json::Error, first_line: usize) -> Failure {
    let text = error.to_string();
    let cause: String = text
        .rsplit_once(" at line ")
        .map_or(&text[..], |split| split.0)
        .chars()
        .take(300)
        .collect();
    let kind = match () {
        () if cause.starts_with(PAST_LIMIT) => Kind::Limit,
        () if error.is_data() => Kind::Invalid,
        () => Kind::Syntax,
    };
    let remedy = if error.is_data() { "" } else { "; the record is not valid JSON" };
    kind.because(format!(
        "line {}, column {}: {cause}{remedy}",
        first_line + error.line().max(1) - 1,
        error.column()
    ))
}
