//! Reading a curve from text: first the frequencies, for their common period, and then the formulas.

use std::f64::consts::TAU;
use std::str::FromStr;

use syntax::{Expression, Formulas, Function as Call, Layout, Node, Operation};

use super::{Curve, Function, MAX_HARMONICS, Series};
use crate::parse::fraction::{Element, Expander, Fraction, whole};
use crate::parse::{Linear, linear, rounded};
use crate::{Coefficient, Error, Notes};

type Parts<T> = [Series<T>; 2];

/// Two frequencies are in a ratio if they are within this share of it.
const SAME_RATIO: f64 = 1e-14;

/// A coefficient below this share of the terms that made it is what their rounding left.
const DEBRIS: f64 = 4.0 * f64::EPSILON;

impl<T: Coefficient> Curve<T> {
    /// Reads a curve as `FromStr` does, and takes notes.
    #[doc(hidden)]
    pub fn read(text: &str, notes: &mut Notes) -> Result<Self, Error> {
        let located = |error| Error::in_text(text, error);
        let formulas = Formulas::read(text, Layout::Curve).map_err(located)?;
        let (fractions, frequency) = expanded(&formulas).map_err(located)?;
        notes.take_from(formulas);
        let coords = fractions.into_iter().map(|[num, den]| Function::new(num, den));
        Self::new(coords.collect::<Result<Vec<_>, _>>()?, TAU / frequency)
    }
}

impl<T: Coefficient> FromStr for Curve<T> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text, &mut Notes::default())
    }
}

/// The coordinates, and the frequency of their angle.
fn expanded<T: Coefficient>(
    formulas: &Formulas<'_>,
) -> Result<(Vec<Parts<T>>, f64), syntax::Error> {
    let mut frequencies = Vec::from_iter(formulas.is_polar.then_some((1.0, 0)));
    for formula in &formulas.coords {
        collect(formula, &mut frequencies)?;
    }
    let frequency = fundamental(&frequencies)?;
    let leaf = |expression: &Expression<'_>| match &expression.node {
        Node::Call(call, argument) if *call != Call::Sqrt => {
            Some(linear(argument).and_then(|angle| wave(*call, angle, frequency, expression.at)))
        }
        _ => None,
    };
    let (mut expander, mut coords) = (Expander::new(&leaf), Vec::new());
    for formula in &formulas.coords {
        coords.push(expander.value(formula)?);
    }
    if formulas.is_polar {
        let (radius, angle) = (coords.remove(0), Linear { slope: 1.0, offset: 0.0, has_pi: false });
        for call in [Call::Cos, Call::Sin] {
            coords.push(expander.combine(
                &radius,
                Operation::Multiply,
                &wave(call, angle, frequency, 0)?,
                0,
            )?);
        }
    }
    Ok((coords, frequency))
}

/// Adds each frequency with its place. Fails if the variable is anywhere but in an angle.
fn collect(
    expression: &Expression<'_>,
    frequencies: &mut Vec<(f64, usize)>,
) -> Result<(), syntax::Error> {
    let refuse = |message: &str| Err(syntax::Error::new(expression.at, message));
    match &expression.node {
        Node::Variable(_) => refuse(
            "this is no algebraic curve, since the variable is both an angle and a length; keep it inside sines and cosines",
        ),
        Node::Call(Call::Sqrt, argument) if argument.has_variable() => refuse(
            "a root of the variable is not rational in sines and cosines; take roots only of constants",
        ),
        Node::Call(_, argument) => {
            frequencies.extend(
                Some((linear(argument)?.slope.abs(), expression.at)).filter(|found| found.0 > 0.0),
            );
            Ok(())
        }
        _ => {
            expression.operands().into_iter().try_for_each(|operand| collect(operand, frequencies))
        }
    }
}

/// The highest frequency that all are whole multiples of.
fn fundamental(frequencies: &[(f64, usize)]) -> Result<f64, syntax::Error> {
    let mut highest = frequencies.first().map_or(1.0, |first| first.0);
    let mut common = highest;
    for &(frequency, at) in frequencies {
        highest = highest.max(frequency);
        let divides = |candidate: &f64| {
            (frequency / candidate - (frequency / candidate).round()).abs()
                <= SAME_RATIO * frequency / candidate
        };
        let candidates = (1..).map(|parts| common / f64::from(parts));
        let mut within_limit =
            candidates.take_while(|candidate| highest / candidate < MAX_HARMONICS as f64 + 0.5);
        common = within_limit.find(divides).ok_or_else(|| {
            syntax::Error::past_limit(at, format!(
                "with this frequency there is no common period of at most {MAX_HARMONICS} harmonics, and with an \
                 irrational ratio there is no algebraic curve; write the frequencies in small whole ratios"
            ))
        })?;
    }
    Ok(common)
}

/// The function of an angle, in harmonics of the frequency.
fn wave<T: Coefficient>(
    call: Call,
    angle: Linear,
    frequency: f64,
    at: usize,
) -> Fraction<Series<T>> {
    let (harmonic, [cos, sin]) = ((angle.slope.abs() / frequency).round() as usize, angle.phase());
    let term = |of_cos: f64, of_sin: f64| {
        let placed = |value: f64| {
            let mut terms = vec![T::zero(); harmonic];
            terms.push(rounded(value, angle.quarters().is_some(), at)?);
            Ok(terms)
        };
        Ok(Series::new(placed(of_cos)?, placed(of_sin * angle.slope.signum())?))
    };
    let (cosine, sine, one) = (term(cos, -sin)?, term(sin, cos)?, Series::constant(T::one()));
    Ok(match call {
        Call::Cos => whole(cosine),
        Call::Tan => [sine, cosine],
        Call::Cot => [cosine, sine],
        Call::Sec => [one, cosine],
        Call::Csc => [one, sine],
        _ => whole(sine),
    })
}

impl<T: Coefficient> Element for Series<T> {
    type Scalar = T;

    const LIMIT: &str = "this is past the limit of 512 harmonics; give fewer";

    fn constant(value: T) -> Self {
        Series::constant(value)
    }

    fn as_constant(&self) -> Option<T> {
        (self.harmonics() == 0).then(|| self.cos()[0].clone())
    }

    fn coefficients(&self) -> impl Iterator<Item = &T> {
        self.cos().iter().chain(self.sin())
    }

    fn each(&self, change: impl Fn(&T) -> T) -> Self {
        self.map(change)
    }

    fn plus(&self, other: &Self) -> Self {
        self.zip(other, |a, b| {
            let (scale, sum) = (a.rounded_size(), a + b);
            let is_debris =
                sum.rounded_size().zip(scale).is_some_and(|(size, scale)| size <= DEBRIS * scale);
            if is_debris { T::zero() } else { sum }
        })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        (self.harmonics() + other.harmonics() <= MAX_HARMONICS).then(|| Series::times(self, other))
    }
}
