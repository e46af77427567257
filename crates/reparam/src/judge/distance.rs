//! The distance between the coefficients of P and of Q(R).

use linalg::BandedRows;
use poly::kernel::{Composed, Few, WidePoly, convolve, larger, norm, unit_scale};
use poly::{Curve, MAX_DEGREE, Poly, RationalFunction, Scalar, unrolled, vectorized};

use super::points::have_one_denominator;
use crate::error::{Error, check_dimensions};

/// The most that rounding may hide in a distance. Any estimate of more is added to it.
const HIDDEN: f64 = 1e-15;

/// Sums of squares in this range have lost nothing to overflow or underflow.
const SQUARABLE: std::ops::Range<f64> = 1e-280..1e280;

/// The distance from P to Q(R): the root mean square relative change in P's numerators and
/// denominators that would make it exactly Q(R).
///
/// For a coordinate a/b of P, let (A, B) be Q's coordinate composed with R and cleared of
/// denominators. Its errors are ‖a − cA‖/‖a‖ and ‖b − cB‖/‖b‖ in 2-norms of coefficients, for the
/// polynomial c that minimises the sum of their squares. c is a constant unless a/b has a common
/// factor or top terms that Q(R) lacks. So if each coefficient of P is right to a relative η, the
/// true curve is within η.
///
/// The distance is infinite if Q(R) has a higher degree than P, or is nonzero where P is zero.
/// Composition and residual are formed in compensated arithmetic, in O(n²), and any c gives an
/// upper bound, so rounding never makes the result too small by more than 1e-14.
pub fn distance<T: Scalar>(
    p: &Curve<T>,
    q: &Curve<T>,
    r: &RationalFunction<T>,
) -> Result<f64, Error> {
    check_dimensions(p, q)?;
    if p.degree() > MAX_DEGREE {
        return Err(Error::TooLarge { what: "degree", size: p.degree(), limit: MAX_DEGREE });
    }
    let step = r.num().degree().max(r.den().degree());
    let pairs = || p.coords().iter().zip(q.coords());
    let too_high =
        |a: &RationalFunction<T>, b: &RationalFunction<T>| b.degree() * step > a.degree();
    if pairs().any(|(a, b)| too_high(a, b) || (a.num().is_zero() && !b.num().is_zero())) {
        return Ok(f64::INFINITY);
    }
    let mut map = Few::<T, 16>::from_elem(T::zero(), 2 * (step + 1));
    let (num, den) = map.split_at_mut(step + 1);
    for (padded, part) in [&mut *num, &mut *den].into_iter().zip(r.parts()) {
        padded[..part.coeffs().len()].copy_from_slice(part.coeffs());
    }
    let mut left: Few<_, 3> = pairs().filter(|(given, _)| !given.num().is_zero()).collect();
    let mut squares = 0.0;
    // Coordinates of one degree and denominator are composed together.
    while let Some(&(_, first)) = left.first() {
        let batch: Few<_, 3>;
        (batch, left) = left.into_iter().partition(|(_, x)| have_one_denominator(x, first));
        squares += batch_squares(&batch, num, den);
    }
    let distance = (squares / (2 * p.dimension()) as f64).sqrt();
    Ok(if distance.is_nan() { f64::INFINITY } else { distance })
}

type Pair<'a, T> = (&'a RationalFunction<T>, &'a RationalFunction<T>);

/// The sum of squared errors over coordinates whose Q has one degree and one denominator.
fn batch_squares<'a, T: Scalar>(batch: &[Pair<'a, T>], num: &[T], den: &[T]) -> f64 {
    let order = batch[0].1.degree();
    // Each form is brought to unit size by an exact scaling, which `target` undoes.
    let mut forms = Few::<T, 16>::with_capacity((batch.len() + 1) * (order + 1));
    let mut scales = Few::<f64, 4>::new();
    for part in batch.iter().map(|pair| pair.1.num()).chain([batch[0].1.den()]) {
        let scale = unit_scale(part.coeffs());
        forms.extend((0..order + 1).map(|i| part.coeff(i) * scale));
        scales.push(scale);
    }
    let composed = Composed::new(&forms, order, num, den);
    let len = order * (num.len() - 1) + 1;
    let largest_power = norm_1(num).max(norm_1(den)).powi(order as i32);

    let mut squares = 0.0;
    for (k, (given, _)) in batch.iter().enumerate() {
        let which = [k, batch.len()];
        let [a, b] = given.parts().map(|part| unit_scale(part.coeffs()));
        // What A is multiplied by, relative to B, to stand beside the scaled a and b.
        let [outer_a, outer_b] = which.map(|form| scales[form]);
        let ratio = (exponent(a) - exponent(outer_a) - exponent(b) + exponent(outer_b)).exp2();
        let side = |part: &'a Poly<T>, scale: f64, factor: f64, form: usize| {
            let squares: f64 = part.coeffs().iter().map(|&c| (c * scale).abs_sqr()).sum();
            Side {
                given: part.coeffs(),
                scale,
                weight: 1.0 / squares.sqrt(),
                factor,
                composed: composed.wide(form),
            }
        };
        let sides = [side(given.num(), a, ratio, which[0]), side(given.den(), b, 1.0, which[1])];
        let rows = given.degree() + 1;
        let by_a_constant = || vectorized!(unrolled!(T, [(len = 5)], with_constant(&sides, len)));
        let constant = (rows == len).then(by_a_constant).flatten();
        let (size, errors) = constant.unwrap_or_else(|| with_polynomial(&sides, rows));
        for ((side, form), error) in sides.iter().zip(which).zip(errors) {
            let form = &forms[form * (order + 1)..][..=order];
            let gain = side.weight * side.factor * size;
            squares += (error + hidden_error(form, [num, den], largest_power, gain)).powi(2);
        }
    }
    squares
}

