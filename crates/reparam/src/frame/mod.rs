//! The curve's own frame: the origin and unit of its parameter, and its origin in the plane.
//!
//! The distance sees a curve only near |t| = 1, and only against its distance from the origin. In
//! its own frame it sees all of it. The given frame is kept unless it is clearly off, which keeps
//! the common case fast and high degrees away from a shift.

mod axis;
mod locate;

use poly::kernel::{Few, unit_scale};
use poly::noise::without_strays;
use poly::{Curve, Poly, RationalFunction, Scalar};

use crate::clean::trim;
use crate::present::READABLE_DEGREE;
use crate::problem::{Part, Problem};
pub(crate) use axis::Axis;
pub(crate) use locate::MAX_SHIFTED_DEGREE;
use locate::MILD;

/// A change of this many tolerances in the curve can show as one in a single term of a′b − ab′.
const TERM_ALLOWANCE: f64 = 8.0;

/// A term above this share of its polynomial is never taken for noise.
const MAX_NOISE: f64 = 0.02;

/// A coordinate x is `gain`·x − `offset` in the own frame.
#[derive(Clone, Copy)]
struct Placement<T> {
    gain: f64,
    offset: T,
}

/// A frame other than the given one, and the curve in it, less any noise above its degree.
pub(crate) struct Moved<T> {
    pub(crate) curve: Curve<T>,
    axis: Axis<T>,
    /// The axis on which the curve is looked at, if this is its own frame.
    pub(crate) focus: Axis<T>,
    placements: Vec<Placement<T>>,
    /// The curve in the given frame without that noise, if it had any.
    pub(crate) trimmed: Option<Curve<T>>,
    /// How much a relative error in each given coefficient is magnified here.
    pub(crate) magnification: f64,
}

/// Q and R.
pub(crate) type Composition<T> = (Curve<T>, RationalFunction<T>);

impl<T: Scalar> Moved<T> {
    /// The curve in its own frame, then in one nearer to the given frame, where a noisy curve can
    /// be easier to fit: without the shifts if there are any, or else as given, which is `None`. There
    /// are no frames if the given one is its own. `limit` is the farthest that an answer may be in the own one.
    pub(crate) fn frames(given: &Problem<'_, T>, tolerance: f64, limit: f64) -> Vec<Option<Self>> {
        if is_plainly_in_place(given) {
            return Vec::new();
        }
        let (whole, noise) = (given.curve.coords(), (TERM_ALLOWANCE * tolerance).min(MAX_NOISE));
        let trimmed =
            trim::trimmed(whole, noise).filter(|coords| coords.iter().any(|x| x.degree() > 0));
        let coords = trimmed.as_deref().unwrap_or(whole);
        let is_constant = constant_coordinates(coords, tolerance, noise, limit);
        let varying: Vec<_> =
            (0..coords.len()).filter(|&k| !is_constant[k]).map(|k| &coords[k]).collect();
        let axes = locate::axes(&varying, noise, limit);

        let is_far = |x: &&RationalFunction<T>| Place::of(x).is_far();
        if trimmed.is_none()
            && axes.shifted.is_none()
            && axes.scaled.is_given()
            && !varying.iter().any(is_far)
        {
            return Vec::new();
        }
        let mut own = Self::new(coords, axes.shifted.unwrap_or(axes.scaled), |k| !is_constant[k])
            .filter(|own| trimmed.is_some() || own.is_a_change());
        if let (Some(own), Some(shifted)) = (&mut own, &axes.shifted) {
            own.focus = axes.focus;
            own.magnification *= locate::cancellation(&varying, shifted);
        }
        if let Some(own) = &mut own {
            own.trimmed = trimmed.clone().and_then(|coords| Curve::new(coords).ok());
        }
        match own {
            // Noise above the degree is of one size in every term, so any other frame magnifies it.
            Some(own) if own.trimmed.is_some() && own.is_a_change() => {
                vec![Some(own), Self::new(coords, Axis::given(), |_| false)]
            }
            Some(own) if own.magnification > 1.0 => {
                vec![Some(own), Self::new(whole, axes.scaled, |_| false).filter(Self::is_a_change)]
            }
            Some(own) => vec![Some(own), None],
            None => Vec::new(),
        }
    }

