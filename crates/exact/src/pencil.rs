//! Steps 1 and 2 modulo a prime: the pencil of S(t, s), from two specializations.

use std::cmp::Reverse;

use crate::field::Field;
use crate::group::Group;
use crate::residues::trim;

/// The index, then the degree of N. Bad luck can only raise the first or lower the second.
pub(crate) type Rank = (usize, Reverse<usize>);

/// The gcd of the H_k(t, s) at one point. Its degree is at least the tracing index, since some
/// H_k has kept its degree: otherwise `None`.
fn fibre(field: Field, groups: &[Vec<Vec<u64>>], s: u64) -> Option<Vec<u64>> {
    let powers = field.powers(s, groups.iter().map(|parts| parts[0].len()).max()?);
    let (mut common, mut degree_kept) = (Vec::new(), false);
    for parts in groups {
        let (den, nums) = parts.split_last()?;
        for num in nums {
            let h = field.combine(field.dot(den, &powers), num, field.dot(num, &powers), den);
            degree_kept |= h.len() > 1 && h.last() != Some(&0);
            common = field.gcd(h, common);
        }
    }
    degree_kept.then_some(common)
}

/// The reduced echelon basis of the pencil, M then N, each with index + 1 coefficients. There are
/// none for index 1. `None` if a point is seen to be unlucky.
pub(crate) fn image(field: Field, groups: &[Group]) -> Option<(Rank, Vec<u64>)> {
    let reduced: Vec<Vec<Vec<u64>>> = groups
        .iter()
        .map(|group| group.parts.iter().map(|part| field.of_integers(part)).collect())
        .collect();
    let first = fibre(field, &reduced, field.point(0))?;
    let index = first.len() - 1;
    if index == 1 {
        return Some(((1, Reverse(0)), Vec::new()));
    }
    let second =
        fibre(field, &reduced, field.point(1)).filter(|second| second.len() == first.len())?;
    let mut den = field.combine(second[index], &first, first[index], &second);
    trim(&mut den);
    let den_degree = den.len().checked_sub(1)?;
    den.resize(index + 1, 0);
    let num = field.combine(den[den_degree], &first, first[den_degree], &den);
    let mut leads = [num[index], den[den_degree]];
    field.invert_all(&mut leads)?;
    let monic = |(part, lead): (Vec<u64>, u64)| part.into_iter().map(move |c| field.mul(c, lead));
    Some((
        (index, Reverse(den_degree)),
        [num, den].into_iter().zip(leads).flat_map(monic).collect(),
    ))
}
