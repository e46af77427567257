//! One real rational arc, prepared for the equations that find a point on it.
//!
//! Write it a/w, and V = a′w − aw′. The distance to p is stationary at the roots of (a − pw)·V, which is
//! linear in p, and coordinate k is pₖ at the roots of aₖ − pₖw. Rounding makes multiple real roots
//! complex, so every root gives a candidate, and the candidates are judged by their points.

use std::f64::consts::TAU;

use poly::kernel::{Few, Point, dot, norm, peak, roots, unit_scale};
use poly::{Complex64, Curve, Image, Poly, Scalar};

/// Gauss–Newton steps on each candidate, which give back what the product has lost of a point on the arc.
const STEPS: usize = 4;

/// The arc stands still where its speed is below this share of its size. The root that shows it may be double.
const STILL: f64 = 1e-6;

/// The parameters of a track.
#[derive(Clone, Copy, Debug)]
pub(super) enum Domain {
    /// An arc of the real line, closed up at infinity.
    Line(Image),
    /// The angles of an arc of the unit circle.
    Circle { start: f64, sweep: f64 },
}

impl Domain {
    fn ends(self) -> [f64; 2] {
        match self {
            Self::Line(arc) => [arc.start(), arc.end()],
            Self::Circle { start, sweep } => [start, start + sweep],
        }
    }

    /// The parameter nearest to a root, if that is in the domain.
    fn near(self, root: Point) -> Option<f64> {
        let angle = root.w.arg() * if root.outside { -1.0 } else { 1.0 };
        self.holding(match self {
            Self::Line(_) if root.outside => 1.0 / root.w.re,
            Self::Line(_) => root.w.re,
            Self::Circle { .. } => angle,
        })
    }

    fn holding(self, x: f64) -> Option<f64> {
        match self {
            Self::Line(arc) => {
                Some(x).filter(|&x| arc.contains(x) || x.is_infinite() && arc.contains(-x))
            }
            Self::Circle { start, sweep } => {
                Some(start + (x - start).rem_euclid(TAU)).filter(|&x| x <= start + sweep)
            }
        }
    }

    /// The parameter after a step in the chart of `x`.
    fn stepped(self, x: f64, step: f64) -> f64 {
        match self {
            Self::Line(_) if x.abs() > 1.0 => 1.0 / (1.0 / x + step),
            _ => x + step,
        }
    }

    /// A parameter on the shorter way between two, and off its middle, where symmetry could put a third root.
    pub(super) fn between(self, a: f64, b: f64) -> f64 {
        let step = match self {
            Self::Line(_) if a.abs() > 1.0 => 1.0 / b - 1.0 / a,
            Self::Line(_) => b - a,
            Self::Circle { .. } => (b - a + TAU / 2.0).rem_euclid(TAU) - TAU / 2.0,
        };
        if step.is_finite() { self.stepped(a, 0.382 * step) } else { 0.618 }
    }
}

/// The arc at one parameter, measured against a target. Lengths are in the caller's units.
#[derive(Clone, Debug)]
pub(super) struct Hit {
    pub(super) x: f64,
    pub(super) point: Few<f64, 3>,
    /// To the coordinates that the target has.
    pub(super) distance: f64,
    /// What a relative change of 1 in each coefficient could move the point by.
    pub(super) sensitivity: f64,
    /// Whether it is an end, a cusp or a turning point, which is known better than the roots round it.
    pub(super) is_landmark: bool,
    /// The Gauss–Newton step towards the target.
    step: f64,
    speed: f64,
}

/// The point is `centre` + `unit`·a/w, with a and w of size 1.
#[derive(Clone, Debug)]
pub(super) struct Track {
    pub(super) domain: Domain,
    centre: Vec<f64>,
    pub(super) unit: f64,
    nums: Vec<Vec<Complex64>>,
    den: Vec<Complex64>,
    /// a·V, and each w·Vₖ.
    stationary: (Vec<Complex64>, Vec<Vec<Complex64>>),
    /// The size of the terms of those.
    size: f64,
    /// For each coordinate, the parameters where it may turn.
    turns: Vec<Vec<f64>>,
    cusps: Vec<f64>,
}

