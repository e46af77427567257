//! The real poles of a curve, isolated exactly.

use std::ops::RangeInclusive;

use dashu_int::{IBig, Sign, UBig};
use dashu_ratio::RBig;
use poly::check_interval;
use poly::{Curve, Poly, RationalFunction};

use crate::field::fields;
use crate::group::Group;
use crate::implicit::whole_parts;
use crate::lift::bits;
use crate::{Error, Rational};

/// A root is narrowed to this many bits, well past those of a double.
const ROOT_BITS: usize = 64;

/// The most additions of machine words: a few seconds.
const MAX_WORK: usize = 4_000_000_000;

/// The real poles of the curve in an interval whose ends may be infinite, in order, each rounded to
/// a double. A pole within a rounding of an end counts as that end.
///
/// Common factors are cancelled first. The roots of each squarefree denominator are then isolated
/// by Descartes' rule of signs and bisection (Collins and Akritas, SYMSAC 1976), in whole numbers,
/// so none is missed and none invented. It costs O(n²) long additions a bisection.
pub fn poles(curve: &Curve<Rational>, interval: RangeInclusive<f64>) -> Result<Vec<f64>, Error> {
    let (low, high) = check_interval(&interval)?;
    let (mut poles, mut known, mut work) = (Vec::new(), Vec::new(), 0);
    for k in (0..curve.dimension()).filter(|&k| !curve.coords()[k].is_polynomial()) {
        let [_, den] = whole_parts(curve, k)?;
        let mut den = squarefree(den)?;
        if known.contains(&den) {
            continue;
        }
        known.push(den.clone());
        if den[0].is_zero() {
            den.remove(0);
            poles.extend((low <= 0.0 && 0.0 <= high).then_some(0.0));
        }
        for side in [1.0, -1.0] {
            let [near, far] = if side > 0.0 { [low, high] } else { [-high, -low] };
            let roots = positive_roots(&den, [near.next_down(), far.next_up()], &mut work)?;
            poles.extend(roots.into_iter().map(|root| (side * root).clamp(low, high)));
            den.iter_mut().skip(1).step_by(2).for_each(|c| *c = -c.clone());
        }
    }
    poles.sort_by(f64::total_cmp);
    poles.dedup();
    Ok(poles)
}

/// p/gcd(p, p′), without zeros at the top.
fn squarefree(p: Vec<IBig>) -> Result<Vec<IBig>, Error> {
    let p: Poly<Rational> = p.into_iter().map(|c| Rational(c.into())).collect();
    let ratio = RationalFunction::new(p.deriv(), p)?;
    let mut group = Group::new(&Curve::new([ratio.clone(), ratio])?, vec![0])?;
    group.cancel(fields())?;
    Ok(group.parts.swap_remove(1))
}

/// The open interval from `start` to `start` + 1, in units of 2^`exponent`.
#[derive(Clone)]
struct Cell {
    start: UBig,
    exponent: isize,
}

impl Cell {
    fn halves(&self) -> [Self; 2] {
        [0_u8, 1].map(|k| Self { start: (&self.start << 1) + k, exponent: self.exponent - 1 })
    }

    /// The start, or with `offset` 1 the end, rounded.
    fn edge(&self, offset: u8) -> f64 {
        let (count, shift) = (&self.start + offset, self.exponent.unsigned_abs());
        let value = match self.exponent {
            0.. => RBig::from(count << shift),
            _ => RBig::from_parts(count.into(), UBig::ONE << shift),
        };
        Rational(value).to_f64()
    }

    /// The sign of p at the start; `None` at a root.
    fn sign_at_start(&self, p: &[IBig]) -> Option<Sign> {
        let (up, down) = (self.exponent.max(0) as usize, (-self.exponent).max(0) as usize);
        let at = &self.start << up;
        let mut value = IBig::ZERO;
        for (i, c) in p.iter().rev().enumerate() {
            value = value * &at + (c << (i * down));
        }
        (!value.is_zero()).then(|| value.sign())
    }
}

/// The positive roots of a squarefree polynomial that round into the range.
fn positive_roots(p: &[IBig], [near, far]: [f64; 2], work: &mut usize) -> Result<Vec<f64>, Error> {
    let degree = p.len() - 1;
    if degree == 0 || far <= 0.0 {
        return Ok(Vec::new());
    }
    // No root exceeds twice the largest k-th root of a coefficient's ratio to the leading one.
    let ratio = |i: usize| (bits(&p[i]) + 1).saturating_sub(bits(&p[degree])).div_ceil(degree - i);
    let exponent = ((0..degree).map(ratio).max().unwrap_or(0) + 2)
        .min(far.max(1.0).log2().min(1e9) as usize + 2);
    let scaled = p.iter().enumerate().map(|(i, c)| c << (i * exponent)).collect();
    let whole = Cell { start: UBig::ZERO, exponent: exponent as isize };
    let (mut open, mut roots): (Vec<(Cell, Vec<IBig>)>, _) = (vec![(whole, scaled)], Vec::new());
    // Each cell comes with the polynomial that has its roots in (0, 1).
    while let Some((cell, local)) = open.pop() {
        if cell.edge(1) < near || cell.edge(0) > far {
            continue;
        }
        *work += local.len().pow(2) * (1 + local.iter().map(bits).max().unwrap_or(0) / 64);
        if *work > MAX_WORK {
            return Err(Error::TooLarge {
                what: "the work for the poles,",
                size: *work,
                limit: MAX_WORK,
            });
        }
        match sign_changes(&shifted(local.iter().rev().cloned().collect())) {
            0 => {}
            1 => roots.push(narrowed(p, cell, local[0].sign())),
            _ => {
                let top = local.len() - 1;
                let left: Vec<IBig> =
                    local.iter().enumerate().map(|(i, c)| c << (top - i)).collect();
                let ([first, second], mut right) = (cell.halves(), shifted(left.clone()));
                if right[0].is_zero() {
                    right.remove(0);
                    roots.push(second.edge(0));
                }
                open.extend([(first, left), (second, right)]);
            }
        }
    }
    roots.retain(|root| (near..=far).contains(root));
    Ok(roots)
}

/// p(x + 1).
fn shifted(mut p: Vec<IBig>) -> Vec<IBig> {
    for done in 0..p.len() {
        for i in (done..p.len() - 1).rev() {
            let (below, above) = p.split_at_mut(i + 1);
            below[i] += &above[0];
        }
    }
    p
}

fn sign_changes(p: &[IBig]) -> usize {
    let signs: Vec<Sign> = p.iter().filter(|c| !c.is_zero()).map(IBig::sign).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The one root in a cell, just after whose start the polynomial has this sign.
fn narrowed(p: &[IBig], mut cell: Cell, sign: Sign) -> f64 {
    while bits(&cell.start.clone().into()) < ROOT_BITS {
        let [first, second] = cell.halves();
        match second.sign_at_start(p) {
            None => return second.edge(0),
            Some(middle) => cell = if middle == sign { second } else { first },
        }
    }
    cell.edge(0)
}
