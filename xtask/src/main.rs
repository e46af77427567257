//! Project tasks: checks and measurements that are too slow or too wordy for `cargo test`.

mod accuracy;
mod compare;
mod gcd;
mod package;
mod python;
mod recovery;
mod scaling;
mod semver;
mod shell;
mod verify;

use std::process::ExitCode;

use clap::Parser;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Check the paper's examples through the public API
    Verify,
    /// Measure how often each method recovers planted curves
    Accuracy(accuracy::Args),
    /// Compare builds of the command on the same planted curves
    Recovery(recovery::Args),
    /// Measure the gcd's errors on Zeng's tests, beside those published for uvGCD
    Gcd,
    /// Time the command against exact algebra on FLINT
    Compare,
    /// Measure how time grows with the degree and falls with a second thread
    Scaling,
    /// Package every crate and the Python package, then install and use them outside the checkout
    Package,
    /// Time a call from Python against one from Rust
    Overhead,
    /// Check that the public API of a release still stands
    Semver(semver::Args),
}

impl Task {
    /// Whether the task times the libraries, or runs them for long, in its own process.
    fn needs_optimising(&self) -> bool {
        matches!(self, Task::Accuracy(_) | Task::Scaling | Task::Compare | Task::Overhead)
    }
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        task if task.needs_optimising() && cfg!(debug_assertions) => shell::rerun_optimised(),
        Task::Verify => verify::run(),
        Task::Accuracy(args) => accuracy::run(&args),
        Task::Recovery(args) => recovery::run(&args),
        Task::Gcd => gcd::run(),
        Task::Compare => compare::run(),
        Task::Scaling => scaling::run(),
        Task::Package => package::run(),
        Task::Overhead => python::overhead(),
        Task::Semver(args) => semver::run(&args),
    };
    result
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
