//! The equation of a surface: the null vector of the monomials at samples, at the least degree that has one.
//!
//! Complex samples, and Bombieri's weights, keep that well conditioned. The vector is then rid of the terms
//! that it cannot resolve, and measured at real points that were not used to find it.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use linalg::{Matrix, Qr};
use poly::kernel::{norm, peak, quantile};
use poly::noise::own_limit;
use poly::{BiPoly, Complex64, Surface, TriPoly, powers_of_three};

use super::{Patch, mixed};
use crate::{Error, NOISE_LIMIT, Options};

/// The highest degree of an equation that is sought.
pub const MAX_EQUATION_DEGREE: usize = 12;

/// A vector is null if the matrix shrinks it this many times more than any other, and than any of lower degree.
const GAP: f64 = 300.0;

/// What rounding leaves of a null vector.
const ROUNDING: f64 = 1e-14;

/// A coefficient may be wrong by this many times the first-order estimate.
const MARGIN: f64 = 16.0;

/// A coordinate is centred if it lies this many times its spread from 0.
const FAR: f64 = 2.0;

/// The real points at which an equation is measured, and the share that stands for the surface. The rest may
/// be next to its singular curves.
const CHECKED: usize = 100;
const REGULAR: f64 = 0.9;

/// The least coefficient is tried as each whole number up to this. The others must then be so near to whole
/// ones that chance would bring each there less often than the second number.
const MAX_LEAST_WHOLE: u32 = 1000;
const CHANCE: f64 = 1e-2;

/// An equation f(x, y, z) = 0 of a surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    equation: TriPoly,
    whole: Option<TriPoly>,
    residual: f64,
}

impl Equation {
    /// The polynomial f, scaled so that its largest coefficient is ±1 and its first term is positive.
    pub fn equation(&self) -> &TriPoly {
        &self.equation
    }

    /// The multiple of f whose coefficients are small whole numbers, if there is one within its accuracy.
    pub fn whole_equation(&self) -> Option<&TriPoly> {
        self.whole.as_ref()
    }

    /// |f| over the sum of the sizes of its terms, at nine in ten of 100 real points of the surface that were
    /// not used to find f. It is measured.
    pub fn residual(&self) -> f64 {
        self.residual
    }
}

/// The equation of least degree of a surface in space, within the tolerance. It costs O(d⁹) for the degree d.
///
/// # Errors
///
/// [`Error::NoEquation`] if the surface is not in space, is only a curve, or has no equation that can be
/// verified up to [`MAX_EQUATION_DEGREE`].
///
/// ```
/// use reparam::surface::{Surface, implicitize};
///
/// let sphere = Surface::with_image_of("(2 cos(u) cos(v), 2 sin(u) cos(v), 2 sin(v))")?;
/// let found = implicitize(&sphere, &reparam::Options::new())?;
/// assert_eq!(found.whole_equation().unwrap().to_string(), "x^2 + y^2 + z^2 - 4");
/// # Ok::<(), reparam::Error>(())
/// ```
pub fn implicitize(p: &Surface, options: &Options) -> Result<Equation, Error> {
    let noise = options.plain_tolerance()?.min(NOISE_LIMIT);
    let units = Patch::new(p, None)?.units(noise);
    if p.coords().len() != 3 {
        return Err(Error::NoEquation(
            "it does not have three coordinates; give a surface in space",
        ));
    }
    if mixed::is_a_curve(p, units, noise) {
        return Err(Error::NoEquation(
            "its image is only a curve; give one that varies in two directions",
        ));
    }
    let samples = Samples::new(p, units, noise);
    let mut before = 1.0;
    for degree in 1..=MAX_EQUATION_DEGREE {
        let terms = Vec::from_iter(powers_of_three(degree));
        let qr = Qr::new(samples.system(&terms, degree));
        let (least, vector) = qr.smallest_singular(terms.len());
        let gap = qr.null_plane().0.min(std::mem::replace(&mut before, least));
        if least <= noise.max(ROUNDING) && GAP * least <= gap {
            let error = MARGIN * least.max(ROUNDING) / gap;
            let found = samples.equation(&terms, &vector, degree, error);
            if found.residual <= own_limit(noise.max(ROUNDING)) {
                return Ok(found);
            }
        }
    }
    Err(Error::NoEquation(
        "none of degree up to 12 holds within the tolerance; allow more for rounded numbers, or solve exactly, up to degree 18",
    ))
}

