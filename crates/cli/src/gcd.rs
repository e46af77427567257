//! `reparam gcd`.

use poly::{Complex64, Poly, Scalar};
use serde::Serialize;
use serde::de::MapAccess;

use crate::args::{self, Frame};
use crate::failure::{Because, Failure, Kind};
use crate::input::{self, Count, CurveField, Fields, Float, PolyField, Raw, Real};
use crate::json::{Extended, List};
use crate::reply::{Reply, figure, rounded, times};

#[derive(Default)]
struct Record {
    f: Option<PolyField<Float>>,
    g: Option<PolyField<Float>>,
    polynomials: Option<Vec<PolyField<Float>>>,
    tolerance: Option<Real>,
    degree: Option<Count>,
    frame: Option<Frame>,
    squarefree: Option<bool>,
}

impl Fields for Record {
    type Number = Float;
    const NAMES: &[&str] = &["f", "g", "polynomials", "tolerance", "degree", "frame", "squarefree"];

    fn field<'de, A: MapAccess<'de>>(&mut self, name: &str, map: &mut A) -> Result<(), A::Error> {
        match name {
            "f" => self.f = map.next_value()?,
            "g" => self.g = map.next_value()?,
            "polynomials" => self.polynomials = map.next_value()?,
            "tolerance" => self.tolerance = map.next_value()?,
            "frame" => self.frame = map.next_value()?,
            "squarefree" => self.squarefree = map.next_value()?,
            _ => self.degree = map.next_value()?,
        }
        Ok(())
    }

    /// A typed list of polynomials reads as a curve does.
    fn from_curve(list: CurveField<Float>, warnings: &mut Vec<String>) -> Result<Self, Failure> {
        if let CurveField::Typed(text, _) = &list {
            if !text.contains(|c: char| c.is_alphabetic() && !"eE".contains(c)) {
                return Err(Kind::Syntax.because(
                    "these look like coefficients, whose order is not known; write polynomials in t, or {\"f\": [...], \"g\": [...]} with the constant terms first",
                ));
            }
            if let Ok(single) = text.parse() {
                return Ok(Self { f: Some(PolyField(single)), ..Self::default() });
            }
        }
        let list = list.build(warnings)?;
        if !list.is_polynomial() {
            return Err(Kind::Invalid.because("a gcd is of polynomials; remove the denominators"));
        }
        let polynomials =
            list.coords().iter().map(|f| PolyField(f.num().scale(f.den().coeff(0).finv())));
        Ok(Self { polynomials: Some(polynomials.collect()), ..Self::default() })
    }
}

/// The digits of a root in the plain output.
const ROOT_DIGITS: usize = 10;

/// The most roots that the plain output lists.
const MAX_LISTED: usize = 24;

pub(crate) fn answer(args: &args::Gcd, raw: Raw<'_>, reply: &mut Reply<'_>) -> Result<(), Failure> {
    let record: Record = input::read(raw, reply)?;
    let is_squarefree = record.squarefree.unwrap_or(args.squarefree);
    let fields = match (record.f, record.g, record.polynomials) {
        (Some(f), g, None) => [f].into_iter().chain(g).collect(),
        (None, None, Some(list)) => list,
        _ => Vec::new(),
    };
    let polys: Vec<Poly<Complex64>> = fields.into_iter().map(|f| f.0).collect();
    if is_squarefree && polys.len() != 1 {
        return Err(Kind::Invalid.because("--squarefree takes one polynomial; give it as \"f\""));
    }
    if !is_squarefree && polys.len() < 2 {
        return Err(Kind::Invalid.because(
            "give either \"f\" and \"g\", or two or more \"polynomials\"; \
             for the multiple roots of one, use --squarefree",
        ));
    }
    let (degree, tolerance) = match (record.degree, record.tolerance) {
        (None, None) => (args.degree, args.tolerance),
        (degree, tolerance) => (degree.map(|count| count.0), tolerance.map(|real| real.0)),
    };
    let request = Request {
        options: egcd::Options::new().frame(Frame::chosen(record.frame, args.frame)),
        degree,
        tolerance: tolerance.unwrap_or(reparam::Options::DEFAULT_TOLERANCE),
        is_squarefree,
    };
    match polys.iter().map(Poly::to_real).collect::<Option<Vec<_>>>() {
        Some(real) => request.report(&real, reply),
        None => request.report(&polys, reply),
    }
}

struct Request {
    options: egcd::Options,
    degree: Option<usize>,
    tolerance: f64,
    is_squarefree: bool,
}

