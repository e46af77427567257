//! `reparam solve`.

mod deviation;
mod exactly;
mod floating;

use poly::{Coefficient, Curve, RationalFunction};
use serde::de::MapAccess;

use crate::args::{self, Frame, Method};
use crate::failure::{Failure, Kind};
use crate::input::{self, Count, CurveField, End, Exact, Fields, Float, Number, Raw, Real};
use crate::reply::Reply;

struct Record<N: Number> {
    curve: Option<CurveField<N>>,
    settings: Settings,
}

/// The fields that are also flags.
#[derive(Default)]
struct Settings {
    tolerance: Option<Real>,
    index: Option<Count>,
    candidates: Option<bool>,
    method: Option<Method>,
    frame: Option<Frame>,
    exact: Option<bool>,
    interval: Option<[End; 2]>,
}

impl<N: Number> Default for Record<N> {
    fn default() -> Self {
        Self { curve: None, settings: Settings::default() }
    }
}

impl<N: Number> Fields for Record<N> {
    type Number = N;
    const NAMES: &[&str] =
        &["curve", "tolerance", "index", "candidates", "method", "frame", "exact", "interval"];

    fn field<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
        match name {
            "curve" => self.curve = map.next_value()?,
            "tolerance" => self.settings.tolerance = map.next_value()?,
            "index" => self.settings.index = map.next_value()?,
            "candidates" => self.settings.candidates = map.next_value()?,
            "method" => self.settings.method = map.next_value()?,
            "frame" => self.settings.frame = map.next_value()?,
            "exact" => self.settings.exact = map.next_value()?,
            _ => self.settings.interval = map.next_value()?,
        }
        Ok(())
    }

    fn from_curve(curve: CurveField<N>) -> Result<Self, Failure> {
        Ok(Self { curve: Some(curve), ..Self::default() })
    }
}

/// What is asked about one curve: its record's fields, then the flags, then the defaults.
struct Request {
    tolerance: f64,
    index: Option<usize>,
    candidates: bool,
    method: Method,
    frame: poly::Frame,
    interval: Option<[f64; 2]>,
}

impl Request {
    fn new(settings: &Settings, args: &args::Solve) -> Result<Self, Failure> {
        let interval = settings.interval.or(args.interval).map(|ends| ends.map(|end| end.0));
        interval.map(|[start, end]| poly::kernel::check_interval(&(start..=end))).transpose()?;
        Ok(Self {
            tolerance: settings
                .tolerance
                .map(|value| value.0)
                .or(args.tolerance)
                .unwrap_or(reparam::Options::DEFAULT_TOLERANCE),
            index: settings.index.map(|index| index.0).or(args.index.map(|index| index as usize)),
            candidates: settings.candidates.unwrap_or(args.candidates),
            method: settings.method.or(args.method).unwrap_or(Method::Nearest),
            frame: Frame::chosen(settings.frame, args.frame),
            interval,
        })
    }
}

pub(crate) fn answer(
    args: &args::Solve,
    raw: Raw<'_>,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    // How the numbers are read depends on a field of the record, so it may be read twice.
    let (first, second): (Reading, Reading) =
        if args.exact { (exact, float) } else { (float, exact) };
    match first(args, raw, reply) {
        Outcome::Done(result) => result,
        Outcome::Unread(failure) => match second(args, raw, reply) {
            Outcome::Done(result) => result,
            Outcome::Unread(other) => Err(failure
                .or(other)
                .unwrap_or_else(|| Kind::Syntax.because("the record cannot be read"))),
        },
    }
}

type Reading = fn(&args::Solve, Raw<'_>, &mut Reply<'_>) -> Outcome;

enum Outcome {
    Done(Result<(), Failure>),
    /// The record could not be read this way, or asks to be read the other way.
    Unread(Option<Failure>),
}

fn read_as<N: Number>(
    is_exact: bool,
    (args, raw, reply): (&args::Solve, Raw<'_>, &mut Reply<'_>),
    solve: impl Fn(Curve<N::Value>, &Request, &mut Reply<'_>) -> Result<(), Failure>,
) -> Outcome {
    match input::read::<Record<N>>(raw, reply) {
        Ok(Record { curve, settings }) if settings.exact.unwrap_or(args.exact) == is_exact => {
            let curve = CurveField::or_flag(curve, args.curve.as_deref());
            Outcome::Done(
                curve.and_then(|curve| solve(curve, &Request::new(&settings, args)?, reply)),
            )
        }
        other => Outcome::Unread(other.err()),
    }
}

fn float(args: &args::Solve, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome {
    read_as::<Float>(false, (args, raw, reply), floating::solve)
}

fn exact(args: &args::Solve, raw: Raw<'_>, reply: &mut Reply<'_>) -> Outcome {
    read_as::<Exact>(true, (args, raw, reply), exactly::solve)
}

/// "twice", "3 times".
fn times(index: usize) -> String {
    if index == 2 { "twice".to_owned() } else { format!("{index} times") }
}

/// The lines of the plain answer that give the degrees, Q and R.
fn describe<T: Coefficient>(
    p: &Curve<T>,
    q: &Curve<T>,
    r: &RationalFunction<T>,
    reply: &mut Reply<'_>,
) {
    reply.say(format_args!(
        "  deg P = {}, deg Q = {}, index {}",
        p.degree(),
        q.degree(),
        r.degree()
    ));
    reply.say(format_args!("  Q(t) = {q}\n  R(t) = {r}"));
}
