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
}

/// The controls of [`simplify`](crate::simplify).
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(crate) max_deviation: Option<f64>,
    pub(crate) mode: Mode,
    pub(crate) is_compressed: Option<bool>,
    pub(crate) keeps_outlines: bool,
}

impl Options {
    /// The plain mode, with the default deviation: see [`Limit`](crate::Limit).
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the largest distance accepted, in the drawing's units.
    pub fn max_deviation(self, distance: f64) -> Self {
        Self { max_deviation: Some(distance), ..self }
    }

    /// Sets how far to go.
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Compresses SVG if the file is to be named `.svgz`, and does not if `.svg`. With any other
    /// name, or none, it is written as it was read.
    pub fn for_file(self, name: &std::path::Path) -> Self {
        let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
        let is_compressed =
            (extension == "svgz" || extension == "svg").then(|| extension == "svgz");
        Self { is_compressed, ..self }
    }

    /// Whether to return the curves before and after, for a picture.
    pub fn outlines(self, keeps_outlines: bool) -> Self {
        Self { keeps_outlines, ..self }
    }
}
