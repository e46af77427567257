//! Independent pieces of work on rayon's current pool.
//!
//! Each use of a parallel iterator compiles rayon's scheduler again. Here it is compiled once.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// The work on each item, in their order, so the result does not depend on the number of threads.
/// Each item is a task of its own, and so should take some microseconds.
pub fn in_parallel<I: Send, O: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> O + Sync,
) -> Vec<O> {
    let slots = Vec::from_iter(items.into_iter().map(|item| Mutex::new((Some(item), None))));
    for_each_index(slots.len(), &|k| {
        let (item, result) = &mut *slots[k].lock().unwrap_or_else(PoisonError::into_inner);
        *result = item.take().map(&work);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1).collect()
}

fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(work);
}
