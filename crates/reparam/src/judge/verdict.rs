//! What is said of an answer.

use poly::Frame;
use poly::noise::own_limit;

use super::{Change, NOISE_LIMIT};
use crate::pipeline::Answer;
use crate::{Hint, Options};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Accepted,
    /// It does not look like the input, but noise explains that. It yields to any that is accepted.
    Doubtful,
    /// It is near in its coefficients, but visibly something else.
    Refused,
    /// Its coefficients are too far, or it has not been judged.
    TooFar,
}

/// The measurements of an answer and its verdict, and what else its user is told.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Report {
    pub(crate) distance: f64,
    pub(crate) own_distance: f64,
    /// Measured once an answer is near, or is the one returned.
    pub(crate) shape_change: Option<f64>,
    pub(crate) looks_alike: bool,
    pub(crate) verdict: Verdict,
    pub(crate) refused: Option<Refusal>,
    pub(crate) zeroed: Vec<usize>,
    pub(crate) hint: Option<Hint>,
}

impl Report {
    pub(crate) fn unjudged(distance: f64) -> Self {
        Self {
            distance,
            own_distance: distance,
            shape_change: None,
            looks_alike: false,
            verdict: Verdict::TooFar,
            refused: None,
            zeroed: Vec::new(),
            hint: None,
        }
    }

    /// That of an answer which is the input itself.
    pub(crate) fn exact() -> Self {
        let (shape_change, verdict) = (Some(0.0), Verdict::Accepted);
        Self { shape_change, looks_alike: true, verdict, ..Self::unjudged(0.0) }
    }

    pub(crate) fn is_acceptable(&self) -> bool {
        matches!(self.verdict, Verdict::Accepted | Verdict::Doubtful)
    }

    pub(crate) fn shape_change(&self) -> f64 {
        self.shape_change.unwrap_or(f64::INFINITY)
    }
}

/// What an answer is held to.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) tolerance: f64,
    /// The largest shape change that is not visible.
    pub(crate) shape_change: f64,
    /// With [`Frame::Given`] the shape change is measured, and decides nothing.
    pub(crate) frame: Frame,
}

impl Limits {
    pub(crate) fn new(&Options { tolerance, frame, .. }: &Options) -> Self {
        Self { tolerance, shape_change: NOISE_LIMIT.max(tolerance), frame }
    }

    pub(crate) fn is_near(&self, report: &Report) -> bool {
        report.distance <= self.tolerance && report.own_distance <= own_limit(self.tolerance)
    }

    /// Records the shape change and the verdict. A visible change `is_explained` if noise of the
    /// tolerance could have made it.
    pub(crate) fn settle(&self, report: &mut Report, change: Change, is_explained: bool) {
        let (is_explained, change) =
            (is_explained || !self.shows(change.unexplained), change.whole);
        (report.shape_change, report.looks_alike) = (Some(change), change <= self.shape_change);
        report.verdict = match self.is_near(report) {
            false => Verdict::TooFar,
            true if !self.shows(change) => Verdict::Accepted,
            true if is_explained => Verdict::Doubtful,
            true => Verdict::Refused,
        };
    }

    /// The report of an answer to an input that has no other frame.
    pub(crate) fn judged(
        &self,
        distance: f64,
        change: impl Fn() -> Option<Change>,
    ) -> Option<Report> {
        let mut report = Report::unjudged(distance);
        self.settle(&mut report, if distance == 0.0 { 0.0.into() } else { change()? }, false);
        Some(report)
    }

    /// Whether this shape change counts against an answer.
    pub(crate) fn shows(&self, change: f64) -> bool {
        !(change <= self.shape_change) && self.frame != Frame::Given
    }
}

/// A reduction that is within the tolerance, but has visibly another shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Refusal {
    degree: usize,
    index: usize,
    shape_change: f64,
}

impl Refusal {
    /// The degree of its Q.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// How many times it traces Q.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its [`shape_change`](crate::Reparametrization::shape_change).
    pub fn shape_change(&self) -> f64 {
        self.shape_change
    }
}

/// Keeps the refusal of lowest degree, among the one so far and that of this answer.
pub(crate) fn note_refusal(lowest: &mut Option<Refusal>, answer: &impl Answer) {
    let ((degree, index), report) = (answer.degree_and_index(), answer.report());
    if report.verdict == Verdict::Refused && lowest.is_none_or(|old| degree < old.degree) {
        *lowest = Some(Refusal { degree, index, shape_change: report.shape_change() });
    }
}
