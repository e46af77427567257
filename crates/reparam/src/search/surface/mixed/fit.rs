//! The three forms of R by variable projection: only their span matters, and Q is linear once it is known.
//!
//! Each group X is fitted as X·G ≈ Q(R), in Bombieri's norm. G is 1, unless Q(R) is to have a common
//! factor, which a base point of R can give it. Levenberg–Marquardt steps move R with Q projected out.

use linalg::{Matrix, Qr};
use poly::kernel::{axpy, norm, normalize, orthonormalize};
use poly::vectorized;

use super::forms::{self, product};
use super::groups::Group;

/// The denominator of R and its two numerators, each of one degree.
pub(super) type Map = [Vec<f64>; 3];

const MAX_STEPS: usize = 80;

/// A descent ends at a step that gains less than this share, or when so many steps gain less than the third.
const CONVERGED: f64 = 1e-3;
const PATIENCE: usize = 6;
const SLOW_GAIN: f64 = 0.1;

/// The damping over the residual at first. It falls by the ratio after a step succeeds, and rises after one
/// fails, at most so many times running.
const FIRST_DAMPING: f64 = 1e-2;
const DAMPING_RATIO: f64 = 5.0;
const RETRIES: usize = 6;

/// A residual that only rounding leaves.
const ROUNDING: f64 = 1e-15;

/// The degrees that are sought.
#[derive(Clone)]
pub(super) struct Pattern {
    /// That of R.
    pub(super) inner: usize,
    /// That of Q in each group.
    pub(super) outer: Vec<usize>,
    /// Whether R's denominator is 1.
    pub(super) is_polynomial: bool,
    /// Whether degrees that Q(R) has beyond P's are a common factor. Otherwise their terms cancel.
    pub(super) has_factor: bool,
}

/// How a descent may move R: the first `held` forms not at all, and the others along these directions.
#[derive(Clone, Copy)]
pub(super) struct Freedom<'a> {
    pub(super) held: usize,
    pub(super) directions: &'a [Vec<f64>],
}

/// One group's linear fit.
pub(super) struct Fit {
    /// The factorization of the weighted basis.
    qr: Qr<f64>,
    /// One over the weight of each term of Q(R), and the norm of each X·G.
    scales: Vec<f64>,
    norms: Vec<f64>,
    factor: Vec<f64>,
    /// Q's forms for X·G, and the norms of the basis that they multiply.
    pub(super) forms: Vec<Vec<f64>>,
    pub(super) basis_norms: Vec<f64>,
    /// What is left of each form, relative to it, in the coordinates of the factorization.
    residual: Vec<f64>,
}

/// The products R₀^(m−i−j)·R₁ⁱ·R₂ʲ for each degree up to m, in the order of the terms.
fn bases(map: &Map, degree: usize) -> Vec<Vec<Vec<f64>>> {
    let mut all = vec![vec![vec![1.0]]];
    for m in 1..=degree {
        let (below, top) = (&all[m - 1], forms::size(m - 1) - m);
        let mut basis = Vec::from_iter(below.iter().map(|form| product(&map[0], form)));
        basis.extend(below[top..].iter().map(|form| product(&map[1], form)));
        basis.push(product(&map[2], &below[below.len() - 1]));
        all.push(basis);
    }
    all
}

impl Fit {
    fn new(group: &Group, basis: &[Vec<f64>], has_factor: bool) -> Self {
        let degree = forms::degree_of(&basis[0]);
        let own = group.sizes.clone().filter(|_| degree == group.degree);
        let sizes = own.unwrap_or_else(|| forms::weights(degree));
        let scales = Vec::from_iter(sizes.into_iter().map(f64::recip));
        let mut system = Matrix::from_fn(scales.len(), basis.len(), |i, j| basis[j][i] * scales[i]);
        let basis_norms = Vec::from_iter(
            (0..basis.len()).map(|j| normalize(system.col_mut(j)).max(f64::MIN_POSITIVE)),
        );
        let (forms, residual) = Default::default();
        let mut fit = Self {
            qr: Qr::new(system),
            scales,
            norms: vec![1.0; group.forms.len()],
            factor: vec![1.0],
            forms,
            basis_norms,
            residual,
        };
        if has_factor && degree > group.degree {
            let columns = fit.factor_columns(group, forms::size(degree - group.degree));
            let rows = columns[0].len().max(columns.len());
            let system = Matrix::from_fn(rows, columns.len(), |i, j| {
                columns[j].get(i).copied().unwrap_or(0.0)
            });
            fit.factor = Qr::new(system).smallest_singular(columns.len()).1;
        }
        for (k, form) in group.forms.iter().enumerate() {
            let mut rotated = fit.rotated(&product(&fit.factor, form));
            fit.norms[k] = norm(&rotated).max(f64::MIN_POSITIVE);
            fit.residual.extend(rotated.drain(basis.len()..).map(|c| c / fit.norms[k]));
            fit.qr.back_substitute(&mut rotated);
            fit.forms
                .push(rotated.iter().zip(&fit.basis_norms).map(|(c, size)| c / size).collect());
        }
        fit
    }

