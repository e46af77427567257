//! Quantiles, which are a tenth of the time spent on a small curve unless few values are treated apart.

/// Up to this many values, counting those below each is quicker than selecting, as it never branches.
const COUNTED: usize = 32;

/// The values for which the counts are kept side by side, in registers.
const LANES: usize = 8;

/// The value below which this share of the values lie; 0 if there are none.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    quantiles(values, [share])[0]
}

/// The same for each of several shares. It is quicker inside `vectorized!`.
#[inline(always)]
pub fn quantiles<const N: usize>(values: &mut [f64], shares: [f64; N]) -> [f64; N] {
    let last = values.len() as f64 - 1.0;
    ranked(values, shares.map(|share| (share * last + 0.5) as usize))
}

/// The values that would stand at these positions if all were sorted; 0 if there are none.
#[inline(always)]
pub fn ranked<const N: usize>(values: &mut [f64], ranks: [usize; N]) -> [f64; N] {
    if !(1..=COUNTED).contains(&values.len())
        || values.iter().fold(false, |found, x| found | x.is_nan())
    {
        return ranks.map(|rank| selected(values, rank));
    }
    // Each is the largest value that has no more than its rank below it.
    let mut found = [[f64::NEG_INFINITY; LANES]; N];
    for some in values.chunks(LANES) {
        let some = some
            .first_chunk::<LANES>()
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|lane| some[lane.min(some.len() - 1)]));
        let mut below = [0.0; LANES];
        for &value in &*values {
            for lane in 0..LANES {
                below[lane] += if value < some[lane] { 1.0 } else { 0.0 };
            }
        }
        for (found, rank) in found.iter_mut().zip(ranks.map(|rank| rank as f64)) {
            for lane in 0..LANES {
                let candidate = if below[lane] <= rank { some[lane] } else { f64::NEG_INFINITY };
                found[lane] = larger(found[lane], candidate);
            }
        }
    }
    // Opaque, so that the final comparisons do not shape the vectors of the loop above.
    std::hint::black_box(found).map(|lanes| lanes.into_iter().fold(f64::NEG_INFINITY, larger))
}

fn selected(values: &mut [f64], rank: usize) -> f64 {
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f64::total_cmp).1 }
}

/// Unlike `max`, this is one instruction.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}
