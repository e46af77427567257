//! Output files, which appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::stop::Stop;

/// The names of standard output.
const STDOUT: [&str; 4] = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];

/// Names in these folders stand for files that are already open, perhaps for appending.
const DESCRIPTORS: [&str; 3] = ["/dev/stderr", "/dev/fd", "/proc/self/fd"];

/// Links are followed this far.
const MAX_LINKS: usize = 40;

#[derive(Clone, Copy, PartialEq)]
enum Delivery {
    /// The temporary file is renamed over the target.
    Replace,
    /// It is copied to the end of a device, a pipe or an open file.
    Append,
    Stdout,
}

/// A temporary file for a target. Dropping it leaves the target as it was.
pub(crate) struct Staged {
    file: NamedTempFile,
    target: PathBuf,
    delivery: Delivery,
}

fn cannot_write(target: &Path, cause: impl std::fmt::Display) -> Stop {
    Stop::Failed(format!(
        "cannot write {}: {cause}; choose a file in a folder that you can write to",
        target.display()
    ))
}

/// What a name stands for. Links are followed, so that one is written through and not replaced.
fn resolve(path: &Path) -> (PathBuf, Delivery) {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if STDOUT.iter().any(|name| path.as_os_str() == *name) {
            return (STDOUT[0].into(), Delivery::Stdout);
        }
        if DESCRIPTORS.iter().any(|folder| path.starts_with(folder)) {
            return (path, Delivery::Append);
        }
        let Ok(link) = fs::read_link(&path) else { break };
        path = path.with_file_name("").join(link);
    }
    let in_folder = || {
        Some(fs::canonicalize(Path::new(".").join(path.parent()?)).ok()?.join(path.file_name()?))
    };
    let is_stream = fs::metadata(&path).is_ok_and(|existing| !existing.is_file());
    (in_folder().unwrap_or(path), if is_stream { Delivery::Append } else { Delivery::Replace })
}

/// Refuses to let one file serve two purposes.
pub(crate) fn check_distinct(first: Option<&Path>, second: Option<&Path>) -> Result<(), Stop> {
    match first.zip(second) {
        Some((a, b)) if resolve(a) == resolve(b) && resolve(b).1 == Delivery::Replace => {
            Err(Stop::Usage(format!(
                "{} is named twice and would be overwritten; choose another name",
                b.display()
            )))
        }
        _ => Ok(()),
    }
}

impl Staged {
    pub(crate) fn new(name: &Path) -> Result<Self, Stop> {
        let (target, delivery) = resolve(name);
        let written = name.to_string_lossy();
        if written.trim_end_matches('.').ends_with(std::path::is_separator)
            || delivery != Delivery::Stdout && name.is_dir()
        {
            return Err(cannot_write(name, "it names a folder"));
        }
        let failed = |error: io::Error| cannot_write(name, error.kind());
        if delivery != Delivery::Replace {
            return Ok(Self { file: NamedTempFile::new().map_err(failed)?, target, delivery });
        }
        let permissions = fs::metadata(&target).ok().map(|existing| existing.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(cannot_write(name, "it is read-only"));
        }
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let file =
            builder.tempfile_in(target.parent().unwrap_or(Path::new("."))).map_err(failed)?;
        permissions.map_or(Ok(()), |own| file.as_file().set_permissions(own)).map_err(failed)?;
        Ok(Self { file, target, delivery })
    }

    pub(crate) fn holding(target: &Path, bytes: &[u8]) -> Result<Self, Stop> {
        let mut staged = Self::new(target)?;
        staged.append(bytes).map(|()| staged)
    }

    /// The plot of the record with this number: `out.svg` for the first, then `out-2.svg` and so
    /// on. Those names were not given, so they replace nothing but an earlier plot, and none of the run's
    /// `other` files.
    pub(crate) fn plot(
        first: &Path,
        number: usize,
        plot: &str,
        other: [Option<&Path>; 3],
    ) -> Result<Self, Stop> {
        if number == 1 || resolve(first).1 != Delivery::Replace {
            return Self::holding(first, plot.as_bytes());
        }
        let mut name = first.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}."));
        name.push(first.extension().unwrap_or("svg".as_ref()));
        let path = first.with_file_name(name);
        other.into_iter().try_for_each(|other| check_distinct(other, Some(&path)))?;
        let is_plot = |existing: fs::Metadata| {
            existing.is_file()
                && fs::read_to_string(&path).is_ok_and(|text| plot::is_picture(&text))
        };
        if fs::symlink_metadata(&path).is_ok_and(|existing| !is_plot(existing)) {
            return Err(Stop::Failed(format!(
                "the plot of record {number} would overwrite {}, which is no plot; choose another name for --plot",
                path.display()
            )));
        }
        Self::holding(&path, plot.as_bytes())
    }

    pub(crate) fn is_stdout(&self) -> bool {
        self.delivery == Delivery::Stdout
    }

    pub(crate) fn append(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.file.write_all(bytes).map_err(|error| cannot_write(&self.target, error))
    }

    /// Delivers the file to its target.
    pub(crate) fn commit(self) -> Result<(), Stop> {
        let Self { mut file, target, delivery } = self;
        let mut copy_to = |sink: &mut dyn Write| {
            file.rewind()?;
            io::copy(&mut file, sink)?;
            sink.flush()
        };
        match delivery {
            Delivery::Stdout => return copy_to(&mut io::stdout()).map_err(Stop::writing),
            Delivery::Append => {
                File::options().append(true).open(&target).and_then(|mut sink| copy_to(&mut sink))
            }
            Delivery::Replace => {
                file.as_file().sync_all().and_then(|()| Ok(file.persist(&target).map(drop)?))
            }
        }
        .map_err(|error| cannot_write(&target, error))
    }
}
