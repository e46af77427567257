//! What the insertions of a block do to it.

use std::collections::HashMap;

use super::document::{Document, Entity};
use crate::Error;

/// Scales that differ by less than this share are one.
const EVEN: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) struct Shown {
    /// The most that it is enlarged anywhere, and at least 1. It is infinite for a block that holds itself.
    pub(super) magnification: f64,
    /// Whether it is scaled unevenly anywhere, so that its circles are ellipses.
    pub(super) is_stretched: bool,
}

impl Default for Shown {
    fn default() -> Self {
        Self { magnification: 1.0, is_stretched: false }
    }
}

#[derive(Default)]
struct Block {
    /// Each block that it inserts, and how.
    holds: Vec<(Vec<u8>, Shown)>,
    /// Its own insertions that have not been followed yet.
    waiting: usize,
    shown: Shown,
}

pub(super) struct Blocks(HashMap<Vec<u8>, Block>);

impl Blocks {
    pub(super) fn new(document: &Document<'_>) -> Result<Self, Error> {
        let mut blocks: HashMap<Vec<u8>, Block> = HashMap::new();
        for insert in document.entities.iter().filter(|entity| entity.kind == b"INSERT") {
            let name = insert.text(2).unwrap_or_default().to_ascii_uppercase();
            let scale = |code| insert.number(code).map(|scale| scale.unwrap_or(1.0).abs());
            let (x, y, z) = (scale(41)?, scale(42)?, scale(43)?);
            let shown =
                Shown { magnification: x.max(y).max(z), is_stretched: (x - y).abs() > EVEN * x };
            blocks.entry(name.clone()).or_default().waiting += 1;
            let holder = insert.block.as_deref().unwrap_or(b"*MODEL_SPACE");
            blocks.entry(holder.to_vec()).or_default().holds.push((name, shown));
        }
        let mut ready: Vec<Vec<u8>> =
            blocks.iter().filter(|(_, b)| b.waiting == 0).map(|(name, _)| name.clone()).collect();
        while let Some(block) = ready.pop().and_then(|name| blocks.get_mut(&name)) {
            let outer = block.shown;
            for (name, inner) in std::mem::take(&mut block.holds) {
                let Block { shown, waiting, .. } = blocks.entry(name.clone()).or_default();
                shown.magnification =
                    shown.magnification.max(outer.magnification * inner.magnification);
                shown.is_stretched |= outer.is_stretched || inner.is_stretched;
                *waiting -= 1;
                ready.extend((*waiting == 0).then_some(name));
            }
        }
        Ok(Self(blocks))
    }

    pub(super) fn shown(&self, entity: &Entity<'_>) -> Shown {
        match entity.block.as_deref().and_then(|name| self.0.get(name)) {
            Some(block) if block.waiting > 0 => {
                Shown { magnification: f64::INFINITY, ..block.shown }
            }
            block => block.map_or_else(Shown::default, |block| block.shown),
        }
    }
}
