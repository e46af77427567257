//! A divisor with its cofactors, and the linear algebra of the map (d, u) ↦ d·u.
//!
//! Polynomials here are coefficient vectors that may end in zeros: roots at infinity.

use linalg::{Banded, BandedRows};
use poly::Scalar;
use poly::kernel::{WidePoly, norm, normalize};

#[derive(Clone, Debug)]
pub(crate) struct Factors<T> {
    pub(crate) divisor: Vec<T>,
    pub(crate) cofactors: Vec<Vec<T>>,
}

/// Which factors a least-squares step may change.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unknowns {
    Divisor,
    Cofactors,
    /// All but this coefficient of the divisor, which fixes the free scale.
    AllBut(usize),
}

impl<T: Scalar> Factors<T> {
    /// The divisor 1.
    pub(crate) fn trivial(polys: &[Vec<T>]) -> Self {
        Self { divisor: vec![T::one()], cofactors: polys.to_vec() }
    }

    /// These cofactors with the divisor that fits them best.
    pub(crate) fn from_cofactors(
        polys: &[Vec<T>],
        cofactors: Vec<Vec<T>>,
        weights: &[Vec<f64>],
    ) -> Self {
        let start =
            Self { divisor: vec![T::zero(); polys[0].len() + 1 - cofactors[0].len()], cofactors };
        start.moved(&start.step(polys, weights, Unknowns::Divisor), 1.0)
    }

    /// This divisor with the cofactors that fit it best.
    pub(crate) fn from_divisor(polys: &[Vec<T>], divisor: Vec<T>) -> Self {
        Self::from_weighted_divisor(polys, divisor, &even_weights(polys))
    }

    /// The same under these weights.
    pub(crate) fn from_weighted_divisor(
        polys: &[Vec<T>],
        divisor: Vec<T>,
        weights: &[Vec<f64>],
    ) -> Self {
        let cofactors =
            polys.iter().map(|f| vec![T::zero(); f.len() + 1 - divisor.len()]).collect();
        let start = Self { divisor, cofactors };
        start.moved(&start.step(polys, weights, Unknowns::Cofactors), 1.0)
    }

    /// Rescales so that one coefficient of the divisor is 1.
    pub(crate) fn set_to_one(&mut self, power: usize) {
        let scale = self.divisor[power];
        self.divisor.iter_mut().for_each(|c| *c = c.quotient(&scale));
        self.divisor[power] = T::one();
        self.cofactors.iter_mut().flatten().for_each(|c| *c *= scale);
    }

    /// The power of the divisor's largest coefficient.
    pub(crate) fn largest(&self) -> usize {
        let size = |i: usize| self.divisor[i].size();
        (0..self.divisor.len()).fold(0, |best, i| if size(i) > size(best) { i } else { best })
    }

    /// Each fⱼ − d·uⱼ, in compensated arithmetic.
    pub(crate) fn residuals(&self, polys: &[Vec<T>]) -> Vec<Vec<T>> {
        let negated: Vec<T> = self.divisor.iter().map(|&c| -c).collect();
        let residual = |(f, u): (&Vec<T>, &Vec<T>)| {
            let mut sum = WidePoly::new(f, f.len());
            sum.add_product(&negated, u);
            sum.round()
        };
        polys.iter().zip(&self.cofactors).map(residual).collect()
    }

    pub(crate) fn distance(&self, polys: &[Vec<T>]) -> f64 {
        let residuals = self.residuals(polys);
        let errors: Vec<f64> =
            residuals.iter().zip(polys).map(|(r, f)| norm(r) / norm(f)).collect();
        let distance = norm(&errors) / (polys.len() as f64).sqrt();
        if distance.is_nan() { f64::INFINITY } else { distance }
    }

    /// These factors plus a multiple of a step.
    pub(crate) fn moved(&self, step: &Self, length: f64) -> Self {
        let add = |(x, dx): (&Vec<T>, &Vec<T>)| {
            x.iter().zip(dx).map(|(&x, &dx)| x + dx * length).collect()
        };
        let cofactors = self.cofactors.iter().zip(&step.cofactors).map(add).collect();
        Self { divisor: add((&self.divisor, &step.divisor)), cofactors }
    }

