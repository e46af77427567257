//! The degrees that an answer is to have, and how its numbers are presented.

use poly::kernel::{Few, peak};
use poly::{Poly, Scalar};

use crate::problem::{Group, Part, Problem};

/// A coefficient at least this share of the largest may be the one that is scaled to 1.
const SIGNIFICANT: f64 = 1.0 / 64.0;

/// The change, relative to the whole polynomial, that tidying may make in one coefficient.
pub(crate) const SNAP_WINDOW: f64 = 8e-15;

/// Sizes that leave room for a little more arithmetic.
const SAFE_RANGE: std::ops::Range<f64> = 1e-280..1e280;

/// How one group is to be reduced: each part is c·F(M, N) for a form F of degree `order`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reduction {
    pub(crate) order: usize,
    /// The degree of the common factor c. Degrees that neither accounts for are dropped.
    pub(crate) common: usize,
    /// The highest power of M in each part.
    pub(crate) limits: Few<usize, 4>,
}

/// The degrees of one group's Q and of its common factor.
#[derive(Clone, Copy)]
pub(crate) struct Degrees {
    pub(crate) order: usize,
    pub(crate) common: usize,
}

/// The index, and how each group is reduced.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pattern {
    pub(crate) index: usize,
    /// The highest degree that N may have. Below the index, R must keep infinity fixed.
    pub(crate) den_degree: usize,
    pub(crate) groups: Few<Reduction, 1>,
}

impl Pattern {
    /// The pattern with these degrees for the groups.
    ///
    /// A polynomial coordinate has its only pole at infinity, which forces a polynomial R. A
    /// coordinate of lower degree than its group is a form with a power of N cancelled, and its
    /// degree limits that of N.
    pub(crate) fn new<T: Scalar>(
        problem: &Problem<'_, T>,
        index: usize,
        degrees: &[Degrees],
    ) -> Self {
        let mut den_degree = index;
        let mut groups = Few::new();
        for (group, &Degrees { order, common }) in problem.groups.iter().zip(degrees) {
            let limit = |part| {
                let degree = problem.coordinate_degree(part);
                let limit = order.min(degree / index);
                if let Some(allowed) = (degree - limit * index).checked_div(order - limit) {
                    den_degree = den_degree.min(allowed);
                }
                limit
            };
            groups.push(Reduction {
                order,
                common,
                limits: group.parts.iter().map(limit).collect(),
            });
            if group.den().degree == 0 {
                den_degree = 0;
            }
        }
        if den_degree == 0 {
            for (group, reduction) in problem.groups.iter().zip(&mut groups) {
                for (part, limit) in group.parts.iter().zip(&mut reduction.limits) {
                    *limit = part.degree.div_ceil(index).min(*limit);
                }
            }
        }
        Self { index, den_degree, groups }
    }

    /// The pattern in which each group's degree is a multiple of the index, and nothing is cancelled.
    pub(crate) fn dividing<T: Scalar>(problem: &Problem<'_, T>, index: usize) -> Self {
        let dividing = |group: &Group<T>| Degrees { order: group.degree / index, common: 0 };
        Self::new(problem, index, &problem.groups.iter().map(dividing).collect::<Vec<_>>())
    }

    /// Whether R = t and nothing is cancelled, so that Q is P cut short.
    pub(crate) fn only_drops_terms(&self) -> bool {
        self.index == 1 && self.groups.iter().all(|group| group.common == 0)
    }

    /// The degree of Q.
    pub(crate) fn degree(&self) -> usize {
        self.groups.iter().map(|group| group.order).max().unwrap_or(0)
    }
}

/// Divides by the last coefficient that is not small, or the first, so that it reads as 1.
pub(crate) fn make_unit<T: Scalar>(coeffs: &mut [T], from_top: bool) {
    if let Some(at) = significant(coeffs, from_top) {
        let unit = coeffs[at];
        coeffs.iter_mut().for_each(|c| *c = c.quotient(&unit));
        coeffs[at] = T::one();
    }
}

/// The position of that coefficient.
pub(crate) fn significant<T: Scalar>(coeffs: &[T], from_top: bool) -> Option<usize> {
    let floor = SIGNIFICANT * peak(coeffs);
    let mut large = (0..coeffs.len()).filter(|&i| coeffs[i].abs() > floor);
    if from_top { large.next_back() } else { large.next() }
}

/// What each of a group's forms is multiplied by to undo the scaling of the parts, and then
/// divided by to give the denominator a coefficient 1, where the range of `f64` allows that.
pub(crate) fn presentation<T: Scalar>(
    group: &Group<T>,
    forms: &[&[T]],
) -> (impl Fn(usize) -> f64, T) {
    let den = forms[forms.len() - 1];
    let unit = significant(den, true).map_or_else(T::one, |at| den[at]);
    let den_scale = group.den().scale;
    let in_range = |(part, form): (&Part<T>, &&[T])| {
        SAFE_RANGE.contains(&(peak(form) / unit.abs() * (den_scale / part.scale)))
    };
    let (scale, unit) = if group.parts.iter().zip(forms).all(in_range) {
        (den_scale, unit)
    } else {
        (1.0, T::one())
    };
    (move |j: usize| scale / group.parts[j].scale, unit)
}

/// A group's forms as polynomials in the input's units.
pub(crate) fn present<T: Scalar>(group: &Group<T>, forms: &[&[T]]) -> Vec<Poly<T>> {
    let (scale, unit) = presentation(group, forms);
    forms.iter().enumerate().map(|(j, form)| Poly::new(presented(form, scale(j), unit))).collect()
}

/// One form, with the two factors of its [`presentation`].
pub(crate) fn presented<T: Scalar>(form: &[T], scale: f64, unit: T) -> Vec<T> {
    form.iter().map(|c| if *c == unit { T::one() } else { c.quotient(&unit) } * scale).collect()
}
