//! A window on the input that can look ahead any distance.

use std::io::{self, Read};

/// Bytes asked for in one read.
const CHUNK: usize = 1 << 16;

pub(super) struct Buffer {
    reader: Box<dyn Read + Send>,
    bytes: Vec<u8>,
    /// The bytes that are read but not consumed.
    window: std::ops::Range<usize>,
    /// The line that the window starts on, from 1.
    pub(super) line: usize,
    ended: bool,
    /// What ended the input, if not its end.
    pub(super) error: Option<io::Error>,
}

impl Buffer {
    pub(super) fn new(reader: Box<dyn Read + Send>) -> Self {
        Self { reader, bytes: Vec::new(), window: 0..0, line: 1, ended: false, error: None }
    }

    /// What is at hand without waiting.
    pub(super) fn available(&self) -> &[u8] {
        &self.bytes[self.window.clone()]
    }

    pub(super) fn consume(&mut self, count: usize) {
        self.line += memchr::memchr_iter(b'\n', &self.available()[..count]).count();
        self.window.start += count;
    }

    #[cold]
    fn fill(&mut self) {
        if self.window.start > 0 {
            self.bytes.copy_within(self.window.clone(), 0);
            self.window = 0..self.window.len();
        }
        self.bytes.resize(self.bytes.len().max(self.window.end + CHUNK), 0);
        match self.reader.read(&mut self.bytes[self.window.end..][..CHUNK]) {
            Ok(count) => (self.window.end, self.ended) = (self.window.end + count, count == 0),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => (self.ended, self.error) = (true, Some(error)),
        }
    }
}

impl syntax::split::Ahead for Buffer {
    #[inline]
    fn get(&mut self, ahead: usize) -> Option<u8> {
        while ahead >= self.window.len() && !self.ended {
            self.fill();
        }
        self.available().get(ahead).copied()
    }
}
