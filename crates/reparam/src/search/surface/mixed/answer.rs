//! An answer whose map mixes u and v, and its measurement.

use std::fmt;

use poly::{BiPoly, Poly, RationalFunction, Surface};

use crate::judge::Report;
use crate::pipeline::{Answer, Measures, Rank};
use crate::present::verdict_methods;
use crate::search::surface::given::Given;
use crate::search::surface::{Reduction, fit};

/// A surface Q and a map R of the plane with P(u, v) ≈ Q(R(u, v)).
#[derive(Clone, Debug, PartialEq)]
pub struct Mixed {
    q: Surface,
    map: Surface,
    report: Report,
    /// Whether each coefficient of P is met to within noise, for its own size.
    is_explained: bool,
}

impl Mixed {
    /// The reduced surface.
    pub fn q(&self) -> &Surface {
        &self.q
    }

    /// R, which has two coordinates over one denominator.
    pub fn map(&self) -> &Surface {
        &self.map
    }

    /// The point Q(R(u, v)). It is not finite at a pole of R.
    pub fn eval(&self, u: f64, v: f64) -> Vec<f64> {
        let inner = self.map.eval(u, v);
        self.q.eval(inner[0], inner[1])
    }

    /// The [`distance`](Reduction::distance) from P to Q(R), measured on the returned numbers.
    pub fn distance(&self) -> f64 {
        self.report.distance
    }

    verdict_methods!();
}

/// Q in s and t, and the map from u and v.
impl fmt::Display for Mixed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} with (s, t) = {}", self.q.display("s", "t"), self.map)
    }
}

impl Answer for Mixed {
    type Scalar = f64;

    fn rank(&self) -> Rank {
        self.degree_and_index()
    }

    /// The total degrees of Q and of R.
    fn degree_and_index(&self) -> (usize, usize) {
        (self.q.total_degree(), self.map.total_degree())
    }

    fn coefficients(&self) -> Vec<Vec<f64>> {
        self.map.coords().iter().chain(self.q.coords()).flatten().map(fit::coefficients).collect()
    }

    fn report(&self) -> &Report {
        &self.report
    }

    fn report_mut(&mut self) -> &mut Report {
        &mut self.report
    }
}

/// Measures answers as those of a separable map are, with Q(R) as their Q.
#[derive(Clone, Copy)]
pub(super) struct Judge<'a>(pub(super) &'a Given<'a>);

impl Judge<'_> {
    fn composed(&self, q: &Surface, map: &Surface) -> Option<Reduction> {
        let coords = q.coords().iter().map(|parts| BiPoly::composed(parts, map.coords(), |&c| c));
        let identities = [(); 2].map(|()| RationalFunction::identity());
        Some(self.0.of_parts(Surface::new(Vec::from_iter(coords)).ok()?, identities))
    }

    pub(super) fn of_parts(&self, q: Surface, map: Surface, is_explained: bool) -> Option<Mixed> {
        let report = self.composed(&q, &map)?.report;
        Some(Mixed { q, map, report, is_explained })
    }
}

impl Measures<Mixed> for Judge<'_> {
    fn measured(&self, like: &Mixed, coefficients: Vec<Vec<f64>>) -> Option<Mixed> {
        let shapes = like.map.coords().iter().chain(like.q.coords()).zip(coefficients.chunks(2));
        let part = |like: &BiPoly, list: &[f64]| {
            BiPoly::new(list.chunks(like.degrees().0 + 1).map(Poly::new))
        };
        let mut map =
            Vec::from_iter(shapes.map(|(like, lists)| [0, 1].map(|k| part(&like[k], &lists[k]))));
        let q = map.split_off(2);
        (map[0][1] == map[1][1]).then(|| {
            self.of_parts(Surface::new(q).ok()?, Surface::new(map).ok()?, like.is_explained)
        })?
    }

    fn judged(&self, answer: Mixed) -> Option<Mixed> {
        let report = self.0.report(&self.composed(&answer.q, &answer.map)?, answer.is_explained)?;
        Some(Mixed { report, ..answer })
    }

    fn gaps(&self, answer: &Mixed) -> Vec<f64> {
        self.composed(&answer.q, &answer.map)
            .map(|composed| self.0.gaps(&composed))
            .unwrap_or_default()
    }
}
