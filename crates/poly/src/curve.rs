use crate::kernel::Few;
use crate::{Coefficient, Error, MAX_DIMENSION, Poly, RationalFunction, Scalar};

/// A rational curve: two or more coordinates, each a rational function of one parameter.
///
/// # Text
///
/// `FromStr` reads a curve as people and algebra systems write it:
///
/// - `(x, y)`, `[x, y]` or `{x, y}`, perhaps after a name such as `P(t) =`; or `x = …` and
///   `y = …` on lines of their own.
/// - One variable of any name; `i`, `I` or `2j` for √−1 if the coefficients are complex.
/// - `^`, `**` or superscripts; products without a sign, as in `2t` and `(t+1)(t-1)`; nested
///   fractions; `.5`, `1e-3`, `1.5*^-3`, `Rational(1, 3)`; Unicode minus and times signs.
/// - LaTeX, with its matrix and align environments.
/// - Prompts, declarations, anonymous functions, rules and constructors such as `Matrix`.
/// - Comments after `#`, `%` or `//`, or inside `(* *)`.
///
/// What is ambiguous (`1/2t`, `t^2^3`, a decimal comma, `[a : b : c]`) or not rational gives an
/// [`Error::Syntax`] that points at the place. `Display` and [`latex`](Self::latex) print what
/// `FromStr` reads back to the same bits, except that LaTeX's constant denominators are divided in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Curve<T = f64> {
    coords: Vec<RationalFunction<T>>,
    degree: usize,
}

impl<T> Curve<T> {
    /// For as many coordinates as a curve may have.
    fn of(coords: Vec<RationalFunction<T>>) -> Self {
        Self { degree: coords.iter().map(RationalFunction::degree).max().unwrap_or(0), coords }
    }

    /// The curve with these coordinates. Fails unless there are 2 to [`MAX_DIMENSION`].
    pub fn new(coords: impl Into<Vec<RationalFunction<T>>>) -> Result<Self, Error> {
        let coords = coords.into();
        match coords.len() {
            2..=MAX_DIMENSION => Ok(Self::of(coords)),
            found => Err(Error::Dimension { found }),
        }
    }

    /// The coordinates.
    pub fn coords(&self) -> &[RationalFunction<T>] {
        &self.coords
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.coords.len()
    }

    /// The highest degree of a coordinate.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Whether every denominator is a constant.
    pub fn is_polynomial(&self) -> bool {
        self.coords.iter().all(RationalFunction::is_polynomial)
    }

    /// The curve whose coefficients are `f` of these. Fails if a denominator becomes zero or a
    /// coefficient is not finite.
    pub fn map<U: Coefficient>(&self, mut f: impl FnMut(&T) -> U) -> Result<Curve<U>, Error> {
        let coords = self.coords.iter().map(|x| x.map(&mut f)).collect::<Result<_, _>>()?;
        Ok(Curve::of(coords))
    }
}

impl<T: Coefficient> Curve<T> {
    /// The curve at `inner`(t), cleared of denominators. Fails as
    /// [`RationalFunction::compose`] does.
    pub fn compose(&self, inner: &RationalFunction<T>) -> Result<Self, Error> {
        let coords = self.coords.iter().map(|x| x.compose(inner)).collect::<Result<_, _>>()?;
        Ok(Self::of(coords))
    }

    /// The same composition in the parameter (a·s + b)/(c·s + d) in place of s, given as [[a, b], [c, d]].
    /// A shared denominator stays shared.
    #[doc(hidden)]
    pub fn with_new_parameter(
        &self,
        r: &RationalFunction<T>,
        [[a, b], [c, d]]: [[T; 2]; 2],
    ) -> Result<(Self, RationalFunction<T>), Error> {
        let combined = |x: &T, y: &T| r.num().scale(x.clone()) + r.den().scale(y.clone());
        let map = RationalFunction::new(combined(&a, &b), combined(&c, &d))?;
        let (num, den) = (Poly::new([-b, d]), Poly::new([a, -c]));
        let mut coords = self.coords.clone();
        for group in self.denominator_groups() {
            let degree = group.iter().map(|&k| self.coords[k].degree()).max().unwrap_or(0);
            for k in group {
                let [top, bottom] =
                    self.coords[k].parts().map(|part| part.compose_homogeneous(&num, &den, degree));
                coords[k] = RationalFunction::new(top, bottom)?;
            }
        }
        Ok((Self::of(coords), map))
    }

    /// The positions of the coordinates, gathered by identical denominator, in order of first
    /// appearance.
    pub fn denominator_groups(&self) -> Vec<Vec<usize>> {
        self.by_denominator().map(Few::into_vec).collect()
    }

    /// The same groups, one at a time.
    #[doc(hidden)]
    pub fn by_denominator(&self) -> impl Iterator<Item = Few<usize, 4>> {
        let den = |k: usize| self.coords[k].den();
        let firsts = (0..self.coords.len()).filter(move |&k| (0..k).all(|j| den(j) != den(k)));
        firsts.map(move |first| {
            (first..self.coords.len()).filter(|&k| k == first || den(k) == den(first)).collect()
        })
    }
}

impl<T: Scalar> Curve<T> {
    /// The point at `t`. A coordinate is not finite at its poles.
    pub fn eval(&self, t: T) -> Vec<T> {
        self.coords.iter().map(|x| x.eval(t)).collect()
    }
}

impl Curve<crate::Complex64> {
    /// The same curve with real coefficients, or this one back if it has others.
    pub fn into_real(self) -> Result<Curve, Self> {
        let is_real =
            |part: &crate::Poly<crate::Complex64>| part.coeffs().iter().all(|c| c.im == 0.0);
        if !self.coords.iter().flat_map(RationalFunction::parts).all(is_real) {
            return Err(self);
        }
        Ok(Curve::of(self.coords.into_iter().map(RationalFunction::into_real_parts).collect()))
    }
}
