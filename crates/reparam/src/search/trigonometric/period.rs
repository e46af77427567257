//! The least period, from which harmonics are there.

use poly::{Complex64, Curve, Poly};

use super::circle::Ratio;

/// Each g, highest first and 1 last, for which the curve is within the tolerance of one in z^g; and that curve.
pub(super) fn foldings(
    curve: &Curve<Complex64>,
    tolerance: f64,
) -> impl Iterator<Item = (usize, Curve<Complex64>)> {
    let allowed = tolerance * tolerance * (2 * curve.dimension()) as f64;
    (1..=curve.degree()).rev().filter_map(move |turns| {
        let (mut coords, mut squares) = (Vec::new(), 0.0);
        for x in curve.coords() {
            let (folded, lost) = folded(x, turns)?;
            squares += lost;
            (squares <= allowed).then(|| coords.push(folded))?;
        }
        Some((turns, Curve::new(coords).ok()?))
    })
}

/// The terms whose powers differ from that of the denominator's largest by multiples of `turns`, and
/// the squared relative size of the rest.
fn folded(x: &Ratio, turns: usize) -> Option<(Ratio, f64)> {
    let (den, degree) = (x.den().coeffs(), x.num().degree().max(x.den().degree()));
    let first =
        (0..den.len()).max_by(|&i, &j| den[i].l1_norm().total_cmp(&den[j].l1_norm()))? % turns;
    // Otherwise what is kept would not be its own reflection.
    if (degree - first) % turns != first {
        return None;
    }
    let mut lost = 0.0;
    let [mut num, mut den] = x.parts().map(|part| {
        let size = part.norm().max(f64::MIN_POSITIVE);
        let dropped = part.coeffs().iter().enumerate().filter(|(i, _)| i % turns != first);
        lost += dropped.map(|(_, c)| (c / size).norm_sqr()).sum::<f64>();
        Vec::from_iter(part.coeffs().iter().copied().skip(first).step_by(turns))
    });
    let zeros =
        |part: &[Complex64]| part.iter().position(|&c| c != Complex64::ZERO).unwrap_or(usize::MAX);
    let shared = zeros(&num).min(zeros(&den));
    for part in [&mut num, &mut den] {
        part.drain(..shared.min(part.len()));
    }
    Some((Ratio::new(Poly::new(num), Poly::new(den)).ok()?, lost))
}
