//! A radius within which no improper curve lies.

use std::f64::consts::SQRT_2;

use poly::kernel::{norm, normalize, unit_scale};
use poly::{Complex64, Curve, RationalFunction, Scalar, vectorized};

use crate::queue::Queue;

/// The points s, and whether each stands for its inverse. They are off the real axis, where a real
/// curve has its crossings, and far enough inside the circle for their powers to add up to little.
const POINTS: [(f64, f64, bool); 8] = [
    (0.21, 0.43, false),
    (-0.27, 0.39, true),
    (-0.52, 0.33, false),
    (0.55, 0.29, true),
    (0.09, -0.17, false),
    (-0.13, -0.11, true),
    (0.48, -0.56, false),
    (-0.33, -0.66, true),
];

/// The points that are tried are this many over the degree, but at least two.
const POINTS_BY_DEGREE: usize = 512;

/// The terms of Taylor's series that are computed on a cell.
const TERMS: usize = 6;

/// Tightening stops when the bound is this share of the least value seen.
const TARGET: f64 = 0.75;

/// The cells for one point, times the coefficients of the curve: about a second.
const MAX_WORK: usize = 100_000_000;
const MAX_CELLS: usize = 400_000;

/// The roundings that each coefficient can add to G's value, as a share of W·V, with room to spare.
const ROUNDINGS: f64 = 64.0;

/// A proved radius within which no improper curve lies, real or complex, in the coefficient
/// distance of `reparam::distance`. It is 0 if nothing could be proved.
///
/// # The proof
///
/// Scale the numerator and the denominator of each coordinate a/b to norm 1, and fix a point s.
///
/// 1. Let G(z) = (a(z)·b(s) − b(z)·a(s))/(z − s). If a curve is Q(R) with deg R ≥ 2, then R takes
///    the value R(s) a second time, at some z of the Riemann sphere. All its G vanish there.
/// 2. G(z) is aᵀ(wvᵀ − vwᵀ)b, for vᵢ = sⁱ and wᵢ = (zⁱ − sⁱ)/(z − s). The norm of that matrix is at
///    most WV = ‖w‖‖v‖. So changes in a and b whose norms have the root sum of squares e move
///    G(z) by at most WV·(√2·e + e²/2), the second-order term included.
/// 3. Hence |G(z)| gives each coordinate a least e that could make it vanish at z, and the root
///    mean square of those is a least distance. The radius is its minimum over all z.
/// 4. The sphere is covered by squares, in z and in 1/z. On each, Taylor's series with a bound on
///    its remainder and on all rounding bounds |G| from below. The square with the least bound is
///    quartered until that is near a value attained, so the result is true wherever this stops.
///
/// The best of a few s is returned. It costs about O(n²), and the work is capped.
pub fn proper_within<T: Scalar>(curve: &Curve<T>) -> f64 {
    let varying = curve.coords().iter().filter(|x| x.degree() > 0);
    let coords: Vec<[Vec<Complex64>; 2]> = varying.map(unit_parts).collect();
    radius(&coords, curve.dimension(), curve.degree())
}

fn unit_parts<T: Scalar>(x: &RationalFunction<T>) -> [Vec<Complex64>; 2] {
    x.parts().map(|part| {
        let scale = unit_scale(part.coeffs());
        let mut coeffs = part.map(|c| c.to_complex() * scale).padded(x.degree());
        normalize(&mut coeffs);
        coeffs
    })
}

fn radius(coords: &[[Vec<Complex64>; 2]], dimension: usize, degree: usize) -> f64 {
    let count = (POINTS_BY_DEGREE / degree.max(1)).max(2);
    let mut best: f64 = 0.0;
    for &(re, im, is_inverse) in POINTS.iter().take(count) {
        let quotient = |parts| Quotient::new(parts, Complex64::new(re, im), is_inverse);
        best = best.max(least_change(&coords.iter().map(quotient).collect::<Vec<_>>(), best));
    }
    // This covers the rounding of the radius itself.
    best / ((2 * dimension) as f64).sqrt() * (1.0 - 1e-9)
}

/// A square of z, or of 1/z.
#[derive(Clone, Copy)]
struct Square {
    centre: Complex64,
    half_side: f64,
    is_outer: bool,
}

impl Square {
    /// The radius of a disc that holds it.
    fn reach(self) -> f64 {
        1.4143 * self.half_side
    }

    /// Those of its quarters that meet the unit disc. Their centres are exact.
    fn quarters(self) -> impl Iterator<Item = Self> {
        let half_side = self.half_side / 2.0;
        let corners = [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)].into_iter();
        let quarter = move |(re, im)| Self {
            centre: self.centre + Complex64::new(re, im) * half_side,
            half_side,
            ..self
        };
        corners.map(quarter).filter(|square| square.centre.norm() <= 1.0 + square.reach())
    }
}

