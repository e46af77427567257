//! The input's points, and the size against which a gap at each is held.
//!
//! For a bounded curve that is its extent. For any other it is √(L² + |P − c|²), where c is the median
//! point and L a typical distance from it.

use poly::kernel::{Few, larger, quantile, quantiles, zeros};
use poly::{Complex64, Scalar, unrolled, vectorized};

use super::points::LANES;

/// One point in this many is enough to find c and L, as long as that leaves a block of them.
const STRIDE: usize = 4;

/// However many poles there are, this share of the points counts.
const MOST: f64 = 0.9;

/// This share counts on the sphere of radius L, where a pole that moves a little is no gap.
const NEARLY_ALL: f64 = 0.985;

/// A point whose size is this many times L is remote. The triple pole of the paper's Example 6 widens
/// the gaps about that far in.
const REMOTE: f64 = 3.0;

/// L is the median distance from c. A curve lingers at a fold, which can make that far too small, so
/// it is at least this share of the upper quartile.
const LINGERING: f64 = 0.25;

/// A curve that crosses this share of its extent between two parameters has a pole, or as good as.
/// A line, whose pole at infinity is the mildest, crosses a third.
const LEAP: f64 = 0.25;

/// A coordinate that moves by less than this share of L is flat.
const FLAT: f64 = 0.01;

/// No size is less than this share of the distance from the origin, where rounding would show.
const LEAST_SIZE: f64 = 1e-13;

pub(super) struct Portrait<T> {
    /// All values of the first coordinate, then those of the next.
    points: Vec<T>,
    centres: Few<T, 4>,
    /// 1/L. Lengths are multiplied by it before they are squared.
    scale: f64,
    /// The square of each size, so scaled. It is not finite at a pole.
    squares: Vec<f64>,
    is_bounded: bool,
}

impl<T: Scalar> Portrait<T> {
    pub(super) fn new(points: Vec<T>, count: usize) -> Self {
        vectorized!(unrolled!(T, [(count = 8), (count = 16)], Self::of_points(points, count)))
    }

    #[inline(always)]
    fn of_points(points: Vec<T>, count: usize) -> Self {
        let mut room = zeros::<f64>(2 * count);
        let (squares, steps) = room.split_at_mut(count);
        let stride = (count / LANES).clamp(1, STRIDE);
        let (mut centres, work) = (Few::<T, 4>::new(), &mut steps[..count / stride]);
        for row in points.chunks_exact(count) {
            centres.push(median(row.iter().step_by(stride), work));
        }
        work.fill(0.0);
        for (row, &centre) in points.chunks_exact(count).zip(&centres) {
            for (distance, &x) in work.iter_mut().zip(row.iter().step_by(stride)) {
                *distance += (x - centre).size();
            }
        }
        let remoteness: f64 = centres.iter().map(|centre| centre.size()).sum();
        let [median, upper_quartile] = quantiles(work, [0.5, 0.75]);
        let typical = median.max(LINGERING * upper_quartile).max(LEAST_SIZE * remoteness);
        let scale = 1.0 / typical.clamp(f64::MIN_POSITIVE, f64::MAX);

        let mut extent = 0.0;
        steps.fill(0.0);
        for (row, &centre) in points.chunks_exact(count).zip(&centres) {
            for (square, &x) in squares.iter_mut().zip(row) {
                *square += ((x - centre) * scale).abs_sqr();
            }
            for (step, (&x, &next)) in steps.iter_mut().zip(row.iter().zip(&row[1..])) {
                *step += ((next - x) * scale).abs_sqr();
            }
            extent += (width(row) * scale).powi(2);
        }
        let leaps = steps.iter().filter(|&&step| !(step <= LEAP * LEAP * extent)).count();
        let is_bounded = extent.is_normal() && leaps == 0;
        let least = (LEAST_SIZE * remoteness * scale).powi(2);
        for square in squares {
            *square = if is_bounded { extent.max(least) } else { 1.0 + *square };
        }
        room.truncate(count);
        Self { points, centres, scale, squares: room, is_bounded }
    }

    /// |P(t) − Q(R(t))| over the size, at each parameter. It is NaN where P has no point.
    pub(super) fn gaps(&self, found: &[T]) -> Vec<f64> {
        let count = self.squares.len();
        vectorized!(unrolled!(T, [(count = 8), (count = 16)], {
            let mut gaps: Vec<f64> = zeros(count);
            for (given, found) in self.points.chunks_exact(count).zip(found.chunks_exact(count)) {
                for (gap, (&x, &y)) in gaps.iter_mut().zip(given.iter().zip(found)) {
                    *gap += ((x - y) * self.scale).abs_sqr();
                }
            }
            for (gap, square) in gaps.iter_mut().zip(&self.squares[..count]) {
                let share = (*gap / square).sqrt().min(f64::INFINITY);
                *gap = if square.is_finite() { share } else { f64::NAN };
            }
            gaps
        }))
    }

