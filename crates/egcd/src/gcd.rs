//! The entry points and their result.

use poly::kernel::{peak, unit_scale};
use poly::noise::NOISE_LIMIT;
use poly::{Frame, Poly, RationalFunction, Scalar, compiled_once};

use crate::attempt::Attempts;
use crate::check::check;
use crate::clusters::{self, Misfit};
use crate::factors::Factors;
use crate::options::Goal;
use crate::sizes::{GRADED, own_limit, weighted_norm};
use crate::{Error, Options, Root, search, squarefree};

/// A divisor is made monic unless its leading coefficient is below this share of its largest,
/// where the cofactors could underflow.
const MONIC_FLOOR: f64 = 1e-130;

/// A divisor is taken to be wrong by this many times the distance, or than rounding.
const ROOT_SLACK: f64 = 30.0;
const ROOT_ROUNDING: f64 = 1e-14;

/// Two distances within this factor are those of the same noise.
const LIKE_NOISE: f64 = 10.0;

/// A common divisor d and cofactors uⱼ with fⱼ ≈ d·uⱼ.
#[derive(Clone, Debug, PartialEq)]
pub struct Gcd<T = f64> {
    degree: usize,
    gcd: Poly<T>,
    cofactors: Vec<Poly<T>>,
    distance: f64,
    own_distance: f64,
    frame: Frame,
}

impl<T: Scalar> Gcd<T> {
    /// The degree of the divisor, counting any roots at infinity.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The divisor. It is monic, unless it has roots at or next to infinity.
    pub fn gcd(&self) -> &Poly<T> {
        &self.gcd
    }

    /// The divisor's finite roots with their multiplicities: its [`squarefree()`] decomposition,
    /// to within what the distances say of its accuracy. It is computed on each call.
    pub fn roots(&self) -> Result<Vec<Root>, Error> {
        let error = ROOT_SLACK * self.distance.max(self.own_distance).max(ROOT_ROUNDING);
        let options = Options::new().tolerance(error.min(NOISE_LIMIT)).frame(self.frame);
        Ok(squarefree(&self.gcd, &options)?.roots().to_vec())
    }

    /// The cofactors, in the order of the polynomials.
    pub fn cofactors(&self) -> &[Poly<T>] {
        &self.cofactors
    }

    /// The root mean square of ‖fⱼ − d·uⱼ‖/‖fⱼ‖, measured on the returned numbers in compensated
    /// arithmetic.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The distance in the polynomials' own frame, which no unit of the variable changes: the
    /// root mean square change in a coefficient, relative to the Newton polygon at its place. It is
    /// [`distance`](Self::distance) if the coefficients are of like size, or the given frame was
    /// asked for.
    pub fn own_distance(&self) -> f64 {
        self.own_distance
    }

    /// An estimate of how much a relative change in the polynomials is magnified in the divisor
    /// and the cofactors: 1/σ for the smallest singular value σ of the Jacobian of
    /// (d, u) ↦ d·u, with all scaled to norm 1 and d's largest coefficient held fixed.
    ///
    /// It is computed on each call, for the cost of one refinement step.
    pub fn condition(&self) -> f64 {
        let nonzero = self.cofactors.iter().filter(|u| !u.is_zero());
        let cofactors = nonzero.map(|u| u.coeffs().to_vec()).collect();
        Factors { divisor: self.gcd.padded(self.degree), cofactors }.condition()
    }
}

/// The common divisor of `f` and `g` of the highest degree found within `tolerance`.
/// See [`gcd_with`].
///
/// # Errors
///
/// Those of [`gcd_with`].
///
/// ```
/// let common = egcd::gcd::<f64>(&"t^2 - 1".parse()?, &"t^2 + 2t + 1.000000001".parse()?, 1e-8)?;
/// assert_eq!(common.degree(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn gcd<T: Scalar>(f: &Poly<T>, g: &Poly<T>, tolerance: f64) -> Result<Gcd<T>, Error> {
    gcd_with(&[f.clone(), g.clone()], &Options::new().tolerance(tolerance))
}

