use std::fmt;

use spline::{Segment, Spline};

use crate::{Format, Mode};

/// A drawing as rewritten, and what was done.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simplified {
    /// The new file.
    pub bytes: Vec<u8>,
    /// Its kind.
    pub format: Format,
    /// The largest deviation that was allowed.
    pub limit: Limit,
    /// The number of paths in SVG, or of entities in DXF.
    pub paths: usize,
    /// The number of curves looked at: segments of paths, or entities.
    pub curves: usize,
    /// How many of them were rewritten.
    pub rewritten: usize,
    /// What was written, in the file's order.
    pub changes: Vec<Change>,
    /// What was not tried or could not be done. A curve that has no simpler form is not listed.
    pub left: Vec<Left>,
    /// Whether nothing is left but lines and circular arcs, as drawn and within the deviation. With
    /// [`separate`](crate::Options::separate), a bulge is not one. Text and images are not looked at.
    /// With [`Mode::Arcs`](crate::Mode::Arcs), whatever else remains is in [`left`](Self::left).
    pub finished: bool,
    /// Whether the drawing seems to hold curves that were cut into chords, and
    /// [`polylines`](crate::Options::polylines) was not asked for.
    pub looks_flattened: bool,
    /// If [`outlines`](crate::Options::outlines) were asked for, each line and curve of the input, in the
    /// coordinates of its own path or block.
    pub before: Vec<Spline<2>>,
    /// And what replaced some of them.
    pub after: Vec<Segment<2>>,
}

impl Simplified {
    pub(crate) fn new(format: Format, limit: Limit) -> Self {
        let (bytes, changes, left, before, after) = Default::default();
        Self {
            bytes,
            format,
            limit,
            paths: 0,
            curves: 0,
            rewritten: 0,
            changes,
            left,
            finished: true,
            looks_flattened: false,
            before,
            after,
        }
    }

    /// The largest deviation of any change: a proved bound for the whole drawing.
    pub fn deviation(&self) -> f64 {
        self.changes.iter().map(|change| change.deviation).fold(0.0, f64::max)
    }

    /// Lists a curve that remains. It leaves the file unfinished if it `is_drawn`.
    pub(crate) fn leave(&mut self, line: usize, is_drawn: bool, reason: impl fmt::Display) {
        self.finished &= !is_drawn;
        self.left.push(Left { line, reason: reason.to_string(), is_unfinished: is_drawn });
    }

    /// The same for one that is listed only in the mode that should have removed it.
    pub(crate) fn keep(
        &mut self,
        line: usize,
        is_drawn: bool,
        mode: Mode,
        reason: impl fmt::Display,
    ) {
        self.finished &= !is_drawn;
        if is_drawn && mode == Mode::Arcs {
            self.leave(line, true, reason);
        }
    }

    /// Lists something that is no such curve.
    pub(crate) fn remark(&mut self, line: usize, reason: impl fmt::Display) {
        self.leave(line, false, reason);
    }
}

/// One new entity, or one new stretch of a path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// The line of the input on which its path or entity stands, from 1.
    pub line: usize,
    /// The position in the path data of the first segment that it replaces, from 1; 1 in DXF.
    pub segment: usize,
    /// `point`, `line`, `quadratic`, `cubic`, `circle` or `ellipse`; in DXF also `arc`, `polyline` and `spline`.
    pub shape: &'static str,
    /// The number of commands, lines, arcs or spans written.
    pub pieces: usize,
    /// A proved bound, in the drawing's units.
    pub deviation: f64,
}

/// Something that was left alone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Left {
    /// The line of the input on which its path or entity stands, from 1.
    pub line: usize,
    /// Why, as a clause.
    pub reason: String,
    pub(crate) is_unfinished: bool,
}

/// The largest deviation, and where it came from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// This distance was asked for.
    Given(f64),
    /// This distance is 0.01 mm in the units that a DXF file's `$INSUNITS` names.
    Units(f64),
    /// This distance is 1e-5 of the size of a DXF drawing that names no units.
    Size(f64),
    /// Each SVG subpath may move by this share of its own size.
    Share(f64),
    /// This distance is 0.01 mm by the physical size of an SVG file.
    Width(f64),
    /// A physical length was asked for.
    #[non_exhaustive]
    Physical {
        /// That length in the drawing's units.
        distance: f64,
        /// That length.
        millimetres: f64,
    },
}

impl Limit {
    /// The distance in the drawing's units, if it is one for the whole drawing.
    pub fn distance(self) -> Option<f64> {
        match self {
            Self::Given(distance) | Self::Units(distance) | Self::Size(distance) => Some(distance),
            Self::Width(distance) | Self::Physical { distance, .. } => Some(distance),
            Self::Share(_) => None,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given(distance) => write!(f, "{distance:e}, as asked"),
            Self::Units(distance) => write!(f, "{distance:.4e}, which is 0.01 mm by $INSUNITS"),
            Self::Size(distance) => write!(
                f,
                "{distance:.4e}, which is 1e-5 of the drawing's size, as it names no units"
            ),
            Self::Width(distance) => {
                write!(f, "{distance:.4e}, which is 0.01 mm by the drawing's physical size")
            }
            Self::Physical { distance, millimetres } => {
                write!(f, "{distance:.4e}, which is {millimetres} mm, as asked")
            }
            Self::Share(share) => write!(f, "{share:e} of each subpath's size"),
        }
    }
}
