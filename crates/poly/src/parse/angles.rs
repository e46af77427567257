//! Sines and cosines to series: first the frequencies, for their common period, and then the formulas.

use syntax::{Error, Expression, Formulas, Function, Node, Operation, Step};

use super::constant::{Constant, Conversion, Linear, Real};
use super::element::Element;
use super::fraction::{Expander, whole};
use crate::Coefficient;
use crate::figures::{LARGEST_DENOMINATOR, LARGEST_NUMERATOR};
use crate::trigonometric::{MAX_HARMONICS, Series};

/// Two frequencies are taken to be in a ratio if they are within this share of it.
const SAME_RATIO: f64 = 1e-14;

/// A curve as ratios of series in the angle `frequency`·t.
#[derive(Debug)]
pub struct Waves<T, N> {
    /// Each numerator and denominator.
    pub coords: Vec<[Series<T>; 2]>,
    /// The highest that all others are multiples of.
    pub frequency: N,
    /// Whether every multiple of the frequency is printed without rounding.
    pub is_simple: bool,
}

/// Expands the formulas. A frequency that is only near a multiple of the fundamental one is read as that
/// multiple, with a phase that moves as t runs over `parameters`. So an enclosure of the parameters
/// gives an enclosure of the curve.
pub(crate) fn expanded<T: Coefficient, N: Real>(
    formulas: &Formulas<'_>,
    parameters: N,
    convert: Conversion<N, T>,
) -> Result<Waves<T, N>, Error> {
    let polar = formulas.is_polar.then(|| cartesian(&formulas.coords[0]));
    let coords = polar.as_ref().unwrap_or(&formulas.coords);
    let mut frequencies = Vec::from_iter(formulas.is_polar.then(|| (Constant::whole(1), 0)));
    for formula in &formulas.coords {
        collect(formula, &mut frequencies)?;
    }
    let frequency = fundamental(&frequencies)?;
    let leaf = |expression: &Expression<'_>| match &expression.node {
        Node::Call(function, argument) if *function != Function::Sqrt => {
            let angle = Linear::of(argument).and_then(|angle| {
                as_harmonic(angle, &frequency, parameters, convert, expression.at)
            });
            Some(angle.map(|(harmonic, phase)| wave(*function, harmonic, phase)))
        }
        _ => None,
    };
    let mut expander = Expander::new(&leaf, convert);
    let coords = coords.iter().map(|x| expander.expand(x)).collect::<Result<_, _>>()?;
    let is_simple = frequency.ratio().is_some_and(|[num, den]| {
        num as f64 * MAX_HARMONICS as f64 <= LARGEST_NUMERATOR && den <= LARGEST_DENOMINATOR.into()
    });
    Ok(Waves { coords, frequency: frequency.value, is_simple })
}

/// r·cos t and r·sin t.
fn cartesian<'a>(radius: &Expression<'a>) -> Vec<Expression<'a>> {
    let at = radius.at;
    let along = |function| {
        let angle = Expression { at, node: Node::Variable("") };
        let operand = Expression { at, node: Node::Call(function, angle.into()) };
        let step = Step { at, operation: Operation::Multiply, operand };
        Expression { at, node: Node::Chain(radius.clone().into(), vec![step]) }
    };
    vec![along(Function::Cos), along(Function::Sin)]
}

/// Adds each frequency with its place. Fails if the variable is anywhere but in an angle.
fn collect<N: Real>(
    expression: &Expression<'_>,
    frequencies: &mut Vec<(Constant<N>, usize)>,
) -> Result<(), Error> {
    let refuse = |message: &str| Err(Error::new(expression.at, message));
    match &expression.node {
        Node::Variable(_) => refuse(
            "this is no algebraic curve, since the variable is both an angle and a length; keep it inside sines and cosines",
        ),
        Node::Call(Function::Sqrt, argument) if argument.has_variable() => refuse(
            "a root of the variable is not rational in sines and cosines; take roots only of constants",
        ),
        Node::Call(_, argument) => {
            let slope = Linear::<N>::of(argument)?.slope;
            let size = slope.value.to_double();
            if size != 0.0 {
                frequencies.push((if size < 0.0 { -slope } else { slope }, expression.at));
            }
            Ok(())
        }
        _ => {
            expression.operands().into_iter().try_for_each(|operand| collect(operand, frequencies))
        }
    }
}

