//! To and from u = tan(θ/2). That is for exact coefficients: rounded ones lose a bit with each harmonic.

use super::{Function, Series};
use crate::{Coefficient, Error, Poly, RationalFunction};

impl<T: Coefficient> Function<T> {
    /// The same function of u = tan(θ/2), in O(n²) operations. It loses digits past about 15 harmonics
    /// unless the coefficients are exact.
    pub fn in_half_angle(&self) -> Result<RationalFunction<T>, Error> {
        let (zero, one) = (T::zero(), T::one());
        let circle = Poly::new([one.clone(), zero.clone(), one.clone()]);
        let (cos, sin) = (
            Poly::new([one.clone(), zero.clone(), -one.clone()]),
            Poly::new([zero, one.clone() + one.clone()]),
        );
        let (mut real, mut imaginary) = (Poly::constant(one), Poly::zero());
        let mut sums = [Poly::zero(), Poly::zero()];
        for k in 0..=self.harmonics() {
            for (sum, part) in sums.iter_mut().zip(self.parts()) {
                *sum = &*sum * &circle;
                if k <= part.harmonics() {
                    *sum = &*sum
                        + real.scale(part.cos()[k].clone())
                        + imaginary.scale(part.sin()[k].clone());
                }
            }
            (real, imaginary) =
                (&real * &cos - &imaginary * &sin, &real * &sin + &imaginary * &cos);
        }
        let [num, den] = sums;
        RationalFunction::new(num, den)
    }

    /// A function of u = tan(θ/2) as one of the angle θ/2.
    #[doc(hidden)]
    pub fn of_half_angle(f: &RationalFunction<T>) -> Result<Self, Error> {
        let degree = f.num().degree().max(f.den().degree());
        // Horner's rule for a form in the sine and the cosine of θ/2.
        let (cos, sin) =
            (Series::new([T::zero(), T::one()], []), Series::new([], [T::zero(), T::one()]));
        let (mut sums, mut power) =
            ([T::zero(), T::zero()].map(Series::constant), Series::constant(T::one()));
        for i in (0..=degree).rev() {
            for (sum, part) in sums.iter_mut().zip(f.parts()) {
                *sum = sum.times(&sin).zip(&power, |a, b| a + b * part.coeff(i));
            }
            power = power.times(&cos);
        }
        let [num, den] = sums;
        Self::new(num, den)
    }
}
