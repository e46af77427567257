//! Rounding an answer to the digits that mean something.
//!
//! All coefficients are first rounded alike, to more and more digits until the answer passes. In a
//! small answer each is then shortened by itself. Every trial is measured and judged afresh, so
//! what is reported is true of the rounded numbers. It costs about 30 distances, and a few more for
//! each coefficient of a small answer.

use poly::{Complex64, Curve, Poly, RationalFunction, Scalar};

use crate::Reparametrization;
use crate::accept::Task;

/// Rounding may multiply each distance by this.
const ALLOWANCE: f64 = 1.1;

/// A double has no more digits to lose than this.
const MAX_DIGITS: i32 = 16;

/// Coefficients are shortened one by one only for a P of up to this degree.
const SMALL_DEGREE: usize = 48;

/// The answer with the fewest digits found that leave it as good.
pub(crate) fn shortened<T: Scalar>(
    task: &Task<'_, T>,
    full: Reparametrization<T>,
) -> Reparametrization<T> {
    if full.q() == task.given.curve {
        return full;
    }
    let task = Task { posed: None, ..*task };
    let is_as_near = task.look.as_near_as(&full);
    let trial = |round: &dyn Fn(&Poly<T>) -> Poly<T>, answer: &Reparametrization<T>| {
        let function =
            |f: &RationalFunction<T>| RationalFunction::new(round(f.num()), round(f.den())).ok();
        let q = Curve::new(answer.q().coords().iter().map(function).collect::<Option<Vec<_>>>()?)
            .ok()?;
        let short = Reparametrization::measured(task.given.curve, q, function(answer.r())?).ok()?;
        if short.distance() > ALLOWANCE * full.distance() {
            return None;
        }
        let mut short = task.judge(short)?;
        task.measure_look(&mut short);
        (is_as_good(&short, &full) && is_as_near(&short)).then_some(short)
    };
    let alike = |digits: i32| {
        let of_largest = |p: &Poly<T>| {
            let place = leading_place(poly::kernel::peak(p.coeffs())) - digits;
            p.map(|&c| rounded(c, |_| place))
        };
        trial(&of_largest, &full)
            .or_else(|| trial(&|p| p.map(|&c| rounded(c, |x| leading_place(x) - digits)), &full))
    };
    let Some((digits, mut short)) =
        (1..=MAX_DIGITS).find_map(|digits| Some((digits, alike(digits)?)))
    else {
        return full;
    };
    if task.given.curve.degree() > SMALL_DEGREE {
        return short;
    }
    // Equal coefficients change together, so that a shared denominator stays shared.
    for value in coefficients(&short) {
        for fewer in 0..digits {
            let new = rounded(value, |x| leading_place(x) - if fewer == 0 { -1 } else { fewer });
            if new == value {
                break;
            }
            if let Some(shorter) = trial(&|p| p.map(|&c| if c == value { new } else { c }), &short)
            {
                short = shorter;
                break;
            }
        }
    }
    short
}

fn is_as_good<T: Scalar>(short: &Reparametrization<T>, full: &Reparametrization<T>) -> bool {
    short.index() == full.index()
        && short.q().degree() == full.q().degree()
        && short.is_acceptable() >= full.is_acceptable()
        && short.looks_alike() >= full.looks_alike()
        && short.own_distance() <= ALLOWANCE * full.own_distance()
}

/// Smallest first: those are the likeliest to mean nothing.
fn coefficients<T: Scalar>(answer: &Reparametrization<T>) -> Vec<T> {
    let parts = answer.q().coords().iter().chain([answer.r()]).flat_map(RationalFunction::parts);
    let mut all: Vec<T> = parts.flat_map(Poly::coeffs).copied().collect();
    all.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    all.dedup();
    all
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
