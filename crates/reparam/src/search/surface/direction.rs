//! One variable of a surface: its unit, and the map that reduces it.
//!
//! P = Q(r(u), v) exactly when every column of every coefficient matrix lies in the span of the powers of
//! r. So a few combinations of the columns make one curve in u, whose reduction gives r.

use poly::kernel::{norm, unit_scale};
use poly::noise::{envelope, without_strays};
use poly::{BiPoly, Curve, Poly, RationalFunction};

use crate::clean::terms::unit;
use crate::{Options, reparametrize_with};

/// A combination of columns may be noisier than the whole, so its curve is solved at this multiple of
/// the tolerance. The surface is held to the tolerance itself.
const MAGNIFICATION: f64 = 4.0;

/// With only a few coordinates the map is found too roughly. Past this many they add only cost.
const MAX_CURVE_DIMENSION: usize = 24;

/// The size of the coefficients of each power of the second variable.
pub(super) fn profile(part: &BiPoly) -> Vec<f64> {
    part.rows().iter().map(Poly::norm).collect()
}

/// The units of u and v in which the surface's low and high terms are of one size.
pub(super) fn units(coords: &[[BiPoly; 2]], noise: f64) -> [f64; 2] {
    // Each unit is found with the other's in place, so a few rounds make them independent of the given ones.
    const ROUNDS: usize = 3;
    let mut units = [1.0, 1.0];
    for axis in [0, 1].repeat(ROUNDS) {
        let scaled = coords.iter().flatten().map(|part| in_units(part, units));
        let profiles = Vec::from_iter(
            scaled.map(|part| if axis == 0 { profile(&part.transposed()) } else { profile(&part) }),
        );
        units[axis] *= unit(&profiles, noise);
    }
    units
}

/// The polynomial of u and v in these units.
pub(super) fn in_units(part: &BiPoly, [u, v]: [f64; 2]) -> BiPoly {
    part.map(|i, j, c| c * u.powi(i as i32) * v.powi(j as i32))
}

/// The map of the first variable, if the curve of these coordinates has one of degree 2 or more.
pub(super) fn map(
    coords: &[[BiPoly; 2]],
    units: [f64; 2],
    options: &Options,
) -> Option<RationalFunction> {
    // A power of two changes no digit, so exact input gets an exact map.
    let own = units[0].log2().round().exp2();
    let (mut ratios, mut last_den, each) =
        (Vec::new(), None, (MAX_CURVE_DIMENSION / (coords.len() + 1)).max(1));
    for parts in coords.iter().filter(|parts| parts[0].terms().next().is_some()) {
        let [num, den] = parts.each_ref().map(|part| in_units(part, [own, units[1]]));
        let bottom = combination(&den, 0, options.tolerance);
        let bottom = if bottom.degree() == 0 { Poly::constant(1.0) } else { bottom };
        let is_shared = last_den.replace(&parts[1]) == Some(&parts[1]);
        for (part, spent) in [(&num, 0), (&den, 1)].into_iter().take(if is_shared { 1 } else { 2 })
        {
            let columns = part.rows().iter().filter(|row| !row.is_zero()).count();
            for seed in 1..=columns.saturating_sub(spent).min(each) {
                let ratio = RationalFunction::new(
                    combination(part, seed, options.tolerance),
                    bottom.clone(),
                )
                .ok()?;
                ratios.extend((ratio.degree() > 0).then_some(ratio));
            }
        }
    }
    ratios.truncate(MAX_CURVE_DIMENSION);
    if ratios.len() == 1 {
        ratios.push(ratios[0].clone());
    }
    let mut search =
        Options::new().tolerance(MAGNIFICATION * options.tolerance).frame(options.frame);
    if let Some(interval) = &options.interval {
        search = search.interval(interval.start() / own..=interval.end() / own);
    }
    let curve = Curve::new(ratios).ok()?;
    let mut found = reparametrize_with(&curve, &search).ok()?;
    // It is the surface that must look the same, and not this combination.
    if let Some(refused) = found.refused().filter(|refused| refused.index() > found.index()) {
        found = reparametrize_with(&curve, &search.index(refused.index())).ok()?;
    }
    if found.index() == 1 {
        return None;
    }
    let [num, den] = found.r().parts().map(|part| {
        Poly::from_iter(
            part.coeffs().iter().enumerate().map(|(i, c)| c * own.powi((part.degree() - i) as i32)),
        )
    });
    RationalFunction::new(num, den).ok()
}

/// A combination of the polynomials in the first variable, with weights that are fixed but unrelated. Each is
/// first divided by its size on the Newton polygon, so that the small ones also tell on the map.
fn combination(part: &BiPoly, seed: usize, noise: f64) -> Poly {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    let kept = without_strays(&profile(part), noise);
    let (rows, sizes) = (&part.rows()[kept.clone()], envelope(&profile(part)[kept]));
    if let [only] = rows {
        return only.clone();
    }
    let mut sum = Poly::zero();
    for (j, row) in rows.iter().enumerate() {
        let angle = GOLDEN_ANGLE * ((j + 1) * (j + 1) * (2 * seed + 1)) as f64;
        sum = sum + row.scale(angle.cos() / sizes[j]);
    }
    sum.scale(unit_scale(&[norm(sum.coeffs())]))
}
