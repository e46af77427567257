//! The directions that keep a smooth joint smooth, and a corner a corner.

use std::f64::consts::PI;

use crate::geometry::Vector;

/// A curve that turns by more than this at one point has a corner there.
pub(super) const CORNER: f64 = PI / 180.0;

/// What a joint may turn by, whatever the curve itself does there.
pub(super) const KINK: f64 = 0.95 * CORNER;

/// What each side of a smooth joint may turn away from the curve.
pub(super) const HALF_JOINT: f64 = 0.48 * CORNER;

/// At a corner each side may also turn by this share of the corner.
const CORNER_SHARE: f64 = 0.25;

/// Each side may take away this share of what a corner turns by beyond [`CORNER`].
const SPARE_SHARE: f64 = 0.45;

/// A gate that ends at the curve's own direction admits it despite rounding.
const ROUNDING: f64 = 1e-9;

/// The directions in which a segment may leave or reach a place.
#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub(super) direction: Vector,
    pub(super) slack: f64,
}

impl Gate {
    pub(super) const OPEN: Self = Self { direction: Vector([0.0; 3]), slack: PI };

    pub(super) fn admits(&self, direction: Vector) -> bool {
        self.direction.angle(direction) <= self.slack + ROUNDING
    }
}

/// A place where one segment may end and the next begin.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub(super) reaching: Gate,
    pub(super) leaving: Gate,
    pub(super) is_corner: bool,
}

impl Joint {
    pub(super) const FREE: Self =
        Self { reaching: Gate::OPEN, leaving: Gate::OPEN, is_corner: true };

    /// The joint between these two unit tangents of the curve.
    pub(super) fn between(before: Vector, after: Vector) -> Self {
        let turn = before.angle(after);
        let is_corner = turn > CORNER;
        if !is_corner {
            let gate =
                Gate { direction: (before + after).unit(), slack: HALF_JOINT.max(turn / 2.0) };
            return Self { reaching: gate, leaving: gate, is_corner };
        }
        let outwards = HALF_JOINT + CORNER_SHARE * turn;
        let inwards = outwards.min(SPARE_SHARE * (turn - CORNER));
        let gate = |own: Vector, other: Vector| {
            let (sin, cos) = ((outwards - inwards) / 2.0).sin_cos();
            Gate {
                direction: own * cos - other.across(own).unit() * sin,
                slack: outwards.midpoint(inwards),
            }
        };
        Self { reaching: gate(before, after), leaving: gate(after, before), is_corner }
    }
}
