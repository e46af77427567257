//! The lines and arcs that a drawing already has, roughly, so that its picture can be recognised.

use spline::Spline;
use spline::geometry::Vector;

use super::document::Entity;
use super::placement::{Placement, UP};

/// The points drawn on an arc.
const STEPS: u32 = 24;

type Point = [f64; 2];

/// A LINE, CIRCLE, ARC or LWPOLYLINE as a polygon, seen from above.
pub(super) fn polygon(entity: &Entity<'_>) -> Option<Spline<2>> {
    let (number, starts) = (|code| entity.number(code).ok().flatten(), entity.points(10).ok()?);
    let [x, y, _] = starts.first()?.0;
    let mut plane = Placement::new(
        entity.points(210).ok()?.first().copied().map_or(UP, Vector::unit),
        Vector::default(),
    );
    let points: Vec<Point> = match entity.kind {
        b"LINE" => {
            plane = Placement::new(UP, Vector::default());
            vec![[x, y], plane.local(*entity.points(11).ok()?.first()?)]
        }
        b"CIRCLE" | b"ARC" => {
            let (radius, start) = (number(40)?, number(50).unwrap_or(0.0));
            let sweep = 360.0 - (start - number(51).unwrap_or(0.0)).rem_euclid(360.0);
            let angles =
                (0..=STEPS).map(|k| (start + sweep * f64::from(k) / f64::from(STEPS)).to_radians());
            angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect()
        }
        b"LWPOLYLINE" => {
            let mut vertices: Vec<(Point, f64)> =
                starts.iter().map(|&Vector([x, y, _])| ([x, y], 0.0)).collect();
            let mut count = 0;
            for (tag, _) in entity.body().filter(|(_, is_braced)| !is_braced) {
                count += usize::from(tag.code == 10);
                if tag.code == 42 && count > 0 {
                    vertices[count - 1].1 = entity.file.number(tag).ok()?;
                }
            }
            vertices.extend((number(70).unwrap_or(0.0) as i64 % 2 == 1).then_some(vertices[0]));
            let rest = vertices.windows(2).flat_map(|pair| bulged(pair[0], pair[1].0));
            [[x, y]].into_iter().chain(rest).collect()
        }
        _ => return None,
    };
    let knots: Vec<f64> = (0..points.len() + 2).map(|i| i as f64).collect();
    let from_above =
        points.into_iter().map(|point| plane.world(point)).map(|Vector([x, y, _])| [x, y]);
    Spline::new(1, from_above.collect::<Vec<_>>(), knots).ok()
}

/// Points after a vertex, to the next.
fn bulged(([x, y], bulge): (Point, f64), end: Point) -> impl Iterator<Item = Point> {
    let (half, steps) = (2.0 * bulge.atan(), if bulge == 0.0 { 1 } else { STEPS });
    let along = move |k: u32| {
        let share = f64::from(k) / f64::from(steps);
        let (scale, (sin, cos)) =
            ((half * share).sin() / half.sin(), (half * (share - 1.0)).sin_cos());
        let (dx, dy) = (scale * (end[0] - x), scale * (end[1] - y));
        [x + cos * dx - sin * dy, y + sin * dx + cos * dy]
    };
    (1..steps).map(along).chain([end])
}