/// The approximate greatest common divisor of any number of polynomials.
///
/// The smallest singular values of the subresultant matrices rule out the degrees that cannot
/// lie within the tolerance. From the highest degree left, a null vector gives cofactors, and
/// Gauss–Newton iteration moves them and the divisor to a local minimum of the distance (Zeng,
/// Contemp. Math. 556, 2011). The first degree is returned whose distance is within the
/// tolerance, and whose [`own_distance`](Gcd::own_distance) is within 30 tolerances, or fewer for
/// a tolerance above 7e-5, and which cancels only clusters: roots so much nearer to each other than
/// to the rest that each ratio of the polynomials keeps its values, to 1%, away from them. Degree 0
/// always is. [`Frame::Given`] asks for the distance alone. The search is heuristic, and the
/// distances are not.
///
/// A zero polynomial gets a zero cofactor. The cost is that of the [`Method`](crate::Method). Where
/// that would take seconds, the divisor starts from the roots that are most nearly common instead.
///
/// # Errors
///
/// [`Error::Tolerance`] or [`Error::Degree`] for an option out of range, [`Error::AllZero`] or
/// [`Error::Lone`] if there are too few nonzero polynomials, [`Error::TooLarge`] past the limit on degrees,
/// and [`Error::Overflow`] if doubles cannot hold the answer.
///
/// ```
/// let polys: [egcd::poly::Poly; 3] = ["t^2 - 1".parse()?, "t^2 - t".parse()?, "t^3 - 1".parse()?];
/// assert_eq!(egcd::gcd_with(&polys, &egcd::Options::new())?.degree(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn gcd_with<T: Scalar>(polys: &[Poly<T>], options: &Options) -> Result<Gcd<T>, Error> {
    compiled_once!(find as fn(&[Poly<T>], &Options) -> Result<Gcd<T>, Error>)(polys, options)
}

/// Factors as they are returned, and how far they are.
struct Measured<T> {
    factors: Factors<T>,
    distance: f64,
    own_distance: f64,
}

fn find<T: Scalar>(polys: &[Poly<T>], options: &Options) -> Result<Gcd<T>, Error> {
    let nonzero: Vec<&Poly<T>> = polys.iter().filter(|f| !f.is_zero()).collect();
    let degree = |f: &Poly<T>| f.degree().max(options.formal_degree);
    check(&nonzero, degree, options)?;
    let scales: Vec<f64> = nonzero.iter().map(|f| unit_scale(f.coeffs())).collect();
    let scaled = nonzero.iter().zip(&scales).map(|(f, &s)| f.map(|&c| c * s).padded(degree(f)));
    let scaled: Vec<Vec<T>> = scaled.collect();

    // Zero polynomials count in the mean, with no error.
    let share = (nonzero.len() as f64 / polys.len() as f64).sqrt();
    let tolerance = options.goal.tolerance().unwrap_or(f64::INFINITY);
    let mut attempts = Attempts::new(&scaled, tolerance / share, options);
    let own = attempts.own.clone();
    let measure = |factors: Factors<T>| {
        let mut factors = make_monic(factors);
        // Unscaling can round, so measure what comes back from a round trip.
        for (u, &scale) in factors.cofactors.iter_mut().zip(&scales) {
            u.iter_mut().for_each(|c| *c = *c * (1.0 / scale) * scale);
        }
        let distance = share * factors.distance(&scaled);
        let weighted = |weights| share * weighted_norm(&factors.residuals(&scaled), weights);
        Measured { distance, own_distance: own.as_deref().map_or(distance, weighted), factors }
    };
    let found = match options.goal {
        Goal::Degree(0) => None,
        Goal::Degree(degree) => nearest_of_degree(&mut attempts, degree, measure),
        Goal::Tolerance(_) => highest_within(&mut attempts, tolerance, measure),
    };
    let Measured { factors, distance, own_distance } =
        found.unwrap_or_else(|| measure(Factors::trivial(&scaled)));
    if !distance.is_finite() {
        return Err(Error::Overflow);
    }

    let unscale = |(u, scale): (&Vec<T>, f64)| u.iter().map(|&c| c * (1.0 / scale)).collect();
    let mut found = factors.cofactors.iter().zip(scales).map(unscale);
    let cofactor = |f: &Poly<T>| if f.is_zero() { None } else { found.next() }.unwrap_or_default();
    let cofactors = polys.iter().map(cofactor).collect();
    Ok(Gcd {
        degree: factors.divisor.len() - 1,
        gcd: Poly::new(factors.divisor),
        cofactors,
        distance,
        own_distance,
        frame: options.frame,
    })
}

