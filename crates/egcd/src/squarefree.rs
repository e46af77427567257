//! The distinct roots of one polynomial, with their multiplicities.

use poly::kernel::{eval_at, norm, roots, unit_scale};
use poly::noise::snap;
use poly::{Complex64, Frame, Poly, Scalar, compiled_once};

use crate::attempt::Attempts;
use crate::check::check;
use crate::clusters;
use crate::factors::Factors;
use crate::multiple::{DEBRIS, Root, Target};
use crate::options::Goal;
use crate::sizes::{own_limit, own_sizes, own_weights};
use crate::{Error, Options, search};

/// The gcd of p and p′ is sought within this many tolerances, since it ignores that a change in p
/// decides that in p′. What it suggests is then held to the tolerance itself.
const SLACK: f64 = 4.0;

/// Two simple roots can merge if their gap is within this many first-order movements.
const MERGING: f64 = 8.0;

/// A polynomial as a constant times a product of powers (t − z)ᵐ.
#[derive(Clone, Debug, PartialEq)]
pub struct Squarefree<T = f64> {
    roots: Vec<Root>,
    part: Poly<T>,
    distance: f64,
}

impl<T> Squarefree<T> {
    /// The distinct roots, by real part.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// The monic polynomial that has each root once.
    pub fn part(&self) -> &Poly<T> {
        &self.part
    }

    /// The relative distance from the polynomial to the nearest multiple of the product, measured
    /// in plain arithmetic.
    pub fn distance(&self) -> f64 {
        self.distance
    }
}

/// The fewest distinct roots found for a polynomial within the tolerance of `p`.
///
/// With d = gcd(p, p′), the roots of p/d are the distinct roots, and their multiplicities are the
/// residues of p′/p. Gauss–Newton iteration then moves them with the multiplicities held, where
/// they are well conditioned (Zeng, Math. Comp. 74, 2005). A multiple root is returned only if the
/// product is measured to be as near as a [`gcd`](crate::gcd()) must be, and the roots that merge
/// form a cluster. Otherwise each root is simple. With a degree in place of the tolerance, that is the degree of d.
///
/// It costs O(n²) if the roots are well apart, and otherwise as much as the gcd.
///
/// # Errors
///
/// [`Error::NoRoots`] if no such roots are found for a degree that was asked for, and those of
/// [`gcd_with`](crate::gcd_with).
///
/// ```
/// let found = egcd::squarefree::<f64>(&"(t - 0.1)^3".parse()?, &egcd::Options::new())?;
/// assert_eq!(found.roots()[0].multiplicity(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn squarefree<T: Scalar>(p: &Poly<T>, options: &Options) -> Result<Squarefree<T>, Error> {
    compiled_once!(decompose as fn(&Poly<T>, &Options) -> Result<Squarefree<T>, Error>)(p, options)
}

fn decompose<T: Scalar>(p: &Poly<T>, options: &Options) -> Result<Squarefree<T>, Error> {
    if p.is_zero() {
        return Err(Error::AllZero);
    }
    let unit = |f: Poly<T>| f.scale(unit_scale(f.coeffs()).into());
    let p = unit(p.clone());
    let slope = unit(p.deriv());
    check(&[&p, &slope], Poly::degree, options)?;
    let pair = [p.padded(p.degree()), slope.padded(slope.degree())];
    let tolerance = options.goal.tolerance().unwrap_or(f64::INFINITY);
    let own = own_weights(&pair[..1], tolerance.min(1.0)).filter(|_| options.frame != Frame::Given);
    let target = Target::new(&p, own);

    let simple: Vec<Root> = p.roots()?.into_iter().map(|value| Root::new(value, 1)).collect();
    let accept = |factors: Factors<T>| {
        let found = target.refine(residues(&factors, p.degree())?);
        let [distance, own_distance] = target.distances(&found);
        let is_near = distance <= tolerance && own_distance <= own_limit(tolerance);
        let goes_by_distance = options.frame == Frame::Given || own_distance <= clusters::ROUNDING;
        (is_near && (goes_by_distance || target.merges_clusters(&found, tolerance)))
            .then_some(found)
    };
    let mut attempts = Attempts::new(&pair, SLACK * tolerance, options);
    let mut found = match options.goal {
        Goal::Degree(0) => simple,
        Goal::Degree(degree) => attempts.of_degree(degree, accept).ok_or(Error::NoRoots(degree))?,
        _ if are_apart(&pair[0], tolerance, options.frame) => simple,
        _ => search::highest(&mut attempts, accept).unwrap_or(simple),
    };
    target.tidy(&mut found, tolerance);
    let values: Vec<Complex64> = found.iter().map(Root::value).collect();
    let product = Poly::<Complex64>::from_roots(&values).padded(values.len());
    let monic = product.iter().map(|c| c.fdiv(product[values.len()]));
    let part: Poly<T> = monic.map(|c| snap(T::from_complex(c), DEBRIS * c.norm())).collect();
    let distance = target.distances(&found)[0];
    if !(distance.is_finite() && part.coeffs().iter().all(T::is_finite)) {
        return Err(Error::Overflow);
    }
    Ok(Squarefree { roots: found, part, distance })
}

/// The roots and multiplicities that the cofactors v and w of p and p′ suggest: p′/p is a multiple
/// of w/v, whose residues are whole numbers that add up to the degree.
fn residues<T: Scalar>(factors: &Factors<T>, degree: usize) -> Option<Vec<Root>> {
    let [v, w] = [0, 1].map(|j| Poly::new(factors.cofactors[j].clone()).to_complex());
    let (values, slope) = (v.roots().ok()?, v.deriv());
    let residues: Vec<Complex64> = values.iter().map(|&z| w.eval(z).fdiv(slope.eval(z))).collect();
    let unit = residues.iter().sum::<Complex64>() / degree as f64;
    let mut found = Vec::with_capacity(values.len());
    for (value, residue) in values.into_iter().zip(residues) {
        let multiplicity = residue.fdiv(unit).re.round();
        if !(1.0..=degree as f64).contains(&multiplicity) {
            return None;
        }
        found.push(Root::new(value, multiplicity as usize));
    }
    (found.iter().map(Root::multiplicity).sum::<usize>() == degree).then_some(found)
}

/// Whether, to first order, no change within the tolerance brings two roots together.
fn are_apart<T: Scalar>(p: &[T], tolerance: f64, frame: Frame) -> bool {
    let degree = p.len() - 1;
    let points = roots(p).0;
    let mut allowed = vec![tolerance * norm(p); p.len()];
    if frame != Frame::Given {
        for (allowed, size) in allowed.iter_mut().zip(own_sizes(p, tolerance)) {
            *allowed = allowed.min(own_limit(tolerance) * size);
        }
    }
    let mut samples = Vec::new();
    poly::kernel::sample(p, &points, &mut samples);
    points.iter().zip(samples).enumerate().all(|(i, (&point, sample))| {
        let radial = poly::kernel::Point { w: point.w.norm().into(), ..point };
        let movement = eval_at(&allowed, degree, radial).re / sample.slope.norm();
        let mut others = points.iter().enumerate().filter(|&(j, _)| j != i);
        others.all(|(_, &other)| point.gap(other) > MERGING * movement)
    })
}
