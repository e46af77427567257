//! A shape's geometry, in words and in JSON.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use spline::Shape;
use spline::geometry::Field;

use crate::reply::rounded;

/// No number is shown with fewer digits than this, unless they are zeros.
const LEAST_DIGITS: usize = 9;

pub(super) struct Geometry(Vec<(&'static str, Field)>);

impl Geometry {
    pub(super) fn of<const D: usize>(shape: Shape) -> Option<Self> {
        Some(Self(shape.fields(D))).filter(|geometry| !geometry.0.is_empty())
    }

    /// With digits enough that rounding moves the shape by under this distance.
    pub(super) fn shown(&self, window: f64) -> String {
        let size = |(name, field): &(&str, Field)| match field {
            Field::Length(length) => *length,
            Field::Pair([major, _]) if *name == "axes" => poly::kernel::norm(major),
            _ => 0.0,
        };
        // A direction or an angle moves the shape by itself times the shape's size.
        let (each, lever) =
            (window / (4 * self.0.len()) as f64, self.0.iter().map(size).fold(1.0, f64::max));
        let part = |(name, field): &(&str, Field)| {
            let is_a_direction = *name == "normal" || matches!(field, Field::Angle(_));
            format!("{name} {}", shown(field, if is_a_direction { each / lever } else { each }))
        };
        self.0.iter().map(part).collect::<Vec<_>>().join(", ")
    }
}

impl Serialize for Geometry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(Some(self.0.len()))?;
        for (name, field) in &self.0 {
            match field {
                Field::Length(value) | Field::Angle(value) => fields.serialize_entry(name, value),
                Field::Vector(vector) => fields.serialize_entry(name, vector),
                Field::Pair(pair) => fields.serialize_entry(name, pair),
            }?;
        }
        fields.end()
    }
}

fn shown(field: &Field, window: f64) -> String {
    let number = |x: f64| {
        let mut texts = (LEAST_DIGITS..17)
            .map(|digits| rounded(if x.abs() <= window { 0.0 } else { x }, digits));
        texts
            .find(|text| text.parse().is_ok_and(|short: f64| (short - x).abs() <= window))
            .unwrap_or_else(|| rounded(x, 17))
    };
    let vector =
        |v: &[f64]| format!("({})", v.iter().map(|&x| number(x)).collect::<Vec<_>>().join(", "));
    match field {
        Field::Length(length) => number(*length),
        Field::Angle(radians) => format!("{}°", number(radians.to_degrees())),
        Field::Vector(v) => vector(v),
        Field::Pair([a, b]) => format!("{} and {}", vector(a), vector(b)),
    }
}
