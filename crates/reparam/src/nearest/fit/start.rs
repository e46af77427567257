//! First estimates of the pencil αM + βN.

use std::ops::Range;

use egcd::Pencil;
use poly::{Complex64, Poly, Scalar};

use super::pairs;
use crate::nearest::fibres::Fibre;
use crate::problem::Problem;
use crate::shape::Shape;

/// The most fibres that go into one least-squares fit.
const JOINT: usize = 6;

/// Bases of pencils for the shape, most promising first, each computed on demand: a straight
/// line's own coordinate; the best fibre; the trusted points of all; the best few together;
/// then the others one by one.
pub(super) fn pencils<'a, T: Scalar>(
    problem: &'a Problem<'a, T>,
    shape: &'a Shape,
    fibres: &'a [Fibre],
) -> impl Iterator<Item = [Vec<T>; 2]> + 'a {
    let index = shape.index;
    let mut ranked: Vec<&Fibre> = fibres.iter().filter(|fibre| fibre.gap(index) > 0.0).collect();
    ranked.sort_by(|a, b| b.gap(index).total_cmp(&a.gap(index)));
    let (count, least) = (ranked.len(), Fibre::for_a_pencil::<T>());
    let fit = move |choice: Range<usize>| {
        let chosen = ranked.get(choice)?;
        let members: Vec<Poly<Complex64>> =
            chosen.iter().map(|fibre| fibre.member(index)).collect();
        let weight = |fibre: &Fibre| if chosen.len() == least { 1.0 } else { fibre.gap(index) };
        let weighted: Vec<_> =
            members.iter().zip(chosen).map(|(member, fibre)| (member, weight(fibre))).collect();
        Pencil::<T>::fit(&weighted).ok()
    };
    let fitted = (0..count + 2).filter_map(move |k| match k {
        0 => fit(0..least),
        1 | 2 if count <= least => None,
        1 => pairs::pencil(shape, fibres),
        2 => fit(0..count.min(JOINT)),
        _ => fit(k - 2..k - 2 + least),
    });
    let fitted = fitted.take(if index == 1 { 0 } else { usize::MAX });
    let bases = fitted.map(move |pencil| pencil.basis().each_ref().map(|part| part.padded(index)));
    std::iter::once_with(|| own_coordinate(problem, shape)).flatten().chain(bases)
}

/// Where a coordinate of Q has degree 1, that coordinate of P is R itself. With index 1, R = t.
fn own_coordinate<T: Scalar>(problem: &Problem<'_, T>, shape: &Shape) -> Option<[Vec<T>; 2]> {
    if shape.index == 1 {
        return Some([vec![T::zero(), T::one()], vec![T::one(), T::zero()]]);
    }
    let (g, num) = problem.varying().find(|&(g, _)| shape.groups[g].order == 1)?;
    let (parts, common) = ([num, problem.groups[g].den()], shape.groups[g].common);
    if common == 0 {
        return Some(parts.map(|part| part.coeffs[..=shape.index].to_vec()));
    }
    let options = egcd::Options::new().degree(common).formal_degree(problem.groups[g].degree);
    let found = egcd::gcd_with(&parts.map(|part| Poly::new(part.coeffs.clone())), &options).ok()?;
    Some([0, 1].map(|k| found.cofactors()[k].padded(shape.index)))
}
