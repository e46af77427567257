//! The open cells of a branch and bound, highest bound first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

pub(crate) struct Queue<T>(BinaryHeap<Keyed<T>>);

struct Keyed<T>(f64, T);

impl<T> Queue<T> {
    pub(crate) fn new() -> Self {
        Self(BinaryHeap::new())
    }

    /// A bound that is not a number counts as infinite.
    pub(crate) fn push(&mut self, bound: f64, cell: T) {
        self.0.push(Keyed(if bound.is_nan() { f64::INFINITY } else { bound }, cell));
    }

    pub(crate) fn pop(&mut self) -> Option<(f64, T)> {
        self.0.pop().map(|Keyed(bound, cell)| (bound, cell))
    }
}

impl<T> Ord for Keyed<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl<T> PartialOrd for Keyed<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Keyed<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Keyed<T> {}
