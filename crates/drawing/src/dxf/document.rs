//! The structure of a DXF file: its header, its blocks and its entities.

use std::collections::HashMap;

use spline::geometry::Vector;

use super::tags::{File, Tag};
use crate::{Error, Limit};

/// The default deviation in millimetres, and as a share of a drawing that names no units.
const DEFAULT_MM: f64 = 0.01;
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
    pub(super) block: Option<Vec<u8>>,
}

impl<'a> Entity<'a> {
    pub(super) fn line(&self) -> usize {
        self.tags[0].line + 1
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
}

impl<'a> Document<'a> {
    pub(super) fn new(file: &'a File<'a>) -> Self {
        let mut document = Self { file, header: &[], entities: Vec::new() };
        let (mut section, mut block): (&[u8], _) = (b"", None);
        for tags in file.tags.chunk_by(|_, next| next.code != 0).filter(|tags| tags[0].code == 0) {
            let entity = Entity { file, kind: file.text(&tags[0]), tags, block: block.clone() };
            let name = || entity.text(2).unwrap_or_default();
            match (entity.kind, section) {
                (b"SECTION", _) => {
                    (section, block) = (name(), None);
                    if section == b"HEADER" {
                        document.header = tags;
                    }
                }
                (b"BLOCK", _) => block = Some(name().to_ascii_uppercase()),
                (b"ENDBLK" | b"ENDSEC", _) => {}
                (_, b"ENTITIES" | b"BLOCKS") => document.entities.push(entity),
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

    /// A handle that is not in use, nor is any above it.
    pub(super) fn free_handle(&self) -> u128 {
        let handles = self.file.tags.iter().filter(|tag| tag.code == 5 || tag.code == 105);
        let value = |tag| u64::from_str_radix(str::from_utf8(self.file.text(tag)).ok()?, 16).ok();
        u128::from(handles.filter_map(value).max().unwrap_or(0)) + 1
    }

    pub(super) fn default_limit(&self) -> Result<Limit, Error> {
        let units = self.variable("$INSUNITS").map(|tag| self.file.number(tag)).transpose()?;
        if let Some(millimetres) =
            units.and_then(|units| UNITS.get((units as usize).checked_sub(1)?))
        {
            return Ok(Limit::Units(DEFAULT_MM / millimetres));
        }
        let drawn = size(self.entities.iter().filter(|entity| entity.block.is_none()))?;
        let size = if drawn > 0.0 { drawn } else { size(self.entities.iter())? };
        Ok(Limit::Size(DEFAULT_SHARE * size))
    }

    /// The most that each inserted block is enlarged anywhere, and at least 1. It is infinite for a
    /// block that holds itself.
    pub(super) fn magnifications(&self) -> Result<HashMap<Vec<u8>, f64>, Error> {
        #[derive(Default)]
        struct Block {
            /// Each block that it inserts, with the scale.
            holds: Vec<(Vec<u8>, f64)>,
            /// Its own insertions that have not been followed yet.
            waiting: usize,
            scale: f64,
        }
        let mut blocks: HashMap<Vec<u8>, Block> = HashMap::new();
        for insert in self.entities.iter().filter(|entity| entity.kind == b"INSERT") {
            let name = insert.text(2).unwrap_or_default().to_ascii_uppercase();
            let mut scale: f64 = 0.0;
            for code in 41..=43 {
                scale = scale.max(insert.number(code)?.unwrap_or(1.0).abs());
            }
            blocks.entry(name.clone()).or_default().waiting += 1;
            let holder = insert.block.clone().unwrap_or_else(|| b"*MODEL_SPACE".to_vec());
            blocks.entry(holder).or_default().holds.push((name, scale));
        }
        let mut ready: Vec<Vec<u8>> =
            blocks.iter().filter(|(_, b)| b.waiting == 0).map(|(name, _)| name.clone()).collect();
        let mut found: HashMap<Vec<u8>, f64> =
            blocks.keys().map(|name| (name.clone(), f64::INFINITY)).collect();
        while let Some((name, block)) = ready.pop().and_then(|name| blocks.remove_entry(&name)) {
            let own = block.scale.max(1.0);
            found.insert(name, own);
            for (inner, scale) in block.holds {
                let held = blocks.entry(inner.clone()).or_default();
                (held.scale, held.waiting) = (held.scale.max(own * scale), held.waiting - 1);
                ready.extend((held.waiting == 0).then_some(inner));
            }
        }
        Ok(found)
    }
}

/// The diagonal of the box round the lines and curves among these entities.
fn size<'a>(entities: impl Iterator<Item = &'a Entity<'a>>) -> Result<f64, Error> {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for entity in entities {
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
