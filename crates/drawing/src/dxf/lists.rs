//! The objects that list entities: groups, and tables of the drawing order.
//!
//! When an entity is taken apart, its pieces are entered wherever it was.

use std::collections::HashMap;
use std::ops::Range;

use super::document::Document;
use super::tags::File;

/// The code under which a group names a member, and that under which an order table names an entity.
const MEMBER: i32 = 340;
const SORTED: i32 = 331;

/// One mention of an entity.
struct Entry<'a> {
    /// The byte after it.
    end: usize,
    list: List<'a>,
}

enum List<'a> {
    /// The group with this handle.
    Group(Option<&'a [u8]>),
    /// An order table, which sorts the entity under this key.
    Order(&'a [u8]),
}

pub(super) struct Lists<'a>(HashMap<Vec<u8>, Vec<Entry<'a>>>);

impl<'a> Lists<'a> {
    pub(super) fn new(document: &Document<'a>) -> Self {
        let mut entries: HashMap<Vec<u8>, Vec<Entry<'a>>> = HashMap::new();
        for object in &document.lists {
            let (file, handle) = (object.file, object.text(5));
            for (position, tag) in object.tags.iter().enumerate() {
                let entry = match (object.kind, tag.code, object.tags.get(position + 1)) {
                    (b"GROUP", MEMBER, _) => {
                        Entry { end: tag.whole.end, list: List::Group(handle) }
                    }
                    (_, SORTED, Some(key)) if key.code == 5 => {
                        Entry { end: key.whole.end, list: List::Order(file.text(key)) }
                    }
                    _ => continue,
                };
                entries.entry(file.text(tag).to_ascii_uppercase()).or_default().push(entry);
            }
        }
        Self(entries)
    }

    fn entries(&self, handle: Option<&[u8]>) -> &[Entry<'a>] {
        let known = handle.filter(|_| !self.0.is_empty());
        known.and_then(|handle| self.0.get(&handle.to_ascii_uppercase())).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has(&self, handle: Option<&[u8]>) -> bool {
        !self.entries(handle).is_empty()
    }

    /// The handles of the groups that the entity with this handle is in.
    pub(super) fn groups(&self, handle: Option<&[u8]>) -> Vec<&'a [u8]> {
        let group = |entry: &Entry<'a>| if let List::Group(own) = entry.list { own } else { None };
        self.entries(handle).iter().filter_map(group).collect()
    }

    /// The edits that enter the entities with the handles of `pieces` after the one with `handle`.
    pub(super) fn entered(
        &self,
        file: &File<'_>,
        handle: Option<&[u8]>,
        pieces: &[Vec<u8>],
    ) -> Vec<(Range<usize>, Vec<u8>)> {
        let mut edits = Vec::new();
        for entry in self.entries(handle) {
            let mut writer = file.writer();
            for piece in pieces {
                match entry.list {
                    List::Group(_) => writer.text(MEMBER, piece),
                    List::Order(key) => {
                        writer.text(SORTED, piece);
                        writer.text(5, key);
                    }
                }
            }
            edits.push((entry.end..entry.end, writer.bytes));
        }
        edits
    }
}
