//! Streams records through a command: in parallel, in order, and in bounded memory.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc;

use indicatif::ProgressBar;
use rayon::prelude::*;

use crate::input::{Batch, Raw, Source};
use crate::progress;
use crate::reply::{Reply, Style, printable};
use crate::staged::Staged;
use crate::stop::{Stop, report};
use jobs::Failure;

/// Only this many records are drawn, each into a file of its own.
const MAX_PLOTS: usize = 100;

/// Only this many different warnings are shown.
const MAX_WARNINGS: usize = 100;

/// The files to write, besides standard output.
#[derive(Clone, Copy, Default)]
pub(crate) struct Outputs<'a> {
    /// The file that is read, which no plot may replace.
    pub(crate) input: Option<&'a Path>,
    pub(crate) answers: Option<&'a Path>,
    pub(crate) plot: Option<&'a Path>,
    /// A new drawing of the answers, and the flags that say how to write it.
    pub(crate) drawing: Option<(&'a Path, &'a jobs::simplify::Simplify)>,
}

/// What a run of consecutive records produced.
struct Answers {
    text: Vec<u8>,
    notes: Vec<Note>,
}

enum Note {
    /// A record failed, after this much of the text.
    Failed(usize, String),
    Warning(usize, String),
    Plot(usize, String),
    Drawn(Vec<spline::Segment<2>>),
}

/// Answers every record. Returns whether none failed; only then are files written.
pub(crate) fn run(
    source: Source,
    style: Style,
    outputs: Outputs<'_>,
    command: impl Fn(Raw<'_>, &mut Reply<'_>) -> Result<(), Failure> + Sync,
) -> Result<bool, Stop> {
    let (bar, is_json) = (progress::start(), style == Style::Json);
    let file = outputs.answers.map(Staged::new).transpose()?;
    let mut sink = Sink {
        is_json,
        outputs,
        file,
        plots: Vec::new(),
        drawn: Vec::new(),
        warned: BTreeSet::new(),
        failures: 0,
    };
    let shown = !bar.is_hidden();
    let answer = |mut answers: Answers, raw: Raw<'_>| {
        let wants_plot = outputs.plot.is_some() && raw.number <= MAX_PLOTS;
        answers.add(raw, style, wants_plot, &command);
        if shown {
            bar.inc(1);
        }
        answers
    };
    let mut count = 0;
    let answered = batches(source)?.map(|batch| {
        let batch = batch.map_err(Stop::reading)?;
        count += batch.len();
        let records = (0..batch.len()).into_par_iter().map(|i| batch.get(i));
        // Short runs keep every thread busy to the end of a batch.
        let runs = if rayon::current_num_threads() == 1 { 1 } else { 64 };
        // Rayon would halve even a lone run, whose text would then be copied together again.
        let records = records.with_min_len(batch.len() / runs / 2 + 1);
        // An answer is about as long as its record.
        let empty = || Answers { text: Vec::with_capacity(batch.size() / runs), notes: Vec::new() };
        Ok(records.with_max_len(batch.len() / runs + 1).fold(empty, answer).collect())
    });
    overlapped(answered, |runs: Result<Vec<Answers>, Stop>| sink.take(runs?, &bar))?;
    drop(bar);
    if count == 0 {
        report(format_args!("warning: the input holds no records"));
    } else if outputs.plot.is_some() && count > MAX_PLOTS {
        report(format_args!("warning: only the first {MAX_PLOTS} records were drawn"));
    }
    sink.finish(count)
}

