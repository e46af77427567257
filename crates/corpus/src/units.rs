//! The same curve in other units, and about other origins.

use poly::kernel::Composed;
use poly::{Curve, Poly, RationalFunction, Scalar};

/// A frame in which a planted curve's t from −1 to 1 becomes `centre` ± `scale`.
#[derive(Clone, Copy, Debug)]
pub struct Units {
    /// The frame in words.
    pub name: &'static str,
    /// The unit of the planted t.
    pub scale: f64,
    /// The origin of the planted t.
    pub centre: f64,
    /// What is added to each coordinate.
    pub offset: f64,
}

impl Units {
    /// Frames that people use, beginning with the planted one.
    pub const ALL: [Self; 8] = [
        Self { name: "as planted", scale: 1.0, centre: 0.0, offset: 0.0 },
        Self { name: "t from 0 to 1", scale: 0.5, centre: 0.5, offset: 0.0 },
        Self { name: "t from 0 to 360", scale: 180.0, centre: 180.0, offset: 0.0 },
        Self { name: "t times 1e6", scale: 1e6, centre: 0.0, offset: 0.0 },
        Self { name: "t over 100", scale: 0.01, centre: 0.0, offset: 0.0 },
        Self { name: "t about 3", scale: 1.0, centre: 3.0, offset: 0.0 },
        Self { name: "1e5 from the origin", scale: 1.0, centre: 0.0, offset: 1e5 },
        Self { name: "1e3 from it, t from 0 to 60", scale: 30.0, centre: 30.0, offset: 1e3 },
    ];

    /// The curve in this frame, with its parameter changed in compensated arithmetic.
    pub fn express<T: Scalar>(&self, curve: &Curve<T>) -> Curve<T> {
        let line = [-self.centre / self.scale, 1.0 / self.scale].map(T::from);
        let change = |part: &Poly<T>| {
            let (degree, one) = (part.degree(), [T::one(), T::zero()]);
            Poly::new(Composed::new(&part.padded(degree), degree, &line, &one).rounded(0))
        };
        let coords = curve.coords().iter().map(|x| {
            let num = x.num() + x.den().scale(self.offset.into());
            RationalFunction::new(change(&num), change(x.den())).expect("the frames stay in range")
        });
        Curve::new(coords.collect::<Vec<_>>()).expect("the dimension is kept")
    }
}
