//! The lines and arcs that a drawing already has.

use std::f64::consts::TAU;

use poly::Complex64;
use spline::Spline;
use spline::geometry::Vector;

use super::document::Entity;
use super::figure::{Point, Vertex, chord};
use super::placement::{Placement, UP};

/// The points drawn on an arc.
const STEPS: u32 = 24;

/// The flags of a POLYLINE that is in space or a mesh, and of a vertex that only controls a spline.
const NOT_FLAT: i64 = 8 | 16 | 64;
const CONTROLS: i64 = 16;

/// A LINE, ARC, CIRCLE, LWPOLYLINE or flat POLYLINE.
pub(super) struct Outline {
    pub(super) placement: Placement,
    /// If it is closed, the first comes again at the end.
    pub(super) vertices: Vec<Vertex>,
}

impl Outline {
    /// `None` for any other entity, and for one whose numbers cannot be read.
    pub(super) fn of(entity: &Entity<'_>) -> Option<Self> {
        let number = |code| entity.number(code).ok().flatten();
        let point = |entity: &Entity<'_>, code| entity.points(code).ok()?.first().copied();
        let in_its_plane = |elevation: f64| {
            let normal = point(entity, 210).map_or(UP, Vector::unit);
            Placement::new(normal, normal * elevation)
        };
        let (placement, mut vertices): (_, Vec<Vertex>) = match entity.kind {
            b"LINE" => {
                let ends = [point(entity, 10)?, point(entity, 11)?];
                let is_level = ends[0].0[2] == ends[1].0[2];
                let placement =
                    if is_level { Placement::new(UP, ends[0]) } else { Placement::fitted(&ends) };
                return Some(Self {
                    placement,
                    vertices: ends.map(|end| (placement.local(end), 0.0)).into(),
                });
            }
            b"CIRCLE" | b"ARC" => {
                let (Vector([x, y, z]), radius) = (point(entity, 10)?, number(40)?);
                let [start, end] = [50, 51].map(|code| number(code).unwrap_or(0.0).to_radians());
                let sweep = TAU - (start - end).rem_euclid(TAU);
                let vertex = |angle: f64| {
                    ([x + radius * angle.cos(), y + radius * angle.sin()], (sweep / 8.0).tan())
                };
                return Some(Self {
                    placement: in_its_plane(z),
                    vertices: [start, start + sweep / 2.0, end].map(vertex).into(),
                });
            }
            b"LWPOLYLINE" => {
                let mut vertices: Vec<Vertex> = entity
                    .points(10)
                    .ok()?
                    .iter()
                    .map(|&Vector([x, y, _])| ([x, y], 0.0))
                    .collect();
                let mut count = 0;
                for (tag, _) in entity.body().filter(|(_, is_braced)| !is_braced) {
                    count += usize::from(tag.code == 10);
                    if tag.code == 42 && count > 0 {
                        vertices[count - 1].1 = entity.file.number(tag).ok()?;
                    }
                }
                (in_its_plane(number(38).unwrap_or(0.0)), vertices)
            }
            b"POLYLINE" if entity.flags().ok()? & NOT_FLAT == 0 => {
                let mut vertices = Vec::new();
                for member in entity.members.iter().filter(|member| member.kind == b"VERTEX") {
                    let Vector([x, y, _]) = point(member, 10)?;
                    if member.flags().ok()? & CONTROLS == 0 {
                        vertices.push(([x, y], member.number(42).ok()?.unwrap_or(0.0)));
                    }
                }
                (in_its_plane(point(entity, 10).map_or(0.0, |at| at.0[2])), vertices)
            }
            _ => return None,
        };
        if entity.flags().ok()? & 1 == 1 {
            vertices.push(*vertices.first()?);
        }
        // Of a vertex that repeats, the last has the bulge that counts.
        vertices.reverse();
        vertices.dedup_by_key(|vertex| vertex.0);
        vertices.reverse();
        vertices.last_mut()?.1 = 0.0;
        Some(Self { placement, vertices })
    }

    /// Its first and last point, each with the direction that leads into it from there. What lies within
    /// `reach` of an end is passed over, so an outline as small as that has no direction.
    pub(super) fn ends(&self, reach: f64) -> Option<[[Vector; 2]; 2]> {
        let [(first, _), .., (last, _)] = self.vertices[..] else { return None };
        let forwards = self.vertices.windows(2).map(|pair| (pair[0].0, pair[1].0, pair[0].1));
        let mut backwards = forwards.clone().rev().map(|(from, to, bulge)| (to, from, -bulge));
        let end = |at: Point, pieces: &mut dyn Iterator<Item = (Point, Point, f64)>| {
            let mut leaving =
                pieces.filter(|&(_, to, bulge)| chord(at, to).norm() * (1.0 + bulge.abs()) > reach);
            let way = leaving.next().map_or(Complex64::ZERO, |(from, to, bulge)| {
                chord(from, to) * Complex64::cis(-2.0 * bulge.atan())
            });
            [self.placement.world(at), self.placement.direction([way.re, way.im]).unit()]
        };
        (first != self.vertices[1].0)
            .then(|| [end(first, &mut forwards.clone()), end(last, &mut backwards)])
    }

    /// Roughly, as a polygon seen from above, so that a picture can be recognised.
    pub(super) fn polygon(&self) -> Option<Spline<2>> {
        let mut points = vec![self.vertices[0].0];
        for pair in self.vertices.windows(2) {
            let ((from @ [x, y], bulge), to) = (pair[0], pair[1].0);
            let half = 2.0 * bulge.atan();
            for share in
                (1..STEPS).filter(|_| bulge != 0.0).map(|k| f64::from(k) / f64::from(STEPS))
            {
                let step = chord(from, to)
                    * Complex64::from_polar(
                        (half * share).sin() / half.sin(),
                        half * (share - 1.0),
                    );
                points.push([x + step.re, y + step.im]);
            }
            points.push(to);
        }
        Spline::polyline(
            points
                .into_iter()
                .map(|point| self.placement.world(point))
                .map(|Vector([x, y, _])| [x, y])
                .collect(),
        )
        .ok()
    }
}
