use crate::Error;
use crate::geometry::{Vector, resize};

/// The highest degree of a span. CAD kernels stop at about 25.
pub const MAX_DEGREE: usize = 64;

/// Larger numbers are refused, so that products of two stay finite.
const LARGEST: f64 = 1e150;

/// A rational Bézier curve on [0, 1], with `D` = 2 or 3 coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier<const D: usize = 2> {
    pub(crate) points: Vec<[f64; D]>,
    pub(crate) weights: Vec<f64>,
}

impl<const D: usize> Bezier<D> {
    /// The polynomial curve with these control points.
    pub fn new(points: impl Into<Vec<[f64; D]>>) -> Result<Self, Error> {
        let points = points.into();
        let weights = vec![1.0; points.len()];
        Self::rational(points, weights)
    }

    /// The rational curve with these control points and weights.
    pub fn rational(
        points: impl Into<Vec<[f64; D]>>,
        weights: impl Into<Vec<f64>>,
    ) -> Result<Self, Error> {
        let (points, weights) = (points.into(), weights.into());
        check_control(points.len().saturating_sub(1), &points, &weights)?;
        Ok(Self { points, weights })
    }

    /// The control points.
    pub fn points(&self) -> &[[f64; D]] {
        &self.points
    }

    /// The weights, one for each point.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The degree: one less than the number of points.
    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    /// Whether the weights are all equal.
    pub fn is_polynomial(&self) -> bool {
        self.weights.iter().all(|&weight| weight == self.weights[0])
    }

    /// The point at parameter `u`.
    pub fn eval(&self, u: f64) -> [f64; D] {
        let origin = Vector::new(self.points[0]);
        let control = self.points.iter().zip(&self.weights);
        resize(
            (origin + project(blend(control.map(|(&p, &w)| lift(Vector::new(p) - origin, w)), u)))
                .0,
        )
    }

    pub(crate) fn resized<const TO: usize>(self) -> Bezier<TO> {
        Bezier { points: self.points.into_iter().map(resize).collect(), weights: self.weights }
    }
}

/// (w·point, w).
pub(crate) fn lift(point: Vector, weight: f64) -> [f64; 4] {
    let [x, y, z] = (point * weight).0;
    [x, y, z, weight]
}

pub(crate) fn project([x, y, z, weight]: [f64; 4]) -> Vector {
    Vector([x, y, z]) * (1.0 / weight)
}

/// Σ C(n,i)·uⁱ·(1 − u)^(n−i)·cᵢ, in O(n).
pub(crate) fn blend<const N: usize>(
    coeffs: impl ExactSizeIterator<Item = [f64; N]>,
    u: f64,
) -> [f64; N] {
    let degree = coeffs.len() - 1;
    let (mut sum, mut factor) = ([0.0; N], 1.0);
    for (i, c) in coeffs.enumerate() {
        sum = std::array::from_fn(|k| sum[k] * (1.0 - u) + factor * c[k]);
        factor *= u * ((degree - i) as f64 / (i + 1) as f64);
    }
    sum
}

/// The binomial coefficients of this degree.
pub(crate) fn binomials(degree: usize) -> impl Iterator<Item = f64> {
    (0..=degree).scan(1.0, move |c: &mut f64, i| {
        Some(std::mem::replace(c, *c * (degree - i) as f64 / (i + 1) as f64))
    })
}

pub(crate) fn check_finite<'a>(
    what: &'static str,
    mut values: impl Iterator<Item = &'a [f64]>,
) -> Result<(), Error> {
    let position = values.position(|value| !value.iter().all(|x| x.abs() <= LARGEST));
    position.map_or(Ok(()), |position| Err(Error::NotFinite { what, position }))
}

pub(crate) fn check_control<const D: usize>(
    degree: usize,
    points: &[[f64; D]],
    weights: &[f64],
) -> Result<(), Error> {
    if !(2..=3).contains(&D) {
        return Err(Error::Dimension(D));
    }
    if !(1..=MAX_DEGREE).contains(&degree) {
        return Err(Error::Degree(degree));
    }
    if points.len() <= degree {
        return Err(Error::Count { what: "points", found: points.len(), needed: degree + 1 });
    }
    if weights.len() != points.len() {
        return Err(Error::Count { what: "weights", found: weights.len(), needed: points.len() });
    }
    check_finite("point", points.iter().map(|point| &point[..]))?;
    check_finite("weight", weights.chunks(1))?;
    // Ratios of weights are formed too.
    let floor = poly::kernel::peak(weights) / LARGEST;
    let tiny = weights.iter().position(|weight| (f64::from_bits(1)..floor).contains(&weight.abs()));
    tiny.map_or(Ok(()), |position| Err(Error::TinyWeight(position)))
}
