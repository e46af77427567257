//! The implicit equation of a plane curve.

use poly::kernel::quantile;
use poly::noise::{own_limit, snap};
use poly::{BiPoly, Complex64, Curve, Poly, RationalFunction, Scalar, compiled_once};

use crate::interpolate::divide_by_largest;
use crate::samples::{Plane, Sample, Term, samples, samples_at};
use crate::{Error, Scaled, unrounded};

/// The highest degree of a curve that [`implicitize`] takes: its cost grows as the fifth power.
pub const MAX_IMPLICIT_DEGREE: usize = 48;

/// What the rounding of the curve leaves in its equation, relative to the other terms.
const DEBRIS: f64 = 1e-14;

/// A coefficient this near, relatively, to a simple number is taken to be that number.
const SIMPLE: f64 = 4e-15;

/// The share of the points that stands for the curve. The rest may be next to singular points,
/// where no first-order figure holds.
const REGULAR: f64 = 0.9;

/// Whole coefficients count as small up to this size, if the least is at most the second.
const MAX_WHOLE: f64 = 1e7;
const MAX_LEAST_WHOLE: usize = 1000;

/// An equation f(x, y) = 0 of a plane curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Implicit<T = f64> {
    equation: BiPoly<T>,
    residual: f64,
    miss: f64,
}

impl<T: Scalar> Implicit<T> {
    /// The polynomial f, scaled so that its largest coefficient is ±1 and its first term is positive.
    pub fn equation(&self) -> &BiPoly<T> {
        &self.equation
    }

    /// The multiple of f whose coefficients are small whole numbers, if there is one to within
    /// rounding: x³ + y³ − 3xy.
    pub fn whole_equation(&self) -> Option<BiPoly<T>> {
        let parts =
            self.equation.terms().flat_map(|term| [term.2.to_complex().re, term.2.to_complex().im]);
        let sizes: Vec<f64> = parts.map(f64::abs).filter(|&size| size > 0.0).collect();
        let least = sizes.iter().copied().fold(1.0, f64::min);
        let is_whole = |x: f64| x <= MAX_WHOLE && (x - x.round()).abs() <= DEBRIS * x;
        let mut factors = (1..=MAX_LEAST_WHOLE).map(|whole| whole as f64 / least);
        let factor = factors.find(|factor| sizes.iter().all(|size| is_whole(size * factor)))?;
        let round = |c: Complex64| Complex64::new(c.re.round(), c.im.round());
        Some(self.equation.map(|_, _, c| T::from_complex(round(c.to_complex() * factor))))
    }

    /// The total degree of f.
    pub fn degree(&self) -> usize {
        self.equation.total_degree()
    }

    /// The terms of highest total degree d, as the coefficients of xᵈ, xᵈ⁻¹y, …, yᵈ. Their roots
    /// are the curve's points at infinity.
    pub fn top_form(&self) -> Vec<T> {
        let degree = self.degree();
        (0..=degree).map(|j| self.equation.coeff(degree - j, j)).collect()
    }

    /// [`residual_on`](Self::residual_on) the curve that the equation came from.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// The least relative change, in each coefficient of f by its own size, that would put a point
    /// of `curve` on it: |f| over the sum of the sizes of its terms. It is the largest measured at
    /// parameters of every scale, so a lost term shows wherever it matters.
    pub fn residual_on(&self, curve: &Curve<T>) -> Result<f64, Error> {
        Ok(residual(&samples(&self.equation.map(|_, _, c| c.to_complex()), &plane(curve)?)))
    }

    /// The equation as one of `curve`, with the residual that nine in ten of these parameters are
    /// within. Fails if that is past the limit.
    #[doc(hidden)]
    pub fn held_to(
        self,
        curve: &Curve<T>,
        parameters: impl Iterator<Item = T>,
        limit: f64,
    ) -> Result<Self, Error> {
        let equation = self.equation.map(|_, _, c| c.to_complex());
        let samples = samples_at(&equation, &plane(curve)?, parameters.map(T::to_complex));
        let residual = quantile(
            &mut Vec::from_iter(samples.iter().map(|at| at.share_of_terms(at.sum(|_| true)))),
            REGULAR,
        );
        if residual <= limit {
            Ok(Self { residual, ..self })
        } else {
            Err(Error::Unverified(residual))
        }
    }

    /// The equation with the real part of each coefficient, and the same figures.
    #[doc(hidden)]
    pub fn real_part<U: Scalar>(self) -> Implicit<U> {
        let equation = self.equation.map(|_, _, c| U::from(c.to_complex().re));
        Implicit { equation, residual: self.residual, miss: self.miss }
    }

    /// An estimate of how far f = 0 passes from the curve, relative to the coordinates, at nine
    /// points in ten. Where the terms cancel heavily it is far above the residual, and no equation
    /// in floating point does better.
    pub fn miss(&self) -> f64 {
        self.miss
    }
}

/// The implicit equation of a proper plane curve (a/b, c/d): Resₜ(x·b − a, y·d − c).
///
/// The resultant of the given numbers is computed exactly, modulo primes, and then each coefficient
/// is rounded. That costs O(n⁵). The terms of highest total degree are dropped while that moves
/// the curve by no more than `tolerance`, and so is any term that only rounding put there. The
/// result is verified by its [`residual`](Implicit::residual).
///
/// For a curve traced ℓ times the result is the ℓ-th power of its equation.
///
/// # Errors
///
/// [`Error::NotPlane`] or [`Error::Constant`] for a curve that has no equation, [`Error::TooLarge`] above
/// [`MAX_IMPLICIT_DEGREE`], and [`Error::Overflow`], [`Error::Vanishes`] or [`Error::Unverified`] if
/// doubles cannot hold one.
///
/// ```
/// let cusp = resultant::implicitize::<f64>(&"(t^2, t^3)".parse()?, 1e-12)?;
/// assert_eq!((cusp.degree(), cusp.equation().eval(4.0, 8.0)), (3, 0.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn implicitize<T: Scalar>(curve: &Curve<T>, tolerance: f64) -> Result<Implicit<T>, Error> {
    compiled_once!(find as fn(&Curve<T>, f64) -> Result<Implicit<T>, Error>)(curve, tolerance)
}

