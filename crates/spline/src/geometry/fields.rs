//! A shape's geometry as a list of named values, for reports.

use crate::Shape;

#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    Length(f64),
    /// In radians.
    Angle(f64),
    Vector(Vec<f64>),
    Pair([Vec<f64>; 2]),
}

impl Shape {
    /// The shape's geometry by name. Points have this dimension; a normal always has three.
    #[doc(hidden)]
    pub fn fields(self, dimension: usize) -> Vec<(&'static str, Field)> {
        use Field::{Angle, Length, Pair, Vector};
        let own = |point: [f64; 3]| point[..dimension.min(3)].to_vec();
        match self {
            Self::Point { at } => vec![("at", Vector(own(at)))],
            Self::Line { ends } => vec![("ends", Pair(ends.map(own)))],
            Self::Circle { centre, radius, normal, sweep } => {
                vec![
                    ("centre", Vector(own(centre))),
                    ("radius", Length(radius)),
                    ("normal", Vector(normal.into())),
                    ("sweep", Angle(sweep)),
                ]
            }
            Self::Parabola { vertex, focus, normal } => {
                vec![
                    ("vertex", Vector(own(vertex))),
                    ("focus", Vector(own(focus))),
                    ("normal", Vector(normal.into())),
                ]
            }
            Self::Ellipse { centre, axes, normal, sweep } => {
                vec![
                    ("centre", Vector(own(centre))),
                    ("axes", Pair(axes.map(own))),
                    ("normal", Vector(normal.into())),
                    ("sweep", Angle(sweep)),
                ]
            }
            Self::Hyperbola { centre, axes, normal } => {
                vec![
                    ("centre", Vector(own(centre))),
                    ("axes", Pair(axes.map(own))),
                    ("normal", Vector(normal.into())),
                ]
            }
            Self::Curve => Vec::new(),
        }
    }
}
