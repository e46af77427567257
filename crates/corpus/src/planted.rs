//! Curves Q(R) with Q and R drawn at random.

use poly::kernel::{Composed, norm};
use poly::{Complex64, Curve, Poly, RationalFunction, Scalar};

/// A family of planted curves. Coefficients of Q and R are standard normal unless said otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A plane curve with one denominator.
    Rational,
    /// The same with a polynomial R.
    PolynomialMap,
    /// Polynomial Q and R.
    Polynomial,
    /// A plane curve with a denominator for each coordinate.
    TwoDenominators,
    /// A space curve with one denominator.
    Space,
    /// R keeps the unit circle, so that the curve is well conditioned at any degree.
    Balanced,
}

impl Kind {
    /// Every kind whose R is unconstrained in its conditioning.
    pub const RANDOM: [Self; 5] =
        [Self::Rational, Self::PolynomialMap, Self::Polynomial, Self::TwoDenominators, Self::Space];
}

/// A seeded source of random numbers, polynomials and curves.
#[derive(Clone, Debug)]
pub struct Source(fastrand::Rng);

impl Source {
    /// The source with this seed.
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// Uniform in [−1, 1).
    pub fn uniform(&mut self) -> f64 {
        2.0 * self.0.f64() - 1.0
    }

    /// Uniform from −`limit` to `limit`.
    pub fn integer(&mut self, limit: i64) -> i64 {
        self.0.i64(-limit..=limit)
    }

    /// Standard normal, in both parts if complex (Box–Muller).
    pub fn normal<T: Scalar>(&mut self) -> T {
        let radius = (-2.0 * (1.0 - self.0.f64()).ln()).sqrt();
        T::from_complex(Complex64::from_polar(radius, std::f64::consts::PI * self.uniform()))
    }

    /// A polynomial with normal coefficients.
    pub fn poly<T: Scalar>(&mut self, degree: usize) -> Poly<T> {
        (0..=degree).map(|_| self.normal()).collect()
    }

    /// The polynomial with each coefficient off by up to `noise` of itself.
    pub fn perturb<T: Scalar>(&mut self, p: &Poly<T>, noise: f64) -> Poly<T> {
        p.map(|&c| c * (1.0 + noise * self.uniform()))
    }

    /// Q(R) for a random Q of degree `outer` and R of degree `index`, perturbed by `noise`.
    pub fn planted<T: Scalar>(
        &mut self,
        kind: Kind,
        outer: usize,
        index: usize,
        noise: f64,
    ) -> Curve<T> {
        let map = self.map(kind, outer, index);
        self.through(kind, outer, &map, noise)
    }

    /// The R of such a curve.
    pub fn map<T: Scalar>(
        &mut self,
        kind: Kind,
        outer: usize,
        index: usize,
    ) -> RationalFunction<T> {
        let (mut num, mut den) = (self.poly::<T>(index), self.poly::<T>(index));
        match kind {
            Kind::PolynomialMap | Kind::Polynomial => den = Poly::constant(T::one()),
            Kind::Balanced => {
                let scale = 0.5 / (outer as f64 * norm(&den.coeffs()[1..]));
                let rest = den.coeffs()[1..].iter().map(|&c| c * scale);
                den = std::iter::once(T::one()).chain(rest).collect();
                num = den.coeffs().iter().rev().map(|c| c.conj()).collect();
            }
            _ => {}
        }
        // A common scale leaves R as it is, and keeps high powers within range.
        let scale = T::from(1.0 / num.norm().max(den.norm()));
        RationalFunction::new(num.scale(scale), den.scale(scale)).expect("R is finite")
    }

    /// A planted curve with a given R, composed in compensated arithmetic.
    pub fn through<T: Scalar>(
        &mut self,
        kind: Kind,
        outer: usize,
        map: &RationalFunction<T>,
        noise: f64,
    ) -> Curve<T> {
        let [num, den] = map.parts().map(|part| part.padded(map.degree()));
        let mut fresh = || {
            let composed = Composed::new(&self.poly(outer).padded(outer), outer, &num, &den);
            self.perturb(&Poly::new(composed.rounded(0)), noise)
        };
        let shared = if kind == Kind::Polynomial { Poly::constant(T::one()) } else { fresh() };
        let coords = (0..if kind == Kind::Space { 3 } else { 2 }).map(|_| {
            let den = if kind == Kind::TwoDenominators { fresh() } else { shared.clone() };
            RationalFunction::new(fresh(), den).expect("planted coefficients are finite")
        });
        Curve::new(coords.collect::<Vec<_>>()).expect("there are two or three coordinates")
    }

    /// A random curve, which is proper with probability 1.
    pub fn proper<T: Scalar>(&mut self, kind: Kind, degree: usize) -> Curve<T> {
        self.through(kind, degree, &RationalFunction::identity(), 0.0)
    }
}
