//! Where a curve typed as text ends: it may run over several lines, and another may follow.

use crate::MAX_DIMENSION;
use crate::lexer::SPELLINGS;
use crate::preamble::{COMMENTS, is_drawn, without_preamble};

/// The largest record, in bytes. Nothing looks farther ahead.
pub const MAX_RECORD: usize = 32 << 20;

/// Input that can be looked ahead in.
pub trait Ahead {
    /// The byte this far ahead, waiting for it if need be. `None` past the end.
    fn get(&mut self, ahead: usize) -> Option<u8>;

    /// Whether these bytes come next after `ahead`.
    fn has(&mut self, ahead: usize, expected: &[u8]) -> bool {
        expected.iter().enumerate().all(|(i, &byte)| self.get(ahead + i) == Some(byte))
    }

    /// The first position from `ahead` on whose byte fails the test, or just past the largest record.
    fn skip(&mut self, mut ahead: usize, test: impl Fn(u8) -> bool) -> usize {
        while ahead <= MAX_RECORD && self.get(ahead).is_some_and(&test) {
            ahead += 1;
        }
        ahead
    }
}

/// The length of the comment that starts here; 0 if none does.
pub fn comment_length(buffer: &mut impl Ahead, start: usize) -> usize {
    if COMMENTS.iter().any(|mark| buffer.has(start, mark.as_bytes())) {
        return buffer.skip(start, |byte| byte != b'\n' && byte != b'\r') - start;
    }
    if !buffer.has(start, b"(*") {
        return 0;
    }
    let mut end = start + 2;
    while end < MAX_RECORD && buffer.get(end).is_some() && !buffer.has(end, b"*)") {
        end += 1;
    }
    if buffer.has(end, b"*)") { end + 2 - start } else { 0 }
}

/// LaTeX that opens, closes or means nothing, as far as the end of a curve goes.
const SKELETON: [(&str, &str); 13] = [
    ("\\left\\{\\begin", "\\begin"),
    ("\\left", ""),
    ("\\right.", ""),
    ("\\right", ""),
    ("\\vline", ""),
    ("\\hline", ""),
    ("\\\\", ""),
    ("&", ""),
    ("$", ""),
    ("\\[", ""),
    ("\\]", ""),
    ("\\langle", "("),
    ("\\rangle", ")"),
];

/// One line without its comments, prompts, declarations and white space.
struct Line {
    text: Vec<u8>,
    /// Whether it is part of a formula drawn over several lines.
    is_drawn: bool,
    /// Where the next line starts.
    end: usize,
}

impl Line {
    /// The line that starts here, which may be blank.
    fn at(buffer: &mut impl Ahead, mut at: usize) -> Option<Self> {
        let mut written = Vec::new();
        buffer.get(at).filter(|_| at <= MAX_RECORD)?;
        let line = at..buffer.skip(at, |byte| byte != b'\n' && byte != b'\r');
        let raw: Vec<u8> = line.filter_map(|at| buffer.get(at)).collect();
        let start = raw.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        at += start.len() - without_preamble(start).len();
        while let Some(byte) = buffer.get(at).filter(|_| at <= MAX_RECORD) {
            let comment = comment_length(buffer, at);
            at += comment.max(1);
            if byte == b'\n' || byte == b'\r' && !buffer.has(at, b"\n") {
                break;
            }
            written.extend((comment == 0).then_some(byte));
        }
        let written = String::from_utf8_lossy(&written);
        let mut text: String = without_preamble(&written).split_whitespace().collect();
        if text.contains(['\\', '$', '&']) {
            text =
                SKELETON.iter().fold(text, |text, (command, plain)| text.replace(command, plain));
        }
        for (spelling, sign) in
            SPELLINGS.iter().filter(|pair| !pair.0.is_ascii() && pair.1.is_ascii())
        {
            if !text.is_ascii() {
                text = text.replace(spelling, sign.encode_utf8(&mut [0]));
            }
        }
        Some(Self { text: text.into(), is_drawn: is_drawn(&written), end: at })
    }

