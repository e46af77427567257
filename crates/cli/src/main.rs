//! The `reparam` command: files, reports and plots. The mathematics is in the libraries.

mod args;
mod batch;
mod decompose;
mod gcd;
mod implicitize;
mod input;
mod invert;
mod json;
mod progress;
mod remarks;
mod reply;
mod simplify;
mod solve;
mod staged;
mod stop;
mod surface;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use input::Source;
use reply::Style;
use stop::Stop;

fn run(cli: &Cli) -> Result<bool, Stop> {
    let threads = cli.threads.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().map_err(|error| {
        Stop::Usage(format!("cannot start the threads: {error}; ask for fewer"))
    })?;
    let none = batch::Outputs::default();
    let style = match (cli.json, cli.latex) {
        (true, _) => Style::Json,
        (_, true) => Style::Latex,
        _ => Style::Plain,
    };
    match &cli.command {
        Command::Solve(args) => {
            let outputs =
                batch::Outputs { input: args.file.as_deref(), plot: args.plot.as_deref(), ..none };
            staged::check_distinct(args.file.as_deref(), outputs.plot)?;
            let source = Source::of_records(args.file.as_deref(), args.curve.is_some())?;
            batch::run(source, style, outputs, |raw, reply| solve::answer(args, raw, reply))
        }
        Command::Simplify(args) => {
            let outputs = batch::Outputs {
                answers: args.output.as_deref(),
                input: args.file.as_deref(),
                plot: args.plot.as_deref(),
                ..none
            };
            staged::check_distinct(args.file.as_deref(), outputs.plot)?;
            staged::check_distinct(outputs.answers, outputs.plot)?;
            let mut source = Source::open(args.file.as_deref(), args.curve.is_some())?;
            if source.is_drawing()? {
                return simplify::file::run(source, args, cli.json);
            }
            // An answer is not a spline record, so writing it over the input would lose the input.
            staged::check_distinct(args.file.as_deref(), outputs.answers)?;
            let drawing = args.new_drawing().map(|name| (name, &args.request));
            let outputs = batch::Outputs {
                answers: outputs.answers.filter(|_| drawing.is_none()),
                drawing,
                ..outputs
            };
            batch::run(source, style, outputs, |raw, reply| simplify::answer(args, raw, reply))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "reparam", &mut script);
            std::io::stdout().write_all(&script).map(|()| true).map_err(Stop::writing)
        }
        Command::Decompose(args) => {
            let source = Source::of_records(args.file.as_deref(), args.function.is_some())?;
            batch::run(source, style, none, |raw, reply| decompose::answer(args, raw, reply))
        }
        Command::Surface(args) => {
            let outputs =
                batch::Outputs { input: args.file.as_deref(), plot: args.plot.as_deref(), ..none };
            staged::check_distinct(args.file.as_deref(), outputs.plot)?;
            let source = Source::of_records(args.file.as_deref(), args.typed.is_some())?;
            batch::run(source, style, outputs, |raw, reply| surface::answer(args, raw, reply))
        }
        Command::Invert(args) => {
            let source = Source::of_records(args.file.as_deref(), args.curve.is_some())?;
            batch::run(source, style, none, |raw, reply| invert::answer(args, raw, reply))
        }
        Command::Gcd(args) => {
            let source = Source::of_records(args.file.as_deref(), false)?;
            batch::run(source, style, none, |raw, reply| gcd::answer(args, raw, reply))
        }
        Command::Implicitize(args) => {
            let source = Source::of_records(
                args.file.as_deref(),
                args.curve.is_some() || args.typed.is_some(),
            )?;
            batch::run(source, style, none, |raw, reply| implicitize::answer(args, raw, reply))
        }
    }
}

/// The parser's own messages quote the arguments, which may hold control characters.
fn arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let is_control = |c: char| c.is_control() && c != '\n';
        if !std::env::args_os().any(|argument| argument.to_string_lossy().contains(is_control)) {
            error.exit();
        }
        for line in error.to_string().lines() {
            stop::report(format_args!("{}", reply::printable(line)));
        }
        std::process::exit(error.exit_code())
    })
}

fn main() -> ExitCode {
    let (message, status) = match run(&arguments()) {
        Ok(true) | Err(Stop::PipeClosed) => return ExitCode::SUCCESS,
        Ok(false) => return ExitCode::FAILURE,
        Err(Stop::Failed(message)) => (message, 1),
        Err(Stop::Usage(message)) => (message, 2),
    };
    stop::report(format_args!("error: {}", reply::printable(&message)));
    ExitCode::from(status)
}
