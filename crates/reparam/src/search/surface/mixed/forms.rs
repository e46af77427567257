//! Polynomials in u and v as lists in order of total degree. One of degree n is a form in (w, u, v) at w = 1.

use poly::{BiPoly, Complex64, Poly};

/// The number of terms up to this total degree.
pub(super) const fn size(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

/// The position of uⁱvʲ.
pub(super) const fn position([i, j]: [usize; 2]) -> usize {
    (i + j) * (i + j + 1) / 2 + j
}

/// The powers of u and v in each term up to this degree, in order.
pub(super) fn powers(degree: usize) -> impl Iterator<Item = [usize; 2]> + Clone {
    (0..=degree).flat_map(|total| (0..=total).map(move |j| [total - j, j]))
}

/// The degree that a list has room for.
pub(super) fn degree_of<T>(form: &[T]) -> usize {
    ((8 * form.len() + 1).isqrt() - 3) / 2
}

pub(super) fn of_bivariate(part: &BiPoly, degree: usize) -> Vec<f64> {
    powers(degree).map(|[i, j]| part.coeff(i, j)).collect()
}

pub(super) fn to_bivariate(form: &[f64]) -> BiPoly {
    let degree = degree_of(form);
    BiPoly::new(
        (0..=degree).map(|j| Poly::from_iter((0..=degree - j).map(|i| form[position([i, j])]))),
    )
}

/// The product. It costs less if the first has the fewer nonzero terms.
pub(super) fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    let (of_a, of_b) = (degree_of(a), degree_of(b));
    let mut sum = vec![0.0; size(of_a + of_b)];
    for ([i, j], &factor) in powers(of_a).zip(a).filter(|(_, factor)| **factor != 0.0) {
        for total in 0..=of_b {
            let (from, to) = (position([total, 0]), position([i + total, j]));
            sum[to..=to + total]
                .iter_mut()
                .zip(&b[from..])
                .for_each(|(c, term)| *c += factor * term);
        }
    }
    sum
}

/// The root of each term's multinomial coefficient. Divided by these, the coefficients of a form have
/// Bombieri's norm, which no rotation of (w, u, v) changes.
pub(super) fn weights(degree: usize) -> Vec<f64> {
    let mut factorials = vec![1.0];
    for k in 1..=degree {
        factorials.push(factorials[k - 1] * k as f64);
    }
    let weight = |[i, j]: [usize; 2]| {
        factorials[degree] / (factorials[i] * factorials[j] * factorials[degree - i - j])
    };
    powers(degree).map(|term| weight(term).sqrt()).collect()
}

/// The value of each term at a point.
pub(super) fn monomials(degree: usize, [u, v]: [Complex64; 2]) -> Vec<Complex64> {
    let mut values = Vec::with_capacity(size(degree));
    values.push(Complex64::ONE);
    for total in 1..=degree {
        let below = values.len() - total;
        for k in below..below + total {
            values.push(values[k] * u);
        }
        values.push(values[below + total - 1] * v);
    }
    values
}

/// The value of a form from those of its terms.
pub(super) fn value(form: &[f64], monomials: &[Complex64]) -> Complex64 {
    form.iter().zip(monomials).map(|(c, term)| term * c).sum()
}

/// The derivatives in u and in v.
pub(super) fn gradient(form: &[f64]) -> [Vec<f64>; 2] {
    let lower = powers(degree_of(form).max(1) - 1);
    let term =
        |at: [usize; 2], times: usize| form.get(position(at)).map_or(0.0, |c| c * times as f64);
    [
        lower.clone().map(|[i, j]| term([i + 1, j], i + 1)).collect(),
        lower.map(|[i, j]| term([i, j + 1], j + 1)).collect(),
    ]
}

/// A normal variate. The search draws from a seeded generator, so its answer is the same on every run.
pub(super) fn normal(random: &mut fastrand::Rng) -> Complex64 {
    Complex64::from_polar(
        (-2.0 * (1.0 - random.f64()).ln()).sqrt(),
        std::f64::consts::TAU * random.f64(),
    )
}
