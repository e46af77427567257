//! The `A` command, from its ends to its centre (SVG 2, appendix B.2).

use std::f64::consts::TAU;

use poly::Complex64;
use spline::Spline;
use spline::geometry::Vector;

use super::path::Command;
use super::pen::Point;
use crate::ellipse::{Ellipse, ROUNDING};

pub(super) struct Arc {
    ends: [Point; 2],
    pub(super) ellipse: Ellipse,
    /// Whether it needs no rewriting: it is circular, or a transform makes it so.
    pub(super) stays: bool,
    /// How far the rounding of its ends may have moved its centre.
    error: f64,
}

impl Arc {
    /// `None` for another command, and for an arc that draws a line or nothing. Its ends may be off by
    /// `uncertainty`.
    pub(super) fn of(command: &Command, ends: &[Point], uncertainty: f64) -> Option<Self> {
        let (&[start, end], b'A') = (ends, command.letter.to_ascii_uppercase()) else {
            return None;
        };
        let number = |i: usize| command.numbers[i].0;
        let (mut radii, turn) =
            ([number(0).abs(), number(1).abs()], Complex64::cis(number(2).to_radians()));
        let (is_large, is_forward) = (number(3) != 0.0, number(4) != 0.0);
        // Half the chord, backwards, where the ellipse is the unit circle.
        let half = Complex64::new(start[0] - end[0], start[1] - end[1]) / 2.0 * turn.conj();
        let mut half = Complex64::new(half.re / radii[0], half.im / radii[1]);
        let reach = Some(half.norm()).filter(|reach| reach.is_normal())?;
        let (least, most) = (radii[0].min(radii[1]), radii[0].max(radii[1]));
        let slip = ROUNDING * most / least + 2.0 * uncertainty / least;
        if reach > 1.0 {
            (radii, half) = (radii.map(|radius| radius * reach), half / reach);
        }
        // The centre is this far off the chord, which near a half turn magnifies every error.
        let height = (1.0 - reach * reach).max(0.0).sqrt();
        let lost = if reach > 1.0 + slip { slip } else { slip.sqrt().min(slip / height) };
        let lost = lost + if is_large { slip / reach } else { 0.0 };
        let centre = half / half.norm()
            * Complex64::new(0.0, if is_large == is_forward { height } else { -height });

        let [from, to] =
            [half - centre, -half - centre].map(|z| if is_forward { z } else { z.conj() });
        let small = (to * from.conj()).arg().abs();
        let axis = |z: Complex64| Vector([(z * turn).re, (z * turn).im, 0.0]);
        let middle = (Vector::new(start) + Vector::new(end)) * 0.5;
        let ellipse = Ellipse {
            centre: middle + axis(Complex64::new(centre.re * radii[0], centre.im * radii[1])),
            axes: [
                axis(radii[0].into()),
                axis(Complex64::new(0.0, if is_forward { radii[1] } else { -radii[1] })),
            ],
            start: from.arg(),
            sweep: if is_large { TAU - small } else { small },
        };
        let error = 2.0 * lost * ellipse.radius();
        (ellipse.sweep > 0.0).then_some(Self {
            ends: [start, end],
            ellipse,
            stays: least == most,
            error,
        })
    }

    /// The directions in which it starts and ends.
    pub(super) fn tangents(&self) -> [Vector; 2] {
        let Ellipse { axes: [a, b], start, sweep, .. } = self.ellipse;
        [start, start + sweep].map(|t| (b * t.cos() - a * t.sin()).unit())
    }

    /// The arc as a spline with its very ends, whose knots start at `first` and rise by 1.
    pub(super) fn spline(&self, first: f64) -> Result<Spline<2>, spline::Error> {
        let (points, weights, knots) = self.ellipse.control();
        let mut points: Vec<Point> = points.iter().map(|&Vector([x, y, _])| [x, y]).collect();
        let last = points.len() - 1;
        [points[0], points[last]] = self.ends;
        let knots = Vec::from_iter(knots.iter().map(|knot| first + knot));
        Ok(Spline::rational(2, points, weights, knots)?
            .within(self.error + 2.0 * self.ellipse.rounding()))
    }
}
