//! The curve as both methods see it: groups of polynomials over one denominator, at unit size.

use poly::kernel::{dot, norm, unit_scale};
use poly::noise::envelope_without_strays;
use poly::{Curve, Poly, RationalFunction, Scalar, vectorized};

use crate::Error;

/// A numerator this near to a multiple of its denominator may be one, rounded.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A numerator or a denominator.
pub(crate) struct Part<T> {
    /// The coefficients times `scale`, padded to the group's degree.
    pub(crate) coeffs: Vec<T>,
    /// A power of two.
    pub(crate) scale: f64,
    /// The norm of `coeffs`.
    pub(crate) norm: f64,
    /// The polynomial's own degree.
    pub(crate) degree: usize,
    /// The coordinate it belongs to; for a denominator, the one of lowest degree.
    pub(crate) coordinate: usize,
    /// Whether it is a numerator that is not a multiple of its denominator.
    pub(crate) varies: bool,
    /// For a numerator, its relative distance from the nearest such multiple.
    pub(crate) spread: f64,
}

/// Coordinates that share a denominator: a curve in projective space.
pub(crate) struct Group<T> {
    pub(crate) degree: usize,
    /// The nonzero numerators, then the denominator.
    pub(crate) parts: Vec<Part<T>>,
}

pub(crate) struct Problem<'a, T> {
    pub(crate) curve: &'a Curve<T>,
    /// The groups in which some coordinate varies. The other coordinates stay constants.
    pub(crate) groups: Vec<Group<T>>,
    degree: usize,
    lowest_degree: usize,
}

impl<T: Scalar> Part<T> {
    pub(crate) fn new(poly: &Poly<T>, coordinate: usize, degree: usize) -> Self {
        let scale = unit_scale(poly.coeffs());
        let coeffs: Vec<T> = (0..degree + 1).map(|i| poly.coeff(i) * scale).collect();
        Self {
            norm: norm(&coeffs),
            coeffs,
            scale,
            degree: poly.degree(),
            coordinate,
            varies: false,
            spread: 0.0,
        }
    }

    /// The multiple of `den` nearest to this part, and the relative distance to it.
    pub(crate) fn nearest_multiple(&self, den: &Self) -> (T, f64) {
        let factor = vectorized!(dot(&den.coeffs, &self.coeffs)) * den.norm.powi(-2);
        let misses = self.coeffs.iter().zip(&den.coeffs).map(|(&a, &b)| (a - factor * b).abs_sqr());
        (factor, misses.sum::<f64>().sqrt() / self.norm)
    }

    /// The share of the part, in norm, that lies above this degree.
    pub(crate) fn tail(&self, degree: usize) -> f64 {
        self.coeffs.get(degree + 1..).map_or(0.0, norm) / self.norm
    }
}

impl<T: Scalar> Group<T> {
    pub(crate) fn den(&self) -> &Part<T> {
        &self.parts[self.parts.len() - 1]
    }

    /// The weight of a part's relative error: the denominator counts once for each coordinate.
    pub(crate) fn weight(&self, part: usize) -> f64 {
        if part + 1 == self.parts.len() { (part as f64).sqrt() } else { 1.0 }
    }

    /// The size of the terms of this power. A polynomial's denominator says nothing of that.
    pub(crate) fn size(&self, power: usize) -> f64 {
        let parts = self.parts.iter().filter(|part| part.degree > 0);
        parts.map(|part| part.coeffs[power].size()).fold(0.0, f64::max)
    }

    /// One over the Newton polygon of those sizes. End terms that are `noise` set no scale of their own.
    pub(crate) fn weights(&self, noise: f64) -> Vec<f64> {
        let sizes: Vec<f64> = (0..=self.degree).map(|power| self.size(power)).collect();
        envelope_without_strays(&sizes, noise).into_iter().map(|size| 1.0 / size).collect()
    }

    /// The largest share of any part that lies above this degree.
    pub(crate) fn tail(&self, degree: usize) -> f64 {
        self.parts.iter().map(|part| part.tail(degree)).fold(0.0, f64::max)
    }
}

