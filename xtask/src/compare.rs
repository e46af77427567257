//! The command against exact algebra on FLINT, called from C, on one thread.
//!
//! Ratios compare our whole process, with its JSON, to FLINT's solving alone. The medians and
//! percentiles are of single library calls. FLINT cannot take a noisy curve, so those are set beside
//! its time on a clean one of the same degree. The two run in turns, since a machine's speed drifts,
//! and the median ratio is taken.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use corpus::{Kind, Source};
use exact::Rational;
use poly::figures::rounded as rounded_to;
use poly::{Curve, Poly, RationalFunction};
use serde_json::{Value, json};

use crate::Result;
use crate::shell::{build_command, fastest, output, root, target_dir};

/// deg Q, deg R, and the number of curves.
const SIZES: [(usize, usize, usize); 5] =
    [(2, 2, 20_000), (4, 3, 5000), (12, 4, 500), (64, 4, 20), (32, 32, 6)];

/// Noisy curves have a random R, and are tried up to this degree.
const NOISY_DEGREE: usize = 256;
const NOISE: f64 = 1e-6;

/// The turns that we and FLINT each take for one ratio, and the calls for one time.
const RUNS: usize = 3;

/// Of our answers, about this many are composed and compared with the input. FLINT checks all of its own.
const CHECKED: usize = 3;

/// A curve with integer coefficients whose R keeps the unit circle, so that it is as fair a
/// problem in floating point as in exact arithmetic.
fn planted(source: &mut Source, outer: usize, index: usize) -> Result<Curve<Rational>> {
    let mut draw = |count: usize| (0..count).map(|_| source.integer(99) | 1).collect::<Vec<_>>();
    let mut den = draw(index);
    den.insert(
        0,
        (2.0 * outer as f64 * (den.iter().map(|c| c * c).sum::<i64>() as f64).sqrt()) as i64,
    );
    let exact = |coeffs: &[i64]| coeffs.iter().map(|&c| Rational::from(c)).collect::<Poly<_>>();
    let num: Vec<i64> = den.iter().rev().copied().collect();
    let [x, y, w] = [(); 3]
        .map(|()| exact(&draw(outer + 1)).compose_homogeneous(&exact(&num), &exact(&den), outer));
    Ok(Curve::new([RationalFunction::new(x, w.clone())?, RationalFunction::new(y, w)?])?)
}

fn exact_record(curve: &Curve<Rational>) -> Value {
    let strings =
        |p: &Poly<Rational>| p.coeffs().iter().map(Rational::to_string).collect::<Vec<_>>();
    json!({"curve": curve.coords().iter().map(|x| json!({"num": strings(x.num()), "den": strings(x.den())})).collect::<Vec<_>>()})
}

fn exact_function(value: &Value) -> Result<RationalFunction<Rational>> {
    let part = |key: &str| -> Result<Poly<Rational>> {
        let strings: Vec<String> = serde_json::from_value(value[key].clone())?;
        Ok(strings.iter().map(|text| text.parse()).collect::<std::result::Result<_, _>>()?)
    };
    Ok(RationalFunction::new(part("num")?, part("den")?)?)
}

