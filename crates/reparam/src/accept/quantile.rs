//! Quantiles of a few values, which are much of the time spent on a small curve.

use poly::vectorized;

/// Up to this many values, counting those below each is quicker than selecting, as it never branches.
const COUNTED: usize = 16;

/// This many of the largest values are found in one pass.
const TOP: usize = 4;

/// The position of a quantile among this many sorted values, of which there is at least one.
pub(super) fn rank(count: usize, share: f64) -> usize {
    (share * (count - 1) as f64 + 0.5) as usize
}

/// The value below which this share of the values lie; 0 if there are none.
pub(super) fn quantile(values: &mut [f64], share: f64) -> f64 {
    if values.is_empty() {
        return 0.0;
    }
    let rank = rank(values.len(), share);
    let has_nan = values.iter().fold(false, |found, x| found | x.is_nan());
    let larger = |a: f64, b: f64| if b > a { b } else { a };
    if !has_nan && values.len() - rank <= TOP {
        let mut top = [f64::NEG_INFINITY; TOP];
        for mut value in values.iter().copied() {
            for kept in &mut top {
                (*kept, value) = (larger(*kept, value), if *kept < value { *kept } else { value });
            }
        }
        return top[values.len() - 1 - rank];
    }
    if has_nan || values.len() > COUNTED {
        return *values.select_nth_unstable_by(rank, f64::total_cmp).1;
    }
    let all: [f64; COUNTED] =
        std::array::from_fn(|i| values.get(i).copied().unwrap_or(f64::INFINITY));
    vectorized!({
        let mut below = [0.0; COUNTED];
        for &value in values.iter() {
            for lane in 0..COUNTED {
                below[lane] += if value < all[lane] { 1.0 } else { 0.0 };
            }
        }
        let candidates: [f64; COUNTED] = std::array::from_fn(|lane| {
            if below[lane] <= rank as f64 { all[lane] } else { f64::NEG_INFINITY }
        });
        // Opaque, so that the final comparisons do not shape the vectors of the loop above.
        std::hint::black_box(candidates).into_iter().fold(f64::NEG_INFINITY, larger)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quantile_is_that_of_the_sorted_values() {
        let mut source = corpus::Source::new(1);
        for count in 1..40 {
            let mut values = Vec::from_iter((0..count).map(|_| source.integer(9) as f64));
            let mut sorted = values.clone();
            sorted.sort_by(f64::total_cmp);
            for share in [0.0, 0.5, 0.75, 0.9, 1.0] {
                assert_eq!(quantile(&mut values, share), sorted[rank(count, share)]);
            }
        }
    }
}
