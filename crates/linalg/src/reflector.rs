//! One Householder reflector I − τvvᴴ: making it, and applying it to a few columns.
//!
//! Columns are cut into vectors from their end, so each reflector of a factorization loads the
//! very vectors that the last one stored. A load that straddles two stores waits for both.

use poly::Scalar;
use poly::kernel::{axpy, dot, norm};

const LANES: usize = 4;

/// A lone column of more vectors than this needs the many partial sums of [`dot`].
const SHORT: usize = 16;

/// Columns of up to this many vectors are updated side by side, which saves a fifth of the time. Longer ones
/// can lie a whole page apart, and the processor then takes a load from one for a store to another.
const SIDE_BY_SIDE: usize = 48;

/// Replaces `x` by its entry of R and the reflector that clears the rest. Returns τ.
#[inline(always)]
pub(crate) fn make<T: Scalar>(x: &mut [T]) -> f64 {
    let (length, head) = (norm(x), x[0].abs());
    if !length.is_normal() {
        x[0] = -x[0];
        x[1..].fill(T::zero());
        return 2.0;
    }
    let phase = if head.is_normal() { x[0] * (1.0 / head) } else { T::one() };
    let scale = phase.conj() * (1.0 / (head + length));
    x[0] = phase * -length;
    let (odd, vectors) = x[1..].as_rchunks_mut::<LANES>();
    odd.iter_mut().chain(vectors.as_flattened_mut()).for_each(|entry| *entry *= scale);
    1.0 + head / length
}

/// Applies the reflector that is stored below row `j` of `column` to each column of `target`.
/// Call it inside `vectorized!`.
#[inline(always)]
pub(crate) fn apply<T: Scalar>(column: &[T], j: usize, tau: f64, mut target: &mut [T]) {
    let rows = column.len();
    match rows {
        4 => return apply_short::<T, 4>(column, j, tau, target),
        5 => return apply_short::<T, 5>(column, j, tau, target),
        6 => return apply_short::<T, 6>(column, j, tau, target),
        7 => return apply_short::<T, 7>(column, j, tau, target),
        _ => {}
    }
    if rows >= LANES && !target.is_empty() {
        let reflector = InVectors::new(column, j, tau);
        // A copy for each short length takes a third less time than the loops below.
        macro_rules! in_registers {
            ($($vectors:literal)*) => {
                match reflector.rest.len() {
                    $($vectors if !T::IS_COMPLEX => return reflector.apply_held::<$vectors>(target),)*
                    _ => {}
                }
            };
        }
        in_registers!(0 1 2 3 4 5 6 7 8 9 10 11 12);
        target = reflector.apply::<4>(target);
        target = reflector.apply::<2>(target);
        if reflector.rest.len() <= SHORT {
            target = reflector.apply::<1>(target);
        }
    }
    while let Some((x, later)) = target.split_at_mut_checked(rows) {
        let shift = (x[j] + dot(&column[j + 1..], &x[j + 1..])) * -tau;
        x[j] += shift;
        axpy(&mut x[j + 1..], shift, &column[j + 1..]);
        target = later;
    }
}

/// The same for columns of under two vectors, where setting up a loop would cost more than its work.
#[inline(always)]
fn apply_short<T: Scalar, const ROWS: usize>(column: &[T], j: usize, tau: f64, target: &mut [T]) {
    let mut v = [T::zero(); ROWS];
    for row in 0..ROWS {
        let outside = if row == j { T::one() } else { T::zero() };
        v[row] = if row > j { column[row] } else { outside };
    }
    for x in target.as_chunks_mut::<ROWS>().0 {
        let mut sum = v[0].conj() * x[0];
        for row in 1..ROWS {
            sum = sum.add_product(v[row].conj(), x[row]);
        }
        // Opaque, so that the loop over so few columns is not cut into vectors.
        let shift = std::hint::black_box(sum * -tau);
        for row in 0..ROWS {
            x[row] = x[row].add_product(shift, v[row]);
        }
    }
}

struct InVectors<'a, T> {
    rows: usize,
    tau: f64,
    /// The vector that holds the leading 1 of v, filled up with zeros, and the row of its first lane.
    head: [T; LANES],
    head_row: usize,
    /// The whole vectors with which v ends.
    rest: &'a [[T; LANES]],
}