/// The logarithm of a normal power of two, plus a constant.
fn exponent(power: f64) -> f64 {
    (power.to_bits() >> 52) as f64
}

/// A numerator or a denominator: `scale`·`given` ≈ c·`factor`·`composed`.
struct Side<'a, T> {
    given: &'a [T],
    scale: f64,
    /// One over the norm of the left side.
    weight: f64,
    factor: f64,
    composed: (&'a [T], &'a [T]),
}

impl<T: Scalar> Side<'_, T> {
    #[inline(always)]
    fn target(&self, power: usize) -> T {
        self.given.get(power).map_or(T::zero(), |&c| c * self.scale)
    }

    /// A coefficient of what c multiplies, weighted.
    #[inline(always)]
    fn column(&self, power: usize) -> T {
        (self.composed.0[power] + self.composed.1[power]) * (self.factor * self.weight)
    }

    /// A coefficient of the residual for a constant c, weighted.
    #[inline(always)]
    fn residual(&self, power: usize, c: T) -> T {
        let (factor, (high, low)) = (c * -self.factor, self.composed);
        let (sum, error) = self.target(power).add_product_wide(factor, high[power]);
        (sum + error.add_product(factor, low[power])) * self.weight
    }
}

/// The 1-norm of the least-squares c and the two errors, where c is a constant. `None` if the
/// sizes are too far from 1 to square.
#[inline(always)]
fn with_constant<T: Scalar>(sides: &[Side<'_, T>; 2], len: usize) -> Option<(f64, [f64; 2])> {
    let powers = 0..len;
    let (mut squares, mut overlap) = (0.0, T::zero());
    for side in sides {
        for i in powers.clone() {
            squares += side.column(i).abs_sqr();
            overlap = overlap.add_product(side.column(i).conj(), side.target(i) * side.weight);
        }
    }
    let (mut c, mut errors) = (overlap * (1.0 / squares), [0.0; 2]);
    // One correction from the residual makes an exact fit come out as exactly 0.
    for is_corrected in [false, true] {
        let mut correction = T::zero();
        for (side, error) in sides.iter().zip(&mut errors) {
            let (mut sum, mut largest) = (0.0, 0.0);
            for i in powers.clone() {
                let residual = side.residual(i, c);
                (sum, largest) = (sum + residual.abs_sqr(), larger(largest, residual.size()));
                correction = correction.add_product(side.column(i).conj(), residual);
            }
            *error = if sum < SQUARABLE.start { largest * (len as f64).sqrt() } else { sum.sqrt() };
        }
        // The correction takes this from the sum of squares. Under noise, that is lost in rounding.
        let gain = correction.abs_sqr() / squares;
        if is_corrected || gain < f64::EPSILON * (errors[0] + errors[1]).powi(2) {
            break;
        }
        c += correction * (1.0 / squares);
    }
    SQUARABLE.contains(&squares).then_some((c.size(), errors))
}

/// The same for a c of any degree.
fn with_polynomial<T: Scalar>(sides: &[Side<'_, T>; 2], rows: usize) -> (f64, [f64; 2]) {
    let common = common_factor(sides, rows);
    let error = |side: &Side<'_, T>| {
        let negated: Vec<T> = common.iter().map(|&c| c * -side.factor).collect();
        let target: Vec<T> = (0..rows).map(|i| side.target(i)).collect();
        let mut residual = WidePoly::new(&target, rows);
        vectorized!(residual.add_wide_product(side.composed, &negated));
        norm(&residual.round()) * side.weight
    };
    (norm_1(&common), sides.each_ref().map(error))
}

/// The least-squares c.
fn common_factor<T: Scalar>(sides: &[Side<'_, T>; 2], rows: usize) -> Vec<T> {
    let len = sides[0].composed.0.len();
    let columns = sides.each_ref().map(|side| (0..len).map(|i| side.column(i)).collect::<Vec<T>>());
    let unknowns = rows + 1 - len;
    let width = len.min(unknowns);
    let mut system = BandedRows::new(unknowns, width, 0);
    let mut row = vec![T::zero(); width + 1];
    for i in 0..rows {
        let start = i.saturating_sub(len - 1);
        for (side, column) in sides.iter().zip(&columns) {
            row.fill(T::zero());
            (start..unknowns.min(i + 1)).for_each(|j| row[j - start] = column[i - j]);
            row[width] = side.target(i) * side.weight;
            system.push(start, &mut row);
        }
    }
    system.factor().solve()
}

/// An estimate of the rounding left in the compensated composition of one form, times `gain`,
/// or 0 where it cannot matter: n·u² times Σ|qᵢ|·‖Mⁱ‖₁·‖N^(m−i)‖₁. No product of those norms exceeds `largest_power`.
fn hidden_error<T: Scalar>(
    form: &[T],
    [num, den]: [&[T]; 2],
    largest_power: f64,
    gain: f64,
) -> f64 {
    let order = form.len() - 1;
    let unit = gain * (form.len() * num.len()) as f64 * f64::EPSILON * f64::EPSILON;
    if unit * norm_1(form) * largest_power <= HIDDEN {
        return 0.0;
    }
    let [up, down] = [num, den].map(|base| {
        let powers =
            std::iter::successors(Some(vec![T::one()]), |power| Some(convolve(power, base)));
        powers.take(order + 1).map(|power| norm_1(&power)).collect::<Vec<_>>()
    });
    let error = unit * (0..=order).map(|i| form[i].size() * up[i] * down[order - i]).sum::<f64>();
    if error <= HIDDEN { 0.0 } else { error }
}

fn norm_1<T: Scalar>(coeffs: &[T]) -> f64 {
    coeffs.iter().map(|c| c.size()).sum()
}
