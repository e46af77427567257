//! The equation of a rational surface, exactly.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use poly::{BiPoly, Notes, TriPoly, powers_of_three};

use crate::field::{Field, fields};
use crate::lift::{bits, primitive, recover};
use crate::{Error, Rational};

/// The highest degree of an equation that [`implicitize`] finds: that of a bicubic patch.
pub const MAX_EQUATION_DEGREE: usize = 18;

/// The samples beyond the number of monomials.
const SPARE_ROWS: usize = 8;

/// The most products modulo primes in the elimination, and in the proof: each about twenty seconds.
const MAX_WORK: usize = 30_000_000_000;

/// A coordinate's numerator and denominator, with whole coefficients.
type Ratio = [BiPoly<Rational>; 2];

/// The irreducible equation f(x, y, z) = 0 of a surface that is typed as text, with coprime whole coefficients
/// and a positive first term. The text may have sines and cosines of u and of v.
///
/// Modulo primes, the first monomial that depends on those before it at some points of the surface gives f. None
/// of lower degree can then vanish on it. That f does is checked on a grid, and modulo primes, large enough to
/// prove it. It costs O(d⁹) word operations a prime for the degree d.
///
/// # Errors
///
/// [`Error::NoEquation`] if the surface is not in space or is only a curve, and [`Error::TooLarge`] or
/// [`Error::Exhausted`] past the limits.
///
/// ```
/// assert_eq!(exact::surface::implicitize("(u v, u, v^2)")?.to_string(), "y^2*z - x^2");
/// # Ok::<(), exact::Error>(())
/// ```
pub fn implicitize(text: &str) -> Result<TriPoly<Rational>, Error> {
    let coords = poly::parse::surface_image::<Rational>(text, &mut Notes::default())?;
    let coords: [Ratio; 3] =
        Vec::from_iter(coords.iter().map(cleared)).try_into().map_err(|_| {
            Error::NoEquation("it does not have three coordinates; give a surface in space")
        })?;
    if fields().take(2).all(|field| Image::new(field, &coords).has_rank_one()) {
        return Err(Error::NoEquation(
            "its image is only a curve; give one that varies in two directions",
        ));
    }
    let terms = Vec::from_iter(powers_of_three(MAX_EQUATION_DEGREE));
    let too_high = Error::NoEquation("its degree is past the limit of 18; give a simpler one");
    let mut firsts = fields().take(2).filter_map(|field| {
        Image::new(field, &coords).points(terms.len() + SPARE_ROWS).map(|points| (field, points))
    });
    let (field, points) = firsts.next().ok_or(Error::Exhausted)?;
    let terms = &terms[..dependence(field, &points, &terms).ok_or(too_high)?.len()];
    let image = |field: Field| {
        let vector = dependence(
            field,
            &Image::new(field, &coords).points(terms.len() + SPARE_ROWS)?,
            terms,
        )?;
        Some((std::cmp::Reverse(vector.len()), vector))
    };
    let supply = fields().take(3 * MAX_WORK / terms.len().pow(3));
    let whole = recover(supply, image, |_, lift| {
        let f = Vec::from_iter(
            terms
                .iter()
                .copied()
                .zip(primitive(lift.numerators(&lift.values)?))
                .filter(|term| !term.1.is_zero()),
        );
        vanishes(&f, &coords).map(|holds| holds.then_some(f)).transpose()
    })??;
    let f = TriPoly::new(whole.into_iter().map(|(powers, c)| (powers, Rational(c.into()))));
    let is_negative = f.terms().first().is_some_and(|term| term.1 < Rational::default());
    Ok(TriPoly::new(
        f.terms()
            .iter()
            .map(|(powers, c)| (*powers, if is_negative { -c.clone() } else { c.clone() })),
    ))
}

