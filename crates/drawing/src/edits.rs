//! Changing some bytes of a file, and keeping the rest.

use std::ops::Range;

/// The bytes with each range replaced. The ranges do not overlap.
pub(crate) fn applied(bytes: &[u8], mut edits: Vec<(Range<usize>, Vec<u8>)>) -> Vec<u8> {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut out, mut copied) = (Vec::with_capacity(bytes.len()), 0);
    for (range, new) in edits {
        out.extend(&bytes[copied..range.start]);
        out.extend(new);
        copied = range.end;
    }
    out.extend(&bytes[copied..]);
    out
}