impl Track {
    /// The curve over a common denominator. It costs O(n²) a coordinate.
    pub(super) fn of_curve(curve: &Curve<Complex64>, domain: Domain) -> Self {
        let groups = curve.denominator_groups();
        let den_of = |group: &Vec<usize>| curve.coords()[group[0]].den();
        let cleared = |part: &Poly<Complex64>, own: Option<usize>| {
            let others = groups.iter().filter(|group| own.is_none_or(|k| !group.contains(&k)));
            let scale = own.map_or(1.0, |k| unit_scale(curve.coords()[k].den().coeffs()));
            let level = |den: &Poly<Complex64>| den.scale(unit_scale(den.coeffs()).into());
            others.fold(part.scale(scale.into()), |product, group| product * level(den_of(group)))
        };
        let nums = curve.coords().iter().enumerate().map(|(k, x)| cleared(x.num(), Some(k)));
        let (nums, den) = (nums.collect(), cleared(&Poly::constant(Complex64::ONE), None));
        Self::new(&vec![0.0; curve.dimension()], nums, den, None, domain)
    }

    /// The arc `origin` + `nums`/`den`. Its `velocities` are V, or V without a factor that has no root in
    /// the domain.
    pub(super) fn new(
        origin: &[f64],
        mut nums: Vec<Poly<Complex64>>,
        den: Poly<Complex64>,
        velocities: Option<Vec<Poly<Complex64>>>,
        domain: Domain,
    ) -> Self {
        let degree = nums.iter().map(Poly::degree).fold(den.degree(), usize::max);
        let den_scale = unit_scale(den.coeffs());
        let (den, mut centre) = (den.scale(den_scale.into()), origin.to_vec());
        for (num, centre) in nums.iter_mut().zip(&mut centre) {
            let scaled = num.scale(den_scale.into());
            let nearest = dot(&den.padded(degree), &scaled.padded(degree)).re / den.norm().powi(2);
            (*num, *centre) = (scaled - den.scale(nearest.into()), *centre + nearest);
        }
        let scale = unit_scale(&Vec::from_iter(nums.iter().map(Poly::norm_inf)));
        let nums = Vec::from_iter(nums.iter().map(|num| num.scale(scale.into())));
        // The top terms of V cancel, and what is left of them is rounding.
        let wronskian = |num: &Poly<Complex64>| {
            Poly::new(
                (num.deriv() * &den - num * den.deriv()).padded((2 * degree).saturating_sub(2)),
            )
        };
        let velocities = velocities.unwrap_or_else(|| nums.iter().map(wronskian).collect());
        let top = degree + velocities.iter().map(Poly::degree).max().unwrap_or(0);
        let own = nums.iter().zip(&velocities).fold(Poly::zero(), |sum, (a, v)| sum + a * v);
        let turning = |v: &Poly<Complex64>| {
            roots(v.coeffs()).0.into_iter().filter_map(|root| domain.near(root)).collect()
        };
        let mut track = Self {
            domain,
            centre,
            unit: 1.0 / scale,
            stationary: (
                own.padded(top),
                velocities.iter().map(|v| (&den * v).padded(top)).collect(),
            ),
            size: velocities.iter().map(Poly::norm_1).sum(),
            turns: velocities.iter().map(turning).collect(),
            cusps: Vec::new(),
            nums: nums.iter().map(|num| num.padded(degree)).collect(),
            den: den.padded(degree),
        };
        let is_still = |&x: &f64| track.at(x, &[]).speed <= STILL;
        track.cusps = track.turns.iter().flatten().copied().filter(is_still).collect();
        track
    }

    pub(super) fn dimension(&self) -> usize {
        self.nums.len()
    }

    /// Whether it is more than a point.
    pub(super) fn varies(&self) -> bool {
        self.size > 0.0
    }

