//! Running other programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

/// The root of the checkout.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new("."))
}

/// The Cargo that is running this task, at the root of the checkout.
pub(crate) fn cargo() -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(root());
    command
}

/// What the command prints. It is an error if the command fails.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let done = command
        .stderr(Stdio::inherit())
        .output()
        .map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if done.status.success() {
        Ok(String::from_utf8(done.stdout)?)
    } else {
        Err(format!("{command:?} failed").into())
    }
}

/// Cargo's description of the workspace.
pub(crate) fn metadata() -> Result<serde_json::Value> {
    Ok(serde_json::from_str(&output(cargo().args([
        "metadata",
        "--no-deps",
        "--format-version=1",
    ]))?)?)
}

pub(crate) fn target_dir() -> Result<PathBuf> {
    Ok(metadata()?["target_directory"].as_str().ok_or("Cargo names no target directory")?.into())
}

/// Builds the command for release, and returns its path.
pub(crate) fn build_command() -> Result<PathBuf> {
    output(cargo().args(["build", "--quiet", "--release", "--package=reparam-cli"]))?;
    Ok(target_dir()?.join("release/reparam"))
}

/// Builds the tasks for release, and runs this one again with the same arguments.
pub(crate) fn rerun_optimised() -> Result {
    let mut command = cargo();
    command.args(["run", "--quiet", "--release", "--package=xtask", "--"]);
    if command.args(std::env::args_os().skip(1)).status()?.success() {
        Ok(())
    } else {
        Err("the optimised task failed".into())
    }
}

/// The least time of several runs, in seconds, and the result of the last.
pub(crate) fn fastest<T>(runs: usize, mut work: impl FnMut() -> Result<T>) -> Result<(f64, T)> {
    let mut timed = || {
        let start = Instant::now();
        work().map(|result| (start.elapsed().as_secs_f64(), result))
    };
    (1..runs)
        .try_fold(timed()?, |(least, _), _| timed().map(|(time, result)| (time.min(least), result)))
}
