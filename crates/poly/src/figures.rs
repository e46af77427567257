//! Figures as people read them. They are not part of the public API.

use crate::Coefficient;

/// The limits of a [`simple_ratio`].
pub(crate) const LARGEST_DENOMINATOR: u16 = 1024;
pub(crate) const LARGEST_NUMERATOR: f64 = 1e6;

/// "twice", "3 times".
pub fn times(count: usize) -> String {
    match count {
        1 => "once".to_owned(),
        2 => "twice".to_owned(),
        _ => format!("{count} times"),
    }
}

/// A figure to three digits.
pub fn figure(value: f64) -> String {
    if value == 0.0 { "0".to_owned() } else { format!("{value:.2e}") }
}

/// A figure to three digits, rounded up so that it is still a bound.
pub fn upper(value: f64) -> String {
    let nearest = figure(value);
    let Some((digits, exponent)) =
        nearest.split_once('e').filter(|_| nearest.parse::<f64>().is_ok_and(|shown| shown < value))
    else {
        return nearest;
    };
    let raised = format!("{:.2}e{exponent}", digits.parse::<f64>().unwrap_or(9.99) + 0.01);
    raised.parse().map_or(raised, figure)
}

/// A positive figure to three digits, rounded down so that it is still a bound from below.
pub fn lower(value: f64) -> String {
    let digits = format!("{value:.20e}");
    match digits.split_once('e').filter(|_| value > 0.0) {
        Some((mantissa, exponent)) => format!("{}e{exponent}", &mantissa[..4]),
        None => figure(value),
    }
}

/// A number to this many significant digits, without trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    (format!("{value:.*e}", digits - 1).parse::<f64>().unwrap_or(value) + 0.0).to_factor()
}

/// The number as a ratio of whole ones, if it is one with a small denominator to within rounding.
pub fn simple_ratio(value: f64) -> Option<[f64; 2]> {
    (1..=LARGEST_DENOMINATOR).map(f64::from).find_map(|den| {
        let num = (value * den).round();
        (num.abs() <= LARGEST_NUMERATOR && (num - value * den).abs() <= 1e-14 * num.abs())
            .then_some([num, den])
    })
}

/// A parameter as a simple multiple of π, such as `-3π/2`, or else to seven digits and at least four
/// decimals.
pub fn angle(value: f64) -> String {
    let Some([num, den]) = simple_ratio(value / std::f64::consts::PI).filter(|_| value != 0.0)
    else {
        return rounded(value + 0.0, (value.abs().log10() + 5.0).clamp(7.0, 17.0) as usize);
    };
    let factor = if num.abs() == 1.0 { num.to_string().replace('1', "") } else { num.to_string() };
    if den == 1.0 { format!("{factor}π") } else { format!("{factor}π/{den}") }
}
