//! Runs of whole spans that are one line, circle or ellipse. Nothing here is proved.

use std::ops::Range;

use super::fit::{self, Fit};
use super::path::Path;
use super::primitive::Kind;

/// A fit may miss the samples by this share of the tolerance. The rest is for what lies between.
const MEASURED_SHARE: f64 = 0.9;

/// A less simple kind is taken only if it makes the run this much longer, or ends the section.
const WORTH_A_KIND: f64 = 1.5;

/// A primitive this short, in tolerances, has no direction.
const POINT: f64 = 1e-6;

pub(super) struct Run {
    pub(super) spans: Range<usize>,
    /// `None` for a single span that is none of the kinds.
    pub(super) fit: Option<Fit>,
}

/// The section as runs of these kinds, simplest first.
pub(super) fn cover(path: &Path<'_>, section: Range<usize>, kinds: &[Kind]) -> Vec<Run> {
    let whole = kinds.iter().find_map(|&kind| fitted(path, kind, section.clone()));
    if whole.is_some() || section.len() == 1 {
        return vec![Run { spans: section, fit: whole }];
    }
    let mut runs: Vec<Run> = Vec::new();
    let mut start = section.start;
    while start < section.end {
        let mut run = longest(path, start..section.end, kinds);
        start = run.spans.end;
        if let Some(last) = runs.last_mut() {
            move_joint_back(path, last, &mut run);
        }
        runs.push(run);
    }
    runs
}

/// A fit to these spans that leaves and arrives as the curve does. One span by itself is no
/// ellipse here: simplifying it finds conics of every kind.
fn fitted(path: &Path<'_>, kind: Kind, spans: Range<usize>) -> Option<Fit> {
    if kind == Kind::Ellipse && spans.len() == 1 {
        return None;
    }
    let fit = fit::through(kind, path.samples(spans.clone()), MEASURED_SHARE * path.tolerance)?;
    passes_its_gates(path, spans, &fit).then_some(fit)
}

/// Whether a fit to these spans leaves and arrives as the curve does.
pub(super) fn passes_its_gates(path: &Path<'_>, spans: Range<usize>, fit: &Fit) -> bool {
    let ([leaving, reaching], [first, last]) = (path.gates(spans), fit.primitive.tangents());
    let is_a_point = fit.primitive.length <= POINT * path.tolerance;
    is_a_point || leaving.admits(first) && reaching.admits(last)
}

/// The largest count from `first` up to `most` that has a result, by doubling and then bisection.
pub(super) fn most_that_fit<T>(
    first: usize,
    most: usize,
    mut attempt: impl FnMut(usize) -> Option<T>,
) -> Option<(usize, T)> {
    let (mut best, mut trial, mut fails) = ((first, attempt(first)?), first, most + 1);
    loop {
        trial = if fails > most { (2 * trial).min(most) } else { best.0.midpoint(fails) };
        if trial <= best.0 {
            return Some(best);
        }
        match attempt(trial) {
            Some(found) => best = (trial, found),
            None => fails = trial,
        }
    }
}

/// The longest run at the start of these spans, by doubling and then bisection.
fn longest(path: &Path<'_>, spans: Range<usize>, kinds: &[Kind]) -> Run {
    let mut best = Run { spans: spans.start..spans.start + 1, fit: None };
    for &kind in kinds {
        let beaten = if best.fit.is_some() { best.spans.len() } else { 0 };
        if beaten == spans.len() {
            break;
        }
        let least = 1 + usize::from(kind == Kind::Ellipse);
        let first = ((WORTH_A_KIND * beaten as f64).ceil() as usize).max(least).min(spans.len());
        let run = |count: usize| spans.start..spans.start + count;
        if let Some((count, fit)) =
            most_that_fit(first, spans.len(), |count| fitted(path, kind, run(count)))
        {
            best = Run { spans: run(count), fit: Some(fit) };
        }
    }
    best
}

/// The longest run overshoots the place where the curve changes its shape, until it misses by the
/// whole tolerance. This gives spans back to the next run while the two fit better together.
fn move_joint_back(path: &Path<'_>, first: &mut Run, second: &mut Run) {
    let mut step = 1;
    while step > 0
        && let (Some(before), Some(after)) = (first.fit, second.fit)
    {
        let joint = first.spans.end.saturating_sub(step);
        let (left, right) = (first.spans.start..joint, joint..second.spans.end);
        if !left.is_empty()
            && let Some(new_after) = fitted(path, after.primitive.kind, right.clone())
            && let Some(new_before) = fitted(path, before.primitive.kind, left.clone())
            && new_before.miss + new_after.miss < before.miss + after.miss
        {
            *first = Run { spans: left, fit: Some(new_before) };
            *second = Run { spans: right, fit: Some(new_after) };
            step *= 2;
        } else {
            step /= 2;
        }
    }
}
