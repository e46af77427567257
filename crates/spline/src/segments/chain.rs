//! The fewest arcs found along a plane curve, with their ends at its nodes.
//!
//! An arc between two nodes has one free number, its half turn, and the tolerance allows an interval
//! of them. So does the arc before it, which the joint may turn away from by under 1°. A state is a
//! node with the interval of directions in which some chain reaches it. The search is breadth
//! first, one arc at a time, and keeps a few of the farthest states. Among them is always one that
//! arrives nearly as the curve does, from which the next node can be reached: so it never sticks.
//!
//! Unlike biarcs, these arcs need not share the curve's tangent anywhere, so fewer are needed.
//! Each round costs O(m), for arcs of m nodes.

use std::f64::consts::PI;
use std::ops::Range;

use poly::Complex64;

use super::Segment;
use super::fit::half_turns;
use super::joint::{CORNER, Gate, HALF_JOINT, Joint, KINK};
use super::path::Path;
use super::primitive::Primitive;
use super::proof::allowance;
use super::steps::{Node, nodes};
use crate::Error;
use crate::geometry::Plane;

/// What rounding may add to an angle.
const SLIP: f64 = 1e-7;

/// The most that an arc's direction may differ from the curve's at a joint.
const MAX_OFFSET: f64 = 25.0 * CORNER;

/// Near a full turn the chord no longer fixes an arc.
const MAX_HALF_TURN: f64 = 0.9 * PI;

/// The nodes may be missed by this share of the tolerance. The rest is for what lies between.
const MEASURED_SHARE: f64 = 0.96;

/// Where a proof fails, that share is multiplied by this, then by its square, and so on.
const RETREAT: f64 = 0.85;
const RETREATS: i32 = 12;

/// A proof has failed for rounding if that takes this share of the tolerance. Shorter steps would not help.
const ROUNDING_SHARE: f64 = 0.5;

/// The line in place of an arc of this half turn leaves its joints as they were.
const FLAT: f64 = 0.02 * CORNER;

/// A section that fails is searched again with its steps halved each of these times.
const HALVINGS: [usize; 3] = [0, 2, 5];

/// The ranks, from the farthest, of the states that are kept. The farthest have little freedom.
const KEPT: [usize; 6] = [0, 1, 2, 4, 7, 11];

/// From a state, ends are tried at a stride of this share of the nodes passed.
const STRIDE_SHARE: usize = 12;

/// An interval of angles.
type Angles = [f64; 2];

fn meet(a: Angles, b: Angles) -> Option<Angles> {
    Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|[low, high]| low <= high)
}

/// The section as proved lines and arcs.
pub(super) fn segments<const D: usize>(
    path: &Path<'_>,
    section: Range<usize>,
) -> Result<Vec<Segment<D>>, Error> {
    let mut found = Err(path.unproved(path.place_of(section.start)));
    for halvings in HALVINGS {
        found = through_nodes(path, section.clone(), halvings);
        if !matches!(found, Err(Error::Unproved(_))) {
            break;
        }
    }
    found
}

fn through_nodes<const D: usize>(
    path: &Path<'_>,
    section: Range<usize>,
    halvings: usize,
) -> Result<Vec<Segment<D>>, Error> {
    let (plane, nodes) = nodes(path, section.clone(), halvings)?;
    let [mut leaving, at_end] = path.gates(section);
    let (mut segments, mut start) = (Vec::new(), 0);
    for (end, node) in nodes.iter().enumerate().skip(1) {
        let is_last = end + 1 == nodes.len();
        if !is_last && node.before == node.after {
            continue;
        }
        let joint = Joint::between(node.before, node.after);
        if is_last || joint.is_corner {
            let gates = [leaving, if is_last { at_end } else { joint.reaching }];
            segments.extend(Search::new(path, &plane, &nodes[start..=end], gates).proved()?);
            (start, leaving) = (end, joint.leaving);
        }
    }
    Ok(segments)
}

