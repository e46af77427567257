//! The entity that some segments become, in their plane's coordinates.

use std::f64::consts::{PI, TAU};

use spline::geometry::is_whole_turn;
use spline::{Segment, Shape};

use crate::ellipse::ROUNDING;

pub(super) type Point = [f64; 2];

/// A point, and the bulge of the arc that leaves it: the tangent of a quarter of its sweep.
pub(super) type Vertex = (Point, f64);

/// An arc of a polyline that sweeps more than this is split, since its chord fixes it badly.
const MAX_BULGE_SWEEP: f64 = 1.5 * PI;

/// Moving the end of such an arc moves no point of it by more than this many times as far.
const LEVERAGE: f64 = 1.5;

pub(super) enum Figure {
    Line([Point; 2]),
    /// With its first and last angle in degrees, anticlockwise, unless it is whole.
    Circle {
        centre: Point,
        radius: f64,
        angles: Option<[f64; 2]>,
    },
    Ellipse {
        centre: Point,
        major: Point,
        ratio: f64,
        parameters: [f64; 2],
    },
    Polyline {
        vertices: Vec<Vertex>,
        is_closed: bool,
    },
}

impl Figure {
    /// The figure, and how far writing it so can move the segments. Ends within `closing_gap` of
    /// each other are made one. `None` if the segments do not meet.
    pub(super) fn new(segments: &[Segment<2>], closing_gap: f64) -> Option<(Self, f64)> {
        let [only] = segments else { return polyline(segments, closing_gap) };
        let anticlockwise = |normal: [f64; 3]| {
            let [start, end] = only.ends();
            if normal[2] > 0.0 { [start, end] } else { [end, start] }
        };
        Some(match only.shape() {
            Shape::Circle { centre: [x, y, _], radius, normal, sweep, .. } => {
                let angles = (!is_whole_turn(sweep))
                    .then(|| anticlockwise(normal).map(|end| angle([x, y], end)));
                (Self::Circle { centre: [x, y], radius, angles }, ROUNDING * (x.hypot(y) + radius))
            }
            Shape::Ellipse {
                centre: [x, y, _], axes: [[a, b, _], minor], normal, sweep, ..
            } => {
                let ratio = (minor[0].hypot(minor[1]) / a.hypot(b)).min(1.0);
                let parameter = |end: Point| {
                    let (dx, dy) = (end[0] - x, end[1] - y);
                    ((a * dy - b * dx) / ratio).atan2(a * dx + b * dy).rem_euclid(TAU)
                };
                let parameters = if is_whole_turn(sweep) {
                    [0.0, TAU]
                } else {
                    anticlockwise(normal).map(parameter)
                };
                let rounding = ROUNDING * (x.hypot(y) + a.hypot(b)) / ratio;
                (Self::Ellipse { centre: [x, y], major: [a, b], ratio, parameters }, rounding)
            }
            _ => (Self::Line(only.ends()), 0.0),
        })
    }

    /// The figure with a line from its end back to its start, if it is an open polyline.
    pub(super) fn closed(self) -> Self {
        match self {
            Self::Polyline { vertices, .. } => Self::Polyline { vertices, is_closed: true },
            other => other,
        }
    }

    /// The polyline through these vertices, which is closed if the last is the first.
    pub(super) fn through(mut vertices: Vec<Vertex>) -> Self {
        let is_closed = vertices.len() > 2 && vertices[0].0 == vertices[vertices.len() - 1].0;
        vertices.truncate(vertices.len() - usize::from(is_closed));
        Self::Polyline { vertices, is_closed }
    }

    /// The same as lines and arcs of their own, and how far rounding may move them.
    pub(super) fn separated(self) -> (Vec<Self>, f64) {
        let Self::Polyline { mut vertices, is_closed } = self else { return (vec![self], 0.0) };
        vertices.extend(vertices.first().copied().filter(|_| is_closed));
        let (mut figures, mut rounding) = (Vec::new(), 0.0_f64);
        for pair in vertices.windows(2) {
            let ((from, bulge), to) = (pair[0], pair[1].0);
            let half = chord(from, to) / 2.0;
            let to_centre = half * poly::Complex64::new(1.0, (1.0 - bulge * bulge) / (2.0 * bulge));
            let (centre, radius) =
                ([from[0] + to_centre.re, from[1] + to_centre.im], to_centre.norm());
            // The centre of a very flat arc is so far off that its chord is the nearer to it.
            let (sagitta, lost) =
                (bulge.abs() * half.norm(), ROUNDING * (centre[0].hypot(centre[1]) + radius));
            if lost < sagitta {
                let ends = if bulge > 0.0 { [from, to] } else { [to, from] };
                figures.push(Self::Circle {
                    centre,
                    radius,
                    angles: Some(ends.map(|end| angle(centre, end))),
                });
            } else {
                figures.push(Self::Line([from, to]));
            }
            rounding = rounding.max(sagitta.min(lost));
        }
        (figures, rounding)
    }

