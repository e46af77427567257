//! The points of P and of Q(R) at many parameters.

use poly::kernel::Few;
use poly::{Curve, Poly, RationalFunction, Scalar, vectorized};

/// Parameters that are evaluated side by side.
pub(super) const LANES: usize = 8;

/// One number for each parameter of a block.
pub(super) type Lanes<T> = [T; LANES];

/// Parameters, each in the chart where it is at most about 1, so that no power overflows.
#[derive(Clone, Copy)]
pub(super) struct Block<T> {
    /// t, or 1/t if it is outside.
    at: Lanes<T>,
    /// 1 if it is outside, and else 0. A comparison gives a vector its mask sooner than a list of `bool` does.
    outside: Lanes<f64>,
}

impl<T: Scalar> Block<T> {
    /// The parameters `num`/`den`.
    #[inline(always)]
    pub(super) fn new(num: Lanes<T>, den: Lanes<T>) -> Self {
        let mut block = Self { at: num, outside: [0.0; LANES] };
        for lane in 0..LANES {
            let is_outside = num[lane].size() > den[lane].size();
            let (small, large) =
                if is_outside { (den[lane], num[lane]) } else { (num[lane], den[lane]) };
            block.at[lane] = small.quotient(&large);
            block.outside[lane] = if is_outside { 1.0 } else { 0.0 };
        }
        block
    }

    /// One parameter in every lane.
    pub(super) fn at(t: T) -> Self {
        Self::new([t; LANES], [T::one(); LANES])
    }

    /// The coefficients that Horner's rule takes in at this step: rising outside, and falling inside.
    #[inline(always)]
    fn terms(&self, p: &Poly<T>, degree: usize, step: usize) -> Lanes<T> {
        let (low, high, mut terms) = (p.coeff(step), p.coeff(degree - step), self.at);
        for (term, outside) in terms.iter_mut().zip(self.outside) {
            *term = if outside > 0.0 { low } else { high };
        }
        terms
    }

    /// The values of a form of this degree by Horner's rule, plain or compensated as in
    /// [`Poly::eval_compensated`].
    #[inline(always)]
    fn form<const COMPENSATED: bool>(&self, p: &Poly<T>, degree: usize) -> Lanes<T> {
        let (mut sum, mut correction) = (self.terms(p, degree, 0), [T::zero(); LANES]);
        for step in 1..degree + 1 {
            let terms = self.terms(p, degree, step);
            for lane in 0..LANES {
                if COMPENSATED {
                    let (next, error) = terms[lane].add_product_wide(sum[lane], self.at[lane]);
                    sum[lane] = next;
                    correction[lane] = error.add_product(correction[lane], self.at[lane]);
                } else {
                    sum[lane] = terms[lane].add_product(sum[lane], self.at[lane]);
                }
            }
        }
        if COMPENSATED {
            sum.iter_mut().zip(correction).for_each(|(sum, correction)| *sum += correction);
        }
        sum
    }
}

/// The positions of the parameters at which a polynomial is below this share of the sum of its terms' sizes.
pub(super) fn vanishing<T: Scalar>(p: &Poly<T>, blocks: &[Block<T>], share: f64) -> Vec<usize> {
    let (sizes, mut positions) = (p.map(|c| T::from(c.abs())), Vec::new());
    vectorized!(for (b, block) in blocks.iter().enumerate() {
        let mut at_sizes = *block;
        at_sizes.at.iter_mut().for_each(|t| *t = t.abs().into());
        let values = block.form::<false>(p, p.degree());
        let terms = at_sizes.form::<false>(&sizes, p.degree());
        // Opaque, so that the tests do not shape the vectors of the sums.
        let (values, terms) = std::hint::black_box((values, terms));
        for lane in 0..LANES {
            if values[lane].abs() < share * terms[lane].abs() {
                positions.push(b * LANES + lane);
            }
        }
    });
    positions
}

/// Whether two coordinates have the same denominator as a form, which takes the same degree too.
#[inline]
pub(super) fn have_one_denominator<T: Scalar>(
    a: &RationalFunction<T>,
    b: &RationalFunction<T>,
) -> bool {
    a.degree() == b.degree() && a.den() == b.den()
}

/// The values of the curve at `map`(t), or else at t: each coordinate on the first block, then each on the
/// next. A value is not finite at a pole.
pub(super) fn points<T: Scalar, const COMPENSATED: bool>(
    curve: &Curve<T>,
    map: Option<&RationalFunction<T>>,
    blocks: &[Block<T>],
) -> Vec<Lanes<T>> {
    let coords = curve.coords();
    let mut shares_den = Few::<bool, 16>::new();
    for (k, x) in coords.iter().enumerate() {
        shares_den.push(k > 0 && have_one_denominator(x, &coords[k - 1]));
    }
    let mut values = Vec::with_capacity(blocks.len() * coords.len());
    vectorized!(for given in blocks {
        let block = match map {
            Some(r) => Block::new(
                given.form::<COMPENSATED>(r.num(), r.degree()),
                given.form::<COMPENSATED>(r.den(), r.degree()),
            ),
            None => *given,
        };
        let mut den = block.at;
        for (x, &shares_den) in coords.iter().zip(&shares_den) {
            if !shares_den {
                den = block.form::<COMPENSATED>(x.den(), x.degree());
            }
            let mut value = block.form::<COMPENSATED>(x.num(), x.degree());
            for lane in 0..LANES {
                value[lane] = value[lane].quotient(&den[lane]);
            }
            values.push(if x.num().is_zero() { [T::zero(); LANES] } else { value });
        }
    });
    values
}

/// One such point.
pub(crate) fn point<T: Scalar>(
    curve: &Curve<T>,
    map: Option<&RationalFunction<T>>,
    t: T,
) -> Vec<T> {
    points::<T, true>(curve, map, &[Block::at(t)]).iter().map(|lanes| lanes[0]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const PARAMETERS: [Lanes<f64>; 2] = [
        [-9.0, -3.0, -1.0, -0.5, 0.0, 0.25, 1.0, 1.5],
        [2.0, 2.001, 2.5, 3.0, 5.0, 10.0, 1e3, 1e9],
    ];

    fn blocks() -> [Block<f64>; 2] {
        PARAMETERS.map(|t| Block::new(t, [1.0; LANES]))
    }

    #[test]
    fn each_lane_holds_its_coordinate_of_the_composition() {
        let q: Curve = "(t/(t^2 + 1), (t^2 - 3)/(t^2 + 1), 0, t^3 + 2)".parse().unwrap();
        let r: RationalFunction = "(t^2 + 1)/(t - 4)".parse().unwrap();
        let found = points::<f64, true>(&q, Some(&r), &blocks());
        for (i, t) in PARAMETERS.into_iter().flatten().enumerate() {
            let s = (t * t + 1.0) / (t - 4.0);
            let truth = [s / (s * s + 1.0), (s * s - 3.0) / (s * s + 1.0), 0.0, s * s * s + 2.0];
            for (k, x) in truth.into_iter().enumerate() {
                assert!((found[i / LANES * 4 + k][i % LANES] - x).abs() <= 1e-13 * x.abs());
            }
        }
    }

    #[test]
    fn a_polynomial_vanishes_only_round_its_multiple_root() {
        let p: Poly = "(t - 2)^6".parse().unwrap();
        assert_eq!(vanishing(&p, &blocks(), 1e-13), [8, 9]);
    }
}
