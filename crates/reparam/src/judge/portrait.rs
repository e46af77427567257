//! The input's points, and the size against which a gap at each is held.
//!
//! For a bounded curve that is its extent. For any other it is √(L² + |P − c|²), where c is the median
//! point and L a typical distance from it.

use poly::kernel::{Few, larger, quantile, quantiles, zeros};
use poly::{Complex64, Scalar, vectorized};

use super::points::{LANES, Lanes};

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
    /// Each coordinate on the first block of parameters, then each on the next.
    points: Vec<Lanes<T>>,
    centres: Few<T, 4>,
    /// 1/L. Lengths are multiplied by it before they are squared.
    scale: f64,
    /// The square of each size, so scaled. It is not finite at a pole.
    squares: Vec<f64>,
    is_bounded: bool,
}

impl<T: Scalar> Portrait<T> {
    pub(super) fn new(points: Vec<Lanes<T>>, dimension: usize) -> Self {
        vectorized!(Self::of_points(points, dimension))
    }

    #[inline(always)]
    fn of_points(points: Vec<Lanes<T>>, dimension: usize) -> Self {
        let blocks = points.len() / dimension;
        let (stride, mut squares) = (blocks.min(STRIDE), zeros::<f64>(blocks * LANES));
        // Coordinate k of the i-th point among those that give c and L.
        let chosen =
            |k: usize, i: usize| points[i * stride / LANES * dimension + k][i * stride % LANES];
        let distances = &mut squares[..blocks * LANES / stride];
        let mut centres = Few::<T, 4>::new();
        for k in 0..dimension {
            centres.push(median(|i| chosen(k, i), distances));
        }
        distances.fill(0.0);
        for (k, &centre) in centres.iter().enumerate() {
            for (i, distance) in distances.iter_mut().enumerate() {
                *distance += (chosen(k, i) - centre).size();
            }
        }
        let remoteness: f64 = centres.iter().map(|centre| centre.size()).sum();
        let [median, upper_quartile] = quantiles(distances, [0.5, 0.75]);
        let typical = median.max(LINGERING * upper_quartile).max(LEAST_SIZE * remoteness);
        let scale = 1.0 / typical.clamp(f64::MIN_POSITIVE, f64::MAX);

        let mut extent = 0.0;
        for k in 0..dimension {
            extent += (width(&points[k..], dimension) * scale).powi(2);
        }
        // Each lane counts its own leaps, so that the loop is one of whole vectors.
        let mut leaps = [0.0; LANES];
        for (b, squares) in squares.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let (mut sums, mut steps) = ([0.0; LANES], [0.0; LANES]);
            for (k, &centre) in centres.iter().enumerate() {
                let (x, mut before) = (points[b * dimension + k], [T::zero(); LANES]);
                before[0] = if b == 0 { x[0] } else { points[(b - 1) * dimension + k][LANES - 1] };
                before[1..].copy_from_slice(&x[..LANES - 1]);
                for lane in 0..LANES {
                    sums[lane] += ((x[lane] - centre) * scale).abs_sqr();
                    steps[lane] += ((x[lane] - before[lane]) * scale).abs_sqr();
                }
            }
            for lane in 0..LANES {
                squares[lane] = 1.0 + sums[lane];
                leaps[lane] += if steps[lane] <= LEAP * LEAP * extent { 0.0 } else { 1.0 };
            }
        }
        let is_bounded = extent.is_normal() && std::hint::black_box(leaps) == [0.0; LANES];
        if is_bounded {
            squares.fill(extent.max((LEAST_SIZE * remoteness * scale).powi(2)));
        }
        Self { points, centres, scale, squares, is_bounded }
    }

    /// |P(t) − Q(R(t))| over the size, at each parameter. It is NaN where P has no point.
    pub(super) fn gaps(&self, found: &[Lanes<T>]) -> Vec<f64> {
        let (dimension, mut gaps) = (self.centres.len(), self.squares.clone());
        vectorized!(for (b, gaps) in gaps.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let mut sums = [0.0; LANES];
            for k in 0..dimension {
                let (x, y) = (self.points[b * dimension + k], found[b * dimension + k]);
                for lane in 0..LANES {
                    sums[lane] += ((x[lane] - y[lane]) * self.scale).abs_sqr();
                }
            }
            for (gap, sum) in gaps.iter_mut().zip(sums) {
                let square = *gap;
                // A gap that is NaN counts as infinite. The product is NaN at a pole of P, and needs no branch.
                *gap = lesser(f64::INFINITY, (sum / square).sqrt()) + 0.0 * square;
            }
        });
        gaps
    }

    /// Whether a coordinate hardly moves, beside the others.
    pub(super) fn is_flat(&self, coordinate: usize) -> bool {
        let row = &self.points[coordinate..];
        // Two points that are far apart settle it, as they mostly do.
        let is_near = |x: &T| !((*x - row[0][0]).abs() * self.scale >= FLAT);
        row[0].iter().all(is_near) && width(row, self.centres.len()) * self.scale < FLAT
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

/// The median of as many values as there is room to `work`, of the real and the imaginary parts apart.
#[inline(always)]
fn median<T: Scalar>(value: impl Fn(usize) -> T, work: &mut [f64]) -> T {
    let mut parts = [0.0; 2];
    for part in 0..if T::IS_COMPLEX { 2 } else { 1 } {
        for (i, slot) in work.iter_mut().enumerate() {
            let z = value(i).to_complex();
            *slot = [z.re, z.im][part];
        }
        let [middle] = quantiles(work, [0.5]);
        parts[part] = if middle.is_finite() { middle } else { 0.0 };
    }
    T::from_complex(Complex64::new(parts[0], parts[1]))
}

/// The diagonal of the box that holds the first coordinate of these points.
#[inline(always)]
fn width<T: Scalar>(points: &[Lanes<T>], dimension: usize) -> f64 {
    let mut sides = [0.0; 2];
    for part in 0..if T::IS_COMPLEX { 2 } else { 1 } {
        let of = |x: T| [x.to_complex().re, x.to_complex().im][part];
        let (mut low, mut high) = ([of(points[0][0]); LANES], [of(points[0][0]); LANES]);
        for block in points.chunks(dimension) {
            for lane in 0..LANES {
                low[lane] = lesser(low[lane], of(block[0][lane]));
                high[lane] = larger(high[lane], of(block[0][lane]));
            }
        }
        // Opaque, so that the final comparisons do not shape the vectors of the loop above.
        let (low, high) = std::hint::black_box((low, high));
        sides[part] = high.into_iter().fold(high[0], larger) - low.into_iter().fold(low[0], lesser);
    }
    T::from_complex(Complex64::new(sides[0], sides[1])).abs()
}

/// Unlike `min`, this is one instruction.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}
