//! Reading a text again in numbers that enclose every rounding, so that a proof can start from it.

use syntax::{Formulas, Layout};

use super::constant::{Real, unchanged};
use super::{Notes, Waves, angles, bivariate, univariate, with_formulas};
use crate::{BiPoly, Error, Poly};

/// The numerator and the denominator of each coordinate of a rational curve.
pub fn curve<N: Real>(text: &str) -> Result<Vec<[Poly<N>; 2]>, Error> {
    with_formulas(text, Layout::Curve, &mut Notes::default(), |all| univariate(all, unchanged))
}

/// The same for a surface.
pub fn surface<N: Real>(text: &str) -> Result<Vec<[BiPoly<N>; 2]>, Error> {
    with_formulas(text, Layout::Surface, &mut Notes::default(), |all| bivariate(all, unchanged))
}

/// A curve of sines and cosines, for every t that `parameters` encloses.
pub fn waves<N: Real>(text: &str, parameters: N) -> Result<Waves<N, N>, Error> {
    let expand = |all: &Formulas<'_>| angles::expanded(all, parameters, unchanged);
    with_formulas(text, Layout::Curve, &mut Notes::default(), expand)
}
