//! A shape's geometry, in words and in JSON.

use serde::{Serialize, Serializer};
use spline::Shape;

use crate::reply::rounded;

pub(super) struct Geometry(Vec<(&'static str, Measure)>);

impl Geometry {
    pub(super) fn of<const D: usize>(shape: Shape) -> Option<Self> {
        Some(Self(measures::<D>(shape))).filter(|geometry| !geometry.0.is_empty())
    }

    pub(super) fn shown(&self) -> String {
        let parts: Vec<String> =
            self.0.iter().map(|(name, value)| format!("{name} {}", value.shown())).collect();
        parts.join(", ")
    }
}

impl Serialize for Geometry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Measure {
    Length(f64),
    Angle(f64),
    Vector(Vec<f64>),
    Pair([Vec<f64>; 2]),
}

impl Measure {
    fn shown(&self) -> String {
        let vector = |v: &Vec<f64>| {
            // Entries this far below the largest are rounding.
            let floor = 1e-12 * poly::kernel::peak(v);
            format!(
                "({})",
                v.iter()
                    .map(|&x| rounded(if x.abs() > floor { x } else { 0.0 }, 9))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        };
        match self {
            Self::Length(length) => rounded(*length, 9),
            Self::Angle(radians) => format!("{}°", rounded(radians.to_degrees(), 9)),
            Self::Vector(v) => vector(v),
            Self::Pair([a, b]) => format!("{} and {}", vector(a), vector(b)),
        }
    }
}

/// The shape's geometry by name. Points have the record's dimension; a normal always has three.
fn measures<const D: usize>(shape: Shape) -> Vec<(&'static str, Measure)> {
    use Measure::{Angle, Length, Pair, Vector};
    let own = |point: [f64; 3]| point[..D].to_vec();
    match shape {
        Shape::Point { at, .. } => vec![("at", Vector(own(at)))],
        Shape::Line { ends, .. } => vec![("ends", Pair(ends.map(own)))],
        Shape::Circle { centre, radius, normal, sweep, .. } => {
            vec![
                ("centre", Vector(own(centre))),
                ("radius", Length(radius)),
                ("normal", Vector(normal.into())),
                ("sweep", Angle(sweep)),
            ]
        }
        Shape::Parabola { vertex, focus, normal, .. } => {
            vec![
                ("vertex", Vector(own(vertex))),
                ("focus", Vector(own(focus))),
                ("normal", Vector(normal.into())),
            ]
        }
        Shape::Ellipse { centre, axes, normal, sweep, .. } => {
            vec![
                ("centre", Vector(own(centre))),
                ("axes", Pair(axes.map(own))),
                ("normal", Vector(normal.into())),
                ("sweep", Angle(sweep)),
            ]
        }
        Shape::Hyperbola { centre, axes, normal, .. } => {
            vec![
                ("centre", Vector(own(centre))),
                ("axes", Pair(axes.map(own))),
                ("normal", Vector(normal.into())),
            ]
        }
        _ => Vec::new(),
    }
}
