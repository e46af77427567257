//! The map from a span's parameter to that of a line or conic piece.
//!
//! Both shapes have an inversion formula, which gives the map at the span's own degree. An
//! improper span has a map of lower degree, which is fitted to it.

use linalg::{Matrix, Qr};

use crate::curve::bezier::{binomials, blend, lift, project};
use crate::geometry::Vector;
use crate::span::input::{InputSpan, centred};
use crate::span::proof::prove;
use crate::{Bezier, Piece};

type Map = [Vec<f64>; 2];

/// A fitted map is taken if it is within this factor of the gap between the curves themselves.
const SLACK: f64 = 4.0;

/// The proved piece for a line or conic `curve` that follows the span over `interval`.
pub(crate) fn piece(given: &InputSpan, interval: [f64; 2], curve: Bezier<3>) -> Option<Piece<3>> {
    let origin = Vector(curve.points[0]);
    let part = given.part(interval);
    let control = centred(&part, origin);
    let local: Vec<[f64; 4]> = curve
        .points
        .iter()
        .zip(&curve.weights)
        .map(|(&p, &w)| lift(Vector(p) - origin, w))
        .collect();
    let inverse = inversion(&control, &local);

    let count = 2 * given.degree() + 2;
    let at = |u: f64| project(blend(local.iter().copied(), u));
    let sample = |k: usize| {
        let t = k as f64 / count as f64;
        let point = project(blend(control.iter().copied(), t));
        (t, point, foot(&at, point, value(&inverse, t)))
    };
    let samples: Vec<(f64, Vector, f64)> = (1..count).map(sample).collect();
    let gap = |u: &dyn Fn(f64, f64) -> f64| {
        samples
            .iter()
            .map(|&(t, point, foot)| (at(u(t, foot)) - point).length())
            .fold(0.0, f64::max)
    };
    let least = gap(&|_, foot| foot);
    if !(least <= given.tolerance) {
        return None;
    }

    let fitted = |degree: usize| fit(&samples, degree);
    let good = |map: &Map| gap(&|t, _| value(map, t)) <= SLACK * least + given.rounding();
    let lower = (1..=given.degree() / curve.degree())
        .filter(|&degree| degree < given.degree())
        .map(fitted)
        .filter(good)
        .take(1);
    let maps = lower
        .chain([inverse])
        .chain((1..=given.degree()).rev().filter(|_| curve.degree() == 2).take(3).map(fitted));
    maps.filter(|map| gap(&|t, _| value(map, t)) <= given.tolerance)
        .find_map(|map| prove(&part, interval, curve.clone(), map, given.tolerance))
}

fn value([u, v]: &Map, t: f64) -> f64 {
    let [u, v] = blend(u.iter().zip(v).map(|(&u, &v)| [u, v]), t);
    u / (u + v)
}

/// The piece's parameter as a ratio of linear functions of the point, applied to the span.
///
/// On a line it is the position along the chord. On a conic with middle weight w and barycentric
/// coordinates τ in the control triangle, it is (τ₁ + 2wτ₂) : (2wτ₀ + τ₁): the projection from
/// the point of the conic that is farthest from the piece.
fn inversion(control: &[[f64; 4]], piece: &[[f64; 4]]) -> Map {
    let chord = project(piece[piece.len() - 1]);
    let (apex, w) = (project(piece[1]), piece[1][3]);
    let up = apex.across(chord.unit());
    let share = |v: Vector, of: Vector| v.dot(of.unit()) / of.length();
    let is_conic = piece.len() == 3 && up.length() > 1e-12 * chord.length();
    let pair = |c: &[f64; 4]| {
        let point = Vector([c[0], c[1], c[2]]);
        if !is_conic {
            return (share(point, chord), c[3] - share(point, chord));
        }
        let middle = share(point, up);
        let last = share(point - apex * middle, chord);
        (middle + 2.0 * w * last, 2.0 * w * (c[3] - middle - last) + middle)
    };
    let (mut u, mut v): (Vec<f64>, Vec<f64>) = control.iter().map(pair).unzip();
    (u[0], v[control.len() - 1]) = (0.0, 0.0);
    [u, v]
}

/// The parameter near `u` whose point is nearest to `point`, by two Gauss–Newton steps.
fn foot(at: &impl Fn(f64) -> Vector, point: Vector, mut u: f64) -> f64 {
    const STEP: f64 = 1e-6;
    for _ in 0..2 {
        let (miss, velocity) = (point - at(u), (at(u + STEP) - at(u - STEP)) * (0.5 / STEP));
        let next = u + miss.dot(velocity.unit()) / velocity.length();
        if !((point - at(next)).length() < miss.length()) {
            break;
        }
        u = next;
    }
    u
}

/// The map of this degree through the samples' feet: the null vector of (1 − u)·U(t) − u·V(t).
fn fit(samples: &[(f64, Vector, f64)], degree: usize) -> Map {
    let binomials: Vec<f64> = binomials(degree).collect();
    let system = Matrix::from_fn(samples.len(), 2 * degree, |row, column| {
        let (t, _, u) = samples[row];
        let (i, factor) =
            if column < degree { (column, -u) } else { (column - degree + 1, 1.0 - u) };
        factor * binomials[i] * t.powi(i as i32) * (1.0 - t).powi((degree - i) as i32)
    });
    let null = Qr::new(system).smallest_singular(2 * degree).1;
    let scaled = |part: &[f64]| part.iter().map(|c| c / null[0]).collect::<Vec<_>>();
    [[vec![0.0], scaled(&null[degree..])].concat(), [scaled(&null[..degree]), vec![0.0]].concat()]
}
