//! Ordinary curves whose terms cancel heavily, so that they are near other curves in norm.

use poly::{Complex64, Curve, Poly, RationalFunction};

use crate::Source;

fn over(nums: [Poly; 2], den: &Poly) -> Curve {
    let coords = nums.map(|num| RationalFunction::new(num, den.clone()).expect("it is finite"));
    Curve::new(coords).expect("there are two coordinates")
}

/// Σ a·e^(ikθ) for these (k, a), in t = tan(θ/2). Its degree is twice the largest |k|.
pub fn wheel(harmonics: &[(i32, f64)]) -> Curve {
    let top = harmonics.iter().map(|harmonic| harmonic.0.abs()).max().unwrap_or(0);
    let [ahead, behind] = [Complex64::I, -Complex64::I].map(|i| Poly::new([Complex64::ONE, i]));
    let mut sum = Poly::zero();
    for &(k, amplitude) in harmonics {
        let term = ahead.pow((top + k) as usize) * behind.pow((top - k) as usize);
        sum = sum + term.scale(amplitude.into());
    }
    over([sum.map(|c| c.re), sum.map(|c| c.im)], &Poly::new([1.0, 0.0, 1.0]).pow(top as usize))
}

impl Source {
    /// A rational Bézier curve on [0, 1] with small whole control points and weights.
    pub fn bezier(&mut self, degree: usize) -> Curve {
        let (t, rest) = (Poly::identity(), Poly::new([1.0, -1.0]));
        let binomials = Poly::new([1.0, 1.0]).pow(degree);
        let [mut x, mut y, mut w] = [const { Poly::zero() }; 3];
        for i in 0..=degree {
            let weight = binomials.coeff(i) * (2 + self.integer(1)) as f64;
            let term = (t.pow(i) * rest.pow(degree - i)).scale(weight);
            x = x + term.scale(self.integer(5) as f64);
            y = y + term.scale(self.integer(5) as f64);
            w = w + term;
        }
        over([x, y], &w)
    }
}
