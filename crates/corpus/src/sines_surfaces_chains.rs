//! Planted chains, surfaces and curves of sines and cosines.

use poly::trigonometric::{self, Function, Series};
use poly::{BiPoly, Poly, RationalFunction, Surface};

use crate::Source;

impl Source {
    /// A function with normal coefficients; t itself at degree 1.
    pub fn function(&mut self, degree: usize, is_rational: bool) -> RationalFunction {
        if degree == 1 {
            return RationalFunction::identity();
        }
        let den = if is_rational { self.poly(degree) } else { Poly::constant(1.0) };
        RationalFunction::new(self.poly(degree), den).expect("the coefficients are finite")
    }

    /// The composition of functions of these degrees, outermost first, perturbed by `noise`.
    pub fn chain(&mut self, degrees: &[usize], is_rational: bool, noise: f64) -> RationalFunction {
        let mut whole = RationalFunction::identity();
        for &degree in degrees.iter().rev() {
            whole = self.function(degree, is_rational).compose(&whole).expect("nothing overflows");
        }
        whole.map(|c| c * (1.0 + noise * self.uniform())).expect("nothing overflows")
    }

    /// Q(r₁, r₂) in space, for a random Q of these degrees, perturbed by `noise`.
    pub fn surface(
        &mut self,
        outer: [usize; 2],
        maps: &[RationalFunction; 2],
        is_rational: bool,
        noise: f64,
    ) -> Surface {
        let along = |part: BiPoly, axis: usize| {
            let rows = part.rows().iter().map(|row| {
                row.compose_homogeneous(maps[axis].num(), maps[axis].den(), outer[axis])
            });
            BiPoly::new(rows).transposed()
        };
        let mut fresh = || {
            let q = BiPoly::new((0..=outer[1]).map(|_| self.poly(outer[0])));
            along(along(q, 0), 1).map(|_, _, c| c * (1.0 + noise * self.uniform()))
        };
        let den = if is_rational { fresh() } else { BiPoly::new([Poly::constant(1.0)]) };
        Surface::new([(); 3].map(|()| [fresh(), den.clone()]))
            .expect("the degrees are within the limit")
    }

    /// A surface Q(R) whose Q and R have these total degrees, and whose R mixes u and v.
    pub fn mixed_surface(
        &mut self,
        [outer, inner]: [usize; 2],
        is_rational: bool,
        noise: f64,
    ) -> Surface {
        let one = BiPoly::new([Poly::constant(1.0)]);
        let mut dense = |degree: usize| BiPoly::new((0..=degree).map(|j| self.poly(degree - j)));
        let [map_den, q_den] =
            [inner, outer].map(|degree| if is_rational { dense(degree) } else { one.clone() });
        let map = [(); 2].map(|()| [dense(inner), map_den.clone()]);
        let exact: [[BiPoly; 2]; 3] =
            [(); 3].map(|()| BiPoly::composed(&[dense(outer), q_den.clone()], &map, |c| *c));
        let mut spoil = |part: &BiPoly| part.map(|_, _, c| c * (1.0 + noise * self.uniform()));
        let den = spoil(&exact[0][1]);
        Surface::new(exact.map(|[num, _]| [spoil(&num), den.clone()]))
            .expect("the degrees are within the limit")
    }

    /// A plane curve with this many harmonics of `turns`·t, and a stray cos t of the size of the `noise`.
    /// With a phase it is an arc, traced back and forth about that angle.
    pub fn periodic(
        &mut self,
        harmonics: usize,
        turns: usize,
        phase: Option<f64>,
        noise: f64,
    ) -> trigonometric::Curve {
        let mut coordinate = || {
            let (mut cos, mut sin) =
                (vec![0.0; harmonics * turns + 1], vec![0.0; harmonics * turns + 1]);
            for k in 1..=harmonics {
                let (size, own) = (self.normal::<f64>() / k as f64, 4.0 * self.uniform());
                let angle = phase.map_or(own, |phase| k as f64 * phase);
                (cos[k * turns], sin[k * turns]) = (size * angle.cos(), size * angle.sin());
            }
            cos[1] += noise * self.uniform() * poly::kernel::peak(&cos);
            Function::new(Series::new(cos, sin), Series::constant(1.0))
                .expect("the coefficients are finite")
        };
        trigonometric::Curve::new([coordinate(), coordinate()], std::f64::consts::TAU)
            .expect("it is within the limits")
    }
}