/// Whether the answer, read as exact or as floats, composes back to the curve.
fn composes(curve: &Curve<Rational>, answer: &Value, is_exact: bool) -> Result<bool> {
    if !is_exact {
        let (q, r) = (
            serde_json::from_value(answer["q"].clone())?,
            serde_json::from_value(answer["r"].clone())?,
        );
        return Ok(reparam::distance(&rounded(curve)?, &q, &r)? <= 1e-11);
    }
    let r = exact_function(&answer["r"])?;
    for (k, x) in curve.coords().iter().enumerate() {
        let y = exact_function(&answer["q"][k])?.compose(&r)?;
        let scale = x.den().coeff(0).checked_div(&y.den().coeff(0)).unwrap_or_default();
        if x.parts().into_iter().ne(y.parts().map(|part| part.scale(scale.clone())).iter()) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn rounded(curve: &Curve<Rational>) -> Result<Curve> {
    let unit = curve.coords()[0].den().coeff(0);
    Ok(curve.map(|c| c.checked_div(&unit).unwrap_or_default().to_f64())?)
}

/// The compiled baseline.
fn baseline() -> Result<PathBuf> {
    let built = target_dir()?.join("flint-baseline");
    let mut compile = Command::new("cc");
    compile.arg("-O2").arg(root().join("xtask/flint_baseline.c")).arg("-o").arg(&built);
    output(compile.args(["-lflint", "-lgmp"])).map_err(|error| {
        format!("{error}; install a C compiler and FLINT's headers (libflint-dev)")
    })?;
    Ok(built)
}

/// Seconds for each curve, rising.
struct Times(Vec<f64>);

impl Times {
    fn new(mut seconds: Vec<f64>) -> Self {
        seconds.sort_by(f64::total_cmp);
        Self(seconds)
    }

    fn of_library(curves: &[Curve], tolerance: f64) -> Result<Self> {
        let time = |p| Ok(fastest(RUNS, || Ok(reparam::reparametrize(p, tolerance)?))?.0);
        Ok(Self::new(curves.iter().map(time).collect::<Result<_>>()?))
    }

    fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    /// The median and the 99th percentile, in microseconds.
    fn shown(&self) -> String {
        let at = |share: f64| rounded_to(1e6 * self.0[(share * self.0.len() as f64) as usize], 2);
        format!("{} / {}", at(0.5), at(0.99))
    }
}

struct Bench {
    command: PathBuf,
    baseline: PathBuf,
    input: tempfile::NamedTempFile,
}

impl Bench {
    /// FLINT's index and time for each curve.
    fn flint(&self, curves: &[Curve<Rational>]) -> Result<(Vec<u64>, Times)> {
        let mut text = String::new();
        for [x, y] in curves.iter().map(|curve| [&curve.coords()[0], &curve.coords()[1]]) {
            for part in [x.num(), y.num(), x.den()] {
                let coeffs: Vec<String> = part.coeffs().iter().map(Rational::to_string).collect();
                text += &format!("{}  {}\n", coeffs.len(), coeffs.join(" "));
            }
        }
        fs::write(&self.input, text)?;
        let (mut indices, mut seconds) = (Vec::new(), Vec::new());
        for line in output(Command::new(&self.baseline).arg(self.input.path()))?.lines() {
            let (index, time) = line.split_once(' ').ok_or("the baseline gave no time")?;
            indices.push(index.parse()?);
            seconds.push(time.parse()?);
        }
        Ok((indices, Times::new(seconds)))
    }

    /// FLINT's time for a curve over the command's for a record, and the command's answers.
    fn race(
        &self,
        curves: &[Curve<Rational>],
        records: &[Value],
        flags: &[&str],
    ) -> Result<(String, Vec<Value>)> {
        // Into a file, so that our own reading of the answers is not timed.
        let [given, written] = [tempfile::NamedTempFile::new()?, tempfile::NamedTempFile::new()?];
        fs::write(&given, records.iter().map(|record| format!("{record}\n")).collect::<String>())?;
        let solve = || {
            let mut command = Command::new(&self.command);
            command.arg("solve").arg(given.path()).args(["--json", "--threads=1"]).args(flags);
            output(command.stdout(fs::File::create(&written)?))
        };
        let mut ratios = Vec::new();
        for _ in 0..RUNS {
            ratios.push(self.flint(curves)?.1.mean() * records.len() as f64 / fastest(1, solve)?.0);
        }
        ratios.sort_by(f64::total_cmp);
        let answers = fs::read_to_string(&written)?
            .lines()
            .map(serde_json::from_str)
            .collect::<std::result::Result<_, _>>()?;
        Ok((format!("{}×", rounded_to(ratios[RUNS / 2], 2)), answers))
    }
}

/// Fails unless the indices are FLINT's, and some of the answers compose back.
fn check(curves: &[Curve<Rational>], indices: &[u64], answers: &[Value], is_exact: bool) -> Result {
    let degree = curves[0].degree();
    if answers.iter().map(|answer| answer["index"].as_u64()).ne(indices.iter().copied().map(Some)) {
        return Err(format!("the indices disagree with FLINT's at degree {degree}").into());
    }
    for (curve, answer) in curves.iter().zip(answers).step_by(curves.len() / CHECKED) {
        if !composes(curve, answer, is_exact)? {
            return Err(format!("an answer does not compose back at degree {degree}").into());
        }
    }
    Ok(())
}

pub(crate) fn run() -> Result {
    let bench = Bench {
        command: build_command()?,
        baseline: baseline()?,
        input: tempfile::NamedTempFile::new()?,
    };
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let as_records =
        |curves: &[Curve]| Vec::from_iter(curves.iter().map(|curve| json!({"curve": curve})));
    let mut source = Source::new(1);
    println!("Times are the median / the 99th percentile, in µs.\n");
    println!(
        "| Degree | FLINT | Clean | Noisy | Ratio, clean | Ratio, `--exact` | Ratio, noisy |\n|---|---|---|---|---|---|---|"
    );
    for (outer, index, count) in SIZES {
        let curves: Vec<_> =
            (0..count).map(|_| planted(&mut source, outer, index)).collect::<Result<_>>()?;
        let (indices, theirs) = bench.flint(&curves)?;

        let clean: Vec<Curve> = curves.iter().map(rounded).collect::<Result<_>>()?;
        let (clean_ratio, answers) = bench.race(&curves, &as_records(&clean), &[])?;
        check(&curves, &indices, &answers, false)?;
        let (exact_ratio, answers) =
            bench.race(&curves, &Vec::from_iter(curves.iter().map(exact_record)), &["--exact"])?;
        check(&curves, &indices, &answers, true)?;

        let [mut noisy_times, mut noisy_ratio] = [String::new(), String::new()];
        if outer * index <= NOISY_DEGREE {
            let noisy: Vec<Curve> =
                (0..count).map(|_| source.planted(Kind::Rational, outer, index, NOISE)).collect();
            noisy_times = Times::of_library(&noisy, 10.0 * NOISE)?.shown();
            let (ratio, answers) = bench.race(
                &curves,
                &as_records(&noisy),
                &[&format!("--tolerance={}", 10.0 * NOISE)],
            )?;
            let found = answers
                .iter()
                .filter(|answer| answer["index"].as_u64() >= Some(index as u64))
                .count();
            noisy_ratio = format!("{ratio}, {}% found", 100 * found / count);
        }
        let clean_times = Times::of_library(&clean, reparam::Options::DEFAULT_TOLERANCE)?.shown();
        let ratios = [clean_ratio, exact_ratio, noisy_ratio].join(" | ");
        println!(
            "| {} | {} | {clean_times} | {noisy_times} | {ratios} |",
            outer * index,
            theirs.shown()
        );
    }
    Ok(())
}
