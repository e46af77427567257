//! Rounding an answer to the digits that mean something.
//!
//! Every trial is measured and judged afresh, so what is reported is true of the rounded numbers.
//! Short digits cost about 30 distances, and a few more for each coefficient of a small answer.

use std::cell::LazyCell;

use poly::kernel::peak;
use poly::noise::snap;
use poly::{Complex64, Scalar};

use crate::Digits;
use crate::pipeline::{Answer, Measures};

/// Rounding may multiply each distance by this.
const ALLOWANCE: f64 = 1.1;

/// It may widen a gap to this many times the widest within [`NEIGHBOURS`] points.
const WIDER: f64 = 2.0;
const NEIGHBOURS: usize = 3;

/// A distance or a gap below this is that of rounding to doubles.
const ROUNDING: f64 = 1e-15;

/// An answer this near is exact but for rounding. Its coefficients are taken to be right to the second
/// share of their polynomial.
pub(crate) const EXACT: f64 = 1e-13;
const RESOLUTION: f64 = 1e-12;

/// A double has no more digits to lose than this.
const MAX_DIGITS: i32 = 16;

/// Coefficients are shortened one by one only where degree times index is at most this.
const SMALL_DEGREE: usize = 48;

/// Fractions are cleared from an exact answer if their common denominator is at most this.
const MAX_MULTIPLIER: u32 = 1000;

/// A list of coefficients for each numerator and denominator in turn.
type Lists<A> = Vec<Vec<<A as Answer>::Scalar>>;

/// The answer in simple numbers if it is exact, and with the digits that were asked for.
pub(crate) fn tidied<A: Answer>(given: &dyn Measures<A>, mut found: A, digits: Digits) -> A {
    let is_exact = found.report().distance <= EXACT;
    if is_exact && !given.snaps_as_it_fits() {
        let simple = trials(given, &found, ROUNDING)(each_list(&found, snapped));
        found = simple.unwrap_or(found);
    }
    if digits == Digits::Full {
        return found;
    }
    if is_exact {
        let whole =
            trials(given, &found, ROUNDING)((&found, without_fractions(found.coefficients())));
        found = whole.unwrap_or(found);
    }
    shortened(given, &found).unwrap_or(found)
}

/// Each ratio times the least number that makes its coefficients whole, unless they are decimals. Ratios
/// that share a denominator share the number, and a polynomial stays one.
fn without_fractions<T: Scalar>(lists: Vec<Vec<T>>) -> Vec<Vec<T>> {
    let whole = |c: T, by: u32| rounded(c * f64::from(by), |_| 0);
    let mut cleared = Vec::new();
    for pair in lists.chunks(2) {
        let group = lists.chunks(2).filter(|other| other[1] == pair[1]).flatten().flatten();
        let clears = |&by: &u32| {
            group.clone().all(|&c| {
                (whole(c, by) - c * f64::from(by)).abs() <= RESOLUTION * whole(c, by).abs()
            })
        };
        let is_a_ratio = pair[1].iter().filter(|c| !c.is_zero()).count() > 1;
        match (1..=MAX_MULTIPLIER)
            .find(clears)
            .filter(|by| is_a_ratio && !MAX_MULTIPLIER.is_multiple_of(*by))
        {
            Some(by) => cleared.extend(pair.iter().map(|list| each(list, |c| whole(c, by)))),
            None => cleared.extend_from_slice(pair),
        }
    }
    cleared
}

/// Each coefficient as the simple fraction or short decimal that it is within rounding of, if any.
fn snapped<T: Scalar>(coeffs: &[T]) -> Vec<T> {
    let window = RESOLUTION * peak(coeffs);
    let simple = |&c: &T| {
        let whole = rounded(c, |_| 0);
        if (whole - c).abs() <= window { whole } else { snap(c, window.min(RESOLUTION)) }
    };
    coeffs.iter().map(simple).collect()
}

