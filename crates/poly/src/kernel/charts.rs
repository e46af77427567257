//! Horner's rule takes the coefficients from the top inside the unit disc, and from the bottom
//! outside it. Choosing between the two in each lane is a third of a step's instructions, so points
//! are grouped by their side, and only a vector that holds both kinds has to choose.

use super::Few;

/// Among fewer points than this, grouping costs more than it saves.
const FEWEST_GROUPED: usize = 16;

/// Where the points of some vectors lie.
#[derive(Clone, Copy)]
pub(super) enum Sides {
    Inside,
    Outside,
    Both,
}

impl Sides {
    /// Those of some `lanes`, of which this many are `outside` the disc, among so many `points` in all.
    #[inline(always)]
    pub(super) fn of(outside: usize, lanes: usize, points: usize) -> Self {
        match outside {
            _ if points < FEWEST_GROUPED => Self::Both,
            0 => Self::Inside,
            _ if outside == lanes => Self::Outside,
            _ => Self::Both,
        }
    }
}

/// Moves the points that are inside the disc before the others, if they are many.
#[inline(always)]
pub(super) fn group<P: Copy>(points: &mut [P], is_outside: impl Fn(P) -> bool) {
    if points.len() < FEWEST_GROUPED {
        return;
    }
    let mut inside = 0;
    for i in 0..points.len() {
        let point = points[i];
        points.swap(inside, i);
        inside += usize::from(!is_outside(point));
    }
}

/// A polynomial's terms in both orders.
pub(super) struct Orders<C>(Few<C, 26>);

impl<C: Copy> Orders<C> {
    #[inline(always)]
    pub(super) fn new(rising: impl DoubleEndedIterator<Item = C> + Clone) -> Self {
        let mut terms = Few::with_capacity(2 * rising.size_hint().0);
        terms.extend(rising.clone());
        terms.extend(rising.rev());
        Self(terms)
    }

    /// The terms as they are taken outside the disc, and then as inside it.
    #[inline(always)]
    pub(super) fn outside_and_inside(&self) -> (&[C], &[C]) {
        self.0.split_at(self.0.len() / 2)
    }
}
