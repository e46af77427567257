//! Queries on a prepared curve: its nearest point, and where it has given coordinates.

use poly::kernel::norm;

use super::boxes::Boxes;
use super::prepare::Parameters;
use super::track::{Hit, Track};
use crate::{Error, Options};

/// The relative change in each coefficient that rounding is taken to make.
pub(super) const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// However sensitive a point is, as next to a pole, noise excuses no more than this share of the curve's size.
const MOST_EXCUSED: f64 = 0.01;

/// Two nearest points are one if they are within this share of the size. A foot is known to about √ε.
const SAME_POINT: f64 = 1e-6;

/// A real curve, prepared for finding the parameters of points. Every figure is measured, not proved.
///
/// A query costs O(m²) for a Q of degree m, and O(ℓ²) for the index ℓ. For a spline it costs that for the few
/// spans whose boxes are near, and O(log n) to find them. It may be shared among threads.
#[derive(Clone, Debug)]
pub struct Locator {
    pub(super) tracks: Vec<Track>,
    pub(super) boxes: Boxes,
    pub(super) parameters: Parameters,
    /// The relative change in each coefficient by which two branches may miss each other at a node.
    pub(super) noise: f64,
}

/// The point of a curve that is nearest to another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// That point.
    pub point: Vec<f64>,
    /// The distance to it, measured.
    pub distance: f64,
    /// Every real parameter that gives it, rising. The last may be infinite.
    pub parameters: Vec<f64>,
    /// Intervals all of whose parameters are as near, as they are from the centre of a circle.
    pub intervals: Vec<[f64; 2]>,
    /// Whether another point of the curve is as near, to within rounding.
    pub is_tied: bool,
}

/// Where a curve has some given coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossings {
    /// Every such real parameter, rising, apart from the `intervals`. There may be none.
    pub parameters: Vec<f64>,
    /// The whole point at each of them.
    pub points: Vec<Vec<f64>>,
    /// Intervals all of whose parameters have those coordinates.
    pub intervals: Vec<[f64; 2]>,
}

/// A candidate on one track, which may stand for the whole of it.
struct Found {
    track: usize,
    hit: Hit,
    is_whole: bool,
}

impl Locator {
    /// The number of coordinates that a point has.
    pub fn dimension(&self) -> usize {
        self.tracks[0].dimension()
    }

    /// The nearest point of the curve, with every parameter that gives it.
    ///
    /// # Errors
    ///
    /// [`Error::Point`] if the point has another dimension or is not finite.
    pub fn nearest(&self, point: &[f64]) -> Result<Nearest, Error> {
        let target = poly::kernel::Few::<_, 3>::from_iter(point.iter().copied().map(Some));
        self.check(&target)?;
        let (mut found, mut least, mut reach) = (Vec::new(), f64::INFINITY, f64::INFINITY);
        self.boxes.visit(&target, |track| {
            let hits = self.tracks[track].stationary_points(&target, self.noise);
            for new in self.found(track, hits, &target) {
                if new.hit.distance < least {
                    least = new.hit.distance;
                    reach = least + self.slack(&new, self.noise, &target);
                }
                found.push(new);
            }
            reach
        });
        let found = self.distinct(found, &target, reach, self.noise);
        let nearest = found.iter().min_by(|a, b| a.hit.distance.total_cmp(&b.hit.distance));
        let nearest = nearest.ok_or(Error::Point(self.dimension()))?;
        let apart = SAME_POINT * self.tracks[nearest.track].unit + 2.0 * (reach - least);
        let is_there = |other: &&Found| {
            let gaps = other.hit.point.iter().zip(&nearest.hit.point).map(|(a, b)| a - b);
            norm(&poly::kernel::Few::<f64, 3>::from_iter(gaps)) <= apart
        };
        let (parameters, intervals) =
            self.in_parameters(found.iter().filter(|other| other.is_whole || is_there(other)));
        let is_tied = found
            .iter()
            .any(|other| !is_there(&other) || other.is_whole && self.tracks[other.track].varies());
        Ok(Nearest {
            point: nearest.hit.point.to_vec(),
            distance: nearest.hit.distance,
            parameters: parameters.into_iter().map(|(t, _)| t).collect(),
            intervals,
            is_tied,
        })
    }

