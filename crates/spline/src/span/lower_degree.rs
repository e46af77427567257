//! Spans of any degree, through `reparam`: improper ones, raised ones, and common factors.

use poly::{Curve, Poly, RationalFunction};
use reparam::Reparametrization;

use crate::curve::bezier::binomials;
use crate::geometry::Vector;
use crate::span::axes::Axes;
use crate::span::input::InputSpan;
use crate::span::passes;
use crate::span::proof::{halve_until_positive, prove};
use crate::{Bezier, Piece};

/// The range of coefficient distances that are searched. Above it a fit changes the shape, and
/// below it lies the rounding of the change of basis.
const LOOSEST: f64 = 1e-3;
const TIGHTEST: f64 = 1e-14;

/// The operations for one search: a few milliseconds. That is all it could use at CAD's degrees. At
/// high ones the power basis is too ill-conditioned for the roots to rule anything out.
const BUDGET: f64 = 4e7;

/// Cuts allowed for making the weights positive.
const HALVINGS: usize = 16;

/// The span at the lowest degree that `reparam` finds and `bounds` confirms.
pub(crate) fn pieces(given: &InputSpan, local: &Axes, polynomial: bool) -> Option<Vec<Piece<3>>> {
    let curve = in_power_basis(given, local)?;
    let mut distance = (given.tolerance / local.extents[0]).min(LOOSEST);
    // A small distance does not promise a small deviation. If the proof fails, look nearer.
    while distance >= TIGHTEST {
        // The span is in its own frame already.
        let options =
            reparam::Options::new().tolerance(distance).frame(reparam::Frame::Given).budget(BUDGET);
        let found = reparam::reparametrize_with(&curve, &options)
            .ok()
            .filter(|found| found.q().degree() < given.degree())?;
        if let Some(pieces) = (!polynomial || found.q().is_polynomial())
            .then(|| follow(given, local, &found))
            .flatten()
        {
            return Some(pieces);
        }
        distance = found.distance() / 2.0;
    }
    None
}

/// The span in s = 2t − 1, which centres it, with coordinates x, x + y and x + z along the span's
/// axes. Each then has the span's size, so relative errors in them are errors of shape.
fn in_power_basis(given: &InputSpan, local: &Axes) -> Option<Curve> {
    let convert = |scaled: Poly| {
        scaled.compose_homogeneous(&Poly::new([0.5, 0.5]), &Poly::new([0.5, -0.5]), given.degree())
    };
    let den =
        if given.is_polynomial { Poly::constant(1.0) } else { convert(given.scaled(|c| c[3])) };
    let [x, y, z] = local.axes;
    let dimension = if local.extents[2] > given.rounding() { 3 } else { 2 };
    let coordinate = |&axis: &Vector| {
        let num =
            convert(given.scaled(|c| Vector([c[0], c[1], c[2]]).dot(axis) / local.extents[0]));
        RationalFunction::new(num, den.clone())
    };
    Curve::new(
        [x, x + y, x + z][..dimension]
            .iter()
            .map(coordinate)
            .collect::<Result<Vec<_>, _>>()
            .ok()?,
    )
    .ok()
}

/// The Bernstein coefficients of a form between two points (u, v) of the projective line.
fn between(form: &Poly, degree: usize, [from, to]: [[f64; 2]; 2]) -> Vec<f64> {
    let scaled = form.compose_homogeneous(
        &Poly::new([from[0], to[0]]),
        &Poly::new([from[1], to[1]]),
        degree,
    );
    binomials(degree).enumerate().map(|(i, binomial)| scaled.coeff(i) / binomial).collect()
}

/// Cuts Q into Bézier pieces that follow the span, and proves each.
fn follow(given: &InputSpan, local: &Axes, found: &Reparametrization) -> Option<Vec<Piece<3>>> {
    let (q, r) = (found.q(), found.r());
    let (degree, den) = (q.degree(), q.coords()[0].den());
    if degree == 0 || q.coords().iter().any(|x| x.den() != den) {
        return None;
    }
    let at = |t: f64| r.parts().map(|part| part.eval(2.0 * t - 1.0));
    let is_polynomial = q.is_polynomial() && r.is_polynomial();
    let cuts = passes::by_angle(
        given,
        local,
        if is_polynomial { f64::INFINITY } else { passes::MAX_TURN },
        at,
    );

    let build = |interval: [f64; 2]| {
        let [from, mut to] = interval.map(at);
        // Scaling one end's homogeneous parameter makes the end weights equal.
        let [first, last] = [from, to].map(|[u, v]| den.eval_homogeneous(u, v, degree));
        to = to.map(|x| x * (first / last).powf(1.0 / degree as f64));
        let weights = between(den, degree, [from, to]);
        let coords: Vec<Vec<f64>> =
            q.coords().iter().map(|x| between(x.num(), degree, [from, to])).collect();
        let point = |i: usize| {
            let along = |k: usize| {
                coords.get(k).map_or(0.0, |c| c[i] - if k > 0 { coords[0][i] } else { 0.0 })
            };
            let offset = (0..3).fold(Vector::default(), |sum, k| sum + local.axes[k] * along(k));
            (given.ends[0] + offset * (local.extents[0] / weights[i])).0
        };
        let mut points: Vec<[f64; 3]> = (0..=degree).map(point).collect();
        [points[0], points[degree]] = interval.map(|t| given.point(t).0);
        let weights = weights.iter().map(|w| if is_polynomial { 1.0 } else { w / first }).collect();

        // (M, N) = V·from + U·to.
        let [m, n] = r
            .parts()
            .map(|part| between(part, found.index(), interval.map(|t| [2.0 * t - 1.0, 1.0])));
        let cross = |a: [f64; 2], b: [f64; 2]| a[0] * b[1] - a[1] * b[0];
        let share = |i: usize| {
            (cross(from, [m[i], n[i]]) / cross(from, to), cross([m[i], n[i]], to) / cross(from, to))
        };
        let (mut u, mut v): (Vec<f64>, Vec<f64>) = (0..=found.index()).map(share).unzip();
        (u[0], v[found.index()]) = (0.0, 0.0);
        Some((Bezier { points, weights }, [u, v]))
    };
    let built = halve_until_positive(&cuts, HALVINGS, build)?.into_iter();
    built
        .map(|(interval, (curve, map))| {
            prove(&given.part(interval), interval, curve, map, given.tolerance)
        })
        .collect()
}
