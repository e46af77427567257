//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use serde::Deserialize;

use crate::input::End;

/// Lowers the degree of rational curves that trace their shape more than once, even when their
/// coefficients are rounded, and proves how far the result is from the original.
#[derive(Debug, Parser)]
#[command(
    name = "reparam",
    version,
    after_help = "\
Examples:
  reparam solve --curve \"(t^2, t^4 + 1)\"
  reparam solve curves.jsonl --tolerance 1e-4 --json
  reparam simplify part.dxf --arcs --output cut.dxf

Input is a JSON record, an array of them, JSON Lines, or curves typed as text. A record's own
field wins over the flag of the same name. The exit status is 0, 1 if any record failed, or 2 for
wrong usage."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Print one line of JSON for each record, in input order
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Print formulas as LaTeX
    #[arg(long, global = true, conflicts_with = "json")]
    pub(crate) latex: bool,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Find a lower-degree Q and a map R with P ≈ Q(R)
    Solve(Solve),
    /// Turn splines, or those of a DXF or SVG file, into lines, arcs and curves of lower degree
    Simplify(Simplify),
    /// Find the approximate greatest common divisor of polynomials
    Gcd(Gcd),
    /// Reduce a plane curve, then find its equation of least degree
    Implicitize(Implicitize),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(reparam completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Digits {
    /// The fewest that keep the distance within 1.1 times its value, and the points within twice
    Short,
    /// All that were computed
    Full,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Method {
    /// The nearest improper curve, verified to be within the tolerance
    Nearest,
    /// Steps 1 to 8 of arXiv:1305.2461; the distance may exceed the tolerance
    Paper,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Frame {
    /// Near as given, with origins and units taken from the input itself, and in its points
    Own,
    /// Near as given: the distance alone decides
    Given,
}

impl Frame {
    /// The record's frame, or else that of the flag.
    pub(crate) fn chosen(field: Option<Self>, flag: Option<Self>) -> poly::Frame {
        if field.or(flag) == Some(Self::Given) { poly::Frame::Given } else { poly::Frame::Own }
    }
}

#[derive(Args, Debug)]
#[command(after_help = r#"Examples:
  reparam solve --curve "(t^2 + 0.00001t, t^4 + 1)" --tolerance 1e-4 --interval -1,1 --plot out.svg
  reparam solve --curve "x = t + 1/t, y = t^2 + 1/t^2" --exact
  echo '{"curve": [{"num": [0,0,1]}, {"num": [1], "den": [1,0,0,0,1]}]}' | reparam solve --json

Coefficients ascend. Each is a number, [re, im], or a string such as "1/3"."#)]
pub(crate) struct Solve {
    /// The curves, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// A curve typed as text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) curve: Option<String>,
    /// The largest relative change in the coefficients that is accepted [default: 1e-8]
    #[arg(long, value_name = "E", value_parser = positive, allow_hyphen_values = true)]
    pub(crate) tolerance: Option<f64>,
    /// Where an answer must be near [default: own]
    #[arg(long, value_enum)]
    pub(crate) frame: Option<Frame>,
    /// Find the nearest curve of this index, however far
    #[arg(long, value_name = "L", value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) index: Option<u32>,
    /// List each possible index with its distance
    #[arg(long)]
    pub(crate) candidates: bool,
    /// The algorithm [default: nearest]
    #[arg(long, value_enum)]
    pub(crate) method: Option<Method>,
    /// Read the coefficients without rounding, and solve exactly
    #[arg(long, conflicts_with_all = ["index", "candidates", "method", "tolerance"])]
    pub(crate) exact: bool,
    /// Prove a bound on |P(t) - Q(R(t))| for t from A to B; either may be inf
    #[arg(long, value_name = "A,B", value_parser = interval, allow_hyphen_values = true)]
    pub(crate) interval: Option<[End; 2]>,
    /// Prove how far either curve is from the other inside this window, poles included
    #[arg(long, value_name = "X0,X1,Y0,Y1", value_parser = window, allow_hyphen_values = true)]
    pub(crate) window: Option<[End; 4]>,
    /// Prove a distance within which no improper curve of this degree or lower lies
    #[arg(long)]
    pub(crate) certify: bool,
    /// The digits of Q and R [default: short, or full with --json]
    #[arg(long, value_enum)]
    pub(crate) digits: Option<Digits>,
    /// Draw the curves and their deviation; later records go to OUT-2.svg and so on
    #[arg(long, value_name = "OUT.svg")]
    pub(crate) plot: Option<PathBuf>,
}

#[derive(Args, Debug)]
#[command(after_help = r#"Examples:
  reparam simplify part.dxf --arcs --output cut.dxf
  reparam simplify drawing.svg --join --max-deviation 0.01 --output smaller.svg
  reparam simplify --curve "(t, t^3)" --interval -1,1 --arcs --max-deviation 1e-3
  echo '{"points": [[0,0], [3,3], [-1,-1], [2,2]]}' | reparam simplify

A record has "points" in 2D or 3D, and perhaps "weights", "knots" and "degree"."#)]
pub(crate) struct Simplify {
    /// A DXF or SVG file, spline records, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// The largest distance accepted, in the drawing's units [default: 1e-6 of a curve's size;
    /// 0.01 mm in DXF]
    #[arg(long, value_name = "D", value_parser = positive, allow_hyphen_values = true)]
    pub(crate) max_deviation: Option<f64>,
    /// Make one segment of each run of spans that is one line, circular arc or elliptic arc
    #[arg(long)]
    pub(crate) join: bool,
    /// Make the whole curve of lines and circular arcs, as few as can be found
    #[arg(long)]
    pub(crate) arcs: bool,
    /// A curve typed as text, in place of control points
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) curve: Option<String>,
    /// The parameters of a typed curve
    #[arg(long, value_name = "A,B", value_parser = interval, allow_hyphen_values = true)]
    pub(crate) interval: Option<[End; 2]>,
    /// Write the new drawing, or the answers, here; nothing is written if the run fails
    #[arg(long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Draw the curves before and after; later records go to OUT-2.svg and so on
    #[arg(long, value_name = "OUT.svg")]
    pub(crate) plot: Option<PathBuf>,
}

impl Simplify {
    /// What a record's fields, or else the flags, ask for. Arcs go further than joining.
    pub(crate) fn mode(&self, join: Option<bool>, arcs: Option<bool>) -> drawing::Mode {
        if arcs.unwrap_or(self.arcs && join != Some(true)) {
            drawing::Mode::Arcs
        } else if join.unwrap_or(self.join) {
            drawing::Mode::Join
        } else {
            drawing::Mode::Plain
        }
    }
}

#[derive(Args, Debug)]
#[command(after_help = r#"Examples:
  echo '{"f": [-1, 0, 1], "g": [1.000001, 2, 1]}' | reparam gcd --tolerance 1e-5
  echo '(t^2 - 1, t^3 - 1, t^4 - 1)' | reparam gcd
  echo '(t - 1)^3 (t + 0.1)^2' | reparam gcd --squarefree

A record has "f" and "g", or a list of "polynomials". Coefficients ascend."#)]
pub(crate) struct Gcd {
    /// The polynomials, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// The largest relative change in the coefficients that is accepted [default: 1e-8]
    #[arg(long, value_name = "E", value_parser = positive, allow_hyphen_values = true)]
    pub(crate) tolerance: Option<f64>,
    /// Find the nearest common divisor of this degree, however far
    #[arg(long, value_name = "K", conflicts_with = "tolerance")]
    pub(crate) degree: Option<usize>,
    /// Where an answer must be near [default: own]
    #[arg(long, value_enum)]
    pub(crate) frame: Option<Frame>,
    /// Take one polynomial, and find its distinct roots and their multiplicities
    #[arg(long)]
    pub(crate) squarefree: bool,
}

#[derive(Args, Debug)]
#[command(after_help = r#"Example:
  reparam implicitize --curve "((t^4 - 1)/(t^4 + 1), 2t^2/(t^4 + 1))""#)]
pub(crate) struct Implicitize {
    /// The curves, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// A curve typed as text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) curve: Option<String>,
    /// The largest relative change in the coefficients that is accepted [default: 1e-8]
    #[arg(long, value_name = "E", value_parser = positive, allow_hyphen_values = true)]
    pub(crate) tolerance: Option<f64>,
    /// Where an answer must be near [default: own]
    #[arg(long, value_enum)]
    pub(crate) frame: Option<Frame>,
    /// Read the coefficients without rounding, and give the exact equation
    #[arg(long, conflicts_with = "tolerance")]
    pub(crate) exact: bool,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| *value > 0.0 && value.is_finite())
        .ok_or("give a positive number, such as 1e-6")
}

fn interval(text: &str) -> Result<[End; 2], String> {
    let ends = text.trim_matches(['[', ']', '(', ')', ' ']).split_once(',');
    let (start, end) = ends.ok_or("give two numbers with a comma between them, such as -1,1")?;
    let [start, end]: [End; 2] = [start.parse()?, end.parse()?];
    poly::kernel::check_interval(&(start.0..=end.0)).map_err(|error| error.to_string())?;
    Ok([start, end])
}

fn window(text: &str) -> Result<[End; 4], String> {
    let ends = text.split(',').map(|end| end.trim_matches(['[', ']', '(', ')', ' ']).parse());
    let ends: Vec<End> = ends.collect::<Result<_, _>>()?;
    ends.try_into().map_err(|_| "give four numbers with commas, such as -10,10,-10,10".to_owned())
}
