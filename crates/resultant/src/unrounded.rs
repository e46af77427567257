//! The exact resultant of a plane curve with floating-point coefficients, rounded.
//!
//! A double is a whole number times a power of two. So the resultant is one of integers, which is
//! computed modulo enough primes and read off from its leading mixed-radix digits. No coefficient
//! is lost beside a larger one, and no big integer is needed.

use linalg::in_parallel;
use modular::{Field, Pair, eliminate, fields};
use poly::{Complex64, RationalFunction};

use crate::{Error, Scaled};

/// The most primes times (deg x·deg y)² that are taken on: about ten seconds.
const MAX_WORK: f64 = 4e9;

/// Every prime lies just below 2 to this power.
const PRIME_BITS: i64 = 56;

/// An odd number, or zero, times a power of two.
#[derive(Clone, Copy)]
struct Dyadic {
    odd: i64,
    exponent: i64,
}

impl Dyadic {
    fn new(value: f64) -> Self {
        let (digits, exponent, sign) = num_traits::Float::integer_decode(value);
        let zeros = if digits == 0 { 0 } else { digits.trailing_zeros() };
        Self {
            odd: i64::from(sign) * (digits >> zeros) as i64,
            exponent: i64::from(exponent) + i64::from(zeros),
        }
    }
}

/// A polynomial as 2^`exponent` times one with Gaussian integer coefficients.
struct Integral {
    coeffs: Vec<[Dyadic; 2]>,
    exponent: i64,
    /// The binary logarithm of a bound on the sum of the integers' sizes.
    bits: f64,
}

impl Integral {
    fn new(coeffs: Vec<Complex64>) -> Self {
        let coeffs: Vec<[Dyadic; 2]> =
            coeffs.iter().map(|c| [c.re, c.im].map(Dyadic::new)).collect();
        let nonzero = || coeffs.iter().flatten().filter(|c| c.odd != 0);
        let exponent = nonzero().map(|c| c.exponent).min().unwrap_or(0);
        let bits = |c: &Dyadic| (c.odd.abs() as f64).log2() + (c.exponent - exponent) as f64;
        let widest = nonzero().map(bits).fold(0.0, f64::max);
        Self { bits: widest + (nonzero().count().max(1) as f64).log2(), coeffs, exponent }
    }

    /// The integers in a field where `i` stands for the imaginary unit.
    fn image(&self, field: Field, i: u64) -> Vec<u64> {
        let element = |c: Dyadic| {
            let shift = field.pow(field.element(2), (c.exponent - self.exponent).max(0) as u64);
            field.mul(signed_element(field, c.odd), shift)
        };
        self.coeffs
            .iter()
            .map(|&[re, im]| field.add(element(re), field.mul(i, element(im))))
            .collect()
    }
}

fn signed_element(field: Field, value: i64) -> u64 {
    let size = field.element(value.unsigned_abs());
    if value < 0 { field.sub(0, size) } else { size }
}

/// The coefficients of Resₜ(x·b − a, y·d − c), up to a common factor, by power of y and then of x.
/// Each is right to two roundings.
pub(crate) fn resultant(
    curve: &[RationalFunction<Complex64>; 2],
) -> Result<Vec<Vec<Scaled<Complex64>>>, Error> {
    let [x, y] =
        curve.each_ref().map(|f| f.parts().map(|part| Integral::new(part.padded(f.degree()))));
    let [m, n] = curve.each_ref().map(RationalFunction::degree);
    // No coefficient of a determinant exceeds the product of its rows' sums.
    let row_bits = |[num, den]: &[Integral; 2]| num.bits.max(den.bits) + 1.0;
    let bits = n as f64 * row_bits(&x) + m as f64 * row_bits(&y) + 2.0;
    let count = (bits / (PRIME_BITS - 1) as f64).ceil();
    if count * ((m + 1) * (n + 1)).pow(2) as f64 > MAX_WORK {
        return Err(Error::Overflow);
    }

    let is_real = x.iter().chain(&y).flat_map(|part| &part.coeffs).all(|[_, im]| im.odd == 0);
    let usable = fields().filter(|field| is_real || field.prime % 4 == 1);
    let fields: Vec<Field> = usable.take(count as usize).collect();
    let images = in_parallel(&fields, |&field| image(field, [&x, &y], is_real));
    let radix = Radix::new(fields);
    let coefficient = |i: usize, j: usize| {
        let [re, im] = [0, 1].map(|part| {
            let residues = images.iter().map(|image| image[part].get(j * (n + 1) + i));
            radix.value(residues.map(|residue| residue.copied().unwrap_or(0)))
        });
        let shift = |[num, den]: &[Integral; 2]| den.exponent - num.exponent;
        Scaled::from_parts(re, im).times_power_of_two(i as i64 * shift(&x) + j as i64 * shift(&y))
    };
    Ok((0..=m).map(|j| (0..=n).map(|i| coefficient(i, j)).collect()).collect())
}