    /// The curve on this axis, with the chosen coordinates centred if they lie far out. `None` if
    /// that leaves the range of `f64`.
    fn new(
        coords: &[RationalFunction<T>],
        axis: Axis<T>,
        may_centre: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        let mut farthest: f64 = 1.0;
        let (mut moved, mut placements) = (Vec::new(), Vec::new());
        for (k, x) in coords.iter().enumerate() {
            let [(num, num_gain), (den, den_gain)] = x.parts().map(|part| at_its_size(part, &axis));
            let x = RationalFunction::new(num, den).ok()?;
            let place = Place::of(&x);
            let is_far = may_centre(k) && place.is_far();
            let offset = if is_far { place.centre } else { T::zero() };
            farthest = if is_far { farthest.max(1.0 / place.spread) } else { farthest };
            placements.push(Placement { gain: num_gain / den_gain, offset });
            moved.push(Placement { gain: 1.0, offset }.enter(&x).ok()?);
        }
        Some(Self {
            curve: Curve::new(moved).ok()?,
            axis,
            focus: axis,
            placements,
            trimmed: None,
            magnification: farthest,
        })
    }

    fn is_a_change(&self) -> bool {
        !self.axis.is_given() || self.magnification > 1.0
    }

    /// An answer for the given curve as one for the curve in this frame.
    pub(crate) fn enter(&self, q: &Curve<T>, r: &RationalFunction<T>) -> Option<Composition<T>> {
        let coords = q.coords().iter().zip(&self.placements).map(|(x, place)| place.enter(x));
        let q = Curve::new(coords.collect::<Result<Vec<_>, _>>().ok()?).ok()?;
        Some((q, substituted(r, |coeffs| self.axis.enter(coeffs)).ok()?))
    }

    /// An answer for the curve in this frame as one for the given curve.
    pub(crate) fn leave(&self, q: &Curve<T>, r: &RationalFunction<T>) -> Option<Composition<T>> {
        let leave = |x: &RationalFunction<T>| substituted(x, |coeffs| self.axis.leave(coeffs));
        let is_identity = *r == RationalFunction::identity();
        let is_readable = r.is_polynomial() && q.degree() <= READABLE_DEGREE;
        let stretch = if is_readable { self.axis.unit.powi(r.degree() as i32) } else { 1.0 };
        let mut coords = Vec::with_capacity(q.dimension());
        for (x, place) in q.coords().iter().zip(&self.placements) {
            let x = place.leave(x).ok()?;
            coords.push(if is_identity { leave(&x) } else { stretched(&x, stretch) }.ok()?);
        }
        let r = if is_identity {
            r.clone()
        } else {
            let r = leave(r).ok()?;
            RationalFunction::new(r.num().scale(stretch.into()), r.den().clone()).ok()?
        };
        Some((Curve::new(coords).ok()?, r))
    }
}

impl<T: Scalar> Placement<T> {
    fn enter(&self, x: &RationalFunction<T>) -> Result<RationalFunction<T>, poly::Error> {
        let num = x.num().scale(self.gain.into()) - x.den().scale(self.offset);
        RationalFunction::new(num, x.den().clone())
    }

    fn leave(&self, x: &RationalFunction<T>) -> Result<RationalFunction<T>, poly::Error> {
        let num = x.num() + x.den().scale(self.offset);
        RationalFunction::new(num.scale((1.0 / self.gain).into()), x.den().clone())
    }
}

/// Where a coordinate lies, and how much it moves.
struct Place<T> {
    /// The nearest constant.
    centre: T,
    /// The distance to that constant, relative to the coordinate.
    spread: f64,
    /// The logarithm of that distance in the plane's units.
    log_extent: f64,
}