struct Samples {
    /// Complex points, each coordinate less its centre and over its spread.
    points: Vec<[Complex64; 3]>,
    centres: [f64; 3],
    spreads: [f64; 3],
    real: Vec<[f64; 3]>,
}

impl Samples {
    fn new(p: &Surface, units: [f64; 2], noise: f64) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let coords = Vec::from_iter(
            p.coords()
                .iter()
                .map(|parts| parts.each_ref().map(|part| part.map(|_, _, &c| Complex64::from(c)))),
        );
        let ratio = |[num, den]: &[BiPoly<Complex64>; 2], [u, v]: [Complex64; 2]| {
            num.eval(u, v) / den.eval(u, v)
        };
        let mut points = Vec::new();
        for _ in 0..powers_of_three(MAX_EQUATION_DEGREE).count() + CHECKED {
            let at = units.map(|unit| {
                Complex64::from_polar(unit * (2.0 * random.f64() - 1.0).exp(), TAU * random.f64())
            });
            points.push([0, 1, 2].map(|k| ratio(&coords[k], at)));
        }
        points.retain(|point| point.iter().all(|x| x.is_finite()));
        let median = |of: &dyn Fn(&[Complex64; 3]) -> f64| {
            quantile(&mut Vec::from_iter(points.iter().map(of)), 0.5)
        };
        let mut centres = [0, 1, 2].map(|k| median(&|point| point[k].re));
        let mut spreads = [0, 1, 2].map(|k| median(&|point| (point[k] - centres[k]).norm()));
        let widest = peak(&spreads);
        for (centre, spread) in centres.iter_mut().zip(&mut spreads) {
            // The noise of a constant coordinate is no shape. Simple numbers keep a whole equation whole.
            let is_constant = *spread <= noise.max(ROUNDING) * centre.abs();
            *spread =
                if is_constant { widest.max(centre.abs()) } else { *spread }.log2().round().exp2();
            *centre = if centre.abs() > FAR * *spread {
                (*centre / *spread).round() * *spread
            } else {
                0.0
            };
        }
        points
            .iter_mut()
            .for_each(|point| *point = [0, 1, 2].map(|k| (point[k] - centres[k]) / spreads[k]));
        let mut real = Vec::new();
        for _ in 0..CHECKED {
            let [u, v] = units.map(|unit| unit * (TAU * random.f64()).tan());
            real.extend(<[f64; 3]>::try_from(p.eval(u, v)));
        }
        Self { points, centres, spreads, real }
    }

    /// A row for the real and for the imaginary part of each sample. The rows together have norm 1.
    fn system(&self, terms: &[[usize; 3]], degree: usize) -> Matrix<f64> {
        let points = &self.points[..self.points.len().min(terms.len() + CHECKED / 4)];
        let (weights, share) = (
            Vec::from_iter(terms.iter().map(|term| weight(term, degree))),
            (points.len() as f64).sqrt(),
        );
        let mut system = Matrix::zeros((2 * points.len()).max(terms.len()), terms.len());
        for (row, point) in points.iter().enumerate() {
            let size = norm(point).hypot(1.0);
            let powers = |x: Complex64| {
                Vec::from_iter((0..=degree).map(|power| (x / size).powi(power as i32)))
            };
            let [x, y, z, w] = [point[0], point[1], point[2], Complex64::ONE].map(powers);
            for (column, (&[i, j, k], weight)) in terms.iter().zip(&weights).enumerate() {
                let value = x[i] * y[j] * z[k] * w[degree - i - j - k] * (weight / share);
                system.col_mut(column)[2 * row..][..2].copy_from_slice(&[value.re, value.im]);
            }
        }
        system
    }

    /// The equation of a null vector whose entries may be wrong by `error`, in the given coordinates.
    fn equation(
        &self,
        terms: &[[usize; 3]],
        vector: &[f64],
        degree: usize,
        error: f64,
    ) -> Equation {
        let resolved = Vec::from_iter(
            terms.iter().zip(vector).filter(|(_, c)| c.abs() > error).map(|(term, _)| *term),
        );
        let sparse = Qr::new(self.system(&resolved, degree)).smallest_singular(resolved.len()).1;
        let whole = self.as_given(terms, vector, degree, 0.0);
        let pruned = self.as_given(&resolved, &sparse, degree, error);
        let limit = MARGIN * self.residual(&whole.0).max(ROUNDING);
        let (f, errors) = if self.residual(&pruned.0) <= limit { pruned } else { whole };
        let whole = in_whole_numbers(&f, &errors).filter(|whole| self.residual(whole) <= limit);
        let shown = whole.as_ref().unwrap_or(&f);
        let largest = peak(&Vec::from_iter(shown.terms().iter().map(|term| term.1)));
        let unit = largest.copysign(shown.terms().first().map_or(1.0, |term| term.1));
        let equation = TriPoly::new(shown.terms().iter().map(|&(powers, c)| (powers, c / unit)));
        Equation { residual: self.residual(&equation), equation, whole }
    }

    /// The polynomial without the centring and the scaling, and how wrong each of its terms may be. One that
    /// is no larger than that is dropped.
    fn as_given(
        &self,
        terms: &[[usize; 3]],
        vector: &[f64],
        degree: usize,
        error: f64,
    ) -> (TriPoly, BTreeMap<[usize; 3], f64>) {
        let line =
            |k: usize| poly::Poly::new([-self.centres[k] / self.spreads[k], 1.0 / self.spreads[k]]);
        let mut sums = BTreeMap::<[usize; 3], [f64; 2]>::new();
        for (term, c) in terms.iter().zip(vector) {
            let factors = [0, 1, 2].map(|k| line(k).pow(term[k]));
            for powers in powers_of_three(term.iter().sum()) {
                let factor = weight(term, degree)
                    * (0..3).map(|k| factors[k].coeff(powers[k])).product::<f64>();
                let [sum, wrong] = sums.entry(powers).or_default();
                (*sum, *wrong) = (*sum + c * factor, *wrong + error * factor.abs());
            }
        }
        let kept = sums
            .iter()
            .filter(|(_, [sum, wrong])| sum.abs() > *wrong)
            .map(|(&powers, both)| (powers, both[0]));
        (TriPoly::new(kept), sums.iter().map(|(&powers, both)| (powers, both[1])).collect())
    }

    fn residual(&self, f: &TriPoly) -> f64 {
        let sizes = TriPoly::new(f.terms().iter().map(|&(powers, c)| (powers, c.abs())));
        let share = |point: &[f64; 3]| {
            f.eval(*point).abs() / sizes.eval(point.map(f64::abs)).max(f64::MIN_POSITIVE)
        };
        let mut shares = Vec::from_iter(self.real.iter().map(share).map(|share| share.min(1.0)));
        if f.degree() == 0 { 1.0 } else { quantile(&mut shares, REGULAR) }
    }
}

