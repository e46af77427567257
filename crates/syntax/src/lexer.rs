//! Text to tokens. Every spelling of an operator or a number is settled here.

use crate::latex::{self, Command};
use crate::preamble::{COMMENTS, is_drawn, without_preamble};
use crate::token::{Kind, Token, take};
use crate::{Error, Function};

/// The deepest nesting of brackets that is read.
pub const MAX_NESTING: usize = 100;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Longer spellings come before their prefixes.
pub(crate) const SPELLINGS: [(&str, char); 29] = [
    ("**", '^'),
    (".^", '^'),
    (".*", '*'),
    ("./", '/'),
    (":=", '='),
    ("==", '='),
    ("|-->", '→'),
    ("->", '→'),
    ("=>", '→'),
    ("↦", '→'),
    ("→", '→'),
    ("≈", '='),
    ("<", '('),
    (">", ')'),
    ("⟨", '('),
    ("⟩", ')'),
    ("≔", '='),
    ("−", '-'),
    ("–", '-'),
    ("‐", '-'),
    ("‑", '-'),
    ("×", '*'),
    ("·", '*'),
    ("⋅", '*'),
    ("∗", '*'),
    ("÷", '/'),
    ("⁄", '/'),
    ("∕", '/'),
    ("ˆ", '^'),
];

pub(crate) fn tokenize(text: &str) -> Result<Vec<Token<'_>>, Error> {
    refuse_drawn(text)?;
    let mut lexer = Lexer {
        rest: text,
        tokens: Vec::new(),
        at: 0,
        on_new_line: false,
        depth: 0,
        in_matrix: false,
    };
    let mut starts_statement = true;
    loop {
        lexer.on_new_line |= skip_blanks(&mut lexer.rest);
        // A prompt's `>` could also close a vector, but not where none is open.
        if (starts_statement || lexer.on_new_line) && lexer.depth == 0 {
            let before = lexer.rest;
            lexer.rest = without_preamble(before);
            if lexer.rest.len() < before.len() {
                continue;
            }
        }
        lexer.at = text.len() - lexer.rest.len();
        let Some(first) = lexer.rest.chars().next() else {
            lexer.push(Kind::End);
            return Ok(with_python_imaginaries(lexer.tokens));
        };
        lexer.token(first)?;
        starts_statement = false;
    }
}

/// Maple, SymPy and MATLAB print formulas over several lines, whose lowest looks like a curve.
fn refuse_drawn(text: &str) -> Result<(), Error> {
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    if lines.next().is_some_and(is_drawn)
        && !text.starts_with(['#', '%'])
        && text.contains(char::is_alphabetic)
    {
        let message = "this is two-dimensional output, with exponents and fractions on lines of their own; \
            print it on one line, as with Maple's lprint or SymPy's print";
        return Err(Error::new(0, message));
    }
    Ok(())
}

/// Python's `2j`, if `j` only ever ends a number and the variable is another.
fn with_python_imaginaries(mut tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let is_j = |token: &Token<'_>| token.kind == Kind::Name("j");
    let ends_number = |pair: &[Token<'_>]| matches!(&pair[0].kind, Kind::Number(digits) if pair[0].at + digits.len() == pair[1].at);
    let is_other = |pair: &[Token<'_>]| {
        matches!(pair[0].kind, Kind::Name(name) if name != "j") && pair[1].kind != Kind::Sign('=')
    };
    if tokens.windows(2).all(|pair| !is_j(&pair[1]) || ends_number(pair))
        && !is_j(&tokens[0])
        && tokens.windows(2).any(is_other)
    {
        tokens
            .iter_mut()
            .filter(|token| is_j(token))
            .for_each(|token| token.kind = Kind::Name("i"));
    }
    tokens
}

struct Lexer<'a> {
    rest: &'a str,
    tokens: Vec<Token<'a>>,
    /// Where the token that is being read starts, and whether a line ended before it.
    at: usize,
    on_new_line: bool,
    depth: usize,
    /// In a LaTeX matrix, `&` and `\\` part coordinates. Elsewhere they only align.
    in_matrix: bool,
}

