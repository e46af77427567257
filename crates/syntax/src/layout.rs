//! How expressions are laid out as a curve: in a tuple, or as named coordinates.

use crate::names::is_radius;
use crate::parser::Parser;
use crate::token::{Kind, Token};
use crate::{Error, Expression};

/// The most coordinates that are read.
pub const MAX_DIMENSION: usize = 64;

/// What a text is expected to hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// One formula.
    One,
    /// A list of them, or a polar form.
    Curve,
    /// A list of them, in two variables.
    Surface,
}

/// What a text says.
#[derive(Debug)]
pub struct Formulas<'a> {
    /// Each coordinate, in order.
    pub coords: Vec<Expression<'a>>,
    /// The names of the variables that occur, in alphabetical order.
    pub variables: Vec<&'a str>,
    /// Whether a variable is an angle: in a sine or its like, or in a polar form.
    pub has_angles: bool,
    /// Whether the one formula is the radius of a polar form.
    pub is_polar: bool,
    /// What the writer may not have meant.
    pub warnings: Vec<String>,
}

impl<'a> Formulas<'a> {
    /// Reads the whole text.
    pub fn read(text: &'a str, layout: Layout) -> Result<Self, Error> {
        let mut parser = Parser::new(text)?;
        parser.takes_two = layout == Layout::Surface;
        let coords = if layout == Layout::One {
            parser.next += parser.label_length();
            vec![parser.sum()?]
        } else {
            parser.coordinates()?
        };
        parser.finish()?;
        let Parser { mut variables, has_angles, is_polar, warnings, .. } = parser;
        variables.sort_by_key(|name| name.to_lowercase());
        Ok(Self { coords, variables, has_angles: has_angles || is_polar, is_polar, warnings })
    }
}

/// Whether a name is that of a coordinate even if its value is constant: `z`, `x3` or `p_{2}`.
fn is_axis(name: &str) -> bool {
    matches!(name, "x" | "y" | "z" | "w" | "X" | "Y" | "Z" | "W")
        || name.trim_end_matches('}').ends_with(|c: char| c.is_ascii_digit() || "xyz".contains(c))
}

