//! A tree of boxes over consecutive tracks, so that a point meets only those near it.

/// The least and the greatest of each coordinate.
pub(super) type Bounds = Vec<[f64; 2]>;

/// Level 0 has the box of each track, and each box of a higher level holds two of the level below.
#[derive(Clone, Debug)]
pub(super) struct Boxes(Vec<Vec<Bounds>>);

impl Boxes {
    /// There is at least one.
    pub(super) fn new(leaves: Vec<Bounds>) -> Self {
        let mut levels = vec![leaves];
        while let Some(below) = levels.last().filter(|level| level.len() > 1) {
            let union = |pair: &[Bounds]| {
                let sides = pair[0].iter().zip(&pair[pair.len() - 1]);
                sides.map(|(a, b)| [a[0].min(b[0]), a[1].max(b[1])]).collect()
            };
            levels.push(below.chunks(2).map(union).collect());
        }
        Self(levels)
    }

    /// Visits the tracks, nearer boxes first. Each visit returns the distance beyond which none matters.
    pub(super) fn visit(&self, target: &[Option<f64>], mut visit: impl FnMut(usize) -> f64) {
        self.descend(self.0.len() - 1, 0, target, &mut f64::INFINITY.clone(), &mut visit);
    }

    fn descend(
        &self,
        level: usize,
        position: usize,
        target: &[Option<f64>],
        reach: &mut f64,
        visit: &mut impl FnMut(usize) -> f64,
    ) {
        if level == 0 {
            *reach = visit(position);
            return;
        }
        let gap = |child: usize| {
            let sides = self.0[level - 1].get(child)?.iter().zip(target);
            let outside =
                sides.filter_map(|(&[low, high], x)| x.map(|x| (low - x).max(x - high).max(0.0)));
            Some((outside.fold(0.0, f64::hypot), child))
        };
        let mut children = [gap(2 * position), gap(2 * position + 1)];
        if children[1].is_some() && children[1] < children[0] {
            children.swap(0, 1);
        }
        for (gap, child) in children.into_iter().flatten() {
            if gap <= *reach {
                self.descend(level - 1, child, target, reach, visit);
            }
        }
    }
}
