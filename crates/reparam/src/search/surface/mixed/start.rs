//! First estimates of R, and the basis of its span that reads best.

use fastrand::Rng;
use linalg::{Matrix, Qr, Svd};
use poly::Complex64;
use poly::kernel::{axpy, norm, normalize, orthonormalize};

use super::fibres::Fibres;
use super::fit::{Map, Pattern, unit_forms};
use super::forms::{self, normal};
use super::groups::Group;

/// A term is a pivot only if it is at least this share of the largest that could be.
const PIVOT: f64 = 0.3;

/// The fibres whose points are compared for the invariants, up to so many pairs for each term.
const MOST_FIBRES: usize = 64;
const PAIRS_PER_TERM: usize = 2;

/// Random forms of a span, after the constant 1 if R is a polynomial.
pub(super) fn random_map(pattern: &Pattern, directions: &[Vec<f64>], random: &mut Rng) -> Map {
    let mut map: Map = [(); 3].map(|()| vec![0.0; forms::size(pattern.inner)]);
    map[0][0] = f64::from(pattern.is_polynomial);
    for form in &mut map[usize::from(pattern.is_polynomial)..] {
        directions.iter().for_each(|direction| axpy(form, normal(random).re, direction));
    }
    map
}

/// ‖Q(R)‖^(2/m) is roughly a sum of the squares of three combinations of R. So this fits a quadratic form in
/// the terms of R to it at random complex points, and takes its top eigenvectors. It costs O(d¹²) for degree d.
pub(super) fn by_height(groups: &[Group], pattern: &Pattern, random: &mut Rng) -> Option<Map> {
    let (weights, total) = (forms::weights(pattern.inner), pattern.outer.iter().sum::<usize>());
    let pairs = Vec::from_iter((0..weights.len()).flat_map(|j| (0..=j).map(move |i| (i, j))));
    let mut system = Matrix::zeros(2 * pairs.len() + 64, pairs.len());
    for row in 0..system.rows() {
        let [w, u, v] = [(); 3].map(|()| normal(random));
        let terms =
            forms::monomials(super::groups::degree(groups).max(pattern.inner), [u / w, v / w]);
        let size = |group: &Group| {
            norm(&Vec::from_iter(group.forms.iter().map(|form| forms::value(form, &terms))))
        };
        let height: f64 = groups.iter().map(|group| size(group).powf(1.0 / total as f64)).product();
        let own = Vec::from_iter(
            terms.iter().zip(&weights).map(|(term, weight)| term * (weight / height)),
        );
        for (column, &(i, j)) in pairs.iter().enumerate() {
            system.col_mut(column)[row] = (own[i] * own[j].conj()).re;
        }
    }
    let ones = vec![1.0; system.rows()];
    let entries = Qr::new(system).solve(ones);
    // A shift makes the form positive, so that its eigenvectors are singular vectors.
    let (first, shift) = (usize::from(pattern.is_polynomial), 2.0 * norm(&entries));
    let entry = |i: usize, j: usize| {
        let (i, j) = (first + i.min(j), first + i.max(j));
        let own = entries[j * (j + 1) / 2 + i];
        if i == j { 2.0 * own + shift } else { own }
    };
    let vectors =
        Svd::new(&Matrix::from_fn(weights.len() - first, weights.len() - first, entry))?.right;
    let mut map: Map = [(); 3].map(|()| vec![0.0; weights.len()]);
    map[0][0] = 1.0;
    for (k, form) in map[first..].iter_mut().enumerate() {
        (first..weights.len())
            .for_each(|term| form[term] = vectors.col(k)[term - first] * weights[term]);
    }
    Some(map)
}

