//! The origin and unit of a curve's own parameter.
//!
//! They come from its critical points, the roots of each a′b − ab′, which do not move when the
//! plane is shifted: the origin is their median, and the unit their typical distance from it.

use poly::kernel::{ROUGH_SLACK, convolve, norm, ranked, roots_from, unit_scale};
use poly::noise::without_strays;
use poly::{Complex64, Poly, RationalFunction, Scalar, vectorized};

use super::axis::Axis;

/// A frame that magnifies less than this is not clearly off, and the given one is kept.
pub(super) const MILD: f64 = 32.0;

/// No more coordinates are asked for their critical points once there are this many.
const ENOUGH_POINTS: usize = 20;

/// The shares of the critical points that count as a few, and as most.
const FEW: f64 = 0.3;
const MOST: f64 = 0.75;

/// Points are close round the given origin within this share of its distance from their median.
const CLOSE: f64 = 0.25;

/// A shift loses digits exponentially in the degree. Beyond this one, none could be carried out.
pub(crate) const MAX_SHIFTED_DEGREE: usize = 128;

/// The origin is a multiple of this share of the unit, so that simple numbers stay simple.
const ORIGIN_GRID: f64 = 0.5;

/// The most bits by which a change of frame may move a coefficient, to stay within `f64`.
const MAX_BITS: f64 = 900.0;

/// The share of the limit on the own distance that magnified rounding may take up.
const ROUNDING_SHARE: f64 = 1.0 / 16.0;

/// The noise that is allowed for is about this much more than that of a typical curve.
const NOISE_EXCESS: f64 = 64.0;

/// Points that noise has scattered lie where noise and curve are alike in size. On a circle this
/// much wider, the curve prevails.
const NOISE_ZOOM: f64 = 1.5;

/// Noise scatters a multiple critical point, so the axis on which points are compared is never narrowed by more than this.
const MAX_ZOOM: f64 = 4.0;

pub(super) struct Axes<T> {
    /// The own unit about the given origin.
    pub(super) scaled: Axis<T>,
    /// The own origin and unit, if the given origin is clearly off.
    pub(super) shifted: Option<Axis<T>>,
    /// The axis on which the curve is looked at. A shifted one is wide, to spare the coefficients.
    pub(super) focus: Axis<T>,
}

/// The axes of these coordinates. Terms below the relative `noise` may be noise, and an answer may
/// be as far as `limit`.
pub(super) fn axes<T: Scalar>(coords: &[&RationalFunction<T>], noise: f64, limit: f64) -> Axes<T> {
    let degree = coords.iter().map(|x| x.degree()).max().unwrap_or(0);
    let mut points = Vec::new();
    for x in coords {
        points.extend(critical_points(x, noise));
        if points.len() >= ENOUGH_POINTS {
            break;
        }
    }
    let is_in_range = |axis: &Axis<T>| axis.bits() * degree as f64 <= MAX_BITS;
    let shifted = match degree {
        ..=MAX_SHIFTED_DEGREE => about_the_median(coords, &points, noise, limit),
        _ => None,
    };
    let (scaled, shifted) = (about_zero(&points, degree, noise), shifted.filter(is_in_range));
    let narrowed = |axis: Axis<T>| {
        let median = at_share(&mut distances(&points, axis.origin.to_complex(), noise), 0.5);
        Axis { unit: median.unwrap_or(axis.unit).clamp(axis.unit / MAX_ZOOM, axis.unit), ..axis }
    };
    Axes { scaled, shifted, focus: shifted.map_or(scaled, narrowed) }
}

fn about_zero<T: Scalar>(points: &[Complex64], degree: usize, noise: f64) -> Axis<T> {
    let mut sizes = distances(points, Complex64::ZERO, noise);
    // The given unit is off only if most of the points say so.
    let unit = match (at_share(&mut sizes, FEW), at_share(&mut sizes, MOST)) {
        (Some(lower), Some(upper)) => 1_f64.clamp(lower, upper),
        _ => 1.0,
    };
    let most_bits = (MAX_BITS / degree as f64).floor();
    let bits = unit.log2().round().clamp(-most_bits, most_bits);
    let is_mild = unit.log2().abs() * degree as f64 <= MILD.log2();
    Axis { origin: T::zero(), unit: if is_mild { 1.0 } else { bits.exp2() } }
}