    /// Whether a coordinate hardly moves, beside the others.
    pub(super) fn is_flat(&self, coordinate: usize) -> bool {
        let count = self.squares.len();
        let row = &self.points[coordinate * count..][..count];
        // Two points that are far apart settle it, as they mostly do.
        let is_near = |x: &T| !((*x - row[0]).abs() * self.scale >= FLAT);
        row.iter().all(is_near) && width(row) * self.scale < FLAT
    }

    /// Whether a point lies far from the bulk of an unbounded curve.
    pub(super) fn is_remote(&self, k: usize) -> bool {
        !self.is_bounded && !(self.squares[k] <= REMOTE * REMOTE)
    }

    /// The gap between two more points, or their chordal distance on the sphere. It is 0 if that
    /// cannot be computed.
    pub(super) fn gap_at(&self, given: &[T], found: &[T], is_on_sphere: bool) -> f64 {
        let apart = |a: &[T], b: &[T]| {
            a.iter().zip(b).map(|(&x, &y)| ((x - y) * self.scale).abs_sqr()).sum::<f64>()
        };
        let least = if self.is_bounded { self.squares[0] } else { 1.0 };
        let size = |point: &[T]| least + apart(point, &self.centres);
        let shrinking = if is_on_sphere { least / size(found) } else { 1.0 };
        (apart(given, found) / size(given) * shrinking).sqrt().max(0.0)
    }

    /// The widest of the gaps, leaving out those near a pole if there are few.
    pub(super) fn widest(&self, mut gaps: Vec<f64>, is_near_a_pole: &[bool]) -> f64 {
        let counted =
            gaps.iter().zip(is_near_a_pole).filter(|(_, near)| self.is_bounded || !**near);
        let widest = counted.map(|(gap, _)| *gap).fold(0.0, larger);
        if self.is_bounded {
            return widest;
        }
        // To first order, a gap on the sphere is divided by the size once more.
        let chordal = |(gap, square): (&f64, &f64)| gap.clamp(0.0, f64::MAX) / square.sqrt();
        let mut on_sphere: Vec<f64> = gaps.iter().zip(&self.squares).map(chordal).collect();
        if gaps.iter().chain(&on_sphere).fold(false, |found, gap| found | gap.is_nan()) {
            on_sphere.retain(|gap| !gap.is_nan());
            gaps.retain(|gap| !gap.is_nan());
        }
        at_least(at_least(widest, &mut gaps, MOST), &mut on_sphere, NEARLY_ALL)
    }
}

/// The larger of `floor` and a quantile. It is nearly always the floor, which a count shows without selecting.
fn at_least(floor: f64, values: &mut [f64], share: f64) -> f64 {
    let below = values.iter().filter(|&&value| value <= floor).count();
    if below as f64 > share * values.len() as f64 + 1.0 {
        floor
    } else {
        floor.max(quantile(values, share))
    }
}

/// The median, of the real and the imaginary parts apart.
#[inline(always)]
fn median<'a, T: Scalar>(values: impl Iterator<Item = &'a T> + Clone, work: &mut [f64]) -> T {
    let mut parts = [0.0; 2];
    for part in 0..if T::IS_COMPLEX { 2 } else { 1 } {
        for (slot, z) in work.iter_mut().zip(values.clone().map(|x| x.to_complex())) {
            *slot = [z.re, z.im][part];
        }
        let [middle] = quantiles(work, [0.5]);
        parts[part] = if middle.is_finite() { middle } else { 0.0 };
    }
    T::from_complex(Complex64::new(parts[0], parts[1]))
}

/// The diagonal of the box that holds the values.
#[inline(always)]
fn width<T: Scalar>(values: &[T]) -> f64 {
    // Unlike `min`, this is one instruction.
    let lesser = |a: f64, b: f64| if b < a { b } else { a };
    let (mut low, mut high) = (values[0].to_complex(), values[0].to_complex());
    for z in values.iter().map(|x| x.to_complex()) {
        low = Complex64::new(lesser(low.re, z.re), lesser(low.im, z.im));
        high = Complex64::new(larger(high.re, z.re), larger(high.im, z.im));
    }
    T::from_complex(high - low).abs()
}
