//! The last stage: numbers that read well, and the tolerance that would have worked.

mod digits;
mod hint;
mod methods;
pub(crate) mod parameter;

pub(crate) use digits::{EXACT, tidied};
pub use hint::Hint;
pub(crate) use hint::hint;
pub(crate) use methods::{remark_methods, verdict_methods};

/// Up to this degree of Q, R is scaled to read well. Beyond it R is kept at about 1 on the unit circle,
/// since any other scale is raised to that power.
pub(crate) const READABLE_DEGREE: usize = 8;
