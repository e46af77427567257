//! Bézier patches, given by their control nets: P(u, v) ≈ Q(r₁(u), r₂(v)) on the unit square.
//!
//! The fit is made on the patch, one [`direction`] at a time. In powers of u and v, a net with six decimals can
//! come back a tenth of its size away.

mod direction;

use bounds::Bound;
use poly::{BiPoly, RationalFunction, Surface};
use reparam::Digits;

use crate::curve::bezier::{blend, check_control};
use crate::curve::formula::bernstein_text;
use crate::geometry::Vector;
use crate::{Error, Options};
use direction::{Samples, in_powers};

/// The highest degree of a net in either direction.
pub const MAX_NET_DEGREE: usize = 24;

/// The share of the largest deviation that the fit in each direction may use.
const SHARE: f64 = 0.45;

/// Short digits move each number by up to this share of the largest deviation.
const DIGITS_SHARE: f64 = 0.01;

/// A rational Bézier patch in space, over the unit square.
#[derive(Clone, Debug, PartialEq)]
pub struct Net {
    points: Vec<Vec<[f64; 3]>>,
    weights: Vec<Vec<f64>>,
}

/// A net Q and maps r₁ and r₂ of [0, 1] onto itself, with P(u, v) near Q(r₁(u), r₂(v)).
#[derive(Clone, Debug, PartialEq)]
pub struct NetReduction {
    net: Net,
    r: [RationalFunction; 2],
    deviation: Bound<2>,
}

impl NetReduction {
    /// Q. It is P if nothing was found.
    pub fn net(&self) -> &Net {
        &self.net
    }

    /// The maps of u and of v, in powers.
    pub fn r(&self) -> &[RationalFunction; 2] {
        &self.r
    }

    /// A proved bound on |P(u, v) − Q(r₁(u), r₂(v))| over the unit square, for the nets as they are.
    pub fn deviation(&self) -> Bound<2> {
        self.deviation
    }

    /// The point Q(r₁(u), r₂(v)).
    pub fn eval(&self, u: f64, v: f64) -> [f64; 3] {
        self.net.eval(self.r[0].eval(u), self.r[1].eval(v))
    }
}

impl Net {
    /// The patch with these control points, where row i and column j belong to the i-th Bernstein polynomial
    /// of u and the j-th of v. Without weights it is polynomial.
    ///
    /// # Errors
    ///
    /// [`Error::NetDegree`] above [`MAX_NET_DEGREE`].
    /// [`Error::Net`] if the rows differ in length, there are under 2 in a direction, or a weight is
    /// not positive; and [`Error::NotFinite`].
    pub fn new(points: Vec<Vec<[f64; 3]>>, weights: Option<Vec<Vec<f64>>>) -> Result<Self, Error> {
        let (rows, columns) = (points.len(), points.first().map_or(0, Vec::len));
        if rows.max(columns) > MAX_NET_DEGREE + 1 {
            return Err(Error::NetDegree(rows.max(columns) - 1));
        }
        if rows.min(columns) < 2 {
            return Err(Error::Net("it is too small; give at least 2 points each way"));
        }
        let weights = weights.unwrap_or_else(|| vec![vec![1.0; columns]; rows]);
        if weights.len() != rows
            || !points
                .iter()
                .map(Vec::len)
                .chain(weights.iter().map(Vec::len))
                .all(|length| length == columns)
        {
            return Err(Error::Net(
                "its rows of points and of weights differ in length; give each as many",
            ));
        }
        check_control(1, &points.concat(), &weights.concat())?;
        if !weights.iter().flatten().all(|&weight| weight > 0.0) {
            return Err(Error::Net("a weight is not positive; give positive weights"));
        }
        Ok(Self { points, weights })
    }

    /// The control points.
    pub fn points(&self) -> &[Vec<[f64; 3]>] {
        &self.points
    }

    /// The weights, one for each point.
    pub fn weights(&self) -> &[Vec<f64>] {
        &self.weights
    }

    /// The degrees in u and in v.
    pub fn degrees(&self) -> [usize; 2] {
        [self.points.len() - 1, self.points[0].len() - 1]
    }

