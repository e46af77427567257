//! From bytes to records: decoding (`source`), splitting (`split`), then fields (`record`).

mod buffer;
mod quick;
mod record;
mod source;
mod split;

pub(crate) use record::{Record, read, read_either};
pub(crate) use source::Source;
pub(crate) use split::{Batch, Raw};
