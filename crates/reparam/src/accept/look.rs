//! Whether Q(R) looks like P: the one test on points.
//!
//! No norm of coefficients sees a shape: where large terms cancel, a change of 1e-9 draws another
//! curve. So both curves are evaluated at 128 real t, evenly spaced over the interval if there is
//! one, and otherwise in the angle of the curve's own frame.
//!
//! - A bounded curve has an extent. Its **shape change** is the largest gap over that extent.
//! - For any other, each gap is divided by √(L² + |P − c|²), where c is the median point and L a
//!   typical distance from it. The shape change is what nine points in ten stay within, which passes
//!   over poles, and over terms that matter only very far out. So that a narrow stretch is not passed
//!   over too, all but two points are held to it on the sphere of radius L, where a pole that moves a
//!   little is no gap.
//!
//! The figure is measured, not proved. It costs O(n) a point, and a fit that is very near is
//! settled by a few of the points.

use std::cell::OnceCell;
use std::f64::consts::PI;
use std::sync::LazyLock;

use poly::kernel::{Few, zeros};
use poly::noise::NOISE_LIMIT;
use poly::{Complex64, Curve, Scalar, vectorized};

use super::points::{Block, LANES, points};
use super::quantile::{larger, quantile, rank};
use crate::Reparametrization;
use crate::frame::Axis;

/// The parameters of the full test.
const SAMPLES: usize = 128;

/// Fewer parameters, and the share of the size within which every gap must be for those to do. That
/// leaves room for the gap to be far wider between them.
const GLANCES: [(usize, f64); 3] = [(8, 1e-10), (16, 2e-5), (32, 2e-4)];

/// At this distance, and with no gap seen that is wider than this, plain arithmetic is tried first.
const ABOVE_ROUNDING: f64 = 1e-10;
const LIKELY_ALIKE: f64 = 0.02;

/// The share of the points that stands for an unbounded curve.
const MOST: f64 = 0.9;

/// The share that stands for it on the sphere.
const NEARLY_ALL: f64 = 0.985;

/// L is the median distance from c. A curve lingers at a fold, which can make that far too small, so
/// it is at least this share of the upper quartile.
const LINGERING: f64 = 0.25;
const UPPER_QUARTILE: f64 = 0.75;

/// A curve that crosses this share of its extent between two parameters has a pole, or as good as.
/// A line, whose pole at infinity is the mildest, crosses a third.
const LEAP: f64 = 0.25;

/// No size is less than this share of the distance from the origin, where rounding would show.
const LEAST_SIZE: f64 = 1e-13;

/// An offset that keeps the parameters away from simple numbers, where poles and cusps are put.
const OFFSET: f64 = 0.47;

/// Rounding an answer may widen a gap to this many times the widest within [`NEIGHBOURS`] points.
const WIDER: f64 = 2.0;
const NEIGHBOURS: usize = 3;

/// A gap below this share of the size is that of rounding.
const ROUNDING: f64 = 1e-15;

/// The whole line in the own frame.
static TANGENTS: LazyLock<[f64; SAMPLES]> = LazyLock::new(|| {
    std::array::from_fn(|k| (PI * ((k as f64 + OFFSET) / SAMPLES as f64 - 0.5)).tan())
});

/// A curve, and where it is looked at.
pub(crate) struct Look<'a, T> {
    curve: &'a Curve<T>,
    axis: Axis<T>,
    interval: Option<[f64; 2]>,
    /// The largest shape change that is not visible.
    pub(crate) limit: f64,
    full: OnceCell<Portrait<T, true>>,
}

impl<'a, T: Scalar> Look<'a, T> {
    pub(crate) fn new(
        curve: &'a Curve<T>,
        axis: Axis<T>,
        interval: Option<[f64; 2]>,
        tolerance: f64,
    ) -> Self {
        // A single parameter shows no shape.
        let interval = interval.filter(|[start, end]| start < end);
        Self { curve, axis, interval, limit: NOISE_LIMIT.max(tolerance), full: OnceCell::new() }
    }

