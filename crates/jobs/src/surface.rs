//! `surface`.

use std::ops::RangeInclusive;

use clap::ArgAction::SetTrue;
use poly::{BiPoly, Poly, Surface as Patch};
use reparam::surface::{MAX_MIXED_DEGREE, Mixed, Reduction, Tracing, reparametrize, trace};
use serde::{Deserialize, Deserializer, Serialize, de};

use spline::Net;

use crate::control;
use crate::number::{Extended, Real};
use crate::remarks::{Remarks, SMALL_DEGREE, across, reach, warn_of_deviation, warn_of_shape};
use crate::request::{self, Digits, request};
use crate::written::{for_doubles, further_down};
use crate::{Notes, Outcome, invalid};

/// What is drawn when there is no box.
const DRAWN: RangeInclusive<f64> = -1.0..=1.0;

/// The parameters of a net.
const SQUARE: [RangeInclusive<f64>; 2] = [0.0..=1.0, 0.0..=1.0];

request! {
    Surface, takes_curve: false {
        /// The largest relative change in the coefficients that is accepted [default: 1e-8]
        #[arg(long, value_name = "E", value_parser = request::positive, allow_hyphen_values = true)]
        tolerance: Real,
        /// Prove a bound on |P(u, v) - Q(r1(u), r2(v))| over these parameters
        #[arg(long = "box", value_name = "U0,U1,V0,V1", value_parser = request::rectangle, allow_hyphen_values = true)]
        r#box: [Extended; 4],
        /// The digits of Q and the maps [default: short, or full with --json]
        #[arg(long, value_enum)]
        digits: Digits,
        /// If nothing is found, name the tolerance that would reduce it [default: in plain output, for a small degree]
        #[arg(long, action = SetTrue)]
        hint: bool,
        /// Look only for one map in u and one in v, and do not estimate the tracing index
        #[arg(long, action = SetTrue)]
        separable: bool,
        /// For a control net: the largest distance accepted [default: 1e-6 of its size]
        #[arg(long, value_name = "D", value_parser = request::positive, allow_hyphen_values = true)]
        max_deviation: Real,
        #[arg(skip)]
        surface: SurfaceField,
        #[arg(skip)]
        points: Vec<Vec<Vec<Real>>>,
        #[arg(skip)]
        weights: Vec<Vec<Real>>,
    }
}

#[derive(Clone, Debug)]
pub enum SurfaceField {
    /// The text, and the number of lines before it in the input.
    Typed(String, usize),
    Coordinates(Vec<Matrices<Real>>),
}

/// A coordinate. Row i and column j multiply uⁱvʲ.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Matrices<N> {
    pub num: Vec<Vec<N>>,
    pub den: Option<Vec<Vec<N>>>,
}

/// Row i and column j multiply the i-th power of the first variable and the j-th of the second.
pub fn matrix<T: poly::Ring>(part: &BiPoly<T>) -> Vec<Vec<T>> {
    let (rows, columns) = part.degrees();
    Vec::from_iter((0..=rows).map(|i| Vec::from_iter((0..=columns).map(|j| part.coeff(i, j)))))
}

impl<T: poly::Ring> Matrices<T> {
    pub fn of([num, den]: &[BiPoly<T>; 2]) -> Self {
        Self { num: matrix(num), den: Some(matrix(den)) }
    }
}

impl Matrices<Real> {
    fn build(&self) -> Outcome<[BiPoly; 2]> {
        let part = |rows: &[Vec<Real>]| {
            // Checked first, since ragged rows are padded.
            if rows
                .iter()
                .map(Vec::len)
                .chain([rows.len()])
                .any(|length| length > Patch::MAX_DEGREE + 1)
            {
                return Err(poly::Error::SurfaceDegree);
            }
            Ok(BiPoly::new(rows.iter().map(|row| Poly::from_iter(row.iter().map(|c| c.0))))
                .transposed())
        };
        Ok([part(&self.num)?, part(self.den.as_deref().unwrap_or(&[vec![Real(1.0)]]))?])
    }
}

