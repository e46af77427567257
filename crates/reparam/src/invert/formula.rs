//! The parameter of a proper plane curve, as a rational function of its point.
//!
//! s = a(x, y)/b(x, y) on the curve exactly when a − s·b vanishes at all of its points, so the coefficients of
//! a and b are a null vector of monomials at samples. The subresultants of the two coordinates show that one
//! exists with powers of x below the degree of y, and of y below that of x. No polynomial of those powers
//! vanishes on the curve, so b does not. The monomials are taken in order of degree, and the first that
//! depends on those before it gives the formula. It costs O(m⁶) for a curve of degree m.

use std::f64::consts::{PI, TAU};

use linalg::{Matrix, Qr};
use poly::kernel::{normalize, quantile};
use poly::noise::snap;
use poly::{BiPoly, Complex64, Curve, Poly, Scalar};

use super::prepare::own_axis;
use crate::frame::Axis;
use crate::{Error, NOISE_LIMIT};

/// A formula that misses by this little is not improved on with a higher degree.
const EXACT: f64 = 1e-11;

/// A monomial is tried as the dependent one if it is this near to the span of those before it, and nearer
/// than any of them was by the second factor.
const DEPENDENT: f64 = 1e-6;
const NEARER: f64 = 0.1;

/// The real parameters at which a formula is measured, and the share of them that stands for the curve.
/// The rest may be next to its singular points, where a and b both vanish.
const CHECKED: usize = 64;
const REGULAR: f64 = 0.9;

/// A coefficient within this share of the largest term is rounded to a simple number, if that does no harm.
const SNAP_WINDOW: f64 = 1e-12;

/// The inverse of a proper plane curve Q: s = a(x, y)/b(x, y) at its point (x, y).
///
/// At a node or a cusp both parts vanish, and they may at a few other points. There, and off the curve, use
/// a [`Locator`](super::Locator).
#[derive(Clone, Debug, PartialEq)]
pub struct Inverse<T = f64> {
    parts: [BiPoly<T>; 2],
    miss: f64,
}

impl<T: Scalar> Inverse<T> {
    /// The formula of the least degree found for a proper plane curve.
    ///
    /// # Errors
    ///
    /// If the curve is not plane, or its degree is past that of [`implicitize`](crate::implicitize); and
    /// [`Error::NoInverse`] if no formula in doubles gives s back, as for a curve that is not proper.
    pub fn new(q: &Curve<T>) -> Result<Self, Error> {
        let [x, y] = q.coords() else {
            return Err(resultant::Error::NotPlane(q.dimension()).into());
        };
        let limit = resultant::MAX_IMPLICIT_DEGREE;
        if q.degree() > limit {
            return Err(Error::TooLarge { what: "degree", size: q.degree(), limit });
        }
        let axis = own_axis(q)?;
        let samples = Samples { q: &axis.enter_curve(q)?, axis };
        // A coordinate of degree 1 gives s by itself.
        let powers = match [x.degree(), y.degree()] {
            [1, _] => [1, 0],
            [_, 1] => [0, 1],
            [of_x, of_y] => [of_y.saturating_sub(1), of_x.saturating_sub(1)],
        };
        let (mut best, mut degree, most) = (None::<Self>, 0, powers[0] + powers[1]);
        while degree < most && best.as_ref().is_none_or(|best| best.miss > EXACT) {
            degree = most.min(degree + 1 + degree / 2);
            best = best.into_iter().chain(samples.formula(powers, degree)).reduce(Self::nearer);
        }
        best.filter(|best| best.miss <= NOISE_LIMIT).ok_or(Error::NoInverse)
    }

    /// The first of two, unless the second misses by far less.
    fn nearer(self, other: Self) -> Self {
        if other.miss < NEARER * self.miss && self.miss > EXACT { other } else { self }
    }

    /// The numerator a.
    pub fn num(&self) -> &BiPoly<T> {
        &self.parts[0]
    }

    /// The denominator b.
    pub fn den(&self) -> &BiPoly<T> {
        &self.parts[1]
    }

    /// How far the formula is from s, at nine in ten of 64 real parameters that were not used to find it.
    /// It is a chordal distance in the curve's own unit of s, and is measured.
    pub fn miss(&self) -> f64 {
        self.miss
    }

    /// The parameter of a point on the curve.
    pub fn eval(&self, x: T, y: T) -> T {
        self.num().eval(x, y).quotient(&self.den().eval(x, y))
    }

    /// Prints it with these names for the coordinates.
    pub fn display(&self, x: &str, y: &str) -> String {
        BiPoly::ratio_text(&self.parts, [x, y], false)
    }

    /// Prints it as LaTeX, for math mode.
    pub fn latex(&self, x: &str, y: &str) -> String {
        BiPoly::ratio_text(&self.parts, [x, y], true)
    }
}

struct Samples<'a, T> {
    /// The curve on its own axis.
    q: &'a Curve<T>,
    axis: Axis<T>,
}

