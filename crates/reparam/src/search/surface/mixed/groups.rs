//! A surface as groups of forms over one denominator, in its own units.

use linalg::{Matrix, Qr};
use poly::kernel::{axpy, dot, norm};
use poly::{BiPoly, Surface};

use super::fit::unit_forms;
use super::{MAX_MIXED_DEGREE, forms};
use crate::clean::terms;
use crate::search::surface::direction::in_units;

/// Coordinates that share a denominator: a map to projective space.
#[derive(Clone)]
pub(super) struct Group {
    pub(super) degree: usize,
    /// The denominator and then the numerators, each with Bombieri norm 1.
    pub(super) forms: Vec<Vec<f64>>,
    /// For each numerator, its coordinate, and the factor that gives that from their ratio.
    pub(super) members: Vec<(usize, f64)>,
    /// The size against which an error in each term counts, if that is not Bombieri's weight.
    pub(super) sizes: Option<Vec<f64>>,
}

impl Group {
    /// From a denominator and numerators that have one length.
    pub(super) fn new(mut forms: Vec<Vec<f64>>, coordinates: &[usize]) -> Self {
        let degree = forms::degree_of(&forms[0]);
        let (weights, mut sizes) = (forms::weights(degree), Vec::new());
        for form in &mut forms {
            let size =
                norm(&Vec::from_iter(form.iter().zip(&weights).map(|(c, weight)| c / weight)));
            form.iter_mut().for_each(|c| *c /= size.max(f64::MIN_POSITIVE));
            sizes.push(size);
        }
        let members =
            coordinates.iter().zip(&sizes[1..]).map(|(&k, size)| (k, size / sizes[0])).collect();
        Self { degree, forms, members, sizes: None }
    }

    /// The group with each term weighed against its own size, as rounding is. A term that is small between
    /// larger ones takes their geometric mean, which approaches the Newton polyhedron.
    pub(super) fn term_by_term(&self) -> Self {
        let varying = &self.forms[usize::from(self.is_polynomial())..];
        let largest = |term: usize| varying.iter().map(|form| form[term].abs()).fold(0.0, f64::max);
        let mut sizes = Vec::from_iter((0..self.forms[0].len()).map(largest));
        for _ in 0..self.degree {
            for (term, powers) in forms::powers(self.degree).enumerate() {
                for step in [[1, 0], [0, 1], [1, -1]] {
                    let neighbour = |sign: isize| {
                        let [i, j] = [0, 1].map(|k| powers[k].checked_add_signed(sign * step[k]));
                        sizes.get(forms::position([i?, j?])).copied()
                    };
                    if let Some((before, after)) = neighbour(-1).zip(neighbour(1)) {
                        sizes[term] = sizes[term].max(before.sqrt() * after.sqrt());
                    }
                }
            }
        }
        // A term that P lacks is held as tightly as the least that it has.
        let least = sizes.iter().copied().filter(|&size| size > 0.0).fold(1.0, f64::min);
        Self { sizes: Some(sizes.iter().map(|size| size.max(least)).collect()), ..self.clone() }
    }

    /// Whether the denominator varies, and lacks the top terms that the numerators have.
    pub(super) fn has_low_denominator(&self) -> bool {
        let top = &self.forms[0][forms::size(self.degree) - self.degree - 1..];
        !self.is_polynomial() && top.iter().all(|&c| c == 0.0)
    }

    pub(super) fn is_polynomial(&self) -> bool {
        self.forms[0][1..].iter().all(|&c| c == 0.0)
    }
}

/// The groups of the nonzero coordinates. Denominators within the noise of each other's multiples are one,
/// and terms of top total degree that may be noise are dropped.
pub(super) fn of_surface(p: &Surface, units: [f64; 2], noise: f64) -> Vec<Group> {
    let cut = |part: &BiPoly| {
        let mut form = forms::of_bivariate(&in_units(part, units), part.total_degree());
        let size = |total: usize| norm(&form[forms::size(total) - total - 1..forms::size(total)]);
        let kept = terms::kept(&Vec::from_iter((0..=part.total_degree()).map(size)), noise);
        form.truncate(forms::size(kept - 1));
        form
    };
    let mut groups: Vec<(Vec<Vec<f64>>, Vec<usize>)> = Vec::new();
    for (k, parts) in p.coords().iter().enumerate().filter(|(_, parts)| !parts[0].rows().is_empty())
    {
        let [num, den] = parts.each_ref().map(cut);
        let multiple = |shared: &[f64]| {
            let factor =
                (shared.len() == den.len()).then(|| dot(&den, shared) / dot(&den, &den))?;
            let gaps = Vec::from_iter(shared.iter().zip(&den).map(|(a, b)| a - factor * b));
            (norm(&gaps) <= noise * norm(shared)).then_some(factor)
        };
        match groups.iter_mut().find_map(|group| Some((multiple(&group.0[0])?, group))) {
            Some((factor, (forms, members))) => {
                forms.push(num.iter().map(|c| c * factor).collect());
                members.push(k);
            }
            None => groups.push((vec![den, num], vec![k])),
        }
    }
    let padded = |(mut forms, members): (Vec<Vec<f64>>, Vec<usize>)| {
        let length = forms.iter().map(Vec::len).fold(forms::size(1), usize::max);
        forms.iter_mut().for_each(|form| form.resize(length, 0.0));
        Group::new(forms, &members)
    };
    groups.into_iter().map(padded).collect()
}

/// Several groups as one, if each denominator divides the highest within the noise. A base point of R can
/// cancel a different power of R's denominator in each coordinate, which only this form shows.
pub(super) fn over_one_denominator(groups: &[Group], noise: f64) -> Option<Group> {
    let trimmed = |form: &[f64]| {
        let degree = forms::degree_of(form);
        let last = forms::powers(degree).zip(form).filter(|(_, c)| **c != 0.0).last();
        form[..forms::size(last.map_or(0, |([i, j], _)| i + j))].to_vec()
    };
    let dens = Vec::from_iter(groups.iter().map(|group| trimmed(&group.forms[0])));
    let den = dens.iter().max_by_key(|den| den.len()).filter(|_| groups.len() > 1)?;
    let (mut all, mut coordinates) = (vec![den.clone()], Vec::new());
    for (group, own) in groups.iter().zip(&dens) {
        let terms = forms::size(forms::degree_of(den) - forms::degree_of(own));
        let columns = Vec::from_iter(unit_forms(terms).map(|term| forms::product(&term, own)));
        let quotient =
            Qr::new(Matrix::from_fn(den.len(), terms, |i, j| columns[j][i])).solve(den.clone());
        let mut gap = forms::product(&quotient[..terms], own);
        axpy(&mut gap, -1.0, den);
        if norm(&gap) > noise * norm(den) {
            return None;
        }
        for (num, &(k, factor)) in group.forms[1..].iter().zip(&group.members) {
            let whole = forms::product(&quotient[..terms], &trimmed(num));
            all.push(whole.iter().map(|c| c * factor).collect());
            coordinates.push(k);
        }
    }
    let length =
        all.iter().map(Vec::len).max().filter(|&length| length <= forms::size(MAX_MIXED_DEGREE))?;
    all.iter_mut().for_each(|form| form.resize(length, 0.0));
    Some(Group::new(all, &coordinates))
}

/// The highest degree of a group.
pub(super) fn degree(groups: &[Group]) -> usize {
    groups.iter().map(|group| group.degree).max().unwrap_or(0)
}
