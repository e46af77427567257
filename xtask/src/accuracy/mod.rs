//! The share of planted curves that each method recovers.

mod surfaces_and_chains;

use corpus::{Kind, Source, Units};
use poly::{Complex64, Scalar};
use rayon::prelude::*;
use reparam::{Method, Options};

use crate::Result;

const NOISES: [f64; 4] = [0.0, 1e-10, 1e-6, 1e-4];

/// The default sizes, as (deg Q, deg R).
const SIZES: [(usize, usize); 17] = [
    (2, 2),
    (3, 3),
    (4, 4),
    (8, 2),
    (4, 6),
    (3, 16),
    (8, 6),
    (12, 4),
    (24, 2),
    (4, 25),
    (10, 10),
    (25, 4),
    (50, 2),
    (4, 64),
    (16, 16),
    (64, 4),
    (4, 256),
];

/// The sizes that are tried in other frames. With index 1 the curve is proper.
const FRAME_SIZES: [(usize, usize); 4] = [(4, 1), (8, 1), (2, 2), (3, 3)];

/// The paper's method is not sampled beyond this degree.
const PAPER_DEGREE: usize = 24;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Sizes such as 12x4, for deg Q = 12 and deg R = 4 [default: degree 4 to 1024]
    #[arg(value_parser = size)]
    sizes: Vec<(usize, usize)>,
    /// Curves for each size and noise [default: 120, and fewer at high degree]
    #[arg(long)]
    count: Option<usize>,
    /// The seed of the first curve
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

fn size(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let parsed =
        text.split_once('x').and_then(|(outer, index)| outer.parse().ok().zip(index.parse().ok()));
    parsed.filter(|&(outer, index)| outer > 0 && index > 0).ok_or("write a size as 12x4")
}

/// How the degree of the Q that was found compares with the planted one.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Exact,
    /// Verified, but the curve was ill-conditioned enough to be near a simpler one too.
    Below,
    Missed,
}

/// One cell of a table.
#[derive(Clone, Copy)]
struct Trial {
    outer: usize,
    index: usize,
    noise: f64,
    tolerance: f64,
    method: Method,
    units: Units,
}

impl Trial {
    fn outcome<T: Scalar>(&self, seed: u64, kind: Kind) -> Outcome {
        let mut source = Source::new(seed);
        let planted = match self.index {
            1 => source.proper::<T>(kind, self.outer),
            _ => source.planted(kind, self.outer, self.index, self.noise),
        };
        let options = Options::new().tolerance(self.tolerance).method(self.method);
        let found = reparam::reparametrize_with(&self.units.express(&planted), &options);
        match found.ok().filter(|found| found.is_acceptable()).map(|found| found.q().degree()) {
            Some(degree) if degree == self.outer => Outcome::Exact,
            Some(degree) if degree < self.outer => Outcome::Below,
            _ => Outcome::Missed,
        }
    }

    /// The counts of exact, below and missed, over five real kinds and a complex one in turn.
    fn counts(&self, first_seed: u64, count: usize) -> String {
        let outcome = |i: usize| match Kind::RANDOM.get(i % 6) {
            Some(&kind) => self.outcome::<f64>(first_seed + i as u64, kind),
            None => self.outcome::<Complex64>(first_seed + i as u64, Kind::Rational),
        };
        let all: Vec<Outcome> = (0..count).into_par_iter().with_max_len(1).map(outcome).collect();
        let counted = |wanted: Outcome| all.iter().filter(|&&outcome| outcome == wanted).count();
        [Outcome::Exact, Outcome::Below, Outcome::Missed]
            .map(|o| counted(o).to_string())
            .join(" / ")
    }
}

pub(crate) fn run(args: &Args) -> Result {
    println!("Curves whose Q has the planted degree / a lower one / a higher one.\n");
    if args.sizes.is_empty() {
        by_frame(args);
        surfaces_and_chains::run(args.seed, args.count.unwrap_or(120));
    }
    by_noise(args);
    Ok(())
}

fn by_noise(args: &Args) {
    println!(
        "| deg Q × deg R | Method | Noise 0 | 1e-10 | 1e-6 | 1e-4 |\n|---|---|---|---|---|---|"
    );
    for &(outer, index) in if args.sizes.is_empty() { &SIZES[..] } else { &args.sizes } {
        let degree = outer * index;
        let count = args.count.unwrap_or(match degree {
            ..=48 => 120,
            49..=100 => 30,
            101..=256 => 12,
            _ => 6,
        });
        for method in [Method::Nearest, Method::Paper] {
            if method == Method::Paper && degree > PAPER_DEGREE {
                continue;
            }
            let cell = |noise: f64| {
                let tolerance = (10.0 * noise).max(1e-12);
                let trial = Trial { outer, index, noise, tolerance, method, units: Units::ALL[0] };
                trial.counts(args.seed, count)
            };
            let name = format!("{method:?}").to_lowercase();
            println!("| {outer} × {index} | {name} | {} |", NOISES.map(cell).join(" | "));
        }
    }
}

fn by_frame(args: &Args) {
    let heads = FRAME_SIZES.map(|(outer, index)| format!("{outer} × {index}"));
    println!("| Frame | {} |\n|---|---|---|---|---|", heads.join(" | "));
    for units in Units::ALL {
        let cell = |(outer, index): (usize, usize)| {
            let (tolerance, method) = (Options::DEFAULT_TOLERANCE, Method::Nearest);
            let trial = Trial { outer, index, noise: 0.0, tolerance, method, units };
            trial.counts(args.seed, args.count.unwrap_or(120))
        };
        println!("| {} | {} |", units.name, FRAME_SIZES.map(cell).join(" | "));
    }
    println!();
}