impl<T: Scalar> Samples<'_, T> {
    /// The best formula up to this total degree and these powers.
    fn formula(&self, powers: [usize; 2], degree: usize) -> Option<Inverse<T>> {
        let of_degree = |d: usize| (0..=d).map(move |j| [d - j, j]);
        let terms = Vec::from_iter(
            (0..=degree).flat_map(of_degree).filter(|&[i, j]| i <= powers[0] && j <= powers[1]),
        );
        let (system, sizes) = self.system(&terms, degree);
        let (qr, mut least, mut best) = (Qr::new(system), DEPENDENT, None::<Inverse<T>>);
        for column in 1..sizes.len() {
            let pivot = qr.r(column, column).abs();
            if !(pivot < least) {
                continue;
            }
            least = NEARER * pivot;
            let mut vector = Vec::from_iter((0..column).map(|row| -qr.r(row, column)));
            qr.back_substitute(&mut vector);
            vector.push(T::one());
            let found =
                [SNAP_WINDOW, 0.0].map(|window| self.measured(&terms, &vector, &sizes, window));
            best = best.into_iter().chain(found).reduce(Inverse::nearer);
            if best.as_ref().is_some_and(|best| best.miss <= EXACT) {
                break;
            }
        }
        best
    }

    /// For each monomial, its values at complex samples and those times −s, as columns of norm 1; and the norms
    /// that they had. A real curve has a row for each real and each imaginary part.
    fn system(&self, terms: &[[usize; 2]], degree: usize) -> (Matrix<T>, Vec<f64>) {
        let halves = if T::IS_COMPLEX { 1 } else { 2 };
        let count =
            (2 * terms.len()).max(2 * degree * self.q.degree()).min(3 * terms.len()) / halves + 8;
        let on_circle =
            |k: usize| Complex64::cis(TAU / halves as f64 * (k as f64 + 0.37) / count as f64);
        let point = |k: usize| {
            let s = on_circle(k);
            [0, 1].map(|axis| self.q.coords()[axis].eval_projective(s)).map(|[num, den]| num / den)
        };
        let points = Vec::from_iter((0..count).map(point));
        let units = [0, 1].map(|k| {
            quantile(&mut Vec::from_iter(points.iter().map(|point| point[k].norm())), 0.5)
                .max(f64::MIN_POSITIVE)
        });
        let mut system = Matrix::zeros(halves * count, 2 * terms.len());
        for (k, point) in points.iter().enumerate() {
            let [x, y] = [0, 1].map(|axis| point[axis] / units[axis]);
            let level = 1.0 / x.norm().max(y.norm()).max(1.0);
            for (term, &[i, j]) in terms.iter().enumerate() {
                let value = (x * level).powi(i as i32)
                    * (y * level).powi(j as i32)
                    * level.powi((degree - i - j) as i32);
                for (column, value) in [(2 * term, value), (2 * term + 1, -value * on_circle(k))] {
                    system.col_mut(column)[halves * k + halves - 1] = value.im.into();
                    system.col_mut(column)[halves * k] = T::from_complex(value);
                }
            }
        }
        let size = |column: usize| {
            let [i, j] = terms[column / 2];
            normalize(system.col_mut(column)) * units[0].powi(i as i32) * units[1].powi(j as i32)
        };
        let sizes = (0..2 * terms.len()).map(size).collect();
        (system, sizes)
    }

    /// The formula of a null vector, without the terms below the `window`, and its miss.
    fn measured(
        &self,
        terms: &[[usize; 2]],
        vector: &[T],
        sizes: &[f64],
        window: f64,
    ) -> Inverse<T> {
        let floor = window * poly::kernel::peak(vector);
        let entry = |column: usize| match vector.get(column) {
            Some(&c) if c.abs() > floor => c * (1.0 / sizes[column]),
            _ => T::zero(),
        };
        let pairs = Vec::from_iter((0..terms.len()).map(|term| {
            let (a, b) = (entry(2 * term), entry(2 * term + 1));
            [a * self.axis.unit + b * self.axis.origin, b]
        }));
        let of_den = Vec::from_iter(vector.iter().skip(1).step_by(2).copied());
        let significant =
            of_den.iter().position(|b| b.abs() > DEPENDENT.sqrt() * poly::kernel::peak(&of_den));
        let lead =
            significant.map(|term| pairs[term][1]).filter(|b| !b.is_zero()).unwrap_or_else(T::one);
        let side = terms.iter().flatten().max().map_or(1, |top| top + 1);
        let parts = [0, 1].map(|k| {
            let mut rows = vec![vec![T::zero(); side]; side];
            for (&[i, j], pair) in terms.iter().zip(&pairs) {
                let c = pair[k].quotient(&lead);
                rows[j][i] = snap(c, window * c.abs());
            }
            BiPoly::new(rows.into_iter().map(Poly::new))
        });
        let mut misses = Vec::with_capacity(CHECKED);
        for k in 0..CHECKED {
            let own = (PI * ((k as f64 + 0.47) / CHECKED as f64 - 0.5)).tan();
            let point = self.q.eval(T::from(own));
            let [a, b] = parts.each_ref().map(|part| part.eval(point[0], point[1]));
            let a = (a - b * self.axis.origin) * (1.0 / self.axis.unit);
            misses.push(((a - b * own).abs() / (a.abs().hypot(b.abs()) * own.hypot(1.0))).min(1.0));
        }
        Inverse { parts, miss: quantile(&mut misses, REGULAR) }
    }
}
