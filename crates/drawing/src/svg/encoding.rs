//! Decoding an SVG file so that encoding it again gives the same bytes.

use std::borrow::Cow;
use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use crate::{Error, MAX_FILE};

pub(crate) const GZIP_MARK: &[u8] = b"\x1f\x8b";

pub(super) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Error> {
    if !bytes.starts_with(GZIP_MARK) {
        return Ok(bytes.into());
    }
    let mut plain = Vec::new();
    let read = MultiGzDecoder::new(bytes).take(MAX_FILE as u64 + 1).read_to_end(&mut plain);
    read.map_err(|error| Error::Compression(error.to_string()))?;
    if plain.len() > MAX_FILE { Err(Error::TooLarge) } else { Ok(plain.into()) }
}

pub(super) fn pack(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Utf8,
    Utf16 {
        little_endian: bool,
    },
    /// Any encoding that extends ASCII. Markup and path data are ASCII, so the rest need only
    /// survive: each byte is taken as the character of that number.
    Bytes,
}

impl Encoding {
    /// The text, with any byte-order mark still at its start.
    pub(super) fn decode(bytes: &[u8]) -> Result<(Self, String), Error> {
        let little_endian =
            match (syntax::text::utf_16_is_little_endian(bytes), str::from_utf8(bytes)) {
                (Some(little_endian), _) => little_endian,
                (_, Ok(text)) => return Ok((Self::Utf8, text.to_owned())),
                _ => {
                    return Ok((Self::Bytes, bytes.iter().map(|&byte| char::from(byte)).collect()));
                }
            };
        let (pairs, odd) = bytes.as_chunks();
        let unit = if little_endian { u16::from_le_bytes } else { u16::from_be_bytes };
        match char::decode_utf16(pairs.iter().copied().map(unit)).collect() {
            Ok(text) if odd.is_empty() => Ok((Self::Utf16 { little_endian }, text)),
            _ => Err(Error::Malformed("it starts as UTF-16 but is not".to_owned())),
        }
    }

    pub(super) fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16 { little_endian: true } => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Self::Utf16 { little_endian: false } => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Self::Bytes => text.chars().map(|c| c as u8).collect(),
        }
    }
}
