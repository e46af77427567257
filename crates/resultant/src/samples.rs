//! Points of a plane curve at every scale of its parameter, and an equation's terms there.

use std::f64::consts::PI;

use poly::kernel::unit_scale;
use poly::noise::envelope;
use poly::{BiPoly, Complex64, Poly, RationalFunction};

use crate::Scaled;

/// Parameters spread evenly over the real line, for each unit of degree.
const PER_DEGREE: usize = 8;

/// Parameters of each sign spread over the decades in which the curve's terms take turns to lead.
const PER_SIGN: usize = 48;

/// The decades reach this factor beyond the roots, so that the end terms lead there.
const BEYOND: f64 = 32.0;

/// An offset that keeps the parameters away from simple numbers, where poles and cusps are put.
const OFFSET: f64 = 0.37;

pub(crate) type Plane = [RationalFunction<Complex64>; 2];

/// One term of an equation, with its value at a point in the unit of the largest term there.
pub(crate) struct Term {
    pub(crate) powers: (usize, usize),
    pub(crate) value: Complex64,
}

/// The terms of an equation at one point.
pub(crate) struct Sample {
    pub(crate) terms: Vec<Term>,
    /// The sum of their sizes.
    size: f64,
    /// |x·∂f/∂x| + |y·∂f/∂y|: what a relative change in the point does to the sum.
    slope: f64,
}

impl Sample {
    pub(crate) fn sum(&self, is_counted: impl Fn(&Term) -> bool) -> f64 {
        self.terms
            .iter()
            .filter(|term| is_counted(term))
            .map(|term| term.value)
            .sum::<Complex64>()
            .norm()
    }

    /// A value as a share of the size of the terms.
    pub(crate) fn share_of_terms(&self, value: f64) -> f64 {
        if value == 0.0 { 0.0 } else { value / self.size }
    }

    /// The relative movement of the point that makes up for a value, to first order.
    pub(crate) fn movement(&self, value: f64) -> f64 {
        if value == 0.0 { 0.0 } else { value / self.slope }
    }
}

/// The terms of `f` at each sampled point of the curve that is not a pole.
pub(crate) fn samples(f: &BiPoly<Complex64>, curve: &Plane) -> Vec<Sample> {
    samples_at(f, curve, parameters(curve).into_iter().map(Complex64::from))
}

/// The same at these parameters.
pub(crate) fn samples_at(
    f: &BiPoly<Complex64>,
    curve: &Plane,
    parameters: impl Iterator<Item = Complex64>,
) -> Vec<Sample> {
    let (width, height) = f.degrees();
    let mut samples = Vec::new();
    for t in parameters {
        let (Some(x), Some(y)) = (value(&curve[0], t), value(&curve[1], t)) else { continue };
        let powers = |z, top: usize| Vec::from_iter((0..=top).map(|power| Scaled::pow(z, power)));
        let (xs, ys) = (powers(x, width), powers(y, height));
        let values = f.terms().map(|(i, j, &c)| Scaled::new(c).times(xs[i]).times(ys[j]));
        let values = Scaled::level(&values.collect::<Vec<_>>());
        let terms: Vec<Term> = f
            .terms()
            .zip(values)
            .map(|((i, j, _), value)| Term { powers: (i, j), value })
            .collect();
        let (mut size, mut slopes) = (0.0, [Complex64::ZERO; 2]);
        for &Term { powers: (i, j), value } in &terms {
            size += value.norm();
            slopes = [slopes[0] + value * i as f64, slopes[1] + value * j as f64];
        }
        samples.push(Sample { terms, size, slope: slopes[0].norm() + slopes[1].norm() });
    }
    samples
}

fn parameters(curve: &Plane) -> Vec<f64> {
    let (mut smallest, mut largest) = (f64::INFINITY, 0.0_f64);
    for part in curve.iter().flat_map(RationalFunction::parts) {
        let sizes = part.coeffs().iter().map(|c| c.norm()).skip_while(|&size| size == 0.0);
        // The slopes of the Newton polygon are the sizes of the roots.
        for edge in envelope(&sizes.collect::<Vec<_>>()).windows(2) {
            (smallest, largest) = (smallest.min(edge[0] / edge[1]), largest.max(edge[0] / edge[1]));
        }
    }
    let (low, high) = ((smallest.min(1.0) / BEYOND).ln(), (largest.max(1.0) * BEYOND).ln());
    let share = |k: usize, count: usize| (k as f64 + OFFSET) / count as f64;
    let count = PER_DEGREE * (curve[0].degree() + curve[1].degree() + 1);
    let even = (0..count).map(|k| (PI * (share(k, count) - 0.5)).tan());
    let sizes = (0..PER_SIGN).map(|k| (low + (high - low) * share(k, PER_SIGN)).exp());
    even.chain(sizes.flat_map(|size| [size, -size])).collect()
}

/// A coordinate at `t`, in compensated arithmetic. `None` at a pole or out of range.
fn value(x: &RationalFunction<Complex64>, t: Complex64) -> Option<Scaled<Complex64>> {
    let [num, den] = x.parts().map(|part| {
        let scale = unit_scale(part.coeffs());
        let unit: Poly<Complex64> = part.map(|c| c * scale);
        let value = unit.eval_compensated(t);
        value.is_finite().then(|| Scaled::new(value).times(Scaled::new(scale.into()).recip()))
    });
    Some(num?.times(den.filter(|den| den.mantissa() != Complex64::ZERO)?.recip()))
}
