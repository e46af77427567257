//! The input as one continuous chain of Bézier parts with positive weights.

use std::ops::Range;

use super::joint::{Gate, Joint};
use crate::curve::bezier::{blend, lift, project};
use crate::curve::knot_at;
use crate::geometry::Vector;
use crate::span::input::InputSpan;
use crate::{Error, Options};

/// A tangent is taken this far inside a part, where control points that coincide do not hide it.
const INSIDE: f64 = 1e-5;

/// Parts that together are within this share of the tolerance are a speck, such as closes a rounding gap.
/// The parts on either side of it meet as if it were not there.
const SPECK: f64 = 1.0 / 64.0;

pub(super) struct Part {
    pub(super) origin: Vector,
    /// The control points as (w·(point − origin), w).
    pub(super) control: Vec<[f64; 4]>,
    /// The last point, exactly as the next part has it.
    end: Vector,
    /// The position of its span in the path.
    pub(super) span: usize,
    knots: [f64; 2],
    /// The parameters of its span, within [0, 1], at its two ends.
    pub(super) within: [f64; 2],
    /// How far it may be from the exact span, beyond rounding.
    pub(super) error: f64,
    /// Whether it is too small for its direction to count.
    pub(super) is_speck: bool,
}

impl Part {
    /// The straight part between two points.
    pub(super) fn chord(origin: Vector, end: Vector) -> Self {
        let control = vec![lift(Vector::default(), 1.0), lift(end - origin, 1.0)];
        let (knots, within) = ([0.0, 1.0], [0.0, 1.0]);
        Self { origin, control, end, span: 0, knots, within, error: 0.0, is_speck: false }
    }

    pub(super) fn point(&self, t: f64) -> Vector {
        match t {
            0.0 => self.origin,
            1.0 => self.end,
            _ => self.origin + project(blend(self.control.iter().copied(), t)),
        }
    }

    /// How far its control points reach from the first.
    pub(super) fn reach(&self) -> f64 {
        self.control.iter().map(|&c| project(c).length()).fold(0.0, f64::max)
    }

    /// The unit tangent; zero where the part is a speck, or a point to rounding.
    pub(super) fn tangent(&self, t: f64) -> Vector {
        let (t, last) = (t.clamp(INSIDE, 1.0 - INSIDE), self.control.len() - 1);
        let [from, to] = [&self.control[..last], &self.control[1..]]
            .map(|side| project(blend(side.iter().copied(), t)));
        let is_a_point = (to - from).length() <= 8.0 * f64::EPSILON * self.origin.length();
        if is_a_point || self.is_speck { Vector::default() } else { (to - from).unit() }
    }
}

pub(super) struct Path<'a> {
    pub(super) spans: &'a [InputSpan],
    /// The number of the first span in the whole spline.
    pub(super) first_span: usize,
    pub(super) parts: Vec<Part>,
    /// The position of each span's first part, and then the number of parts.
    starts: Vec<usize>,
    /// The joint at the start of each span, and then that at the end.
    pub(super) joints: Vec<Joint>,
    /// Points of the curve: the same number for each span, and then the last.
    samples: Vec<Vector>,
    pub(super) tolerance: f64,
}

impl<'a> Path<'a> {
    /// The spans as paths, with a new one wherever the curve jumps.
    pub(super) fn chains(spans: &'a [InputSpan], options: &Options) -> Result<Vec<Self>, Error> {
        let (mut paths, mut first) = (Vec::new(), 0);
        for chain in spans.chunk_by(|a, b| a.ends[1] == b.ends[0]) {
            let is_outermost = [first == 0, first + chain.len() == spans.len()];
            let neighbours = [0, 1].map(|k| options.neighbours[k].filter(|_| is_outermost[k]));
            paths.push(Self::new(chain, first, &Options { neighbours, ..options.clone() })?);
            first += chain.len();
        }
        Ok(paths)
    }

    fn new(spans: &'a [InputSpan], first_span: usize, options: &Options) -> Result<Self, Error> {
        let (mut parts, mut starts) = (Vec::with_capacity(spans.len()), vec![0]);
        for (number, given) in spans.iter().enumerate() {
            add_parts(&mut parts, given, number).ok_or(Error::Unproved(first_span + number))?;
            starts.push(parts.len());
        }
        // A conic meets a curve of degree p in at most 2p points, unless it holds the curve.
        let count = 2 * spans[0].degree() + 2;
        let mut samples = Vec::with_capacity(count * spans.len() + 1);
        for given in spans {
            samples.extend((0..count).map(|k| given.point(k as f64 / count as f64)));
        }
        samples.push(spans[spans.len() - 1].ends[1]);
        let tolerance = spans[0].tolerance;
        let is_small = |reach: f64| reach <= SPECK * tolerance;
        for run in parts.chunk_by_mut(|a, b| is_small(a.reach()) && is_small(b.reach())) {
            let is_speck = is_small(run.iter().map(Part::reach).sum());
            run.iter_mut().for_each(|part| part.is_speck = is_speck);
        }
        let mut path =
            Self { spans, first_span, parts, starts, joints: Vec::new(), samples, tolerance };
        path.joints = path.find_joints(options);
        Ok(path)
    }

