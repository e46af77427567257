//! The stages that every kind of problem goes through: clean, search, judge and present.
//!
//! A kind supplies its search, and a way to measure an answer. All else is done here, once.

use poly::{Poly, RationalFunction, Scalar};

use crate::judge::{Report, note_refusal};
use crate::{Error, Options, present};

/// The order of answers. Lower is better: the degree of Q, and then what breaks a tie.
pub(crate) type Rank = (usize, usize);

/// A rational curve, a curve of sines and cosines, a surface, or a function to be made a chain.
pub(crate) trait Kind: Sized {
    type Answer: Answer;

    /// Whether an answer is simpler than the input as it stands.
    fn is_reduced_by(&self, answer: &Self::Answer) -> bool;

    /// The input without terms that are noise and without common factors, if it has either. The
    /// answer that was `found` for the input itself may show that there are none.
    fn cleaned(&self, options: &Options, found: &Self::Answer) -> Option<Self>;

    /// The input with the coordinates that are only rounding made zero, and which those were.
    fn without_negligible(&self) -> Option<(Self, Vec<usize>)>;

    /// Checks the input, and prepares it for `run`.
    fn pose<R>(
        &self,
        options: &Options,
        run: impl FnOnce(&dyn Posed<Self::Answer>) -> Result<R, Error>,
    ) -> Result<R, Error>;
}

/// An input that is ready to be searched.
pub(crate) trait Posed<A: Answer>: Measures<A> {
    /// The best answer found, judged. If there is none, it is the input itself.
    fn search(&self) -> Result<A, Error>;
}

/// An input that is ready to have answers judged against it.
pub(crate) trait Measures<A: Answer> {
    /// An answer of the same form as `like` with other coefficients, and its distance.
    fn measured(&self, like: &A, coefficients: Vec<Vec<A::Scalar>>) -> Option<A>;

    /// A measured answer with its shape change and its verdict.
    fn judged(&self, answer: A) -> Option<A>;

    /// The gap between the input and the answer at each point that is compared.
    fn gaps(&self, answer: &A) -> Vec<f64>;

    /// The answer with its free parameter chosen to suit the options.
    fn well_placed(&self, answer: A) -> A {
        answer
    }

    /// Whether the search has made simple numbers of all that are within rounding of one.
    fn snaps_as_it_fits(&self) -> bool {
        false
    }
}

pub(crate) trait Answer {
    type Scalar: Scalar;

    fn rank(&self) -> Rank;

    /// The degree of Q, and how many times it is traced.
    fn degree_and_index(&self) -> (usize, usize);

    /// The numbers that are printed, a list for each polynomial.
    fn coefficients(&self) -> Vec<Vec<Self::Scalar>>;

    fn report(&self) -> &Report;

    fn report_mut(&mut self) -> &mut Report;
}

/// The answer to a problem of any kind. One that is not reduced as given is tried without its negligible coordinates.
pub(crate) fn solve<K: Kind>(input: &K, options: &Options) -> Result<K::Answer, Error> {
    let mut found = through_the_stages(input, options)?;
    if found.report().is_acceptable() && input.is_reduced_by(&found) {
        return Ok(found);
    }
    if let Some((cleared, zeroed)) = input.without_negligible()
        && let Ok(mut again) = through_the_stages(&cleared, options)
        && cleared.is_reduced_by(&again)
    {
        again.report_mut().zeroed = zeroed;
        return Ok(again);
    }
    if options.hint && !input.is_reduced_by(&found) {
        found.report_mut().hint = present::hint(input, options);
    }
    Ok(found)
}

/// Cancelling can destroy a curve of high degree, and a small term may be real. So the cleaned input
/// only gives a second candidate, which is judged against the input as given.
fn through_the_stages<K: Kind>(input: &K, options: &Options) -> Result<K::Answer, Error> {
    input.pose(options, |given| {
        let mut best = given.search()?;
        let mut refused = best.report().refused;
        if let Some(cleaned) = input.cleaned(options, &best)
            && let Ok(other) = cleaned.pose(options, |cleaned| cleaned.search())
            && other.rank() < best.rank()
            && let Some(other) = given.measured(&other, other.coefficients())
            && let Some(other) = given.judged(other)
        {
            note_refusal(&mut refused, &other);
            if other.report().is_acceptable() {
                best = other;
            }
        }
        if input.is_reduced_by(&best) || best.report().distance > 0.0 {
            best = present::tidied(given, given.well_placed(best), options.digits);
        }
        let degree = best.degree_and_index().0;
        best.report_mut().refused = refused.filter(|refused| refused.degree() < degree);
        Ok(best)
    })
}

/// The coefficients of each numerator and denominator.
pub(crate) fn listed<'a, T: Scalar>(
    functions: impl IntoIterator<Item = &'a RationalFunction<T>>,
) -> Vec<Vec<T>> {
    functions.into_iter().flat_map(RationalFunction::parts).map(|p| p.coeffs().to_vec()).collect()
}

/// The functions that were [`listed`] so.
pub(crate) fn unlisted<T: Scalar>(lists: &[Vec<T>]) -> Option<Vec<RationalFunction<T>>> {
    let function =
        |pair: &[Vec<T>]| RationalFunction::new(Poly::new(&*pair[0]), Poly::new(&*pair[1]));
    lists.chunks(2).map(|pair| function(pair).ok()).collect()
}
