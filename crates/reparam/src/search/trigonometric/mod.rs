//! Curves written with sines and cosines.
//!
//! Such a curve is rational in z = e^(iθ), where the distance is the mean square over a period. So this
//! is a thin layer over the solver for complex curves. Hong and Schicho, *Algorithms for Trigonometric
//! Curves* (J. Symbolic Comput. 26, 1998), treat the exact polynomial case.
//!
//! ```
//! use reparam::trigonometric::{Form, reparametrize};
//!
//! let found = reparametrize(&"(cos(2t), -sin(t))".parse()?, &reparam::Options::new())?;
//! let Form::Repeated(q, r) = found.form() else { unreachable!() };
//! assert_eq!(q.display("s").to_string(), "(-2*s^2 + 1, -s)");
//! assert_eq!(r.display("t", found.period()).to_string(), "sin(t)");
//! # Ok::<(), reparam::Error>(())
//! ```

mod candidate;
mod circle;
mod cover;
mod exact;
mod given;
mod mirror;
mod period;
mod real;
mod result;

use std::f64::consts::TAU;

use poly::Complex64;
pub use poly::trigonometric::{Curve, Function, MAX_HARMONICS, Series};
use resultant::Implicit;

use crate::clean::{negligible, terms};
use crate::judge::{Grid, Limits, View};
use crate::pipeline::{self, Kind, Posed};
use crate::{Error, NOISE_LIMIT, Options};
use candidate::Candidate;
pub use exact::of_half_angle;
use given::Given;
pub use result::{Form, Tracing};

/// The least period of the curve, how many times that traces it, and Q and R.
///
/// The answer is verified as that to a rational curve is, over the interval or a period, or else it says
/// that it is not [acceptable](Tracing::is_acceptable). Top harmonics that are noise go first. It takes every
/// option but an index and a method. It costs O(n²) for n harmonics if the curve is well conditioned.
///
/// # Errors
///
/// [`Error::RationalOnly`] for an index or a method, and those of [`reparametrize`](crate::reparametrize).
///
/// ```
/// let p = "(cos 2t, sin t)".parse()?;
/// assert_eq!(reparam::trigonometric::reparametrize(&p, &reparam::Options::new())?.index(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reparametrize(p: &Curve, options: &Options) -> Result<Tracing, Error> {
    pipeline::solve(p, options)?.into_tracing(p.period())
}

/// Reduces a plane curve, and finds its equation of least degree. The residual is measured on the curve
/// as given, as by [`implicitize`](crate::implicitize).
pub fn implicitize(p: &Curve, options: &Options) -> Result<(Tracing, Implicit), Error> {
    let found = pipeline::solve(p, options)?;
    let implicit = resultant::implicitize(&found.q, options.tolerance.min(NOISE_LIMIT))?
        .real_part::<Complex64>();
    let cleared = p.without_negligible().filter(|_| !found.report.zeroed.is_empty());
    let implicit = implicit.held_to(
        &in_z(cleared.as_ref().map_or(p, |cleared| &cleared.0))?,
        Grid::circle(None, p.harmonics()).parameters(),
        Limits::new(options).shape_change,
    )?;
    Ok((found.into_tracing(p.period())?, implicit.real_part()))
}

pub(crate) fn in_z(p: &Curve) -> Result<poly::Curve<Complex64>, poly::Error> {
    poly::Curve::new(p.coords().iter().map(circle::ratio).collect::<Result<Vec<_>, _>>()?)
}

/// The amplitude of each harmonic.
fn amplitudes(series: &Series) -> Vec<f64> {
    series.cos().iter().zip(series.sin()).map(|(cos, sin)| cos.hypot(*sin)).collect()
}

impl Kind for Curve {
    type Answer = Candidate;

    fn is_reduced_by(&self, answer: &Candidate) -> bool {
        answer.q.degree() < 2 * self.harmonics()
    }

    /// Common factors are left to the search in z, which is that of a rational curve.
    fn cleaned(&self, options: &Options, _: &Candidate) -> Option<Self> {
        let cut = |series: &Series| {
            let kept = terms::kept(&amplitudes(series), options.tolerance.min(NOISE_LIMIT));
            Series::new(&series.cos()[..kept], &series.sin()[..kept])
        };
        let coords = self.coords().iter().map(|x| Function::new(cut(x.num()), cut(x.den())).ok());
        Self::new(coords.collect::<Option<Vec<_>>>()?, self.period()).ok().filter(|new| new != self)
    }

    fn without_negligible(&self) -> Option<(Self, Vec<usize>)> {
        let size = |series: &Series| poly::kernel::norm(&amplitudes(series));
        let mut coords = self.coords().to_vec();
        let sizes = Vec::from_iter(coords.iter().map(|x| size(x.num()) / size(x.den())));
        let zeroed = Some(negligible::among(&sizes)).filter(|zeroed| !zeroed.is_empty())?;
        for &k in &zeroed {
            coords[k] = Function::new(Series::constant(0.0), Series::constant(1.0)).ok()?;
        }
        Some((Self::new(coords, self.period()).ok()?, zeroed))
    }

    fn pose<R>(
        &self,
        options: &Options,
        run: impl FnOnce(&dyn Posed<Candidate>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        options.plain_tolerance()?;
        let in_z = &in_z(self)?;
        let angle = |t: f64| t * (TAU / self.period());
        let arc = options.checked_interval()?.map(|(start, end)| (angle(start), angle(end)));
        let view = View::new(vec![(in_z.clone(), Grid::circle(arc, self.harmonics()))]);
        run(&Given { in_z, view, options, is_polynomial: self.is_polynomial() })
    }
}