impl<'de> Deserialize<'de> for SurfaceField {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        use serde_json::Value;
        match Value::deserialize(deserializer)? {
            Value::String(text) => Ok(Self::Typed(text, 0)),
            Value::Array(list) if list.iter().all(Value::is_string) => {
                Ok(Self::Typed(format!("({})", Vec::from_iter(list.iter().filter_map(Value::as_str)).join(", ")), 0))
            }
            other => Vec::deserialize(other).map(Self::Coordinates).map_err(|error| {
                de::Error::custom(format!("{error}; a surface is text, or a list of coordinates such as {{\"num\": [[0, 1], [1, 0]]}}"))
            }),
        }
    }
}

impl SurfaceField {
    fn build(&self, notes: &mut Notes) -> Outcome<Patch> {
        Ok(match self {
            Self::Typed(text, lines) => {
                Patch::read(text, notes).map_err(|error| further_down(error, *lines))?
            }
            Self::Coordinates(coords) => {
                Patch::new(coords.iter().map(Matrices::build).collect::<Outcome<Vec<_>>>()?)?
            }
        })
    }

    /// As it was typed, or else with every digit.
    pub(crate) fn text(&self, notes: &mut Notes) -> Outcome<String> {
        if let Self::Typed(text, _) = self {
            return Ok(text.clone());
        }
        // A term of each variable keeps their places, even if one does not occur.
        Ok(self.build(notes)?.to_string().replacen('(', "(0*u*v + ", 1))
    }
}

#[derive(Debug)]
pub struct Answer {
    pub p: Patch,
    pub found: Reduction,
    pub deviation: Option<bounds::Bound<2>>,
    pub plot: Option<String>,
    pub remarks: Remarks,
    /// Whether a map that mixes u and v was sought.
    pub is_searched: bool,
    pub traced: Option<usize>,
    /// An answer with such a map, and its deviation over the box.
    pub mixed: Option<(Mixed, Option<bounds::Bound<2>>)>,
    /// Q, if P was given as a net.
    pub net: Option<Net>,
}

impl Surface {
    /// Reduces the surface, and draws it if a picture is wanted.
    pub fn run(
        &self,
        picture: Option<plot::Options>,
        advises: bool,
        notes: &mut Notes,
    ) -> Outcome<Answer> {
        let (mut answer, region) = match (&self.surface, &self.points) {
            (Some(_), Some(_)) => {
                return Err(invalid("the record has both \"points\" and a \"surface\"; give one"));
            }
            (None, None) => {
                return Err(invalid(
                    "the record has no \"surface\"; add one, or the \"points\" of a net",
                ));
            }
            (Some(given), _) => (self.of_formulas(given, advises, notes)?, self.region()?),
            (_, Some(points)) => {
                (self.of_net(&control::net(points, self.weights.as_deref())?, notes)?, Some(SQUARE))
            }
        };
        let (Answer { p, found, mixed, .. }, region) = (&answer, region.unwrap_or([DRAWN, DRAWN]));
        answer.plot = picture.map(|options| match mixed {
            Some((mixed, _)) => plot::mixed_surface(p, mixed, region, &options),
            None => plot::surface(p, found, region, &options),
        });
        Ok(answer)
    }

    fn region(&self) -> Outcome<Option<[RangeInclusive<f64>; 2]>> {
        let region = self.r#box.map(|[a, b, c, d]| [a.0..=b.0, c.0..=d.0]);
        let is_sound = |range: &RangeInclusive<f64>| {
            range.start() < range.end() && (range.end() - range.start()).is_finite()
        };
        if region.iter().flatten().all(is_sound) {
            Ok(region)
        } else {
            Err(bounds::Error::Box.into())
        }
    }

