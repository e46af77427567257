use crate::{Poly, Ring};

/// A dense polynomial in two variables x and y, held as Σ rowⱼ(x)·yʲ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BiPoly<T = f64> {
    rows: Vec<Poly<T>>,
}

impl<T: Ring> BiPoly<T> {
    /// The polynomial Σ `rows[j]`(x)·yʲ.
    pub fn new(rows: impl IntoIterator<Item = Poly<T>>) -> Self {
        let mut rows = Vec::from_iter(rows);
        while rows.last().is_some_and(Poly::is_zero) {
            rows.pop();
        }
        Self { rows }
    }

    /// The product f(x)·g(y).
    pub fn product(f: &Poly<T>, g: &Poly<T>) -> Self {
        Self::new(g.coeffs().iter().map(|c| f.scale(c.clone())))
    }

    /// The coefficient of yʲ, a polynomial in x.
    pub fn row(&self, j: usize) -> Poly<T> {
        self.rows.get(j).cloned().unwrap_or_default()
    }

    /// The coefficient of xⁱyʲ.
    pub fn coeff(&self, i: usize, j: usize) -> T {
        self.rows.get(j).map_or_else(T::zero, |row| row.coeff(i))
    }

    /// Each nonzero term as (i, j, coefficient of xⁱyʲ).
    pub fn terms(&self) -> impl Iterator<Item = (usize, usize, &T)> {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(|(j, row)| row.coeffs().iter().enumerate().map(move |(i, c)| (i, j, c)))
            .filter(|(_, _, c)| !c.is_zero())
    }

    /// The degrees in x and in y.
    pub fn degrees(&self) -> (usize, usize) {
        (self.rows.iter().map(Poly::degree).max().unwrap_or(0), self.rows.len().saturating_sub(1))
    }

    /// The highest i + j among the terms.
    pub fn total_degree(&self) -> usize {
        self.terms().map(|(i, j, _)| i + j).max().unwrap_or(0)
    }

    /// The value at (x, y).
    pub fn eval(&self, x: T, y: T) -> T {
        self.at_x(x).eval(y)
    }

    /// The polynomial in y that is left when x is fixed.
    pub fn at_x(&self, x: T) -> Poly<T> {
        self.rows.iter().map(|row| row.eval(x.clone())).collect()
    }

    /// The polynomial in x that is left when y is fixed.
    pub fn at_y(&self, y: T) -> Poly<T> {
        self.rows.iter().rev().fold(Poly::zero(), |sum, row| sum.scale(y.clone()) + row)
    }

    /// The polynomial with x and y exchanged.
    pub fn transposed(&self) -> Self {
        Self::new(
            (0..=self.degrees().0).map(|i| self.rows.iter().map(|row| row.coeff(i)).collect()),
        )
    }

    /// The coefficient of each power of y, up to the highest that is there.
    pub fn rows(&self) -> &[Poly<T>] {
        &self.rows
    }

    /// A ratio at a map of two ratios, cleared of their denominator, which they share. `convert` takes each
    /// given coefficient to this ring.
    #[doc(hidden)]
    pub fn composed<U: Ring>(
        parts: &[BiPoly<U>; 2],
        map: &[[BiPoly<U>; 2]],
        convert: impl Fn(&U) -> T,
    ) -> [Self; 2] {
        let order = parts[0].total_degree().max(parts[1].total_degree());
        let powers = |base: &BiPoly<U>| {
            let (base, mut powers) =
                (base.map(|_, _, c| convert(c)), vec![Self::new([Poly::constant(T::one())])]);
            (0..order).for_each(|k| powers.push(&powers[k] * &base));
            powers
        };
        let [first, second, den] = [&map[0][0], &map[1][0], &map[0][1]].map(powers);
        parts.each_ref().map(|part| {
            let mut sum = Self::new([]);
            for (j, row) in part.rows.iter().enumerate() {
                let mut inner = Self::new([]);
                for (i, c) in row.coeffs().iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                    let c = convert(c);
                    inner = &inner
                        + &(&first[i] * &den[order - i - j])
                            .map(|_, _, term| term.clone() * c.clone());
                }
                sum = &sum + &(&inner * &second[j]);
            }
            sum
        })
    }

    /// The polynomial whose coefficient of xⁱyʲ is `f(i, j, coefficient)`.
    pub fn map<U: Ring>(&self, mut f: impl FnMut(usize, usize, &T) -> U) -> BiPoly<U> {
        let rows = self.rows.iter().enumerate();
        BiPoly::new(rows.map(|(j, row)| {
            row.coeffs().iter().enumerate().map(|(i, c)| f(i, j, c)).collect::<Poly<U>>()
        }))
    }
}
