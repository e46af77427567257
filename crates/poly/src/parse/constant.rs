//! The parts of a formula that need more than a field: irrational constants, and angles.

use std::ops::{Add, Div, Mul, Neg};

use syntax::{Error, Expression, Function, Node, Operation};

use super::symbol::Symbol;
use crate::Coefficient;

const NOT_LINEAR: &str =
    "this is no algebraic curve, since the angle is not a*t + b; use angles of that form";

/// A number that constants are worked out in: a double, or an enclosure of the true value.
pub trait Real: Coefficient + Copy + From<f64> {
    /// π.
    fn pi() -> Self;

    /// The square root, which is not finite for a negative number.
    fn sqrt(self) -> Self;

    /// The cosine and the sine.
    fn cos_and_sin(self) -> [Self; 2];

    /// A double near it.
    fn to_double(self) -> f64;
}

impl Real for f64 {
    fn pi() -> Self {
        std::f64::consts::PI
    }

    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    fn cos_and_sin(self) -> [Self; 2] {
        [self.cos(), self.sin()]
    }

    fn to_double(self) -> f64 {
        self
    }
}

/// A constant's value, and its exact form while that can be followed.
#[derive(Clone)]
pub(crate) struct Constant<N> {
    pub(crate) value: N,
    symbol: Option<Symbol>,
}

impl<N: Real> Constant<N> {
    fn new(value: N, symbol: Option<Symbol>) -> Self {
        let is_zero = symbol.as_ref().is_some_and(Symbol::is_zero);
        Self { value: if is_zero { N::zero() } else { value }, symbol }
    }

    pub(crate) fn whole(number: i32) -> Self {
        Self::new(f64::from(number).into(), Some(Symbol::whole(number.into())))
    }

    /// Whether it is proved to be zero.
    pub(crate) fn is_zero(&self) -> bool {
        self.symbol.as_ref().is_some_and(Symbol::is_zero)
    }

    /// Whether it is proved to be a multiple of π/2, so that its cosine and its sine are whole.
    pub(crate) fn is_on_an_axis(&self) -> bool {
        self.symbol.as_ref().and_then(Symbol::quarters).is_some()
    }

    /// The numerator and the denominator, if it is proved to be rational or a rational multiple of π.
    pub(crate) fn ratio(&self) -> Option<[i128; 2]> {
        self.symbol.as_ref()?.ratio()
    }

    pub(crate) fn cos_and_sin(&self) -> [N; 2] {
        const AXES: [[f64; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
        match self.symbol.as_ref().and_then(Symbol::quarters) {
            Some(quarters) => AXES[quarters].map(N::from),
            None => self.value.cos_and_sin(),
        }
    }

    fn call(self, function: Function) -> Self {
        let ([cos, sin], one) = (self.cos_and_sin(), N::one());
        let value = match function {
            Function::Sin => sin,
            Function::Cos => cos,
            Function::Tan => sin.quotient(&cos),
            Function::Cot => cos.quotient(&sin),
            Function::Sec => one.quotient(&cos),
            Function::Csc => one.quotient(&sin),
            Function::Sqrt => self.value.sqrt(),
        };
        let name = self.symbol.map(|argument| format!("{function:?}({argument:?})"));
        Self::new(value, name.and_then(Symbol::named))
    }

    fn power(self, exponent: usize) -> Self {
        let mut power = Self::whole(1);
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = power.clone() * power;
            if exponent >> bit & 1 == 1 {
                power = power * self.clone();
            }
        }
        power
    }
}

impl<N: Real> Add for Constant<N> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let symbol = self.symbol.zip(other.symbol).and_then(|(a, b)| a.plus(&b));
        Self::new(self.value + other.value, symbol)
    }
}

impl<N: Real> Neg for Constant<N> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.value, self.symbol.map(Symbol::negated))
    }
}

impl<N: Real> Mul for Constant<N> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::whole(0);
        }
        let symbol = self.symbol.zip(other.symbol).and_then(|(a, b)| a.times(&b));
        Self::new(self.value * other.value, symbol)
    }
}

impl<N: Real> Div for Constant<N> {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let value = self.value.quotient(&divisor.value);
        let symbol = match self.symbol {
            _ if !value.is_finite() => None,
            Some(zero) if zero.is_zero() => Some(zero),
            own => own.zip(divisor.symbol).and_then(|(a, b)| a.times(&b.inverse()?)),
        };
        Self::new(value, symbol)
    }
}

/// slope·t + offset.
#[derive(Clone)]
pub(crate) struct Linear<N> {
    pub(crate) slope: Constant<N>,
    pub(crate) offset: Constant<N>,
}

