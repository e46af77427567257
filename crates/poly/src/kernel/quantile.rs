//! Quantiles.

/// The value below which this share of the values lie; 0 if there are none.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    if values.is_empty() {
        return 0.0;
    }
    let rank = (share * (values.len() - 1) as f64 + 0.5) as usize;
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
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