    /// Every parameter at which the curve has the coordinates that are given. Several must be met together
    /// to within the default tolerance, 1e-8.
    ///
    /// # Errors
    ///
    /// [`Error::Point`] if the point has another dimension, is not finite, or has no coordinate given.
    pub fn crossings(&self, target: &[Option<f64>]) -> Result<Crossings, Error> {
        self.check(target)?;
        let is_overdetermined = target.iter().flatten().count() > 1;
        let noise =
            if is_overdetermined { self.noise.max(Options::DEFAULT_TOLERANCE) } else { self.noise };
        let (mut found, size) =
            (Vec::new(), norm(&Vec::from_iter(target.iter().flatten().copied())));
        self.boxes.visit(target, |track| {
            found.extend(self.found(
                track,
                self.tracks[track].level_points(target, self.noise),
                target,
            ));
            noise * (size + self.tracks[track].unit)
        });
        let found = self.distinct(found, target, 0.0, noise);
        let (parameters, intervals) = self.in_parameters(found.iter());
        let (parameters, points) =
            parameters.into_iter().map(|(t, hit)| (t, hit.point.to_vec())).unzip();
        Ok(Crossings { parameters, points, intervals })
    }

    fn check(&self, target: &[Option<f64>]) -> Result<(), Error> {
        let is_sound = target.len() == self.dimension()
            && target.iter().any(Option::is_some)
            && target.iter().flatten().all(|x| x.is_finite());
        is_sound.then_some(()).ok_or(Error::Point(self.dimension()))
    }

    /// The candidates of a track; without any, a point that stands for all of it.
    fn found(
        &self,
        track: usize,
        hits: Option<Vec<Hit>>,
        target: &[Option<f64>],
    ) -> impl Iterator<Item = Found> {
        let is_whole = hits.is_none();
        let hits = hits.unwrap_or_else(|| Vec::from_iter(self.tracks[track].any_point(target)));
        hits.into_iter().map(move |hit| Found { track, hit, is_whole })
    }

    /// How far noise of this share can have moved a candidate.
    fn slack(&self, found: &Found, noise: f64, target: &[Option<f64>]) -> f64 {
        let size: f64 = target.iter().flatten().map(|x| x.abs()).sum();
        (noise * found.hit.sensitivity).min(MOST_EXCUSED * (size + self.tracks[found.track].unit))
    }

    /// The candidates within reach, with one for each multiple root. Two belong to one root if the curve
    /// stays within reach between them.
    fn distinct(
        &self,
        mut found: Vec<Found>,
        target: &[Option<f64>],
        reach: f64,
        noise: f64,
    ) -> Vec<Found> {
        found.retain(|one| one.hit.distance <= reach + self.slack(one, noise, target));
        let standing = |one: &Found| {
            one.hit.distance
                - if one.hit.is_landmark { self.slack(one, ROUNDING, target) } else { 0.0 }
        };
        found.sort_by(|a, b| a.track.cmp(&b.track).then(standing(a).total_cmp(&standing(b))));
        let mut kept: Vec<Found> = Vec::with_capacity(2);
        for one in found {
            let (track, within) =
                (&self.tracks[one.track], reach + 2.0 * self.slack(&one, noise, target));
            let is_joined = |other: &Found| {
                let between = track.at(track.domain.between(other.hit.x, one.hit.x), target);
                other.hit.x == one.hit.x || between.distance <= within
            };
            if !kept.iter().rev().take_while(|other| other.track == one.track).any(is_joined) {
                kept.push(one);
            }
        }
        kept
    }

    /// The curve's own parameters for these candidates, rising, and its intervals for whole tracks.
    fn in_parameters<'a>(
        &self,
        found: impl Iterator<Item = &'a Found>,
    ) -> (Vec<(f64, &'a Hit)>, Vec<[f64; 2]>) {
        let (mut parameters, mut intervals) = (Vec::new(), Vec::<[f64; 2]>::new());
        for one in found {
            if !one.is_whole {
                parameters.extend(
                    self.parameters.at(one.track, one.hit.x).into_iter().map(|t| (t, &one.hit)),
                );
                continue;
            }
            let [start, end] = self.parameters.interval(one.track);
            match intervals.last_mut() {
                Some(last) if last[1] == start => last[1] = end,
                _ => intervals.push([start, end]),
            }
        }
        parameters.retain(|(t, _)| !intervals.iter().any(|[start, end]| start <= t && t <= end));
        parameters.sort_by(|a, b| a.0.total_cmp(&b.0));
        parameters.dedup_by_key(|parameter| parameter.0);
        (parameters, intervals)
    }
}
