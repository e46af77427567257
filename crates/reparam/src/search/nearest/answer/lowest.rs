//! R in lowest terms.

use poly::kernel::roots;
use poly::{Frame, Poly, RationalFunction, Scalar};

/// Roots of M and N this near may be one multiple root, split by rounding.
const SHARED_ROOT: f64 = 1e-3;

/// R with the roots that M and N may share cancelled: all of them, then one fewer each time.
pub(in crate::search::nearest) fn lower_maps<T: Scalar>(
    r: &RationalFunction<T>,
    noise: f64,
) -> impl Iterator<Item = RationalFunction<T>> {
    let index = r.degree();
    let [zeros, poles] = r.parts().map(|part| roots(&part.padded(index)).0);
    let near = SHARED_ROOT.max(noise);
    let shared = zeros.iter().filter(|zero| poles.iter().any(|&pole| zero.gap(pole) <= near));
    (1..=shared.count().min(index.saturating_sub(1))).rev().filter_map(move |count| {
        let options = egcd::Options::new().degree(count).formal_degree(index).frame(Frame::Given);
        let gcd = egcd::gcd_with(&r.parts().map(Poly::clone), &options).ok()?;
        RationalFunction::new(gcd.cofactors()[0].clone(), gcd.cofactors()[1].clone()).ok()
    })
}