    /// The change that best cancels the residuals to first order, in the weighted norm.
    pub(crate) fn step(
        &self,
        residuals: &[Vec<T>],
        weights: &[Vec<f64>],
        unknowns: Unknowns,
    ) -> Self {
        let mut solution = self.jacobian(residuals, weights, unknowns).solve();
        let (divisor_len, cofactor_len) = (self.divisor.len(), self.cofactor_len());
        solution.resize(divisor_len + cofactor_len, T::zero());
        if !self.divisor_is_band(unknowns) {
            solution.rotate_left(cofactor_len);
        }
        let mut values = solution.into_iter();
        let mut next = |like: &Vec<T>| values.by_ref().take(like.len()).collect();
        Self { divisor: next(&self.divisor), cofactors: self.cofactors.iter().map(next).collect() }
    }

    /// See [`crate::Gcd::condition`].
    pub(crate) fn condition(mut self) -> f64 {
        normalize(&mut self.divisor);
        let mut products = Vec::new();
        for u in &mut self.cofactors {
            normalize(u);
            products.push(poly::kernel::convolve(&self.divisor, u));
        }
        let unknowns = Unknowns::AllBut(self.largest());
        1.0 / self.jacobian(&products, &even_weights(&products), unknowns).smallest_singular()
    }

    fn cofactor_len(&self) -> usize {
        self.cofactors.iter().map(Vec::len).sum()
    }

    /// The columns of either factor are a band as wide as the other is long. The narrower band
    /// is used, and the other factor's columns are its border.
    fn divisor_is_band(&self, unknowns: Unknowns) -> bool {
        match unknowns {
            Unknowns::AllBut(_) => self.cofactors.iter().all(|u| u.len() <= self.divisor.len()),
            _ => unknowns == Unknowns::Divisor,
        }
    }

    fn jacobian(
        &self,
        residuals: &[Vec<T>],
        weights: &[Vec<f64>],
        unknowns: Unknowns,
    ) -> Banded<T> {
        let (d, in_band) = (&self.divisor, self.divisor_is_band(unknowns));
        let (length, width, other) = match in_band {
            true => (
                d.len(),
                self.cofactors.iter().map(Vec::len).max().unwrap_or(1),
                self.cofactor_len(),
            ),
            false => (self.cofactor_len(), d.len(), d.len()),
        };
        let pin = if let Unknowns::AllBut(pin) = unknowns { Some(pin) } else { None };
        let border = if pin.is_some() { other } else { 0 };

        // Each row as (first band unknown, polynomial, its first cofactor unknown, power).
        let mut rows = Vec::new();
        let mut offset = 0;
        for (j, u) in self.cofactors.iter().enumerate() {
            let (base, reach) = if in_band { (0, u.len() - 1) } else { (offset, d.len() - 1) };
            rows.extend(
                (0..residuals[j].len()).map(|i| (base + i.saturating_sub(reach), j, offset, i)),
            );
            offset += u.len();
        }
        rows.sort_unstable();

        let mut system = BandedRows::new(length, width, border);
        let mut row = vec![T::zero(); width + border + 1];
        let mut unpinned = pin;
        for (start, j, offset, i) in rows {
            if let Some(pin) = unpinned.take_if(|pin| !in_band || start == *pin) {
                row.fill(T::zero());
                row[if in_band { 0 } else { width + pin }] = T::one();
                system.push(start, &mut row);
            }
            row.fill(T::zero());
            let (u, weight) = (&self.cofactors[j], weights[j][i]);
            for a in i.saturating_sub(u.len() - 1)..d.len().min(i + 1) {
                if unknowns != Unknowns::Cofactors && pin != Some(a) {
                    row[if in_band { a - start } else { width + a }] = u[i - a] * weight;
                }
                if unknowns != Unknowns::Divisor {
                    let b = offset + i - a;
                    row[if in_band { width + b } else { b - start }] = d[a] * weight;
                }
            }
            row[width + border] = residuals[j][i] * weight;
            system.push(start, &mut row);
        }
        system.factor()
    }
}

/// The weights of the distance itself, but for a constant: 1/‖f‖ on every coefficient of f.
pub(crate) fn even_weights<T: Scalar>(polys: &[Vec<T>]) -> Vec<Vec<f64>> {
    polys.iter().map(|f| vec![1.0 / norm(f); f.len()]).collect()
}
