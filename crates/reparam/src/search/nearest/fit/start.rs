//! First estimates of the pencil αM + βN.

use std::iter::once_with;

use egcd::Pencil;
use poly::kernel::Few;
use poly::{Complex64, Scalar};

use super::{Pair, pairs, ratios};
use crate::problem::Problem;
use crate::search::nearest::fibres::{Fibre, Fibres};
use crate::search::pattern::Pattern;

/// Bases of pencils for the pattern, cheapest first, each computed on demand. Unless the fibres `show` the
/// index, only a line's own coordinate and the ratios are tried.
pub(crate) fn pencils<'a, T: Scalar>(
    pattern: &'a Pattern,
    fibres: &'a Fibres<'_, T>,
    show: bool,
) -> impl Iterator<Item = Pair<T>> + 'a {
    let index = pattern.index;
    let has_pairs = show && fibres.solved.len() > Fibre::for_a_pencil::<T>();
    let by_ratios = move || ratios::pencil(fibres, fibres.lead_order(pattern)?, index);
    let by_pairs = move |den_degree| {
        Some(basis(&pairs::pencil(fibres, fibres.lead_order(pattern)?, index, den_degree)?, index))
    };
    let is_known =
        index == 1 || pattern.groups.iter().all(|group| group.order == 1 && group.common == 0);
    let starts = once_with(move || own_coordinate(fibres.problem, pattern))
        .chain(once_with(move || show.then(|| through_the_best(fibres, index))?))
        .chain(once_with(by_ratios))
        .chain(once_with(move || has_pairs.then(|| by_pairs(pattern.den_degree))?))
        // A polynomial R has far fewer unknowns, and so needs far fewer links.
        .chain(once_with(move || (has_pairs && pattern.den_degree > 0).then(|| by_pairs(0))?));
    starts.take(if is_known { 1 } else { usize::MAX }).flatten()
}

pub(super) fn basis<T: Scalar>(pencil: &Pencil<T>, index: usize) -> Pair<T> {
    pencil.basis().each_ref().map(|part| part.padded(index))
}

/// The pencil through the best `index` roots of the fibres with the widest gap after that many.
fn through_the_best<T: Scalar>(fibres: &Fibres<'_, T>, index: usize) -> Option<Pair<T>> {
    let mut ranked =
        Few::<_>::from_iter(fibres.solved.iter().filter(|fibre| fibre.gap(index) > 0.0));
    ranked.sort_by(|a, b| b.gap(index).total_cmp(&a.gap(index)));
    let member = ranked.first()?.member(index);
    if T::IS_COMPLEX {
        let second = ranked.get(1)?.member(index);
        return Some(basis(&Pencil::<T>::fit(&[(&member, 1.0), (&second, 1.0)]).ok()?, index));
    }
    // The real and the imaginary part of one member span a real pencil.
    let half =
        |of: fn(Complex64) -> f64| (0..index + 1).map(|i| of(member.coeff(i)).into()).collect();
    Some([half(|c| c.re), half(|c| c.im)])
}

/// Where a coordinate of Q has degree 1, that coordinate of P is R itself. With index 1, R = t.
fn own_coordinate<T: Scalar>(problem: &Problem<'_, T>, pattern: &Pattern) -> Option<Pair<T>> {
    if pattern.index == 1 {
        return Some([vec![T::zero(), T::one()], vec![T::one(), T::zero()]]);
    }
    let is_linear = |g: usize| pattern.groups[g].order == 1 && pattern.groups[g].common == 0;
    let (g, num) = problem.varying().find(|&(g, _)| is_linear(g))?;
    Some([num, problem.groups[g].den()].map(|part| part.coeffs[..=pattern.index].to_vec()))
}
