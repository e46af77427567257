use std::ops::RangeInclusive;

use poly::Frame;

/// Which algorithm finds Q and R.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Finds R from the roots of one fibre, then refines to the nearest improper curve. A
    /// reduction is returned only if it [`is_acceptable`](crate::Reparametrization::is_acceptable).
    #[default]
    Nearest,
    /// Steps 1 to 8 of the paper's numeric algorithm: see [`paper`](crate::paper). Its distance
    /// may exceed the tolerance, but not [`NOISE_LIMIT`](crate::NOISE_LIMIT) too.
    Paper,
}

impl Method {
    /// The highest degree the method takes. The paper's method costs O(n³) at each of its
    /// specializations, where the default costs O(n²).
    pub const fn max_degree(self) -> usize {
        match self {
            Self::Nearest => poly::MAX_DEGREE,
            Self::Paper => 1024,
        }
    }
}

/// How many digits the coefficients of an answer have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Digits {
    /// All that were computed.
    #[default]
    Full,
    /// The fewest found that keep the answer acceptable, its distances within 1.1 times what they
    /// were, and its points within about twice as far from P's. Every figure is then measured on the
    /// rounded numbers.
    Short,
}

/// The floating-point operations that a search may spend after its first start: a few seconds.
pub(crate) const DEFAULT_BUDGET: f64 = 2e11;

/// The finer controls of [`reparametrize_with`](crate::reparametrize_with).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Options {
    pub(crate) tolerance: f64,
    pub(crate) index: Option<usize>,
    pub(crate) method: Method,
    pub(crate) frame: Frame,
    pub(crate) digits: Digits,
    pub(crate) interval: Option<RangeInclusive<f64>>,
    pub(crate) budget: f64,
    pub(crate) hint: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance: Self::DEFAULT_TOLERANCE,
            index: None,
            method: Method::Nearest,
            frame: Frame::Own,
            digits: Digits::Full,
            interval: None,
            budget: DEFAULT_BUDGET,
            hint: false,
        }
    }
}

impl Options {
    /// The tolerance unless another is set.
    pub const DEFAULT_TOLERANCE: f64 = 1e-8;

    /// The default tolerance and method.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn checked_tolerance(&self) -> Result<f64, crate::Error> {
        Some(self.tolerance)
            .filter(|&tolerance| tolerance > 0.0 && tolerance.is_finite())
            .ok_or(crate::Error::Tolerance(self.tolerance))
    }

    /// The tolerance, for a search that has no choice of index or method.
    pub(crate) fn plain_tolerance(&self) -> Result<f64, crate::Error> {
        if self.index.is_some() || self.method != Method::Nearest {
            return Err(crate::Error::RationalOnly);
        }
        self.checked_tolerance()
    }

    /// Sets the largest [`distance`](crate::distance()) accepted.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Asks for the nearest curve of this index, however far.
    pub fn index(self, index: usize) -> Self {
        Self { index: Some(index), ..self }
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the parameters over which an answer must look like the curve, in place of the whole
    /// real line. The ends may be infinite.
    pub fn interval(self, interval: RangeInclusive<f64>) -> Self {
        Self { interval: Some(interval), ..self }
    }

    /// Chooses where an answer must be near: by default in the curve's own frame and in its points
    /// too.
    pub fn frame(self, frame: Frame) -> Self {
        Self { frame, ..self }
    }

    /// Caps the operations of the search, for a caller with many curves that it need not reduce.
    #[doc(hidden)]
    pub fn budget(self, budget: f64) -> Self {
        Self { budget, ..self }
    }

    /// Asks for a [`Hint`](crate::Hint) if nothing is found, at the cost of a few more searches.
    pub fn hint(self, hint: bool) -> Self {
        Self { hint, ..self }
    }

    pub(crate) fn checked_interval(&self) -> Result<Option<(f64, f64)>, crate::Error> {
        Ok(self.interval.as_ref().map(poly::check_interval).transpose()?)
    }

    /// Chooses how many digits Q and R have.
    pub fn digits(self, digits: Digits) -> Self {
        Self { digits, ..self }
    }
}
