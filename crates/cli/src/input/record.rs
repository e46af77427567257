//! The fields of one record.

use std::borrow::Cow;
use std::fmt;

use jobs::number::{Exact, Float, Number};
use jobs::request::{Request, TakesPoints};
use jobs::written::{CurveField, Given, PAST_LIMIT};
use jobs::{Because, Failure, Kind, Outcome, invalid};

use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, Visitor};
use syntax::split::MAX_RECORD;

use super::quick;
use super::split::{Form, Raw};
use crate::reply::Reply;

/// Only this many unknown fields of a record are remembered.
const MAX_UNKNOWN: usize = 16;

const NO_CURVE: &str = "the record has no \"curve\"; add one, or the \"points\" of a Bézier curve";

/// A record, besides its name. Text or a list that stands for a whole record is its curve.
pub(crate) struct Record<R, N: Number = Float> {
    pub(crate) curve: Option<CurveField<N>>,
    pub(crate) request: R,
}

impl<R: Request, N: Number> Record<R, N> {
    fn of(curve: Option<CurveField<N>>) -> Self {
        Self { curve, request: R::default() }
    }
}

/// The request with the flags behind it, and its curve, whose numbers are exact or rounded as the request
/// says. It is read the way the flags say, and again if that fails or the record says otherwise.
pub(crate) fn read_either<R: Request + TakesPoints>(
    raw: Raw<'_>,
    (flags, typed): (&R, Option<&str>),
    is_exact: fn(&R) -> Option<bool>,
    reply: &mut Reply<'_>,
) -> Outcome<(R, Outcome<Given>)> {
    let (flag_is_exact, mut first_failure) = (is_exact(flags) == Some(true), None);
    for as_exact in [flag_is_exact, !flag_is_exact] {
        let attempt = if as_exact {
            read::<R, Exact>(raw, reply)
                .map(|record| (record.request, record.curve.map(Given::Exact)))
        } else {
            read::<R, Float>(raw, reply)
                .map(|record| (record.request, record.curve.map(Given::Rounded)))
        };
        match attempt {
            Ok((request, curve)) if is_exact(&request).unwrap_or(flag_is_exact) == as_exact => {
                let mut request = request.or(flags);
                let text = request.formula()?;
                if text.is_some() && curve.is_some() {
                    return Err(invalid(
                        "the record has both \"points\" and a \"curve\"; give one",
                    ));
                }
                let text =
                    || text.or(typed.map(str::to_owned)).map(|text| Given::typed(text, as_exact));
                let curve = curve.or_else(text);
                return Ok((request, curve.ok_or_else(|| invalid(NO_CURVE))));
            }
            Ok(_) => {}
            Err(failure) => first_failure = first_failure.or(Some(failure)),
        }
    }
    Err(first_failure.unwrap_or_else(|| Kind::Syntax.because("the record cannot be read")))
}

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

/// The record so far, and the reply.
struct Reader<'a, 'b, R, N: Number>(&'a mut Record<R, N>, &'a mut Reply<'b>);

impl<'de, R: Request, N: Number> Visitor<'de> for Reader<'_, '_, R, N> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a record in braces")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (Self(record, reply), mut seen) = (self, 0_u32);
        while let Some(Key(key)) = map.next_key()? {
            match R::NAMES.iter().position(|name| *name == key) {
                Some(bit) if seen >> bit & 1 == 1 => {
                    return Err(de::Error::duplicate_field(R::NAMES[bit]));
                }
                Some(bit) => {
                    seen |= 1 << bit;
                    record.request.field(&key, &mut map)?;
                }
                None if key == "curve" && record.curve.is_some() => {
                    return Err(de::Error::duplicate_field("curve"));
                }
                None if key == "curve" && R::TAKES_CURVE => record.curve = map.next_value()?,
                None if key == "name" => reply.name = map.next_value()?,
                None => {
                    map.next_value::<IgnoredAny>()?;
                    if reply.notes.warnings.len() < MAX_UNKNOWN {
                        let field: String = key.chars().take(40).collect();
                        reply
                            .notes
                            .warnings
                            .push(format!("the field {field:?} is unknown here, and is ignored"));
                    }
                }
            }
        }
        Ok(())
    }
}

/// The record's fields. Its name and its unknown fields go to the reply.
pub(crate) fn read<R: Request, N: Number>(
    raw: Raw<'_>,
    reply: &mut Reply<'_>,
) -> Outcome<Record<R, N>> {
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
            let text = String::from_utf8_lossy(raw.bytes).into_owned();
            return Ok(Record::of(Some(CurveField::Typed(text, line - 1))));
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
        return Ok(Record::of(Some(
            serde_json::from_str(text).map_err(|error| locate(&error, line))?,
        )));
    }
    let mut parser = serde_json::Deserializer::from_str(text);
    let mut fields = Record::of(None);
    let outcome = parser.deserialize_map(Reader(&mut fields, reply)).and_then(|()| parser.end());
    outcome.map(|()| fields).map_err(|error| {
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
fn quickly<R: Request, N: Number>(text: &str, reply: &mut Reply<'_>) -> Option<Record<R, N>> {
    let (curve, rest) = quick::curve(text).filter(|_| R::TAKES_CURVE)?;
    let mut fields = Record::of(Some(curve));
    if rest == "}" {
        return Some(fields);
    }
    let others = ["{", rest.strip_prefix(',').filter(|rest| rest.contains(':'))?].concat();
    let mut parser = serde_json::Deserializer::from_str(&others);
    parser.deserialize_map(Reader(&mut fields, reply)).ok()?;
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
