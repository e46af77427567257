//! `surface`.

use std::ops::RangeInclusive;

use clap::ArgAction::SetTrue;
use poly::{BiPoly, Poly, Surface as Patch};
use reparam::surface::{Reduction, reparametrize};
use serde::{Deserialize, Deserializer, Serialize, de};

use crate::number::{Extended, Real};
use crate::remarks::{Remarks, SMALL_DEGREE, across, reach, warn_of_deviation, warn_of_shape};
use crate::request::{self, Digits, request};
use crate::written::{for_doubles, further_down};
use crate::{Notes, Outcome, invalid};

/// What is drawn when there is no box.
const DRAWN: RangeInclusive<f64> = -1.0..=1.0;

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
        #[arg(skip)]
        surface: SurfaceField,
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

#[derive(Debug)]
pub struct Answer {
    pub p: Patch,
    pub found: Reduction,
    pub deviation: Option<bounds::Bound<2>>,
    pub plot: Option<String>,
    pub remarks: Remarks,
}

impl Surface {
    /// Reduces the surface, and draws it if a picture is wanted.
    pub fn run(
        &self,
        picture: Option<plot::Options>,
        advises: bool,
        notes: &mut Notes,
    ) -> Outcome<Answer> {
        let p = match &self.surface {
            Some(SurfaceField::Typed(text, lines)) => {
                Patch::read(text, notes).map_err(|error| further_down(error, *lines))?
            }
            Some(SurfaceField::Coordinates(coords)) => {
                Patch::new(coords.iter().map(Matrices::build).collect::<Outcome<Vec<_>>>()?)?
            }
            None => return Err(invalid("the record has no \"surface\"; add one")),
        };
        let region = self.r#box.map(|[a, b, c, d]| [a.0..=b.0, c.0..=d.0]);
        if !region
            .iter()
            .flatten()
            .all(|range| range.start() < range.end() && (range.end() - range.start()).is_finite())
        {
            return Err(bounds::Error::Box.into());
        }
        let hint = self.hint == Some(true)
            || (advises && p.degrees().iter().sum::<usize>() <= SMALL_DEGREE);
        let options = request::options(self.tolerance, None, self.digits).hint(hint);
        let found = reparametrize(&p, &options, region.clone())?;
        let prove = |region| match &self.surface {
            Some(SurfaceField::Typed(text, _)) => {
                bounds::typed::surface_deviation(text, found.q(), found.r(), region)
            }
            _ => {
                notes.caveats.push(for_doubles("the deviation"));
                bounds::surface::deviation(&p, found.q(), found.r(), region)
            }
        };
        let deviation = region.clone().map(prove).transpose()?;
        if let Some((proved, [a, b, c, d])) = deviation.zip(self.r#box) {
            let grid = across([a.0, b.0]).flat_map(|u| across([c.0, d.0]).map(move |v| [u, v]));
            warn_of_deviation(proved.attained() / reach(grid.map(|[u, v]| p.eval(u, v))), notes);
        }
        warn_of_shape("surface", found.looks_alike(), false, notes);
        let remarks = Remarks::new(found.refused(), found.zeroed(), found.hint());
        let plot = picture
            .map(|options| plot::surface(&p, &found, region.unwrap_or([DRAWN, DRAWN]), &options));
        Ok(Answer { p, found, deviation, plot, remarks })
    }
}
