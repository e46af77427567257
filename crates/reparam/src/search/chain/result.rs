//! The answer for a function.

use std::fmt;

use poly::RationalFunction;

use crate::judge::Report;
use crate::pipeline::{Answer, Rank, listed};
use crate::present::{remark_methods, verdict_methods};

/// Functions whose composition is near a given one. A refusal or a hint has the degree of its outermost part.
#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    pub(super) parts: Vec<RationalFunction>,
    pub(super) report: Report,
    pub(super) is_capped: bool,
}

impl Chain {
    /// The functions, outermost first. There is one, the given function, if no chain was found.
    pub fn parts(&self) -> &[RationalFunction] {
        &self.parts
    }

    /// The root mean square relative change in the given numerator and denominator that would make
    /// them those of the whole chain, measured as [`distance`](crate::distance()) is.
    pub fn distance(&self) -> f64 {
        self.report.distance
    }

    verdict_methods!();
    remark_methods!();

    /// Whether the cap on work left some split of the outermost part untried. That happens from degree
    /// 1000 or so.
    pub fn is_capped(&self) -> bool {
        self.is_capped
    }

    /// The value of the whole chain.
    pub fn eval(&self, t: f64) -> f64 {
        self.parts.iter().rev().fold(t, |inner, part| part.eval(inner))
    }
}

/// The parts in t, outermost first, with "of" between them.
impl fmt::Display for Chain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&Vec::from_iter(self.parts.iter().map(ToString::to_string)).join(" of "))
    }
}

impl Answer for Chain {
    type Scalar = f64;

    /// The lowest whole degree, and then the most parts.
    fn rank(&self) -> Rank {
        let (degree, index) = self.degree_and_index();
        (degree * index, usize::MAX - self.parts.len())
    }

    fn degree_and_index(&self) -> (usize, usize) {
        (self.parts[0].degree(), self.parts[1..].iter().map(RationalFunction::degree).product())
    }

    fn coefficients(&self) -> Vec<Vec<f64>> {
        listed(&self.parts)
    }

    fn report(&self) -> &Report {
        &self.report
    }

    fn report_mut(&mut self) -> &mut Report {
        &mut self.report
    }
}