/// The real and imaginary parts of the resultant in one field. The second is empty if it is real.
fn image(field: Field, curve: [&[Integral; 2]; 2], is_real: bool) -> [Vec<u64>; 2] {
    let with_unit = |i: u64| {
        let [x, y]: [Pair; 2] =
            curve.map(|parts| parts.each_ref().map(|part| part.image(field, i)));
        eliminate(field, &x, &y)
    };
    if is_real {
        return [with_unit(0), Vec::new()];
    }
    // Half of all elements give a square root of −1 in this way, and each root gives an image.
    let minus_one = signed_element(field, -1);
    let mut candidates = (2..).map(|base| field.pow(field.element(base), (field.prime - 1) / 4));
    let i = candidates.find(|&i| field.mul(i, i) == minus_one).unwrap_or_default();
    let (plus, minus) = (with_unit(i), with_unit(field.sub(0, i)));
    let (half, over_two_i) = (field.invert(field.element(2)), field.invert(field.add(i, i)));
    let pairs = || plus.iter().zip(&minus);
    [
        pairs().map(|(&a, &b)| field.mul(field.add(a, b), half)).collect(),
        pairs().map(|(&a, &b)| field.mul(field.sub(a, b), over_two_i)).collect(),
    ]
}

/// Garner's algorithm: an integer as d₀ + p₀(d₁ + p₁(…)), with each |dₖ| ≤ pₖ/2.
struct Radix {
    fields: Vec<Field>,
    /// In each field, the products of none, one, two, … of the primes before it.
    weights: Vec<Vec<u64>>,
    /// In each field, one over the product of all the primes before it.
    inverses: Vec<u64>,
}

impl Radix {
    fn new(fields: Vec<Field>) -> Self {
        let (mut weights, mut inverses) = (Vec::new(), Vec::new());
        for (k, &field) in fields.iter().enumerate() {
            let (mut row, mut product) = (Vec::with_capacity(k), field.element(1));
            for earlier in &fields[..k] {
                row.push(product);
                product = field.mul(product, field.element(earlier.prime));
            }
            weights.push(row);
            inverses.push(field.invert(product));
        }
        Self { fields, weights, inverses }
    }

    /// The integer of least size with these residues, rounded.
    fn value(&self, residues: impl Iterator<Item = u64>) -> Scaled {
        let mut digits: Vec<i64> = Vec::with_capacity(self.fields.len());
        for (k, (&field, mut rest)) in self.fields.iter().zip(residues).enumerate() {
            for (&digit, &weight) in digits.iter().zip(&self.weights[k]) {
                rest = field.sub(rest, field.mul(signed_element(field, digit), weight));
            }
            let (digit, prime) = (field.residue(field.mul(rest, self.inverses[k])), field.prime);
            digits.push(digit as i64 - if digit > prime / 2 { prime as i64 } else { 0 });
        }
        let Some(below) = digits.iter().rposition(|&d| d != 0).and_then(|top| top.checked_sub(1))
        else {
            return Scaled::new(digits[0] as f64);
        };
        // Two digits hold more than 53 bits, and the primes under them fall just short of 2⁵⁶.
        let prime = i128::from(self.fields[below].prime);
        let leading = (i128::from(digits[below + 1]) * prime + i128::from(digits[below])) as f64;
        let whole = 1_u64 << PRIME_BITS;
        let shortfall: u64 = self.fields[..below].iter().map(|field| whole - field.prime).sum();
        Scaled::new(leading - leading * (shortfall as f64 / whole as f64))
            .times_power_of_two(PRIME_BITS * below as i64)
    }
}
