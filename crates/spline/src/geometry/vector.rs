//! Points and directions in space. A plane curve has z = 0.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector(pub [f64; 3]);

impl Vector {
    pub fn new<const D: usize>(point: [f64; D]) -> Self {
        Self(resize(point))
    }

    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    pub fn cross(self, other: Self) -> Self {
        Self(
            [(1, 2), (2, 0), (0, 1)]
                .map(|(i, j)| self.0[i] * other.0[j] - self.0[j] * other.0[i] + 0.0),
        )
    }

    pub fn length(self) -> f64 {
        poly::kernel::norm(&self.0)
    }

    /// The direction; zero for zero.
    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(f64::MIN_POSITIVE))
    }

    /// The angle to another vector; 0 if either is zero.
    pub fn angle(self, other: Self) -> f64 {
        self.cross(other).length().atan2(self.dot(other) + 0.0)
    }

    /// Some unit vector at right angles to this unit vector, in the plane z = 0 if there is a choice.
    pub fn sideways(self) -> Self {
        let [x, y, z] = self.0;
        if z.abs() < 0.9 { Self([-y, x, 0.0]).unit() } else { Self([z, 0.0, -x]).unit() }
    }

    /// What is left after removing the part along a unit vector.
    pub fn across(self, unit: Self) -> Self {
        self - unit * self.dot(unit)
    }
}

/// The point with coordinates added as zeros, or dropped.
pub(crate) fn resize<const FROM: usize, const TO: usize>(point: [f64; FROM]) -> [f64; TO] {
    std::array::from_fn(|k| point.get(k).copied().unwrap_or(0.0))
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|k| self.0[k] + other.0[k]))
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self([0, 1, 2].map(|k| self.0[k] - other.0[k]))
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|x| x * factor))
    }
}
