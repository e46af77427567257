use std::fmt::{self, Display, Formatter};

use crate::Coefficient;
use crate::display::Notation;

/// A sparse polynomial in x, y and z: the equation of a surface.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TriPoly<T = f64> {
    terms: Vec<([usize; 3], T)>,
}

/// The powers of x, y and z in each term up to this total degree, in order of degree.
#[doc(hidden)]
pub fn powers_of_three(degree: usize) -> impl Iterator<Item = [usize; 3]> + Clone {
    (0..=degree).flat_map(|total| {
        (0..=total).flat_map(move |i| (0..=total - i).map(move |j| [i, j, total - i - j]))
    })
}

impl<T: Coefficient> TriPoly<T> {
    /// The sum of these terms, each the powers of x, y and z and their coefficient.
    pub fn new(terms: impl IntoIterator<Item = ([usize; 3], T)>) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.sort_by_key(|(powers, _)| std::cmp::Reverse((powers.iter().sum::<usize>(), *powers)));
        terms.dedup_by(|later, first| {
            let is_like = later.0 == first.0;
            if is_like {
                first.1 = first.1.clone() + later.1.clone();
            }
            is_like
        });
        terms.retain(|(_, c)| !c.is_zero());
        Self { terms }
    }

    /// Each nonzero term, highest degree first.
    pub fn terms(&self) -> &[([usize; 3], T)] {
        &self.terms
    }

    /// The total degree.
    pub fn degree(&self) -> usize {
        self.terms.first().map_or(0, |(powers, _)| powers.iter().sum())
    }

    /// The value at a point.
    pub fn eval(&self, point: [T; 3]) -> T {
        let term = |(powers, c): &([usize; 3], T)| {
            point
                .iter()
                .zip(powers)
                .fold(c.clone(), |product, (x, &power)| product * num_traits::pow(x.clone(), power))
        };
        self.terms.iter().map(term).fold(T::zero(), |sum, value| sum + value)
    }

    fn written(&self, notation: Notation) -> String {
        let factors = |[i, j, k]: [usize; 3]| {
            [("x", i), ("y", j), ("z", k)].map(|(name, power)| notation.power(name, power))
        };
        notation.sum(self.terms.iter().map(|(powers, c)| (c, factors(*powers))))
    }

    /// Prints it as LaTeX, for math mode.
    pub fn latex(&self) -> impl Display + use<T> {
        self.written(Notation::Latex)
    }
}

impl<T: Coefficient> Display for TriPoly<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.written(Notation::Plain).fmt(f)
    }
}