/// A lower bound, over the sphere, on the root sum of squares of the least changes. It is given up
/// once it cannot beat `to_beat`.
fn least_change(quotients: &[Quotient], to_beat: f64) -> f64 {
    let size: usize = quotients.iter().map(|quotient| quotient.coeffs[0].len()).sum();
    let whole = |is_outer| Square { centre: Complex64::ZERO, half_side: 1.0, is_outer };
    let (mut queue, mut new) = (Queue::new(), vec![whole(false), whole(true)]);
    let (mut seen, mut bound) = (f64::INFINITY, 0.0);
    for _ in 0..(MAX_WORK / size.max(1)).min(MAX_CELLS) / 4 {
        for square in new {
            let (mut everywhere, mut at_centre) = (0.0_f64, 0.0_f64);
            for quotient in quotients {
                let [least, central] = quotient.changes(square);
                (everywhere, at_centre) = (everywhere.hypot(least), at_centre.hypot(central));
            }
            seen = if square.centre.norm() <= 1.0 { seen.min(at_centre) } else { seen };
            // Among squares that prove nothing yet, those that look worst come first.
            let order = if everywhere > 0.0 { -everywhere } else { 1.0 / (1.0 + at_centre) };
            queue.push(order, square);
        }
        let Some((order, square)) = queue.pop() else { break };
        bound = (-order).max(0.0);
        if bound >= TARGET * seen || seen <= to_beat || square.half_side <= 4.0 * f64::EPSILON {
            break;
        }
        new = square.quarters().collect();
    }
    bound
}

/// The G of one coordinate at one s.
struct Quotient {
    /// Its coefficients in z, and in 1/z.
    coeffs: [Vec<Complex64>; 2],
    /// |s|, rounded up.
    size_of_s: f64,
    /// V.
    norm_of_powers: f64,
}

impl Quotient {
    fn new(parts: &[Vec<Complex64>; 2], s: Complex64, is_inverse: bool) -> Self {
        let [mut a, mut b] = parts.clone();
        if is_inverse {
            a.reverse();
            b.reverse();
        }
        let [a_at_s, b_at_s] =
            [&a, &b].map(|p| p.iter().rev().fold(Complex64::ZERO, |sum, c| sum * s + c));
        let (mut falling, mut carried) = (Vec::with_capacity(a.len()), Complex64::ZERO);
        for i in (1..a.len()).rev() {
            carried = carried * s + (a[i] * b_at_s - b[i] * a_at_s);
            falling.push(carried);
        }
        let size_of_s = s.norm().next_up();
        let powers: Vec<f64> = (0..a.len() as i32).map(|i| size_of_s.powi(i)).collect();
        let rising = falling.iter().rev().copied().collect();
        Self { coeffs: [rising, falling], size_of_s, norm_of_powers: norm(&powers) }
    }

    /// The least e that could make G vanish anywhere in the square, and about that for its centre.
    fn changes(&self, square: Square) -> [f64; 2] {
        let coeffs = &self.coeffs[usize::from(square.is_outer)];
        let (reach, farthest) = (square.reach(), square.centre.norm() + square.reach());
        let mut series = [Complex64::ZERO; TERMS];
        // The same for the sizes at the farthest point, whose last term bounds the remainder.
        let mut sizes = [0.0; TERMS + 1];
        vectorized!(for &c in coeffs.iter().rev() {
            let (mut below, mut size_below) = (c, c.l1_norm());
            for term in &mut series {
                below = std::mem::replace(term, below.add_product(*term, square.centre));
            }
            for size in &mut sizes {
                size_below = std::mem::replace(size, size.mul_add(farthest, size_below));
            }
        });
        let fall = series[1..]
            .iter()
            .rev()
            .fold(sizes[TERMS], |sum, term| sum * reach + term.abs_sqr().sqrt());
        let rounding = ROUNDINGS * (coeffs.len() + TERMS) as f64 * f64::EPSILON;
        let value = series[0].norm();
        [(value - fall * reach * (1.0 + rounding), farthest), (value, square.centre.norm())].map(
            |(size, at)| {
                let sensitivity =
                    self.norm_of_differences(at, square.is_outer) * self.norm_of_powers;
                // `max` also turns what overflowed into 0.
                let share = (size / sensitivity - rounding).max(0.0);
                2.0 * share / (SQRT_2 + (2.0 + 2.0 * share).sqrt())
            },
        )
    }

    /// W, from above, where the variable is at most this large. In 1/z, w is divided by zⁿ⁻¹.
    fn norm_of_differences(&self, size: f64, is_outer: bool) -> f64 {
        let count = self.coeffs[0].len();
        let mut powers: Vec<f64> =
            std::iter::successors(Some(1.0), |power| Some(power * size)).take(count).collect();
        if is_outer {
            powers.reverse();
        }
        let (mut entry, mut squares) = (0.0, 0.0);
        for power in powers {
            entry = entry * self.size_of_s + power;
            squares += entry * entry;
        }
        f64::sqrt(squares)
    }
}