impl<'a> Lexer<'a> {
    fn push(&mut self, kind: Kind<'a>) {
        match kind {
            Kind::Sign('(' | '[' | '{') => self.depth += 1,
            Kind::Sign(')' | ']' | '}') => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.tokens.push(Token {
            kind,
            at: self.at,
            on_new_line: std::mem::take(&mut self.on_new_line),
        });
    }

    fn follows(&self, signs: &str) -> bool {
        self.tokens
            .last()
            .is_some_and(|last| matches!(last.kind, Kind::Sign(sign) if signs.contains(sign)))
    }

    fn token(&mut self, first: char) -> Result<(), Error> {
        let after = &self.rest[first.len_utf8()..];
        if self.rest.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit()) {
            let number = number(&mut self.rest);
            self.push(Kind::Number(number));
        } else if first == '⁻' || SUPERSCRIPTS.contains(&first) {
            self.superscript();
        } else if let Some((spelling, sign)) = SPELLINGS.iter().find(|s| self.rest.starts_with(s.0))
        {
            self.rest = &self.rest[spelling.len()..];
            self.push(Kind::Sign(*sign));
        } else if first.is_alphabetic() {
            let name = crate::token::name(&mut self.rest);
            self.push(Kind::Name(name));
        } else if "+-*/^=,;:.@()[]{}".contains(first) {
            self.rest = after;
            self.push(Kind::Sign(first));
        } else if first == '√' || first == '°' {
            self.rest = after;
            self.push(if first == '√' { Kind::Function(Function::Sqrt) } else { Kind::Degrees });
        } else if first == '&' {
            self.rest = after;
            if self.in_matrix && !self.follows("=,;") && !after.trim_start().starts_with('=') {
                self.push(Kind::Sign(','));
            }
        } else if first == '\\' {
            self.rest = after;
            self.latex()?;
        } else {
            let message =
                format!("{first:?} has no meaning here; use numbers, a variable, + - * / ^");
            return Err(Error::new(self.at, message));
        }
        if self.depth > MAX_NESTING {
            let message = format!("brackets nest past the limit of {MAX_NESTING}; expand some");
            return Err(Error::past_limit(self.at, message));
        }
        Ok(())
    }

    fn superscript(&mut self) {
        self.push(Kind::Sign('^'));
        if let Some(after) = self.rest.strip_prefix('⁻') {
            self.push(Kind::Sign('-'));
            self.rest = after;
        }
        let digits = take(&mut self.rest, |c| SUPERSCRIPTS.contains(&c)).chars();
        let plain = |c| SUPERSCRIPTS.iter().zip('0'..='9').find(|pair| *pair.0 == c);
        self.push(Kind::Number(digits.filter_map(plain).map(|pair| pair.1).collect()));
    }

    fn latex(&mut self) -> Result<(), Error> {
        let unknown = |name| {
            Error::new(self.at, format!("the LaTeX command `\\{name}` is not read; remove it"))
        };
        match latex::command(&mut self.rest).map_err(unknown)? {
            Command::Token(Kind::Fraction) => {
                self.push(Kind::Fraction);
                // Without braces an argument is one character, as in `\frac12`.
                for _ in 0..2 {
                    let rest = self.rest.trim_start();
                    let Some((own, after)) = rest
                        .split_at_checked(1)
                        .filter(|split| split.0.starts_with(char::is_alphanumeric))
                    else {
                        break;
                    };
                    self.push(if own.starts_with(char::is_numeric) {
                        Kind::Number(own.to_owned())
                    } else {
                        Kind::Name(own)
                    });
                    self.rest = after;
                }
            }
            Command::Token(Kind::Sign(',')) if self.follows(",") => {}
            Command::Token(kind) => self.push(kind),
            Command::RowEnd if self.in_matrix && !self.follows(",;") => self.push(Kind::Sign(';')),
            Command::RowEnd => self.on_new_line = true,
            Command::Environment { opens, is_matrix, has_bracket } => {
                self.in_matrix = opens && is_matrix;
                if has_bracket {
                    self.push(Kind::Sign(if opens { '(' } else { ')' }));
                }
            }
            Command::Nothing => {}
        }
        Ok(())
    }
}

/// Skips white space, comments and line continuations. Returns whether a line ended.
fn skip_blanks(rest: &mut &str) -> bool {
    let mut line_ended = false;
    loop {
        let blank = |c: char| {
            c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2062}' | '$' | '~')
        };
        line_ended |= take(rest, blank).contains(['\n', '\r']);
        if COMMENTS.iter().any(|mark| rest.starts_with(mark)) {
            take(rest, |c| c != '\n' && c != '\r');
        } else if let Some((_, after)) = rest.strip_prefix("(*").and_then(|r| r.split_once("*)")) {
            *rest = after;
        } else if let Some(after) = ["...", "\\"].iter().find_map(|mark| rest.strip_prefix(mark))
            && after.trim_start_matches([' ', '\t']).starts_with(['\r', '\n'])
        {
            *rest = after.trim_start();
        } else {
            return line_ended;
        }
    }
}

/// Reads digits and points, a Mathematica precision mark, and an exponent after `e` or `*^`.
fn number(rest: &mut &str) -> String {
    let digits = |c: char| c.is_ascii_digit() || c == '.';
    let mut number = take(rest, digits).to_owned();
    // In MATLAB's `0.5.*t` the last point belongs to the operator.
    if number.ends_with('.') && rest.starts_with(['*', '/', '^']) {
        number.pop();
    }
    if rest.starts_with('`') {
        take(rest, |c| c == '`');
        take(rest, digits);
    }
    if let Some(after) = ["e", "E", "*^"].iter().find_map(|mark| rest.strip_prefix(mark)) {
        let mut unsigned = after.strip_prefix(['+', '-', '−']).unwrap_or(after);
        let exponent = take(&mut unsigned, |c| c.is_ascii_digit());
        if !exponent.is_empty() {
            number += if after.starts_with(['-', '−']) { "e-" } else { "e" };
            number += exponent;
            *rest = unsigned;
        }
    }
    number
}
