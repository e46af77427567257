//! The points of P and of Q(R) at many parameters.

use poly::kernel::{Few, zeros};
use poly::{Curve, Poly, RationalFunction, Scalar, unrolled, vectorized};

/// Parameters that are evaluated side by side.
pub(super) const LANES: usize = 8;

/// Parameters, each in the chart where it is at most about 1, so that no power overflows.
#[derive(Clone, Copy)]
pub(super) struct Block<T> {
    /// t, or 1/t if it is outside.
    at: [T; LANES],
    is_outside: [bool; LANES],
}

impl<T: Scalar> Block<T> {
    /// The parameters `num`/`den`.
    #[inline(always)]
    pub(super) fn new(num: [T; LANES], den: [T; LANES]) -> Self {
        let mut block = Self { at: num, is_outside: [false; LANES] };
        for lane in 0..LANES {
            let is_outside = num[lane].size() > den[lane].size();
            let (small, large) =
                if is_outside { (den[lane], num[lane]) } else { (num[lane], den[lane]) };
            (block.at[lane], block.is_outside[lane]) = (small.quotient(&large), is_outside);
        }
        block
    }

    /// One parameter in every lane.
    pub(super) fn at(t: T) -> Self {
        Self::new([t; LANES], [T::one(); LANES])
    }

    /// A polynomial's values as shares of the sums of its terms' sizes, given the `sizes` of its coefficients.
    pub(super) fn shares(&self, p: &Poly<T>, sizes: &Poly<T>) -> [f64; LANES] {
        vectorized!({
            let at_sizes = Self { at: self.at.map(|t| t.abs().into()), ..*self };
            let values = self.form::<false>(p, p.degree());
            let terms = at_sizes.form::<false>(sizes, p.degree());
            std::array::from_fn(|lane| values[lane].abs() / terms[lane].abs())
        })
    }

    /// The values of a form of this degree by Horner's rule, plain or compensated as in
    /// [`Poly::eval_compensated`].
    #[inline(always)]
    fn form<const COMPENSATED: bool>(&self, p: &Poly<T>, degree: usize) -> [T; LANES] {
        unrolled!(T, [(degree = 2), (degree = 4)], {
            let (low, high) = (p.coeff(0), p.coeff(degree));
            let mut sum = self.is_outside.map(|is_outside| if is_outside { low } else { high });
            let mut correction = [T::zero(); LANES];
            for step in 1..degree + 1 {
                let (low, high) = (p.coeff(step), p.coeff(degree - step));
                for lane in 0..LANES {
                    let coefficient = if self.is_outside[lane] { low } else { high };
                    if COMPENSATED {
                        let (next, error) = coefficient.add_product_wide(sum[lane], self.at[lane]);
                        sum[lane] = next;
                        correction[lane] = error.add_product(correction[lane], self.at[lane]);
                    } else {
                        sum[lane] = coefficient.add_product(sum[lane], self.at[lane]);
                    }
                }
            }
            std::array::from_fn(|lane| sum[lane] + correction[lane])
        })
    }
}

/// The k-th coordinate of a curve, which is not zero.
struct Coordinate<'a, T> {
    k: usize,
    x: &'a RationalFunction<T>,
    degree: usize,
    /// Whether its degree and denominator are those of the one before.
    shares_den: bool,
}

/// The values of the curve at `map`(t), or else at t: all those of its first coordinate, then those
/// of the next. A value is not finite at a pole.
pub(super) fn points<T: Scalar, const COMPENSATED: bool>(
    curve: &Curve<T>,
    map: Option<&RationalFunction<T>>,
    blocks: &[Block<T>],
) -> Vec<T> {
    let count = LANES * blocks.len();
    let mut values = zeros(count * curve.dimension());
    let mut coords = Few::<Coordinate<'_, T>, 3>::new();
    for (k, x) in curve.coords().iter().enumerate().filter(|(_, x)| !x.num().is_zero()) {
        let degree = x.degree();
        let shares_den =
            coords.last().is_some_and(|last| last.degree == degree && last.x.den() == x.den());
        coords.push(Coordinate { k, x, degree, shares_den });
    }
    vectorized!(for (b, given) in blocks.iter().enumerate() {
        let block = match map {
            Some(r) => Block::new(
                given.form::<COMPENSATED>(r.num(), r.degree()),
                given.form::<COMPENSATED>(r.den(), r.degree()),
            ),
            None => *given,
        };
        let mut den = block.at;
        for &Coordinate { k, x, degree, shares_den } in &coords {
            if !shares_den {
                den = block.form::<COMPENSATED>(x.den(), degree);
            }
            let num = block.form::<COMPENSATED>(x.num(), degree);
            let row = &mut values[k * count + b * LANES..][..LANES];
            for lane in 0..LANES {
                row[lane] = num[lane].quotient(&den[lane]);
            }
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
    points::<T, true>(curve, map, &[Block::at(t)]).into_iter().step_by(LANES).collect()
}
