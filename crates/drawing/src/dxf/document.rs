//! The structure of a DXF file: its header, its blocks and its entities.

use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

use spline::geometry::Vector;

use super::tags::{File, Tag};
use crate::{Error, Limit, Options};

/// The default deviation as a share of a drawing that names no units.
const DEFAULT_SHARE: f64 = 1e-5;

/// Millimetres in each unit of `$INSUNITS`, from 1.
const UNITS: [f64; 24] = [
    25.4,
    304.8,
    1_609_344.0,
    1.0,
    10.0,
    1e3,
    1e6,
    25.4e-6,
    25.4e-3,
    914.4,
    1e-7,
    1e-6,
    1e-3,
    1e2,
    1e4,
    1e5,
    1e12,
    1.495_978_707e14,
    9.460_730_472_580_8e18,
    3.085_677_581_491_367e19,
    304.800_609_6,
    25.400_050_8,
    914.401_828_8,
    1_609_347.218_7,
];

/// Tags from here on belong to other programs.
pub(super) const EXTENDED_DATA: i32 = 1001;

pub(super) struct Entity<'a> {
    pub(super) file: &'a File<'a>,
    pub(super) kind: &'a [u8],
    /// From its name on.
    pub(super) tags: &'a [Tag],
    /// The name of the block that holds it, in capitals.
    pub(super) block: Option<Rc<[u8]>>,
    /// Of a POLYLINE: its vertices, and their end mark.
    pub(super) members: Vec<Entity<'a>>,
}

impl<'a> Entity<'a> {
    pub(super) fn line(&self) -> usize {
        self.tags[0].line + 1
    }

    /// All its bytes, with those of its members.
    pub(super) fn range(&self) -> Range<usize> {
        let last = self.members.last().unwrap_or(self).tags;
        self.tags[0].whole.start..last[last.len() - 1].whole.end
    }

    /// The bits of its flags.
    pub(super) fn flags(&self) -> Result<i64, Error> {
        Ok(self.number(70)?.unwrap_or(0.0) as i64)
    }

    /// Each tag before the extended data, and whether it is in a program's braces.
    pub(super) fn body(&self) -> impl Iterator<Item = (&'a Tag, bool)> + use<'a> {
        let (file, mut is_braced) = (self.file, false);
        self.tags[1..].iter().take_while(|tag| tag.code != EXTENDED_DATA).map(move |tag| {
            if tag.code == 102 {
                is_braced = file.text(tag).starts_with(b"{");
            }
            (tag, is_braced)
        })
    }

    pub(super) fn with_code(&self, code: i32) -> impl Iterator<Item = &'a Tag> + use<'a> {
        self.body()
            .filter(move |(tag, is_braced)| tag.code == code && !is_braced)
            .map(|(tag, _)| tag)
    }

    pub(super) fn text(&self, code: i32) -> Option<&'a [u8]> {
        self.with_code(code).next().map(|tag| self.file.text(tag))
    }

    pub(super) fn numbers(&self, code: i32) -> Result<Vec<f64>, Error> {
        self.with_code(code).map(|tag| self.file.number(tag)).collect()
    }

    pub(super) fn number(&self, code: i32) -> Result<Option<f64>, Error> {
        self.with_code(code).next().map(|tag| self.file.number(tag)).transpose()
    }

    /// The points whose x has this code. Coordinates that are missing are 0.
    pub(super) fn points(&self, code: i32) -> Result<Vec<Vector>, Error> {
        let mut points: Vec<Vector> = Vec::new();
        for (tag, _) in self.body().filter(|(_, is_braced)| !is_braced) {
            let Some(axis) = [code, code + 10, code + 20].iter().position(|&own| own == tag.code)
            else {
                continue;
            };
            if axis == 0 {
                points.push(Vector::default());
            }
            if let Some(point) = points.last_mut() {
                point.0[axis] = self.file.number(tag)?;
            }
        }
        Ok(points)
    }
}

pub(super) struct Document<'a> {
    file: &'a File<'a>,
    header: &'a [Tag],
    /// Those of the blocks too.
    pub(super) entities: Vec<Entity<'a>>,
    /// The groups, and the tables of the drawing order.
    pub(super) lists: Vec<Entity<'a>>,
    /// The names of the layers that have a line type, in capitals.
    dashed_layers: HashSet<Vec<u8>>,
}

impl<'a> Document<'a> {
    pub(super) fn new(file: &'a File<'a>) -> Self {
        let (entities, lists, dashed_layers) = Default::default();
        let mut document = Self { file, header: &[], entities, lists, dashed_layers };
        let (mut section, mut block): (&[u8], Option<Rc<[u8]>>) = (b"", None);
        for tags in file.tags.chunk_by(|_, next| next.code != 0).filter(|tags| tags[0].code == 0) {
            let entity = Entity {
                file,
                kind: file.text(&tags[0]),
                tags,
                block: block.clone(),
                members: Vec::new(),
            };
            let name = || entity.text(2).unwrap_or_default();
            match (entity.kind, section) {
                (b"SECTION", _) => {
                    (section, block) = (name(), None);
                    if section == b"HEADER" {
                        document.header = tags;
                    }
                }
                (b"BLOCK", _) => block = Some(name().to_ascii_uppercase().into()),
                (b"ENDBLK" | b"ENDSEC", _) => {}
                (b"GROUP" | b"SORTENTSTABLE", b"OBJECTS") => document.lists.push(entity),
                (b"LAYER", b"TABLES") if entity.text(6).is_some_and(|kind| !is_solid(kind)) => {
                    document.dashed_layers.insert(name().to_ascii_uppercase());
                }
                (_, b"ENTITIES" | b"BLOCKS") => match (entity.kind, document.entities.last_mut()) {
                    (b"VERTEX" | b"SEQEND", Some(last)) if last.kind == b"POLYLINE" => {
                        last.members.push(entity)
                    }
                    _ => document.entities.push(entity),
                },
                _ => {}
            }
        }
        document
    }

