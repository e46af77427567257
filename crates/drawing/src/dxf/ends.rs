//! Which entities meet where.

use spline::geometry::Vector;

/// The side of a cell, in reaches. Few searches then cross into another.
const CELL: f64 = 8.0;

/// An offset that keeps the sides of the cells away from round numbers.
const OFFSET: f64 = 0.382;

/// No more ends than this are looked at in one cell, which keeps a heap of them from costing its square.
const CROWD: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct End {
    /// The position of its entity, and 0 for that one's first point or 1 for its last.
    pub(super) owner: (usize, usize),
    /// Only entities of one block meet.
    pub(super) block: usize,
    pub(super) point: Vector,
    /// The direction that leads from it into its entity; zero if that is too small to have one.
    pub(super) inwards: Vector,
}

/// Ends in the order of the cells that they lie in. A search costs O(log n).
pub(super) struct Ends<'a> {
    all: &'a [End],
    sorted: Vec<((usize, i64, i64), usize)>,
    reach: f64,
}

impl<'a> Ends<'a> {
    /// Ends within `reach` of each other meet.
    pub(super) fn new(all: &'a [End], reach: f64) -> Self {
        let mut ends = Self { all, sorted: Vec::new(), reach };
        let cell = |end: &End| (end.block, ends.cell(end.point.0[0]), ends.cell(end.point.0[1]));
        ends.sorted = all.iter().map(cell).zip(0..).collect();
        ends.sorted.sort_unstable();
        ends
    }

    fn cell(&self, coordinate: f64) -> i64 {
        (coordinate / (CELL * self.reach) + OFFSET).floor() as i64
    }

    /// The other ends that meet this one. `None` stands for more that were not looked at.
    pub(super) fn meeting(&self, end: &End) -> Vec<Option<&'a End>> {
        let [columns, rows] = [0, 1].map(|k| {
            self.cell(end.point.0[k] - self.reach)..=self.cell(end.point.0[k] + self.reach)
        });
        let mut found = Vec::new();
        for cell in
            columns.take(2).flat_map(|x| rows.clone().take(2).map(move |y| (end.block, x, y)))
        {
            let first = self.sorted.partition_point(|entry| entry.0 < cell);
            let mut inside = self.sorted[first..]
                .iter()
                .take_while(|entry| entry.0 == cell)
                .map(|entry| &self.all[entry.1]);
            let meets = |other: &&End| {
                other.owner != end.owner && (other.point - end.point).length() <= self.reach
            };
            found.extend(inside.by_ref().take(CROWD).filter(meets).map(Some));
            found.extend(inside.next().map(|_| None));
        }
        found
    }

    /// The direction in which the smoothest of those leaves.
    pub(super) fn continuation(&self, end: &End) -> Option<Vector> {
        let ways = self.meeting(end).into_iter().flatten().map(|other| other.inwards);
        let ways = ways.filter(|&way| way != Vector::default());
        ways.min_by(|a, b| a.dot(end.inwards).total_cmp(&b.dot(end.inwards)))
    }
}
