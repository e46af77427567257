//! Curves of sines and cosines, which are rational in u = tan(θ/2).

use std::f64::consts::{PI, TAU};

use poly::trigonometric::Curve;

use crate::{Error, Rational, Reparametrization};

fn in_half_angle(p: &Curve<Rational>) -> Result<poly::Curve<Rational>, poly::Error> {
    poly::Curve::new(p.coords().iter().map(|x| x.in_half_angle()).collect::<Result<Vec<_>, _>>()?)
}

/// A proper Q, and R as a function of u. `reparam::trigonometric::of_half_angle` puts them in terms of
/// the angle.
pub fn reparametrize(p: &Curve<Rational>) -> Result<Reparametrization, Error> {
    crate::reparametrize(&in_half_angle(p)?)
}

/// The real poles within half a period of 0. Their number is exact, and their places are rounded.
pub fn poles(p: &Curve<Rational>) -> Result<Vec<f64>, Error> {
    let curve = in_half_angle(p)?;
    let finite = crate::poles(&curve, f64::NEG_INFINITY..=f64::INFINITY)?;
    let grows = curve.coords().iter().any(|x| x.num().degree() > x.den().degree());
    let angles = finite.iter().map(|u| 2.0 * u.atan()).chain(grows.then_some(PI));
    Ok(angles.map(|angle| angle * (p.period() / TAU)).collect())
}
