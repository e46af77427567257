//! A shape's geometry, in words and in JSON.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use spline::Shape;
use spline::geometry::Field;

use crate::reply::rounded;

pub(super) struct Geometry(Vec<(&'static str, Field)>);

impl Geometry {
    pub(super) fn of<const D: usize>(shape: Shape) -> Option<Self> {
        Some(Self(shape.fields(D))).filter(|geometry| !geometry.0.is_empty())
    }

    pub(super) fn shown(&self) -> String {
        let parts: Vec<String> =
            self.0.iter().map(|(name, value)| format!("{name} {}", shown(value))).collect();
        parts.join(", ")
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

fn shown(field: &Field) -> String {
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
    match field {
        Field::Length(length) => rounded(*length, 9),
        Field::Angle(radians) => format!("{}°", rounded(radians.to_degrees(), 9)),
        Field::Vector(v) => vector(v),
        Field::Pair([a, b]) => format!("{} and {}", vector(a), vector(b)),
    }
}
