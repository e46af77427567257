//! A curve specialized at s: the roots of one coordinate's H, and what the others make of each.

use poly::kernel::{
    Few, Point, Progress, Sample, eval_at, polish, roots_from, roots_or_rough, sample,
};
use poly::{Complex64, Scalar};

use super::quartic;
use crate::problem::{Part, Problem};

/// A root that misses by more than this is as likely to be there by chance.
pub(in crate::search::nearest) const TRUSTED_MISS: f64 = 0.1;

/// The first-order estimate of the change that would put a root in the fibre may be too high by
/// this factor before it wrongly rules the root out.
const SAFETY: f64 = 4.0;

/// From this degree, judging the roots twice costs less than giving them all their last digits.
const LAZY_DEGREE: usize = 96;

/// A rough root is taken to be within this many of Newton's steps from the true one.
const ROUGH_STEPS: f64 = 10.0;

/// A root that is clearly outside the fibre is not polished once its values are right to this share.
const OUTSIDE_ERROR: f64 = 0.1;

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
        let h = self.h();
        match quartic::roots(&h, self.at) {
            Some(by_formula) if quartic::are_roots(&h, &by_formula, slack) => by_formula.to_vec(),
            Some(by_formula) => roots_from(&h, &by_formula, slack).0,
            None => roots_from(&h, guesses, slack).0,
        }
    }

    fn h(&self) -> Few<Complex64> {
        let [a, b] = self.at_s;
        let pairs = self.num.coeffs.iter().zip(&self.den.coeffs);
        pairs.map(|(x, y)| x.to_complex() * b - y.to_complex() * a).collect()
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

/// The verdict on one root.
#[derive(Clone, Copy)]
pub(super) struct Ranked {
    pub(super) position: usize,
    /// How far, relatively, the other coordinates miss P(s) there.
    pub(super) miss: f64,
    /// Whether no change within the tolerance could put it in the fibre.
    pub(super) is_ruled_out: bool,
    /// Whether more digits could not make it a point of the fibre, or a common root.
    is_clearly_outside: bool,
}

pub(super) struct Verdicts {
    /// The values at the roots of the leading numerator, then those of its denominator.
    pub(super) samples: Vec<Sample>,
    /// One for each root, in order.
    pub(super) ranking: Vec<Ranked>,
}

/// The coordinate whose H is solved: the first of the highest degree, so that its common factors show.
pub(super) struct Lead<'a, T> {
    problem: &'a Problem<'a, T>,
    pub(super) group: usize,
    own: Specialized<'a, T>,
    allowance: f64,
}

impl<'a, T: Scalar> Lead<'a, T> {
    pub(super) fn new(problem: &'a Problem<'a, T>, s: Point, tolerance: f64) -> Self {
        let degree =
            |&(_, part): &(usize, &Part<T>)| std::cmp::Reverse(problem.coordinate_degree(part));
        let (group, part) =
            problem.varying().min_by_key(degree).unwrap_or((0, &problem.groups[0].parts[0]));
        let own = Specialized::new(part, problem.groups[group].den(), s);
        let allowance = allowance(problem, tolerance, part.coeffs.len() - 1);
        Self { problem, group, own, allowance }
    }

    /// The roots of H, judged. At high degree most lie outside the fibre, and those may be left
    /// in single precision.
    pub(super) fn solve(&self, guesses: &[Point], slack: f64) -> (Vec<Point>, Verdicts) {
        if self.own.num.coeffs.len() <= LAZY_DEGREE {
            let roots = self.own.roots(guesses, slack);
            let verdicts = self.judge::<false>(&roots);
            return (roots, verdicts);
        }
        let h = self.own.h();
        let has_ends = h[0] != Complex64::ZERO && h[h.len() - 1] != Complex64::ZERO;
        let (mut roots, progress) = roots_or_rough(&h, guesses, slack, has_ends);
        let mut verdicts = self.judge::<true>(&roots);
        if progress == Progress::Rough {
            let suspects = verdicts.ranking.iter().filter(|root| !root.is_clearly_outside);
            let chosen = Vec::from_iter(suspects.map(|root| root.position));
            polish(&h, &mut roots, &chosen, slack);
            let again = self.judge::<false>(&Vec::from_iter(chosen.iter().map(|&i| roots[i])));
            for (k, &position) in chosen.iter().enumerate() {
                verdicts.samples[position] = again.samples[k];
                verdicts.samples[roots.len() + position] = again.samples[chosen.len() + k];
                verdicts.ranking[position] = Ranked { position, ..again.ranking[k] };
            }
        }
        (roots, verdicts)
    }

