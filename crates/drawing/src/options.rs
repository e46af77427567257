use crate::{Error, Format, Limit};

/// The default deviation of a drawing that has a physical unit.
const DEFAULT_MM: f64 = 0.01;

/// How far to go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// In SVG, each segment of a path gets its lowest degree. In DXF, a SPLINE that is as a whole
    /// one line, arc, circle or ellipse becomes that entity.
    #[default]
    Plain,
    /// In SVG, runs of curves that are one line or arc also become that. DXF is as in `Plain`.
    Join,
    /// Every plane curve becomes lines and circular arcs.
    Arcs,
    /// Curves become one polynomial curve from each corner to the next, of the lowest degree found. In SVG
    /// that is at most a cubic. In DXF a SPLINE stays one entity.
    Single,
    /// Curves become as few polynomial pieces as are found, of at most the
    /// [`max_degree`](Options::max_degree). In SVG arcs do too. In DXF a SPLINE stays one entity.
    Fewest,
}

impl Mode {
    /// Whether curves are refitted as polynomial pieces.
    pub(crate) fn lowers(self) -> bool {
        matches!(self, Self::Single | Self::Fewest)
    }

    /// The polynomial pieces of a mode that [`lowers`](Self::lowers).
    pub(crate) fn pieces<const D: usize>(
        self,
        curve: &spline::Spline<D>,
        options: &spline::Options,
    ) -> Result<Vec<spline::Segment<D>>, spline::Error> {
        if self == Self::Single {
            spline::single(curve, options)
        } else {
            spline::fewest(curve, options)
        }
    }
}

/// The controls of [`simplify`](crate::simplify).
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(crate) max_deviation: Option<f64>,
    pub(crate) mode: Mode,
    pub(crate) is_compressed: Option<bool>,
    /// The format that the name of the output stands for.
    pub(crate) named: Option<Format>,
    pub(crate) keeps_outlines: bool,
    /// Whether the deviation is in millimetres.
    is_physical: bool,
    pub(crate) is_separate: bool,
    pub(crate) is_strict: bool,
    pub(crate) polylines: bool,
    pub(crate) max_degree: Option<usize>,
}

impl Options {
    /// The plain mode, with the default deviation: see [`Limit`](crate::Limit).
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the largest distance accepted, in the drawing's units.
    pub fn max_deviation(self, distance: f64) -> Self {
        Self { max_deviation: Some(distance), is_physical: false, ..self }
    }

    /// Sets it in millimetres instead. That is an error for a drawing with no physical unit.
    pub fn max_deviation_mm(self, millimetres: f64) -> Self {
        Self { max_deviation: Some(millimetres), is_physical: true, ..self }
    }

    /// In DXF, whether to write LINE, ARC and CIRCLE entities and no polyline, for programs that ignore
    /// bulges. Polylines that already have bulges are then taken apart too.
    pub fn separate(self, is_separate: bool) -> Self {
        Self { is_separate, ..self }
    }

    /// With [`Mode::Arcs`], whether a drawing that is not [`finished`](crate::Simplified::finished) is an error.
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// With [`Mode::Arcs`], whether to refit polylines, and chains of loose lines of one layer and
    /// style, wherever fewer lines and arcs lie within the deviation.
    pub fn polylines(self, polylines: bool) -> Self {
        Self { polylines, ..self }
    }

    /// Sets the highest degree of a piece, for [`Mode::Fewest`] and [`Mode::Single`]. It is 3 unless it is
    /// set, or 64 for a single curve in DXF.
    pub fn max_degree(self, degree: usize) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// Sets how far to go.
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Compresses SVG if the file is to be named `.svgz`, and does not if `.svg`. With any other
    /// name, or none, it is written as it was read. A name of the other format is an error.
    pub fn for_file(self, name: &std::path::Path) -> Self {
        let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
        let is_compressed =
            (extension == "svgz" || extension == "svg").then(|| extension == "svgz");
        Self { is_compressed, named: Format::of_name(name), ..self }
    }

    /// Whether to return the curves before and after, for a picture.
    pub fn outlines(self, keeps_outlines: bool) -> Self {
        Self { keeps_outlines, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        match self.max_deviation {
            Some(distance) if !(distance > 0.0 && distance.is_finite()) => {
                Err(Error::Tolerance(distance))
            }
            _ if self.is_strict && self.mode != Mode::Arcs => Err(Error::NeedsArcs("strict")),
            _ if self.polylines && self.mode != Mode::Arcs => Err(Error::NeedsArcs("polylines")),
            _ => match self.max_degree {
                Some(degree) if !(1..=spline::MAX_DEGREE).contains(&degree) => {
                    Err(Error::MaxDegree { degree, limit: spline::MAX_DEGREE })
                }
                _ => Ok(()),
            },
        }
    }

    /// The limit that was asked for, or else the default, if a unit of the drawing is so many `millimetres`.
    pub(crate) fn limit(
        &self,
        millimetres: Option<f64>,
        default: fn(f64) -> Limit,
    ) -> Result<Option<Limit>, Error> {
        Ok(match (self.max_deviation, millimetres) {
            (Some(distance), _) if !self.is_physical => Some(Limit::Given(distance)),
            (Some(length), Some(unit)) => {
                Some(Limit::Physical { distance: length / unit, millimetres: length })
            }
            (Some(_), None) => return Err(Error::NoUnits),
            (None, unit) => unit.map(|unit| default(DEFAULT_MM / unit)),
        })
    }
}
