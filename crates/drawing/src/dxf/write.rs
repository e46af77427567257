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

/// The flag of a polyline whose dashes run on through its vertices.
pub(super) const CONTINUOUS_DASHES: i64 = 128;

/// The flag of a SPLINE that lies in a plane.
const PLANAR: i64 = 8;

/// What is not in an entity's own tags, but goes to what replaces it.
#[derive(Default)]
pub(super) struct Inherited<'a> {
    /// The handles of the groups that it is in.
    pub(super) groups: Vec<&'a [u8]>,
    pub(super) has_continuous_dashes: bool,
}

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

/// Each tag that is no geometry, and whether it is in braces.
fn style<'a>(entity: &'a Entity<'_>) -> Vec<(&'a Tag, bool)> {
    entity.body().filter(|(tag, is_braced)| *is_braced || !is_geometry(entity.file, tag)).collect()
}

/// The tags of a SPLINE with another curve, which is polynomial and clamped.
pub(super) fn spline(entity: &Entity<'_>, curve: &spline::Spline<3>, is_closed: bool) -> Vec<u8> {
    let (style, inherited) = (style(entity), Inherited::default());
    let mut out = Out::new(entity, &style, &inherited);
    let (points, knots) = (curve.points(), curve.knots());
    let is_level = points.iter().all(|point| point[2] == points[0][2]);
    out.start("SPLINE", "AcDbSpline");
    if is_level {
        out.tags.point(210, &UP.0);
    }
    let flags = i64::from(is_closed) | if is_level { PLANAR } else { 0 };
    out.numbers([(70, flags as f64), (71, curve.degree() as f64)]);
    out.numbers([(72, knots.len() as f64), (73, points.len() as f64), (74, 0.0)]);
    out.numbers(knots.iter().map(|&knot| (40, knot)));
    points.iter().for_each(|point| out.tags.point(10, point));
    out.extended.iter().for_each(|tag| out.copy(tag));
    out.tags.bytes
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

    /// The new tags, and the handles of all figures but the first.
    ///
    /// The first is the entity's heir. Any other gets a handle of its own, and of the links in braces only
    /// those to its groups, since what the rest point to knows only the first.
    pub(super) fn replace(
        &mut self,
        entity: &Entity<'_>,
        inherited: &Inherited<'_>,
        figures: &[Figure],
        placement: &Placement,
    ) -> (Vec<u8>, Vec<Vec<u8>>) {
        let style = style(entity);
        let mut out = Out::new(entity, &style, inherited);
        let mut handles = Vec::new();
        for (position, figure) in figures.iter().enumerate() {
            if position > 0 {
                // No handle is needed in a file that has none.
                let handle = out.own_handle.map(|_| self.fresh_handle());
                handles.extend(handle.clone());
                out.new_handle = Some(handle.unwrap_or_default());
            }
            self.write(&mut out, figure, placement);
        }
        (out.tags.bytes, handles)
    }

    fn write(&mut self, out: &mut Out<'_>, figure: &Figure, plane: &Placement) {
        // A file without the marks of subclasses is read as R12, whatever it says.
        let is_light = self.has_light_polylines && out.has_subclasses;
        let dashes = if out.inherited.has_continuous_dashes { CONTINUOUS_DASHES } else { 0 };
        let flags = |is_closed: bool| (i64::from(is_closed) | dashes) as f64;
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
                out.numbers([(90, vertices.len() as f64), (70, flags(is_closed))]);
                out.numbers((plane.elevation != 0.0).then_some((38, plane.elevation)));
                vertices.iter().for_each(|(point, bulge)| out.vertex(point, *bulge));
                out.normal(plane);
            }
            Figure::Polyline { is_closed, .. } => {
                out.start("POLYLINE", "AcDb2dPolyline");
                out.tags.number(66, 1.0);
                out.tags.point(10, &placed([0.0; 2]));
                out.tags.number(70, flags(is_closed));
                out.normal(plane);
            }
        }
        out.extended.iter().for_each(|tag| out.copy(tag));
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
        out.tags.text(0, name);
        if let Some(owner) = out.own_handle {
            out.tags.text(5, self.fresh_handle());
            if out.has_owner {
                out.tags.text(330, owner);
            }
        }
        out.subclass("AcDbEntity");
        for (tag, _) in out
            .style
            .iter()
            .filter(|(tag, is_braced)| !is_braced && SHARED_CODES.contains(&tag.code))
        {
            out.copy(tag);
        }
    }
}

/// The tags that are being written, and those of the old entity. They are picked out once, since a
/// polyline may have a million others.
struct Out<'a> {
    tags: Writer,
    file: &'a File<'a>,
    /// Each tag that is no geometry, and whether it is in braces.
    style: &'a [(&'a Tag, bool)],
    extended: &'a [Tag],
    inherited: &'a Inherited<'a>,
    own_handle: Option<&'a [u8]>,
    /// That of a figure other than the heir.
    new_handle: Option<Vec<u8>>,
    has_owner: bool,
    has_subclasses: bool,
}

impl<'a> Out<'a> {
    fn new(
        entity: &'a Entity<'a>,
        style: &'a [(&'a Tag, bool)],
        inherited: &'a Inherited<'a>,
    ) -> Self {
        let extended = entity.tags.iter().position(|tag| tag.code == EXTENDED_DATA);
        Self {
            tags: entity.file.writer(),
            file: entity.file,
            style,
            extended: &entity.tags[extended.unwrap_or(entity.tags.len())..],
            inherited,
            own_handle: entity.text(5),
            new_handle: None,
            has_owner: entity.text(330).is_some(),
            has_subclasses: entity.text(SUBCLASS).is_some(),
        }
    }

    fn start(&mut self, name: &str, subclass: &str) {
        self.tags.text(0, name);
        for &(tag, is_braced) in self.style {
            match &self.new_handle {
                Some(_) if is_braced || tag.code == 102 => {}
                Some(handle) if tag.code == 5 => {
                    self.tags.text(5, handle);
                    self.reactors();
                }
                _ => self.copy(tag),
            }
        }
        self.subclass(subclass);
    }

    /// The links back to its groups.
    fn reactors(&mut self) {
        if !self.inherited.groups.is_empty() {
            self.tags.text(102, "{ACAD_REACTORS");
            self.inherited.groups.iter().for_each(|group| self.tags.text(330, group));
            self.tags.text(102, "}");
        }
    }

    fn copy(&mut self, tag: &Tag) {
        self.tags.bytes.extend(&self.file.bytes[tag.whole.clone()]);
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
