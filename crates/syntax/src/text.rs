//! Raw text: its encoding on the way in, and what is safe to show on the way out.

use crate::latex::{GREEK, GREEK_LETTERS};

/// The text with whatever could steer a terminal, or is not allowed in XML, made a space.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// Whether text that starts so is UTF-16, and then whether its low bytes come first: by its mark, or by
/// the zero byte that any ASCII character has.
pub fn utf_16_is_little_endian(head: &[u8]) -> Option<bool> {
    match head {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(true),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(false),
        _ => None,
    }
}

/// The name of a variable for LaTeX's math mode.
///
/// A Greek letter or its name becomes its command, what follows `_` or ends it in digits becomes a
/// subscript, and a longer word is set as one. Characters that mean something to LaTeX or to HTML are
/// escaped. A name that is LaTeX already stays as it is.
pub fn latex_name(name: &str) -> String {
    let digits_start = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let (base, subscript) = name.split_once('_').unwrap_or(name.split_at(digits_start));
    let subscript =
        subscript.strip_prefix('{').and_then(|s| s.strip_suffix('}')).unwrap_or(subscript);
    let (base, subscript) = match base.is_empty() || subscript.is_empty() {
        true => (name, String::new()),
        false => (base, format!("_{{{}}}", latex_word(subscript))),
    };
    match latex_word(base) {
        word if word.starts_with('\\') || word.chars().count() == 1 => word + &subscript,
        word => format!("\\mathit{{{word}{subscript}}}"),
    }
}

fn latex_word(word: &str) -> String {
    let command = word.strip_prefix('\\').unwrap_or(word);
    let mut greek = GREEK.split(' ').zip(GREEK_LETTERS.chars());
    if let Some((name, _)) =
        greek.find(|&(name, letter)| name == command || word.chars().eq([letter]))
    {
        return format!("\\{name}");
    }
    let is_markup = |c: char| c.is_ascii_alphanumeric() || "\\{}".contains(c);
    let is_balanced = word.matches('{').count() == word.matches('}').count();
    if word.starts_with('\\') && word.len() > 1 && word.chars().all(is_markup) && is_balanced {
        return word.to_owned();
    }
    let mut escaped = String::new();
    for c in word.chars().filter(|c| !c.is_control()) {
        match c {
            '#' | '$' | '%' | '_' | '{' | '}' | ' ' => escaped.extend(['\\', c]),
            '&' => escaped += "\\&{}",
            '<' => escaped += "\\lt{}",
            '>' => escaped += "\\gt{}",
            '^' => escaped += "\\wedge{}",
            '~' => escaped += "\\sim{}",
            '\\' => escaped += "\\backslash{}",
            _ => escaped.push(c),
        }
    }
    escaped
}
