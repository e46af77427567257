//! Arithmetic modulo primes just below 2⁵⁶, in Montgomery form.

/// Products that can be summed before one reduction: 256·p² is below p·2⁶⁴.
pub const LAZY_TERMS: usize = 256;

/// The primes that one computation may use: over ten times the bits that a coefficient may have.
const MAX_PRIMES: usize = 20_000;

/// The integers modulo a prime. An element x is held as x·2⁶⁴ mod p.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// The modulus p.
    pub prime: u64,
    /// 1/p modulo 2⁶⁴.
    inverse: u64,
    /// 2¹²⁸ modulo p.
    square: u64,
}

/// The first primes, found while compiling: finding one takes longer than a small curve does.
const FIRST: [Field; 24] = {
    let mut fields = [Field::below(1 << 56); 24];
    let mut i = 1;
    while i < fields.len() {
        fields[i] = Field::below(fields[i - 1].prime);
        i += 1;
    }
    fields
};

/// The supply of fields, by falling prime.
pub fn fields() -> impl Iterator<Item = Field> {
    let mut last = FIRST[FIRST.len() - 1];
    let later = std::iter::repeat_with(move || {
        last = Field::below(last.prime);
        last
    });
    FIRST.iter().copied().chain(later).take(MAX_PRIMES)
}

impl Field {
    /// Arithmetic modulo an odd number below 2⁵⁶.
    pub const fn new(prime: u64) -> Self {
        // Newton's iteration doubles the correct bits, from three.
        let (mut inverse, mut round) = (prime, 0);
        while round < 5 {
            inverse = inverse.wrapping_mul(2_u64.wrapping_sub(prime.wrapping_mul(inverse)));
            round += 1;
        }
        Self { prime, inverse, square: ((u128::MAX % prime as u128 + 1) % prime as u128) as u64 }
    }

    const fn below(limit: u64) -> Self {
        let mut n = (limit - 2) | 1;
        while n.is_multiple_of(3)
            || n.is_multiple_of(5)
            || n.is_multiple_of(7)
            || !Self::new(n).is_prime()
        {
            n -= 2;
        }
        Self::new(n)
    }

    /// Miller–Rabin with the primes to 23 as bases, which decides every number below 3·10¹⁸.
    const fn is_prime(self) -> bool {
        const BASES: [u64; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];
        let (one, twos) = (self.element(1), (self.prime - 1).trailing_zeros());
        let mut i = 0;
        while i < BASES.len() {
            let mut x = self.pow(self.element(BASES[i]), (self.prime - 1) >> twos);
            let (mut passes, mut squarings) = (x == one, 0);
            while squarings < twos && !passes {
                (passes, x, squarings) = (x == self.prime - one, self.mul(x, x), squarings + 1);
            }
            if !passes {
                return false;
            }
            i += 1;
        }
        true
    }

    /// t/2⁶⁴ modulo p, for t < p·2⁶⁴.
    #[inline(always)]
    pub const fn reduce(self, t: u128) -> u64 {
        let multiple = (t as u64).wrapping_mul(self.inverse) as u128 * self.prime as u128;
        self.sub((t >> 64) as u64, (multiple >> 64) as u64)
    }

    /// The element for a residue.
    #[inline(always)]
    pub const fn element(self, value: u64) -> u64 {
        self.mul(value, self.square)
    }

    /// The residue in [0, p) that an element stands for.
    #[inline]
    pub fn residue(self, element: u64) -> u64 {
        self.reduce(element.into())
    }

    /// a + b.
    #[inline(always)]
    pub const fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.prime - b)
    }

    /// a − b.
    #[inline(always)]
    pub const fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.wrapping_add(self.prime & ((difference as i64) >> 63) as u64)
    }

    /// a·b.
    #[inline(always)]
    pub const fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(a as u128 * b as u128)
    }

    /// A power, by repeated squaring.
    pub const fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = self.element(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        result
    }

    /// The inverse, by the extended Euclidean algorithm; 0 for 0.
    pub fn invert(self, element: u64) -> u64 {
        let (mut a, mut b, mut x, mut y) = (self.prime, self.residue(element), 0_i64, 1_i64);
        while b != 0 {
            (a, b, x, y) = (b, a % b, y, x - (a / b) as i64 * y);
        }
        self.element(x.rem_euclid(self.prime as i64) as u64)
    }

    /// Inverts every element for the price of one inversion. `None` if one is zero.
    pub fn invert_all(self, elements: &mut [u64]) -> Option<()> {
        let mut product = self.element(1);
        let mut before = Vec::with_capacity(elements.len());
        for &element in elements.iter() {
            before.push(product);
            product = self.mul(product, element);
        }
        let mut inverse = (product != 0).then(|| self.invert(product))?;
        for (element, before) in elements.iter_mut().zip(before).rev() {
            (*element, inverse) = (self.mul(inverse, before), self.mul(inverse, *element));
        }
        Some(())
    }

    /// The k-th of a sequence of points that changes with the prime and suits no curve specially.
    #[inline]
    pub fn point(self, k: usize) -> u64 {
        let mixed = (self.prime ^ k as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.element(mixed ^ (mixed >> 29))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_are_the_published_ones() {
        // The primes just below 2⁵⁶ are 2⁵⁶ − 5, − 27, − 47, − 57 and − 89.
        let gaps: Vec<u64> = fields().take(5).map(|field| (1 << 56) - field.prime).collect();
        assert_eq!(gaps, [5, 27, 47, 57, 89]);
        assert!(!Field::new(3_215_031_751).is_prime());
    }
}