    pub(super) fn variable(&self, name: &str) -> Option<&'a Tag> {
        let pair = self
            .header
            .windows(2)
            .find(|pair| pair[0].code == 9 && self.file.text(&pair[0]) == name.as_bytes());
        pair.map(|pair| &pair[1])
    }

    /// Whether the file says that its version is older than this one.
    pub(super) fn predates(&self, version: &str) -> bool {
        self.variable("$ACADVER").is_some_and(|tag| self.file.text(tag) < version.as_bytes())
    }

    /// Whether the entity has a line type, or may take one from its layer or from an INSERT.
    pub(super) fn may_be_dashed(&self, entity: &Entity<'_>) -> bool {
        let layer = entity.text(8).unwrap_or(b"0");
        match entity.text(6).filter(|kind| !kind.eq_ignore_ascii_case(b"BYLAYER")) {
            Some(kind) => !is_solid(kind),
            None if layer == b"0" && entity.block.is_some() => true,
            None => self.dashed_layers.contains(&layer.to_ascii_uppercase()),
        }
    }

    /// A handle that is not in use, nor is any above it.
    pub(super) fn free_handle(&self) -> u128 {
        let handles = self.file.tags.iter().filter(|tag| tag.code == 5 || tag.code == 105);
        let value = |tag| u64::from_str_radix(str::from_utf8(self.file.text(tag)).ok()?, 16).ok();
        u128::from(handles.filter_map(value).max().unwrap_or(0)) + 1
    }

    /// The handles that anything points to, but for a member that names its owner, and for the entries of
    /// [`lists`](Self::lists).
    pub(super) fn references(&self) -> HashSet<Vec<u8>> {
        let is_pointer = |tag: &&Tag| matches!(tag.code, 320..=369 | 390..=399 | 480 | 481 | 1005);
        let mut handles = HashSet::new();
        for tags in self.file.tags.chunk_by(|_, next| next.code != 0) {
            if !matches!(
                self.file.text(&tags[0]),
                b"VERTEX" | b"SEQEND" | b"GROUP" | b"SORTENTSTABLE"
            ) {
                handles.extend(
                    tags.iter()
                        .filter(is_pointer)
                        .map(|tag| self.file.text(tag).to_ascii_uppercase()),
                );
            }
        }
        handles
    }

    pub(super) fn limit(&self, options: &Options) -> Result<Limit, Error> {
        let units = self.variable("$INSUNITS").map(|tag| self.file.number(tag));
        // A bare distance has no need of the units, so their damage does not count against it.
        let units = if options.max_deviation.is_some() {
            units.and_then(Result::ok)
        } else {
            units.transpose()?
        };
        let millimetres = units.and_then(|units| UNITS.get((units as usize).checked_sub(1)?));
        if let Some(limit) = options.limit(millimetres.copied(), Limit::Units)? {
            return Ok(limit);
        }
        let drawn = size(self.entities.iter().filter(|entity| entity.block.is_none()))?;
        let size = if drawn > 0.0 { drawn } else { size(self.entities.iter())? };
        Ok(Limit::Size(DEFAULT_SHARE * size))
    }
}

fn is_solid(line_type: &[u8]) -> bool {
    line_type.eq_ignore_ascii_case(b"CONTINUOUS")
}

/// The diagonal of the box round the lines and curves among these entities.
fn size<'a>(entities: impl Iterator<Item = &'a Entity<'a>>) -> Result<f64, Error> {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for entity in entities.flat_map(|entity| entity.members.iter().chain([entity])) {
        let mut points = entity.points(10)?;
        let mut radius = 0.0;
        match entity.kind {
            b"SPLINE" | b"LWPOLYLINE" | b"VERTEX" => {}
            b"LINE" => points.extend(entity.points(11)?),
            b"CIRCLE" => radius = entity.number(40)?.unwrap_or(0.0).abs(),
            b"ELLIPSE" => radius = entity.points(11)?.first().map_or(0.0, |axis| axis.length()),
            _ => continue,
        }
        for Vector(point) in points {
            for (k, reach) in [radius, radius, 0.0].into_iter().enumerate() {
                (low[k], high[k]) = (low[k].min(point[k] - reach), high[k].max(point[k] + reach));
            }
        }
    }
    Ok(Vector([0, 1, 2].map(|k| (high[k] - low[k]).max(0.0))).length())
}
