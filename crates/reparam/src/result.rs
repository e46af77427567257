//! The answer for a rational curve.

use std::f64::consts::{PI, TAU};
use std::fmt;
use std::ops::RangeInclusive;

use poly::kernel::{Point, roots};
use poly::{Complex64, Curve, Image, RationalFunction, Scalar};

use crate::invert::{Inverse, Locator, NOISE_PER_DISTANCE};
use crate::judge::Report;
use crate::paper::Steps;
use crate::pipeline::{Answer, Rank};
use crate::present::{remark_methods, verdict_methods};
use crate::{Error, distance};

/// A curve Q and a map R with P ≈ Q(R).
///
/// Real input gives real output, polynomial input a polynomial Q and R, and a shared denominator
/// stays shared. Q and R are unique only up to a Möbius change of Q's parameter.
///
/// To be [acceptable](Self::is_acceptable) at the tolerance ε, it must also have an
/// [`own_distance`](Self::own_distance) within √ε/4 and [`NOISE_LIMIT`](crate::NOISE_LIMIT), or else within ε.
/// It need not be acceptable if an index or the paper's method was asked for.
#[derive(Clone, Debug, PartialEq)]
pub struct Reparametrization<T = f64> {
    pub(crate) q: Curve<T>,
    pub(crate) r: RationalFunction<T>,
    /// Boxed, so that the answer is cheap to move.
    pub(crate) report: Box<Report>,
    /// Whether the search met a root that P's numerators and denominator may share.
    pub(crate) may_cancel: bool,
    pub(crate) steps: Option<Box<Steps<T>>>,
}

impl<T: Scalar> Reparametrization<T> {
    /// Q = P and R = t.
    pub(crate) fn identity(p: &Curve<T>) -> Self {
        let (q, r) = (p.clone(), RationalFunction::identity());
        Self { q, r, report: Box::new(Report::exact()), may_cancel: false, steps: None }
    }

    /// The only other way to make one, so that no answer goes unmeasured.
    pub(crate) fn measured(
        p: &Curve<T>,
        q: Curve<T>,
        r: RationalFunction<T>,
    ) -> Result<Self, Error> {
        let report = Box::new(Report::unjudged(distance(p, &q, &r)?));
        Ok(Self { q, r, report, may_cancel: false, steps: None })
    }

    /// Whether this is the better of two answers with the same degrees. An acceptable one comes first, and
    /// then one that keeps the shape. Of two acceptable ones, the better gains a larger factor in one frame
    /// than it loses in the other. Of any others, it is the nearer in the frame where it is farther.
    pub(crate) fn is_better_than(&self, other: &Self) -> bool {
        if self.report.is_acceptable() != other.report.is_acceptable() {
            return self.report.is_acceptable();
        }
        if self.report.is_acceptable() && self.report.looks_alike != other.report.looks_alike {
            return self.report.looks_alike;
        }
        if self.report.is_acceptable() {
            return self.report.distance * self.report.own_distance
                < other.report.distance * other.report.own_distance;
        }
        self.report.distance.max(self.report.own_distance)
            < other.report.distance.max(other.report.own_distance)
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
        self.report.distance
    }

    /// The distance in the curve's own frame: with the origin and unit of t, and the origin of the
    /// plane, taken from the curve itself. It is [`distance`](Self::distance) if the given frame
    /// is about right, or was asked for.
    pub fn own_distance(&self) -> f64 {
        self.report.own_distance
    }

    verdict_methods!();
    remark_methods!();

    /// The point Q(R(t)). A pole of R alone does no harm.
    pub fn eval(&self, t: T) -> Vec<T> {
        crate::judge::point(&self.q, Some(&self.r), t)
    }

    /// The intermediate results of [`Method::Paper`](crate::Method::Paper), if it was used.
    pub fn steps(&self) -> Option<&Steps<T>> {
        self.steps.as_deref()
    }

    /// The formula that gives Q's parameter from a point of a plane curve.
    ///
    /// # Errors
    ///
    /// Those of [`Inverse::new`].
    pub fn inverse(&self) -> Result<Inverse<T>, Error> {
        Inverse::new(&self.q)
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

    /// The parameters of Q that real t reach, infinity included; measured. Unless that is the whole
    /// line, P draws only part of Q.
    pub fn reached(&self) -> Image {
        self.r.range()
    }

    /// Prepares Q(R(t)) for finding the parameters of points, for t in an interval or else for all real t.
    ///
    /// # Errors
    ///
    /// If the interval is out of order.
    pub fn locator(&self, interval: Option<RangeInclusive<f64>>) -> Result<Locator, Error> {
        Ok(Locator::new(&self.q, &self.r, interval)?
            .with_noise(NOISE_PER_DISTANCE * self.own_distance()))
    }

    /// How many times R goes round all real parameters of Q, infinity included, over an interval;
    /// measured. If it is above 1 and Q is closed, part of Q is drawn more than once.
    pub fn laps(&self, interval: RangeInclusive<f64>) -> Result<f64, Error> {
        let ((start, end), [num, den]) = (poly::check_interval(&interval)?, self.r.parts());
        // Between these parameters the direction of (num, den) turns one way, by at most a quarter.
        let mut knots = vec![start, end];
        for part in [num, den, &(num.deriv() * den - num * den.deriv())] {
            knots.extend(part.roots().unwrap_or_default().iter().map(|z| z.re.clamp(start, end)));
        }
        knots.sort_by(f64::total_cmp);
        let direction = |t: f64| {
            let (sine, cosine) = t.atan().sin_cos();
            let [y, x] = [num, den].map(|part| part.eval_homogeneous(sine, cosine, self.index()));
            y.atan2(x)
        };
        let (mut turned, mut least, mut most) = (0.0, 0.0_f64, 0.0_f64);
        for pair in knots.windows(2) {
            turned += (direction(pair[1]) - direction(pair[0]) + PI).rem_euclid(TAU) - PI;
            (least, most) = (least.min(turned), most.max(turned));
        }
        Ok((most - least) / PI)
    }
}

/// Q in s, and s = R(t).
impl<T: Scalar> fmt::Display for Reparametrization<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} with s = {}", self.q.display("s"), self.r)
    }
}

impl<T: Scalar> Answer for Reparametrization<T> {
    type Scalar = T;

    fn rank(&self) -> Rank {
        self.degree_and_index()
    }

    fn degree_and_index(&self) -> (usize, usize) {
        (self.q.degree(), self.index())
    }

    fn coefficients(&self) -> Vec<Vec<T>> {
        crate::pipeline::listed(self.q.coords().iter().chain([&self.r]))
    }

    fn report(&self) -> &Report {
        &self.report
    }

    fn report_mut(&mut self) -> &mut Report {
        &mut self.report
    }
}
