//! How much of a curve of sines and cosines is lost by drawing only a part of its period.

use num_traits::Zero;

use super::waves::Waves;
use crate::Error;
use crate::ball::Ball;

/// A proved bound on the distance from any point of a typed curve to its part from `start` to `end`.
///
/// The curve is taken to repeat `turns` times in its period and, if it `is_mirrored`, to turn back at
/// `start`. Half as many shifts as turns take any point to within half a least period of `start`, and the
/// reflection takes it to the right side. What each moves a point by is bounded over the whole period.
/// Rounding may leave a sliver beyond `end`, whose length times the speed there is added.
pub fn fold_error(
    text: &str,
    [start, end]: [f64; 2],
    turns: usize,
    is_mirrored: bool,
) -> Result<f64, Error> {
    let least_period = (end - start) * if is_mirrored { 2.0 } else { 1.0 };
    let p = Waves::of_text(text, start.abs() + 2.0 * least_period * turns as f64)?;
    let everywhere = [start, f64::INFINITY];
    if let Some(pole) = p.first_pole(everywhere)? {
        return Err(Error::Pole(pole));
    }
    let moves_by = |sign: f64, shift: Ball| {
        p.minus(&p.moved(sign, shift)).largest(everywhere).map(|gap| Ball::from(gap.bound))
    };
    let (mut error, mut needed) = (Ball::zero(), p.period() / (turns as f64).into());
    if turns > 1 {
        error = moves_by(1.0, p.frequency * needed)? * (turns.div_ceil(2) as f64).into();
    }
    if is_mirrored {
        error = error + moves_by(-1.0, p.frequency * (2.0 * start).into())?;
        needed = needed * 0.5.into();
    }
    let sliver = (needed + start.into() - end.into()).upper();
    if sliver > 0.0 {
        let beyond = [end, (Ball::from(end) + sliver.into()).upper()];
        error = error + Ball::from(p.deriv().largest(beyond)?.bound) * sliver.into();
    }
    Ok(error.upper())
}
