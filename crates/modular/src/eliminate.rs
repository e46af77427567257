//! The resultant of a plane curve (a/b, c/d), modulo a prime.

use super::Field;

/// A coordinate's numerator and denominator, padded to one length.
pub type Pair = [Vec<u64>; 2];

/// Resₜ(x·b − a, y·d − c), by power of y and then of x: deg x + 1 rows of deg y + 1 elements.
///
/// It is found by Euclid's algorithm on a grid of whole numbers, and interpolated, in O(n⁴). The
/// degrees are formal, so the result is the image of the integer resultant for every prime.
pub fn eliminate(field: Field, x: &Pair, y: &Pair) -> Vec<u64> {
    let members = |[num, den]: &Pair, count: usize| -> Vec<Vec<u64>> {
        let member = |node: u64| {
            let at = field.element(node);
            num.iter().zip(den).map(|(&a, &b)| field.sub(field.mul(at, b), a)).collect()
        };
        (0..count as u64).map(member).collect()
    };
    let (width, height) = (y[0].len(), x[0].len());
    let (across, up) = (members(x, width), members(y, height));
    let (mut values, mut divisors) = (Vec::new(), Vec::new());
    for g in &up {
        for f in &across {
            let [value, divisor] = resultant(field, f.clone(), g.clone());
            values.push(value);
            divisors.push(divisor);
        }
    }
    let mut steps: Vec<u64> = (1..width.max(height) as u64).map(|k| field.element(k)).collect();
    field.invert_all(&mut divisors).expect("a divisor is a product of leading coefficients");
    field.invert_all(&mut steps).expect("the prime is larger than any degree");
    for (value, &inverse) in values.iter_mut().zip(&divisors) {
        *value = field.mul(*value, inverse);
    }

    values.chunks_mut(width).for_each(|row| interpolate(field, row, &steps));
    for i in 0..width {
        let mut column: Vec<u64> = (0..height).map(|j| values[j * width + i]).collect();
        interpolate(field, &mut column, &steps);
        (0..height).for_each(|j| values[j * width + i] = column[j]);
    }
    values
}

/// The resultant of two forms, as a value and its divisor, so that no step needs an inversion.
fn resultant(field: Field, mut f: Vec<u64>, mut g: Vec<u64>) -> [u64; 2] {
    let (mut value, mut divisor) = (field.element(1), field.element(1));
    loop {
        let (m, n) = (f.len() - 1, g.len() - 1);
        if m < n {
            std::mem::swap(&mut f, &mut g);
            value = if m * n % 2 == 1 { field.sub(0, value) } else { value };
        } else if n == 0 {
            return [field.mul(value, field.pow(g[0], m as u64)), divisor];
        } else if g[n] == 0 {
            g.pop();
            value = field.mul(value, f[m]);
        } else {
            // f becomes lead·f − top·tᵐ⁻ⁿ·g, which multiplies the resultant by (−1)ⁿ·leadⁿ⁻¹.
            let (lead, minus_top) = (g[n], field.sub(0, f[m]));
            f.pop();
            let (below, beside) = f.split_at_mut(m - n);
            below.iter_mut().for_each(|c| *c = field.mul(*c, lead));
            for (c, &other) in beside.iter_mut().zip(&g) {
                let sum =
                    u128::from(*c) * u128::from(lead) + u128::from(minus_top) * u128::from(other);
                *c = field.reduce(sum);
            }
            divisor = field.mul(divisor, field.pow(lead, n as u64 - 1));
            value = if n % 2 == 1 { field.sub(0, value) } else { value };
        }
    }
}

/// Turns the values at 0, 1, 2, … into coefficients, by Newton's divided differences.
/// `inverses` holds 1/1, 1/2, and so on.
fn interpolate(field: Field, values: &mut [u64], inverses: &[u64]) {
    let count = values.len();
    for order in 1..count {
        for i in (order..count).rev() {
            values[i] = field.mul(field.sub(values[i], values[i - 1]), inverses[order - 1]);
        }
    }
    for node in (0..count - 1).rev() {
        let at = field.element(node as u64);
        for i in node..count - 1 {
            values[i] = field.sub(values[i], field.mul(at, values[i + 1]));
        }
    }
}