/// A node, and how the last arc of a chain may reach it.
#[derive(Clone, Copy)]
struct State {
    node: usize,
    /// The position of the state at the start of that arc.
    parent: usize,
    half_turns: Angles,
    /// The half turns at which that arc would leave, and arrive, along the curve.
    along: [f64; 2],
}

impl State {
    /// The directions of arrival, from the curve's.
    fn arrivals(&self) -> Angles {
        self.half_turns.map(|half_turn| half_turn - self.along[1])
    }

    fn is_safe(&self) -> bool {
        meet(self.arrivals(), [-HALF_JOINT, HALF_JOINT]).is_some()
    }

    fn freedom(&self) -> f64 {
        self.half_turns[1] - self.half_turns[0]
    }
}

/// The search from one corner to the next.
struct Search<'a> {
    path: &'a Path<'a>,
    plane: &'a Plane,
    nodes: &'a [Node],
    places: Vec<Complex64>,
    /// The curve's direction at each node. Where it turns a little there, that is the mean of the two, so
    /// that the arcs on both sides are measured from one direction.
    directions: Vec<Complex64>,
    /// What an arc from each node may miss by, in the plane's units.
    limits: Vec<f64>,
    /// The directions allowed at the two ends, from the curve's.
    gates: [Angles; 2],
}

impl<'a> Search<'a> {
    fn new(path: &'a Path<'a>, plane: &'a Plane, nodes: &'a [Node], gates: [Gate; 2]) -> Self {
        let tangents = [nodes[0].after, nodes[nodes.len() - 1].before];
        let gates = [0, 1].map(|k| {
            let centre =
                (plane.direction(gates[k].direction) * plane.direction(tangents[k]).conj() + 0.0)
                    .arg();
            let allowed = [centre - gates[k].slack, centre + gates[k].slack];
            // A gate that the curve itself misses lies within a corner too small to see.
            meet(allowed, [-MAX_OFFSET, MAX_OFFSET]).unwrap_or([-HALF_JOINT, HALF_JOINT])
        });
        let places = nodes.iter().map(|node| plane.place(node.point)).collect();
        let limits = vec![MEASURED_SHARE * path.tolerance / plane.unit; nodes.len()];
        let mut directions =
            Vec::from_iter(nodes.iter().map(|node| plane.direction(node.before + node.after)));
        [directions[0], directions[nodes.len() - 1]] =
            tangents.map(|tangent| plane.direction(tangent));
        Self { path, plane, nodes, places, directions, limits, gates }
    }

    /// Searches, and searches again more strictly around each arc that cannot be proved.
    fn proved<const D: usize>(mut self) -> Result<Vec<Segment<D>>, Error> {
        let mut failure = self.path.unproved(self.nodes[0].place);
        for retreat in 1..=RETREATS {
            let (chain, mut segments) = (self.chain(), Vec::new());
            if let Some(node) = self.first_kink(&chain) {
                return Err(self.path.unproved(self.nodes[node].place));
            }
            for (ends, half_turn) in &chain {
                match self.segment(*ends, *half_turn) {
                    Some(segment) => segments.push(segment),
                    None => {
                        if let Some(rounding) = self.rounding(*ends, 0.0) {
                            return Err(rounding);
                        }
                        let unproved = self.path.unproved(self.nodes[ends[0]].place);
                        failure = self.rounding(*ends, *half_turn).unwrap_or(unproved);
                        self.limits[ends[0]..ends[1]]
                            .iter_mut()
                            .for_each(|limit| *limit *= RETREAT.powi(retreat));
                    }
                }
            }
            if segments.len() == chain.len() {
                return Ok(segments);
            }
        }
        Err(failure)
    }

    /// The error for an arc whose proof has little room beside its rounding.
    fn rounding(&self, ends: [usize; 2], half_turn: f64) -> Option<Error> {
        let [from, to] = ends.map(|end| self.nodes[end]);
        let parts = &self.path.parts[from.place as usize..to.place.ceil() as usize];
        let arc = Primitive::arc([from.point, to.point], self.plane.normal, half_turn);
        let lost = if parts.is_empty() { 0.0 } else { allowance(parts, &arc) };
        (lost >= ROUNDING_SHARE * self.path.tolerance).then_some(Error::Rounding(lost))
    }