impl<T: Scalar> Place<T> {
    /// Whether it moves so little that it should be centred.
    fn is_far(&self) -> bool {
        self.spread * MILD < 1.0
    }

    fn of(x: &RationalFunction<T>) -> Self {
        if x.degree() == 0 {
            return Self { centre: T::zero(), spread: 0.0, log_extent: f64::NEG_INFINITY };
        }
        let [num, den] = x.parts().map(|part| Part::new(part, 0, x.degree()));
        let (factor, spread) = num.nearest_multiple(&den);
        let log_extent = (spread * num.norm / den.norm).ln() + den.scale.ln() - num.scale.ln();
        Self { centre: factor * (den.scale / num.scale), spread, log_extent }
    }
}

/// A test in O(n) that passes most curves which need no other frame. Roots that crowd round 0 or
/// infinity make end coefficients small, and roots that crowd elsewhere make the parts alike.
fn is_plainly_in_place<T: Scalar>(given: &Problem<'_, T>) -> bool {
    let has_large_ends = given.groups.iter().all(|group| {
        let is_large = |i: usize| group.parts.iter().any(|part| part.coeffs[i].size() * MILD > 1.0);
        let is_full = group.parts.iter().all(|part| part.degree == group.degree);
        is_full && is_large(0) && is_large(group.degree)
    });
    let apart = given.varying().filter(|(_, part)| part.spread * MILD >= 1.0).count();
    has_large_ends && apart == given.curve.coords().iter().filter(|x| x.degree() > 0).count()
}

/// Which coordinates are constants with noise: within the tolerance of one, and with a movement
/// that is nothing beside the curve's. Centring them would blow the noise up into a shape.
fn constant_coordinates<T: Scalar>(
    coords: &[RationalFunction<T>],
    tolerance: f64,
    noise: f64,
    limit: f64,
) -> Vec<bool> {
    let places: Few<Place<T>> = coords.iter().map(Place::of).collect();
    let largest = places.iter().map(|place| place.log_extent).fold(f64::NEG_INFINITY, f64::max);
    let is_constant = |(x, place): (&RationalFunction<T>, &Place<T>)| {
        if place.spread > tolerance || place.log_extent > largest + limit.ln() {
            return false;
        }
        let sizes: Vec<f64> = x.num().coeffs().iter().map(|c| c.abs()).collect();
        without_strays(&sizes, noise).end <= x.den().degree() + 1
    };
    coords.iter().zip(&places).map(is_constant).collect()
}

/// The polynomial on the axis, times the power of two that keeps its size, and that power.
fn at_its_size<T: Scalar>(part: &Poly<T>, axis: &Axis<T>) -> (Poly<T>, f64) {
    if part.is_zero() {
        return (Poly::zero(), 1.0);
    }
    let scale = unit_scale(part.coeffs());
    let moved = axis.enter(part.scale(scale.into()).coeffs());
    let gain = unit_scale(&moved);
    (moved.into_iter().map(|c| c * gain * (1.0 / scale)).collect(), gain)
}

fn substituted<T: Scalar>(
    x: &RationalFunction<T>,
    change: impl Fn(&[T]) -> Vec<T>,
) -> Result<RationalFunction<T>, poly::Error> {
    let [num, den] = x.parts().map(|part| Poly::new(change(part.coeffs())));
    RationalFunction::new(num, den)
}

/// x(s/`stretch`), with the top coefficient of its denominator kept.
fn stretched<T: Scalar>(
    x: &RationalFunction<T>,
    stretch: f64,
) -> Result<RationalFunction<T>, poly::Error> {
    let top = x.den().degree() as i32;
    substituted(x, |coeffs| {
        coeffs.iter().zip(0..).map(|(&c, i)| c * stretch.powi(top - i)).collect()
    })
}
