//! What `--window` reports.

use poly::Curve;
use reparam::Reparametrization;
use serde::Serialize;

use super::Request;
use crate::failure::Failure;
use crate::json::Extended;
use crate::reply::{Reply, figure, rounded, upper};

#[derive(Serialize)]
pub(super) struct Report {
    bound: Extended,
    attained: f64,
    at: Option<[f64; 2]>,
    sharp: bool,
}

impl Report {
    /// The report for curves that are the same.
    pub(super) const ZERO: Self =
        Self { bound: Extended(0.0), attained: 0.0, at: None, sharp: true };

    pub(super) fn new(
        p: &Curve,
        found: &Reparametrization,
        request: &Request,
        window: [[f64; 2]; 2],
    ) -> Result<Self, Failure> {
        let ranges = window.map(|[low, high]| low..=high);
        let found =
            bounds::window_distance(p, found.q(), found.r(), request.window_interval(), ranges)?;
        Ok(Self {
            bound: Extended(found.bound()),
            attained: found.attained(),
            at: found.at(),
            sharp: found.is_sharp(),
        })
    }

    pub(super) fn describe(&self, reply: &mut Reply<'_>) {
        if self.bound.0.is_infinite() {
            return reply.say(format_args!("  in the window: no bound could be proved"));
        }
        let attained = self.at.map(|point| {
            let [x, y] = point.map(|value| rounded(value, 4));
            format!("; {} at ({x}, {y})", figure(self.attained))
        });
        reply.say(format_args!(
            "  in the window: each curve is within {} of the other (proved){}",
            upper(self.bound.0),
            attained.unwrap_or_default()
        ));
    }
}