    /// Whether the weights are all equal.
    pub fn is_polynomial(&self) -> bool {
        self.weights.iter().flatten().all(|&weight| weight == self.weights[0][0])
    }

    /// The point at (u, v).
    pub fn eval(&self, u: f64, v: f64) -> [f64; 3] {
        let rows = self.homogeneous(1.0).into_iter().map(|row| blend(row.into_iter(), v));
        let [x, y, z, weight] = blend(rows, u);
        (Vector(self.points[0][0]) + Vector([x, y, z]) * (1.0 / weight)).0
    }

    /// The patch in powers of u and v, rounded.
    ///
    /// # Errors
    ///
    /// If a coefficient overflows.
    pub fn to_surface(&self) -> Result<Surface, poly::Error> {
        let part = |value: &dyn Fn(usize, usize) -> f64| {
            let [m, n] = self.degrees();
            let in_v = Vec::from_iter(
                (0..=m).map(|i| in_powers(&Vec::from_iter((0..=n).map(|j| value(i, j))))),
            );
            BiPoly::new(
                (0..=n).map(|j| in_powers(&Vec::from_iter(in_v.iter().map(|row| row.coeff(j))))),
            )
        };
        let weight = |i: usize, j: usize| self.weights[i][j] / self.weights[0][0];
        let ratio = |k: usize| [part(&|i, j| self.points[i][j][k] * weight(i, j)), part(&weight)];
        Surface::new([0, 1, 2].map(ratio))
    }

    /// The patch as text in Bernstein's basis, with every digit.
    pub fn to_text(&self) -> String {
        let ([m, n], is_polynomial) = (self.degrees(), self.is_polynomial());
        let sum = |factor: &dyn Fn(usize, usize) -> String| {
            bernstein_text(m, "u", &|i| format!("*({})", bernstein_text(n, "v", &|j| factor(i, j))))
        };
        let weight = |i: usize, j: usize| {
            if is_polynomial { String::new() } else { format!("*({:e})", self.weights[i][j]) }
        };
        let den = if is_polynomial { String::new() } else { format!("/({})", sum(&weight)) };
        let coordinate = |k: usize| {
            format!(
                "({}){den}",
                sum(&|i, j| format!("{}*({:e})", weight(i, j), self.points[i][j][k]))
            )
        };
        format!("({})", [0, 1, 2].map(coordinate).join(", "))
    }

    /// Lowers the degree in each direction as far as is found, within a proved deviation: by default 1e-6 of the
    /// net's size. It undoes a raised degree, and a polynomial or rational change of u or of v.
    ///
    /// # Errors
    ///
    /// [`Error::Tolerance`] if the largest deviation is not positive.
    ///
    /// ```
    /// // The patch (u², v, u²v), of degree 2 in u, is bilinear in u² and v.
    /// let row = |x: f64| vec![[x, 0.0, 0.0], [x, 1.0, x]];
    /// let net = spline::Net::new(vec![row(0.0), row(0.0), row(1.0)], None)?;
    /// let found = net.reduce(&spline::Options::new(), Default::default())?;
    /// assert_eq!(found.net().degrees(), [1, 1]);
    /// # Ok::<(), spline::Error>(())
    /// ```
    pub fn reduce(&self, options: &Options, digits: Digits) -> Result<NetReduction, Error> {
        let polygon = crate::Spline::polyline(self.points.concat())?;
        let (limit, size) = (options.tolerance(&polygon)?, polygon.size().max(f64::MIN_POSITIVE));
        let least = self
            .weights
            .iter()
            .flatten()
            .fold(f64::INFINITY, |least, weight| least.min(weight / self.weights[0][0]));
        let control = self.homogeneous(size);
        let maps = [control.clone(), transposed(&control)]
            .map(|rows| self.samples(&rows).lowest(SHARE * least * limit / size, 4));
        for uses in [[true, true], [true, false], [false, true]] {
            let chosen = [0, 1].map(|k| maps[k].clone().filter(|_| uses[k]));
            let is_new = (0..2).all(|k| chosen[k].is_some() == uses[k]);
            let steps = [
                (digits == Digits::Short)
                    .then(|| 10_f64.powf((DIGITS_SHARE * limit).log10().floor())),
                None,
            ];
            let mut answers =
                steps.into_iter().skip(usize::from(digits != Digits::Short)).filter(|_| is_new);
            let found = answers.find_map(|step| {
                self.proved(self.fitted(&chosen, size, step)?)
                    .ok()
                    .filter(|found| found.deviation.bound() <= limit)
            });
            if let Some(found) = found {
                return Ok(found);
            }
        }
        let r = [(); 2].map(|()| RationalFunction::identity());
        Ok(NetReduction { net: self.clone(), r, deviation: Bound::ZERO })
    }