/// Hands each item to `consume` until that fails. With several threads, one item is consumed while
/// the next is made.
fn overlapped<T: Send>(
    mut items: impl Iterator<Item = T>,
    consume: impl FnMut(T) -> Result<(), Stop> + Send,
) -> Result<(), Stop> {
    if rayon::current_num_threads() == 1 {
        return items.try_for_each(consume);
    }
    let (sender, receiver) = mpsc::sync_channel(1);
    std::thread::scope(|scope| {
        let consumer = scope.spawn(move || receiver.into_iter().try_for_each(consume));
        // A send fails only once the consumer has, and that is the error to report.
        let _ = items.try_for_each(move |item| sender.send(item));
        consumer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// The batches of the source. With several threads, the next is read while this one is answered.
fn batches(source: Source) -> Result<Box<dyn Iterator<Item = io::Result<Batch>>>, Stop> {
    let batches = source.batches()?;
    if rayon::current_num_threads() == 1 {
        return Ok(Box::new(batches));
    }
    let (sender, receiver) = mpsc::sync_channel(1);
    let read = move || batches.map(|batch| sender.send(batch)).find(Result::is_err);
    std::thread::Builder::new().spawn(read).map_err(Stop::reading)?;
    Ok(Box::new(receiver.into_iter()))
}

impl Answers {
    fn add(
        &mut self,
        raw: Raw<'_>,
        style: Style,
        wants_plot: bool,
        command: &impl Fn(Raw<'_>, &mut Reply<'_>) -> Result<(), Failure>,
    ) {
        let (start, is_json) = (self.text.len(), style == Style::Json);
        if !is_json && raw.number > 1 {
            self.text.push(b'\n');
        }
        let mut reply = Reply {
            out: &mut self.text,
            is_json,
            is_latex: style == Style::Latex,
            wants_plot,
            name: None,
            notes: jobs::Notes::default(),
            plot: None,
            drawn: None,
        };
        let result = command(raw, &mut reply);
        self.notes.extend(
            reply.notes.warnings.drain(..).map(|warning| Note::Warning(raw.number, warning)),
        );
        match result {
            Ok(()) => {
                for caveat in std::mem::take(&mut reply.notes.caveats).iter().filter(|_| !is_json) {
                    reply.say(format_args!("  note: {caveat}"));
                }
                self.notes.extend(reply.plot.map(|plot| Note::Plot(raw.number, plot)));
                self.notes.extend(reply.drawn.map(Note::Drawn));
            }
            Err(failure) => {
                reply.out.truncate(start);
                reply.notes.caveats.clear();
                if is_json {
                    reply.json().field("error", &failure);
                }
                let name = reply.title().map(|title| format!(" ({title})")).unwrap_or_default();
                self.notes.push(Note::Failed(
                    start,
                    format!("record {}{name}: {}", raw.number, printable(&failure.message)),
                ));
            }
        }
    }
}

struct Sink<'a> {
    is_json: bool,
    outputs: Outputs<'a>,
    file: Option<Staged>,
    plots: Vec<Staged>,
    drawn: Vec<Vec<spline::Segment<2>>>,
    warned: BTreeSet<String>,
    failures: usize,
}

impl Sink<'_> {
    fn take(&mut self, runs: Vec<Answers>, bar: &ProgressBar) -> Result<(), Stop> {
        bar.suspend(|| {
            let mut pending = Vec::new();
            for Answers { text, notes } in runs {
                let mut written = 0;
                for note in notes {
                    // An error on the terminal belongs between its neighbours' answers.
                    if let (Note::Failed(at, _), false) = (&note, self.is_json) {
                        pending.extend_from_slice(&text[std::mem::replace(&mut written, *at)..*at]);
                        self.write(&std::mem::take(&mut pending))?;
                    }
                    self.note(note)?;
                }
                if pending.is_empty() && written == 0 {
                    pending = text;
                } else {
                    pending.extend_from_slice(&text[written..]);
                }
            }
            self.write(&pending)
        })
    }

    fn write(&mut self, text: &[u8]) -> Result<(), Stop> {
        match &mut self.file {
            Some(file) => file.append(text),
            None => io::stdout().write_all(text).map_err(Stop::writing),
        }
    }

    fn note(&mut self, note: Note) -> Result<(), Stop> {
        match note {
            Note::Failed(_, message) => {
                self.failures += 1;
                if !self.is_json || self.file.is_some() {
                    report(format_args!("error: {message}"));
                }
            }
            Note::Warning(number, warning) => {
                if self.warned.len() < MAX_WARNINGS && self.warned.insert(warning.clone()) {
                    report(format_args!("warning: record {number}: {}", printable(&warning)));
                }
            }
            Note::Drawn(curve) => self.drawn.push(curve),
            Note::Plot(number, plot) => {
                let Outputs { input, answers, drawing, .. } = self.outputs;
                let others = [input, answers, drawing.map(|drawing| drawing.0)];
                let staged =
                    self.outputs.plot.map(|path| Staged::plot(path, number, &plot, others));
                self.plots.extend(staged.transpose()?);
            }
        }
        Ok(())
    }

    fn finish(mut self, count: usize) -> Result<bool, Stop> {
        if self.failures == 0 && count > 0 {
            if let Some((name, flags)) = self.outputs.drawing {
                let bytes = flags
                    .compose(&self.drawn, name)
                    .map_err(|failure| Stop::Failed(failure.message))?;
                self.file = Some(Staged::holding(name, &bytes)?);
            }
            self.file.into_iter().chain(self.plots).try_for_each(Staged::commit)?;
        } else if self.file.is_some() || self.outputs.drawing.is_some() || !self.plots.is_empty() {
            report(format_args!(
                "no file was written, since {} of {count} records failed",
                self.failures
            ));
        }
        Ok(self.failures == 0)
    }
}