    fn of_formulas(
        &self,
        given: &SurfaceField,
        advises: bool,
        notes: &mut Notes,
    ) -> Outcome<Answer> {
        let (p, region) = (given.build(notes)?, self.region()?);
        if self.max_deviation.is_some() {
            notes.warnings.push(
                "max_deviation is for a control net, and is ignored; a surface takes a tolerance"
                    .to_owned(),
            );
        }
        let hint = self.hint == Some(true)
            || (advises && p.degrees().iter().sum::<usize>() <= SMALL_DEGREE);
        let options = request::options(self.tolerance, None, self.digits).hint(hint);
        let tracing = (self.separable != Some(true))
            .then(|| trace(&p, &options, region.clone()))
            .transpose()?;
        let found = match &tracing {
            Some(tracing) => tracing.separable().clone(),
            None => reparametrize(&p, &options, region.clone())?,
        };
        let text = if let SurfaceField::Typed(text, _) = given { Some(text) } else { None };
        notes
            .caveats
            .extend((region.is_some() && text.is_none()).then(|| for_doubles("the deviation")));
        let prove = |region| match text {
            Some(text) => bounds::typed::surface_deviation(text, found.q(), found.r(), region),
            None => bounds::surface::deviation(&p, found.q(), found.r(), region),
        };
        let deviation = region.clone().map(prove).transpose()?;
        let mixed = tracing.as_ref().and_then(Tracing::mixed).map(|mixed| {
            let proved = region.map(|region| match text {
                Some(text) => bounds::typed::mixed_deviation(text, mixed.q(), mixed.map(), region),
                None => bounds::surface::mixed_deviation(&p, mixed.q(), mixed.map(), region),
            });
            let warn = |error| {
                notes
                    .warnings
                    .push(format!("no deviation is proved for the map that mixes u and v: {error}"))
            };
            (mixed.clone(), proved.and_then(|proved| proved.map_err(warn).ok()))
        });
        let attained = deviation
            .iter()
            .chain(mixed.iter().flat_map(|mixed| &mixed.1))
            .map(bounds::Bound::attained);
        if let Some((attained, [a, b, c, d])) = attained.reduce(f64::max).zip(self.r#box) {
            let grid = across([a.0, b.0]).flat_map(|u| across([c.0, d.0]).map(move |v| [u, v]));
            warn_of_deviation(attained / reach(grid.map(|[u, v]| p.eval(u, v))), notes);
        }
        let looks_alike = found.looks_alike() && mixed.iter().all(|mixed| mixed.0.looks_alike());
        warn_of_shape("surface", looks_alike, false, notes);
        let remarks =
            Remarks::new(found.refused(), found.zeroed(), found.hint().filter(|_| mixed.is_none()));
        let is_searched = tracing.as_ref().is_some_and(Tracing::is_searched);
        if tracing.is_some() && !is_searched {
            notes.warnings.push(format!(
                "above total degree {MAX_MIXED_DEGREE}, no map that mixes u and v is sought"
            ));
        }
        let traced = tracing.and_then(|tracing| tracing.traced());
        Ok(Answer {
            p,
            found,
            deviation,
            plot: None,
            remarks,
            is_searched,
            traced,
            mixed,
            net: None,
        })
    }

    fn of_net(&self, net: &Net, notes: &mut Notes) -> Outcome<Answer> {
        if self.tolerance.is_some() || self.r#box.is_some() {
            notes.warnings.push("a net is reduced over the unit square, within max_deviation; its tolerance and box are ignored".to_owned());
        }
        let options = self
            .max_deviation
            .iter()
            .fold(spline::Options::new(), |options, limit| options.max_deviation(limit.0));
        let (reduced, p) = (net.reduce(&options, request::digits(self.digits))?, net.to_surface()?);
        let found = reparam::surface::measured(
            &p,
            reduced.net().to_surface()?,
            reduced.r().clone(),
            SQUARE,
        );
        Ok(Answer {
            found: found
                .ok_or_else(|| invalid("the net overflows in powers of u and v; rescale it"))?,
            p,
            deviation: Some(reduced.deviation()),
            plot: None,
            remarks: Remarks::default(),
            is_searched: false,
            traced: None,
            mixed: None,
            net: Some(reduced.net().clone()),
        })
    }
}