impl<N: Real> Linear<N> {
    pub(crate) fn variable() -> Self {
        Self { slope: Constant::whole(1), offset: Constant::whole(0) }
    }

    fn constant(offset: Constant<N>) -> Self {
        Self { slope: Constant::whole(0), offset }
    }

    /// The value of an expression that is of degree 1 at most.
    pub(crate) fn of(expression: &Expression<'_>) -> Result<Self, Error> {
        let at = expression.at;
        let fixed = |inner: &Expression<'_>| match Self::of(inner)? {
            Self { slope, offset } if slope.is_zero() => Ok(offset),
            _ => Err(Error::new(at, NOT_LINEAR)),
        };
        let value = match &expression.node {
            Node::Number(digits) => {
                Self::constant(Constant::new(number(digits, at)?, Symbol::decimal(digits)))
            }
            Node::Pi => Self::constant(Constant::new(N::pi(), Some(Symbol::pi()))),
            Node::Imaginary => return Err(not_real(at)),
            Node::Variable(_) => Self::variable(),
            Node::Negated(inner) => {
                let Self { slope, offset } = Self::of(inner)?;
                Self { slope: -slope, offset: -offset }
            }
            Node::Power(base, exponent, is_negative) => {
                let power = fixed(base)?.power(*exponent);
                Self::constant(if *is_negative { Constant::whole(1) / power } else { power })
            }
            Node::Call(function, argument) => Self::constant(fixed(argument)?.call(*function)),
            Node::Chain(first, steps) => {
                let mut total = Self::of(first)?;
                for step in steps {
                    total = total.combined(step.operation, Self::of(&step.operand)?, step.at)?;
                }
                total
            }
        };
        if value.slope.value.is_finite() && value.offset.value.is_finite() {
            Ok(value)
        } else {
            Err(Error::new(at, "this has no finite real value; correct it"))
        }
    }

    fn combined(self, operation: Operation, other: Self, at: usize) -> Result<Self, Error> {
        let (Self { slope: a, offset: b }, Self { slope: c, offset: d }) = (self, other);
        let (slope, offset) = match operation {
            Operation::Add => (a + c, b + d),
            Operation::Subtract => (a + -c, b + -d),
            Operation::Multiply if a.is_zero() || c.is_zero() => {
                (a * d.clone() + b.clone() * c, b * d)
            }
            Operation::Divide | Operation::Over if c.is_zero() => (a / d.clone(), b / d),
            _ => return Err(Error::new(at, NOT_LINEAR)),
        };
        Ok(Self { slope, offset })
    }
}

pub(super) fn not_real(at: usize) -> Error {
    Error::new(at, "this is the imaginary unit, but real numbers are needed")
}

/// The value of a number in the text.
pub(super) fn number<T: Coefficient>(digits: &str, at: usize) -> Result<T, Error> {
    let cause = if digits.contains("..") {
        "this is a range; give it as an interval"
    } else {
        "this number is malformed or out of range; correct it"
    };
    T::from_decimal(digits).ok_or_else(|| Error::new(at, cause))
}

/// Turns a constant that was worked out in `N` into a coefficient. It is told whether the constant is
/// a whole number. `None` means that the coefficients cannot hold it.
pub(crate) type Conversion<N, T> = fn(N, bool) -> Option<T>;

/// The conversion from a double, which an exact type takes only if it `is_whole`.
pub(crate) fn rounded<T: Coefficient>(value: f64, is_whole: bool) -> Option<T> {
    let size = T::from_decimal(&format!("{:e}", value.abs()))?;
    (is_whole || size.rounded_size().is_some()).then(|| if value < 0.0 { -size } else { size })
}

/// The conversion of an enclosure, which is a coefficient already.
pub(crate) fn unchanged<N>(value: N, _: bool) -> Option<N> {
    Some(value)
}

/// The value of π, or of a function of a constant.
pub(super) fn value<N: Real, T>(
    expression: &Expression<'_>,
    convert: Conversion<N, T>,
) -> Result<T, Error> {
    if let Node::Call(function, argument) = &expression.node
        && argument.has_variable()
    {
        let name = format!("{function:?}").to_lowercase();
        return Err(Error::new(
            expression.at,
            format!(
                "`{name}` of the variable is not rational; use only numbers and + - * / ^ here"
            ),
        ));
    }
    let message = "this is not rational, so it cannot be read exactly; write it as a fraction";
    convert(Linear::of(expression)?.offset.value, false)
        .ok_or_else(|| Error::new(expression.at, message))
}
