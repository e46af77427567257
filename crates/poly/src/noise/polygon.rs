//! The Newton polygon: the least concave function above the logarithms of the coefficients.

use crate::kernel::upper_hull;

/// The size each coefficient would have if none were small by accident: the Newton polygon of
/// `sizes`, continued level past its ends. Every entry is positive.
pub fn envelope(sizes: &[f64]) -> Vec<f64> {
    let nonzero = sizes.iter().enumerate().filter(|(_, size)| **size > 0.0);
    let hull = upper_hull(nonzero.map(|(i, size)| (i, size.ln())));
    let mut logs = vec![hull.first().map_or(0.0, |corner| corner.1); sizes.len()];
    for (&(i0, y0), &(i1, y1)) in hull.iter().zip(hull.iter().skip(1)) {
        for (step, log) in logs[i0..=i1].iter_mut().enumerate() {
            *log = y0 + (y1 - y0) * (step as f64 / (i1 - i0) as f64);
        }
    }
    if let Some(&(last, height)) = hull.last() {
        logs[last..].fill(height);
    }
    logs.into_iter().map(|log| log.exp().max(1e-290)).collect()
}
