//! The command line.

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand};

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
#[command(defer = true)]
pub(crate) enum Command {
    /// Find a lower-degree Q and a map R with P ≈ Q(R)
    Solve(Solve),
    /// Turn splines, or those of a DXF or SVG file, into lines, arcs and curves of lower degree
    Simplify(Simplify),
    /// Find the approximate greatest common divisor of polynomials
    Gcd(Gcd),
    /// Find the equation of least degree of a plane curve or a surface
    Implicitize(Implicitize),
    /// Find the parameters that give a point, and the formula that inverts a curve
    Invert(Invert),
    /// Write one function as a chain of functions, f = g(h)
    Decompose(Decompose),
    /// Reduce a surface or a Bézier patch that is traced several times, and estimate how often
    Surface(Surface),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(reparam completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args, Debug)]
#[group(skip)]
#[command(after_help = r#"Examples:
  reparam solve --curve "(t^2 + 0.00001t, t^4 + 1)" --tolerance 1e-4 --interval -1,1 --plot out.svg
  reparam solve --curve "x = t + 1/t, y = t^2 + 1/t^2" --exact
  reparam solve --curve "(cos 2t, -sin t)"
  echo '{"curve": [{"num": [0,0,1]}, {"num": [1], "den": [1,0,0,0,1]}]}' | reparam solve --json

Coefficients ascend. Each is a number, [re, im], or a string such as "1/3"."#)]
pub(crate) struct Solve {
    /// The curves, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// A curve typed as text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) curve: Option<String>,
    #[command(flatten)]
    pub(crate) request: jobs::solve::Solve,
    /// Draw the curves and their deviation; later records go to OUT-2.svg and so on
    #[arg(long, value_name = "OUT.svg")]
    pub(crate) plot: Option<PathBuf>,
}

#[derive(Args, Debug)]
#[group(skip)]
#[command(after_help = r#"Examples:
  reparam simplify part.dxf --arcs --output cut.dxf
  reparam simplify chords.dxf --arcs --polylines --max-deviation 0.02mm --output arcs.dxf
  reparam simplify drawing.svg --join --max-deviation 0.01 --output smaller.svg
  reparam simplify glyph.svg --max-degree 2 --max-deviation 0.5 --output quadratics.svg
  reparam simplify --curve "(t, t^3 + 0.01t^7)" --interval -1,1 --single --max-deviation 0.02
  reparam simplify --curve "(t, t^3)" --interval -1,1 --arcs --max-deviation 1e-3
  echo '{"points": [[0,0], [3,3], [-1,-1], [2,2]]}' | reparam simplify

A record has "points" in 2D or 3D, and perhaps "weights", "knots" and "degree"."#)]
pub(crate) struct Simplify {
    /// A DXF or SVG file, spline records, or - for standard input
    pub(crate) file: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) request: jobs::simplify::Simplify,
    /// A curve typed as text, in place of control points
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) curve: Option<String>,
    /// Write the new drawing, or the answers, here; those to records are drawn if it ends in .dxf or
    /// .svg. Nothing is written if the run fails
    #[arg(long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Draw the curves before and after; later records go to OUT-2.svg and so on
    #[arg(long, value_name = "OUT.svg")]
    pub(crate) plot: Option<PathBuf>,
}

impl Simplify {
    /// The name of the drawing that the answers to records go into, if they do.
    pub(crate) fn new_drawing(&self) -> Option<&Path> {
        self.output.as_deref().filter(|name| drawing::Format::of_name(name).is_some())
    }
}

#[derive(Args, Debug)]
#[group(skip)]
#[command(after_help = r#"Examples:
  echo '{"f": [-1, 0, 1], "g": [1.000001, 2, 1]}' | reparam gcd --tolerance 1e-5
  echo '(t^2 - 1, t^3 - 1, t^4 - 1)' | reparam gcd
  echo '(t - 1)^3 (t + 0.1)^2' | reparam gcd --squarefree

A record has "f" and "g", or a list of "polynomials". Coefficients ascend."#)]
pub(crate) struct Gcd {
    /// The polynomials, or - for standard input
    pub(crate) file: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) request: jobs::gcd::Gcd,
}

#[derive(Args, Debug)]
#[group(skip)]
#[command(after_help = r#"Examples:
  reparam implicitize --curve "((t^4 - 1)/(t^4 + 1), 2t^2/(t^4 + 1))"
  reparam implicitize --surface "((3 + cos v) cos u, (3 + cos v) sin u, sin v)""#)]
pub(crate) struct Implicitize {
    /// The curves, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// A curve typed as text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) curve: Option<String>,
    /// A surface typed as text, in two variables, perhaps with sines and cosines
    #[arg(
        id = "typed",
        long = "surface",
        value_name = "TEXT",
        allow_hyphen_values = true,
        conflicts_with = "curve"
    )]
    pub(crate) typed: Option<String>,
    #[command(flatten)]
    pub(crate) request: jobs::implicitize::Implicitize,
}

#[derive(Args, Debug)]
#[group(skip)]
#[command(after_help = r#"Examples:
  reparam invert --curve "(t^2 - 1, t^3 - t)" --at 0,0 --at '3,?'
  echo '{"points": [[0,0], [1,2], [2,0]], "at": [[1, 3]]}' | reparam invert --json"#)]
pub(crate) struct Invert {
    /// The curves or splines, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// A curve typed as text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) curve: Option<String>,
    #[command(flatten)]
    pub(crate) request: jobs::invert::Invert,
}

#[derive(Args, Debug)]
#[group(skip)]
#[command(after_help = r#"Examples:
  reparam decompose --function "t^6 + 3t^4 + 3.0000001t^2" --tolerance 1e-6
  echo '{"f": {"num": [1, 0, 0, 0, 1], "den": [0, 0, 1]}}' | reparam decompose --json"#)]
pub(crate) struct Decompose {
    /// The functions, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// A polynomial or a rational function typed as text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) function: Option<String>,
    #[command(flatten)]
    pub(crate) request: jobs::decompose::Decompose,
}

#[derive(Args, Debug)]
#[group(skip)]
#[command(after_help = r#"Example:
  reparam surface --surface "(u^2, v^3, u^2 v^3 + u^4)" --box -1,1,-1,1 --plot out.svg

A record's "surface" is text, or coordinates {"num": M, "den": M}, where row i and column j of M
multiply u^i v^j."#)]
pub(crate) struct Surface {
    /// The surfaces, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// A surface typed as text, in two variables
    #[arg(id = "typed", long = "surface", value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) typed: Option<String>,
    #[command(flatten)]
    pub(crate) request: jobs::surface::Surface,
    /// Draw the parameter lines and the deviation; later records go to OUT-2.svg and so on
    #[arg(long, value_name = "OUT.svg")]
    pub(crate) plot: Option<PathBuf>,
}
