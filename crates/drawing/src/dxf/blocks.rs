//! What the insertions of a block do to it.

use std::collections::HashMap;

use super::document::{Document, Entity};
use crate::Error;
use crate::views::{Axes, Views};

const MODEL_SPACE: &[u8] = b"*MODEL_SPACE";

#[derive(Clone)]
pub(super) struct Shown {
    /// The most that it is enlarged anywhere, and at least 1. It is infinite for a block that holds itself.
    pub(super) magnification: f64,
    pub(super) views: Views,
}

impl Default for Shown {
    fn default() -> Self {
        Self { magnification: 1.0, views: Views::default() }
    }
}

#[derive(Default)]
struct Block {
    /// Each block that it inserts, with the largest scale and the map in the plane.
    holds: Vec<(Vec<u8>, f64, Axes)>,
    /// Its own insertions that have not been followed yet.
    waiting: usize,
    shown: Shown,
}

pub(super) struct Blocks(HashMap<Vec<u8>, Block>);

impl Blocks {
    pub(super) fn new(document: &Document<'_>) -> Result<Self, Error> {
        let mut blocks: HashMap<Vec<u8>, Block> = HashMap::new();
        blocks.entry(MODEL_SPACE.to_vec()).or_default();
        for entity in &document.entities {
            let holder = entity.block.as_deref().unwrap_or(MODEL_SPACE);
            if !blocks.contains_key(holder) {
                blocks.insert(holder.to_vec(), Block::default());
            }
            if entity.kind == b"INSERT" {
                let name = entity.text(2).unwrap_or_default().to_ascii_uppercase();
                let scale = |code| entity.number(code).map(|scale| scale.unwrap_or(1.0));
                let (x, y, z) = (scale(41)?, scale(42)?, scale(43)?);
                let (sin, cos) =
                    entity.number(50).ok().flatten().unwrap_or(0.0).to_radians().sin_cos();
                let map = [[x * cos, x * sin], [-y * sin, y * cos]];
                blocks.entry(name.clone()).or_default().waiting += 1;
                let largest = x.abs().max(y.abs()).max(z.abs());
                blocks.entry(holder.to_vec()).or_default().holds.push((name, largest, map));
            }
        }
        let mut ready = Vec::new();
        for (name, block) in blocks.iter_mut().filter(|(_, block)| block.waiting == 0) {
            // The spaces, and the blocks of dimensions and tables, are drawn without an INSERT.
            if name.starts_with(b"*") || name.starts_with(b"$") {
                block.shown.views = Views::plain();
            }
            ready.push(name.clone());
        }
        while let Some(block) = ready.pop().and_then(|name| blocks.get_mut(&name)) {
            let outer = block.shown.clone();
            for (name, scale, map) in std::mem::take(&mut block.holds) {
                let Block { shown, waiting, .. } = blocks.entry(name.clone()).or_default();
                shown.magnification = shown.magnification.max(outer.magnification * scale);
                shown.views.add(&outer.views, map);
                *waiting -= 1;
                ready.extend((*waiting == 0).then_some(name));
            }
        }
        for block in blocks.values_mut().filter(|block| block.waiting > 0) {
            block.shown = Shown { magnification: f64::INFINITY, views: Views::plain() };
        }
        Ok(Self(blocks))
    }

    /// For an entity of the document.
    pub(super) fn shown(&self, entity: &Entity<'_>) -> &Shown {
        &self.0[entity.block.as_deref().unwrap_or(MODEL_SPACE)].shown
    }
}
