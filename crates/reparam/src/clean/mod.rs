//! The first stage: taking out of an input what computing it has left there.

pub(crate) mod factors;
pub(crate) mod negligible;
pub(crate) mod terms;
pub(crate) mod trim;
