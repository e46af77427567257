//! What is proved of an answer. The manual of the command describes each field.

use std::ops::RangeInclusive;

use exact::Rational;
use poly::{Curve, Image, RationalFunction, Scalar};
use serde::Serialize;

use super::{Solve, Solved};
use crate::number::Extended;
use crate::remarks::warn_of_deviation;
use crate::written::for_doubles;
use crate::{Notes, Outcome, request};

/// Each is there if it was asked for.
#[derive(Debug, Default)]
pub struct Proofs {
    pub proper_within: Option<f64>,
    pub deviation: Option<Deviation>,
    pub window: Option<Window>,
    /// The parameters of a real Q that R reaches, measured: over the interval, or else for all real t.
    pub reached: Option<Image>,
}

#[derive(Debug, Serialize)]
pub struct Deviation {
    pub poles: Vec<Extended>,
    pub pieces: Vec<Piece>,
    pub share_of_extent: f64,
}

#[derive(Debug, Serialize)]
pub struct Piece {
    pub interval: [Extended; 2],
    pub bound: Extended,
    pub attained: Extended,
    pub at: Extended,
    pub sharp: bool,
    pub image: [Extended; 2],
    offset_distance: Extended,
    pub paper_bound: Option<Extended>,
    paper_offset_distance: Option<Extended>,
}

#[derive(Debug, Serialize)]
pub struct Window {
    pub bound: Extended,
    pub attained: f64,
    pub at: Option<[f64; 2]>,
    pub sharp: bool,
}

impl Piece {
    /// The piece on which the curves are the same.
    fn zero(interval: [f64; 2], image: Image) -> Self {
        let zero = Extended(0.0);
        Self {
            interval: interval.map(Extended),
            bound: zero,
            attained: zero,
            at: Extended(interval[0]),
            sharp: true,
            image: [image.start(), image.end()].map(Extended),
            offset_distance: zero,
            paper_bound: None,
            paper_offset_distance: None,
        }
    }

    fn new(piece: &bounds::Piece, estimate: Option<bounds::PaperEstimate>) -> Self {
        Self {
            bound: Extended(piece.bound()),
            attained: Extended(piece.attained()),
            at: Extended(piece.at()),
            sharp: piece.is_sharp(),
            offset_distance: Extended(piece.offset_distance()),
            paper_bound: estimate.map(|estimate| Extended(estimate.coordinate_bound())),
            paper_offset_distance: estimate.map(|estimate| Extended(estimate.offset_distance())),
            ..Self::zero(piece.interval().into_inner().into(), piece.image())
        }
    }
}

/// A proved distance from P within which no improper curve lies.
///
/// If reading a text changed P by e, a curve within d of the text is within d·(1 + e) + e of P.
pub(super) fn radius<T: Scalar>(p: &Curve<T>, text: Option<&str>, notes: &mut Notes) -> f64 {
    let radius = bounds::proper_within(p);
    let Some(text) = text.filter(|_| radius > 0.0) else { return radius };
    match bounds::typed::rounding(text) {
        Ok(0.0) => radius,
        Ok(change) if change < radius / 2.0 => (radius - 2.0 * change).next_down(),
        _ => {
            notes.caveats.push(for_doubles("the distance from improper curves"));
            radius
        }
    }
}

fn reached(r: &RationalFunction, request: &Solve) -> Option<Image> {
    if request.interval.is_some() { r.image(request.parameters()).ok() } else { Some(r.range()) }
}

impl Solved<f64> {
    /// The deviation from P as it was typed, or else from its doubles, with a caveat.
    fn deviation(
        &self,
        text: Option<&str>,
        interval: RangeInclusive<f64>,
        notes: &mut Notes,
    ) -> Outcome<bounds::Deviation> {
        let (q, r) = (self.found.q(), self.found.r());
        let grows = |found: &bounds::Deviation| found.poles().iter().any(|t| t.is_infinite());
        let typed =
            text.and_then(|text| bounds::typed::deviation(text, q, r, interval.clone()).ok());
        if let Some(typed) = typed.as_ref().filter(|typed| !grows(typed)) {
            return Ok(typed.clone());
        }
        // Towards infinity the rounding of an unbounded curve is unbounded too, which would hide the rest.
        let rounded = bounds::deviation(&self.p, q, r, interval)?;
        Ok(typed.filter(|_| grows(&rounded)).unwrap_or_else(|| {
            notes.caveats.push(for_doubles("the deviation"));
            rounded
        }))
    }