fn cleared(parts: &[BiPoly<Rational>; 2]) -> Ratio {
    let mut multiple = UBig::ONE;
    for (_, _, c) in parts.iter().flat_map(BiPoly::terms) {
        multiple =
            &multiple / dashu_int::ops::Gcd::gcd(&multiple, c.0.denominator()) * c.0.denominator();
    }
    parts.each_ref().map(|part| {
        part.map(|_, _, c| Rational((c.0.numerator() * (&multiple / c.0.denominator())).into()))
    })
}

/// The surface modulo one prime: the rows of each numerator and denominator.
struct Image {
    field: Field,
    parts: [[Vec<Vec<u64>>; 2]; 3],
    length: usize,
}

impl Image {
    fn new(field: Field, coords: &[Ratio; 3]) -> Self {
        let rows = |part: &BiPoly<Rational>| {
            part.rows()
                .iter()
                .map(|row| row.coeffs().iter().map(|c| field.of_integer(c.0.numerator())).collect())
                .collect()
        };
        let length = coords
            .iter()
            .flatten()
            .map(|part| part.degrees().0.max(part.degrees().1) + 1)
            .max()
            .unwrap_or(1);
        Self { field, parts: coords.each_ref().map(|parts| parts.each_ref().map(rows)), length }
    }

    /// Each part, with these values for the powers of u and of v.
    fn values(&self, u: &[u64], v: &[u64]) -> [[u64; 2]; 3] {
        let value = |rows: &Vec<Vec<u64>>| {
            let sums = Vec::from_iter(rows.iter().map(|row| self.field.dot(row, &u[..row.len()])));
            self.field.dot(&sums, &v[..sums.len()])
        };
        self.parts.each_ref().map(|parts| parts.each_ref().map(value))
    }

    fn powers(&self, sample: usize) -> [Vec<u64>; 2] {
        [0, 1].map(|k| self.field.powers(self.field.point(2 * sample + k), self.length))
    }

    /// `None` if one is at a pole.
    fn points(&self, count: usize) -> Option<Vec<[u64; 3]>> {
        let point = |sample: usize| {
            let [u, v] = self.powers(sample);
            let values = self.values(&u, &v);
            let mut inverses = values.map(|[_, den]| den);
            self.field.invert_all(&mut inverses)?;
            Some([0, 1, 2].map(|k| self.field.mul(values[k][0], inverses[k])))
        };
        (0..count).map(point).collect()
    }

    /// Whether the two derivatives are parallel at one point. If they are not, the image is a surface.
    fn has_rank_one(&self) -> bool {
        let (field, [u, v]) = (self.field, self.powers(0));
        let times_power = |powers: &[u64]| {
            Vec::from_iter(
                powers.iter().zip(0..).map(|(&x, power)| field.mul(x, field.element(power))),
            )
        };
        let values = self.values(&u, &v);
        let [a, b] =
            [self.values(&times_power(&u), &v), self.values(&u, &times_power(&v))].map(|slopes| {
                [0, 1, 2].map(|k| {
                    field.sub(
                        field.mul(slopes[k][0], values[k][1]),
                        field.mul(slopes[k][1], values[k][0]),
                    )
                })
            });
        [(0, 1), (0, 2), (1, 2)]
            .iter()
            .all(|&(i, j)| field.mul(a[i], b[j]) == field.mul(a[j], b[i]))
    }
}

