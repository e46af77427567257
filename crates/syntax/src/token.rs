//! The tokens of a formula.

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    /// An unsigned decimal, as `f64::from_str` reads it.
    Number(String),
    Name(&'a str),
    /// One of `+ - * / ^ = , ; : . @ →`, or a bracket.
    Sign(char),
    /// LaTeX's `\frac` and `\over`.
    Fraction,
    Over,
    Function(crate::Function),
    Pi,
    /// The sign of degrees.
    Degrees,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind<'a>,
    /// The byte offset in the text.
    pub(crate) at: usize,
    /// Whether a line break comes before it.
    pub(crate) on_new_line: bool,
}

/// Removes and returns the longest prefix whose characters pass the test.
pub(crate) fn take<'a>(rest: &mut &'a str, test: impl Fn(char) -> bool) -> &'a str {
    let (head, tail) = rest.split_at(rest.find(|c| !test(c)).unwrap_or(rest.len()));
    *rest = tail;
    head
}

/// Reads a name, with any subscript in braces.
pub(crate) fn name<'a>(rest: &mut &'a str) -> &'a str {
    let whole = *rest;
    let letters = take(rest, |c| c.is_alphabetic() && c != 'ˆ' || c.is_ascii_digit() || c == '_');
    if letters.ends_with('_') && rest.starts_with('{') {
        take(rest, |c| c != '}' && c != '\n');
        *rest = rest.strip_prefix('}').unwrap_or(rest);
    }
    &whole[..whole.len() - rest.len()]
}
