//! The parts of a formula that are worked out in floating point: constants, and angles.

use std::f64::consts::{FRAC_PI_2, PI};

use syntax::{Error, Expression, Function, Node, Operation};

use super::evaluate::number;
use crate::Coefficient;

/// An angle within this share of a multiple of π/2 is that multiple.
const SAME_ANGLE: f64 = 4.0 * f64::EPSILON;

const NOT_LINEAR: &str =
    "this is no algebraic curve, since the angle is not a*t + b; use angles of that form";

/// slope·t + offset.
#[derive(Clone, Copy)]
pub(crate) struct Linear {
    pub(crate) slope: f64,
    pub(crate) offset: f64,
    /// Whether π was written in it.
    pub(crate) has_pi: bool,
}

impl Linear {
    /// The offset in quarter turns, modulo 4, if it is a whole number of them.
    pub(crate) fn quarters(self) -> Option<usize> {
        let quarters = self.offset / FRAC_PI_2;
        let is_whole = (quarters - quarters.round()).abs() <= SAME_ANGLE * quarters.abs();
        (self.offset == 0.0 || self.has_pi && is_whole)
            .then(|| quarters.round().rem_euclid(4.0) as usize)
    }

    /// The cosine and the sine of the offset.
    pub(crate) fn phase(self) -> [f64; 2] {
        const AXES: [[f64; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
        self.quarters().map_or([self.offset.cos(), self.offset.sin()], |quarters| AXES[quarters])
    }
}

/// The value of an expression that is of degree 1 at most.
pub(crate) fn linear(expression: &Expression<'_>) -> Result<Linear, Error> {
    let (at, constant) = (expression.at, |offset| Linear { slope: 0.0, offset, has_pi: false });
    let fixed = |inner: &Expression<'_>| {
        Some(linear(inner)?).filter(|x| x.slope == 0.0).ok_or_else(|| Error::new(at, NOT_LINEAR))
    };
    let value = match &expression.node {
        Node::Number(digits) => constant(number(digits, at)?),
        Node::Pi => Linear { has_pi: true, ..constant(PI) },
        Node::Imaginary => {
            return Err(Error::new(at, "this is the imaginary unit, but a real number is needed"));
        }
        Node::Variable(_) => Linear { slope: 1.0, ..constant(0.0) },
        Node::Negated(inner) => combined(constant(0.0), Operation::Subtract, linear(inner)?, at)?,
        Node::Power(base, exponent, is_negative) => constant(
            fixed(base)?.offset.powf(*exponent as f64 * if *is_negative { -1.0 } else { 1.0 }),
        ),
        Node::Call(function, argument) => constant(call(*function, fixed(argument)?)),
        Node::Chain(first, steps) => {
            let mut total = linear(first)?;
            for step in steps {
                total = combined(total, step.operation, linear(&step.operand)?, step.at)?;
            }
            total
        }
    };
    if value.slope.is_finite() && value.offset.is_finite() {
        Ok(value)
    } else {
        Err(Error::new(at, "this has no finite real value; correct it"))
    }
}

fn call(function: Function, argument: Linear) -> f64 {
    let [cos, sin] = argument.phase();
    match function {
        Function::Sin => sin,
        Function::Cos => cos,
        Function::Tan => sin / cos,
        Function::Cot => cos / sin,
        Function::Sec => 1.0 / cos,
        Function::Csc => 1.0 / sin,
        Function::Sqrt => argument.offset.sqrt(),
    }
}

fn combined(a: Linear, operation: Operation, b: Linear, at: usize) -> Result<Linear, Error> {
    let (slope, offset) = match operation {
        Operation::Add => (a.slope + b.slope, a.offset + b.offset),
        Operation::Subtract => (a.slope - b.slope, a.offset - b.offset),
        Operation::Multiply if a.slope == 0.0 || b.slope == 0.0 => {
            (a.slope * b.offset + a.offset * b.slope, a.offset * b.offset)
        }
        Operation::Divide | Operation::Over if b.slope == 0.0 => {
            (a.slope / b.offset, a.offset / b.offset)
        }
        _ => return Err(Error::new(at, NOT_LINEAR)),
    };
    Ok(Linear { slope, offset, has_pi: a.has_pi || b.has_pi })
}

/// A number that was worked out in floating point. An exact type takes it only if it `is_exact`.
pub(crate) fn rounded<T: Coefficient>(value: f64, is_exact: bool, at: usize) -> Result<T, Error> {
    let size = T::from_decimal(&format!("{:e}", value.abs()))
        .filter(|size| is_exact || size.rounded_size().is_some());
    let message = "this is not rational, so it cannot be read exactly; use rational amplitudes, and phases that are multiples of pi/2";
    size.map(|size| if value < 0.0 { -size } else { size }).ok_or_else(|| Error::new(at, message))
}

/// The value of π, or of a function of a constant.
pub(super) fn value<T: Coefficient>(expression: &Expression<'_>) -> Result<T, Error> {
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
    rounded(linear(expression)?.offset, false, expression.at)
}
