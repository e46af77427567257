use poly::fault::{Fault, Kind};

use crate::MAX_FILE;

/// Why a file cannot be simplified.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file is of this kind, which is not read.
    #[error("this is {0}, which is not read; export the drawing as DXF or SVG")]
    Foreign(&'static str),
    /// The file is of no kind that is known.
    #[error("this is neither DXF nor SVG; give a drawing in one of those")]
    Unknown,
    /// A DXF file breaks its format.
    #[error("line {line} (byte {byte}): {cause}; the DXF file is damaged, so export it again")]
    #[non_exhaustive]
    Damaged {
        /// From 1. In a binary file, the line that its text form would have.
        line: usize,
        /// From 0.
        byte: usize,
        /// What is wrong there.
        cause: String,
    },
    /// An SVG file cannot be decoded or parsed.
    #[error("the file is not well-formed XML: {0}; save it again as SVG in UTF-8")]
    Malformed(String),
    /// A compressed file cannot be unpacked.
    #[error("the compressed file is damaged: {0}; get it again")]
    Compression(String),
    /// The file is XML of another kind.
    #[error("the root element is not <svg>; give an SVG file")]
    NotSvg,
    /// The file is past [`MAX_FILE`].
    #[error("the file is past the limit of {} MiB; split the drawing", MAX_FILE >> 20)]
    TooLarge,
    /// Elements nest deeper than this.
    #[error("elements nest past the limit of {0}; flatten the groups")]
    TooDeep(usize),
    /// The largest deviation is not a positive, finite number.
    #[error("the largest deviation is {0}; give a positive distance, such as 0.01")]
    Tolerance(f64),
    /// The file holds nothing.
    #[error("the file is empty; export the drawing again")]
    Empty,
    /// The deviation has a unit, and the drawing has none.
    #[error(
        "the drawing names no physical unit; give the deviation as a bare number in its own units"
    )]
    NoUnits,
    /// This option means something only when everything is made of lines and arcs.
    #[error("`{0}` works only together with `arcs`; add that")]
    NeedsArcs(&'static str),
    /// Something other than lines and circular arcs remains, and the options are strict.
    #[error("line {line}: a curve remains, since {reason}; mend that, or leave out `strict`")]
    #[non_exhaustive]
    Unfinished {
        /// The line of the first such curve, from 1.
        line: usize,
        /// Why it remains, as a clause.
        reason: String,
    },
    /// The output is named for another format than the drawing's, whose extension this is.
    #[error("a drawing is not converted to another format; end the output's name in .{0}")]
    Misnamed(&'static str),
    /// A new drawing cannot hold a segment of this shape.
    #[error(
        "a new drawing of this kind cannot hold this {0}; add --arcs to make it of lines and arcs"
    )]
    Unwritable(&'static str),
    /// The highest degree of a piece is 0, or more than the format holds.
    #[error("the highest degree is {degree}; for this drawing give one from 1 to {limit}")]
    #[non_exhaustive]
    MaxDegree {
        /// The degree that was asked for.
        degree: usize,
        /// The highest that can be written.
        limit: usize,
    },
}

impl Fault for Error {
    fn kind(&self) -> Kind {
        match self {
            Self::Damaged { .. } | Self::Malformed(_) | Self::Compression(_) => Kind::Syntax,
            Self::TooLarge | Self::TooDeep(_) => Kind::Limit,
            _ => Kind::Invalid,
        }
    }
}
