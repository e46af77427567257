//! One polynomial piece for one stretch of a course: fitted from a few starts, and then proved.

use super::course::Course;
use super::fit::Fit;
use super::proof;
use super::target::Target;
use crate::curve::knot_at;
use crate::segments::Segment;
use crate::segments::joint::Gate;
use crate::{Error, Shape};

/// A fit may miss its samples by this share of the tolerance. The rest is for the map of the proof.
const MEASURED_SHARE: f64 = 0.975;

/// The samples for each degree, and for each of the course's nodes up to the third number of samples.
const PER_DEGREE: usize = 6;
const PER_NODE: f64 = 0.5;
const MOST_FOR_NODES: usize = 128;

/// The times that a stretch is fitted again, each with the place where its proof failed as a sample.
const EXCHANGES: usize = 6;

/// Up to this degree each is tried in turn. Beyond it they rise by a quarter at a time.
const EVERY_DEGREE: usize = 12;

/// The stations at the ends of a stretch, and the directions in which its piece may leave and arrive.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub(super) stations: [f64; 2],
    pub(super) gates: [Gate; 2],
}

/// The nearest curve found for a stretch.
pub(super) struct Trial {
    pub(super) stretch: Stretch,
    target: Target,
    fit: Fit,
    /// The miss that is allowed.
    limit: f64,
}

impl Trial {
    pub(super) fn is_near(&self) -> bool {
        self.fit.miss <= self.limit
    }
}

pub(super) struct Fitter<'a> {
    pub(super) course: &'a Course<'a>,
    /// The places where a proof has failed, rising. Each is a sample of any stretch that holds it.
    witnesses: Vec<f64>,
}

impl<'a> Fitter<'a> {
    pub(super) fn new(course: &'a Course<'a>) -> Self {
        Self { course, witnesses: Vec::new() }
    }

    fn target(&self, Stretch { stations, gates }: Stretch, degree: usize) -> Target {
        let for_nodes = ((PER_NODE * (stations[1] - stations[0])) as usize).min(MOST_FOR_NODES);
        let mut places = self.course.places(stations, for_nodes.max(PER_DEGREE * degree + 2));
        let [first, last] = [places[0], places[places.len() - 1]]
            .map(|end| self.witnesses.partition_point(|&place| place < end));
        places.extend(&self.witnesses[first..last]);
        places.sort_by(f64::total_cmp);
        Target::new(self.course.path, places, gates)
    }

    /// The first fit that is near enough, or else the nearest. The samples start at the parameters of a
    /// like trial, then by their arc length, and then at the curve's own.
    pub(super) fn trial(
        &self,
        stretch: Stretch,
        degree: usize,
        like: Option<&Trial>,
    ) -> Option<Trial> {
        let (target, path) = (self.target(stretch, degree), self.course.path);
        let limit = MEASURED_SHARE * path.tolerance / target.unit;
        let mut lengths = vec![0.0];
        for step in target.points.windows(2) {
            lengths.push(lengths[lengths.len() - 1] + (step[1] - step[0]).length());
        }
        let own = Vec::from_iter(target.places.iter().map(|&place| path.knot_at(place)));
        let inherited = like.map(|like| resampled(&like.fit, own.len()));

        let mut best: Option<Fit> = None;
        for start in inherited.into_iter().chain([lengths, own]) {
            let Some(fit) = Fit::at_parameters(&target, degree, &normalized(start)) else {
                continue;
            };
            let fit = fit.refined(&target, limit, limit);
            if best.as_ref().is_none_or(|best| fit.miss < best.miss) {
                best = Some(fit);
            }
            if degree == 1 || best.as_ref().is_some_and(|best| best.miss <= limit) {
                break;
            }
        }
        Some(Trial { stretch, fit: best?, target, limit })
    }

    /// The piece of a trial that is near, if it can be proved. If not, the trial is left as it ended.
    pub(super) fn proved<const D: usize>(&mut self, trial: &mut Trial) -> Option<Segment<D>> {
        let path = self.course.path;
        for _ in 0..EXCHANGES {
            if !trial.is_near() {
                break;
            }
            let Trial { target, limit, .. } = &*trial;
            let fit = trial.fit.clone().refined(target, 0.0, *limit);
            let curve = target.placed(&fit.curve)?;
            let place = match proof::deviation(path, target, &fit, &curve) {
                Ok(deviation) => {
                    let shape = match curve.points[..] {
                        [at, end] if at == end => Shape::Point { at },
                        [start, end] => Shape::Line { ends: [start, end] },
                        _ => Shape::Curve,
                    };
                    let interval =
                        trial.stretch.stations.map(|at| path.knot_at(self.course.place(at)));
                    let segment =
                        Segment { interval, shape, deviation, pieces: vec![curve.resized()] };
                    return segment.passes(target.gates).then_some(segment);
                }
                Err(place) => place,
            };
            self.witnesses.insert(self.witnesses.partition_point(|&other| other < place), place);
            *trial = self.trial(trial.stretch, fit.curve.degree(), Some(trial))?;
        }
        None
    }

    /// One piece of this degree, if one is found and proved.
    pub(super) fn piece<const D: usize>(
        &mut self,
        stretch: Stretch,
        degree: usize,
    ) -> Option<Segment<D>> {
        self.proved(&mut self.trial(stretch, degree, None)?)
    }

    /// One piece of the lowest degree found, up to `highest`.
    pub(super) fn lowest<const D: usize>(
        &mut self,
        stretch: Stretch,
        highest: usize,
    ) -> Result<Segment<D>, Error> {
        let (mut failed, mut last, mut reached) = (0, None, f64::INFINITY);
        while failed < highest {
            let degree = highest.min(failed + if failed < EVERY_DEGREE { 1 } else { failed / 4 });
            if let Some(mut trial) = self.trial(stretch, degree, last.as_ref()) {
                if let Some(mut segment) = self.proved(&mut trial) {
                    for skipped in (failed + 1..degree).rev() {
                        let lower = self.trial(stretch, skipped, last.as_ref());
                        let Some(lower) = lower.and_then(|mut lower| self.proved(&mut lower))
                        else {
                            break;
                        };
                        segment = lower;
                    }
                    return Ok(segment);
                }
                if !trial.is_near() {
                    reached = reached.min(trial.fit.miss * trial.target.unit / MEASURED_SHARE);
                }
                last = Some(trial).filter(|_| degree > 1);
            }
            failed = degree;
        }
        Err(Error::TooFar { degree: highest, reached })
    }
}

/// The parameters of a fit's feet, interpolated for another number of samples.
fn resampled(fit: &Fit, count: usize) -> Vec<f64> {
    let last = fit.feet.len() - 1;
    let at = |k: usize| {
        let position = (k * last) as f64 / (count - 1) as f64;
        let before = (position as usize).min(last - 1);
        knot_at([fit.feet[before].u, fit.feet[before + 1].u], position - before as f64)
    };
    (0..count).map(at).collect()
}

/// Rising numbers, brought to run from 0 to 1.
fn normalized(mut values: Vec<f64>) -> Vec<f64> {
    let (first, range) = (values[0], values[values.len() - 1] - values[0]);
    values.iter_mut().for_each(|value| *value = (*value - first) / range.max(f64::MIN_POSITIVE));
    values
}