    fn rotated(&self, form: &[f64]) -> Vec<f64> {
        let mut column = Vec::from_iter(form.iter().zip(&self.scales).map(|(c, scale)| c * scale));
        column.resize(self.scales.len(), 0.0);
        self.qr.rotate(self.basis_norms.len(), &mut column);
        column
    }

    /// What Q cannot absorb of a change in each form, as the residual has it.
    fn projected(&self, changes: impl Iterator<Item = Vec<f64>>) -> Vec<f64> {
        let mut column = Vec::with_capacity(self.residual.len());
        for (change, size) in changes.zip(&self.norms) {
            column.extend(self.rotated(&change)[self.basis_norms.len()..].iter().map(|c| c / size));
        }
        column
    }

    /// The same for each term of G.
    fn factor_columns(&self, group: &Group, terms: usize) -> Vec<Vec<f64>> {
        let column =
            |term: Vec<f64>| self.projected(group.forms.iter().map(|form| product(&term, form)));
        unit_forms(terms).map(column).collect()
    }

    /// The derivatives of each form of Q(R) in each form of R, from the basis of one degree less.
    fn derivatives(&self, lower: &[Vec<f64>]) -> Vec<Map> {
        let of_form = |form: &Vec<f64>| {
            let (degree, [by_first, by_second]) = (forms::degree_of(form), forms::gradient(form));
            let by_den = forms::powers(degree - 1)
                .zip(form)
                .map(|([i, j], c)| c * (degree - i - j) as f64)
                .collect();
            [by_den, by_first, by_second].map(|factors: Vec<f64>| {
                let mut sum = vec![0.0; lower[0].len()];
                vectorized!(for (&factor, term) in factors.iter().zip(lower) {
                    axpy(&mut sum, factor, term);
                });
                sum
            })
        };
        self.forms.iter().map(of_form).collect()
    }
}

/// Each term by itself, as a form of so many terms.
pub(super) fn unit_forms(terms: usize) -> impl Iterator<Item = Vec<f64>> {
    (0..terms).map(move |k| (0..terms).map(|other| f64::from(other == k)).collect())
}

/// A map with the fit of each group.
pub(super) struct State {
    pub(super) map: Map,
    pub(super) fits: Vec<Fit>,
    bases: Vec<Vec<Vec<f64>>>,
    /// The root mean square relative residual.
    pub(super) cost: f64,
}

impl State {
    /// It costs O(n²m⁴) for degrees n of P and m of Q.
    pub(super) fn new(groups: &[Group], pattern: &Pattern, map: Map) -> Self {
        let bases = bases(&map, pattern.outer.iter().copied().max().unwrap_or(0));
        let fit = |(group, &m): (&Group, &usize)| Fit::new(group, &bases[m], pattern.has_factor);
        let fits = Vec::from_iter(groups.iter().zip(&pattern.outer).map(fit));
        let count: usize = groups.iter().map(|group| group.forms.len()).sum();
        let cost = norm(&Vec::from_iter(fits.iter().map(|fit| norm(&fit.residual))))
            / (count as f64).sqrt();
        Self { map, fits, bases, cost }
    }

    /// Descends from a map, moving each of its forms along these directions only.
    pub(super) fn descended(
        groups: &[Group],
        pattern: &Pattern,
        start: Map,
        directions: &[Vec<f64>],
    ) -> Self {
        let held = usize::from(pattern.is_polynomial);
        Self::descended_by(groups, pattern, start, Freedom { held, directions })
    }

