//! Raw text: its encoding on the way in, and what is safe to show on the way out.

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