/// All coefficients are first rounded alike, to more and more digits until the answer passes. In a small
/// answer each is then shortened by itself.
fn shortened<A: Answer>(given: &dyn Measures<A>, full: &A) -> Option<A> {
    let trial = trials(given, full, 0.0);
    let alike = |digits: i32| {
        let of_largest = |coeffs: &[A::Scalar]| {
            let place = leading_place(peak(coeffs)) - digits;
            each(coeffs, |c| rounded(c, |_| place))
        };
        let of_its_own =
            |coeffs: &[A::Scalar]| each(coeffs, |c| rounded(c, |x| leading_place(x) - digits));
        trial(each_list(full, of_largest)).or_else(|| trial(each_list(full, of_its_own)))
    };
    let (digits, mut short) = (1..=MAX_DIGITS).find_map(|digits| Some((digits, alike(digits)?)))?;
    let (degree, index) = full.degree_and_index();
    if degree * index > SMALL_DEGREE {
        return Some(short);
    }
    // The smallest are the likeliest to mean nothing. Equal ones change together, so that a shared
    // denominator stays shared.
    let mut values = short.coefficients().concat();
    values.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    values.dedup();
    for value in values {
        for fewer in 0..digits {
            let new = rounded(value, |x| leading_place(x) - if fewer == 0 { -1 } else { fewer });
            if new == value {
                break;
            }
            let replaced =
                |coeffs: &[A::Scalar]| each(coeffs, |c| if c == value { new } else { c });
            if let Some(shorter) = trial(each_list(&short, replaced)) {
                short = shorter;
                break;
            }
        }
    }
    Some(short)
}

/// A function that gives the answer with other coefficients, if that is as good as `full` or within `floor`.
fn trials<'a, A: Answer>(
    given: &'a dyn Measures<A>,
    full: &'a A,
    floor: f64,
) -> impl Fn((&A, Lists<A>)) -> Option<A> + 'a {
    let widest = LazyCell::new(move || {
        let gaps = given.gaps(full);
        let around =
            |k: usize| &gaps[k.saturating_sub(NEIGHBOURS)..gaps.len().min(k + NEIGHBOURS + 1)];
        Vec::from_iter((0..gaps.len()).map(|k| around(k).iter().copied().fold(ROUNDING, f64::max)))
    });
    move |(like, coefficients)| {
        let (short, old) = (given.measured(like, coefficients)?, full.report());
        if short.report().distance > floor.max(ALLOWANCE * old.distance) {
            return None;
        }
        let short = given.judged(short)?;
        let new = short.report();
        let is_as_good = short.degree_and_index() == full.degree_and_index()
            && new.is_acceptable() >= old.is_acceptable()
            && new.looks_alike >= old.looks_alike
            && new.own_distance <= floor.max(ALLOWANCE * old.own_distance)
            && !given.gaps(&short).iter().zip(&*widest).any(|(gap, most)| *gap > WIDER * most);
        is_as_good.then_some(short)
    }
}

fn each_list<A: Answer>(
    answer: &A,
    round: impl Fn(&[A::Scalar]) -> Vec<A::Scalar>,
) -> (&A, Lists<A>) {
    (answer, answer.coefficients().iter().map(|coeffs| round(coeffs)).collect())
}

fn each<T: Scalar>(coeffs: &[T], round: impl Fn(T) -> T) -> Vec<T> {
    coeffs.iter().copied().map(round).collect()
}

/// The least power of ten above this size.
fn leading_place(size: f64) -> i32 {
    size.max(f64::MIN_POSITIVE).log10().floor() as i32 + 1
}

/// The nearest multiple of the power of ten that `place` gives for the number's size.
fn rounded<T: Scalar>(value: T, place: impl Fn(f64) -> i32) -> T {
    let (Complex64 { re, im }, place) = (value.to_complex(), place(value.abs()));
    let part = |x: f64| {
        format!("{:.0}e{place}", x / 10_f64.powi(place)).parse().map_or(x, |short: f64| short + 0.0)
    };
    T::from_complex(Complex64::new(part(re), part(im)))
}
