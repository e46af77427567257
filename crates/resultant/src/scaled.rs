use poly::kernel::unit_scale;
use poly::{Complex64, Scalar};

/// A number mantissa·2^exponent, whose range is not that of `f64`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaled<T = f64> {
    mantissa: T,
    exponent: i64,
}

impl<T: Scalar> Scaled<T> {
    pub(crate) fn new(value: T) -> Self {
        let scale = unit_scale(&[value]);
        let exponent = if value.is_zero() { 0 } else { 1023 - (scale.to_bits() >> 52) as i64 };
        Self { mantissa: value * scale, exponent }
    }

    /// The mantissa: zero, or of absolute value below 4.
    pub fn mantissa(&self) -> T {
        self.mantissa
    }

    /// The power of two.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The natural logarithm of the absolute value; −∞ for zero.
    pub fn ln_abs(&self) -> f64 {
        self.mantissa.abs().ln() + self.exponent as f64 * std::f64::consts::LN_2
    }

    /// The plain number, which may overflow or underflow.
    pub fn to_scalar(&self) -> T {
        self.over_power_of_two(0)
    }

    /// The plain number divided by 2^`exponent`.
    pub(crate) fn over_power_of_two(&self, exponent: i64) -> T {
        // In two factors, since the power alone may be out of range when the product is not.
        let shift = (self.exponent - exponent).clamp(-2046, 2046) as i32;
        self.mantissa * 2_f64.powi(shift / 2) * 2_f64.powi(shift - shift / 2)
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let product = Self::new(self.mantissa * other.mantissa);
        let carried = if product.mantissa.is_zero() { 0 } else { self.exponent + other.exponent };
        Self { exponent: product.exponent + carried, ..product }
    }

    pub(crate) fn times_power_of_two(self, power: i64) -> Self {
        if self.mantissa.is_zero() {
            self
        } else {
            Self { exponent: self.exponent + power, ..self }
        }
    }

    pub(crate) fn recip(self) -> Self {
        Self { mantissa: T::one().quotient(&self.mantissa), exponent: -self.exponent }
    }

    pub(crate) fn pow(self, power: usize) -> Self {
        (0..usize::BITS - power.leading_zeros()).rev().fold(Self::new(T::one()), |result, bit| {
            let square = result.times(result);
            if power >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }

    /// The numbers as plain ones, all divided by the power of two that suits the largest.
    pub(crate) fn level(values: &[Self]) -> Vec<T> {
        let nonzero = values.iter().filter(|value| !value.mantissa.is_zero());
        let top = nonzero.map(|value| value.exponent).max().unwrap_or(0);
        values.iter().map(|value| value.over_power_of_two(top)).collect()
    }
}

impl Scaled<Complex64> {
    pub(crate) fn from_parts(re: Scaled, im: Scaled) -> Self {
        let nonzero = [re, im].into_iter().filter(|part| part.mantissa != 0.0);
        let top = nonzero.map(|part| part.exponent).max().unwrap_or(0);
        Self::new(Complex64::new(re.over_power_of_two(top), im.over_power_of_two(top)))
            .times_power_of_two(top)
    }
}