    fn judge<const IS_ROUGH: bool>(&self, roots: &[Point]) -> Verdicts {
        let (problem, count) = (self.problem, roots.len());
        let mut samples = Vec::with_capacity(4 * count);
        sample(&self.own.num.coeffs, roots, &mut samples);
        sample(&self.own.den.coeffs, roots, &mut samples);

        let mut ranking: Vec<Ranked> = (0..count)
            .map(|position| Ranked {
                position,
                miss: 0.0,
                is_ruled_out: false,
                is_clearly_outside: false,
            })
            .collect();
        for (g, part) in
            problem.varying().filter(|(_, part)| part.coordinate != self.own.num.coordinate)
        {
            let other = Specialized::new(part, problem.groups[g].den(), self.own.at);
            sample(&part.coeffs, roots, &mut samples);
            if g != self.group {
                sample(&other.den.coeffs, roots, &mut samples);
            }
            let den_start = if g == self.group { count } else { 3 * count };
            for (i, &at) in roots.iter().enumerate() {
                let (num, den) = (&samples[i], &samples[count + i]);
                let own = self.own.miss(at, num, den);
                let miss = other.miss(at, &samples[2 * count + i], &samples[den_start + i]);
                // A change in P moves this H directly, and through the root of the leading one.
                let sensitivity = miss.sensitivity + miss.slope / own.slope * own.sensitivity;
                ranking[i].is_ruled_out |= miss.value > self.allowance * sensitivity;
                // Terms that vanish at a common root, or underflow, make a full miss.
                let share = (miss.value + f64::MIN_POSITIVE) / miss.terms;
                ranking[i].miss = ranking[i].miss.max(share.min(1.0));
                if IS_ROUGH {
                    let error = ROUGH_STEPS * own.value / own.slope;
                    let is_known = |value: f64, slope: f64| error * slope < OUTSIDE_ERROR * value;
                    let least = (TRUSTED_MISS * miss.terms).max(self.allowance * sensitivity);
                    ranking[i].is_clearly_outside |= miss.value > 2.0 * least
                        && is_known(miss.value, miss.slope)
                        && is_known(
                            num.value.size() + den.value.size(),
                            num.slope.size() + den.slope.size(),
                        );
                }
            }
            samples.truncate(2 * count);
        }
        Verdicts { samples, ranking }
    }
}

#[cfg(test)]
mod tests {
    use corpus::{Kind, Source};

    use super::*;

    #[test]
    fn rough_roots_outside_the_fibre_change_no_verdict() {
        let mut source = Source::new(1);
        for (outer, index) in [(32, 4), (8, 16), (3, 50)] {
            let p = source.planted::<f64>(Kind::Balanced, outer, index, 0.0);
            let problem = Problem::new(&p, 1e-12).unwrap();
            let lead = Lead::new(&problem, Point::new(Complex64::new(0.36, 0.93)), 1e-12);
            let ((roots, lazy), precise) = (lead.solve(&[], 0.0), lead.own.roots(&[], 0.0));
            assert!(lazy.ranking.iter().any(|root| root.is_clearly_outside));
            for truth in lead.judge::<false>(&precise).ranking {
                let gap = |root: &&Ranked| roots[root.position].gap(precise[truth.position]);
                let found = lazy.ranking.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap();
                assert_eq!(found.is_ruled_out, truth.is_ruled_out);
                let allowed = if truth.miss < TRUSTED_MISS { 1e-10 } else { 0.01 };
                assert!((found.miss - truth.miss).abs() < allowed);
            }
        }
    }
}