    /// Adds the proofs over an interval and inside a window.
    pub(super) fn add_proofs(
        &mut self,
        text: Option<&str>,
        request: &Solve,
        wants_estimates: bool,
        notes: &mut Notes,
    ) -> Outcome<()> {
        let (p, found) = (&self.p, &self.found);
        let (q, r) = (found.q(), found.r());
        self.proofs.reached = reached(r, request);
        if request.interval.is_some() {
            let deviation = self.deviation(text, request.parameters(), notes)?;
            // Remark 4: where Theorem 2's test fails at the tolerance, Theorem 5 takes ε̄ instead.
            let epsilon = found.steps().map_or(found.distance(), |steps| steps.epsilon_bar());
            let epsilon = epsilon.max(request::tolerance(request.tolerance));
            let piece = |piece: &bounds::Piece| {
                let estimate = wants_estimates
                    .then(|| bounds::paper_estimate(p, q, r, epsilon, piece.interval()));
                Piece::new(piece, estimate.and_then(Result::ok))
            };
            warn_of_deviation(deviation.share_of_extent(), notes);
            let laps =
                found.laps(request.parameters()).ok().filter(|_| deviation.poles().is_empty());
            self.remarks = std::mem::take(&mut self.remarks).with_laps(laps);
            self.proofs.deviation = Some(Deviation {
                poles: deviation.poles().iter().copied().map(Extended).collect(),
                pieces: deviation.pieces().iter().map(piece).collect(),
                share_of_extent: deviation.share_of_extent(),
            });
        }
        if let Some(ranges) = request.ranges() {
            let found = bounds::window_distance(p, q, r, request.parameters(), ranges)?;
            let (bound, sharp) = (Extended(found.bound()), found.is_sharp());
            self.proofs.window =
                Some(Window { bound, attained: found.attained(), at: found.at(), sharp });
            if text.is_none_or(|text| bounds::typed::rounding(text) != Ok(0.0)) {
                notes.caveats.push(for_doubles("the distance in the window"));
            }
        }
        Ok(())
    }
}

impl Proofs {
    /// Those of an exact answer, whose deviation is 0 between the poles of `p`.
    pub(super) fn of_exact(
        p: &Curve<Rational>,
        r: &RationalFunction<Rational>,
        request: &Solve,
    ) -> Outcome<Self> {
        let same = Window { bound: Extended(0.0), attained: 0.0, at: None, sharp: true };
        // The proof leaves room for rounding each coefficient, but not for losing one.
        let radius = || exact::rounded(p).as_ref().map_or(0.0, bounds::proper_within);
        let proper_within = (request.certify == Some(true)).then(radius);
        let proofs = Self {
            proper_within,
            deviation: None,
            window: request.window.and(Some(same)),
            reached: r.map(Rational::to_f64).ok().and_then(|r| reached(&r, request)),
        };
        let Some([Extended(start), Extended(end)]) = request.interval else { return Ok(proofs) };

        let poles = exact::poles(p, start..=end)?;
        let is_a_double =
            |c: &Rational| Rational::try_from(c.to_f64()).is_ok_and(|back| back == *c);
        let is_exact = r.parts().iter().all(|part| part.coeffs().iter().all(is_a_double));
        let (rounded, error) = (r.map(Rational::to_f64), if is_exact { 0.0 } else { f64::EPSILON });
        let suspects: Vec<[f64; 2]> = poles.iter().map(|&pole| [pole; 2]).collect();
        let mut pieces = Vec::new();
        for interval @ [low, high] in bounds::between_poles(&suspects, start, end) {
            let image = match &rounded {
                Ok(r) => bounds::image_of_rounded(r, error, low..=high)?,
                Err(_) => Image::new(f64::NEG_INFINITY, f64::INFINITY),
            };
            pieces.push(Piece::zero(interval, image));
        }
        let poles = poles.into_iter().map(Extended).collect();
        Ok(Self { deviation: Some(Deviation { poles, pieces, share_of_extent: 0.0 }), ..proofs })
    }
}
