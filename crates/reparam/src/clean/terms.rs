//! Top terms, rows and harmonics that may be noise: those that lie past a cliff.

use poly::kernel::norm;
use poly::noise::without_strays;

/// Top terms this much smaller than the term below them are noise, and not the end of a smooth fall.
pub(crate) const CLIFF: f64 = 0.03;

/// The lowest degree, from `least` up, above which the terms are together within the `allowance`, and
/// within `cliff` times the term of that degree. `size` gives that of each power's terms.
pub(crate) fn cut_degree(
    size: impl Fn(usize) -> f64,
    [least, degree]: [usize; 2],
    allowance: f64,
    cliff: f64,
) -> usize {
    let (mut lowest, mut dropped) = (degree, 0.0_f64);
    for top in (least..degree).rev() {
        dropped = norm(&[dropped, size(top + 1)]);
        if dropped > allowance {
            break;
        }
        if cliff == f64::INFINITY || dropped <= cliff * size(top) {
            lowest = top;
        }
    }
    lowest
}

/// How many of a polynomial's terms, of these sizes, are left when it may change by the tolerance.
pub(crate) fn kept(sizes: &[f64], tolerance: f64) -> usize {
    let Some(degree) = sizes.len().checked_sub(1) else { return 0 };
    1 + cut_degree(|power| sizes[power], [0, degree], tolerance * norm(sizes), CLIFF)
}

/// The unit of a variable in which the lowest and the highest term that is no noise are, on average over
/// these lists of sizes, of one size.
pub(crate) fn unit(profiles: &[Vec<f64>], noise: f64) -> f64 {
    let (mut fall, mut steps) = (0.0, 0);
    for sizes in profiles.iter().filter(|sizes| sizes.iter().any(|&size| size > 0.0)) {
        if let [lowest, .., highest] = sizes[without_strays(sizes, noise)] {
            fall += lowest.ln() - highest.ln();
            steps += without_strays(sizes, noise).len() - 1;
        }
    }
    (fall / steps.max(1) as f64).exp()
}
