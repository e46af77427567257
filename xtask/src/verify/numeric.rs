//! Both methods and the bounds, on every example.

use std::f64::consts::PI;

use corpus::paper::Example;
use exact::Rational;
use poly::kernel::norm;
use poly::{Coefficient, Curve, RationalFunction};
use reparam::{Method, Options, paper};

use super::Report;
use crate::Result;

/// The least distance of each example, from an independent least-squares fit. Example 1 is exact.
const NEAREST: [f64; 7] = [5.76e-4, 0.0, 2.25e-4, 5.0e-5, 9.7e-5, 2.72e-4, 2.31e-4];

/// The literal algorithm is known to come this near on every example.
const PAPER_REACH: f64 = 6e-3;

/// Two curves are the same shape if they are within this, relative to 1 + |point|.
const SAME_CURVE: f64 = 0.02;

/// Q̃ nearly has a common factor, so its resultant loses half the digits. Forms that merely
/// belonged to nearby curves would differ by the distance, 2e-4.
const EQUAL_FORMS: f64 = 1e-7;

/// Points farther out than this are next to a pole, where two fits of one curve may differ freely.
const WINDOW: f64 = 10.0;

/// Sampling puts the curves of Examples 5 and 6 about half this far apart in that window.
const SAME_SET: f64 = 0.1;

/// Parameters spread over the whole real line.
fn line(count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |k| PI * ((k as f64 + 0.5) / count as f64 - 0.5))
}

/// The distance from a point to a curve: the best of a grid, narrowed around it again and again.
pub(super) fn reach(point: &[f64], curve: &Curve) -> f64 {
    let gap = |angle: f64| {
        let (t, mut length) = (angle.tan(), 0.0_f64);
        for (coordinate, target) in curve.coords().iter().zip(point) {
            length = length.hypot(coordinate.eval(t) - target);
        }
        length
    };
    let (mut centre, mut width) = (0.0, 1.0);
    for count in [4000, 40, 40, 40, 40, 40, 40, 40, 40] {
        let grid = line(count).map(|angle| centre + width * angle).map(|angle| (angle, gap(angle)));
        centre = grid
            .filter(|pair| pair.1.is_finite())
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(centre, |best| best.0);
        width *= 2.0 / count as f64;
    }
    gap(centre)
}

/// How far the points that P reaches on our Q are from the printed Q. Q is unique only up to a
/// Möbius change of its parameter, so coefficients cannot be compared.
fn curve_gap(found: &reparam::Reparametrization, printed: &Curve) -> f64 {
    let points = line(40)
        .map(|angle| found.q().eval(found.map(angle.tan())))
        .filter(|point| norm(point) < WINDOW);
    points.map(|point| reach(&point, printed) / (1.0 + norm(&point))).fold(0.0, f64::max)
}

pub(super) fn methods(report: &mut Report, examples: &[Example]) -> Result {
    report.line("example        epsilon  index: printed nearest paper  distance: nearest    paper  least eps  gap to printed Q");
    for (example, least) in examples.iter().zip(NEAREST) {
        let (p, options) = (&example.curve, Options::new().tolerance(example.tolerance));
        let nearest = reparam::reparametrize_with(p, &options)?;
        let literal = reparam::reparametrize_with(p, &options.method(Method::Paper))?;
        let steps = literal.steps().ok_or("the paper's method recorded no steps")?;
        let gap = curve_gap(&nearest, &example.printed_q);
        let printed_index = if example.name == "example-3" {
            "2 (a)".to_owned()
        } else {
            (p.degree() / example.printed_q.degree()).to_string()
        };
        let poor = example.name == "example-5";
        report.line(format!(
            "{:<12} {:>9.0e} {printed_index:>15} {:>7} {:>5} {:>18.2e} {:>8.2e} {:>10.2e} {gap:>9.1e}{}",
            example.name, example.tolerance, nearest.index(), literal.index(), nearest.distance(), literal.distance(), steps.epsilon_bar(), if poor { " (b)" } else { "" }
        ));

        report.require(
            nearest.index() == example.true_index,
            example,
            "the default method finds the index",
        );
        report.require(
            literal.index() == example.true_index,
            example,
            "the paper's method finds the index",
        );
        report.require(
            nearest.q().degree() * nearest.index() == p.degree(),
            example,
            "deg P = deg Q·deg R (Corollary 4)",
        );
        report.require(
            literal.distance() <= PAPER_REACH,
            example,
            "the paper's method comes within 6e-3",
        );
        if least > 0.0 {
            report.require_figure(
                nearest.distance(),
                least,
                if least < 1e-4 { 2 } else { 3 },
                example,
                "the least distance",
            );
        } else {
            report.require(
                nearest.distance() <= 1e-14 && gap <= 1e-9,
                example,
                "the exact Q is found",
            );
        }
        report.require(
            (gap <= SAME_CURVE) != poor,
            example,
            "Q is the printed curve, unless that is known to be poor",
        );
    }
    report.line("(a) The paper is in error: its own S, R and constant C all have index 3.");
    report.line("(b) The paper is in error: its Q passes 0.2 from P(0).");

    let example = &examples[2];
    let literal = reparam::reparametrize_with(
        &example.curve,
        &Options::new().tolerance(example.tolerance).method(Method::Paper),
    )?;
    let q_tilde = literal.steps().ok_or("the paper's method recorded no steps")?.q_tilde();
    let (degrees, angle) = (
        paper::implicit_degrees(&example.curve, q_tilde)?,
        paper::top_form_angle(&example.curve, q_tilde)?,
    );
    report.line(format!("Example 2: P and Q~ have implicit degrees {degrees:?} (Theorem 3), and top forms {angle:.0e} apart (Theorem 4)."));
    report.require(degrees == [4, 4] && angle < EQUAL_FORMS, example, "Theorems 3 and 4 hold");
    Ok(())
}