impl Request {
    fn report<T: Scalar + Serialize>(
        &self,
        polys: &[Poly<T>],
        reply: &mut Reply<'_>,
    ) -> Result<(), Failure> {
        let options = match self.degree {
            Some(degree) => self.options.clone().degree(degree),
            None => self.options.clone().tolerance(self.tolerance),
        };
        if self.is_squarefree {
            report_squarefree(&egcd::squarefree(&polys[0], &options)?, reply);
            return Ok(());
        }
        let found = egcd::gcd_with(polys, &options)?;
        report_gcd(&found, found.roots().ok(), reply);
        Ok(())
    }
}

fn report_gcd<T: Scalar + Serialize>(
    found: &egcd::Gcd<T>,
    roots: Option<Vec<egcd::Root>>,
    reply: &mut Reply<'_>,
) {
    let own_distance = Some(found.own_distance()).filter(|&own| own != found.distance());
    if reply.is_json {
        let mut line = reply.json();
        line.field("degree", found.degree())
            .field("gcd", found.gcd())
            .field("cofactors", found.cofactors());
        line.field("distance", found.distance())
            .optional("own_distance", own_distance.map(Extended));
        line.field("condition", Extended(found.condition()));
        line.optional("roots", roots.as_ref().map(|roots| List(roots.iter().map(Root::from))));
        return;
    }
    match found.degree() {
        0 => reply.verdict(format_args!("no common divisor was found")),
        degree => reply.verdict(format_args!("a common divisor of degree {degree}")),
    }
    say_polynomial("gcd", found.gcd(), reply);
    match roots {
        Some(roots) => list_roots(&roots, reply),
        None => reply.say(format_args!("  its roots could not be computed")),
    }
    for (k, cofactor) in found.cofactors().iter().enumerate() {
        say_polynomial(&format!("cofactor {}", k + 1), cofactor, reply);
    }
    let own = own_distance.map(|own| format!(", and {} in their own frame", figure(own)));
    reply.say(format_args!(
        "  distance {}{} (measured), condition {} (estimated)",
        figure(found.distance()),
        own.unwrap_or_default(),
        figure(found.condition())
    ));
}

fn report_squarefree<T: Scalar + Serialize>(found: &egcd::Squarefree<T>, reply: &mut Reply<'_>) {
    if reply.is_json {
        let mut line = reply.json();
        line.field("roots", List(found.roots().iter().map(Root::from)));
        line.field("squarefree", found.part()).field("distance", found.distance());
        return;
    }
    match found.roots().iter().filter(|root| root.multiplicity() > 1).count() {
        0 => reply.verdict(format_args!("no multiple root was found")),
        count => {
            reply.verdict(format_args!("{count} of {} distinct roots repeat", found.roots().len()))
        }
    }
    list_roots(found.roots(), reply);
    say_polynomial("squarefree part", found.part(), reply);
    reply.say(format_args!("  distance {} (measured)", figure(found.distance())));
}

fn say_polynomial<T: Scalar>(name: &str, p: &Poly<T>, reply: &mut Reply<'_>) {
    let [t, _] = reply.variables();
    let formula = reply.formula(p.display(&t), p.latex(&t));
    reply.say(format_args!("  {name} = {formula}"));
}

#[derive(Serialize)]
struct Root {
    value: [f64; 2],
    multiplicity: usize,
}

impl From<&egcd::Root> for Root {
    fn from(root: &egcd::Root) -> Self {
        Self { value: [root.value().re, root.value().im], multiplicity: root.multiplicity() }
    }
}

/// The roots on one line. Of many, the multiple ones come first.
fn list_roots(roots: &[egcd::Root], reply: &mut Reply<'_>) {
    let mut roots = roots.to_vec();
    if roots.len() > MAX_LISTED {
        roots.sort_by_key(|root| std::cmp::Reverse(root.multiplicity()));
    }
    let mut words = Vec::new();
    for root in roots.iter().take(MAX_LISTED) {
        let Complex64 { re, im } = root.value();
        let mut word = rounded(re, ROOT_DIGITS);
        if im != 0.0 {
            let sign = if im < 0.0 { '-' } else { '+' };
            word = format!("{word} {sign} {}i", rounded(im.abs(), ROOT_DIGITS));
        }
        if root.multiplicity() > 1 {
            word = format!("{word} ({})", times(root.multiplicity()));
        }
        words.push(word);
    }
    if roots.len() > MAX_LISTED {
        words.push(format!("and {} more", roots.len() - MAX_LISTED));
    }
    if !words.is_empty() {
        reply.say(format_args!("  roots: {}", words.join(", ")));
    }
}
