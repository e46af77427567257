//! Builds of the command compared on the same planted curves: what each recovers, and at what cost.

mod families;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

use crate::Result;
use families::Case;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The builds of `reparam`. Each is compared with the first
    #[arg(required = true)]
    builds: Vec<PathBuf>,
    /// The seed of the curves
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of curves, as a multiple of the usual one
    #[arg(long, default_value_t = 1.0)]
    scale: f64,
    /// Count instructions with Valgrind, which is slow but repeatable, in place of the time
    #[arg(long)]
    operations: bool,
    /// Keep the records in this folder
    #[arg(long)]
    keep: Option<PathBuf>,
}

/// One build on one family.
struct Run {
    /// For each curve, whether its Q has at most the planted degree.
    recovered: Vec<bool>,
    /// Microseconds, or thousands of instructions.
    cost: f64,
}

pub(crate) fn run(args: &Args) -> Result {
    let scratch = tempfile::tempdir()?;
    let folder = args.keep.as_deref().unwrap_or(scratch.path());
    fs::create_dir_all(folder)?;
    let unit = if args.operations { "thousand instructions" } else { "µs" };
    println!("Recovered (won and lost against the first build), and {unit} a curve.\n");
    let names = Vec::from_iter(args.builds.iter().map(|build| build.display().to_string()));
    println!(
        "| Family | Curves | {} |\n|---|---|{}",
        names.join(" | "),
        "---|".repeat(names.len())
    );
    for family in &families::ALL {
        let cases = family.cases(args.seed, args.scale);
        let records = folder.join(family.name.replace(' ', "-")).with_extension("jsonl");
        fs::write(
            &records,
            String::from_iter(cases.iter().map(|case| format!("{}\n", case.record))),
        )?;
        let mut runs = Vec::new();
        for build in &args.builds {
            runs.push(solve(build, &records, &cases, args.operations)?);
        }
        let cells = Vec::from_iter(runs.iter().map(|run| cell(run, &runs[0])));
        println!("| {} | {} | {} |", family.name, cases.len(), cells.join(" | "));
    }
    Ok(())
}

fn cell(run: &Run, first: &Run) -> String {
    let pairs = || run.recovered.iter().zip(&first.recovered);
    let recovered = pairs().filter(|(now, _)| **now).count();
    let won = pairs().filter(|(now, before)| now > before).count();
    let lost = pairs().filter(|(now, before)| now < before).count();
    format!("{recovered} (+{won} −{lost}), {:.1}", run.cost / run.recovered.len() as f64)
}

fn solve(build: &Path, records: &Path, cases: &[Case], counts_operations: bool) -> Result<Run> {
    let mut command = Command::new(if counts_operations { Path::new("valgrind") } else { build });
    if counts_operations {
        command.args(["--tool=callgrind", "--callgrind-out-file=/dev/null"]).arg(build);
    }
    command.arg("solve").arg(records).args(["--json", "--threads=1"]);
    let start = Instant::now();
    let done = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    let cost = if counts_operations {
        let log = String::from_utf8(done.stderr)?;
        let count = log.lines().find_map(|line| line.split_once("Collected :"));
        count.ok_or("Valgrind gave no count")?.1.trim().parse::<f64>()? / 1e3
    } else {
        start.elapsed().as_secs_f64() * 1e6
    };
    let mut recovered = Vec::new();
    for (line, case) in String::from_utf8(done.stdout)?.lines().zip(cases) {
        let degree = degree_of_q(&serde_json::from_str(line)?);
        recovered.push(degree.is_some_and(|degree| degree <= case.outer));
    }
    if recovered.len() < cases.len() {
        return Err(format!("{} did not answer every record", build.display()).into());
    }
    Ok(Run { recovered, cost })
}

/// `None` if the answer is an error.
fn degree_of_q(answer: &Value) -> Option<usize> {
    let parts = answer["q"].as_array()?.iter().flat_map(|x| [&x["num"], &x["den"]]);
    parts.filter_map(|part| part.as_array()?.len().checked_sub(1)).max()
}