/// The highest frequency that all are whole multiples of: the first, divided by a whole number.
fn fundamental<N: Real>(frequencies: &[(Constant<N>, usize)]) -> Result<Constant<N>, Error> {
    let first = frequencies.first().map_or(Constant::whole(1), |first| first.0.clone());
    let (size, mut parts) = (first.value.to_double(), 1);
    let mut highest = size;
    for (frequency, at) in frequencies {
        let frequency = frequency.value.to_double();
        highest = highest.max(frequency);
        let divides = |&parts: &i32| {
            let harmonic = frequency / size * f64::from(parts);
            (harmonic - harmonic.round()).abs() <= SAME_RATIO * harmonic
        };
        let is_within_limit =
            |&parts: &i32| highest / size * f64::from(parts) < MAX_HARMONICS as f64 + 0.5;
        let finer = (1..).map(|times| times * parts).take_while(is_within_limit).find(divides);
        parts = finer.ok_or_else(|| {
            Error::past_limit(*at, format!(
                "with this frequency there is no common period of at most {MAX_HARMONICS} harmonics, and with an \
                 irrational ratio there is no algebraic curve; write the frequencies in small whole ratios"
            ))
        })?;
    }
    Ok(first / Constant::whole(parts))
}

/// The angle as a multiple of the fundamental one, which may be negative, and the cosine and the sine
/// of what is left.
fn as_harmonic<T, N: Real>(
    Linear { slope, offset }: Linear<N>,
    frequency: &Constant<N>,
    parameters: N,
    convert: Conversion<N, T>,
    at: usize,
) -> Result<(i32, [T; 2]), Error> {
    let harmonic = (slope.value.to_double() / frequency.value.to_double()).round() as i32;
    let detuning = slope + frequency.clone() * Constant::whole(-harmonic);
    let drift = detuning.value * parameters;
    let phase =
        if drift.is_zero() { offset.cos_and_sin() } else { (offset.value + drift).cos_and_sin() };
    let message = if detuning.is_zero() {
        "the sine or the cosine of this phase is not rational, so it cannot be read exactly; use phases that are multiples of pi/2"
    } else {
        "this frequency cannot be read exactly; write it as a small whole ratio of the others"
    };
    match phase.map(|value| convert(value, detuning.is_zero() && offset.is_on_an_axis())) {
        [Some(cos), Some(sin)] => Ok((harmonic, [cos, sin])),
        _ => Err(Error::new(at, message)),
    }
}

/// The function of a harmonic, shifted by the phase with this cosine and sine.
fn wave<T: Coefficient>(function: Function, harmonic: i32, [cos, sin]: [T; 2]) -> [Series<T>; 2] {
    let term = |of_cos: T, of_sin: T| {
        let placed = |value: T| {
            let zeros = std::iter::repeat_n(T::zero(), harmonic.unsigned_abs() as usize);
            Vec::from_iter(zeros.chain([value]))
        };
        Series::new(placed(of_cos), placed(if harmonic < 0 { -of_sin } else { of_sin }))
    };
    let (cosine, sine) = (term(cos.clone(), -sin.clone()), term(sin, cos));
    let one = Element::constant(T::one());
    match function {
        Function::Cos => whole(cosine),
        Function::Tan => [sine, cosine],
        Function::Cot => [cosine, sine],
        Function::Sec => [one, cosine],
        Function::Csc => [one, sine],
        _ => whole(sine),
    }
}