impl<'a> Parser<'a> {
    fn coordinates(&mut self) -> Result<Vec<Expression<'a>>, Error> {
        let label = self.label_length();
        let Some(open) = self.tuple_at(label) else { return self.list() };
        (self.next, self.depth) = (self.next + label + 1, 1);
        let coords = self.list()?;
        self.close(open).map(|()| coords)
    }

    /// The number of tokens in a coming `x =` or `x(t) =`, or 0.
    pub(crate) fn label_length(&self) -> usize {
        use Kind::{Name, Sign};
        match [0, 1, 2, 3, 4].map(|ahead| &self.peek(ahead).kind) {
            [Name(_), Sign('='), ..] => 2,
            [Name(_), Sign('(' | '['), Name(_), Sign(')' | ']'), Sign('=')] => 5,
            _ => 0,
        }
    }

    /// The bracket that stands `ahead`, if it holds a list and nothing of this curve follows it.
    fn tuple_at(&self, ahead: usize) -> Option<char> {
        let Kind::Sign(open @ ('(' | '[' | '{')) = self.peek(ahead).kind else { return None };
        let (mut depth, mut is_list) = (0, false);
        for (i, token) in self.tokens.iter().enumerate().skip(self.next + ahead) {
            match token.kind {
                Kind::Sign('(' | '[' | '{') => depth += 1,
                Kind::Sign(')' | ']' | '}') if depth == 1 => {
                    let named = |token: &Token<'_>| token.kind == Kind::Sign('=');
                    return (is_list && !self.tokens[i..].iter().any(named)).then_some(open);
                }
                Kind::Sign(')' | ']' | '}') => depth -= 1,
                Kind::Sign(',' | ';' | ':') if depth == 1 => is_list = true,
                _ => {}
            }
        }
        Some(open)
    }

    /// Expressions, each perhaps named, between commas, semicolons or the names themselves.
    fn list(&mut self) -> Result<Vec<Expression<'a>>, Error> {
        let mut coords: Vec<(Option<&'a str>, Expression<'a>)> = Vec::new();
        let (mut in_number, mut separated_plainly) = (None, false);
        let (mut first_separator, mut is_table) = (None, None);
        loop {
            let name = match self.peek(0).kind {
                Kind::Name(name) if self.label_length() > 0 => Some(name),
                _ => None,
            };
            if name.is_some() && coords.iter().any(|other| other.0 == name) {
                return self.fail("this coordinate is given twice; give one curve");
            }
            if coords.len() == MAX_DIMENSION {
                let message =
                    format!("a curve may have at most {MAX_DIMENSION} coordinates; give fewer");
                return Err(Error::past_limit(self.peek(0).at, message));
            }
            let (start, mentions) = (self.peek(0).at, self.mentions);
            self.next += self.label_length();
            let function = self.sum()?;
            self.is_polar =
                name.is_some_and(is_radius) && coords.is_empty() && self.peek(0).kind == Kind::End;
            if let Some(name) = name.filter(|name| !is_axis(name) && !self.is_polar) {
                let is_beside_axes =
                    self.tokens.windows(2).any(|pair| {
                        pair[0].kind == Kind::Name("x") && pair[1].kind == Kind::Sign('=')
                    }) && self.tokens.iter().any(|token| token.kind == Kind::Name("y"));
                if self.mentions == mentions || is_beside_axes {
                    let message = format!(
                        "`{name}` is a constant or a helper, not a coordinate; remove it, and write its value where it is used"
                    );
                    return Err(Error::new(start, message));
                }
            }
            coords.push((name, function));
            if self.depth > 0 && self.peek(0).kind == Kind::Sign(':') {
                return self.fail("these are projective (homogeneous) coordinates; divide the others by the one that is the denominator");
            }

            let at = self.peek(0).at;
            if self.at_comma_between_digits() {
                in_number.get_or_insert(at);
                separated_plainly |= name.is_some();
            } else if self.peek(0).kind == Kind::Sign(',') {
                separated_plainly |= self.text[at + 1..].starts_with(char::is_whitespace);
            } else {
                separated_plainly |= self.peek(0).kind == Kind::Sign(';') && self.depth > 0;
            }
            let separator = [',', ';', ':'].into_iter().find(|&sign| self.eat(sign));
            let separated = separator.is_some();
            let ended = matches!(self.peek(0).kind, Kind::End | Kind::Sign(')' | ']' | '}'));
            if ended || !(separated || self.label_length() > 0) {
                break;
            }
            if self.depth > 0
                && name.is_none()
                && separator != *first_separator.get_or_insert(separator)
            {
                is_table.get_or_insert(at);
            }
        }
        // `(t+1,2t)` has two coordinates; in `(1,5t, t)` the two commas must differ in meaning.
        if let Some(at) = in_number.filter(|_| separated_plainly) {
            let message = "this may be a decimal comma; write a point, or a space after the comma";
            return Err(Error::new(at, message));
        }
        if let Some(at) = is_table {
            return Err(Error::new(
                at,
                "this has both rows and columns; give a curve as one row or one column",
            ));
        }
        if coords.iter().all(|(name, _)| matches!(name, Some("x" | "y" | "z" | "X" | "Y" | "Z"))) {
            coords.sort_by_key(|(name, _)| name.map(str::to_lowercase));
        }
        Ok(coords.into_iter().map(|(_, function)| function).collect())
    }

    /// Whether the next token is a comma that could continue the whole number before it.
    fn at_comma_between_digits(&self) -> bool {
        let at = self.peek(0).at;
        let digit = |c: char| c.is_ascii_digit();
        let before = |back: usize| self.next.checked_sub(back).map(|i| &self.tokens[i].kind);
        self.peek(0).kind == Kind::Sign(',')
            && matches!(before(1), Some(Kind::Number(number)) if number.chars().all(digit))
            && before(2) != Some(&Kind::Sign('^'))
            && self.text[..at].ends_with(digit)
            && self.text[at + 1..].starts_with(digit)
    }

    fn finish(&mut self) -> Result<(), Error> {
        match self.peek(0).kind {
            Kind::End => Ok(()),
            Kind::Sign(',') => self.fail("a comma cannot stand here; write decimals with a point"),
            _ => self.fail("the expression is complete before this; remove it or add a sign"),
        }
    }
}