fn find<T: Scalar>(curve: &Curve<T>, tolerance: f64) -> Result<Implicit<T>, Error> {
    if !(tolerance > 0.0 && tolerance.is_finite()) {
        return Err(Error::Tolerance(tolerance));
    }
    let plane = plane(curve)?;
    match curve.degree() {
        0 => return Err(Error::Constant),
        1..=MAX_IMPLICIT_DEGREE => {}
        degree => return Err(Error::TooLarge { degree, limit: MAX_IMPLICIT_DEGREE }),
    }
    let full = in_range(&unrounded::resultant(&plane)?)?;
    let equation = normalized(&pruned(&full, &plane, tolerance))?;
    let samples = samples(&equation, &plane);
    let residual = residual(&samples);
    if samples.is_empty() || !(residual <= own_limit(tolerance.max(DEBRIS))) {
        return Err(Error::Unverified(residual));
    }
    let miss = |at: &Sample| at.movement(at.sum(|_| true));
    let miss = quantile(&mut Vec::from_iter(samples.iter().map(miss)), REGULAR);
    Ok(Implicit { equation: equation.map(|_, _, &c| T::from_complex(c)), residual, miss })
}

/// The two coordinates, with a zero one as 0/1.
fn plane<T: Scalar>(curve: &Curve<T>) -> Result<Plane, Error> {
    let [x, y] = curve.coords() else { return Err(Error::NotPlane(curve.dimension())) };
    let complex = |f: &RationalFunction<T>| match f.num().is_zero() {
        true => RationalFunction::polynomial(Poly::zero()),
        false => f.map(|c| c.to_complex()),
    };
    Ok([complex(x)?, complex(y)?])
}

/// The coefficients as plain numbers. Fails if a term would be lost.
fn in_range(rows: &[Vec<Scaled<Complex64>>]) -> Result<BiPoly<Complex64>, Error> {
    let terms = rows.concat();
    let plain = Scaled::level(&terms);
    let count = terms.iter().filter(|term| term.mantissa() != Complex64::ZERO).count();
    if count == 0 {
        return Err(Error::Vanishes);
    }
    if plain.iter().filter(|c| c.l1_norm().is_normal()).count() < count {
        return Err(Error::Overflow);
    }
    Ok(BiPoly::new(plain.chunks(rows[0].len()).map(Poly::new)))
}

/// The equation without the top forms that the tolerance can spare, and without debris.
fn pruned(f: &BiPoly<Complex64>, curve: &Plane, tolerance: f64) -> BiPoly<Complex64> {
    let samples = samples(f, curve);
    // Values may be spared if they are small beside the terms everywhere, and hardly move the curve.
    let can_spare = |values: Vec<f64>, level: f64, ceiling: f64| {
        let pairs = || samples.iter().zip(&values);
        pairs().all(|(at, &value)| at.share_of_terms(value) <= ceiling)
            && quantile(
                &mut Vec::from_iter(pairs().map(|(at, &value)| at.movement(value))),
                REGULAR,
            ) <= level
    };
    let mut degree = f.total_degree();
    while degree > curve[0].degree().max(curve[1].degree()) {
        let is_dropped = |term: &Term| term.powers.0 + term.powers.1 >= degree;
        let values = samples.iter().map(|at| at.sum(is_dropped)).collect();
        if !can_spare(values, tolerance, own_limit(tolerance) / 2.0) {
            break;
        }
        degree -= 1;
    }
    let mut position = 0..;
    f.map(|i, j, &c| {
        let Some(k) = (c != Complex64::ZERO).then(|| position.next()).flatten() else { return c };
        let values: Vec<f64> = samples.iter().map(|at| at.terms[k].value.norm()).collect();
        // On a curve that lies along an axis, the terms that vanish are the equation.
        let is_seen = values.iter().any(|&value| value > 0.0);
        let is_spared =
            i + j > degree || is_seen && can_spare(values, DEBRIS, own_limit(DEBRIS) / 100.0);
        if is_spared { Complex64::ZERO } else { c }
    })
}

/// The multiple whose largest coefficient is ±1 and whose first term is positive.
fn normalized(f: &BiPoly<Complex64>) -> Result<BiPoly<Complex64>, Error> {
    let mut rows: Vec<_> = (0..=f.degrees().1).map(|j| f.row(j).into_coeffs()).collect();
    divide_by_largest(&mut rows).ok_or(Error::Vanishes)?;
    let f = BiPoly::new(rows.into_iter().map(Poly::new));
    let first = f.terms().max_by_key(|&(i, j, _)| (i + j, i));
    let sign = first.map_or(1.0, |term| term.2.re.signum());
    Ok(f.map(|_, _, &c| snap(c * sign, SIMPLE * c.norm())))
}

fn residual(samples: &[Sample]) -> f64 {
    samples.iter().map(|at| at.share_of_terms(at.sum(|_| true))).fold(0.0, f64::max)
}
