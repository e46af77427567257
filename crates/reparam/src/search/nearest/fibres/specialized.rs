//! A curve specialized at s: the roots of one coordinate's H, and what the others make of each.

use linalg::in_parallel;
use poly::kernel::{Few, Point, Sample, eval_at, quartic, roots_from, sample};
use poly::{Complex64, Scalar};

use super::fibre::{Fibre, Ranked, SAME_POINT};
use crate::problem::{Part, Problem};
use crate::search::nearest::threads::PARALLEL_DEGREE;

/// The first-order estimate of the change that would put a root in the fibre may be too high by
/// this factor before it wrongly rules the root out.
const SAFETY: f64 = 4.0;

/// ‖(1, w, …, wⁿ)‖, from above: how much a change of norm 1 can move a value at w.
#[inline]
pub(super) fn reach(at: Point, degree: usize) -> f64 {
    (1.0 / (1.0 - at.w.norm_sqr()).max(1.0 / (degree + 1) as f64)).sqrt()
}

/// The relative change in a part that a root of an H of this degree may call for and still count:
/// the tolerance and the rounding, with a margin.
pub(super) fn allowance<T: Scalar>(problem: &Problem<'_, T>, tolerance: f64, degree: usize) -> f64 {
    SAFETY * (problem.part_allowance(tolerance) + degree as f64 * f64::EPSILON)
}

/// One coordinate a/b, specialized at s.
pub(super) struct Specialized<'a, T> {
    num: &'a Part<T>,
    den: &'a Part<T>,
    at: Point,
    /// a(s) and b(s), scaled together to unit size.
    at_s: [Complex64; 2],
    /// The [`reach`] at s, scaled alike.
    reach: f64,
}

/// H at one root.
struct Miss {
    value: f64,
    slope: f64,
    /// The size of the two terms whose difference is the value.
    terms: f64,
    /// How much a relative change of 1 in a and b could move the value.
    sensitivity: f64,
}

impl<'a, T: Scalar> Specialized<'a, T> {
    pub(super) fn new(num: &'a Part<T>, den: &'a Part<T>, s: Point) -> Self {
        let degree = num.coeffs.len() - 1;
        let [a, b] = [num, den].map(|part| eval_at(&part.coeffs, degree, s));
        let scale = 1.0 / (a.size() + b.size()).max(f64::MIN_POSITIVE);
        Self { num, den, at: s, at_s: [a * scale, b * scale], reach: reach(s, degree) * scale }
    }

    /// The roots of H. Should the iteration not converge, its estimates still serve a search.
    pub(super) fn roots(&self, guesses: &[Point], slack: f64) -> Vec<Point> {
        let ([a, b], pairs) = (self.at_s, self.num.coeffs.iter().zip(&self.den.coeffs));
        let h: Few<Complex64, 16> =
            pairs.map(|(x, y)| x.to_complex() * b - y.to_complex() * a).collect();
        match quartic::roots(&h, self.at) {
            Some(by_formula) if quartic::are_roots(&h, &by_formula, slack) => by_formula.to_vec(),
            Some(by_formula) => roots_from(&h, &by_formula, slack).0,
            None => roots_from(&h, guesses, slack).0,
        }
    }

    fn miss(&self, at: Point, num: &Sample, den: &Sample) -> Miss {
        let [a, b] = self.at_s;
        let (left, right) = (num.value * b, den.value * a);
        let (num_norm, den_norm) = (self.num.norm, self.den.norm);
        Miss {
            value: (left - right).size(),
            slope: (num.slope * b - den.slope * a).size(),
            terms: left.size() + right.size(),
            sensitivity: reach(at, self.num.coeffs.len() - 1)
                * (num_norm * b.size() + den_norm * a.size())
                + self.reach * (den_norm * num.value.size() + num_norm * den.value.size()),
        }
    }
}

/// The k-th specialization point s_k. The first lies just inside the unit circle, where R is
/// neither tiny for a high index nor real for a symmetric curve. Later ones spread in and out,
/// since a curve whose coefficients span decades is well conditioned only in places.
/// Every other one lies at about the radius of a root of the first fibre.
fn specialization(k: usize, degree: usize, root_radii: &[f64]) -> Point {
    const FIRST: [(f64, f64); 4] =
        [(0.362_4, 0.932_0), (-0.848_5, 0.529_2), (0.35, -0.17), (-0.9, -2.1)];
    if let Some(&(re, im)) = FIRST.get(k) {
        return Point::new(Complex64::new(re, im) * (1.0 - 0.4 / (degree + 1) as f64));
    }
    // An additive recurrence on the plastic number fills the square evenly.
    let (u, v) = ((k as f64 * 0.754_877_666_2).fract(), (k as f64 * 0.569_840_291_0).fract());
    let radius = match root_radii.get((u * root_radii.len() as f64) as usize) {
        Some(radius) if k.is_multiple_of(2) => {
            radius * (2.0 * (k as f64 * 0.618).fract() - 1.0).exp()
        }
        _ => (5.0 * (u - 0.5)).exp(),
    };
    Point::new(Complex64::from_polar(radius, std::f64::consts::TAU * v))
}

