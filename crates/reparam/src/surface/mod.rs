//! Surfaces that are traced several times in u, in v or in both: P(u, v) ≈ Q(r₁(u), r₂(v)).
//!
//! That is two calls of the curve solver and two linear fits. A map that mixes the variables, as
//! (u + v, uv) does, is not looked for, so finding nothing does not show a surface to be proper.
//!
//! ```
//! let p = "(u^2, v^3, u^2 v^3 + u^4)".parse()?;
//! let found = reparam::surface::reparametrize(&p, &reparam::Options::new(), None)?;
//! assert_eq!(found.indices(), [2, 3]);
//! assert_eq!(found.q().to_string(), "(u, v, u^2 + u*v)");
//! # Ok::<(), reparam::Error>(())
//! ```

mod direction;
mod fit;

use std::f64::consts::PI;
use std::ops::RangeInclusive;

pub use poly::Surface;
use poly::kernel::{norm, peak};
use poly::{BiPoly, Poly, RationalFunction, check_interval};

use crate::accept::Figures;
use crate::rounding::{Rounding, tidied};
use crate::{Error, Options};

/// The look is measured at this many values of each variable.
const POINTS: usize = 12;

/// A surface Q and maps r₁ and r₂ with P(u, v) ≈ Q(r₁(u), r₂(v)).
#[derive(Clone, Debug, PartialEq)]
pub struct Reduction {
    answer: Answer,
    figures: Figures,
}

#[derive(Clone, Debug, PartialEq)]
struct Answer {
    q: Surface,
    r: [RationalFunction; 2],
}

impl Reduction {
    /// The degrees of the two maps. One is 1 if nothing was found in that variable.
    pub fn indices(&self) -> [usize; 2] {
        self.answer.r.each_ref().map(RationalFunction::degree)
    }

    /// The reduced surface.
    pub fn q(&self) -> &Surface {
        &self.answer.q
    }

    /// The maps of u and of v.
    pub fn r(&self) -> &[RationalFunction; 2] {
        &self.answer.r
    }

    /// The point Q(r₁(u), r₂(v)). A pole of a map alone does no harm.
    pub fn eval(&self, u: f64, v: f64) -> Vec<f64> {
        let [[a, b], [c, d]] = [(0, u), (1, v)]
            .map(|(axis, t)| self.answer.r[axis].eval_projective(t.into()).map(|part| part.re));
        let ratio = |parts: &[BiPoly; 2]| {
            let [(i, j), (k, l)] = parts.each_ref().map(BiPoly::degrees);
            let [num, den] = parts.each_ref().map(|part| {
                Poly::from_iter(part.rows().iter().map(|row| row.eval_homogeneous(a, b, i.max(k))))
                    .eval_homogeneous(c, d, j.max(l))
            });
            num / den
        };
        self.answer.q.coords().iter().map(ratio).collect()
    }

    /// The root mean square relative change in P's numerators and denominators that would make it
    /// Q(r₁, r₂), measured on the returned numbers. Each change is a 2-norm of coefficients, with u and v
    /// in the units that make P's lowest and highest terms of one size, so it does not depend on theirs.
    pub fn distance(&self) -> f64 {
        self.figures.distance
    }

    /// How far nine points in ten of Q(r₁, r₂) are from P's, as a share of the surface's size, measured.
    pub fn shape_change(&self) -> f64 {
        self.figures.shape_change
    }
}

/// Reduces a surface in each variable. If nothing is found, Q = P.
///
/// A reduction is returned only if it is within the tolerance and looks like P: over the `region` of u and
/// v, or else over the whole plane. A polynomial surface gets a polynomial answer. Of the options it takes
/// the tolerance, the frame and the digits. It costs O(n³) for degree n in each variable.
pub fn reparametrize(
    p: &Surface,
    options: &Options,
    region: Option<[RangeInclusive<f64>; 2]>,
) -> Result<Reduction, Error> {
    let given = Given::new(p, options.plain_tolerance()?, region.as_ref())?;
    let along = |axis: usize| Options {
        interval: region.as_ref().map(|region| region[axis].clone()),
        ..options.clone()
    };
    let transposed =
        Vec::from_iter(p.coords().iter().map(|parts| parts.each_ref().map(BiPoly::transposed)));
    let [u, v] = given.units;
    let maps = [
        direction::map(p.coords(), [u, v], &along(0)),
        direction::map(&transposed, [v, u], &along(1)),
    ];

    let choices = [[true, true], [true, false], [false, true]].into_iter();
    let mut answers = choices.filter_map(|uses| {
        let [first, second] = [0, 1].map(|axis| {
            if uses[axis] { maps[axis].clone() } else { Some(RationalFunction::identity()) }
        });
        let r = [first?, second?];
        let q = fit::outer(&fit::outer(p.coords(), &r[0], u), &r[1], v);
        Some(given.measured(Answer {
            q: Surface::new(Vec::from_iter(q.into_iter().map(with_unit_constant))).ok()?,
            r,
        }))
    });
    let (answer, figures) = match answers.find(|(_, figures)| figures.pass(options)) {
        Some(found) => {
            tidied(found, options, |found, rounding| Some(given.measured(found.rounded(rounding)?)))
        }
        None => (
            Answer { q: p.clone(), r: [(); 2].map(|()| RationalFunction::identity()) },
            Figures::default(),
        ),
    };
    Ok(Reduction { answer, figures })
}

