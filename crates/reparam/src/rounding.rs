//! Short digits for surfaces, chains and curves of sines and cosines. Those of rational curves are in
//! `digits`.

use poly::kernel::peak;
use poly::{Poly, RationalFunction};

use crate::accept::Figures;
use crate::{Digits, Options};

/// Rounding may multiply the distance and the shape change by these, or raise them to the floors.
const GROWTH: Figures = Figures { distance: 1.1, shape_change: 2.0 };
const FLOOR: Figures = Figures { distance: 1e-15, shape_change: 1e-14 };

/// An answer this near is exact but for rounding, and is tried with this many digits unasked.
const EXACT: f64 = 1e-13;
const EXACT_DIGITS: usize = 12;

const MOST_DIGITS: usize = 15;

#[derive(Clone, Copy)]
pub(crate) struct Rounding {
    digits: usize,
    /// Whether what is below the last digit of the largest coefficient becomes zero.
    drops_small: bool,
}

impl Rounding {
    pub(crate) fn number(self, value: f64, largest: f64) -> f64 {
        if self.drops_small && value.abs() < largest * 0.1_f64.powi(self.digits as i32) {
            return 0.0;
        }
        format!("{value:.*e}", self.digits - 1).parse().unwrap_or(value)
    }

    pub(crate) fn function(self, f: &RationalFunction) -> Option<RationalFunction> {
        let rounded = |part: &Poly| {
            let largest = peak(part.coeffs());
            part.map(|&c| self.number(c, largest))
        };
        RationalFunction::new(rounded(f.num()), rounded(f.den())).ok()
    }
}

/// The answer with the fewest digits that leave it as good, if they were asked for.
pub(crate) fn tidied<A>(
    (found, figures): (A, Figures),
    options: &Options,
    measured: impl Fn(&A, Rounding) -> Option<(A, Figures)>,
) -> (A, Figures) {
    let counts = match options.digits {
        Digits::Short => 1..=MOST_DIGITS,
        _ if figures.distance <= EXACT => EXACT_DIGITS..=EXACT_DIGITS,
        _ => return (found, figures),
    };
    let is_as_good = |(_, new): &(A, Figures)| {
        new.distance <= (GROWTH.distance * figures.distance).max(FLOOR.distance)
            && new.shape_change
                <= (GROWTH.shape_change * figures.shape_change).max(FLOOR.shape_change)
            && (new.pass(options) || !figures.pass(options))
    };
    let roundings =
        counts.flat_map(|digits| [true, false].map(|drops_small| Rounding { digits, drops_small }));
    let shorter = roundings.filter_map(|rounding| measured(&found, rounding)).find(is_as_good);
    shorter.unwrap_or((found, figures))
}