    /// The arc at `x`, against a target whose coordinates may be unknown.
    pub(super) fn at(&self, x: f64, target: &[Option<f64>]) -> Hit {
        let (z, is_reversed, pace) = match self.domain {
            Domain::Circle { .. } => (Complex64::cis(x), false, Complex64::I * Complex64::cis(x)),
            Domain::Line(_) if x.abs() > 1.0 => ((1.0 / x).into(), true, Complex64::ONE),
            Domain::Line(_) => (x.into(), false, Complex64::ONE),
        };
        let radius = if z.im == 0.0 { z.re.abs() } else { 1.0 };
        let horner = |coeffs: &[Complex64]| {
            let (mut value, mut slope, mut terms) = (Complex64::ZERO, Complex64::ZERO, 0.0);
            for i in 0..coeffs.len() {
                let c = coeffs[if is_reversed { i } else { coeffs.len() - 1 - i }];
                (value, slope, terms) =
                    (value * z + c, slope * z + value, terms * radius + c.size());
            }
            (value, slope, terms)
        };
        let (den, den_slope, den_terms) = horner(&self.den);
        let inverse = den.inv();
        let (mut point, mut gaps) = (Few::new(), Few::<f64, 3>::new());
        let (mut sensitivity, mut along, mut pull, mut speed) = (0.0, 0.0, 0.0, 0.0);
        for (k, (num, &centre)) in self.nums.iter().zip(&self.centre).enumerate() {
            let (value, slope, terms) = horner(num);
            let local = (value * inverse).re;
            let velocity = ((slope - den_slope * local) * inverse * pace).re;
            point.push(centre + self.unit * local);
            speed += velocity.abs();
            if let Some(&Some(wanted)) = target.get(k) {
                let gap = (wanted - centre) / self.unit - local;
                gaps.push(gap);
                (along, pull) = (along + gap * velocity, pull + velocity * velocity);
                let moved = (terms + local.abs() * den_terms) * inverse.size();
                sensitivity += self.unit * (moved + gap.abs()) + centre.abs();
            }
        }
        let distance = (self.unit * norm(&gaps)).min(f64::INFINITY);
        let is_finite = point.iter().all(|x: &f64| x.is_finite());
        let distance = if is_finite { distance } else { f64::INFINITY };
        Hit { x, point, distance, sensitivity, is_landmark: false, step: along / pull, speed }
    }

    /// The candidates for the nearest point; `None` if the distance is the same all along, to this share.
    pub(super) fn stationary_points(&self, target: &[Option<f64>], noise: f64) -> Option<Vec<Hit>> {
        let (mut coeffs, mut remoteness) = (self.stationary.0.clone(), 1.0);
        for ((wanted, centre), terms) in
            target.iter().flatten().zip(&self.centre).zip(&self.stationary.1)
        {
            let local = (wanted - centre) / self.unit;
            coeffs.iter_mut().zip(terms).for_each(|(c, term)| *c -= term * local);
            remoteness += local.abs() + centre.abs() / self.unit;
        }
        let vanishes = peak(&coeffs) <= noise * self.size * remoteness;
        (!vanishes).then(|| self.candidates(roots(&coeffs).0, &self.cusps, target))
    }

    /// The candidates for the known coordinates; `None` if the whole arc has them, to this share.
    pub(super) fn level_points(&self, target: &[Option<f64>], noise: f64) -> Option<Vec<Hit>> {
        let (mut found, mut turns, mut is_level) = (Vec::new(), Vec::new(), true);
        for (k, wanted) in target.iter().enumerate().filter_map(|(k, x)| Some((k, (*x)?))) {
            let local = (wanted - self.centre[k]) / self.unit;
            let coeffs =
                Vec::from_iter(self.nums[k].iter().zip(&self.den).map(|(a, w)| a - w * local));
            if peak(&coeffs) > noise * (1.0 + wanted.abs() / self.unit) {
                found.extend(roots(&coeffs).0);
                turns.extend(&self.turns[k]);
                is_level = false;
            }
        }
        (!is_level).then(|| self.candidates(found, &turns, target))
    }

    /// Some point of the arc, away from its poles.
    pub(super) fn any_point(&self, target: &[Option<f64>]) -> Option<Hit> {
        let [start, end] = self.domain.ends();
        let tried = [start, end, start.midpoint(end), start + 0.618, end - 0.618, 0.618]
            .into_iter()
            .filter_map(|x| self.domain.holding(x));
        tried.map(|x| self.at(x, target)).find(|hit| hit.distance.is_finite())
    }

    fn candidates(
        &self,
        mut roots: Vec<Point>,
        landmarks: &[f64],
        target: &[Option<f64>],
    ) -> Vec<Hit> {
        let mut hits = Vec::with_capacity(roots.len() + landmarks.len() + 2);
        for x in self.domain.ends().into_iter().chain(landmarks.iter().copied()) {
            hits.push(Hit { is_landmark: true, ..self.at(x, target) });
        }
        // Of candidates that are equally near the first is kept, so the real roots lead.
        roots.sort_by(|a, b| a.w.im.abs().total_cmp(&b.w.im.abs()));
        for x in roots.into_iter().filter_map(|root| self.domain.near(root)) {
            let mut hit = self.at(x, target);
            for _ in 0..STEPS {
                let next = self
                    .domain
                    .holding(self.domain.stepped(hit.x, hit.step))
                    .filter(|&x| x != hit.x);
                let next = next.map(|x| self.at(x, target));
                let Some(next) = next.filter(|next| next.distance < hit.distance) else { break };
                hit = next;
            }
            hits.push(hit);
        }
        hits.retain(|hit| hit.distance.is_finite());
        hits
    }
}
