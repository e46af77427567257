//! Surfaces that are traced several times in u, in v or in both: P(u, v) ≈ Q(r₁(u), r₂(v)).
//!
//! That is two calls of the curve solver and two linear fits. [`trace`] also looks for a map that mixes the
//! variables, as (u + v, uv) does, and [`implicitize`] finds a surface's equation.
//!
//! ```
//! let p = "(u^2, v^3, u^2 v^3 + u^4)".parse()?;
//! let found = reparam::surface::reparametrize(&p, &reparam::Options::new(), None)?;
//! assert_eq!(found.indices(), [2, 3]);
//! assert_eq!(found.q().to_string(), "(u, v, u^2 + u*v)");
//! # Ok::<(), reparam::Error>(())
//! ```

mod direction;
mod equation;
mod fit;
mod given;
mod mixed;
mod result;

use std::ops::RangeInclusive;

pub use poly::Surface;
use poly::kernel::norm;
use poly::{BiPoly, check_interval};

use crate::clean::{factors, negligible, terms};
use crate::pipeline::{self, Kind, Posed};
use crate::{Error, NOISE_LIMIT, Options};
use direction::{in_units, profile};
pub use equation::{Equation, MAX_EQUATION_DEGREE, implicitize};
use given::Given;
pub use mixed::{MAX_MIXED_DEGREE, Mixed, Tracing, trace};
pub use result::Reduction;

/// Reduces a surface in each variable. If nothing is found, Q = P.
///
/// A reduction is returned only if it is within the tolerance and looks like P: over the `region` of u and
/// v, or else over the whole plane. A polynomial surface gets a polynomial answer. Common factors and
/// top terms that are noise go first. It takes no index, method or interval from the options. It costs O(n³) for degree n in each variable.
///
/// # Errors
///
/// [`Error::Tolerance`] for a tolerance out of range, and [`Error::Poly`] for a region that is empty.
///
/// ```
/// let p = "(u^2, v^3, u^2 v^3)".parse()?;
/// assert_eq!(reparam::surface::reparametrize(&p, &reparam::Options::new(), None)?.indices(), [2, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reparametrize(
    p: &Surface,
    options: &Options,
    region: Option<[RangeInclusive<f64>; 2]>,
) -> Result<Reduction, Error> {
    pipeline::solve(&Patch::new(p, region)?, options)
}

/// Q and its maps as an answer for P, with its measurements over the region.
#[doc(hidden)]
pub fn measured(
    p: &Surface,
    q: Surface,
    r: [poly::RationalFunction; 2],
    region: [RangeInclusive<f64>; 2],
) -> Option<Reduction> {
    let (patch, options) = (Patch::new(p, Some(region)).ok()?, Options::new().tolerance(f64::MAX));
    let given = Given::new(p, patch.region, patch.units(Options::DEFAULT_TOLERANCE), &options);
    pipeline::Measures::judged(&given, given.of_parts(q, r))
}

/// A surface, and the ends of u and of v that it is wanted between.
struct Patch {
    p: Surface,
    region: Option<[(f64, f64); 2]>,
}

impl Patch {
    fn new(p: &Surface, region: Option<[RangeInclusive<f64>; 2]>) -> Result<Self, Error> {
        let ends = region.map(|[u, v]| Ok::<_, Error>([check_interval(&u)?, check_interval(&v)?]));
        Ok(Self { p: p.clone(), region: ends.transpose()? })
    }

    fn with(&self, coords: Vec<[BiPoly; 2]>) -> Option<Self> {
        Some(Self { p: Surface::new(coords).ok()?, ..*self })
    }

    /// The coordinates without their top rows and columns, as far as those may be noise.
    fn cut(&self, noise: f64) -> Vec<[BiPoly; 2]> {
        let turned = |part: &BiPoly| {
            BiPoly::new(part.rows()[..terms::kept(&profile(part), noise)].to_vec()).transposed()
        };
        let both = |parts: &[BiPoly; 2]| parts.each_ref().map(|part| turned(&turned(part)));
        self.p.coords().iter().map(both).collect()
    }

    /// The units of u and v: those of the cut surface, unless in them what was cut is no noise.
    fn units(&self, noise: f64) -> [f64; 2] {
        let of = |coords: &[[BiPoly; 2]]| {
            let own = direction::units(coords, noise);
            let reach = |(start, end): (f64, f64)| start.abs().max(end.abs()).max(1.0);
            [0, 1].map(|k| self.region.map_or(own[k], |region| own[k].min(reach(region[k]))))
        };
        let cut = self.cut(noise);
        let units = of(&cut);
        let size = |part: &BiPoly| norm(&profile(&in_units(part, units)));
        let mut pairs = self.p.coords().iter().flatten().zip(cut.iter().flatten());
        let is_noise =
            pairs.all(|(whole, kept)| size(&(whole - kept)) <= NOISE_LIMIT * size(whole));
        if is_noise { units } else { of(self.p.coords()) }
    }
}

impl Kind for Patch {
    type Answer = Reduction;

    fn is_reduced_by(&self, answer: &Reduction) -> bool {
        answer.q.degrees() != self.p.degrees()
    }

    fn cleaned(&self, options: &Options, found: &Reduction) -> Option<Self> {
        let noise = options.tolerance.min(NOISE_LIMIT);
        // A power of two changes no digit.
        let units = self.units(noise).map(|unit| unit.log2().round().exp2());
        let mut coords = self.cut(noise);
        // An answer that accounts for both degrees has any factor in its Q, which is small. The fit may have
        // magnified the noise there, so Q is given far more room.
        let is_whole = |k: usize| {
            let index = found.indices()[k];
            index > 1 && index * found.q.degrees()[k] == self.p.degrees()[k]
        };
        let has_a_factor =
            |parts| factors::of_ratio(parts, noise.sqrt().min(NOISE_LIMIT)).is_some();
        let may_cancel = !(is_whole(0) && is_whole(1)) || found.q.coords().iter().any(has_a_factor);
        for parts in coords.iter_mut().filter(|_| may_cancel) {
            let scaled = parts.each_ref().map(|part| in_units(part, units));
            if let Some(lowest) = factors::of_ratio(&scaled, noise) {
                *parts = lowest.map(|part| in_units(&part, units.map(f64::recip)));
            }
        }
        self.with(coords).filter(|cleaned| cleaned.p != self.p)
    }

    fn without_negligible(&self) -> Option<(Self, Vec<usize>)> {
        let (mut coords, units) =
            (self.p.coords().to_vec(), self.units(Options::DEFAULT_TOLERANCE));
        let size = |part: &BiPoly| norm(&profile(&in_units(part, units)));
        let zeroed =
            negligible::among(&Vec::from_iter(coords.iter().map(|[a, b]| size(a) / size(b))));
        for &k in &zeroed {
            coords[k][0] = BiPoly::new([]);
        }
        self.with(coords).filter(|_| !zeroed.is_empty()).zip(Some(zeroed))
    }

    fn pose<R>(
        &self,
        options: &Options,
        run: impl FnOnce(&dyn Posed<Reduction>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let noise = options.plain_tolerance()?.min(NOISE_LIMIT);
        if self.p.degrees() == [0, 0] {
            return Err(Error::Constant);
        }
        run(&Given::new(&self.p, self.region, self.units(noise), options))
    }
}
