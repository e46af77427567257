//! The planted curves on which builds are compared: hard ones, and untidy ones.

use corpus::{Kind, Source, Units};
use poly::{Complex64, Curve, Poly, RationalFunction};
use serde_json::{Value, json};

const NOISES: [f64; 4] = [0.0, 1e-10, 1e-6, 1e-4];

/// What is done to a planted curve before it is given.
#[derive(Clone, Copy)]
enum Treatment {
    /// Noise in each coefficient.
    Noise,
    /// Noise, after a change of units and origins.
    Units,
    /// Noise, after numerators and denominator are multiplied by this power of a common factor.
    Factor(usize),
    /// Noise, and top terms that are nothing else.
    TopTerms,
}

pub(super) struct Family {
    pub(super) name: &'static str,
    /// The degrees of Q and of R. With index 1 the curve is proper.
    sizes: &'static [(usize, usize)],
    treatment: Treatment,
    /// How many curves there are at scale 1.
    count: usize,
}

const SMALL: &[(usize, usize)] = &[(2, 2), (3, 2), (2, 3), (3, 3), (4, 2)];

pub(super) const ALL: [Family; 10] = [
    Family::new("degree 4", &[(2, 2)], Treatment::Noise, 4800),
    Family::new(
        "degree 12 to 24",
        &[(4, 3), (4, 4), (8, 2), (4, 6), (12, 2)],
        Treatment::Noise,
        2400,
    ),
    Family::new("degree 48", &[(3, 16), (8, 6), (12, 4), (24, 2)], Treatment::Noise, 960),
    Family::new("degree 100", &[(4, 25), (10, 10), (25, 4), (50, 2)], Treatment::Noise, 192),
    Family::new("degree 256", &[(4, 64), (16, 16), (64, 4)], Treatment::Noise, 72),
    Family::new("proper", &[(4, 1), (12, 1), (24, 1)], Treatment::Noise, 720),
    Family::new("other units", SMALL, Treatment::Units, 1680),
    Family::new("common factor", SMALL, Treatment::Factor(1), 1200),
    Family::new("repeated factor", SMALL, Treatment::Factor(2), 600),
    Family::new("noisy top terms", SMALL, Treatment::TopTerms, 1200),
];

/// A record for `reparam solve`, and the degree of the planted Q.
pub(super) struct Case {
    pub(super) record: Value,
    pub(super) outer: usize,
}

impl Family {
    const fn new(
        name: &'static str,
        sizes: &'static [(usize, usize)],
        treatment: Treatment,
        count: usize,
    ) -> Self {
        Self { name, sizes, treatment, count }
    }

    /// The curves, which go through five real kinds and a complex one, the noises and the sizes in turn.
    pub(super) fn cases(&self, seed: u64, scale: f64) -> Vec<Case> {
        let mut source = Source::new(seed);
        let kinds = Kind::RANDOM.len() + 1;
        let mut cases = Vec::new();
        for k in 0..(scale * self.count as f64).ceil() as usize {
            let noise = NOISES[k / kinds % NOISES.len()];
            let (outer, index) = self.sizes[k / (kinds * NOISES.len()) % self.sizes.len()];
            let curve = match Kind::RANDOM.get(k % kinds) {
                Some(&kind) => {
                    let exact = source.planted::<f64>(kind, outer, index, 0.0);
                    json!(self.treated(&mut source, &exact, noise, k))
                }
                None => {
                    let exact = source.planted::<Complex64>(Kind::Rational, outer, index, 0.0);
                    json!(self.treated(&mut source, &exact, noise, k))
                }
            };
            let tolerance = (10.0 * noise).max(1e-12);
            cases.push(Case { record: json!({ "curve": curve, "tolerance": tolerance }), outer });
        }
        cases
    }

    fn treated<T: poly::Scalar>(
        &self,
        source: &mut Source,
        exact: &Curve<T>,
        noise: f64,
        k: usize,
    ) -> Curve<T> {
        let curve = match self.treatment {
            Treatment::Units => Units::ALL[1 + k % (Units::ALL.len() - 1)].express(exact),
            _ => exact.clone(),
        };
        let factor = match self.treatment {
            Treatment::Factor(power) => source.poly::<T>(1 + k % 2).pow(power),
            _ => Poly::constant(T::one()),
        };
        let mut spoil = |part: &Poly<T>| {
            let mut coeffs = source.perturb(&(part * &factor), noise).into_coeffs();
            if matches!(self.treatment, Treatment::TopTerms) {
                let level = noise.max(f64::EPSILON) * part.norm();
                coeffs.extend([(); 2].map(|()| T::from(level * source.uniform())));
            }
            Poly::new(coeffs)
        };
        // A denominator that the coordinates share gets the same noise in each.
        let shared = spoil(curve.coords()[0].den());
        let mut coords = Vec::new();
        for x in curve.coords() {
            let den =
                if x.den() == curve.coords()[0].den() { shared.clone() } else { spoil(x.den()) };
            coords
                .push(RationalFunction::new(spoil(x.num()), den).expect("the numbers are finite"));
        }
        Curve::new(coords).expect("the dimension is kept")
    }
}