    /// A span that is a point has no tangent, and takes those of its neighbours.
    fn find_joints(&self, options: &Options) -> Vec<Joint> {
        let (count, none) = (self.spans.len(), Vector::default());
        let (mut before, mut after) = (vec![none; count + 1], vec![none; count + 1]);
        for i in 0..count {
            let reaching = self.parts[self.starts[i + 1] - 1].tangent(1.0);
            before[i + 1] = if reaching == none { before[i] } else { reaching };
            let j = count - 1 - i;
            let leaving = self.parts[self.starts[j]].tangent(0.0);
            after[j] = if leaving == none { after[j + 1] } else { leaving };
        }
        let mut joints: Vec<Joint> =
            before.iter().zip(&after).map(|(&b, &a)| Joint::between(b, a)).collect();
        if !options.keeps_end_tangents {
            let is_closed =
                (self.samples[self.samples.len() - 1] - self.samples[0]).length() <= self.tolerance;
            let seam =
                if is_closed { Joint::between(before[count], after[0]) } else { Joint::FREE };
            (joints[0], joints[count]) = (seam, seam);
        }
        if let Some(direction) = options.neighbours[0] {
            joints[0] = Joint::between(Vector(direction).unit(), after[0]);
        }
        if let Some(direction) = options.neighbours[1] {
            joints[count] = Joint::between(before[count], Vector(direction).unit());
        }
        joints
    }

    /// Points of these spans, from the first to the last.
    pub(super) fn samples(&self, spans: Range<usize>) -> &[Vector] {
        let count = (self.samples.len() - 1) / self.spans.len();
        &self.samples[spans.start * count..=spans.end * count]
    }

    /// A place is the position of a part plus a parameter of it. This is where a span starts.
    pub(super) fn place_of(&self, span: usize) -> f64 {
        self.starts[span] as f64
    }

    /// The directions in which a segment for these spans may leave and arrive.
    pub(super) fn gates(&self, spans: Range<usize>) -> [Gate; 2] {
        [self.joints[spans.start].leaving, self.joints[spans.end].reaching]
    }

    /// The spans from each corner, or joint that `is_kept`, to the next. Spans that are points go
    /// with the next, or at the end with the last.
    pub(super) fn sections(&self, is_kept: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
        let (mut sections, mut start, count) = (Vec::new(), 0, self.spans.len());
        let moves = |span: usize| {
            [0.25, 0.5]
                .iter()
                .any(|&t| self.parts[self.starts[span]].tangent(t) != Vector::default())
        };
        let last_moving = (0..count).rfind(|&span| moves(span)).unwrap_or(0);
        for end in 1..=count {
            if end == count
                || end <= last_moving
                    && (self.joints[end].is_corner || is_kept(end))
                    && moves(end - 1)
            {
                sections.push(start..end);
                start = end;
            }
        }
        sections
    }

    pub(super) fn part_at(&self, place: f64) -> (&Part, f64) {
        let position = (place as usize).min(self.parts.len() - 1);
        (&self.parts[position], place - position as f64)
    }

    pub(super) fn point_at(&self, place: f64) -> Vector {
        let (part, t) = self.part_at(place);
        part.point(t)
    }

    /// The place in the units of the knots.
    pub(super) fn knot_at(&self, place: f64) -> f64 {
        let (part, t) = self.part_at(place);
        knot_at(part.knots, t)
    }

    /// The error for a place where nothing could be proved.
    pub(super) fn unproved(&self, place: f64) -> Error {
        Error::Unproved(self.first_span + self.part_at(place).0.span)
    }
}

/// The span as it is, or in proved pieces if its weights are not all positive.
fn add_parts(parts: &mut Vec<Part>, given: &InputSpan, span: usize) -> Option<()> {
    if given.control.iter().all(|c| c[3] > 0.0) {
        let ([origin, end], control) = (given.ends, given.control.clone());
        parts.push(Part {
            origin,
            control,
            end,
            span,
            knots: given.knots,
            within: [0.0, 1.0],
            error: 0.0,
            is_speck: false,
        });
        return Some(());
    }
    for piece in given.unchanged()? {
        let (points, weights) = (&piece.curve.points, &piece.curve.weights);
        let (origin, end) = (Vector(points[0]), Vector(points[points.len() - 1]));
        let control =
            points.iter().zip(weights).map(|(&p, w)| lift(Vector(p) - origin, w / weights[0]));
        let knots = piece.interval.map(|t| knot_at(given.knots, t));
        parts.push(Part {
            origin,
            control: control.collect(),
            end,
            span,
            knots,
            within: piece.interval,
            error: piece.deviation,
            is_speck: false,
        });
    }
    Some(())
}
