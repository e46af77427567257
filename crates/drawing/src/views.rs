//! The linear maps under which a part of a drawing is shown, and whether its arcs are circular there.

/// Scales that differ by less than this share are one: where the size is known, and where it is not.
const ROUNDING: f64 = 1e-9;
const EVEN: f64 = 1e-6;

/// No more different distortions than this are followed.
const MAX_VIEWS: usize = 64;

/// The images of the two unit vectors, or the two semi-axes of an ellipse.
pub(crate) type Axes = [[f64; 2]; 2];

pub(crate) fn scaling(x: f64, y: f64) -> Axes {
    [[x, 0.0], [0.0, y]]
}

/// The matrix MᵀM of a map M, as its entries 11, 12 and 22. It tells lengths, and ignores a last rotation.
#[derive(Clone, Copy)]
struct Metric([f64; 3]);

impl Metric {
    fn after(self, [a, b]: Axes) -> Self {
        let [e, f, g] = self.0;
        let dot = |[x, y]: [f64; 2], [u, v]: [f64; 2]| e * x * u + f * (x * v + y * u) + g * y * v;
        Self([dot(a, a), dot(a, b), dot(b, b)])
    }

    fn trace(self) -> f64 {
        self.0[0] + self.0[2]
    }

    /// Half the difference of the semi-axes of the unit circle's image, and half their sum.
    fn unevenness(self) -> [f64; 2] {
        let [e, f, g] = self.0;
        let sum = (e + g + 2.0 * (e * g - f * f).max(0.0).sqrt()).sqrt();
        [(e - g).hypot(2.0 * f) / sum.max(f64::MIN_POSITIVE) / 2.0, sum / 2.0]
    }

    fn is_multiple_of(self, other: Self) -> bool {
        (0..3).all(|k| {
            (self.0[k] / self.trace() - other.0[k] / other.trace()).abs() <= ROUNDING / 16.0
        })
    }
}

/// Of maps that differ only in size, the largest is kept. With none, the part is not drawn.
#[derive(Clone, Default)]
pub(crate) struct Views {
    metrics: Vec<Metric>,
    /// Whether there were too many to keep.
    has_more: bool,
}

impl Views {
    /// Shown once, as it is.
    pub(crate) fn plain() -> Self {
        Self { metrics: vec![Metric([1.0, 0.0, 1.0])], has_more: false }
    }

    /// Adds those of a part that `map` places inside another.
    pub(crate) fn add(&mut self, outer: &Self, map: Axes) {
        self.has_more |= outer.has_more;
        for new in outer.metrics.iter().map(|metric| metric.after(map)) {
            let is_full = self.metrics.len() == MAX_VIEWS;
            match self.metrics.iter_mut().find(|known| known.is_multiple_of(new)) {
                Some(known) if known.trace() < new.trace() => *known = new,
                Some(_) => {}
                None if is_full => self.has_more = true,
                None => self.metrics.push(new),
            }
        }
    }

    pub(crate) fn is_drawn(&self) -> bool {
        !self.metrics.is_empty()
    }

    /// Whether every circle is shown as a circle, whatever its size.
    pub(crate) fn are_even(&self) -> bool {
        self.show_round(scaling(1.0, 1.0), std::f64::consts::TAU, None)
    }

    /// Whether an elliptic arc is everywhere shown within `limit` of a circular one. Without a limit, its
    /// two semi-axes must be shown equal.
    ///
    /// An ellipse is α·e^(it) + β·e^(−it), where |β| is half the difference of its semi-axes. It is within
    /// |β| of a circle, and over a sweep s within 2|β|·(1 − cos(s/2)) of another.
    pub(crate) fn show_round(&self, axes: Axes, sweep: f64, limit: Option<f64>) -> bool {
        let share = (2.0 * (1.0 - (sweep / 2.0).cos())).min(1.0);
        let is_round = |metric: &Metric| {
            let [excess, radius] = metric.after(axes).unevenness();
            limit.map_or(excess <= EVEN * radius, |limit| {
                excess <= ROUNDING * radius || excess * share <= limit
            })
        };
        !self.has_more && self.metrics.iter().all(is_round)
    }
}
