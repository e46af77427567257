//! A shape's geometry, in words and in JSON.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use spline::{Measure, Shape};

use crate::reply::rounded;

pub(super) struct Geometry(Vec<(&'static str, Measure)>);

impl Geometry {
    pub(super) fn of<const D: usize>(shape: Shape) -> Option<Self> {
        Some(Self(shape.measures(D))).filter(|geometry| !geometry.0.is_empty())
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
        for (name, measure) in &self.0 {
            match measure {
                Measure::Length(value) | Measure::Angle(value) => {
                    fields.serialize_entry(name, value)
                }
                Measure::Vector(vector) => fields.serialize_entry(name, vector),
                Measure::Pair(pair) => fields.serialize_entry(name, pair),
            }?;
        }
        fields.end()
    }
}

fn shown(measure: &Measure) -> String {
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
    match measure {
        Measure::Length(length) => rounded(*length, 9),
        Measure::Angle(radians) => format!("{}°", rounded(radians.to_degrees(), 9)),
        Measure::Vector(v) => vector(v),
        Measure::Pair([a, b]) => format!("{} and {}", vector(a), vector(b)),
    }
}
