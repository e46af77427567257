//! A surface in sines and cosines as a rational one: each variable that is an angle gives way to the tangent
//! of half its fundamental angle. The image is the same, so it has the same equation.

use syntax::{Error, Expression, Formulas, Function, Node};

use super::constant::rounded;
use super::element::Element;
use super::fraction::Expander;
use crate::{BiPoly, Coefficient, Poly, Surface};

/// The largest denominator in the ratio of two frequencies of one variable.
const MAX_PARTS: i32 = 12;

/// Two rounded frequencies are in a ratio if they are within this share of it.
const SAME_RATIO: f64 = 1e-14;

/// The numerator and the denominator of each coordinate.
pub(super) fn expanded<T: Coefficient>(
    formulas: &Formulas<'_>,
) -> Result<Vec<[BiPoly<T>; 2]>, Error> {
    let variable = super::variable_of_two::<T>(formulas)?;
    let mut uses =
        Uses { angles: Vec::new(), is_a_length: [false; 2], first: formulas.variables[0] };
    formulas.coords.iter().for_each(|x| uses.collect(x));
    let linear = |argument: &Expression<'_>| {
        let [num, den] = Expander::<_, f64>::new(&variable, rounded).expand(argument)?;
        let is_linear = num.total_degree() <= 1 && den.as_constant() == Some(T::one());
        let message = "this is no algebraic surface, since the angle is not a*u + b*v + c; use angles of that form";
        is_linear
            .then(|| [num.coeff(1, 0), num.coeff(0, 1), num.coeff(0, 0)])
            .ok_or_else(|| Error::new(argument.at, message))
    };
    let angles: Vec<[T; 3]> =
        uses.angles.iter().map(|angle| linear(angle)).collect::<Result<_, _>>()?;
    let mut fundamentals = Vec::new();
    for (k, is_a_length) in uses.is_a_length.into_iter().enumerate() {
        let slopes = Vec::from_iter(
            angles.iter().map(|angle| angle[k].clone()).filter(|slope| !slope.is_zero()),
        );
        if is_a_length && !slopes.is_empty() {
            let message = "this is no algebraic surface, since a variable is both an angle and a length, as in a helicoid; keep it inside sines and cosines";
            return Err(Error::new(uses.angles[0].at, message));
        }
        let message = "the frequencies are not in small whole ratios, and with an irrational ratio there is no algebraic surface; write them so";
        fundamentals.push(fundamental(&slopes).ok_or_else(|| Error::new(0, message))?);
    }
    let leaf = |expression: &Expression<'_>| match &expression.node {
        Node::Call(function, argument)
            if *function != Function::Sqrt && argument.has_variable() =>
        {
            Some(
                linear(argument)
                    .and_then(|angle| wave(*function, angle, &fundamentals, expression.at)),
            )
        }
        _ => variable(expression),
    };
    let mut expander = Expander::<_, f64>::new(&leaf, rounded);
    formulas.coords.iter().map(|x| expander.expand(x)).collect()
}

/// Where the variables stand.
struct Uses<'a, 'b> {
    angles: Vec<&'a Expression<'b>>,
    is_a_length: [bool; 2],
    first: &'a str,
}

impl<'a, 'b> Uses<'a, 'b> {
    fn collect(&mut self, expression: &'a Expression<'b>) {
        match &expression.node {
            Node::Variable(name) => self.is_a_length[usize::from(*name != self.first)] = true,
            Node::Call(function, argument) if *function != Function::Sqrt => {
                self.angles.extend(argument.has_variable().then_some(&**argument));
            }
            _ => expression.operands().into_iter().for_each(|operand| self.collect(operand)),
        }
    }
}

fn number<T: Coefficient>(value: i32) -> Option<T> {
    rounded(f64::from(value), true)
}

/// The whole number that a frequency is a multiple of another by, up to the limit on the degree.
fn harmonic<T: Coefficient>(slope: &T, unit: &T) -> Option<i32> {
    let (ratio, most) = (slope.quotient(unit), Surface::MAX_DEGREE as i32 / 2);
    (-most..=most).find(|&k| {
        let gap = number::<T>(k).map(|whole| ratio.clone() - whole);
        gap.is_some_and(|gap| {
            gap.is_zero()
                || gap.rounded_size().is_some_and(|size| size <= SAME_RATIO * f64::from(k.abs()))
        })
    })
}

/// The highest frequency that all are multiples of.
fn fundamental<T: Coefficient>(slopes: &[T]) -> Option<T> {
    let first = slopes.first().cloned().unwrap_or_else(T::one);
    let mut units = (1..=MAX_PARTS).filter_map(|parts| Some(first.quotient(&number(parts)?)));
    units.find(|unit| slopes.iter().all(|slope| harmonic(slope, unit).is_some()))
}

/// The function of an angle. With t = tan(θ/2), e^(iθ) is (1 + it)²/(1 + t²).
fn wave<T: Coefficient>(
    function: Function,
    [a, b, phase]: [T; 3],
    fundamentals: &[T],
    at: usize,
) -> Result<[BiPoly<T>; 2], Error> {
    let turned = || {
        let angle: f64 = phase.rounded_size().and(phase.to_factor().parse().ok())?;
        rounded(angle.cos(), false).zip(rounded(angle.sin(), false))
    };
    let inexact = "this phase cannot be read exactly; write the angle without one";
    let (cos, sin) = if phase.is_zero() {
        (T::one(), T::zero())
    } else {
        turned().ok_or_else(|| Error::new(at, inexact))?
    };
    let [mut cos, mut sin, mut den] = [cos, sin, T::one()].map(BiPoly::constant);
    for (k, slope) in [a, b].iter().enumerate() {
        let times = harmonic(slope, &fundamentals[k]).unwrap_or(0);
        let along = |coeffs: [i32; 3]| {
            let part = BiPoly::new([Poly::from_iter(coeffs.into_iter().filter_map(number::<T>))]);
            if k == 0 { part } else { part.transposed() }
        };
        let [real, imaginary, size] =
            [[1, 0, -1], [0, 2 * times.signum(), 0], [1, 0, 1]].map(along);
        for _ in 0..times.abs() {
            (cos, sin) =
                (&(&cos * &real) - &(&sin * &imaginary), &(&sin * &real) + &(&cos * &imaginary));
            den = &den * &size;
        }
    }
    Ok(match function {
        Function::Cos => [cos, den],
        Function::Tan => [sin, cos],
        Function::Cot => [cos, sin],
        Function::Sec => [den, cos],
        Function::Csc => [den, sin],
        _ => [sin, den],
    })
}
