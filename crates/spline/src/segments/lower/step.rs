//! One least-squares step on the inner control points, which keeps the end legs within their gates.
//!
//! A gate is a cone of directions. A leg that leaves it is held to the cone's nearest tangent plane,
//! and the step is solved again: an active-set method that never releases a constraint.

use linalg::{Matrix, Qr};

use super::target::{Polynomial, Target};
use crate::curve::bezier::binomials;
use crate::geometry::Vector;

/// A leg is held within this share of its gate, which leaves room for rounding and for a round cone.
const GATE_SHARE: f64 = 0.96;

/// A leg in a gate is at least this share of the mean leg. A shorter one would hide a kink.
const SHORTEST_LEG: f64 = 0.05;

/// The weight that makes an equation a constraint.
const BINDING: f64 = 1e6;

/// The most times that constraints are added.
const ROUNDS: usize = 5;

/// The curve's point at `u` should move by `gap` along `direction`.
pub(super) struct Equation {
    pub(super) u: f64,
    pub(super) direction: Vector,
    pub(super) gap: f64,
}

/// The step of one control point has this scalar product with a direction.
struct Constraint {
    point: usize,
    direction: Vector,
    product: f64,
}

/// The equations for one curve, in triangular form.
pub(super) struct Linearized<'a> {
    target: &'a Target,
    control: &'a [Vector],
    unknowns: usize,
    /// The factorization of the equations, with their gaps as its last column.
    qr: Qr<f64>,
}

impl<'a> Linearized<'a> {
    /// It costs O(m²) for each equation, for the degree m.
    pub(super) fn new(target: &'a Target, control: &'a [Vector], equations: &[Equation]) -> Self {
        let (degree, dimension) = (control.len() - 1, target.dimension);
        let unknowns = (degree - 1) * dimension;
        let mut system = Matrix::zeros(equations.len().max(unknowns + 1), unknowns + 1);
        let factors = Vec::from_iter(binomials(degree));
        let mut rising = vec![1.0; degree];
        for (row, &Equation { u, direction, gap }) in equations.iter().enumerate() {
            for i in 1..degree {
                rising[i] = rising[i - 1] * u;
            }
            let mut falling = 1.0;
            for i in (1..degree).rev() {
                falling *= 1.0 - u;
                let bernstein = factors[i] * rising[i] * falling;
                for k in 0..dimension {
                    system.col_mut((i - 1) * dimension + k)[row] = bernstein * direction.0[k];
                }
            }
            system.col_mut(unknowns)[row] = gap;
        }
        Self { target, control, unknowns, qr: Qr::new(system) }
    }

    /// The curve after the step with this damping. `None` if none is found that passes the gates.
    pub(super) fn step(&self, damping: f64) -> Option<Polynomial> {
        let mut constraints = Vec::new();
        for _ in 0..=ROUNDS {
            let moved = self.solve(damping, &constraints);
            let known = constraints.len();
            for end in 0..2 {
                self.constrain(&moved, end, &mut constraints);
            }
            if constraints.len() == known {
                return Some(Polynomial::new(moved));
            }
        }
        None
    }

    fn solve(&self, damping: f64, constraints: &[Constraint]) -> Vec<Vector> {
        let (unknowns, dimension) = (self.unknowns, self.target.dimension);
        // A later constraint on a leg replaces an earlier one that is nearly parallel to it.
        let is_current = |&(k, old): &(usize, &Constraint)| {
            let replaces = |new: &Constraint| {
                new.point == old.point
                    && new.direction.dot(old.direction) > 0.9
                    && self.control.len() > 3
            };
            !constraints[k + 1..].iter().any(replaces)
        };
        let current = Vec::from_iter(constraints.iter().enumerate().filter(is_current));
        let mut system = Matrix::zeros(current.len() + 2 * unknowns, unknowns);
        let mut gaps = vec![0.0; system.rows()];
        for (row, (_, Constraint { point, direction, product })) in current.iter().enumerate() {
            for k in 0..dimension {
                system.col_mut((point - 1) * dimension + k)[row] = BINDING * direction.0[k];
            }
            gaps[row] = BINDING * product;
        }
        for j in 0..unknowns {
            let column = &mut system.col_mut(j)[current.len()..];
            (0..=j).for_each(|i| column[i] = self.qr.r(i, j));
            column[unknowns + j] = damping;
            gaps[current.len() + j] = self.qr.r(j, unknowns);
        }
        let mut moved = self.control.to_vec();
        for (j, change) in Qr::new(system).solve(gaps).into_iter().enumerate() {
            moved[1 + j / dimension].0[j % dimension] += change;
        }
        moved
    }

    /// Adds the constraint that the leg at one end breaks, if any.
    fn constrain(&self, moved: &[Vector], end: usize, constraints: &mut Vec<Constraint>) {
        let (gate, degree) = (self.target.gates[end], moved.len() - 1);
        if gate.direction == Vector::default() {
            return;
        }
        let (fixed, point, sign) = if end == 0 { (0, 1, 1.0) } else { (degree, degree - 1, -1.0) };
        let (axis, leg) = (gate.direction * sign, moved[point] - moved[fixed]);
        let old_leg = self.control[point] - moved[fixed];
        let mut hold = |direction: Vector, value: f64| {
            constraints.push(Constraint {
                point,
                direction,
                product: value - direction.dot(old_leg),
            });
        };
        let (along, sideways, shortest) =
            (leg.dot(axis), leg.across(axis), SHORTEST_LEG / degree as f64);
        let (sin, cos) = (GATE_SHARE * gate.slack).sin_cos();
        let width = sideways.dot(sideways).sqrt();
        if along > 0.0 && GATE_SHARE.sqrt() * width * cos > along * sin {
            hold(sideways * (cos / width) - axis * sin, 0.0);
        } else if !(along >= shortest / 2.0) {
            hold(axis, shortest);
        }
    }
}
