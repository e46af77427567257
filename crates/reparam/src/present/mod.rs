//! The last stage: numbers that read well, and the tolerance that would have worked.

mod digits;
mod hint;

pub(crate) use digits::tidied;
pub use hint::Hint;
pub(crate) use hint::hint;
