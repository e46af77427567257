//! What `--interval` reports.

use exact::Rational;
use poly::{Coefficient, Curve, Image, RationalFunction};
use reparam::Reparametrization;
use serde::{Serialize, Serializer};

use super::Request;
use crate::args::Method;
use crate::failure::Failure;
use crate::json::Extended;
use crate::reply::{Reply, figure, rounded, upper};

/// A deviation above this share of the curve's extent is remarked on.
const VISIBLE: f64 = 0.01;

/// A parameter is printed with this many digits, or as many more as keep it true.
const DIGITS: usize = 7;

#[derive(Serialize)]
pub(super) struct Report {
    poles: Vec<Extended>,
    pieces: Vec<Piece>,
    share_of_extent: f64,
}

#[derive(Serialize)]
struct Piece {
    interval: [Extended; 2],
    bound: Extended,
    attained: Extended,
    at: Extended,
    sharp: bool,
    #[serde(serialize_with = "ends")]
    image: Image,
    offset_distance: Extended,
    paper_bound: Option<Extended>,
    paper_offset_distance: Option<Extended>,
}

fn ends<S: Serializer>(image: &Image, serializer: S) -> Result<S::Ok, S::Error> {
    [image.start(), image.end()].map(Extended).serialize(serializer)
}

impl Piece {
    fn new(piece: &bounds::Piece, estimate: Option<bounds::PaperEstimate>) -> Self {
        Self {
            interval: <[f64; 2]>::from(piece.interval().into_inner()).map(Extended),
            bound: Extended(piece.bound()),
            attained: Extended(piece.attained()),
            at: Extended(piece.at()),
            sharp: piece.is_sharp(),
            image: piece.image(),
            offset_distance: Extended(piece.offset_distance()),
            paper_bound: estimate.map(|estimate| Extended(estimate.coordinate_bound())),
            paper_offset_distance: estimate.map(|estimate| Extended(estimate.offset_distance())),
        }
    }
}

impl Report {
    /// Theorem 5's estimate is always in JSON, and for people only with the paper's method.
    pub(super) fn new(
        p: &Curve,
        found: &Reparametrization,
        request: &Request,
        [start, end]: [f64; 2],
        is_json: bool,
    ) -> Result<Self, Failure> {
        let (q, r) = (found.q(), found.r());
        let deviation = bounds::deviation(p, q, r, start..=end)?;
        // Remark 4: where Theorem 2's test fails at the tolerance, Theorem 5 takes ε̄ instead.
        let epsilon = found.steps().map_or(found.distance(), |steps| steps.epsilon_bar());
        let piece = |piece: &bounds::Piece| {
            let estimate = (is_json || request.method == Method::Paper).then(|| {
                bounds::paper_estimate(p, q, r, epsilon.max(request.tolerance), piece.interval())
            });
            Piece::new(piece, estimate.and_then(Result::ok))
        };
        Ok(Self {
            poles: deviation.poles().iter().copied().map(Extended).collect(),
            pieces: deviation.pieces().iter().map(piece).collect(),
            share_of_extent: deviation.share_of_extent(),
        })
    }

    /// The report for an exact answer, whose deviation is 0 between the poles of `p`.
    pub(super) fn zero(
        p: &Curve<Rational>,
        r: &RationalFunction<Rational>,
        [start, end]: [f64; 2],
    ) -> Result<Self, Failure> {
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
            let zero = Extended(0.0);
            pieces.push(Piece {
                interval: interval.map(Extended),
                bound: zero,
                attained: zero,
                at: Extended(low),
                sharp: true,
                image,
                offset_distance: zero,
                paper_bound: None,
                paper_offset_distance: None,
            });
        }
        Ok(Self { poles: poles.into_iter().map(Extended).collect(), pieces, share_of_extent: 0.0 })
    }

    pub(super) fn describe(&self, reply: &mut Reply<'_>) {
        if !self.poles.is_empty() {
            let is_in_a_piece = |t: f64| self.pieces.iter().any(|piece| piece.holds(t));
            let shown = |pole: &Extended| shortest(pole.0, 0.0, |t| !is_in_a_piece(t));
            let mut poles: Vec<String> = self.poles.iter().map(shown).collect();
            poles.dedup();
            reply.say(format_args!(
                "  poles at t = {}; no bound holds next to them",
                poles.join(", ")
            ));
        }
        self.pieces.iter().for_each(|piece| piece.describe(reply));
        if self.share_of_extent > VISIBLE {
            reply.say(format_args!(
                "  warning: the deviation is {}% of the curve's extent there, so Q(R) is visibly \
                 another curve; try a smaller tolerance",
                rounded(100.0 * self.share_of_extent, 2)
            ));
        }
    }
}

impl Piece {
    fn holds(&self, t: f64) -> bool {
        (self.interval[0].0..=self.interval[1].0).contains(&t)
    }

    /// One line. The interval is rounded inwards and the image outwards, so that it stays true.
    fn describe(&self, reply: &mut Reply<'_>) {
        let [Extended(low), Extended(high)] = self.interval;
        let middle = low.max(f64::MIN).midpoint(high.min(f64::MAX));
        let start = shortest(low, 1.0, |t| low <= t && (t <= middle || low.is_infinite()));
        let end = shortest(high, -1.0, |t| t <= high && (t >= middle || high.is_infinite()));
        let (least, most) = (self.image.start(), self.image.end());
        let (from, to) =
            (shortest(least, -1.0, |u| u <= least), shortest(most, 1.0, |u| u >= most));
        let through = if self.image.passes_through_infinity() { " through infinity" } else { "" };
        let claim = match (self.bound.0.is_finite(), self.sharp) {
            (true, true) => format!("<= {} (proved)", upper(self.bound.0)),
            (true, false) => format!("<= {} (proved, but not sharp)", upper(self.bound.0)),
            (false, _) => "could not be bounded".to_owned(),
        };
        let estimate =
            self.paper_bound.map(|bound| format!("; Theorem 5 estimates {}", figure(bound.0)));
        reply.say(format_args!(
            "  on [{start}, {end}]: |P(t) - Q(R(t))| {claim}, with R(t) from {from}{through} to {to}{}",
            estimate.unwrap_or_default()
        ));
    }
}

/// The number with the fewest digits, from [`DIGITS`] on, of which `is_true` holds. It is rounded
/// to the nearest, or else one unit further in `direction`.
fn shortest(value: f64, direction: f64, is_true: impl Fn(f64) -> bool) -> String {
    for digits in DIGITS..17 {
        let unit = 10_f64.powf(value.abs().log10().floor() + 1.0 - digits as f64);
        for text in [value, value + direction * unit].map(|near| rounded(near, digits)) {
            if text.parse().is_ok_and(&is_true) {
                return text;
            }
        }
    }
    value.to_factor()
}