impl<'a, T: Scalar> InVectors<'a, T> {
    #[inline(always)]
    fn new(column: &'a [T], j: usize, tau: f64) -> Self {
        let (odd, rest) = column[j + 1..].as_rchunks::<LANES>();
        let end = j + 1 + odd.len();
        let head_row = end.saturating_sub(LANES);
        let mut head = [T::zero(); LANES];
        for (lane, &entry) in column[head_row..][..LANES].iter().enumerate() {
            let row = head_row + lane;
            let outside = if row == j { T::one() } else { T::zero() };
            head[lane] = if (row > j) & (row < end) { entry } else { outside };
        }
        Self { rows: column.len(), tau, head, head_row, rest }
    }

    /// Reflects each column, where `rest` has `L` vectors. The loops are then unrolled, and v stays in registers.
    #[inline(always)]
    fn apply_held<const L: usize>(&self, mut target: &mut [T]) {
        let Some(&rest) = self.rest.first_chunk::<L>() else { return };
        while let Some((column, later)) = target.split_at_mut_checked(self.rows) {
            let mut sums = [T::zero(); LANES];
            add_products(&mut sums, &self.head, &column[self.head_row..][..LANES]);
            let Some(tail) = column.as_rchunks::<LANES>().1.last_chunk::<L>() else { return };
            for i in 0..L {
                add_products(&mut sums, &rest[i], &tail[i]);
            }
            let [a, b, c, d] = std::hint::black_box(sums);
            let shift = ((a + b) + (c + d)) * -self.tau;
            add_multiple(&mut column[self.head_row..][..LANES], shift, self.head);
            let Some(tail) = column.as_rchunks_mut::<LANES>().1.last_chunk_mut::<L>() else {
                return;
            };
            for i in 0..L {
                add_multiple(&mut tail[i], shift, rest[i]);
            }
            target = later;
        }
    }

    /// Reflects `N` columns at a time, and returns those that are left over.
    #[inline(always)]
    fn apply<'t, const N: usize>(&self, mut target: &'t mut [T]) -> &'t mut [T] {
        let Self { rows, head_row, rest, .. } = *self;
        let rest_row = rows - LANES * rest.len();
        while target.len() >= N * rows {
            let (block, later) = target.split_at_mut(N * rows);
            let mut columns = block.chunks_exact_mut(rows);
            let columns: [_; N] = std::array::from_fn(|_| columns.next().unwrap_or_default());
            let mut sums = [[T::zero(); LANES]; N];
            for k in 0..N {
                add_products(&mut sums[k], &self.head, &columns[k][head_row..][..LANES]);
            }
            let tails = columns
                .each_ref()
                .map(|column| &column[rest_row..].as_chunks::<LANES>().0[..rest.len()]);
            for i in 0..rest.len() {
                for k in 0..N {
                    add_products(&mut sums[k], &rest[i], &tails[k][i]);
                }
            }
            // Opaque, so that the final additions do not shape the vectors of the loop above.
            let shifts =
                std::hint::black_box(sums).map(|[a, b, c, d]| ((a + b) + (c + d)) * -self.tau);
            for k in 0..N {
                add_multiple(&mut columns[k][head_row..][..LANES], shifts[k], self.head);
            }
            let mut tails = columns
                .map(|column| &mut column[rest_row..].as_chunks_mut::<LANES>().0[..rest.len()]);
            if rest.len() <= SIDE_BY_SIDE {
                for i in 0..rest.len() {
                    for k in 0..N {
                        add_multiple(&mut tails[k][i], shifts[k], rest[i]);
                    }
                }
            } else {
                for (tail, shift) in tails.iter_mut().zip(shifts) {
                    for (x, &v) in tail.iter_mut().zip(rest) {
                        add_multiple(x, shift, v);
                    }
                }
            }
            target = later;
        }
        target
    }
}

#[inline(always)]
fn add_products<T: Scalar>(sums: &mut [T; LANES], v: &[T; LANES], x: &[T]) {
    for lane in 0..LANES {
        sums[lane] = sums[lane].add_product(v[lane].conj(), x[lane]);
    }
}

#[inline(always)]
fn add_multiple<T: Scalar>(x: &mut [T], factor: T, v: [T; LANES]) {
    let mut sum = v;
    for lane in 0..LANES {
        sum[lane] = x[lane].add_product(factor, v[lane]);
    }
    x.copy_from_slice(&sum);
}