/// The form N of at most this degree of which `power` is the m-th power, within the noise. It solves the linear
/// equations N·∇D = m·D·∇N, which say that Nᵐ/D is constant.
pub(super) fn root(power: &[f64], m: usize, degree: usize, noise: f64) -> Option<Vec<f64>> {
    let column = |term: Vec<f64>| {
        let mut equations = Vec::new();
        for (of_power, of_term) in forms::gradient(power).iter().zip(forms::gradient(&term)) {
            let mut gap = forms::product(&term, of_power);
            axpy(&mut gap, -(m as f64), &forms::product(&of_term, power));
            equations.extend(gap);
        }
        equations
    };
    let columns = Vec::from_iter(unit_forms(forms::size(degree)).map(column));
    let system = Matrix::from_fn(columns[0].len(), columns.len(), |i, j| columns[j][i]);
    let Svd { values, right } = Svd::new(&system)?;
    let last = values.len() - 1;
    (values[last] <= noise * values[0]).then(|| right.col(last).to_vec())
}

/// The polynomials M of this degree for which M/`den` is constant on the fibres, in echelon form.
pub(super) fn invariants(
    fibres: &mut Fibres<'_>,
    pairs: &mut Vec<[[Complex64; 2]; 2]>,
    degree: usize,
    den: &[f64],
    noise: f64,
) -> Vec<Vec<f64>> {
    let weights = forms::weights(degree);
    for _ in 0..MOST_FIBRES {
        if pairs.len() >= PAIRS_PER_TERM * weights.len() {
            break;
        }
        let points = fibres.fibre();
        pairs.extend(points[1..].iter().take(2).map(|&q| [points[0], q]));
    }
    let mut system = Matrix::zeros((2 * pairs.len()).max(weights.len()), weights.len());
    for (row, pair) in pairs.iter().enumerate() {
        let [a, b] = pair.map(|at| {
            let terms = forms::monomials(degree, at);
            let below = forms::value(den, &terms);
            Vec::from_iter(terms.iter().zip(&weights).map(|(term, w)| term * w / below))
        });
        for term in 0..weights.len() {
            let gap = (a[term] - b[term]) / (norm(&a) + norm(&b));
            system.col_mut(term)[2 * row..][..2].copy_from_slice(&[gap.re, gap.im]);
        }
    }
    let Some(Svd { values, right }) = Svd::new(&system).filter(|_| pairs.len() >= weights.len())
    else {
        return Vec::new();
    };
    let null = (0..values.len()).filter(|&k| values[k] <= noise.powf(0.6) * values[0]);
    echelon(
        null.map(|k| right.col(k).iter().zip(&weights).map(|(c, w)| c * w).collect()).collect(),
        noise.sqrt(),
    )
}

/// The reduced echelon basis of a span, with its pivots at the lowest terms that are not small, in their order.
/// Coefficients below `floor` are then zero.
pub(super) fn echelon(mut span: Vec<Vec<f64>>, floor: f64) -> Vec<Vec<f64>> {
    let mut pivots = Vec::new();
    for done in 0..span.len() {
        // With the rest orthonormal, a term's size in them is how far it is from depending on the pivots.
        for k in done..span.len() {
            let (before, rest) = span.split_at_mut(k);
            normalize(&mut rest[0]);
            for earlier in &before[done..] {
                orthonormalize(&mut rest[0], earlier);
            }
        }
        let sizes = Vec::from_iter(
            (0..span[0].len())
                .map(|term| norm(&Vec::from_iter(span[done..].iter().map(|form| form[term])))),
        );
        let pivot =
            sizes.iter().position(|&size| size >= PIVOT * poly::kernel::peak(&sizes)).unwrap_or(0);
        let row = (done..span.len())
            .max_by(|&a, &b| span[a][pivot].abs().total_cmp(&span[b][pivot].abs()));
        span.swap(done, row.unwrap_or(done));
        let unit = Vec::from_iter(span[done].iter().map(|c| c / span[done][pivot]));
        for form in &mut span {
            let factor = -form[pivot];
            axpy(form, factor, &unit);
        }
        span[done] = unit;
        pivots.push(pivot);
    }
    span.iter_mut().flatten().filter(|c| c.abs() <= floor).for_each(|c| *c = 0.0);
    let mut ordered = Vec::from_iter(pivots.into_iter().zip(span));
    ordered.sort_by_key(|(pivot, _)| *pivot);
    ordered.into_iter().map(|(_, form)| form).collect()
}
