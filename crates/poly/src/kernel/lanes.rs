//! Vectors of complex numbers, with their real and imaginary parts apart.

use pulp::Simd;

/// The most `f32` lanes in a vector of any supported processor.
const WIDEST: usize = 16;

/// Whether the state of two vectors of roots fits in the registers. If it does they move side by side,
/// so that the latency of one hides behind the other. If not, that would be a third slower.
pub(super) const fn holds_two<S: Simd>() -> bool {
    S::REGISTER_COUNT >= 32
}

/// One type for each precision, since pulp names its operations by width.
macro_rules! complex_vector {
    ($Name:ident, $float:ty, $Vector:ident, $Mask:ident, $LANES:ident, $view:ident, $view_mut:ident;
     $splat:ident, $mul:ident, $mul_add:ident, $mul_sub:ident, $neg:ident, $select:ident) => {
        #[derive(Clone, Copy)]
        pub(super) struct $Name<S: Simd> {
            simd: S,
            pub(super) re: S::$Vector,
            pub(super) im: S::$Vector,
        }

        impl<S: Simd> $Name<S> {
            #[inline(always)]
            pub(super) fn splat(simd: S, re: $float, im: $float) -> Self {
                Self { simd, re: simd.$splat(re), im: simd.$splat(im) }
            }

            /// The vector with this value in each lane.
            #[inline(always)]
            pub(super) fn from_fn(simd: S, value: impl Fn(usize) -> [$float; 2]) -> Self {
                let [mut re, mut im] = [[0.0; WIDEST]; 2];
                for lane in 0..S::$LANES {
                    [re[lane], im[lane]] = value(lane);
                }
                Self { simd, re: S::$view(&re).0[0], im: S::$view(&im).0[0] }
            }

            /// The lanes of a real vector, then zeros.
            #[inline(always)]
            pub(super) fn spill(vector: S::$Vector) -> [$float; WIDEST] {
                let mut values = [0.0; WIDEST];
                S::$view_mut(&mut values).0[0] = vector;
                values
            }

            /// The number of lanes of a real vector that exceed 1.
            #[inline(always)]
            pub(super) fn count_above_one(vector: S::$Vector) -> usize {
                Self::spill(vector)[..S::$LANES].iter().filter(|&&value| value > 1.0).count()
            }

            /// self·b + c.
            #[inline(always)]
            pub(super) fn mul_add(self, b: Self, c: Self) -> Self {
                let simd = self.simd;
                let re = simd.$mul_sub(self.im, b.im, simd.$mul_add(self.re, b.re, c.re));
                let im = simd.$mul_add(self.im, b.re, simd.$mul_add(self.re, b.im, c.im));
                Self { simd, re, im }
            }

            /// This in the lanes of the mask, and `other` in the rest.
            #[inline(always)]
            pub(super) fn where_else(self, mask: S::$Mask, other: Self) -> Self {
                let re = self.simd.$select(mask, self.re, other.re);
                Self { re, im: self.simd.$select(mask, self.im, other.im), ..self }
            }

            #[inline(always)]
            pub(super) fn norm_sqr(self) -> S::$Vector {
                self.simd.$mul_add(self.re, self.re, self.simd.$mul(self.im, self.im))
            }

            #[inline(always)]
            pub(super) fn scale(self, by: S::$Vector) -> Self {
                Self { re: self.simd.$mul(self.re, by), im: self.simd.$mul(self.im, by), ..self }
            }

            #[inline(always)]
            pub(super) fn conj(self) -> Self {
                Self { im: self.simd.$neg(self.im), ..self }
            }
        }
    };
}

complex_vector!(Singles, f32, f32s, m32s, F32_LANES, as_simd_f32s, as_mut_simd_f32s;
    splat_f32s, mul_f32s, mul_add_e_f32s, negate_mul_add_e_f32s, neg_f32s, select_f32s);
complex_vector!(Doubles, f64, f64s, m64s, F64_LANES, as_simd_f64s, as_mut_simd_f64s;
    splat_f64s, mul_f64s, mul_add_e_f64s, negate_mul_add_e_f64s, neg_f64s, select_f64s);
