//! A line on the terminal that shows a long run is alive.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

/// A run shorter than this shows nothing.
const QUIET: Duration = Duration::from_secs(1);

/// A counter of records, drawn on standard error if that is a terminal, and cleared when dropped.
pub(crate) fn start() -> ProgressBar {
    if !std::io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let status = move |state: &ProgressState, line: &mut dyn std::fmt::Write| {
        if state.elapsed() >= QUIET {
            let count = if state.pos() == 0 {
                "working".to_owned()
            } else {
                format!("{} records done", state.pos())
            };
            let _ = write!(line, "{count}, {} s", state.elapsed().as_secs());
        }
    };
    let style = ProgressStyle::with_template("{status}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let bar = ProgressBar::no_length()
        .with_style(style.with_key("status", status))
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(250));
    bar
}
