//! What every request shares: how it is declared, and the values of its fields.

use clap::ValueEnum;
use serde::Deserialize;
use serde::de::MapAccess;

use crate::number::{Count, Extended, Real};

/// A request as a record holds it.
pub trait Request: Default {
    /// The names of the fields.
    const NAMES: &[&str];

    /// Whether the record has a `curve` besides.
    const TAKES_CURVE: bool;

    /// Reads the value of the field with one of those names.
    fn field<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error>;

    /// These fields, and the flags wherever there is none.
    fn or(self, flags: &Self) -> Self;
}

/// A request whose curve may be given by control points.
pub trait TakesPoints {
    /// The formula of those points, if there are any. The request is then for the interval [0, 1],
    /// unless it names another.
    fn formula(&mut self) -> crate::Outcome<Option<String>>;
}

/// Declares a request. Each field is optional, and its comment is the flag's help.
macro_rules! request {
    ($Name:ident, takes_curve: $takes_curve:literal { $($(#[$($attribute:tt)*])* $field:ident: $type:ty,)* }) => {
        #[derive(clap::Args, Clone, Debug, Default)]
        pub struct $Name {
            $($(#[$($attribute)*])* pub $field: Option<$type>,)*
        }

        impl $crate::request::Request for $Name {
            const NAMES: &[&str] = &[$($crate::request::unraw(stringify!($field))),*];
            const TAKES_CURVE: bool = $takes_curve;

            fn field<'de, A: serde::de::MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
                $(if name == $crate::request::unraw(stringify!($field)) {
                    self.$field = map.next_value()?;
                })*
                Ok(())
            }

            fn or(self, flags: &Self) -> Self {
                Self { $($field: self.$field.or_else(|| flags.$field.clone()),)* }
            }
        }
    };
}
pub(crate) use request;

/// A field's name without the mark that a keyword needs in Rust.
pub(crate) const fn unraw(name: &str) -> &str {
    if matches!(name.as_bytes(), [b'r', b'#', ..]) { name.split_at(2).1 } else { name }
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Digits {
    /// The fewest that keep the distance within 1.1 times its value, and the points within twice
    Short,
    /// All that were computed
    Full,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// The nearest improper curve, verified to be within the tolerance
    Nearest,
    /// Steps 1 to 8 of arXiv:1305.2461; the distance may exceed the tolerance
    Paper,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Frame {
    /// Near as given, with origins and units taken from the input itself, and in its points
    Own,
    /// Near as given: the distance alone decides
    Given,
}

pub(crate) fn frame(field: Option<Frame>) -> poly::Frame {
    if field == Some(Frame::Given) { poly::Frame::Given } else { poly::Frame::Own }
}

/// The options that every reduction takes.
pub(crate) fn options(
    limit: Option<Real>,
    own: Option<Frame>,
    short: Option<Digits>,
) -> reparam::Options {
    reparam::Options::new().tolerance(tolerance(limit)).frame(frame(own)).digits(digits(short))
}

pub(crate) fn digits(field: Option<Digits>) -> reparam::Digits {
    if field == Some(Digits::Short) { reparam::Digits::Short } else { reparam::Digits::Full }
}

pub fn tolerance(field: Option<Real>) -> f64 {
    field.map_or(reparam::Options::DEFAULT_TOLERANCE, |value| value.0)
}

pub(crate) fn positive(text: &str) -> Result<Real, &'static str> {
    let value = text.parse().ok().filter(|value: &f64| *value > 0.0 && value.is_finite());
    value.map(Real).ok_or("give a positive number, such as 1e-6")
}

pub(crate) fn count<const LEAST: usize>(text: &str) -> Result<Count, String> {
    let value = text.parse().ok().filter(|&value| value >= LEAST);
    value.map(Count).ok_or(format!("give a whole number from {LEAST} up"))
}

/// One end, which may have the bracket of its interval.
pub(crate) fn end_of(text: &str) -> Result<Extended, String> {
    text.parse().or_else(|_| text.trim_matches(['[', ']', '(', ')', ' ']).parse())
}

pub(crate) fn interval(text: &str) -> Result<[Extended; 2], String> {
    let ends = text.split_once(',');
    let (start, end) = ends.ok_or("give two numbers with a comma between them, such as -1,1")?;
    let [start, end]: [Extended; 2] = [end_of(start)?, end_of(end)?];
    poly::check_interval(&(start.0..=end.0)).map_err(|error| error.to_string())?;
    Ok([start, end])
}

pub(crate) fn rectangle(text: &str) -> Result<[Extended; 4], String> {
    let ends = text.split(',').map(end_of);
    let ends: Vec<Extended> = ends.collect::<Result<_, _>>()?;
    ends.try_into().map_err(|_| "give four numbers with commas, such as -10,10,-10,10".to_owned())
}
