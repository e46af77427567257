use crate::{Coefficient, Ring};

/// A sum of cosines and sines of the whole multiples of an angle θ.
#[derive(Clone, Debug, PartialEq)]
pub struct Series<T = f64> {
    /// As long as each other, and never empty.
    cos: Vec<T>,
    sin: Vec<T>,
}

impl<T: Ring> Series<T> {
    /// Σ `cos[k]`·cos kθ + `sin[k]`·sin kθ. So `cos[0]` is the constant, and `sin[0]` counts for nothing.
    pub fn new(cos: impl Into<Vec<T>>, sin: impl Into<Vec<T>>) -> Self {
        let (mut cos, mut sin) = (cos.into(), sin.into());
        let highest = |terms: &[T]| terms.iter().rposition(|c| !c.is_zero()).unwrap_or(0);
        let length = 1 + highest(&cos).max(highest(&sin));
        cos.resize(length, T::zero());
        sin.resize(length, T::zero());
        sin[0] = T::zero();
        Self { cos, sin }
    }

    /// A constant.
    pub fn constant(value: T) -> Self {
        Self::new([value], [])
    }

    /// The coefficient of each cos kθ, from k = 0.
    pub fn cos(&self) -> &[T] {
        &self.cos
    }

    /// The coefficient of each sin kθ, from k = 0.
    pub fn sin(&self) -> &[T] {
        &self.sin
    }

    /// The highest k.
    pub fn harmonics(&self) -> usize {
        self.cos.len() - 1
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.harmonics() == 0 && self.cos[0].is_zero()
    }

    /// The series whose coefficients are `f` of these.
    pub fn map<U: Ring>(&self, mut f: impl FnMut(&T) -> U) -> Series<U> {
        Series::new(
            Vec::from_iter(self.cos.iter().map(&mut f)),
            Vec::from_iter(self.sin.iter().map(f)),
        )
    }

    /// Each k that is there, with its two coefficients.
    #[doc(hidden)]
    pub fn terms(&self) -> impl Iterator<Item = (usize, &T, &T)> {
        (0..self.cos.len())
            .map(|k| (k, &self.cos[k], &self.sin[k]))
            .filter(|(_, cos, sin)| !(cos.is_zero() && sin.is_zero()))
    }

    /// The series whose coefficients are `f` of these and the other's.
    #[doc(hidden)]
    pub fn zip(&self, other: &Self, f: impl Fn(T, T) -> T) -> Self {
        let at = |terms: &[T], k: usize| terms.get(k).cloned().unwrap_or_else(T::zero);
        let zipped = |a: &[T], b: &[T]| {
            Vec::from_iter((0..a.len().max(b.len())).map(|k| f(at(a, k), at(b, k))))
        };
        Self::new(zipped(&self.cos, &other.cos), zipped(&self.sin, &other.sin))
    }

    /// The product, given the ring's ½.
    #[doc(hidden)]
    pub fn product(&self, other: &Self, half: &T) -> Self {
        let mut cos = vec![T::zero(); self.harmonics() + other.harmonics() + 1];
        let mut sin = cos.clone();
        let add = |sum: &mut T, term: T| *sum = sum.clone() + term;
        for (j, a, b) in self.terms() {
            let (a, b) = (a.clone() * half.clone(), b.clone() * half.clone());
            for (k, c, d) in other.terms() {
                let [ac, ad, bc, bd] =
                    [(&a, c), (&a, d), (&b, c), (&b, d)].map(|(x, y)| x.clone() * y.clone());
                add(&mut cos[j + k], ac.clone() - bd.clone());
                add(&mut sin[j + k], bc.clone() + ad.clone());
                add(&mut cos[j.abs_diff(k)], ac + bd);
                add(&mut sin[j.abs_diff(k)], if j >= k { bc - ad } else { ad - bc });
            }
        }
        Self::new(cos, sin)
    }

    /// The same sum with each k replaced by k·`times`/`over`, which must be whole where it is used.
    #[doc(hidden)]
    pub fn stretched(&self, times: usize, over: usize) -> Self {
        let mut cos = vec![T::zero(); self.harmonics() * times / over + 1];
        let mut sin = cos.clone();
        for (k, a, b) in self.terms() {
            (cos[k * times / over], sin[k * times / over]) = (a.clone(), b.clone());
        }
        Self::new(cos, sin)
    }
}

impl<T: Coefficient> Series<T> {
    /// The product.
    #[doc(hidden)]
    pub fn times(&self, other: &Self) -> Self {
        self.product(other, &T::one().quotient(&(T::one() + T::one())))
    }
}

impl Series {
    /// The value at the angle θ.
    pub fn eval(&self, angle: f64) -> f64 {
        let (turn, mut power, mut sum) = (crate::Complex64::cis(angle), crate::Complex64::ONE, 0.0);
        for (cos, sin) in self.cos.iter().zip(&self.sin) {
            sum += cos * power.re + sin * power.im;
            power *= turn;
        }
        sum
    }
}
