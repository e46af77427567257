//! The unit of a variable, from the sizes of the coefficients of its powers.

use std::ops::RangeInclusive;

use poly::kernel::peak;

/// The step down to noise is this much steeper than the step before it.
const CLIFF: f64 = 1e-3;

/// The powers that are not zero, or relative `noise` beyond a cliff, at either end.
pub(crate) fn significant(sizes: &[f64], noise: f64) -> Option<RangeInclusive<usize>> {
    let reversed = Vec::from_iter(sizes.iter().rev().copied());
    Some(
        (highest(&reversed, noise).map(|from_top| sizes.len() - 1 - from_top)?)
            ..=highest(sizes, noise)?,
    )
}

fn highest(sizes: &[f64], noise: f64) -> Option<usize> {
    let level = noise * peak(sizes);
    let (last, first) = (
        sizes.iter().rposition(|&size| size > 0.0)?,
        sizes.iter().rposition(|&size| size >= level)?,
    );
    let is_cliff = |&edge: &usize| {
        let slope =
            |other: usize| (sizes[edge] / sizes[other]).powf(1.0 / (edge as f64 - other as f64));
        let before = (0..edge).filter(|&i| sizes[i] > 0.0).map(slope).fold(1.0, f64::min);
        sizes[edge] > 0.0
            && (edge + 1..=last)
                .filter(|&i| sizes[i] > 0.0)
                .map(slope)
                .next()
                .is_some_and(|after| after <= CLIFF * before)
            && peak(&sizes[edge + 1..]) <= CLIFF * sizes[edge]
    };
    Some((first..last).find(is_cliff).unwrap_or(last))
}

/// The unit in which the lowest and the highest significant term of these profiles are, on average,
/// of one size.
pub(crate) fn unit(profiles: &[Vec<f64>], noise: f64) -> f64 {
    let (mut fall, mut steps) = (0.0, 0);
    for sizes in profiles {
        let Some((low, high)) = significant(sizes, noise).map(RangeInclusive::into_inner) else {
            continue;
        };
        fall += sizes[low].ln() - sizes[high].ln();
        steps += high.saturating_sub(low);
    }
    (fall / steps.max(1) as f64).exp()
}
