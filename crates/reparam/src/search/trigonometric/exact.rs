//! An exact reduction in u = tan(θ/2), put in terms of the angle.

use poly::trigonometric::{Function, Series};
use poly::{Coefficient, Curve, Poly, RationalFunction};

use super::Tracing;
use crate::Error;

/// The tracing of Q(R(u)) for u = tan(θ/2), where θ goes round once in the `period`. Q must be proper,
/// and R in lowest terms, as `reparam-exact`'s `trigonometric::reparametrize` gives them. `round` makes
/// a double of a coefficient.
pub fn of_half_angle<T: Coefficient>(
    q: &Curve<T>,
    r: &RationalFunction<T>,
    period: f64,
    round: fn(&T) -> f64,
) -> Result<Tracing<T>, Error> {
    let map = Function::of_half_angle(r)?;
    let highest = map.harmonics();
    let harmonics =
        Vec::from_iter(map.parts().into_iter().flat_map(Series::terms).map(|term| term.0));
    let is_period = |&turns: &usize| {
        highest % turns == 0 && harmonics.iter().all(|k| (highest - k) % (2 * turns) == 0)
    };
    let turns = (1..=highest).rev().find(is_period).unwrap_or(1);
    let folded = |f: &Function<T>| {
        let lead = leading(f.den());
        Function::new(f.num().stretched(1, turns), f.den().stretched(1, turns))?
            .map(|c| c.quotient(&lead))
    };
    if highest == turns {
        let coords = q
            .compose(r)?
            .coords()
            .iter()
            .map(|x| folded(&Function::of_half_angle(x)?))
            .collect::<Result<Vec<_>, _>>()?;
        return Tracing::once(&coords, period, turns);
    }
    let (map, back) = in_echelon(&folded(&map)?)?;
    let monic = |x: &RationalFunction<T>| x.map(|c| c.quotient(&x.den().coeff(x.den().degree())));
    let coords = q.compose(&back)?.coords().iter().map(monic).collect::<Result<Vec<_>, _>>()?;
    Tracing::repeated(Curve::new(coords)?, (&map, &map.map(round)?), period, turns)
}

/// The coefficient of the highest cosine, or else of the highest sine.
fn leading<T: Coefficient>(series: &Series<T>) -> T {
    like(series, series)
}

/// The coefficient of `series` where `other` has its leading one.
fn like<T: Coefficient>(series: &Series<T>, other: &Series<T>) -> T {
    let k = other.harmonics();
    let terms = if other.cos()[k].is_zero() { series.sin() } else { series.cos() };
    terms.get(k).cloned().unwrap_or_else(T::zero)
}

/// The Möbius change of R with the lowest denominator, and the function that undoes it.
fn in_echelon<T: Coefficient>(
    r: &Function<T>,
) -> Result<(Function<T>, RationalFunction<T>), poly::Error> {
    let monic = |series: Series<T>| {
        let lead = leading(&series);
        series.map(|c| c.quotient(&lead))
    };
    let without = |series: &Series<T>, unit: &Series<T>| {
        let share = like(series, unit);
        series.zip(unit, |a, b| a - share.clone() * b)
    };
    let [high, other] =
        if r.num().harmonics() >= r.den().harmonics() { r.parts() } else { [r.den(), r.num()] };
    let high = monic(high.clone());
    let den = monic(without(other, &high));
    let num = without(&high, &den);
    // Each of the two is zero where the other was pivoted.
    let [top, bottom] = r.parts().map(|part| Poly::new([like(part, &den), like(part, &high)]));
    Ok((Function::new(num, den)?, RationalFunction::new(top, bottom)?))
}