    /// The node of a joint that turns too much, or of an end that misses its gate. Beside a step that
    /// no arc follows, the curve itself bends too tightly to tell.
    fn first_kink(&self, chain: &[([usize; 2], f64)]) -> Option<usize> {
        let last = self.nodes.len() - 1;
        let is_tight = |node: usize| {
            let mut steps = node.saturating_sub(1)..last.min(node + 1);
            steps.any(|step| {
                (self.nodes[step + 1].point - self.nodes[step].point).length()
                    <= self.path.tolerance
                    && {
                        let [leaving, reaching] = self.along(step, step + 1);
                        !((leaving - reaching).abs() <= 2.0 * HALF_JOINT)
                    }
            })
        };
        let is_within =
            |offset: f64, [low, high]: Angles| low - SLIP <= offset && offset <= high + SLIP;
        let mut allowed = self.gates[0];
        for &([from, to], half_turn) in chain {
            let along = self.along(from, to);
            if !is_within(along[0] - half_turn, allowed) && !is_tight(from) {
                return Some(from);
            }
            let arrival = half_turn - along[1];
            if to == last && !is_within(arrival, self.gates[1]) && !is_tight(to) {
                return Some(to);
            }
            allowed = [arrival - KINK, arrival + KINK];
        }
        None
    }

    fn segment<const D: usize>(&self, ends: [usize; 2], half_turn: f64) -> Option<Segment<D>> {
        let ends = ends.map(|end| self.nodes[end]);
        let (places, points) = (ends.map(|end| end.place), ends.map(|end| end.point));
        let prove = |primitive: Primitive| Segment::proved(self.path, places, &primitive, 0.0);
        // The proof needs the curve to stay clear of the centre, which a tiny arc cannot promise.
        // The centre of a flat one may be too far off to be written within the tolerance.
        let is_tiny = (points[1] - points[0]).length() <= self.path.tolerance;
        prove(Primitive::arc(points, self.plane.normal, half_turn)).or_else(|| {
            (is_tiny || half_turn.abs() <= FLAT).then(|| prove(Primitive::line(points)))?
        })
    }

    /// Each arc's two nodes and its half turn.
    fn chain(&self) -> Vec<([usize; 2], f64)> {
        let last = self.nodes.len() - 1;
        let mut states = vec![State { node: 0, parent: 0, half_turns: [0.0; 2], along: [0.0; 2] }];
        let (mut round, mut safe, mut found) = (0..1, 0, Vec::new());
        loop {
            found.clear();
            round.for_each(|parent| self.extend(&states, parent, states[safe].node, &mut found));
            found.sort_unstable_by(|a: &State, b| {
                b.node.cmp(&a.node).then(b.freedom().total_cmp(&a.freedom()))
            });
            let next_safe = found.iter().find(|state| state.is_safe()).copied();
            let next_safe = next_safe.unwrap_or_else(|| self.single_step(&states, safe));
            found.dedup_by_key(|state| state.node);
            if let Some(&end) =
                found.first().into_iter().chain([&next_safe]).find(|state| state.node == last)
            {
                return self.trace_back(&states, end);
            }
            safe = states.len();
            states.push(next_safe);
            states.extend(
                KEPT.iter()
                    .filter_map(|&rank| found.get(rank))
                    .filter(|state| state.node > next_safe.node),
            );
            round = safe..states.len();
        }
    }

    /// The half turns at which an arc between two nodes leaves, and arrives, along the curve.
    fn along(&self, from: usize, to: usize) -> [f64; 2] {
        let chord = self.places[to] - self.places[from];
        let [leaving, reaching] = [self.directions[from], self.directions[to]];
        [chord * leaving.conj(), reaching * chord.conj()].map(|turn| (turn + 0.0).arg())
    }