/// The factors of the highest degree found that are near, and that cancel only clusters.
fn highest_within<T: Scalar>(
    attempts: &mut Attempts<'_, T>,
    tolerance: f64,
    measure: impl Fn(Factors<T>) -> Measured<T>,
) -> Option<Measured<T>> {
    let (polys, frame) = (attempts.polys, attempts.options.frame);
    let mut crowded = Vec::new();
    let clear = search::highest(attempts, |factors| {
        let found = measure(factors);
        if !(found.distance <= tolerance && found.own_distance <= own_limit(tolerance)) {
            return None;
        }
        let cancels_clusters = || {
            let residuals = &found.factors.residuals(polys);
            Misfit { polys, residuals, tolerance }.cancels_clusters(&found.factors)
        };
        if frame == Frame::Given || found.own_distance <= clusters::ROUNDING || cancels_clusters() {
            return Some(found);
        }
        crowded.push(found);
        None
    })?;
    // A common root can lie next to another by chance. If the clear ones need nearly as large a
    // change, they show that the noise is there.
    let degree = |found: &Measured<T>| found.factors.divisor.len() - 1;
    let is_borne_out = |found: &Measured<T>| {
        degree(found) > degree(&clear) && found.distance <= LIKE_NOISE * clear.distance
    };
    crowded.into_iter().find(is_borne_out).or(Some(clear))
}

/// The factors that are nearest as given, unless others are far nearer in the own frame.
fn nearest_of_degree<T: Scalar>(
    attempts: &mut Attempts<'_, T>,
    degree: usize,
    measure: impl Fn(Factors<T>) -> Measured<T>,
) -> Option<Measured<T>> {
    let cost = |found: &Measured<T>| found.distance.max(found.own_distance / GRADED);
    let mut best: Option<Measured<T>> = None;
    attempts.of_degree(degree, |factors| {
        let found = measure(factors);
        let is_even = cost(&found) <= found.distance.max(f64::EPSILON);
        let is_settled = is_even && found.own_distance <= NOISE_LIMIT;
        if best.as_ref().is_none_or(|best| cost(&found) < cost(best)) {
            best = Some(found);
        }
        is_settled.then_some(())
    });
    best
}

/// `f` with the approximate gcd of its numerator and denominator cancelled.
///
/// # Errors
///
/// Those of [`gcd_with`].
pub fn lowest_terms<T: Scalar>(
    f: &RationalFunction<T>,
    tolerance: f64,
) -> Result<RationalFunction<T>, Error> {
    let found = gcd(f.num(), f.den(), tolerance)?;
    Ok(RationalFunction::new(found.cofactors[0].clone(), found.cofactors[1].clone())?)
}

fn make_monic<T: Scalar>(mut factors: Factors<T>) -> Factors<T> {
    let top = factors.divisor.len() - 1;
    if factors.divisor[top].abs() > MONIC_FLOOR * peak(&factors.divisor) {
        factors.set_to_one(top);
    }
    factors
}
