//! `reparam solve`.

mod deviation;
mod exactly;
mod floating;
mod hint;
mod window;

use std::ops::RangeInclusive;

use poly::{Coefficient, Curve, RationalFunction};
use serde::de::MapAccess;

use crate::args::{self, Digits, Frame, Method};
use crate::failure::Failure;
use crate::input::{self, Count, CurveField, Either, End, Fields, MaybeExact, Number, Raw, Real};
use crate::reply::{Reply, lower};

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
    window: Option<[End; 4]>,
    certify: Option<bool>,
    digits: Option<Digits>,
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
    const NAMES: &[&str] = &[
        "curve",
        "tolerance",
        "index",
        "candidates",
        "method",
        "frame",
        "exact",
        "interval",
        "window",
        "certify",
        "digits",
    ];

    fn field<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
        match name {
            "curve" => self.curve = map.next_value()?,
            "tolerance" => self.settings.tolerance = map.next_value()?,
            "index" => self.settings.index = map.next_value()?,
            "candidates" => self.settings.candidates = map.next_value()?,
            "method" => self.settings.method = map.next_value()?,
            "frame" => self.settings.frame = map.next_value()?,
            "exact" => self.settings.exact = map.next_value()?,
            "window" => self.settings.window = map.next_value()?,
            "certify" => self.settings.certify = map.next_value()?,
            "digits" => self.settings.digits = map.next_value()?,
            _ => self.settings.interval = map.next_value()?,
        }
        Ok(())
    }

    fn from_curve(curve: CurveField<N>, _: &mut Vec<String>) -> Result<Self, Failure> {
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
    window: Option<[[f64; 2]; 2]>,
    certify: bool,
    digits: Option<Digits>,
}

impl Request {
    fn new(settings: &Settings, args: &args::Solve) -> Result<Self, Failure> {
        let interval = settings.interval.or(args.interval).map(|ends| ends.map(|end| end.0));
        interval.map(|[start, end]| poly::kernel::check_interval(&(start..=end))).transpose()?;
        let window = settings.window.or(args.window).map(|[a, b, c, d]| [[a.0, b.0], [c.0, d.0]]);
        if window.iter().flatten().any(|[low, high]| !(low < high && (high - low).is_finite())) {
            return Err(bounds::Error::Window.into());
        }
        Ok(Self {
            window,
            digits: settings.digits.or(args.digits),
            certify: settings.certify.unwrap_or(args.certify),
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

    /// The parameters over which the curves are compared inside a window: all, unless some are given.
    fn window_interval(&self) -> RangeInclusive<f64> {
        let [start, end] = self.interval.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        start..=end
    }

    /// Draws the answer.
    fn draw(
        &self,
        p: &Curve,
        (q, r): (&Curve, &RationalFunction),
        reply: &mut Reply<'_>,
    ) -> Result<(), Failure> {
        let mut options = reply.picture();
        if self.interval.is_some() || self.window.is_some() {
            options = options.interval(self.window_interval());
        }
        if let Some(window) = self.window {
            options = options.window(window.map(|[low, high]| low..=high));
        }
        reply.plot = Some(plot::tracing(p, q, r, &options)?);
        Ok(())
    }
}

pub(crate) fn answer(
    args: &args::Solve,
    raw: Raw<'_>,
    reply: &mut Reply<'_>,
) -> Result<(), Failure> {
    let flag = args.curve.as_deref();
    match input::read_either::<Settings>(raw, args.exact, reply)? {
        Either::Rounded(Record { curve, settings }) => floating::solve(
            CurveField::or_flag(curve, flag, reply)?,
            &Request::new(&settings, args)?,
            reply,
        ),
        Either::Exact(Record { curve, settings }) => exactly::solve(
            CurveField::or_flag(curve, flag, reply)?,
            &Request::new(&settings, args)?,
            reply,
        ),
    }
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
    let [t, s] = reply.variables();
    let (q, r) =
        (reply.formula(q.display(&s), q.latex(&s)), reply.formula(r.display(&t), r.latex(&t)));
    reply.say(format_args!("  Q({s}) = {q}\n  R({t}) = {r}"));
}

/// The line for `proper_within`. That nothing was proved is said only if a proof was asked for.
fn describe_radius(radius: f64, was_asked: bool, reply: &mut Reply<'_>) {
    if radius > 0.0 {
        reply.say(format_args!(
            "  no improper curve of this degree or lower lies within {} (proved)",
            lower(radius)
        ));
    } else if was_asked {
        reply.say(format_args!("  no distance could be proved free of improper curves"));
    }
}