    fn single_step(&self, states: &[State], parent: usize) -> State {
        let node = states[parent].node + 1;
        let along = self.along(node - 1, node);
        let mut half_turn = along[0].midpoint(along[1]);
        if node == 1 {
            half_turn = half_turn.max(along[0] - self.gates[0][1]).min(along[0] - self.gates[0][0]);
        } else if node + 1 == self.nodes.len() {
            half_turn = half_turn.max(along[1] + self.gates[1][0]).min(along[1] + self.gates[1][1]);
        }
        let half_turn = half_turn.clamp(-PI / 2.0, PI / 2.0);
        State { node, parent, half_turns: [half_turn; 2], along }
    }

    /// Adds the states past node `beyond` that one more arc reaches.
    fn extend(&self, states: &[State], parent: usize, beyond: usize, found: &mut Vec<State>) {
        let (from, last) = (states[parent].node, self.nodes.len() - 1);
        let leaving = if from == 0 {
            self.gates[0]
        } else {
            let [low, high] = states[parent].arrivals();
            [low - KINK, high + KINK]
        };
        let (mut to, mut limit, mut has_reached) = (from, self.limits[from], false);
        while to < last {
            let next = (to + ((to - from) / STRIDE_SHARE).max(1)).max(beyond + 1).min(last);
            limit = self.limits[to..next].iter().copied().fold(limit, f64::min);
            to = next;
            let along = self.along(from, to);
            let Some(near) = self.near_half_turns(from, to, along, limit) else { break };
            let reaching = if to == last { self.gates[1] } else { [-MAX_OFFSET, MAX_OFFSET] };
            let allowed = meet(near, [along[0] - leaving[1], along[0] - leaving[0]])
                .and_then(|turns| meet(turns, reaching.map(|offset| along[1] + offset)));
            match allowed {
                Some(half_turns) => found.push(State { node: to, parent, half_turns, along }),
                None if has_reached => break,
                None => continue,
            }
            has_reached = true;
        }
    }

    /// The half turns of the arcs between two nodes that stay near those between.
    fn near_half_turns(
        &self,
        from: usize,
        to: usize,
        along: [f64; 2],
        limit: f64,
    ) -> Option<Angles> {
        let (guess, ends) = (along[0].midpoint(along[1]), [self.places[from], self.places[to]]);
        let chord = (ends[1] - ends[0]).norm_sqr().sqrt();
        if along[0].abs().max(along[1].abs()) > MAX_HALF_TURN || !chord.is_normal() {
            return None;
        }
        // Within a quarter of the radius, the first-order distance is good to an eighth.
        let bend = (limit * 2.0 * guess.abs().min(1.0) / chord).max(f64::MIN_POSITIVE);
        let limit = limit * (0.25 / bend).min(1.0) * (1.0 - bend.min(0.25) / 2.0);
        let near = half_turns(ends, &self.places[from + 1..to], guess, limit)?;
        // Between two nodes, an arc that is turned by φ from the curve bulges by φ/4 of the step.
        let step = (self.places[from + 1] - ends[0])
            .norm_sqr()
            .max((ends[1] - self.places[to - 1]).norm_sqr());
        let free = 2.0 * limit / step.sqrt();
        meet(near, [-free, free]).map(|near| near.map(|turn| guess + turn))
    }

    /// Fixes each half turn, last first: straight if it may be, and otherwise as nearly tangent to
    /// the next arc as it may be.
    fn trace_back(&self, states: &[State], end: State) -> Vec<([usize; 2], f64)> {
        let (mut arcs, mut state) = (Vec::new(), end);
        let (mut tangent, mut allowed) = (0.0, [-PI, PI]);
        while state.node > 0 {
            // Intervals that only touch can miss each other by a rounding: the nearest end is meant.
            let [least, most] = state.half_turns;
            let [low, high] = allowed.map(|offset| (state.along[1] + offset).max(least).min(most));
            let half_turn = if low <= 0.0 && 0.0 <= high {
                0.0
            } else {
                (state.along[1] + tangent).max(low).min(high)
            };
            let start = states[state.parent];
            arcs.push(([start.node, state.node], half_turn));
            let leaving = state.along[0] - half_turn;
            (tangent, allowed) = (leaving, [leaving - KINK, leaving + KINK]);
            state = start;
        }
        arcs.reverse();
        arcs
    }
}
