//! The pencil from the ratios λ of a few links.
//!
//! Once λ is known, a link's equations are linear in one member's ℓ + 1 coefficients, and the
//! pencil is their null space. P gives only λᵐ. So every choice of roots is tried on the fewest
//! links that can contradict one, which for a real curve of index up to 4 is a single link.

use std::f64::consts::TAU;

use linalg::{Matrix, Qr};
use poly::{Complex64, Scalar};

use super::Pair;
use crate::search::nearest::fibres::{Equations, Fibres};

/// The most choices of roots that are tried.
const MAX_CHOICES: usize = 256;

/// More links than this are seldom so unlike each other that they contradict a wrong choice.
const MAX_SEEDS: usize = 2;

/// A choice is contradicted if it leaves this many times the miss of its links.
const CONTRADICTED: f64 = 10.0;

/// No link is taken to be more accurate than this.
const LEAST_MISS: f64 = 1e-12;

/// The real or complex equations that one link gives.
const fn rows_per_link<T: Scalar>() -> usize {
    if T::IS_COMPLEX { 2 } else { 4 }
}

/// The fewest links that give more equations than a pencil of this index can meet by chance.
pub(crate) fn least_links<T: Scalar>(index: usize) -> usize {
    index.div_ceil(rows_per_link::<T>())
}

/// The number of choices of roots, if they are few enough to try.
pub(crate) fn choices<T: Scalar>(order: usize, index: usize) -> Option<usize> {
    let links = least_links::<T>(index);
    order.checked_pow(links as u32).filter(|&count| links <= MAX_SEEDS && count <= MAX_CHOICES)
}

/// The pencil that the best links choose, for a Q of this order. `None` if they contradict every choice.
pub(super) fn pencil<T: Scalar>(
    fibres: &Fibres<'_, T>,
    order: usize,
    index: usize,
) -> Option<Pair<T>> {
    let choices = choices::<T>(order, index)?;
    let links = fibres.equations(order, index, least_links::<T>(index));
    let seeds = links.get(..least_links::<T>(index))?;
    let turns: Vec<Complex64> =
        (0..order).map(|k| Complex64::cis(TAU * k as f64 / order as f64)).collect();
    let worst_miss = seeds[seeds.len() - 1].miss.max(LEAST_MISS);
    let (mut least, mut best) = (CONTRADICTED * worst_miss, None);
    for choice in 0..choices {
        let turn = |link: usize| turns[choice / order.pow(link as u32) % order];
        let (residual, basis) = factored(seeds, turn).null_plane();
        if residual <= least {
            (least, best) = (residual, Some(basis));
        }
    }
    best
}

/// The equations of these links, each with its ratio turned by a root of unity. Their null plane is the pencil.
fn factored<T: Scalar>(links: &[Equations], turn: impl Fn(usize) -> Complex64) -> Qr<T> {
    let (cols, each) = (links[0].from.values.len(), rows_per_link::<T>());
    let mut system = Matrix::zeros((each * links.len()).max(cols), cols);
    for (k, Equations { from, to, ratio, .. }) in links.iter().enumerate() {
        let ratio = ratio * turn(k);
        let weight = 1.0 / ratio.abs().max(1.0);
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
