//! `reparam implicitize`.

use exact::Rational;
use poly::{BiPoly, Coefficient, Curve, Scalar};
use serde::Serialize;
use serde::de::MapAccess;

use crate::args::{self, Frame};
use crate::failure::Failure;
use crate::input::{self, CurveField, Either, Fields, MaybeExact, Number, Raw, Real};
use crate::json::{Extended, Line};
use crate::reply::{Reply, figure};

/// An equation that misses its curve by more than this is remarked on.
const NOTABLE_MISS: f64 = 1e-6;

struct Record<N: Number> {
    curve: Option<CurveField<N>>,
    settings: Settings,
}

#[derive(Default)]
struct Settings {
    tolerance: Option<Real>,
    frame: Option<Frame>,
    exact: Option<bool>,
}

impl MaybeExact for Settings {
    type Record<N: Number> = Record<N>;

    fn is_exact<N: Number>(record: &Record<N>) -> Option<bool> {
        record.settings.exact
    }
}

impl<N: Number> Default for Record<N> {
    fn default() -> Self {
        Self { curve: None, settings: Settings::default() }
    }
}

impl<N: Number> Fields for Record<N> {
    type Number = N;
    const NAMES: &[&str] = &["curve", "tolerance", "frame", "exact"];

    fn field<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
        match name {
            "curve" => self.curve = map.next_value()?,
            "frame" => self.settings.frame = map.next_value()?,
            "exact" => self.settings.exact = map.next_value()?,
            _ => self.settings.tolerance = map.next_value()?,
        }
        Ok(())
    }

    fn from_curve(curve: CurveField<N>, _: &mut Vec<String>) -> Result<Self, Failure> {
        Ok(Self { curve: Some(curve), ..Self::default() })
    }
}

pub(crate) fn answer(
    args: &args::Implicitize,
    raw: Raw<'_>,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let flag = args.curve.as_deref();
    let Record { curve, settings } = match input::read_either::<Settings>(raw, args.exact, reply)? {
        Either::Exact(record) => {
            return exactly(&CurveField::or_flag(record.curve, flag, reply)?, reply);
        }
        Either::Rounded(record) => record,
    };
    let curve = CurveField::or_flag(curve, flag, reply)?;
    let tolerance = settings.tolerance.map(|value| value.0).or(args.tolerance);
    let tolerance = tolerance.unwrap_or(reparam::Options::DEFAULT_TOLERANCE);
    let frame = Frame::chosen(settings.frame, args.frame);
    match curve.into_real() {
        Ok(real) => rounded(&real, tolerance, frame, reply),
        Err(complex) => rounded(&complex, tolerance, frame, reply),
    }
}

fn rounded<T: Scalar + Serialize>(
    p: &Curve<T>,
    tolerance: f64,
    frame: poly::Frame,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let options = reparam::Options::new().tolerance(tolerance).frame(frame);
    let (reduced, implicit) = reparam::implicitize(p, &options)?;
    let residual = implicit.residual();
    let shown = implicit.whole_equation().unwrap_or_else(|| implicit.equation().clone());
    if reply.is_json {
        let mut line = equation_fields(reply.json(), &shown, implicit.equation(), |&c| c);
        line.field("residual", residual).field("miss", Extended(implicit.miss()));
        line.field("index", reduced.index()).field("distance", reduced.distance());
        return Ok(());
    }
    describe(&shown, reply);
    reply.say(format_args!("  residual {} on the given curve (measured)", figure(residual)));
    if implicit.miss() > NOTABLE_MISS.max(tolerance) {
        reply.say(format_args!(
            "  its terms cancel so heavily that it may miss the curve by {} of a coordinate \
             (estimated); use --exact",
            figure(implicit.miss())
        ));
    }
    if reduced.q().degree() < p.degree() {
        let (from, to, index) = (p.degree(), reduced.q().degree(), reduced.index());
        reply.say(format_args!(
            "  reduced first from degree {from} to {to}: index {index}, distance {}",
            figure(reduced.distance())
        ));
    }
    Ok(())
}

fn exactly(p: &Curve<Rational>, reply: &mut Reply<'_>) -> Result<(), Failure> {
    let reduced = exact::reparametrize(p)?;
    let equation = exact::implicitize(reduced.q())?;
    if reply.is_json {
        let mut line = equation_fields(reply.json(), &equation, &equation, Rational::to_string);
        line.field("residual", 0.0).field("miss", 0.0);
        line.field("index", reduced.index()).field("distance", 0.0);
        return Ok(());
    }
    describe(&equation, reply);
    reply.say(format_args!("  exact, for a curve of index {}", reduced.index()));
    Ok(())
}

#[derive(Serialize)]
struct Term<T> {
    x: usize,
    y: usize,
    coefficient: T,
}

/// The degree, the equation as it is `shown`, and its terms.
fn equation_fields<'a, T: Coefficient, S: Serialize>(
    mut line: Line<'a>,
    shown: &BiPoly<T>,
    equation: &BiPoly<T>,
    write: impl Fn(&T) -> S,
) -> Line<'a> {
    let terms = equation.terms().map(|(x, y, c)| Term { x, y, coefficient: write(c) });
    line.field("degree", equation.total_degree());
    line.field("equation", shown.display("x", "y").to_string());
    line.field("terms", terms.collect::<Vec<_>>());
    line
}

fn describe<T: Coefficient>(equation: &BiPoly<T>, reply: &mut Reply<'_>) {
    reply.verdict(format_args!("a curve of degree {}", equation.total_degree()));
    let formula = reply.formula(equation.display("x", "y"), equation.latex("x", "y"));
    reply.say(format_args!("  {formula} = 0"));
}
