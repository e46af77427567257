//! The paper's examples, run through the public API and held against its printed values.

mod numeric;
mod printed;
mod symbolic;

use corpus::paper::Example;

use crate::Result;

/// What was printed for the reader, and what disagreed.
#[derive(Default)]
struct Report {
    text: String,
    checks: usize,
    failures: Vec<String>,
}

impl Report {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text = [&self.text, line.as_ref(), "\n"].concat();
    }

    fn require(&mut self, holds: bool, example: &Example, claim: &str) {
        self.checks += 1;
        self.failures.extend((!holds).then(|| format!("{}: {claim}", example.name)));
    }

    /// Requires `value` to round to the `expected` figure of this many digits.
    fn require_figure(
        &mut self,
        value: f64,
        expected: f64,
        digits: i32,
        example: &Example,
        what: &str,
    ) {
        let holds = (value - expected).abs()
            <= 0.6 * 10_f64.powi(expected.log10().floor() as i32 + 1 - digits);
        self.require(holds, example, &format!("{what} is {expected:e}, not {value:e}"));
    }
}

fn verify(examples: &[Example]) -> Result<Report> {
    let mut report = Report::default();
    numeric::methods(&mut report, examples)?;
    numeric::bounds(&mut report, examples)?;
    printed::values(&mut report, examples)?;
    symbolic::example_1(&mut report, &examples[1])?;
    Ok(report)
}

pub(crate) fn run() -> Result {
    let report = verify(&corpus::paper::examples())?;
    print!("{}", report.text);
    report.failures.iter().for_each(|failure| println!("DISAGREES: {failure}"));
    println!(
        "\nverify: {} passed, {} failed",
        report.checks - report.failures.len(),
        report.failures.len()
    );
    if report.failures.is_empty() {
        Ok(())
    } else {
        Err("the results disagree with the paper".into())
    }
}

#[cfg(test)]
mod tests {
    use poly::{Curve, Poly, RationalFunction};

    use super::*;

    fn nudged(curve: &Curve, by: f64) -> Curve {
        let mut coords = curve.coords().to_vec();
        let num = coords[0].num() + Poly::new([0.0, by]);
        coords[0] = RationalFunction::new(num, coords[0].den().clone()).unwrap();
        Curve::new(coords).unwrap()
    }

    #[test]
    fn the_examples_pass() {
        assert_eq!(verify(&corpus::paper::examples()).unwrap().failures, [""; 0]);
    }

    #[test]
    fn each_damaged_example_fails() {
        let mut examples = corpus::paper::examples();
        type Damage = fn(&mut Example);
        let damages: [(usize, Damage); 5] = [
            (0, |example| example.true_index = 4),
            (1, |example| example.printed_q = nudged(&example.printed_q, 1.0)),
            (2, |example| example.curve = nudged(&example.curve, 1e-4)),
            (3, |example| example.printed_bound = Some(0.0841069)),
            (4, |example| example.printed_q = nudged(&example.printed_q, 0.5)),
        ];
        for (position, damage) in damages {
            damage(&mut examples[position]);
        }
        let failures = verify(&examples).unwrap().failures;
        for (position, _) in damages {
            let label = format!("{}: ", examples[position].name);
            assert!(failures.iter().any(|failure| failure.starts_with(&label)), "{label}");
        }
    }
}
