//! Names and geometry of lines and conics.

use crate::geometry::{Vector, principal_axes};
use crate::{Bezier, Piece};

/// What a span is, within the largest deviation. Geometry is in space, with z = 0 for a plane
/// curve. The deviation covers it, but a short arc fixes its centre only roughly.
///
/// A `normal` is the unit normal of the conic's plane, about which the span starts out
/// anticlockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// The span stays at one point.
    #[non_exhaustive]
    Point {
        /// That point.
        at: [f64; 3],
    },
    /// A straight segment.
    #[non_exhaustive]
    Line {
        /// Its two extreme points, which lie beyond the span's ends if the span doubles back.
        ends: [[f64; 3]; 2],
    },
    /// An arc of a circle.
    #[non_exhaustive]
    Circle {
        /// The centre.
        centre: [f64; 3],
        /// The radius.
        radius: f64,
        /// The normal of the plane.
        normal: [f64; 3],
        /// The angle between the arc's extremes, in radians.
        sweep: f64,
    },
    /// An arc of a parabola.
    #[non_exhaustive]
    Parabola {
        /// The vertex.
        vertex: [f64; 3],
        /// The focus.
        focus: [f64; 3],
        /// The normal of the plane.
        normal: [f64; 3],
    },
    /// An arc of an ellipse.
    #[non_exhaustive]
    Ellipse {
        /// The centre.
        centre: [f64; 3],
        /// The major and the minor semi-axis, as vectors.
        axes: [[f64; 3]; 2],
        /// The normal of the plane.
        normal: [f64; 3],
        /// The eccentric angle between the arc's extremes, in radians.
        sweep: f64,
    },
    /// An arc of a hyperbola.
    #[non_exhaustive]
    Hyperbola {
        /// The centre.
        centre: [f64; 3],
        /// The transverse semi-axis, pointing to the arc's branch, and the conjugate one.
        axes: [[f64; 3]; 2],
        /// The normal of the plane.
        normal: [f64; 3],
    },
    /// None of these.
    Curve,
}

/// A rational quadratic with its end weights scaled to 1.
pub(crate) struct Quadratic {
    pub(crate) points: [Vector; 3],
    pub(crate) weight: f64,
}

impl Quadratic {
    pub(crate) fn new(curve: &Bezier<3>) -> Self {
        let w = &curve.weights;
        Self {
            points: [0, 1, 2].map(|i| Vector(curve.points[i])),
            weight: w[1] / w[0] * (w[0] / w[2]).sqrt(),
        }
    }

    /// The normal, times twice the area of the control triangle.
    fn area(&self) -> Vector {
        let [a, k, b] = self.points;
        (k - a).cross(b - k)
    }

    /// The middle of the chord, half the chord, and the step from that middle to the control point.
    fn frame(&self) -> [Vector; 3] {
        let [a, k, b] = self.points;
        let half = (b - a) * 0.5;
        [a + half, half, k - a - half]
    }
}

impl Shape {
    /// `point`, `line`, `circle`, `parabola`, `ellipse`, `hyperbola` or `curve`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Point { .. } => "point",
            Self::Line { .. } => "line",
            Self::Circle { .. } => "circle",
            Self::Parabola { .. } => "parabola",
            Self::Ellipse { .. } => "ellipse",
            Self::Hyperbola { .. } => "hyperbola",
            Self::Curve => "curve",
        }
    }

    /// The shape that pieces of one degree lie on. Only the caller knows whether it is a circle.
    pub(crate) fn of(pieces: &[Piece<3>], circle: bool) -> Self {
        match pieces[0].curve.degree() {
            1 => line(pieces),
            2 => conic(
                &pieces.iter().map(|piece| Quadratic::new(&piece.curve)).collect::<Vec<_>>(),
                circle,
            ),
            _ => Self::Curve,
        }
    }
}

fn line(pieces: &[Piece<3>]) -> Shape {
    let points = || pieces.iter().flat_map(|piece| piece.curve.points.iter().copied().map(Vector));
    let [start, next] = [0, 1].map(|i| Vector(pieces[0].curve.points[i]));
    let along = |a: &Vector, b: &Vector| (*a - *b).dot(next - start).total_cmp(&0.0);
    Shape::Line {
        ends: [points().min_by(along), points().max_by(along)].map(|end| end.unwrap_or(start).0),
    }
}

fn conic(arcs: &[Quadratic], circle: bool) -> Shape {
    let size = |arc: &&Quadratic| arc.area().length();
    let arc = arcs.iter().max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(&arcs[0]);
    let normal = arc.area().unit() * arc.area().dot(arcs[0].area()).signum();
    let ([middle, half, bulge], w) = (arc.frame(), arc.weight);

    // Half the angle of one piece. On a circle the triangle gives it more accurately than w does.
    let half_angle = |arc: &Quadratic| match arc.frame() {
        [_, half, bulge] if circle => bulge.length().atan2(half.length()),
        _ => arc.weight.min(1.0).acos(),
    };
    let (mut angle, mut least, mut most) = (0.0_f64, 0.0_f64, 0.0_f64);
    for arc in arcs {
        angle += 2.0 * half_angle(arc).copysign(arc.area().dot(normal));
        (least, most) = (least.min(angle), most.max(angle));
    }
    let (sweep, normal) = (most - least, normal.0.map(|x| x + 0.0));

    if circle {
        let radius = half.length() / half_angle(arc).sin();
        let centre = middle - bulge.across(half.unit()).unit() * (radius * half_angle(arc).cos());
        return Shape::Circle { centre: centre.0, radius, normal, sweep };
    }
    if w == 1.0 {
        // The curve is middle + v·half + (1 − v²)/2·bulge, for v from −1 to 1.
        let v = half.dot(bulge) / bulge.dot(bulge);
        let vertex = middle + half * v + bulge * ((1.0 - v * v) / 2.0);
        let tangent = half - bulge * v;
        let focus = vertex - bulge * (tangent.dot(tangent) / (2.0 * bulge.dot(bulge)));
        return Shape::Parabola { vertex: vertex.0, focus: focus.0, normal };
    }
    let gap = (1.0 - w) * (1.0 + w);
    let centre = (middle - bulge * (w * w / gap)).0;
    // Conjugate semi-diameters, which a rotation of the parameter turns into the axes.
    let (a, b) = (bulge * (w / gap), half * (1.0 / gap.abs().sqrt()));
    if w < 1.0 {
        return Shape::Ellipse {
            centre,
            axes: principal_axes(a, b).map(|axis| axis.0),
            normal,
            sweep,
        };
    }
    let turn = ((a - b).length() / (a + b).length()).ln() / 2.0;
    let (sinh, cosh) = (turn.sinh(), turn.cosh());
    Shape::Hyperbola { centre, axes: [(a * cosh + b * sinh).0, (b * cosh + a * sinh).0], normal }
}