/// The coordinate with a constant denominator divided out.
fn with_unit_constant([num, den]: [BiPoly; 2]) -> [BiPoly; 2] {
    let divisor = if den.degrees() == (0, 0) { den.coeff(0, 0) } else { 1.0 };
    [num, den].map(|part| part.map(|_, _, c| c / divisor))
}

fn coefficients(part: &BiPoly) -> Vec<f64> {
    part.terms().map(|term| *term.2).collect()
}

impl Answer {
    fn rounded(&self, rounding: Rounding) -> Option<Self> {
        let rounded = |part: &BiPoly| {
            let largest = peak(&coefficients(part));
            part.map(|_, _, &c| rounding.number(c, largest))
        };
        let q = Surface::new(Vec::from_iter(
            self.q.coords().iter().map(|parts| parts.each_ref().map(rounded)),
        ))
        .ok()?;
        let [first, second] = self
            .r
            .each_ref()
            .map(|r| rounding.function(r).filter(|new| new.degree() == r.degree()));
        Some(Self { q, r: [first?, second?] })
    }
}

/// The surface, with what an answer is measured against.
struct Given<'a> {
    p: &'a Surface,
    units: [f64; 2],
    parameters: [Vec<f64>; 2],
}

impl<'a> Given<'a> {
    fn new(
        p: &'a Surface,
        tolerance: f64,
        region: Option<&[RangeInclusive<f64>; 2]>,
    ) -> Result<Self, Error> {
        if p.degrees() == [0, 0] {
            return Err(Error::Constant);
        }
        let (units, mut parameters) =
            (direction::units(p.coords(), tolerance), [Vec::new(), Vec::new()]);
        for (axis, values) in parameters.iter_mut().enumerate() {
            let ends = region.map(|region| check_interval(&region[axis])).transpose()?;
            values.extend((0..POINTS).map(|k| (k as f64 + 0.45) / POINTS as f64).map(|share| {
                match ends {
                    Some((start, end)) if (end - start).is_finite() => {
                        start + share * (end - start)
                    }
                    _ => units[axis] * (PI * (share - 0.5)).tan(),
                }
            }));
        }
        Ok(Self { p, units, parameters })
    }

    fn measured(&self, found: Answer) -> (Answer, Figures) {
        let mut squares = 0.0;
        for (given, outer) in self.p.coords().iter().zip(found.q.coords()) {
            squares += self.squared_errors(
                given,
                &fit::composed(&fit::composed(outer, &found.r[0]), &found.r[1]),
            );
        }
        let distance = (squares / (2 * self.p.coords().len()) as f64).sqrt();
        let mapped = [0, 1]
            .map(|axis| self.parameters[axis].iter().map(|&t| found.r[axis].eval(t)).collect());
        let figures = Figures::new(
            distance,
            &points(self.p, &self.parameters),
            &points(&found.q, &mapped),
            false,
        );
        (found, figures)
    }

    /// The sum of the squared relative errors of the two parts, for the best common factor.
    fn squared_errors(&self, given: &[BiPoly; 2], found: &[BiPoly; 2]) -> f64 {
        if given[0].terms().next().is_none() {
            return if found[0].terms().next().is_none() { 0.0 } else { f64::INFINITY };
        }
        let pairs = [0, 1].map(|k| {
            let [a, b] = [&given[k], &found[k]].map(|part| direction::in_units(part, self.units));
            let size = norm(&coefficients(&a));
            [a, b].map(|part| part.map(|_, _, c| c / size))
        });
        let dot =
            |a: &BiPoly, b: &BiPoly| a.terms().map(|(i, j, c)| c * b.coeff(i, j)).sum::<f64>();
        let factor = pairs.iter().map(|[a, b]| dot(a, b)).sum::<f64>()
            / pairs.iter().map(|[_, b]| dot(b, b)).sum::<f64>();
        pairs
            .iter()
            .map(|[a, b]| norm(&coefficients(&(a - &b.map(|_, _, c| c * factor)))).powi(2))
            .sum()
    }
}

/// The points over a grid.
fn points(surface: &Surface, [us, vs]: &[Vec<f64>; 2]) -> Vec<Vec<f64>> {
    let mut points = Vec::new();
    for &u in us {
        let line = Vec::from_iter(
            surface.coords().iter().map(|parts| parts.each_ref().map(|part| part.at_x(u))),
        );
        points.extend(
            vs.iter().map(|&v| line.iter().map(|[num, den]| num.eval(v) / den.eval(v)).collect()),
        );
    }
    points
}
