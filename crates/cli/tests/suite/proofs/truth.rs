//! Exact arithmetic, with sines and cosines to 200 bits, in which printed answers are judged.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use serde_json::Value;

const BITS: usize = 200;
const PI: &str = "3.14159265358979323846264338327950288419716939937510582097494459230781640628";

pub(crate) fn decimal(text: &str) -> RBig {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    RBig::from_parts(
        [whole, fraction].concat().parse().unwrap(),
        UBig::from(10_u8).pow(fraction.len()),
    )
}

pub(crate) fn exact(x: f64) -> RBig {
    RBig::try_from(x).unwrap()
}

pub(crate) fn number(value: &Value) -> RBig {
    exact(value.as_f64().unwrap())
}

pub(crate) fn turn() -> RBig {
    decimal(PI) * RBig::from(2)
}

pub(crate) fn cos_and_sin(angle: &RBig) -> [RBig; 2] {
    let reduced = angle - RBig::from((angle / turn()).round()) * turn();
    let x = (reduced * RBig::from(UBig::ONE << BITS)).round();
    let (mut sum, mut term) = ([IBig::ZERO, IBig::ZERO], [IBig::ONE << BITS, IBig::ZERO]);
    for k in 1..80 {
        sum = [&sum[0] + &term[0], &sum[1] + &term[1]];
        term = [-&term[1], term[0].clone()].map(|part| ((part * &x) >> BITS) / k);
    }
    sum.map(|part| RBig::from_parts(part, UBig::ONE << BITS))
}

fn list(value: &Value) -> impl DoubleEndedIterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

fn polynomial(coefficients: &Value, t: &RBig) -> RBig {
    list(coefficients).rev().fold(RBig::ZERO, |sum, c| sum * t + number(c))
}

fn ratio(f: &Value, part: impl Fn(&Value) -> RBig) -> RBig {
    part(&f["num"]) / part(&f["den"])
}

pub(crate) fn rational(f: &Value, t: &RBig) -> RBig {
    ratio(f, |part| polynomial(part, t))
}

pub(crate) fn bivariate(f: &Value, u: &RBig, v: &RBig) -> RBig {
    ratio(f, |rows| list(rows).rev().fold(RBig::ZERO, |sum, row| sum * u + polynomial(row, v)))
}

fn periodic(f: &Value, angle: &RBig) -> RBig {
    ratio(f, |series| {
        let mut sum = RBig::ZERO;
        for (k, (a, b)) in list(&series["cos"]).zip(list(&series["sin"])).enumerate() {
            let [cos, sin] = cos_and_sin(&(angle * RBig::from(k)));
            sum += number(a) * cos + number(b) * sin;
        }
        sum
    })
}

/// The point that an answer of `solve` gives for t.
pub(crate) fn answered(answer: &Value, t: &RBig) -> Vec<RBig> {
    let coords = list(&answer["q"]);
    let s = match answer.get("period").map(|period| turn() * t / number(period)) {
        Some(angle) if answer["index"] == 1 => {
            return coords.map(|x| periodic(x, &angle)).collect();
        }
        Some(angle) => periodic(&answer["r"], &angle),
        None => rational(&answer["r"], t),
    };
    coords.map(|x| rational(x, &s)).collect()
}

pub(crate) fn are_within(a: &[RBig], b: &[RBig], bound: &Value) -> bool {
    a.iter().zip(b).fold(RBig::ZERO, |sum, (x, y)| sum + (x - y).sqr()) <= number(bound).sqr()
}

/// The distance from a point to the pieces of an answer of `simplify`, to about 1e-12 of their size.
pub(crate) fn distance_to_pieces(point: &[RBig], answer: &Value) -> f64 {
    let pieces = list(&answer["segments"]).flat_map(|segment| list(&segment["pieces"]));
    let distance = |piece: &Value| {
        let centred = |(control, weight): (&Value, &Value)| {
            let [x, y] = [0, 1].map(|k| (number(&control[k]) - &point[k]).to_f64().value());
            [x, y, 1.0].map(|c| c * weight.as_f64().unwrap())
        };
        let control =
            Vec::from_iter(list(&piece["points"]).zip(list(&piece["weights"])).map(centred));
        let at = |u: f64| {
            let mut level = control.clone();
            while level.len() > 1 {
                level = level
                    .windows(2)
                    .map(|p| [0, 1, 2].map(|k| p[0][k] + u * (p[1][k] - p[0][k])))
                    .collect();
            }
            level[0][0].hypot(level[0][1]) / level[0][2]
        };
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..70 {
            let third = (high - low) / 3.0;
            if at(low + third) < at(high - third) { high -= third } else { low += third }
        }
        at(low).min(at(0.0)).min(at(1.0))
    };
    pieces.map(distance).fold(f64::INFINITY, f64::min)
}
