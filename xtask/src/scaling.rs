//! Ratios of times within one run: degree, threads, and rejecting against solving.

use std::process::{Command, Stdio};

use corpus::{Kind, Source};
use poly::{BiPoly, Complex64, Curve, Poly};
use reparam::{Method, Options};

use crate::Result;
use crate::shell::{build_command, fastest, output};

const RUNS: usize = 5;
const NOISE: f64 = 1e-6;

fn balanced(outer: usize, index: usize, noise: f64) -> Curve {
    Source::new(1).planted(Kind::Balanced, outer, index, noise)
}

/// The time to solve on this many threads. It is an error if Q's degree is not `outer`.
fn time(p: &Curve, outer: usize, method: Method, threads: usize) -> Result<f64> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let repeats = (100_000 / p.degree().pow(2)).max(1);
    let solve =
        || reparam::reparametrize_with(std::hint::black_box(p), &Options::new().method(method));
    let repeated = || (1..repeats).fold(solve(), |_, _| solve());
    let (seconds, found) = fastest(RUNS, || Ok(pool.install(repeated)?))?;
    if found.q().degree() != outer {
        return Err(
            format!("a curve of degree {} did not come to degree {outer}", p.degree()).into()
        );
    }
    Ok(seconds / repeats as f64)
}

/// The mean time of the search on each noisy curve, with this many threads to itself.
fn one_by_one(curves: &[Curve], threads: usize) -> Result<f64> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let mut total = 0.0;
    for p in curves {
        total += fastest(RUNS, || Ok(pool.install(|| reparam::reparametrize(p, 10.0 * NOISE))?))?.0;
    }
    Ok(total / curves.len() as f64)
}

/// The time of the paper's Step 2 at eight points, on this many threads.
fn specializations(p: &Curve, threads: usize) -> Result<f64> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let difference = |[a, b]: [&Poly; 2]| BiPoly::product(a, b) - BiPoly::product(b, a);
    let h: Vec<BiPoly> = p.coords().iter().map(|x| difference(x.parts())).collect();
    let points: Vec<Complex64> = (1..=8).map(|k| Complex64::cis(k.into())).collect();
    let gcds = || egcd::specialized_gcds(&h, &points, &egcd::Options::new());
    Ok(fastest(RUNS, || Ok(pool.install(gcds)?))?.0)
}

/// The most memory this process has held, where Linux reports it.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .trim_end_matches("kB")
        .trim()
        .parse()
        .ok()?;
    Some(format!("{} MB", kilobytes / 1000))
}

fn row(what: &str, first: f64, second: f64) {
    println!(
        "| {what} | {:.4} ms | {:.4} ms | {:.2}× |",
        1e3 * first,
        1e3 * second,
        first / second
    );
}

pub(crate) fn run() -> Result {
    let nearest = |p: &Curve, outer| time(p, outer, Method::Nearest, 1);
    for noise in [0.0, 1e-10] {
        let seconds = nearest(&balanced(64, 64, noise), 64)?;
        println!(
            "Degree 4096, deg Q = 64, noise {noise:e}: {seconds:.2} s, at most {}",
            peak_memory().unwrap_or_default()
        );
    }
    println!("\n| Comparison | First | Second | Ratio |\n|---|---|---|---|");
    for (outer, noise) in [(4, 0.0), (40, 0.0), (4, 1e-10), (40, 1e-10)] {
        let [large, small] =
            [4000, 400].map(|degree| nearest(&balanced(outer, degree / outer, noise), outer));
        row(&format!("Degree 4000 against 400, deg Q = {outer}, noise {noise:e}"), large?, small?);
    }
    for (outer, index) in [(2, 2), (12, 4), (32, 32)] {
        let (degree, proper) =
            (outer * index, Source::new(1).proper(Kind::Rational, outer * index));
        row(
            &format!("Rejecting against solving, degree {degree}"),
            nearest(&proper, degree)?,
            nearest(&balanced(outer, index, 0.0), outer)?,
        );
    }
    let p = balanced(64, 4, 0.0);
    row(
        "One thread against two, paper's method, degree 256",
        time(&p, 64, Method::Paper, 1)?,
        time(&p, 64, Method::Paper, 2)?,
    );

    let [one, two] = [1, 2].map(|threads| specializations(&p, threads));
    row("The same, its s_k alone", one?, two?);

    let noisy: Vec<Curve> =
        (0..8).map(|seed| Source::new(seed).planted(Kind::Rational, 64, 4, NOISE)).collect();
    let [one, two] = [1, 2].map(|threads| one_by_one(&noisy, threads));
    row("One thread against two, noisy curves of degree 256, one at a time", one?, two?);

    let (command, batch) = (build_command()?, tempfile::NamedTempFile::new()?);
    let mut source = Source::new(1);
    let record = |_| {
        serde_json::json!({"curve": source.planted::<f64>(Kind::Balanced, 4, 3, 1e-10)}).to_string()
            + "\n"
    };
    std::fs::write(&batch, (0..50_000).map(record).collect::<String>())?;
    let [one, two] = ["--threads=1", "--threads=2"].map(|threads| {
        fastest(RUNS, || {
            output(
                Command::new(&command)
                    .arg("solve")
                    .arg(batch.path())
                    .args(["--json", threads])
                    .stdout(Stdio::null()),
            )
        })
    });
    row("One thread against two, 50,000 records of degree 12", one?.0, two?.0);
    Ok(())
}
