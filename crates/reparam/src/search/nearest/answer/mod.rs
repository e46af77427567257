//! From a fit to numbers that read well, measured in the frame of the fit.

mod tidy;

use poly::{Poly, RationalFunction, Scalar};

use crate::Reparametrization;
use crate::problem::{Part, Problem};
use crate::search::pattern::Pattern;
pub(super) use tidy::tidied;

/// P with its top terms dropped, which needs no fit.
pub(super) fn truncated<T: Scalar>(
    problem: &Problem<'_, T>,
    pattern: &Pattern,
) -> Option<Reparametrization<T>> {
    let mut forms = Vec::with_capacity(pattern.groups.len());
    for (group, to) in problem.groups.iter().zip(&pattern.groups) {
        let unscaled = |part: &Part<T>| -> Poly<T> {
            part.coeffs[..=to.order].iter().map(|&c| c * (1.0 / part.scale)).collect()
        };
        forms.push(group.parts.iter().map(unscaled).collect());
    }
    let q = problem.assemble(forms).ok()?;
    Reparametrization::measured(problem.curve, q, RationalFunction::identity()).ok()
}
