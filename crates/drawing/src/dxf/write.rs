//! Writing figures in place of an entity, with all of that entity but its geometry.

use super::document::{Document, EXTENDED_DATA, Entity};
use super::figure::Figure;
use super::placement::{Placement, UP};
use super::tags::{File, Tag, Writer};

const SUBCLASS: i32 = 100;

/// The first version with LWPOLYLINE.
const R14: &str = "AC1014";

/// What a vertex shares with its polyline: line type, layer, colour and paper space.
const SHARED_CODES: [i32; 4] = [6, 8, 62, 67];

pub(super) struct Scribe {
    has_light_polylines: bool,
    first_handle: u128,
    next_handle: u128,
}

/// Whether a tag describes its entity's shape. A SPLINE or an ELLIPSE has no thickness, which would
/// show on the new entity, and nothing that has one is replaced.
pub(super) fn is_geometry(file: &File<'_>, tag: &Tag) -> bool {
    matches!(tag.code, 10..=44 | 66 | 70..=75 | 90 | 91 | 210..=230)
        || tag.code == SUBCLASS && file.text(tag) != b"AcDbEntity"
}

impl Scribe {
    pub(super) fn new(document: &Document<'_>) -> Self {
        let first_handle = document.free_handle();
        Self {
            has_light_polylines: !document.predates(R14),
            first_handle,
            next_handle: first_handle,
        }
    }

    /// The next free handle, if any were used.
    pub(super) fn new_seed(&self) -> Option<String> {
        (self.next_handle > self.first_handle).then(|| format!("{:X}", self.next_handle))
    }

    fn fresh_handle(&mut self) -> Vec<u8> {
        self.next_handle += 1;
        format!("{:X}", self.next_handle - 1).into()
    }

    /// The first figure is the entity's heir. Any other gets a handle of its own, and none of the links
    /// in braces, since what they point to knows only the first.
    pub(super) fn replace(
        &mut self,
        entity: &Entity<'_>,
        figures: &[Figure],
        placement: &Placement,
    ) -> Vec<u8> {
        let mut out = Out {
            tags: entity.file.writer(),
            entity,
            handle: None,
            has_subclasses: entity.text(SUBCLASS).is_some(),
        };
        for (position, figure) in figures.iter().enumerate() {
            if position > 0 {
                out.handle = Some(self.fresh_handle_for(entity));
            }
            self.write(&mut out, figure, placement);
        }
        out.tags.bytes
    }

    /// No handle is needed in a file that has none.
    fn fresh_handle_for(&mut self, entity: &Entity<'_>) -> Vec<u8> {
        if entity.text(5).is_some() { self.fresh_handle() } else { Vec::new() }
    }

    fn write(&mut self, out: &mut Out<'_>, figure: &Figure, plane: &Placement) {
        // A file without the marks of subclasses is read as R12, whatever it says.
        let (entity, is_light) = (out.entity, self.has_light_polylines && out.has_subclasses);
        let placed = |[x, y]: [f64; 2]| [x, y, plane.elevation];
        match *figure {
            Figure::Line(ends) => {
                out.start("LINE", "AcDbLine");
                out.tags.point(10, &plane.world(ends[0]).0);
                out.tags.point(11, &plane.world(ends[1]).0);
            }
            Figure::Circle { centre, radius, angles } => {
                out.start(if angles.is_some() { "ARC" } else { "CIRCLE" }, "AcDbCircle");
                out.tags.point(10, &placed(centre));
                out.tags.number(40, radius);
                out.normal(plane);
                if let Some([start, end]) = angles {
                    out.subclass("AcDbArc");
                    out.numbers([(50, start), (51, end)]);
                }
            }
            Figure::Ellipse { centre, major, ratio, parameters: [start, end] } => {
                out.start("ELLIPSE", "AcDbEllipse");
                out.tags.point(10, &plane.world(centre).0);
                out.tags.point(11, &plane.direction(major).0);
                out.normal(plane);
                out.numbers([(40, ratio), (41, start), (42, end)]);
            }
            Figure::Polyline { ref vertices, is_closed } if is_light => {
                out.start("LWPOLYLINE", "AcDbPolyline");
                out.numbers([(90, vertices.len() as f64), (70, is_closed.into())]);
                out.numbers((plane.elevation != 0.0).then_some((38, plane.elevation)));
                vertices.iter().for_each(|(point, bulge)| out.vertex(point, *bulge));
                out.normal(plane);
            }
            Figure::Polyline { is_closed, .. } => {
                out.start("POLYLINE", "AcDb2dPolyline");
                out.tags.number(66, 1.0);
                out.tags.point(10, &placed([0.0; 2]));
                out.tags.number(70, is_closed.into());
                out.normal(plane);
            }
        }
        entity
            .tags
            .iter()
            .skip_while(|tag| tag.code != EXTENDED_DATA)
            .for_each(|tag| out.copy(tag));
        if let Figure::Polyline { vertices, .. } = figure
            && !is_light
        {
            for &(point, bulge) in vertices {
                self.start_member(out, "VERTEX");
                out.subclass("AcDbVertex");
                out.subclass("AcDb2dVertex");
                out.vertex(&placed(point), bulge);
            }
            self.start_member(out, "SEQEND");
        }
    }

    /// Starts an entity that belongs to a POLYLINE.
    fn start_member(&mut self, out: &mut Out<'_>, name: &str) {
        let entity = out.entity;
        out.tags.text(0, name);
        if let Some(owner) = entity.text(5) {
            out.tags.text(5, self.fresh_handle());
            if entity.text(330).is_some() {
                out.tags.text(330, owner);
            }
        }
        out.subclass("AcDbEntity");
        for (tag, _) in
            entity.body().filter(|(tag, is_braced)| !is_braced && SHARED_CODES.contains(&tag.code))
        {
            out.copy(tag);
        }
    }
}

struct Out<'a> {
    tags: Writer,
    entity: &'a Entity<'a>,
    /// The new handle, unless the entity's own is kept.
    handle: Option<Vec<u8>>,
    has_subclasses: bool,
}

impl Out<'_> {
    fn start(&mut self, name: &str, subclass: &str) {
        let entity = self.entity;
        self.tags.text(0, name);
        for (tag, is_braced) in entity.body() {
            match &self.handle {
                Some(_) if is_braced || tag.code == 102 => {}
                Some(handle) if tag.code == 5 => self.tags.text(5, handle),
                _ if is_braced || !is_geometry(entity.file, tag) => self.copy(tag),
                _ => {}
            }
        }
        self.subclass(subclass);
    }

    fn copy(&mut self, tag: &Tag) {
        self.tags.bytes.extend(&self.entity.file.bytes[tag.whole.clone()]);
    }

    fn subclass(&mut self, name: &str) {
        if self.has_subclasses {
            self.tags.text(SUBCLASS, name);
        }
    }

    fn numbers(&mut self, tags: impl IntoIterator<Item = (i32, f64)>) {
        tags.into_iter().for_each(|(code, value)| self.tags.number(code, value));
    }

    fn vertex(&mut self, point: &[f64], bulge: f64) {
        self.tags.point(10, point);
        self.numbers((bulge != 0.0).then_some((42, bulge)));
    }

    fn normal(&mut self, plane: &Placement) {
        if plane.plane.normal != UP {
            self.tags.point(210, &plane.plane.normal.0);
        }
    }
}