    /// The shape change of an answer.
    pub(crate) fn change(&self, answer: &Reparametrization<T>) -> f64 {
        if answer.distance() == 0.0 {
            return 0.0;
        }
        // Rounding can only widen a gap, so plain arithmetic serves to pass an answer.
        let mut widest =
            if self.interval.is_none() { answer.own_distance() } else { f64::INFINITY };
        for (count, allowed) in GLANCES {
            if widest <= allowed {
                let portrait = Portrait::<T, false>::new(self.curve, self.blocks(count));
                let gaps = portrait.gaps(answer);
                if !gaps.iter().any(|&gap| gap > allowed) {
                    return portrait.change(gaps);
                }
                widest = gaps.into_iter().fold(widest, f64::max);
            }
        }
        if answer.distance() > ABOVE_ROUNDING && widest <= LIKELY_ALIKE {
            let portrait = Portrait::<T, false>::new(self.curve, self.blocks(SAMPLES));
            let change = portrait.change(portrait.gaps(answer));
            if change <= self.limit {
                return change;
            }
        }
        self.portrait().change(self.portrait().gaps(answer))
    }

    /// Whether an answer looks like another curve, where this one is looked at.
    pub(crate) fn likens(&self, answer: &Reparametrization<T>, other: &Curve<T>) -> bool {
        let portrait = Portrait::<T, true>::new(other, self.blocks(SAMPLES));
        portrait.change(portrait.gaps(answer)) <= self.limit
    }

    /// A test for answers that are nowhere much farther from the curve than this one is.
    pub(crate) fn as_near_as(
        &self,
        answer: &Reparametrization<T>,
    ) -> impl Fn(&Reparametrization<T>) -> bool + use<'_, 'a, T> {
        let gaps = self.portrait().gaps(answer);
        let mut allowed = Vec::with_capacity(SAMPLES);
        for k in 0..SAMPLES {
            let near = &gaps[k.saturating_sub(NEIGHBOURS)..SAMPLES.min(k + NEIGHBOURS + 1)];
            allowed.push(WIDER * near.iter().copied().fold(ROUNDING, f64::max));
        }
        move |other| !self.portrait().gaps(other).iter().zip(&allowed).any(|(gap, most)| gap > most)
    }

    /// The parameters of the full test.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = T> {
        (0..SAMPLES).map(|k| self.parameter(k))
    }

    fn portrait(&self) -> &Portrait<T, true> {
        self.full.get_or_init(|| Portrait::new(self.curve, self.blocks(SAMPLES)))
    }

    fn parameter(&self, k: usize) -> T {
        let Axis { origin, unit } = self.axis;
        let Some([start, end]) = self.interval else { return origin + T::from(unit * TANGENTS[k]) };
        if (end - start).is_finite() {
            return T::from(start + (end - start) * (k as f64 / (SAMPLES - 1) as f64));
        }
        let origin = origin.to_complex().re.clamp(start, end);
        let unit = unit.max((origin - self.axis.origin.to_complex().re).abs());
        let [first, last] = [start, end].map(|t| ((t - origin) / unit).atan());
        let angle = first + (last - first) * (k as f64 + OFFSET) / SAMPLES as f64;
        T::from(origin + unit * angle.tan())
    }

    /// This many of the parameters, evenly chosen.
    fn blocks(&self, count: usize) -> Vec<Block<T>> {
        let stride = SAMPLES / count;
        let tangents = &*TANGENTS;
        let Axis { origin, unit } = self.axis;
        let mut blocks = Vec::with_capacity(count / LANES);
        vectorized!(for first in (0..count).step_by(LANES) {
            let chosen: [usize; LANES] =
                std::array::from_fn(|lane| (first + lane) * stride + stride / 2);
            let parameters = match self.interval {
                None => chosen.map(|k| origin + T::from(unit * tangents[k])),
                Some(_) => chosen.map(|k| self.parameter(k)),
            };
            blocks.push(Block::new(parameters, [T::one(); LANES]));
        });
        blocks
    }
}

/// The points of P, and the size against which a gap at each is held.
struct Portrait<T, const COMPENSATED: bool> {
    blocks: Vec<Block<T>>,
    points: Vec<T>,
    /// 1/L. Lengths are multiplied by it before they are squared.
    scale: f64,
    /// The square of each size, so scaled. It is not finite at a pole.
    squares: Vec<f64>,
    is_bounded: bool,
}