pub(super) fn bounds(report: &mut Report, examples: &[Example]) -> Result {
    report.line(
        "\nexample       interval  true error  proved bound  Theorem 5 on our Q  printed bound",
    );
    let mut windows = Vec::new();
    for example in examples {
        let (Some([start, end]), Some(printed)) = (example.interval, example.printed_bound) else {
            continue;
        };
        let (p, found) =
            (&example.curve, reparam::reparametrize(&example.curve, example.tolerance)?);
        let deviation = bounds::deviation(p, found.q(), found.r(), start..=end)?;
        let estimate =
            bounds::paper_estimate(p, found.q(), found.r(), example.tolerance, start..=end);
        let label = format!("{:<10} {:>11}", example.name, format!("[{start}, {end}]"));
        let poles: &[f64] = match example.name.as_str() {
            "example-5" => &[0.915, 1.0, 1.182],
            "example-6" => &[1.0003, 1.4656],
            _ => &[],
        };
        if !poles.is_empty() {
            report.line(format!("{label} {:>45} {printed:>14} (c)", format!("poles at {poles:?}")));
            let named =
                poles.iter().all(|pole| deviation.poles().iter().any(|t| (t - pole).abs() < 1e-3));
            report.require(
                named && matches!(estimate, Err(bounds::Error::Pole(_))),
                example,
                "the poles are found",
            );
            windows.push((example, found, start..=end));
            continue;
        }
        let truth = sampled_error(p, &found, start, end)?;
        let (bound, estimate) = (deviation.bound(), estimate?.coordinate_bound());
        report
            .line(format!("{label} {truth:>11.3e} {bound:>13.3e} {estimate:>19.3e} {printed:>14}"));
        report.require(
            truth <= bound && bound <= 1.05 * truth,
            example,
            "the proved bound is within 5% above the error",
        );
        report.require(truth <= printed, example, "the printed bound holds");
    }
    report.line("(c) The paper is in error: no finite bound holds on an interval with a pole.");
    report.line("\nAs sets, within |x|, |y| <= 10, poles included:");
    for (example, found, interval) in windows {
        let (p, window) = (&example.curve, [(); 2].map(|()| -WINDOW..=WINDOW));
        let proved = bounds::window_distance(p, found.q(), found.r(), interval.clone(), window)?;
        let (start, end) = interval.into_inner();
        let points = (0..=400).map(|k| p.eval(start + (end - start) * f64::from(k) / 400.0));
        let inside = points.filter(|point| point.iter().all(|x| x.abs() <= WINDOW));
        let seen = inside.map(|point| reach(&point, found.q())).fold(0.0, f64::max);
        let (bound, attained) = (proved.bound(), proved.attained());
        report.line(format!("{:<10} proved {bound:.2e}, attained {attained:.2e}", example.name));
        report.require(seen <= bound, example, "the window's bound covers a sampled distance");
        report.require(
            proved.is_sharp() && bound < SAME_SET,
            example,
            "the window's bound is sharp and small",
        );
    }
    Ok(())
}

/// The error at the worst of many parameters, apart from the code that proves the bound. It is
/// taken in exact arithmetic, since a sharp bound is nearer to it than a rounded value would be.
fn sampled_error(
    p: &Curve,
    found: &reparam::Reparametrization,
    start: f64,
    end: f64,
) -> Result<f64> {
    let roughly = |t: f64| {
        let pairs = p.eval(t).into_iter().zip(found.q().eval(found.map(t)));
        norm(&Vec::from_iter(pairs.map(|(a, b)| a - b)))
    };
    let grid = (0..=2000).map(|k| start + (end - start) * f64::from(k) / 2000.0);
    let worst = grid.max_by(|&a, &b| roughly(a).total_cmp(&roughly(b))).unwrap_or(start);

    let exactly = |c: &f64| Rational::try_from(*c).expect("a coefficient is finite");
    let value = |x: &RationalFunction, t: &Rational| {
        let [num, den] = x.parts().map(|part| part.map(exactly).eval(t.clone()));
        num.quotient(&den)
    };
    let t = Rational::try_from(worst)?;
    let s = value(found.r(), &t);
    let pairs = p.coords().iter().zip(found.q().coords());
    Ok(norm(&Vec::from_iter(pairs.map(|(x, y)| (value(x, &t) - value(y, &s)).to_f64()))))
}