/// The combination that vanishes at the points, up to and with 1 at the first term that depends on those before
/// it. This is Crout's elimination, a column at a time, so it stops as soon as it is found.
fn dependence(field: Field, points: &[[u64; 3]], terms: &[[usize; 3]]) -> Option<Vec<u64>> {
    let mut rows = Vec::from_iter(
        points
            .iter()
            .map(|point| (point.map(|x| field.powers(x, MAX_EQUATION_DEGREE + 1)), Vec::new())),
    );
    let mut upper: Vec<Vec<u64>> = Vec::new();
    for (done, &[i, j, k]) in terms.iter().enumerate() {
        let mut column: Vec<u64> = Vec::with_capacity(rows.len());
        for ([x, y, z], lower) in &rows {
            let known = done.min(column.len());
            column.push(field.sub(
                field.mul(field.mul(x[i], y[j]), z[k]),
                field.dot(&lower[..known], &column[..known]),
            ));
        }
        let Some(pivot) = (done..rows.len()).find(|&row| column[row] != 0) else {
            let mut vector = Vec::from_iter(column[..done].iter().map(|&c| field.sub(0, c)));
            for (position, above) in upper.iter().enumerate().rev() {
                let (rest, own) = vector.split_at_mut(position);
                own[0] = field.mul(own[0], field.invert(above[position]));
                rest.iter_mut()
                    .zip(above)
                    .for_each(|(c, &entry)| *c = field.sub(*c, field.mul(own[0], entry)));
            }
            vector.push(field.element(1));
            return Some(vector);
        };
        rows.swap(done, pivot);
        column.swap(done, pivot);
        let inverse = field.invert(column[done]);
        rows.iter_mut()
            .zip(&column)
            .skip(done + 1)
            .for_each(|((_, lower), &c)| lower.push(field.mul(c, inverse)));
        column.truncate(done + 1);
        upper.push(column);
    }
    None
}

/// Whether f, cleared of the denominators, is the zero polynomial on the surface. It is if it vanishes on a grid
/// beyond its degrees, modulo primes whose product exceeds its coefficients.
fn vanishes(f: &[([usize; 3], IBig)], coords: &[Ratio; 3]) -> Result<bool, Error> {
    let tops = [0, 1, 2].map(|k| f.iter().map(|term| term.0[k]).max().unwrap_or(0));
    let highest = |of: &dyn Fn(&BiPoly<Rational>) -> usize| {
        let each = coords.each_ref().map(|parts| parts.each_ref().map(of));
        let of_term = |powers: [usize; 3]| {
            (0..3)
                .map(|k| powers[k] * each[k][0] + (tops[k] - powers[k]) * each[k][1])
                .sum::<usize>()
        };
        f.iter().map(|term| of_term(term.0)).max().unwrap_or(0)
    };
    let sum_bits = |values: &mut dyn Iterator<Item = &IBig>| {
        bits(&values.map(UnsignedAbs::unsigned_abs).sum::<UBig>().into())
    };
    let size = highest(&|part| sum_bits(&mut part.terms().map(|term| term.2.0.numerator())))
        + sum_bits(&mut f.iter().map(|term| &term.1));
    let [in_u, in_v] =
        [highest(&|part| part.degrees().0) + 1, highest(&|part| part.degrees().1) + 1];
    let (work, mut modulus) = (in_u * in_v * f.len() * 3 * size.div_ceil(56), IBig::ONE);
    for field in fields() {
        let (image, coeffs) = (
            Image::new(field, coords),
            Vec::from_iter(f.iter().map(|term| field.of_integer(&term.1))),
        );
        let powers = |x: usize| field.powers(field.element(x as u64 + 2), image.length);
        for point in 0..in_u * in_v {
            let values = image.values(&powers(point % in_u), &powers(point / in_u));
            let [x, y, z] = [0, 1, 2].map(|k| {
                let [num, den] = values[k].map(|value| field.powers(value, tops[k] + 1));
                Vec::from_iter(num.iter().zip(den.iter().rev()).map(|(&a, &b)| field.mul(a, b)))
            });
            let terms = Vec::from_iter(
                f.iter().map(|&([i, j, k], _)| field.mul(field.mul(x[i], y[j]), z[k])),
            );
            if field.dot(&coeffs, &terms) != 0 {
                return Ok(false);
            }
            if work > MAX_WORK && point == SPARE_ROWS {
                return Err(Error::TooLarge {
                    what: "the work of the proof",
                    size: work,
                    limit: MAX_WORK,
                });
            }
        }
        modulus *= field.prime;
        if bits(&modulus) > size + 1 {
            return Ok(true);
        }
    }
    Err(Error::Exhausted)
}
