//! Starts for an index that is less than the number of points in a fibre, as on a line.
//!
//! No miss then tells which points belong together. A polynomial gives R away in its top terms
//! (Kozen and Landau, J. Symbolic Comput. 7, 1989). Otherwise the choices are tried in turn.

use egcd::Pencil;
use poly::kernel::{Point, from_roots};
use poly::{Poly, Scalar};

use super::{Pair, start};
use crate::problem::Problem;
use crate::search::nearest::fibres::Fibre;
use crate::search::pattern::Pattern;

/// The choices of points that are tried, times the square of the degree: each costs a fit.
const CHOICE_BUDGET: usize = 1 << 22;

/// How far the points are moved to give a second member of the pencil. Its error is of that order.
const NUDGE: f64 = 1e-6;

/// Bases of pencils for the pattern, each computed on demand.
pub(crate) fn pencils<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
    fibre: &Fibre,
) -> impl Iterator<Item = Pair<T>> {
    let index = pattern.index;
    // The fibre's own point s is among those chosen, which leaves index − 1 to choose.
    let mut points: Vec<usize> = fibre.trusted().collect();
    points.sort_by(|&a, &b| fibre.roots[a].gap(fibre.at).total_cmp(&fibre.roots[b].gap(fibre.at)));
    let first = (points.len() > index).then(|| (0..index).collect());
    let count = points.len();
    let choices =
        std::iter::successors(first, move |choice: &Vec<usize>| next_choice(choice, count));
    let through = move |choice: Vec<usize>| {
        let chosen: Vec<usize> = choice.iter().map(|&k| points[k]).collect();
        pencil_through(fibre, &chosen)
    };
    let affordable = CHOICE_BUDGET / problem.degree().pow(2);
    from_top_terms(problem, pattern).into_iter().chain(choices.take(affordable).filter_map(through))
}

/// The next rising list of positions below `count` that starts with 0.
fn next_choice(choice: &[usize], count: usize) -> Option<Vec<usize>> {
    let movable = (1..choice.len()).rev().find(|&k| choice[k] + choice.len() - k < count)?;
    let (mut next, raised) = (choice.to_vec(), choice[movable] + 1);
    next[movable..].iter_mut().zip(raised..).for_each(|(slot, position)| *slot = position);
    Some(next)
}

/// The pencil through these roots, and through where they go when P(s) changes a little.
fn pencil_through<T: Scalar>(fibre: &Fibre, chosen: &[usize]) -> Option<Pair<T>> {
    let fastest = chosen.iter().map(|&i| fibre.velocity(i).abs()).fold(0.0, f64::max);
    let member = |step: f64| {
        let moved =
            |&i: &usize| Point { w: fibre.roots[i].w + fibre.velocity(i) * step, ..fibre.roots[i] };
        Poly::new(from_roots(chosen.iter().map(moved).collect()))
    };
    let members = [member(0.0), member(NUDGE / fastest)];
    let needed = &[(&members[0], 1.0), (&members[1], 1.0)][..Fibre::for_a_pencil::<T>()];
    Some(start::basis(&Pencil::fit(needed).ok()?, chosen.len()))
}

/// For a polynomial coordinate of order m, R is the polynomial part of its m-th root at infinity.
fn from_top_terms<T: Scalar>(problem: &Problem<'_, T>, pattern: &Pattern) -> Option<Pair<T>> {
    let (_, part) = problem.varying().find(|&(g, _)| problem.groups[g].den().degree == 0)?;
    let (index, order) = (pattern.index, part.degree / pattern.index);
    let top = order * index;
    let below_top = |k: usize| part.coeffs[top - k].quotient(&part.coeffs[top]);
    // Miller's recurrence for a power of a series.
    let mut root = vec![T::one()];
    for k in 1..index {
        let weight = |j: usize| (j as f64 / order as f64 - (k - j) as f64) / k as f64;
        root.push((1..=k).map(|j| below_top(j) * root[k - j] * weight(j)).sum());
    }
    root.push(T::zero());
    root.reverse();
    Some([root, Poly::constant(T::one()).padded(index)])
}