impl<'a, T: Scalar> Problem<'a, T> {
    /// Coordinates within `tolerance` of a constant count as constant, unless all are.
    pub(crate) fn new(curve: &'a Curve<T>, tolerance: f64) -> Result<Self, Error> {
        let coords = curve.coords();
        let mut groups = Vec::with_capacity(1);
        let mut widest: f64 = 0.0;
        for mut members in curve.by_denominator() {
            members.retain(|&mut k| !coords[k].num().is_zero());
            let Some(&lowest) = members.iter().min_by_key(|&&k| coords[k].degree()) else {
                continue;
            };
            let degree = members.iter().map(|&k| coords[k].degree()).max().unwrap_or(0);
            let den = Part::new(coords[lowest].den(), lowest, degree);
            let mut parts = Vec::with_capacity(members.len() + 1);
            parts.extend(members.iter().map(|&k| Part::new(coords[k].num(), k, degree)));
            for part in &mut parts {
                part.spread = part.nearest_multiple(&den).1;
                widest = widest.max(part.spread);
            }
            parts.push(den);
            groups.push(Group { degree, parts });
        }
        // In a polynomial, any term at all is exact evidence that it varies.
        if widest == 0.0 || (widest <= ROUNDING && !curve.is_polynomial()) {
            return Err(Error::Constant);
        }
        let threshold = if widest > tolerance { tolerance } else { widest / 2.0 };
        let (mut degree, mut lowest_degree) = (0, curve.degree());
        for group in &mut groups {
            for part in group.parts.iter_mut().filter(|part| part.spread > threshold) {
                part.varies = true;
                degree = degree.max(group.degree);
                lowest_degree = lowest_degree.min(coords[part.coordinate].degree());
            }
        }
        groups.retain(|group| group.parts.iter().any(|part| part.varies));
        Ok(Self { curve, groups, degree, lowest_degree })
    }

    /// The highest degree of a group.
    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// The degree of the coordinate that a part belongs to.
    pub(crate) fn coordinate_degree(&self, part: &Part<T>) -> usize {
        self.curve.coords()[part.coordinate].degree()
    }

    /// Each varying coordinate as (group, its numerator).
    pub(crate) fn varying(&self) -> impl Iterator<Item = (usize, &Part<T>)> {
        let groups = self.groups.iter().enumerate();
        groups.flat_map(|(g, group)| {
            group.parts.iter().filter(|part| part.varies).map(move |part| (g, part))
        })
    }

    /// The lowest degree of a varying coordinate, which no index can exceed.
    pub(crate) fn lowest_degree(&self) -> usize {
        self.lowest_degree
    }

    /// The indices that divide every varying coordinate's degree (Corollary 4), rising.
    pub(crate) fn divisors(&self) -> impl DoubleEndedIterator<Item = usize> {
        (1..=self.lowest_degree()).filter(|&index| {
            self.varying().all(|(_, part)| self.coordinate_degree(part).is_multiple_of(index))
        })
    }

    /// How far one part may move, relative to its norm, within this distance.
    pub(crate) fn part_allowance(&self, distance: f64) -> f64 {
        distance * ((2 * self.curve.dimension()) as f64).sqrt()
    }

    /// The curve whose groups have these numerators and denominators, in the order of the parts.
    pub(crate) fn assemble(
        &self,
        forms: impl IntoIterator<Item = Vec<Poly<T>>>,
    ) -> Result<Curve<T>, poly::Error> {
        let given = self.curve.coords();
        let mut coords: Vec<Option<RationalFunction<T>>> = vec![None; given.len()];
        for (group, mut forms) in self.groups.iter().zip(forms) {
            let den = forms.pop().unwrap_or_default();
            let shares = |x: &RationalFunction<T>| x.den() == given[group.den().coordinate].den();
            for (slot, _) in
                coords.iter_mut().zip(given).filter(|(_, x)| x.num().is_zero() && shares(x))
            {
                *slot = Some(RationalFunction::new(Poly::zero(), den.clone())?);
            }
            let dens = std::iter::repeat_n(den, forms.len());
            for ((part, num), den) in group.parts.iter().zip(forms).zip(dens) {
                coords[part.coordinate] = Some(RationalFunction::new(num, den)?);
            }
        }
        let or_constant = |(found, x): (Option<_>, _)| found.map_or_else(|| constant(x), Ok);
        Curve::new(coords.into_iter().zip(given).map(or_constant).collect::<Result<Vec<_>, _>>()?)
    }
}

/// The constant nearest to a coordinate.
fn constant<T: Scalar>(x: &RationalFunction<T>) -> Result<RationalFunction<T>, poly::Error> {
    if x.num().is_zero() {
        return RationalFunction::polynomial(Poly::zero());
    }
    let [num, den] = x.parts().map(|part| Part::new(part, 0, x.degree()));
    let factor = match x.degree() {
        0 => num.coeffs[0].quotient(&den.coeffs[0]),
        _ => num.nearest_multiple(&den).0,
    };
    let value = factor * (den.scale / num.scale);
    if value.size().is_normal() {
        return RationalFunction::polynomial(Poly::constant(value));
    }
    RationalFunction::new(
        Poly::constant(factor * (1.0 / num.scale)),
        Poly::constant((1.0 / den.scale).into()),
    )
}
