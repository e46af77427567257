//! First estimates of the pencil αM + βN.

use std::cell::OnceCell;

use egcd::Pencil;
use poly::{Complex64, Poly, Scalar};

use super::{pairs, ratios};
use crate::problem::Problem;
use crate::search::nearest::fibres::{Fibre, Fibres};
use crate::search::pattern::Pattern;

/// The most fibres that go into one least-squares fit.
const JOINT: usize = 6;

/// A fibre whose points all miss by less than this gives as good a start as any.
const WHOLE_FIBRE: f64 = 1e-4;

/// Where a start comes from.
#[derive(Clone, Copy)]
enum Origin {
    /// A straight line's own coordinate.
    Coordinate,
    /// The ratios that the best links choose.
    Ratios,
    /// The links of all the fibres.
    Pairs,
    /// The same if R is a polynomial, which takes far fewer of them.
    PolynomialPairs,
    /// Some fibres together, in order of merit.
    Fibres { first: usize, count: usize },
}

/// Bases of pencils for the pattern, most promising first, each computed on demand. Unless the fibres
/// `show` the index, only the ratios are asked.
pub(super) fn pencils<'a, T: Scalar>(
    pattern: &'a Pattern,
    fibres: &'a Fibres<'_, T>,
    show: bool,
) -> impl Iterator<Item = [Vec<T>; 2]> + 'a {
    let index = pattern.index;
    let mut ranked: Vec<&Fibre> =
        fibres.solved().iter().filter(|fibre| fibre.gap(index) > 0.0).collect();
    ranked.sort_by(|a, b| b.gap(index).total_cmp(&a.gap(index)));
    let (count, least) = (ranked.len(), Fibre::for_a_pencil::<T>());
    let is_whole = ranked.get(least - 1).is_some_and(|fibre| fibre.miss(index) <= WHOLE_FIBRE);
    let best = Origin::Fibres { first: 0, count: least };
    let origins = [
        (true, Origin::Coordinate),
        (show && is_whole, best),
        (true, Origin::Ratios),
        (show && !is_whole, best),
        (show && count > least, Origin::Pairs),
        (show && count > least && pattern.den_degree > 0, Origin::PolynomialPairs),
        (show && count > least, Origin::Fibres { first: 0, count: count.min(JOINT) }),
    ];
    let origins = origins.into_iter().filter_map(|(is_asked, origin)| is_asked.then_some(origin));
    // At a high index the links give no start, and under heavy noise the best fibre may mislead.
    let lesser = (1..count).filter(move |_| show);
    let origins = origins.chain(lesser.map(move |first| Origin::Fibres { first, count: least }));
    let is_given = pattern.groups.iter().all(|group| group.order == 1 && group.common == 0);
    let origins = origins.take(if index == 1 || is_given { 1 } else { usize::MAX });

    let links = OnceCell::new();
    origins.filter_map(move |origin| {
        let links = |order| {
            links.get_or_init(|| fibres.equations(order, index, ratios::useful_links::<T>(index)))
        };
        match origin {
            Origin::Coordinate => own_coordinate(fibres.problem, pattern),
            Origin::Ratios => {
                let order = fibres.lead_order(pattern)?;
                ratios::choices::<T>(order, index)?;
                // An index that is not shown is likely to be contradicted, which takes few links.
                let basis = if show {
                    ratios::chosen(links(order), order)
                } else {
                    let seeds = fibres.equations(order, index, ratios::least_links::<T>(index));
                    ratios::chosen(&seeds, order)
                }?;
                Some(ratios::refitted(links(order), order, basis))
            }
            Origin::Pairs => {
                let basis = basis(&pairs::pencil(pattern, fibres)?, index);
                // The ratios would let N take terms that it cannot have.
                let order = fibres.lead_order(pattern).filter(|_| pattern.den_degree == index);
                let Some(order) = order else { return Some(basis) };
                Some(ratios::refitted(links(order), order, basis))
            }
            Origin::PolynomialPairs => {
                let polynomial = Pattern { den_degree: 0, ..pattern.clone() };
                Some(basis(&pairs::pencil(&polynomial, fibres)?, index))
            }
            Origin::Fibres { first, count } => through(ranked.get(first..first + count)?, index),
        }
    })
}

fn basis<T: Scalar>(pencil: &Pencil<T>, index: usize) -> [Vec<T>; 2] {
    pencil.basis().each_ref().map(|part| part.padded(index))
}

/// The pencil nearest to the best `index` roots of each of these fibres.
fn through<T: Scalar>(fibres: &[&Fibre], index: usize) -> Option<[Vec<T>; 2]> {
    if let [fibre] = fibres {
        // Only a real pencil is asked of one fibre, and the two halves of its member span that.
        let member = fibre.member(index);
        let half =
            |of: fn(Complex64) -> f64| (0..index + 1).map(|i| of(member.coeff(i)).into()).collect();
        return Some([half(|c| c.re), half(|c| c.im)]);
    }
    let members: Vec<Poly<Complex64>> = fibres.iter().map(|fibre| fibre.member(index)).collect();
    let are_all_needed = fibres.len() == Fibre::for_a_pencil::<T>();
    let weight = |fibre: &&Fibre| if are_all_needed { 1.0 } else { fibre.gap(index) };
    let weighted: Vec<_> = members.iter().zip(fibres.iter().map(weight)).collect();
    Some(basis(&Pencil::<T>::fit(&weighted).ok()?, index))
}

/// Where a coordinate of Q has degree 1, that coordinate of P is R itself. With index 1, R = t.
fn own_coordinate<T: Scalar>(problem: &Problem<'_, T>, pattern: &Pattern) -> Option<[Vec<T>; 2]> {
    if pattern.index == 1 {
        return Some([vec![T::zero(), T::one()], vec![T::one(), T::zero()]]);
    }
    let (g, num) = problem.varying().find(|&(g, _)| pattern.groups[g].order == 1)?;
    let (parts, common) = ([num, problem.groups[g].den()], pattern.groups[g].common);
    if common == 0 {
        return Some(parts.map(|part| part.coeffs[..=pattern.index].to_vec()));
    }
    let options = egcd::Options::new().degree(common).formal_degree(problem.groups[g].degree);
    let found = egcd::gcd_with(&parts.map(|part| Poly::new(part.coeffs.clone())), &options).ok()?;
    Some([0, 1].map(|k| found.cofactors()[k].padded(pattern.index)))
}