    /// The control points as (w·(point − first point)/`size`, w), with the first weight 1.
    fn homogeneous(&self, size: f64) -> Vec<Vec<[f64; 4]>> {
        let lifted = |(&point, weight): (&[f64; 3], &f64)| {
            let offset = (Vector(point) - Vector(self.points[0][0])) * (1.0 / size);
            crate::curve::bezier::lift(offset, weight / self.weights[0][0])
        };
        self.points
            .iter()
            .zip(&self.weights)
            .map(|(points, weights)| points.iter().zip(weights).map(lifted).collect())
            .collect()
    }

    fn samples(&self, rows: &[Vec<[f64; 4]>]) -> Samples {
        let column = |k: usize| rows.iter().map(|row| row[k / 4][k % 4]).collect();
        Samples::new(&Vec::from_iter((0..4 * rows[0].len()).map(column)), self.is_polynomial())
    }

    /// The net for these degrees and maps, with its numbers rounded to about a multiple of `step`, if there is one.
    fn fitted(
        &self,
        maps: &[Option<(usize, RationalFunction)>; 2],
        size: f64,
        step: Option<f64>,
    ) -> Option<(Self, [RationalFunction; 2])> {
        let short = |x: f64, step: Option<f64>| {
            let place = step.map(|step| step.log10().floor() as i32);
            place
                .and_then(|place| format!("{:.0}e{place}", x / 10_f64.powi(place)).parse().ok())
                .unwrap_or(x)
                + 0.0
        };
        let relative = step.map(|step| step / size);
        let (mut control, mut r) =
            (self.homogeneous(size), [(); 2].map(|()| RationalFunction::identity()));
        for (map, slot) in maps.iter().zip(&mut r) {
            if let Some((outer, map)) = map {
                *slot = map.map(|&c| short(c, relative)).ok()?;
                let columns = self.samples(&control).fit_with(slot, *outer, 4).columns;
                let row = |i: usize| {
                    columns.chunks(4).map(|point| [0, 1, 2, 3].map(|k| point[k][i])).collect()
                };
                control = (0..=*outer).map(row).collect();
            }
            control = transposed(&control);
        }
        let weight = |c: &[f64; 4]| if self.is_polynomial() { 1.0 } else { c[3] };
        let point = |c: &[f64; 4]| {
            [0, 1, 2].map(|k| short(self.points[0][0][k] + size * c[k] / weight(c), step))
        };
        let points = control.iter().map(|row| row.iter().map(point).collect()).collect();
        let weights = control
            .iter()
            .map(|row| row.iter().map(|c| short(weight(c), relative)).collect())
            .collect();
        Some((Self::new(points, Some(weights)).ok()?, r))
    }

    fn proved(
        &self,
        (net, r): (Self, [RationalFunction; 2]),
    ) -> Result<NetReduction, bounds::Error> {
        let control = |net: &Self| {
            let row = |(points, weights): (&Vec<[f64; 3]>, &Vec<f64>)| {
                points.iter().map(|point| point.to_vec()).zip(weights.iter().copied()).collect()
            };
            Vec::from_iter(net.points.iter().zip(&net.weights).map(row))
        };
        let deviation = bounds::surface::net_deviation(&control(self), &control(&net), &r)?;
        Ok(NetReduction { net, r, deviation })
    }
}

fn transposed(rows: &[Vec<[f64; 4]>]) -> Vec<Vec<[f64; 4]>> {
    (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j]).collect()).collect()
}
