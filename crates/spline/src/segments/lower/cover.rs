//! A smooth stretch as few pieces of one degree: each the longest that is found, from the start.

use super::stretch::{Fitter, Stretch, Trial};
use crate::Error;
use crate::segments::Segment;
use crate::segments::joint::{Gate, KINK};
use crate::segments::runs::most_that_fit;

/// The length of a piece is found to one part in about this many.
const RESOLUTION: usize = 48;

/// A piece that cannot be proved is sought again, at most this share as long.
const RETREAT: f64 = 0.8;

/// Where no piece of this share of the tolerance fits, the curve turns too tightly to have a direction.
const SPECK: f64 = 1.0 / 16.0;

/// A last piece below this share of the one before it takes over half of that, if it can.
const STUB: f64 = 0.3;

/// After each so many pieces their final number is estimated, and must be below the limit.
const CHECKPOINT: usize = 512;
const MAX_PIECES: f64 = 2e6;

/// Pieces of at most this degree that follow the stretch from end to end.
pub(super) fn pieces<const D: usize>(
    fitter: &mut Fitter<'_>,
    whole: Stretch,
    degree: usize,
) -> Result<Vec<Segment<D>>, Error> {
    let mut cover = Cover { fitter, whole, degree };
    let [start, end] = whole.stations;
    let (mut found, mut from, mut guess) =
        (Vec::<(Stretch, Segment<D>)>::new(), start, (end - start) / 2.0);
    while from < end {
        let (stretch, piece) = cover.longest(from, cover.gate_after(found.last()), guess)?;
        (from, guess) = (stretch.stations[1], stretch.stations[1] - from);
        found.push((stretch, piece));
        let share = (from - start) / (end - start);
        if found.len().is_multiple_of(CHECKPOINT) && found.len() as f64 > MAX_PIECES * share {
            return Err(Error::TooMany);
        }
    }
    cover.even_out(&mut found);
    Ok(found.into_iter().map(|(_, piece)| piece).collect())
}

struct Cover<'a, 'b> {
    fitter: &'a mut Fitter<'b>,
    whole: Stretch,
    degree: usize,
}

impl Cover<'_, '_> {
    /// The directions in which the piece after this one may leave. They hold the curve's own.
    fn gate_after<const D: usize>(&self, last: Option<&(Stretch, Segment<D>)>) -> Gate {
        match last {
            Some((_, piece)) => Gate { direction: piece.tangents()[1], slack: KINK },
            None => self.whole.gates[0],
        }
    }

    /// A polyline cannot be smooth, so its pieces have no gates.
    fn stretch(&self, stations: [f64; 2], leaving: Gate) -> Stretch {
        let is_last = stations[1] == self.whole.stations[1];
        let reaching =
            if is_last { self.whole.gates[1] } else { self.fitter.course.gate(stations[1]) };
        Stretch {
            stations,
            gates: if self.degree == 1 { [Gate::OPEN; 2] } else { [leaving, reaching] },
        }
    }

    /// The longest piece found from a station, which is expected to span `guess` stations.
    fn longest<const D: usize>(
        &mut self,
        from: f64,
        leaving: Gate,
        mut guess: f64,
    ) -> Result<(Stretch, Segment<D>), Error> {
        let (course, mut end) = (self.fitter.course, self.whole.stations[1]);
        loop {
            let stations = [from, end.min(from + guess)];
            if let Some(mut trial) = self.longest_trial([from, end], leaving, guess) {
                let stretch = trial.stretch;
                let line = self.fitter.piece(stretch, 1);
                if let Some(piece) = line.or_else(|| self.fitter.proved(&mut trial)) {
                    return Ok((stretch, piece));
                }
                guess = RETREAT * (stretch.stations[1] - from);
                end = from + guess;
            } else {
                guess /= 4.0;
            }
            let is_spent = course.place(from + guess / RESOLUTION as f64) <= course.place(from);
            if is_spent || course.length(stations) <= SPECK * course.path.tolerance {
                let stretch = Stretch { stations, gates: [Gate::OPEN; 2] };
                let line = self.fitter.piece(stretch, 1).filter(|_| !is_spent);
                return Ok((
                    stretch,
                    line.ok_or_else(|| course.path.unproved(course.place(from)))?,
                ));
            }
        }
    }

    /// The longest fit that is near, by doubling and bisection from half the guess.
    fn longest_trial(&self, [from, end]: [f64; 2], leaving: Gate, guess: f64) -> Option<Trial> {
        let unit = guess / RESOLUTION as f64;
        let most = ((end - from) / unit).ceil().min(f64::from(u32::MAX)) as usize;
        let mut longest: Option<Trial> = None;
        most_that_fit(most.min(RESOLUTION * 2 / 3), most, |count| {
            let to = if count == most { end } else { end.min(from + count as f64 * unit) };
            let trial =
                self.fitter.trial(self.stretch([from, to], leaving), self.degree, longest.as_ref());
            longest = Some(trial.filter(Trial::is_near)?);
            Some(())
        });
        longest
    }

    /// Moves the last joint back, if it leaves a stub.
    fn even_out<const D: usize>(&mut self, found: &mut [(Stretch, Segment<D>)]) {
        let [.., before, last] = found else { return };
        let ([start, joint], end) = (before.0.stations, last.0.stations[1]);
        if end - joint > STUB * (joint - start) || before.1.pieces[0].degree() < self.degree {
            return;
        }
        let middle = start.midpoint(end);
        let first = self.stretch([start, middle], before.0.gates[0]);
        let Some(first) = self.fitter.piece(first, self.degree).map(|piece| (first, piece)) else {
            return;
        };
        let second = self.stretch([middle, end], self.gate_after(Some(&first)));
        if let Some(piece) = self.fitter.piece(second, self.degree) {
            (*before, *last) = (first, (second, piece));
        }
    }
}
