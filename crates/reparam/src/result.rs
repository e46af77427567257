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
    pub(crate) steps: Option<Box<Steps<T>>>,
}

impl<T: Scalar> Reparametrization<T> {
    /// Q = P and R = t.
    pub(crate) fn identity(p: &Curve<T>) -> Self {
        let (q, r) = (p.clone(), RationalFunction::identity());
        Self { q, r, distance: 0.0, own_distance: 0.0, is_acceptable: true, steps: None }
    }

    /// The only other way to make one, so that no answer goes unmeasured.
    pub(crate) fn measured(
        p: &Curve<T>,
        q: Curve<T>,
        r: RationalFunction<T>,
    ) -> Result<Self, Error> {
        let distance = distance(p, &q, &r)?;
        Ok(Self { q, r, distance, own_distance: distance, is_acceptable: false, steps: None })
    }

    /// Whether this is the better of two answers of one index: acceptable, or else the nearer in
    /// the frame where it is farther.
    pub(crate) fn is_better_than(&self, other: &Self) -> bool {
        if self.is_acceptable != other.is_acceptable {
            return self.is_acceptable;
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

    /// Whether the distance is within the tolerance ε, and the
    /// [`own_distance`](Self::own_distance) within √ε/4 and
    /// [`NOISE_LIMIT`](crate::NOISE_LIMIT), or else within ε. It always is for the default method,
    /// unless an index was asked for.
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
