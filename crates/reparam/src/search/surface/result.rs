//! The answer for a surface.

use std::fmt;

use poly::{BiPoly, Poly, RationalFunction, Surface};

use crate::judge::Report;
use crate::pipeline::{Answer, Rank, listed};
use crate::present::{remark_methods, verdict_methods};

/// A surface Q and maps r₁ and r₂ with P(u, v) ≈ Q(r₁(u), r₂(v)).
///
/// In a refusal or a hint, the degree is the higher of Q's two, and the index is the product of the indices.
#[derive(Clone, Debug, PartialEq)]
pub struct Reduction {
    pub(super) q: Surface,
    pub(super) r: [RationalFunction; 2],
    pub(super) report: Report,
}

impl Reduction {
    /// The degrees of the two maps. One is 1 if nothing was found in that variable.
    pub fn indices(&self) -> [usize; 2] {
        self.r.each_ref().map(RationalFunction::degree)
    }

    /// The reduced surface.
    pub fn q(&self) -> &Surface {
        &self.q
    }

    /// The maps of u and of v.
    pub fn r(&self) -> &[RationalFunction; 2] {
        &self.r
    }

    /// The point Q(r₁(u), r₂(v)). A pole of a map alone does no harm.
    pub fn eval(&self, u: f64, v: f64) -> Vec<f64> {
        let [[a, b], [c, d]] = [(0, u), (1, v)]
            .map(|(axis, t)| self.r[axis].eval_projective(t.into()).map(|part| part.re));
        let ratio = |parts: &[BiPoly; 2]| {
            let [(i, j), (k, l)] = parts.each_ref().map(BiPoly::degrees);
            let [num, den] = parts.each_ref().map(|part| {
                Poly::from_iter(part.rows().iter().map(|row| row.eval_homogeneous(a, b, i.max(k))))
                    .eval_homogeneous(c, d, j.max(l))
            });
            num / den
        };
        self.q.coords().iter().map(ratio).collect()
    }

    /// The root mean square relative change in P's numerators and denominators that would make it
    /// Q(r₁, r₂), measured on the returned numbers. Each change is a 2-norm of coefficients, with u and v
    /// in the units that make P's lowest and highest terms of one size, so it does not depend on theirs.
    /// A unit is not taken larger than both 1 and the region.
    pub fn distance(&self) -> f64 {
        self.report.distance
    }

    verdict_methods!();
    remark_methods!();
}

/// Q in s and t, and the maps from u and v.
impl fmt::Display for Reduction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (q, [first, second]) = (self.q.display("s", "t"), &self.r);
        write!(out, "{q} with s = {}, t = {}", first.display("u"), second.display("v"))
    }
}

impl Answer for Reduction {
    type Scalar = f64;

    fn rank(&self) -> Rank {
        (self.q.degrees().iter().sum(), self.indices().iter().product())
    }

    fn degree_and_index(&self) -> (usize, usize) {
        let [in_s, in_t] = self.q.degrees();
        (in_s.max(in_t), self.indices().iter().product())
    }

    fn coefficients(&self) -> Vec<Vec<f64>> {
        let mut lists = listed(&self.r);
        lists.extend(self.q.coords().iter().flatten().map(super::fit::coefficients));
        lists
    }

    fn report(&self) -> &Report {
        &self.report
    }

    fn report_mut(&mut self) -> &mut Report {
        &mut self.report
    }
}
