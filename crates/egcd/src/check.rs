//! What is refused before any work is done.

use poly::{Poly, Scalar};

use crate::options::Goal;
use crate::{Error, Options};

pub(crate) fn check<T: Scalar>(
    polys: &[&Poly<T>],
    degree: impl Fn(&Poly<T>) -> usize,
    options: &Options,
) -> Result<(), Error> {
    if !polys.iter().flat_map(|f| f.coeffs()).all(T::is_finite) {
        return Err(poly::Error::NotFinite.into());
    }
    let highest = polys.iter().map(|f| degree(f)).min().ok_or(Error::AllZero)?;
    let total = polys.iter().fold(0_usize, |sum, f| sum.saturating_add(degree(f).max(1)));
    let limit = options.method.max_total_degree();
    match options.goal {
        Goal::Tolerance(value) if !(value > 0.0 && value.is_finite()) => {
            Err(Error::Tolerance(value))
        }
        Goal::Degree(asked) if asked > highest => Err(Error::Degree { asked, highest }),
        Goal::Degree(asked) if polys.len() == 1 && 0 < asked && asked < highest => Err(Error::Lone),
        _ if total > limit => Err(Error::TooLarge { total, limit }),
        _ => Ok(()),
    }
}
