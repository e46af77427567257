//! One function as a chain of functions.

mod refine;

use std::f64::consts::PI;

use poly::{Curve, Poly, RationalFunction};

use crate::accept::Figures;
use crate::frame::{significant, unit};
use crate::nearest::descent_cost;
use crate::rounding::tidied;
use crate::{Digits, Error, NOISE_LIMIT, Options, distance, reparametrize_with};

/// An outer part has its function's noise magnified, so it is split at this multiple of the tolerance.
/// The whole chain is held to the tolerance itself.
const MAGNIFICATION: f64 = 1e3;

/// The look is measured at this many parameters.
const POINTS: usize = 64;

/// Functions whose composition is near a given one.
#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    parts: Vec<RationalFunction>,
    figures: Figures,
    is_capped: bool,
}

impl Chain {
    /// The functions, outermost first. There is one, the given function, if no chain was found.
    pub fn parts(&self) -> &[RationalFunction] {
        &self.parts
    }

    /// The root mean square relative change in the given numerator and denominator that would make
    /// them those of the whole chain, measured as [`distance`](crate::distance()) is.
    pub fn distance(&self) -> f64 {
        self.figures.distance
    }

    /// How far the chain's values are from the function's, as a share of their spread, measured.
    pub fn shape_change(&self) -> f64 {
        self.figures.shape_change
    }

    /// Whether the cap on work left some split of the outermost part untried. That happens from degree
    /// 1000 or so.
    pub fn is_capped(&self) -> bool {
        self.is_capped
    }

    /// The value of the whole chain.
    pub fn eval(&self, t: f64) -> f64 {
        value(&self.parts, t)
    }
}

/// The longest chain found with f ≈ g₁(g₂(…)), where each part has degree 2 or more.
///
/// A function is the curve (f, f). Each divisor of its degree is asked for as the index, least first,
/// and the search goes on with Q. A split is kept only if the whole chain is then within the tolerance
/// and looks like f. A polynomial has polynomial parts. Of the options it takes the tolerance, the frame
/// and the digits. It costs one reduction for each divisor, and the work on those that fail is capped.
///
/// ```
/// let chain = reparam::decompose(&"t^4 + 2t^2 + 3".parse()?, &reparam::Options::new())?;
/// assert_eq!(chain.parts()[0].to_string(), "t^2 + 2*t + 3");
/// assert_eq!(chain.parts()[1].to_string(), "t^2");
/// # Ok::<(), reparam::Error>(())
/// ```
pub fn decompose(f: &RationalFunction, options: &Options) -> Result<Chain, Error> {
    let given = Given::new(f, options.plain_tolerance()?)?;
    let mut found = (vec![f.clone()], Figures::default());
    let mut work = Work { left: options.budget, is_capped: false };
    while let Some(longer) = split(&given, &found.0, options, &mut work) {
        found = longer;
    }
    if found.0.len() > 1 {
        found = tidied(found, options, |parts, rounding| {
            given.measured(parts.iter().map(|part| rounding.function(part)).collect::<Option<_>>()?)
        });
    }
    Ok(Chain { parts: found.0, figures: found.1, is_capped: work.is_capped })
}

/// The operations that may still be spent on splits that fail.
struct Work {
    left: f64,
    is_capped: bool,
}

/// g and tᵏ, if f is g(tᵏ) to the last bit. That needs no search, whatever the degree.
fn in_a_power(f: &RationalFunction, k: usize) -> Option<[RationalFunction; 2]> {
    let is_there = |(power, c): (usize, &f64)| power % k == 0 || *c == 0.0;
    if !f.parts().iter().all(|part| part.coeffs().iter().enumerate().all(is_there)) {
        return None;
    }
    let [num, den] = f.parts().map(|part| part.coeffs().iter().copied().step_by(k).collect());
    let power = RationalFunction::polynomial(Poly::identity().pow(k));
    Some([RationalFunction::new(num, den).ok()?, power.ok()?])
}

/// The chain with its outermost part split in two.
fn split(
    given: &Given,
    parts: &[RationalFunction],
    options: &Options,
    work: &mut Work,
) -> Option<(Vec<RationalFunction>, Figures)> {
    work.is_capped = false;
    let (outer, inner) = parts.split_first()?;
    let loose = (MAGNIFICATION * options.tolerance).min(NOISE_LIMIT).max(options.tolerance);
    let search = options.clone().digits(Digits::Full).tolerance(if inner.is_empty() {
        options.tolerance
    } else {
        loose
    });
    let tops = profiles(outer)
        .into_iter()
        .filter_map(|sizes| Some(*significant(&sizes, options.tolerance)?.end()));
    let (degrees, curve) = ([outer.degree(), tops.max()?], doubled(outer).ok()?);
    let is_divisor =
        |index: &usize| degrees.iter().any(|degree| degree % index == 0 && degree > index);
    (2..outer.degree()).filter(is_divisor).find_map(|index| {
        let new = in_a_power(outer, index).or_else(|| {
            let cost = descent_cost(outer.degree(), index);
            if 2.0 * cost > work.left {
                work.is_capped = true;
                return None;
            }
            let found = reparametrize_with(&curve, &search.clone().index(index).budget(work.left));
            let found = found.ok().filter(|found| found.is_acceptable() && found.q().degree() > 1);
            work.left -= if found.is_none() { cost } else { 0.0 };
            found.map(|found| [found.q().coords()[0].clone(), found.r().clone()])
        })?;
        let mut longer = given.measured([&new, inner].concat())?;
        if !longer.1.pass(options) && !inner.is_empty() {
            longer = given.measured(refine::nearer(&given.curve.coords()[0], longer.0)?)?;
        }
        Some(longer).filter(|(_, figures)| figures.pass(options))
    })
}

/// A curve whose distance is that of the function alone.
fn doubled(f: &RationalFunction) -> Result<Curve, poly::Error> {
    Curve::new([f.clone(), f.clone()])
}

fn profiles(f: &RationalFunction) -> [Vec<f64>; 2] {
    f.parts().map(|part: &Poly| part.coeffs().iter().map(|c| c.abs()).collect())
}

fn composed(parts: &[RationalFunction]) -> Option<RationalFunction> {
    parts
        .iter()
        .rev()
        .try_fold(RationalFunction::identity(), |inner, part| part.compose(&inner).ok())
}

fn value(parts: &[RationalFunction], t: f64) -> f64 {
    parts.iter().rev().fold(t, |inner, part| part.eval(inner))
}

struct Given {
    curve: Curve,
    parameters: Vec<f64>,
    values: Vec<Vec<f64>>,
}

impl Given {
    fn new(f: &RationalFunction, tolerance: f64) -> Result<Self, Error> {
        if f.degree() == 0 {
            return Err(Error::Constant);
        }
        let unit = unit(&profiles(f), tolerance);
        let parameters = Vec::from_iter(
            (0..POINTS).map(|k| unit * (PI * ((k as f64 + 0.4) / POINTS as f64 - 0.5)).tan()),
        );
        let values = parameters.iter().map(|&t| vec![f.eval(t)]).collect();
        Ok(Self { curve: doubled(f)?, parameters, values })
    }

    fn measured(&self, parts: Vec<RationalFunction>) -> Option<(Vec<RationalFunction>, Figures)> {
        let inner = composed(&parts[1..])?;
        let distance = distance(&self.curve, &doubled(&parts[0]).ok()?, &inner).ok()?;
        let values = Vec::from_iter(self.parameters.iter().map(|&t| vec![value(&parts, t)]));
        Some((parts, Figures::new(distance, &self.values, &values, false)))
    }
}