    /// The next line that is not blank.
    fn next(buffer: &mut impl Ahead, at: usize) -> Option<Self> {
        let mut line = Self::at(buffer, at)?;
        while line.text.is_empty() {
            line = Self::at(buffer, line.end)?;
        }
        Some(line)
    }

    /// How many more brackets and LaTeX environments it opens than it closes.
    fn opened(&self) -> i64 {
        let change = |at: usize| match &self.text[at..] {
            [b'(' | b'[' | b'{', ..] => 1,
            [b')' | b']' | b'}', ..] => -1,
            rest => i64::from(rest.starts_with(b"\\begin")) - i64::from(rest.starts_with(b"\\end")),
        };
        (0..self.text.len()).map(change).sum()
    }

    /// What stands before `=`, without its `(t)`.
    fn label(&self) -> Option<&[u8]> {
        let name = self.text.split(|byte| b"=:([".contains(byte)).next()?;
        (self.text.contains(&b'=')
            && !name.is_empty()
            && !name.iter().any(|byte| b"+-*/^,".contains(byte)))
        .then_some(name)
    }
}

/// Whether the text after any label opens with a bracket that holds a list.
fn is_tuple(text: &[u8], labelled: bool) -> bool {
    let mut value =
        if labelled { text.rsplit(|&byte| byte == b'=').next().unwrap_or(text) } else { text };
    // A constructor, or the head of a function, may stand before the list.
    if labelled {
        value = value
            .strip_prefix(b"@")
            .map_or(value, |head| head.splitn(2, |&byte| byte == b')').last().unwrap_or(head));
        let head = value
            .iter()
            .take_while(|byte| byte.is_ascii_alphabetic() || b".:->".contains(byte))
            .count();
        if !value.starts_with(b"Rational") {
            value = &value[head..];
        }
        while let [b'(', inner @ ..] = value
            && inner.starts_with(b"[")
        {
            value = inner;
        }
    }
    let mut depth = 0;
    for byte in value {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b',' | b';' if depth == 1 => return true,
            _ => {}
        }
        if depth <= 0 {
            break;
        }
    }
    false
}

/// The length of the line that comes next, if it holds nothing of a curve; otherwise 0.
pub fn empty_length(buffer: &mut impl Ahead) -> usize {
    Line::at(buffer, 0).filter(|line| line.text.is_empty()).map_or(0, |line| line.end)
}

/// The length of the curve that comes next. It is past [`MAX_RECORD`] if that is too large.
pub fn length(buffer: &mut impl Ahead) -> usize {
    let Some(mut line) = Line::next(buffer, 0) else { return 1 };
    if line.is_drawn {
        let mut end = line.end;
        while let Some(next) = Line::at(buffer, end).filter(|next| !next.text.is_empty()) {
            end = next.end;
        }
        return end;
    }
    let (mut labels, mut text, mut depth) = (Vec::new(), Vec::new(), 0_i64);
    while line.end <= MAX_RECORD {
        labels.extend(line.label().map(<[u8]>::to_vec));
        text.extend_from_slice(&line.text);
        depth += line.opened();
        let unfinished = text.ends_with(b"...")
            || text.last().is_some_and(|byte| b"+-*/^=,\\([{".contains(byte));
        if depth <= 0
            && !unfinished
            && (labels.is_empty() || labels.len() > MAX_DIMENSION || is_tuple(&text, true))
        {
            return line.end;
        }
        let Some(next) = Line::next(buffer, line.end) else { return line.end };
        let continues = match next.label() {
            _ if next.text.starts_with(b"{\"") => false,
            _ if depth > 0 && text.windows(6).any(|word| word == b"\\begin")
                || text.ends_with(b"=") =>
            {
                true
            }
            Some(name) => !labels.iter().any(|seen| seen == name) && !is_tuple(&next.text, true),
            // A bracket left open must not swallow the curves that follow.
            None => unfinished || !is_tuple(&next.text, false),
        };
        if !continues {
            return line.end;
        }
        line = next;
    }
    line.end
}
