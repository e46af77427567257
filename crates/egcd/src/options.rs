use poly::Frame;

/// How the degree and a first divisor are found. Refinement is the same for all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// One QR factorization holds every subresultant matrix as a leading block, and inverse
    /// iteration reads their smallest singular values. The cost is O(n·c²) for cofactors of
    /// degree c, so a large gcd is cheap.
    #[default]
    Nested,
    /// The SVD of subresultant matrices, bisecting on the degree: O(n³ log n).
    Svd,
    /// The last significant row of the QR factorization of the Sylvester matrix, once forwards
    /// and once reversed (Corless, Watt and Zhi, IEEE Trans. Signal Process. 52, 2004): O(n³).
    Qr,
    /// The roots of one polynomial that those of the others are nearest to: O(n²). It suits simple
    /// roots, even where clusters elsewhere give the polynomials a false divisor in norm.
    Roots,
}

impl Method {
    /// The limit on the sum of the polynomials' degrees. At the limit, a gcd of middling degree
    /// can take minutes.
    pub const fn max_total_degree(self) -> usize {
        match self {
            Self::Nested | Self::Roots => 10_000,
            Self::Svd | Self::Qr => 2500,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    Tolerance(f64),
    Degree(usize),
}

impl Goal {
    pub(crate) fn tolerance(self) -> Option<f64> {
        if let Self::Tolerance(tolerance) = self { Some(tolerance) } else { None }
    }
}

/// The finer controls of [`gcd_with`](crate::gcd_with).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Options {
    pub(crate) goal: Goal,
    pub(crate) method: Method,
    pub(crate) refine: bool,
    pub(crate) formal_degree: usize,
    pub(crate) frame: Frame,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            goal: Goal::Tolerance(1e-8),
            method: Method::Nested,
            refine: true,
            formal_degree: 0,
            frame: Frame::Own,
        }
    }
}

impl Options {
    /// A tolerance of 1e-8, the nested method, and refinement.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for the highest degree found within this distance, in place of a fixed degree.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { goal: Goal::Tolerance(tolerance), ..self }
    }

    /// Asks for the nearest common divisor of this degree, however far, in place of a tolerance.
    pub fn degree(self, degree: usize) -> Self {
        Self { goal: Goal::Degree(degree), ..self }
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses where a divisor must be near: by default in the polynomials' own frame too.
    pub fn frame(self, frame: Frame) -> Self {
        Self { frame, ..self }
    }

    /// Whether to refine the method's divisor by Gauss–Newton iteration.
    pub fn refine(self, refine: bool) -> Self {
        Self { refine, ..self }
    }

    /// Treats a polynomial of lower degree as having this one, with roots at infinity. Those can
    /// be common too, and then count towards [`Gcd::degree`](crate::Gcd::degree).
    pub fn formal_degree(self, formal_degree: usize) -> Self {
        Self { formal_degree, ..self }
    }
}