/// The axis through the median of the points, if the given coefficients cancel there.
fn about_the_median<T: Scalar>(
    coords: &[&RationalFunction<T>],
    points: &[Complex64],
    noise: f64,
    limit: f64,
) -> Option<Axis<T>> {
    let median =
        |part: fn(&Complex64) -> f64| at_share(&mut Vec::from_iter(points.iter().map(part)), 0.5);
    let centre = T::from_complex(Complex64::new(median(|z| z.re)?, median(|z| z.im)?)).to_complex();
    // An origin with a good share of the points close round it is as good as their median.
    let mut sizes: Vec<f64> = points.iter().map(|z| z.abs()).collect();
    if at_share(&mut sizes, FEW)? < CLOSE * centre.abs() {
        return None;
    }
    // A pure power has no unit of its own.
    let spread =
        at_share(&mut distances(points, centre, noise), MOST).unwrap_or(centre.abs().min(1.0));
    let mut unit = spread.log2().round().exp2();
    let widest_for_noise = NOISE_ZOOM * spread;
    while unit.is_normal() {
        let grid = ORIGIN_GRID * unit;
        let on_grid = |x: f64| (x / grid).round() * grid;
        let origin = T::from_complex(Complex64::new(on_grid(centre.re), on_grid(centre.im)));
        if origin.is_zero() {
            return None;
        }
        let axis = Axis { origin, unit };
        let loss = cancellation(coords, &axis);
        let is_lost_in_rounding = loss * f64::EPSILON > ROUNDING_SHARE * limit;
        let is_lost_in_noise = loss * noise > NOISE_EXCESS * limit && unit < widest_for_noise;
        if loss <= MILD || !(is_lost_in_rounding || is_lost_in_noise) {
            return (loss > MILD).then_some(axis);
        }
        unit *= 2.0;
    }
    None
}

/// How much a relative error in each given coefficient is magnified on this axis.
pub(super) fn cancellation<T: Scalar>(coords: &[&RationalFunction<T>], axis: &Axis<T>) -> f64 {
    let mut loss: f64 = 1.0;
    for x in coords {
        // A polynomial's constant term is only its place in the plane.
        let first = usize::from(x.is_polynomial());
        for part in x.parts().into_iter().filter(|part| part.degree() > 0) {
            let scale = unit_scale(part.coeffs());
            let coeffs: Vec<T> = part.coeffs().iter().map(|&c| c * scale).collect();
            let ratio = norm(&axis.enter_without_cancelling(&coeffs)[first..])
                / norm(&axis.enter(&coeffs)[first..]);
            loss = if ratio.is_nan() { f64::INFINITY } else { loss.max(ratio) };
        }
    }
    loss
}

/// The finite roots of a′b − ab′, once what may be noise is cleared from it.
fn critical_points<T: Scalar>(x: &RationalFunction<T>, noise: f64) -> Vec<Complex64> {
    let slope = wronskian(x);
    let sizes: Vec<f64> = slope.iter().map(|c| c.abs()).collect();
    let kept = without_strays(&sizes, noise);
    let mut points = vec![Complex64::ZERO; kept.start];
    let slope = &slope[kept];
    if let Some(root) = sole_root(slope, noise) {
        points.extend(std::iter::repeat_n(root, slope.len() - 1));
    } else {
        points.extend(roots_from(slope, &[], ROUGH_SLACK).0.into_iter().map(|z| z.to_complex()));
        points.retain(|z| z.is_finite());
    }
    points
}

fn wronskian<T: Scalar>(x: &RationalFunction<T>) -> Vec<T> {
    let [a, b] = x.parts().map(|part| part.scale(unit_scale(part.coeffs()).into()));
    let times_slope = |f: &Poly<T>, g: &Poly<T>| {
        convolve(f.coeffs(), &g.deriv().padded(g.degree().saturating_sub(1)))
    };
    let difference = Poly::new(times_slope(&b, &a)) - Poly::new(times_slope(&a, &b));
    // With equal degrees the top terms cancel, and what is left of them is rounding.
    let lost = if a.degree() == b.degree() { 2 } else { 1 };
    difference.padded((a.degree() + b.degree()).saturating_sub(lost))
}

/// The root c, if the polynomial is a multiple of a power of t − c to within the noise. Its computed roots
/// would be scattered, and their spread taken for the unit.
fn sole_root<T: Scalar>(coeffs: &[T], noise: f64) -> Option<Complex64> {
    let degree = coeffs.len().checked_sub(1).filter(|&degree| degree > 0)?;
    let root = -coeffs[degree - 1].quotient(&coeffs[degree]) * (1.0 / degree as f64);
    let mut expected = coeffs[degree];
    for power in (0..degree).rev() {
        expected = -expected * root * ((power + 1) as f64 / (degree - power) as f64);
        if !((coeffs[power] - expected).abs() <= noise * degree as f64 * expected.abs()) {
            return None;
        }
    }
    Some(root.to_complex())
}

/// The distances from `centre` of the points that are not at it.
fn distances(points: &[Complex64], centre: Complex64, noise: f64) -> Vec<f64> {
    let mut distances = Vec::from_iter(points.iter().map(|&z| (z - centre).abs()));
    let least = noise * centre.abs();
    distances.retain(|&gap| gap > least);
    distances
}

/// The one of these values that has this share of them below it.
fn at_share(values: &mut [f64], share: f64) -> Option<f64> {
    let rank = (share * values.len() as f64) as usize;
    (rank < values.len()).then(|| vectorized!(ranked(values, [rank]))[0])
}