    pub(super) fn descended_by(
        groups: &[Group],
        pattern: &Pattern,
        start: Map,
        freedom: Freedom<'_>,
    ) -> Self {
        let mut state = Self::new(groups, pattern, orthonormal(start));
        let (mut damping, mut checkpoint) = (FIRST_DAMPING, state.cost);
        for count in 1..=MAX_STEPS {
            let Some(next) = (state.cost > ROUNDING)
                .then(|| state.stepped(groups, pattern, freedom, &mut damping))
                .flatten()
            else {
                break;
            };
            let has_converged = next.cost > (1.0 - CONVERGED) * state.cost;
            state = next;
            if has_converged
                || count % PATIENCE == 0
                    && state.cost
                        > (1.0 - SLOW_GAIN) * std::mem::replace(&mut checkpoint, state.cost)
            {
                break;
            }
        }
        state
    }

    fn stepped(
        &self,
        groups: &[Group],
        pattern: &Pattern,
        freedom @ Freedom { held, directions }: Freedom<'_>,
        damping: &mut f64,
    ) -> Option<Self> {
        let (columns, residual) = self.jacobian(groups, pattern, freedom);
        for _ in 0..RETRIES {
            // The damping also settles the directions within the span of R, in which the cost is level.
            let mut system = Matrix::zeros(residual.len() + columns.len(), columns.len());
            for (j, (first_row, column)) in columns.iter().enumerate() {
                system.col_mut(j)[*first_row..][..column.len()].copy_from_slice(column);
                system.col_mut(j)[residual.len() + j] = (*damping * self.cost).sqrt();
            }
            let mut target = residual.clone();
            target.resize(system.rows(), 0.0);
            let (step, mut map) = (Qr::new(system).solve(target), self.map.clone());
            for (form, amounts) in map[held..].iter_mut().zip(step.chunks(directions.len())) {
                vectorized!(for (&amount, direction) in amounts.iter().zip(directions) {
                    axpy(form, amount, direction);
                });
            }
            let next = Self::new(groups, pattern, orthonormal(map));
            if next.cost < self.cost {
                *damping /= DAMPING_RATIO;
                return Some(next);
            }
            *damping *= DAMPING_RATIO;
        }
        None
    }

    /// The columns for R and then those for each G, each with its first row; and the residual.
    fn jacobian(
        &self,
        groups: &[Group],
        pattern: &Pattern,
        Freedom { held, directions }: Freedom<'_>,
    ) -> (Vec<(usize, Vec<f64>)>, Vec<f64>) {
        let moving = held..3;
        let (mut columns, mut residual) =
            (vec![(0, Vec::new()); moving.len() * directions.len()], Vec::new());
        for ((group, fit), m) in groups.iter().zip(&self.fits).zip(&pattern.outer) {
            let derivatives = fit.derivatives(&self.bases[m - 1]);
            let changes = moving
                .clone()
                .flat_map(|form| directions.iter().map(move |direction| (form, direction)));
            for ((_, column), (form, direction)) in columns.iter_mut().zip(changes) {
                column.extend(fit.projected(
                    derivatives.iter().map(|of_part| product(direction, &of_part[form])),
                ));
            }
            // The largest term of G stays, or the step would only shrink G.
            let largest = poly::kernel::peak(&fit.factor);
            if fit.factor.len() > 1 {
                let free = fit.factor_columns(group, fit.factor.len()).into_iter().zip(&fit.factor);
                columns.extend(
                    free.filter(|(_, c)| c.abs() < largest)
                        .map(|(column, _)| (residual.len(), column)),
                );
            }
            residual.extend(&fit.residual);
        }
        (columns, residual)
    }
}

/// The same span, orthonormal in Bombieri's norm. The first form keeps its direction.
pub(super) fn orthonormal(mut map: Map) -> Map {
    let weights = forms::weights(forms::degree_of(&map[0]));
    for k in 0..3 {
        let (done, rest) = map.split_at_mut(k);
        rest[0].iter_mut().zip(&weights).for_each(|(c, weight)| *c /= weight);
        normalize(&mut rest[0]);
        for earlier in done {
            orthonormalize(&mut rest[0], earlier);
        }
    }
    map.map(|form| form.iter().zip(&weights).map(|(c, weight)| c * weight).collect())
}