    /// A line or an arc as seen from the other side of its plane, where x runs the other way.
    pub(super) fn mirrored(self) -> Self {
        let mirror = |[x, y]: Point| [-x, y];
        match self {
            Self::Line(ends) => Self::Line(ends.map(mirror)),
            Self::Circle { centre, radius, angles } => {
                let angles = angles.map(|[start, end]| {
                    [end, start].map(|angle| (180.0 - angle).rem_euclid(360.0))
                });
                Self::Circle { centre: mirror(centre), radius, angles }
            }
            other => other,
        }
    }

    /// The radius and the sweep of each circular arc.
    pub(super) fn arcs(&self) -> Vec<[f64; 2]> {
        match self {
            Self::Circle { radius, angles, .. } => {
                let sweep = angles.map_or(360.0, |[start, end]| (end - start).rem_euclid(360.0));
                vec![[*radius, sweep.to_radians()]]
            }
            Self::Polyline { vertices, is_closed } => {
                arcs(&[vertices, &vertices[..usize::from(*is_closed)]].concat())
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Line(_) => "line",
            Self::Circle { angles: Some(_), .. } => "arc",
            Self::Circle { .. } => "circle",
            Self::Ellipse { .. } => "ellipse",
            Self::Polyline { .. } => "polyline",
        }
    }

    pub(super) fn pieces(&self) -> usize {
        match self {
            Self::Polyline { vertices, is_closed } => vertices.len() - usize::from(!is_closed),
            _ => 1,
        }
    }
}

/// The angle of a point of a circle, in degrees.
fn angle(centre: Point, point: Point) -> f64 {
    chord(centre, point).arg().to_degrees().rem_euclid(360.0)
}

/// The vertices of segments that meet, but for the last, and how far their rounding may move them.
pub(super) fn vertices(segments: &[Segment<2>]) -> (Vec<Vertex>, f64) {
    let (mut vertices, mut rounding) = (Vec::new(), 0.0_f64);
    for segment in segments {
        let Shape::Circle { normal, sweep, radius, .. } = segment.shape() else {
            vertices.push((segment.ends()[0], 0.0));
            continue;
        };
        let starts =
            if sweep > MAX_BULGE_SWEEP { segment.pieces() } else { &segment.pieces()[..1] };
        let bulge = (sweep / (4 * starts.len()) as f64).tan().copysign(normal[2]);
        vertices.extend(starts.iter().map(|piece| (piece.points()[0], bulge)));
        rounding = rounding.max(ROUNDING * radius * sweep);
    }
    (vertices, rounding)
}

fn polyline(segments: &[Segment<2>], closing_gap: f64) -> Option<(Figure, f64)> {
    if segments.windows(2).any(|pair| pair[0].ends()[1] != pair[1].ends()[0]) {
        return None;
    }
    let (mut vertices, rounding) = vertices(segments);
    let (start, end) = (vertices.first()?.0, segments.last()?.ends()[1]);
    let gap = (end[0] - start[0]).hypot(end[1] - start[1]);
    let is_closed = gap <= closing_gap;
    vertices.extend((!is_closed).then_some((end, 0.0)));
    Some((
        Figure::Polyline { vertices, is_closed },
        rounding + if is_closed { LEVERAGE * gap } else { 0.0 },
    ))
}

pub(super) fn chord(from: Point, to: Point) -> poly::Complex64 {
    poly::Complex64::new(to[0] - from[0], to[1] - from[1])
}

/// The radius and the sweep of each arc between these vertices.
pub(super) fn arcs(vertices: &[Vertex]) -> Vec<[f64; 2]> {
    let arc = |pair: &[Vertex]| {
        let sweep = 4.0 * pair[0].1.abs().atan();
        [chord(pair[0].0, pair[1].0).norm() / (2.0 * (sweep / 2.0).sin()), sweep]
    };
    vertices.windows(2).filter(|pair| pair[0].1 != 0.0).map(arc).collect()
}
