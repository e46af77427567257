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
mod mirror;
mod period;
mod real;
mod result;

use poly::Complex64;
pub use poly::trigonometric::{Curve, Function, MAX_HARMONICS, Series};
use resultant::Implicit;

use crate::accept::Figures;
use crate::{Error, Frame, NOISE_LIMIT, Options, reparametrize_with, rounding};
use candidate::{Candidate, Given};
pub use exact::of_half_angle;
pub use result::{Form, Tracing};

/// The operations spent on an R that is no cosine, and on a higher index once the curve is known to
/// be an arc. Harmonics that fall off leave the fibres in doubt, so the search would spend all it has.
const BUDGET: f64 = 4e9;
const ARC_BUDGET: f64 = 1e8;

/// The least period of the curve, how many times that traces it, and Q and R.
///
/// The answer is verified as that to a rational curve is, over the whole period, or else it says that it
/// is not [acceptable](Tracing::is_acceptable). Of the options it takes the tolerance, the frame and the
/// digits. It costs O(n²) for n harmonics if the curve is well conditioned.
pub fn reparametrize(p: &Curve, options: &Options) -> Result<Tracing, Error> {
    let given = Given::new(p, options)?;
    let (found, figures) = tidied(&given)?;
    found.into_tracing(&given, figures)
}

/// Reduces a plane curve, and finds its equation of least degree. The residual is measured on the curve
/// as given, as by [`implicitize`](crate::implicitize).
pub fn implicitize(p: &Curve, options: &Options) -> Result<(Tracing, Implicit), Error> {
    let given = Given::new(p, options)?;
    let (found, figures) = tidied(&given)?;
    let implicit = resultant::implicitize(&found.q, options.tolerance.min(NOISE_LIMIT))?
        .real_part::<Complex64>();
    let implicit = implicit.held_to(
        &given.in_z,
        given.angles().map(Complex64::cis),
        options.tolerance.max(NOISE_LIMIT),
    )?;
    Ok((found.into_tracing(&given, figures)?, implicit.real_part()))
}

fn tidied(given: &Given<'_>) -> Result<(Candidate, Figures), Error> {
    Ok(rounding::tidied(lowest(given)?, given.options, |found, rounding| {
        Some(given.measured(found.rounded(rounding)?))
    }))
}

fn lowest(given: &Given<'_>) -> Result<(Candidate, Figures), Error> {
    let (options, is_polynomial) = (given.options, given.curve.is_polynomial());
    let mut once = least_period(given, &given.in_z, 1).ok_or(Error::Constant)?;
    let arc = is_polynomial.then(|| mirror::reduction(&once.0.q, options.tolerance)).flatten();
    let search = Options::new().tolerance(options.tolerance).frame(Frame::Given);
    let search = search.budget(if arc.is_some() { ARC_BUDGET } else { BUDGET });
    let mut found = reparametrize_with(&once.0.q, &search)?;
    if !is_polynomial && let Some(cancelled) = cancelled(given, &once.0, &found) {
        found = reparametrize_with(&cancelled.0.q, &search)?;
        once = cancelled;
    }
    let turns = once.0.turns;
    let measured = |reduction| Some(given.measured(Candidate::repeated(turns, reduction)?));
    let real = match found.index() {
        1 => None,
        2 if arc.is_some() => None,
        _ if is_polynomial => real::polynomial(&once.0.q, found.r()),
        _ => real::rational(found.q(), found.r()),
    };
    let searched = real.and_then(measured).filter(|(_, figures)| figures.pass(options));
    // An arc's Q may have lost its digits, but its cosines must look like the curve.
    let arc = arc
        .and_then(measured)
        .filter(|(arc, figures)| figures.pass(options) || given.is_mirrored(arc));
    Ok(searched.or(arc).unwrap_or(once))
}

/// The curve in the highest power of z that leaves it acceptable.
fn least_period(
    given: &Given<'_>,
    curve: &poly::Curve<Complex64>,
    turns: usize,
) -> Option<(Candidate, Figures)> {
    let foldings = period::foldings(curve, given.options.tolerance).filter(|(_, q)| q.degree() > 0);
    let mut candidates =
        foldings.map(|(more, q)| given.measured(Candidate { turns: turns * more, q, r: None }));
    candidates.find(|(_, figures)| figures.pass(given.options))
}

/// The curve without the common factors that the search found, which may have hidden a period.
fn cancelled(
    given: &Given<'_>,
    once: &Candidate,
    found: &crate::Reparametrization<Complex64>,
) -> Option<(Candidate, Figures)> {
    let composed = found.q().compose(found.r()).ok()?;
    if composed.coords().iter().zip(once.q.coords()).all(|(new, old)| new.degree() >= old.degree())
    {
        return None;
    }
    let coords: Vec<_> =
        composed.coords().iter().map(circle::made_real).collect::<Result<_, _>>().ok()?;
    least_period(given, &poly::Curve::new(coords).ok()?, once.turns)
}
