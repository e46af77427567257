//! Makes a DXF or SVG file of lines and arcs, and prints it. Without an argument it takes a small drawing.

use std::io::Write;

use drawing::{Mode, Options};

const LEAF: &str = "<svg><path d='M0 0C20 30 60 30 80 0C60 -20 20 -20 0 0Z'/></svg>";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let given = match std::env::args_os().nth(1) {
        Some(file) => std::fs::read(file)?,
        None => LEAF.into(),
    };
    let done = drawing::simplify(&given, &Options::new().mode(Mode::Arcs).max_deviation(0.05))?;

    std::io::stdout().write_all(&done.bytes)?;
    eprintln!("\n{} curves rewritten, proved within {:.2e}", done.rewritten, done.deviation());
    for left in &done.left {
        eprintln!("line {} is left: {}", left.line, left.reason);
    }
    Ok(())
}