impl<T: Scalar, const COMPENSATED: bool> Portrait<T, COMPENSATED> {
    fn new(curve: &Curve<T>, blocks: Vec<Block<T>>) -> Self {
        let (points, count) =
            (points::<T, COMPENSATED>(curve, None, &blocks), LANES * blocks.len());
        vectorized!(Self::of_points(blocks, points, count))
    }

    #[inline(always)]
    fn of_points(blocks: Vec<Block<T>>, points: Vec<T>, count: usize) -> Self {
        let (mut squares, work) = (zeros::<f64>(count), &mut [0.0; SAMPLES][..count]);
        let mut centres = Few::<T, 4>::new();
        for row in points.chunks(count) {
            centres.push(median(row, work));
        }
        work.fill(0.0);
        for (row, &centre) in points.chunks(count).zip(&centres) {
            for (distance, &x) in work.iter_mut().zip(row) {
                *distance += (x - centre).size();
            }
        }
        let remoteness: f64 = centres.iter().map(|centre| centre.size()).sum();
        let typical = typical_distance(work).max(LEAST_SIZE * remoteness);
        let scale = 1.0 / typical.clamp(f64::MIN_POSITIVE, f64::MAX);

        let (steps, mut extent) = (work, 0.0);
        steps.fill(0.0);
        for (row, &centre) in points.chunks(count).zip(&centres) {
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
        for square in &mut squares {
            *square = if is_bounded { extent.max(least) } else { 1.0 + *square };
        }
        Self { blocks, points, scale, squares, is_bounded }
    }

    /// |P(t) − Q(R(t))| over the size, at each parameter. It is NaN where P has no point.
    fn gaps(&self, answer: &Reparametrization<T>) -> Vec<f64> {
        let (found, count) = (
            points::<T, COMPENSATED>(answer.q(), Some(answer.r()), &self.blocks),
            self.squares.len(),
        );
        let mut gaps: Vec<f64> = zeros(count);
        vectorized!({
            for (given, found) in self.points.chunks(count).zip(found.chunks(count)) {
                for (gap, (&x, &y)) in gaps.iter_mut().zip(given.iter().zip(found)) {
                    *gap += ((x - y) * self.scale).abs_sqr();
                }
            }
            for (gap, square) in gaps.iter_mut().zip(&self.squares) {
                let share = (*gap / square).sqrt().min(f64::INFINITY);
                *gap = if square.is_finite() { share } else { f64::NAN };
            }
        });
        gaps
    }

    fn change(&self, mut gaps: Vec<f64>) -> f64 {
        if self.is_bounded {
            return gaps.into_iter().fold(0.0, larger);
        }
        // To first order, a gap on the sphere is divided by the size once more.
        let chordal = |(gap, square): (&f64, &f64)| gap.min(f64::MAX) / square.sqrt();
        let mut on_sphere: Vec<f64> = gaps.iter().zip(&self.squares).map(chordal).collect();
        if gaps.iter().chain(&on_sphere).fold(false, |found, gap| found | gap.is_nan()) {
            on_sphere.retain(|gap| !gap.is_nan());
            gaps.retain(|gap| !gap.is_nan());
        }
        quantile(&mut gaps, MOST).max(quantile(&mut on_sphere, NEARLY_ALL))
    }
}

/// L, from the distances to c.
#[inline(always)]
fn typical_distance(distances: &mut [f64]) -> f64 {
    let middle = quantile(distances, 0.5);
    // Counting is much quicker than selecting, and the quartile seldom matters.
    let near = distances.iter().filter(|&&distance| LINGERING * distance <= middle).count();
    if near > rank(distances.len(), UPPER_QUARTILE) {
        return middle;
    }
    middle.max(LINGERING * quantile(distances, UPPER_QUARTILE))
}

/// The median, of the real and the imaginary parts apart.
#[inline(always)]
fn median<T: Scalar>(values: &[T], work: &mut [f64]) -> T {
    let mut of = |part: fn(Complex64) -> f64| {
        work.iter_mut().zip(values).for_each(|(slot, x)| *slot = part(x.to_complex()));
        Some(quantile(work, 0.5)).filter(|middle| middle.is_finite()).unwrap_or(0.0)
    };
    T::from_complex(Complex64::new(of(|z| z.re), if T::IS_COMPLEX { of(|z| z.im) } else { 0.0 }))
}

/// The diagonal of the box that holds the values.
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
