//! DXF: new entities replace old ones in their place, and every other byte is kept.

mod blocks;
mod chains;
mod chords;
mod compose;

mod curves;
mod document;
mod ends;
mod figure;
mod job;
mod lists;
mod lower;
mod outline;
mod placement;
mod read;
mod refit;
mod remains;
mod tags;
mod write;

use crate::{Error, Options, Simplified};
pub(crate) use compose::compose;
use document::Document;
use job::Job;
pub(crate) use tags::BINARY_MARK;
use tags::File;

/// Why an entity is not replaced.
enum Refusal {
    Left(String),
    Damaged(Error),
}

impl From<&str> for Refusal {
    fn from(reason: &str) -> Self {
        Self::Left(reason.to_owned())
    }
}

impl From<spline::Error> for Refusal {
    fn from(error: spline::Error) -> Self {
        Self::Left(error.to_string())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Damaged(error)
    }
}

pub(crate) fn simplify(bytes: &[u8], options: &Options) -> Result<Simplified, Error> {
    let file = File::read(bytes)?;
    let document = Document::new(&file);
    let mut job = Job::new(&document, options)?;
    if options.mode.lowers() {
        job.lower_splines()?
    } else {
        job.replace_curves()?
    }
    job.replace_chords();
    Ok(job.finish(&file))
}
