//! The first stage: taking out of an input what computing it has left there.

pub(crate) mod debris;
pub(crate) mod factors;
pub(crate) mod terms;
pub(crate) mod trim;
