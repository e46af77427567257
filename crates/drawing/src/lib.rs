#![doc = include_str!("../README.md")]

mod compose;
mod dxf;
mod edits;
mod ellipse;
mod error;
mod flattened;
mod format;
mod options;
mod report;
mod svg;
mod views;

pub use compose::compose;
pub use error::Error;
pub use format::Format;
pub use options::{Mode, Options};
pub use report::{Change, Left, Limit, Simplified};
pub use spline;
#[doc(hidden)]
pub use svg::holds as svg_holds;

/// The largest file, in bytes, compressed or not. It is held in memory whole.
pub const MAX_FILE: usize = 256 << 20;

/// Rewrites the curves of a DXF or SVG file, which is told by its content.
///
/// Each deviation is a proved bound on the Hausdorff distance between a curve and what is written
/// in its place, in the drawing's units, wherever the drawing shows that curve. What cannot be
/// proved, or might look different for another reason, is left alone and listed.
///
/// # Errors
///
/// [`Error::Empty`], [`Error::Unknown`], [`Error::Foreign`] or [`Error::Damaged`] for bytes that are no
/// whole DXF or SVG file, [`Error::TooLarge`] above [`MAX_FILE`], [`Error::Unfinished`] if the options are
/// strict and a curve is left, and others that name an option out of range.
///
/// ```
/// let done = drawing::simplify(b"<svg><path d='M0 0C1 1 2 2 3 3'/></svg>", &drawing::Options::new())?;
/// assert_eq!(done.changes[0].shape, "line");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn simplify(bytes: &[u8], options: &Options) -> Result<Simplified, Error> {
    options.check()?;
    if bytes.trim_ascii().is_empty() {
        return Err(Error::Empty);
    }
    if bytes.len() > MAX_FILE {
        return Err(Error::TooLarge);
    }
    let format = Format::of(bytes)?.ok_or(Error::Unknown)?;
    if options.named.is_some_and(|named| named != format) {
        return Err(Error::Misnamed(if format == Format::Svg { "svg" } else { "dxf" }));
    }
    let mut done = match format {
        Format::Svg => svg::simplify(bytes, options),
        Format::Dxf => dxf::simplify(bytes, options),
    }?;
    done.left.sort_by_key(|left| left.line);
    match done.left.iter().find(|left| options.is_strict && left.is_unfinished) {
        Some(Left { line, reason, .. }) => {
            Err(Error::Unfinished { line: *line, reason: reason.clone() })
        }
        None => Ok(done),
    }
}
