use std::ops::RangeInclusive;

use poly::kernel::{Point, roots};
use poly::{Complex64, Curve, Image, RationalFunction, Scalar};

use crate::paper::Steps;
use crate::{Error, distance};

/// A curve Q and a map R with P ≈ Q(R).
///
/// Real input gives real output, polynomial input a polynomial Q and R, and a shared denominator
/// stays shared. Q and R are unique only up to a Möbius change of Q's parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Reparametrization<T = f64> {
    q: Curve<T>,
    r: RationalFunction<T>,
    distance: f64,
    pub(crate) own_distance: f64,
    pub(crate) is_acceptable: bool,
    /// Measured once an answer is near, or is the one returned.
    pub(crate) shape_change: Option<f64>,
    pub(crate) looks_alike: bool,
    pub(crate) refused: Option<Refusal>,
    pub(crate) zeroed: Vec<usize>,
    pub(crate) steps: Option<Box<Steps<T>>>,
}

/// A reduction that is within the tolerance, but visibly another curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Refusal {
    degree: usize,
    index: usize,
    shape_change: f64,
}

impl Refusal {
    pub(crate) fn of<T: Scalar>(answer: &Reparametrization<T>) -> Self {
        let shape_change = answer.shape_change();
        Self { degree: answer.q.degree(), index: answer.index(), shape_change }
    }

    /// The degree of its Q.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The degree of its R.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its [`shape_change`](Reparametrization::shape_change).
    pub fn shape_change(&self) -> f64 {
        self.shape_change
    }
}

impl<T: Scalar> Reparametrization<T> {
    /// Q = P and R = t.
    pub(crate) fn identity(p: &Curve<T>) -> Self {
        let same = Self::unjudged(p.clone(), RationalFunction::identity(), 0.0);
        Self { is_acceptable: true, shape_change: Some(0.0), looks_alike: true, ..same }
    }

    fn unjudged(q: Curve<T>, r: RationalFunction<T>, distance: f64) -> Self {
        Self {
            q,
            r,
            distance,
            own_distance: distance,
            is_acceptable: false,
            shape_change: None,
            looks_alike: false,
            refused: None,
            zeroed: Vec::new(),
            steps: None,
        }
    }

    /// The only other way to make one, so that no answer goes unmeasured.
    pub(crate) fn measured(
        p: &Curve<T>,
        q: Curve<T>,
        r: RationalFunction<T>,
    ) -> Result<Self, Error> {
        let distance = distance(p, &q, &r)?;
        Ok(Self::unjudged(q, r, distance))
    }

    pub(crate) fn with_zeroed(self, zeroed: Vec<usize>) -> Self {
        Self { zeroed, ..self }
    }

    /// Whether this is the better of two answers of one index: acceptable, or else alike in its look,
    /// or else the nearer. Of two acceptable ones, that is the one which gains a larger factor in one frame
    /// than it loses in the other. Of any others, it is the nearer in the frame where it is farther.
    pub(crate) fn is_better_than(&self, other: &Self) -> bool {
        if self.is_acceptable != other.is_acceptable {
            return self.is_acceptable;
        }
        if self.is_acceptable && self.looks_alike != other.looks_alike {
            return self.looks_alike;
        }
        if self.is_acceptable {
            return self.distance * self.own_distance < other.distance * other.own_distance;
        }
        self.distance.max(self.own_distance) < other.distance.max(other.own_distance)
    }

    /// The degree of R: how many times P traces Q. It is 1 if the search found nothing, and also
    /// if it only cancelled a common factor or dropped negligible top terms.
    pub fn index(&self) -> usize {
        self.r.degree()
    }

    /// The reduced curve.
    pub fn q(&self) -> &Curve<T> {
        &self.q
    }

    /// The map from P's parameter to Q's.
    pub fn r(&self) -> &RationalFunction<T> {
        &self.r
    }

    /// The [`distance`](crate::distance()) from P to Q(R), measured on the returned numbers.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The distance in the curve's own frame: with the origin and unit of t, and the origin of the
    /// plane, taken from the curve itself. It is [`distance`](Self::distance) if the given frame
    /// is about right, or was asked for.
    pub fn own_distance(&self) -> f64 {
        self.own_distance
    }

    /// How far Q(R(t)) is from P(t), as a share of the curve's size. It is measured at up to 128
    /// real t, over the [interval](crate::Options::interval) or else the whole line. For a bounded
    /// curve it is the largest gap over the extent. For any other, nine points in ten are within it,
    /// against a size that grows with their distance from the middle of the curve.
    pub fn shape_change(&self) -> f64 {
        self.shape_change.unwrap_or(f64::INFINITY)
    }

    /// Whether the [`shape_change`](Self::shape_change) is within
    /// [`NOISE_LIMIT`](crate::NOISE_LIMIT), or the tolerance if that is more. An answer that is
    /// acceptable without this deserves a warning: either noise of the tolerance has visibly changed
    /// P itself, or [`Frame::Given`](crate::Frame::Given) was asked for.
    pub fn looks_alike(&self) -> bool {
        self.looks_alike
    }

    /// The reduction of lowest degree that was refused for its shape, if that is below Q's.
    /// [`Frame::Given`](crate::Frame::Given) would not refuse it.
    pub fn refused(&self) -> Option<Refusal> {
        self.refused
    }

    /// The coordinates of P, from 0, that were rounding debris and were taken as zero: below 1e-13
    /// of the others, in a curve that is otherwise proper. The distances are from P with those zero.
    pub fn zeroed(&self) -> &[usize] {
        &self.zeroed
    }

    /// Whether the distance is within the tolerance ε; the [`own_distance`](Self::own_distance)
    /// within √ε/4 and [`NOISE_LIMIT`](crate::NOISE_LIMIT), or else within ε; and the answer
    /// [`looks_alike`](Self::looks_alike), or noise of ε in each coefficient explains why not. It
    /// always is for the default method, unless an index was asked for.
    pub fn is_acceptable(&self) -> bool {
        self.is_acceptable
    }

    /// The intermediate results of [`Method::Paper`](crate::Method::Paper), if it was used.
    pub fn steps(&self) -> Option<&Steps<T>> {
        self.steps.as_deref()
    }

    /// Q's parameter for P's parameter `t`: R(t). It is not finite at a pole of R.
    pub fn map(&self, t: T) -> T {
        self.r.eval(t)
    }

    /// The parameters of P that give Q's parameter `u`: the solutions of R(t) = u, as many as the
    /// index, by real part. Both `u` and the solutions may be infinite.
    pub fn preimages(&self, u: T) -> Result<Vec<Complex64>, Error> {
        if u.to_complex().is_nan() {
            return Err(poly::Error::NotFinite.into());
        }
        let [low, high] = Point::new(u.to_complex()).factor();
        let form = self.r.num().to_complex().scale(high) + self.r.den().to_complex().scale(low);
        let (roots, converged) = roots(&form.padded(self.index()));
        if !converged {
            return Err(poly::Error::NoConvergence.into());
        }
        let mut roots: Vec<Complex64> = roots.into_iter().map(Point::to_complex).collect();
        roots.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
        Ok(roots)
    }
}

impl Reparametrization<f64> {
    /// The parameters of Q that an interval of P's covers. They may pass through infinity.
    pub fn image(&self, interval: RangeInclusive<f64>) -> Result<Image, Error> {
        Ok(self.r.image(interval)?)
    }
}