/// The root of the multinomial coefficient of a term in a form of this degree.
fn weight(&[i, j, k]: &[usize; 3], degree: usize) -> f64 {
    let factorial = |n: usize| (1..=n).map(|factor| factor as f64).product::<f64>();
    (factorial(degree)
        / (factorial(i) * factorial(j) * factorial(k) * factorial(degree - i - j - k)))
    .sqrt()
}

/// The least multiple whose coefficients are whole within their errors, with its first term positive.
fn in_whole_numbers(f: &TriPoly, errors: &BTreeMap<[usize; 3], f64>) -> Option<TriPoly> {
    let (least, pivot) =
        f.terms().iter().map(|(powers, c)| (c.abs(), powers)).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let sign = f.terms()[0].1.signum();
    (1..=MAX_LEAST_WHOLE).find_map(|whole| {
        let factor = sign * f64::from(whole) / least;
        let rounded = |&(powers, c): &([usize; 3], f64)| {
            let window = factor.abs() * (errors[&powers] + c.abs() * errors[pivot] / least);
            ((c * factor - (c * factor).round()).abs() <= window.min(CHANCE / 2.0))
                .then(|| (powers, (c * factor).round()))
        };
        f.terms().iter().map(rounded).collect::<Option<Vec<_>>>().map(TriPoly::new)
    })
}
