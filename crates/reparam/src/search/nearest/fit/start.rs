//! First estimates of the pencil αM + βN.

use egcd::Pencil;
use poly::{Complex64, Poly, Scalar};

use super::{pairs, ratios};
use crate::problem::Problem;
use crate::search::nearest::fibres::{Fibre, Fibres};
use crate::search::pattern::Pattern;

/// Where a start comes from.
#[derive(Clone, Copy)]
enum Origin {
    /// A straight line's own coordinate.
    Coordinate,
    /// The best fibre, or the best two for a complex curve.
    Fibres,
    /// The ratios that the best links choose.
    Ratios,
    /// The links of all the fibres.
    Pairs,
    /// The same if R is a polynomial, which takes far fewer of them.
    PolynomialPairs,
}

/// Bases of pencils for the pattern, cheapest first, each computed on demand. Unless the fibres `show` the
/// index, only the ratios are tried.
pub(super) fn pencils<'a, T: Scalar>(
    pattern: &'a Pattern,
    fibres: &'a Fibres<'_, T>,
    show: bool,
) -> impl Iterator<Item = [Vec<T>; 2]> + 'a {
    let index = pattern.index;
    let has_pairs = show && fibres.solved().len() > Fibre::for_a_pencil::<T>();
    let origins = [
        (true, Origin::Coordinate),
        (show, Origin::Fibres),
        (true, Origin::Ratios),
        (has_pairs, Origin::Pairs),
        (has_pairs && pattern.den_degree > 0, Origin::PolynomialPairs),
    ];
    let origins = origins.into_iter().filter_map(|(is_tried, origin)| is_tried.then_some(origin));
    let is_given = pattern.groups.iter().all(|group| group.order == 1 && group.common == 0);
    let origins = origins.take(if index == 1 || is_given { 1 } else { usize::MAX });
    origins.filter_map(move |origin| match origin {
        Origin::Coordinate => own_coordinate(fibres.problem, pattern),
        Origin::Fibres => through_the_best(fibres, index),
        Origin::Ratios => {
            let order = fibres.lead_order(pattern)?;
            ratios::choices::<T>(order, index)?;
            ratios::chosen(&fibres.equations(order, index, ratios::least_links::<T>(index)), order)
        }
        Origin::Pairs => Some(basis(&pairs::pencil(pattern, fibres)?, index)),
        Origin::PolynomialPairs => {
            let polynomial = Pattern { den_degree: 0, ..pattern.clone() };
            Some(basis(&pairs::pencil(&polynomial, fibres)?, index))
        }
    })
}

fn basis<T: Scalar>(pencil: &Pencil<T>, index: usize) -> [Vec<T>; 2] {
    pencil.basis().each_ref().map(|part| part.padded(index))
}

/// The pencil through the best `index` roots of the fibres with the widest gap after that many.
fn through_the_best<T: Scalar>(fibres: &Fibres<'_, T>, index: usize) -> Option<[Vec<T>; 2]> {
    let mut ranked = Vec::from_iter(fibres.solved().iter().filter(|fibre| fibre.gap(index) > 0.0));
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
