//! The pencil from the ratios λ of a few links.
//!
//! Once λ is known, a link's equations are linear in one member's ℓ + 1 coefficients, and the
//! pencil is their null space. P gives only λᵐ. So every choice of roots is tried on the fewest
//! links that can contradict one, which for a real curve of index up to 4 is a single link. The
//! pencil of the best choice then tells the roots of all the others.

use std::f64::consts::TAU;

use linalg::{Matrix, Qr};
use poly::kernel::norm;
use poly::{Complex64, Scalar};

use crate::search::nearest::fibres::{Equations, Jet};

/// The most choices of roots that are tried.
const MAX_CHOICES: usize = 256;

/// More links than this are seldom so unlike each other that they contradict a wrong choice.
const MAX_SEEDS: usize = 2;

/// Links beyond those that a choice needs, and this many more, add only cost.
const SPARE_LINKS: usize = 12;

/// Rounds of choosing the roots and reweighting, which silence the links that were chance.
const REWEIGHTINGS: usize = 2;

/// A choice is contradicted if it leaves this many times the miss of its links.
const CONTRADICTED: f64 = 10.0;

/// No link is taken to be more accurate than this.
const LEAST_MISS: f64 = 1e-12;

type Basis<T> = [Vec<T>; 2];

/// The real or complex equations that one link gives.
const fn rows_per_link<T: Scalar>() -> usize {
    if T::IS_COMPLEX { 2 } else { 4 }
}

/// The fewest links that give more equations than a pencil of this index can meet by chance.
pub(in crate::search::nearest) fn least_links<T: Scalar>(index: usize) -> usize {
    index.div_ceil(rows_per_link::<T>())
}

/// The number of choices of roots, if they are few enough to try.
pub(in crate::search::nearest) fn choices<T: Scalar>(order: usize, index: usize) -> Option<usize> {
    let links = least_links::<T>(index);
    order.checked_pow(links as u32).filter(|&count| links <= MAX_SEEDS && count <= MAX_CHOICES)
}

/// The links that are of use for this index.
pub(super) fn useful_links<T: Scalar>(index: usize) -> usize {
    2 * least_links::<T>(index) + SPARE_LINKS
}

/// The pencil that the first links choose. The best come first. `None` if they contradict every choice.
pub(super) fn chosen<T: Scalar>(links: &[Equations], order: usize) -> Option<Basis<T>> {
    let index = links.first()?.from.values.len() - 1;
    let seeds = links.get(..least_links::<T>(index))?;
    let turns: Vec<Complex64> =
        (0..order).map(|k| Complex64::cis(TAU * k as f64 / order as f64)).collect();
    let worst_miss = seeds[seeds.len() - 1].miss.max(LEAST_MISS);
    let (mut least, mut best) = (CONTRADICTED * worst_miss, None);
    let mut chosen = Vec::with_capacity(seeds.len());
    for choice in 0..choices::<T>(order, index)? {
        chosen.clear();
        let mut digits = choice;
        for link in seeds {
            chosen.push(Chosen { link, ratio: link.ratio * turns[digits % order], weight: 1.0 });
            digits /= order;
        }
        // By interlacing, no plane leaves less than the least singular value without the last column.
        let system = factored(&chosen);
        if system.singular_floor(index) > least {
            continue;
        }
        let (residual, basis) = system.null_plane();
        if residual <= least {
            (least, best) = (residual, Some(basis));
        }
    }
    best
}

/// The pencil that best fits the links, with the roots that this first estimate of it suggests.
pub(super) fn refitted<T: Scalar>(
    links: &[Equations],
    order: usize,
    mut basis: Basis<T>,
) -> Basis<T> {
    let needed = least_links::<T>(basis[0].len() - 1);
    if links.len() <= needed {
        return basis;
    }
    // No link is believed more than those that are needed together: a tiny miss can be luck.
    let floor = links[needed - 1].miss.max(LEAST_MISS);
    for _ in 0..REWEIGHTINGS {
        let mut chosen = Vec::with_capacity(links.len());
        for link in links {
            let (ratio, residual) = nearest_ratio(link, order, &basis);
            chosen.push(Chosen { link, ratio, weight: floor / (floor + link.miss + residual) });
        }
        basis = factored(&chosen).null_plane().1;
    }
    basis
}

/// The choice of λ that best suits a pencil, and what it leaves of the link's equations.
fn nearest_ratio<T: Scalar>(
    link: &Equations,
    order: usize,
    [num, den]: &Basis<T>,
) -> (Complex64, f64) {
    let apply = |factors: &[Complex64], member: &[T]| -> Complex64 {
        factors.iter().zip(member).map(|(factor, c)| factor * c.to_complex()).sum()
    };
    let at = |Jet { values, slopes }: &Jet| {
        [apply(values, num), apply(values, den), apply(slopes, num), apply(slopes, den)]
    };
    let (from, to) = (at(&link.from), at(&link.to));
    let overlap: Complex64 = from.iter().zip(&to).map(|(x, y)| x.conj() * y).sum();
    let step = TAU / order as f64;
    let turn = ((overlap * link.ratio.conj()).arg() / step).round() * step;
    let ratio = link.ratio * Complex64::cis(turn);
    (ratio, norm(&[0, 1, 2, 3].map(|k| to[k] - ratio * from[k])) / ratio.abs().max(1.0))
}

/// A link with its λ.
struct Chosen<'a> {
    link: &'a Equations,
    ratio: Complex64,
    weight: f64,
}

/// The equations of these links, whose null plane is the pencil.
fn factored<T: Scalar>(chosen: &[Chosen<'_>]) -> Qr<T> {
    let (cols, each) = (chosen[0].link.from.values.len(), rows_per_link::<T>());
    let mut system = Matrix::zeros((each * chosen.len()).max(cols), cols);
    for (k, &Chosen { link: Equations { from, to, .. }, ratio, weight }) in
        chosen.iter().enumerate()
    {
        let weight = weight / ratio.abs().max(1.0);
        for j in 0..cols {
            let value = (to.values[j] - ratio * from.values[j]) * weight;
            let slope = (to.slopes[j] - ratio * from.slopes[j]) * weight;
            let entries =
                [T::from_complex(value), T::from_complex(slope), value.im.into(), slope.im.into()];
            system.col_mut(j)[each * k..][..each].copy_from_slice(&entries[..each]);
        }
    }
    Qr::new(system)
}
