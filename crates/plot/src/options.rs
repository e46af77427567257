use std::ops::RangeInclusive;

/// What a picture shows, and how.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(crate) title: Option<String>,
    pub(crate) interval: Option<[f64; 2]>,
    pub(crate) window: Option<[[f64; 2]; 2]>,
    pub(crate) is_flipped: bool,
}

impl Options {
    /// No title, and a view chosen to suit the curves.
    pub fn new() -> Self {
        Self::default()
    }

    /// The heading, after the title if there is one.
    pub(crate) fn heading(&self, text: &str) -> String {
        self.title.as_ref().map_or_else(|| text.to_owned(), |title| format!("{title}: {text}"))
    }

    /// Sets the heading. It is escaped, so any text is safe.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Sets the parameters that [`tracing`](crate::tracing()) draws, in place of [−3, 3].
    pub fn interval(self, interval: RangeInclusive<f64>) -> Self {
        Self { interval: Some(interval.into_inner().into()), ..self }
    }

    /// Sets the ranges of x and y that [`tracing`](crate::tracing()) shows. Its offset band is
    /// then the proved distance between the curves inside them, poles included.
    pub fn window(self, window: [RangeInclusive<f64>; 2]) -> Self {
        Self { window: Some(window.map(|range| range.into_inner().into())), ..self }
    }

    /// Whether y runs down the page, as in an SVG file.
    pub fn flipped(self, is_flipped: bool) -> Self {
        Self { is_flipped, ..self }
    }
}
