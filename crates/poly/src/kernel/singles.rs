//! Vectors of complex numbers in single precision.

use pulp::Simd;

/// The most `f32` lanes in a vector of any supported processor.
pub(super) const WIDEST: usize = 16;

/// The lanes of a vector, then zeros.
#[inline(always)]
pub(super) fn spill<S: Simd>(vector: S::f32s) -> [f32; WIDEST] {
    let mut values = [0.0; WIDEST];
    S::as_mut_simd_f32s(&mut values).0[0] = vector;
    values
}

/// One vector, with its real and imaginary parts apart.
#[derive(Clone, Copy)]
pub(super) struct Singles<S: Simd> {
    simd: S,
    pub(super) re: S::f32s,
    pub(super) im: S::f32s,
}

impl<S: Simd> Singles<S> {
    #[inline(always)]
    pub(super) fn splat(simd: S, [re, im]: [f32; 2]) -> Self {
        Self { simd, re: simd.splat_f32s(re), im: simd.splat_f32s(im) }
    }

    /// The first values, of which the last is repeated if they are too few.
    #[inline(always)]
    pub(super) fn load(simd: S, values: &[[f32; 2]]) -> Self {
        let [mut re, mut im] = [[0.0; WIDEST]; 2];
        for lane in 0..S::F32_LANES {
            [re[lane], im[lane]] = values[lane.min(values.len() - 1)];
        }
        Self { simd, re: S::as_simd_f32s(&re).0[0], im: S::as_simd_f32s(&im).0[0] }
    }

    /// self·b + c.
    #[inline(always)]
    pub(super) fn mul_add(self, b: Self, c: Self) -> Self {
        let simd = self.simd;
        let re = simd.mul_add_e_f32s(self.re, b.re, c.re);
        let im = simd.mul_add_e_f32s(self.re, b.im, c.im);
        Self {
            simd,
            re: simd.negate_mul_add_e_f32s(self.im, b.im, re),
            im: simd.mul_add_e_f32s(self.im, b.re, im),
        }
    }

    /// This in the lanes of the mask, and `other` in the rest.
    #[inline(always)]
    pub(super) fn where_else(self, mask: S::m32s, other: Self) -> Self {
        let simd = self.simd;
        Self {
            simd,
            re: simd.select_f32s(mask, self.re, other.re),
            im: simd.select_f32s(mask, self.im, other.im),
        }
    }

    #[inline(always)]
    pub(super) fn norm_sqr(self) -> S::f32s {
        self.simd.mul_add_e_f32s(self.re, self.re, self.simd.mul_f32s(self.im, self.im))
    }

    #[inline(always)]
    pub(super) fn scale(self, factor: S::f32s) -> Self {
        Self {
            re: self.simd.mul_f32s(self.re, factor),
            im: self.simd.mul_f32s(self.im, factor),
            ..self
        }
    }

    #[inline(always)]
    pub(super) fn conj(self) -> Self {
        Self { im: self.simd.neg_f32s(self.im), ..self }
    }
}
