//! From bytes to records: decoding (`source`), splitting (`split`, `typed`), then fields
//! (`record`) and their numbers (`number`).

mod buffer;
mod curve;
mod either;
mod number;
mod quick;
mod record;
mod source;
mod split;
mod typed;

pub(crate) use curve::{CurveField, PolyField};
pub(crate) use either::{Either, MaybeExact, read_either};
pub(crate) use number::{Count, End, Float, Number, Real};
pub(crate) use record::{Fields, read};
pub(crate) use source::Source;
pub(crate) use split::{Batch, Raw};
