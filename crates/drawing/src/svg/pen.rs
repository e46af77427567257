//! Following path data to absolute control points.

use super::path::Command;

pub(super) type Point = [f64; 2];

/// What a following S or T would reflect: the last segment's degree and last control point.
#[derive(Clone, Copy, Default)]
pub(super) struct Handle(Option<(usize, Point)>);

impl Handle {
    pub(super) fn of(points: &[Point]) -> Self {
        Self((points.len() > 2).then(|| (points.len() - 1, points[points.len() - 2])))
    }

    fn reflected(self, degree: usize) -> Option<Point> {
        self.0.filter(|last| last.0 == degree).map(|last| last.1)
    }

    pub(super) fn implied(self, degree: usize, pen: Point) -> Point {
        self.reflected(degree).map_or(pen, |control| [0, 1].map(|k| 2.0 * pen[k] - control[k]))
    }
}

pub(super) struct Outline {
    /// Each command's control points, from the pen's position on. An arc or a move has only its ends.
    pub(super) controls: Vec<Vec<Point>>,
    /// The farthest that rounding the sums has moved any of them.
    pub(super) error: f64,
}

/// A point, and how far it may be from the exact sum.
#[derive(Clone, Copy, Default)]
struct Summed {
    point: Point,
    error: f64,
}

impl Summed {
    fn plus(mut self, step: Point) -> Self {
        for (a, b) in self.point.iter_mut().zip(step) {
            let (sum, error) = poly::kernel::two_sum(*a, b);
            (*a, self.error) = (sum, self.error + error.abs());
        }
        self
    }
}

pub(super) fn follow(commands: &[Command]) -> Outline {
    let mut outline = Outline { controls: Vec::with_capacity(commands.len()), error: 0.0 };
    let (mut pen, mut start, mut handle, mut handle_error) =
        <(Summed, Summed, Handle, f64)>::default();
    // What reading the steps since the start as doubles may have lost.
    let mut read_error = 0.0;
    for command in commands {
        read_error += f64::EPSILON
            * command.numbers.iter().rev().take(2).map(|number| number.0.abs()).sum::<f64>();
        let is_relative = command.letter.is_ascii_lowercase();
        let origin = if is_relative { pen } else { Summed::default() };
        let number = |i: usize| command.numbers[i].0;
        let written =
            (0..command.numbers.len() / 2).map(|i| origin.plus([number(2 * i), number(2 * i + 1)]));
        let along = |axis: usize| {
            let (mut from, mut step) = (pen, [0.0; 2]);
            (from.point[axis], step[axis]) = (origin.point[axis], number(0));
            from.plus(step)
        };
        let implied = |degree: usize| match handle.reflected(degree) {
            Some([x, y]) => {
                Summed { point: pen.point.map(|x| 2.0 * x), error: 2.0 * pen.error + handle_error }
                    .plus([-x, -y])
            }
            None => pen,
        };
        let mut points = vec![pen];
        match command.letter.to_ascii_uppercase() {
            b'Z' => points.push(start),
            b'H' => points.push(along(0)),
            b'V' => points.push(along(1)),
            b'A' => points.push(origin.plus([number(5), number(6)])),
            b'S' => points.extend([implied(3)].into_iter().chain(written)),
            b'T' => points.extend([implied(2)].into_iter().chain(written)),
            _ => points.extend(written),
        }
        // A sum that comes back to the start but for its rounding means that very point.
        let (last, is_move) = (points.len() - 1, command.letter.eq_ignore_ascii_case(&b'M'));
        let gap =
            (points[last].point[0] - start.point[0]).hypot(points[last].point[1] - start.point[1]);
        if is_relative && !is_move && gap <= points[last].error + start.error + read_error {
            points[last] = Summed { point: start.point, error: points[last].error + gap };
        }
        let control: Vec<Point> = points.iter().map(|summed| summed.point).collect();
        (pen, handle_error, handle) =
            (points[points.len() - 1], points[points.len() - 2].error, Handle::of(&control));
        if is_move {
            (start, read_error) = (pen, 0.0);
        }
        outline.error = points.iter().map(|summed| summed.error).fold(outline.error, f64::max);
        outline.controls.push(control);
    }
    outline
}
