//! Quantiles, which are a tenth of the time spent on a small curve unless few values are treated apart.

use crate::vectorized;

/// Up to this many values, counting those below each is quicker than selecting, as it never branches.
const COUNTED: usize = 32;

/// The values for which the counts are kept side by side, in registers.
const LANES: usize = 16;

/// The value below which this share of the values lie; 0 if there are none.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    if values.is_empty() {
        return 0.0;
    }
    let rank = (share * (values.len() - 1) as f64 + 0.5) as usize;
    if values.iter().fold(false, |found, x| found | x.is_nan()) {
        return *values.select_nth_unstable_by(rank, f64::total_cmp).1;
    }
    if values.len() > COUNTED {
        // The plain comparison takes half the time of the total one.
        let order = |a: &f64, b: &f64| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal);
        return *values.select_nth_unstable_by(rank, order).1;
    }
    values.chunks(LANES).map(|some| by_counting(some, values, rank)).fold(f64::NEG_INFINITY, larger)
}

/// The largest among `some` of the values that has no more than `rank` of them all below it.
fn by_counting(some: &[f64], values: &[f64], rank: usize) -> f64 {
    vectorized!({
        let some = some.first_chunk::<LANES>().copied().unwrap_or_else(|| {
            std::array::from_fn(|i| some.get(i).copied().unwrap_or(f64::INFINITY))
        });
        let mut below = [0.0; LANES];
        for &value in values {
            for lane in 0..LANES {
                below[lane] += if value < some[lane] { 1.0 } else { 0.0 };
            }
        }
        let candidates: [f64; LANES] = std::array::from_fn(|lane| {
            if below[lane] <= rank as f64 { some[lane] } else { f64::NEG_INFINITY }
        });
        // Opaque, so that the final comparisons do not shape the vectors of the loop above.
        std::hint::black_box(candidates).into_iter().fold(f64::NEG_INFINITY, larger)
    })
}

/// Unlike `max`, this is one instruction.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quantile_is_that_of_the_sorted_values() {
        for count in 1..40 {
            let mut values = Vec::from_iter((0..count).map(|k| ((k * k + count) % 9) as f64));
            let mut sorted = values.clone();
            sorted.sort_by(f64::total_cmp);
            for share in [0.0, 0.5, 0.75, 0.9, 1.0] {
                assert_eq!(
                    quantile(&mut values, share),
                    sorted[(share * (count - 1) as f64).round() as usize]
                );
            }
        }
    }
}