/// Adds the `count` fibres that follow those `known`. They start from the roots of the first, which saves sweeps.
pub(super) fn specialize<T: Scalar>(
    problem: &Problem<'_, T>,
    known: &mut Vec<Fibre>,
    count: usize,
    tolerance: f64,
    noise: f64,
) {
    // Digits far below the noise are not worth a sweep.
    let slack = if noise.is_finite() { noise * noise.sqrt() } else { 0.0 };
    let roots = known.first().map_or_else(Vec::new, |fibre| fibre.roots.clone());
    let mut radii: Vec<f64> =
        roots.iter().map(|z| z.to_complex().abs()).filter(|r| r.is_normal()).collect();
    radii.sort_by(f64::total_cmp);
    let fibre = |k| {
        let s = specialization(k, problem.degree(), &radii);
        let warm = solve(problem, s, tolerance, &roots, slack);
        // Where rounding blurs a cluster of roots, any estimate that starts in it stays there, and a point
        // of the fibre can be left without one. That shows when s itself is left so.
        let has_s = roots.is_empty() || warm.roots.iter().any(|root| root.gap(s) <= SAME_POINT);
        if has_s { warm } else { solve(problem, s, tolerance, &[], slack) }
    };
    let new = known.len()..known.len() + count;
    if new.len() > 1 && problem.degree() >= PARALLEL_DEGREE {
        known.extend(in_parallel(new, fibre));
    } else {
        known.extend(new.map(fibre));
    }
}

/// Solves the H of the first coordinate of the highest degree, so that its common factors show, and
/// judges its roots by the other coordinates.
fn solve<T: Scalar>(
    problem: &Problem<'_, T>,
    s: Point,
    tolerance: f64,
    guesses: &[Point],
    slack: f64,
) -> Fibre {
    let degree =
        |&(_, part): &(usize, &Part<T>)| std::cmp::Reverse(problem.coordinate_degree(part));
    let (group, num) =
        problem.varying().min_by_key(degree).unwrap_or((0, &problem.groups[0].parts[0]));
    let lead = Specialized::new(num, problem.groups[group].den(), s);
    let (roots, allowance) =
        (lead.roots(guesses, slack), allowance(problem, tolerance, num.coeffs.len() - 1));
    let count = roots.len();
    let mut samples = Vec::with_capacity(4 * count);
    sample(&lead.num.coeffs, &roots, &mut samples);
    sample(&lead.den.coeffs, &roots, &mut samples);

    let unjudged = |position| Ranked { position, miss: 0.0, is_ruled_out: false };
    let mut ranking = Vec::from_iter((0..count).map(unjudged));
    for (g, part) in problem.varying().filter(|(_, part)| part.coordinate != num.coordinate) {
        let other = Specialized::new(part, problem.groups[g].den(), s);
        sample(&part.coeffs, &roots, &mut samples);
        if g != group {
            sample(&other.den.coeffs, &roots, &mut samples);
        }
        let den_start = if g == group { count } else { 3 * count };
        for (i, (&at, root)) in roots.iter().zip(&mut ranking).enumerate() {
            let own = lead.miss(at, &samples[i], &samples[count + i]);
            let miss = other.miss(at, &samples[2 * count + i], &samples[den_start + i]);
            // A change in P moves this H directly, and through the root of the leading one.
            let sensitivity = miss.sensitivity + miss.slope / own.slope * own.sensitivity;
            root.is_ruled_out |= miss.value > allowance * sensitivity;
            // Terms that vanish at a common root, or underflow, make a full miss.
            root.miss = root.miss.max(((miss.value + f64::MIN_POSITIVE) / miss.terms).min(1.0));
        }
        samples.truncate(2 * count);
    }
    ranking.sort_unstable_by(|a, b| a.miss.total_cmp(&b.miss).then(a.position.cmp(&b.position)));
    Fibre { at: s, group, roots, samples, ranking }
}
