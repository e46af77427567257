//! Opening and decoding the input.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::Path;

use drawing::Format;
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::split::{Batch, Splitter};
use crate::stop::Stop;

const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

pub(crate) struct Source {
    /// What has been read to tell the encoding and the format.
    head: Vec<u8>,
    rest: Box<dyn Read + Send>,
}

impl Source {
    /// The file, or standard input. If there is no file and the flags hold a whole record, the
    /// input is one record with no fields.
    pub(crate) fn open(path: Option<&Path>, flags_suffice: bool) -> Result<Self, Stop> {
        let rest: Box<dyn Read + Send> = match path {
            None if flags_suffice => Box::new(&b"{}"[..]),
            None if io::stdin().is_terminal() => {
                return Err(Stop::Usage(
                    "there is no input; name a file, or - to type it here (see --help)".to_owned(),
                ));
            }
            Some(path) if path != "-" => {
                let opened = if path.is_dir() {
                    Err(io::ErrorKind::IsADirectory.into())
                } else {
                    File::open(path)
                };
                Box::new(opened.map_err(|error| {
                    Stop::Usage(format!("cannot read {}: {error}", path.display()))
                })?)
            }
            _ => Box::new(io::stdin()),
        };
        Ok(Self { head: Vec::new(), rest })
    }

    /// Reads ahead until the head has this length or the input ends.
    fn peek(&mut self, len: usize) -> Result<&[u8], Stop> {
        let missing = len.saturating_sub(self.head.len()) as u64;
        self.rest.by_ref().take(missing).read_to_end(&mut self.head).map_err(Stop::reading)?;
        Ok(&self.head)
    }

    /// Whether the input is a drawing, of a kind that is read or not. Records are not waited for.
    pub(crate) fn is_drawing(&mut self) -> Result<bool, Stop> {
        if matches!(self.peek(1)?, b"{" | b"[") {
            return Ok(false);
        }
        let head = self.peek(Format::HEAD)?;
        // An export that failed leaves an empty file, which must not pass for a drawing that is done.
        Ok(head.len() < Format::HEAD && head.trim_ascii().is_empty()
            || Format::of(head) != Ok(None))
    }

    /// As `open`, for a command that takes only records. A file that is a drawing gets one message,
    /// and not one for each of its lines.
    pub(crate) fn of_records(path: Option<&Path>, flags_suffice: bool) -> Result<Self, Stop> {
        let mut source = Self::open(path, flags_suffice)?;
        if !path.is_some_and(Path::is_file) {
            return Ok(source);
        }
        let head = source.peek(Format::HEAD)?;
        if head.is_empty() {
            return Err(Stop::Failed("the file is empty; give one that holds records".to_owned()));
        }
        match Format::of(head).map_err(|error| Stop::Failed(error.to_string()))? {
            // A typed vector starts as markup does.
            Some(Format::Svg) if memchr::memmem::find(head, b"<svg").is_none() => Ok(source),
            Some(_) => {
                Err(Stop::Failed("this is a drawing; give it to `reparam simplify`".to_owned()))
            }
            None => Ok(source),
        }
    }

    /// The bytes, undecoded, up to this many.
    pub(crate) fn bytes(mut self, limit: usize) -> Result<Vec<u8>, Stop> {
        self.peek(limit)?;
        Ok(self.head)
    }

    /// The records, in UTF-8.
    pub(crate) fn batches(
        mut self,
    ) -> Result<impl Iterator<Item = io::Result<Batch>> + Send, Stop> {
        let is_little_endian = syntax::text::utf_16_is_little_endian(self.peek(UTF_8_MARK.len())?);
        let encoding =
            is_little_endian.map(|is_little| if is_little { UTF_16LE } else { UTF_16BE });
        let bytes = Cursor::new(self.head).chain(self.rest);
        Ok(Splitter::new(match encoding {
            None => Box::new(bytes),
            _ => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(bytes)),
        }))
    }
}
