//! Chains of functions.

use corpus::Source;
use poly::RationalFunction;
use reparam::{Digits, Options, decompose};

#[test]
fn a_planted_chain_has_its_degrees_and_its_values() {
    let (mut source, mut whole) = (Source::new(4), 0);
    for case in 0..60 {
        let degrees = [&[5][..], &[6], &[3, 2], &[2, 3], &[2, 2, 2], &[2, 3, 2]][case % 6];
        let (is_rational, digits) =
            (case % 12 < 6, if case % 5 == 0 { Digits::Short } else { Digits::Full });
        let f = source.chain(degrees, is_rational, 1e-8);
        let chain = decompose(&f, &Options::new().tolerance(1e-7).digits(digits)).unwrap();
        whole += usize::from(
            chain.parts().iter().map(RationalFunction::degree).eq(degrees.iter().copied()),
        );
        assert!(
            chain.distance() <= 1e-7
                && (chain.eval(0.3) - f.eval(0.3)).abs() < 1e-4 * (1.0 + f.eval(0.3).powi(2))
        );
        assert!(is_rational || chain.parts().iter().all(RationalFunction::is_polynomial));
    }
    assert!(whole >= 58, "{whole}");
}

#[test]
fn a_high_power_is_a_chain_of_squares() {
    let chain = reparam::decompose(&"t^4096".parse().unwrap(), &Options::new()).unwrap();
    assert_eq!(chain.parts(), vec!["t^2".parse().unwrap(); 12]);
}

#[test]
fn a_search_that_is_cut_short_says_so() {
    let capped = |budget| {
        reparam::decompose(&"t^12 + t + 1".parse().unwrap(), &Options::new().budget(budget))
    };
    assert_eq!([1e3, 1e9].map(|budget| capped(budget).unwrap().is_capped()), [true, false]);
}

fn degrees(f: &RationalFunction, tolerance: f64) -> Vec<usize> {
    let chain = decompose(f, &Options::new().tolerance(tolerance)).unwrap();
    chain.parts().iter().map(RationalFunction::degree).collect()
}

#[test]
fn top_terms_that_fall_steadily_below_the_tolerance_keep_their_chain() {
    let parts =
        ["t^2 + t + 2", "t^3 - t + 1", "0.002t^2 + t - 1"].map(|text| text.parse().unwrap());
    let [outer, middle, inner]: [RationalFunction; 3] = parts;
    assert_eq!(degrees(&outer.compose(&middle.compose(&inner).unwrap()).unwrap(), 1e-8), [2, 3, 2]);
}

#[test]
fn a_stray_top_term_makes_no_part_of_its_own() {
    assert_eq!(degrees(&"t^2 + 1e-15t^4".parse().unwrap(), 1e-8), [2]);
    assert_eq!(degrees(&"t^4 + 2t^2 + 3 + 1e-10t^8".parse().unwrap(), 1e-8), [2, 2]);
}

#[test]
fn nine_noisy_chains_of_three_parts_in_ten_are_found() {
    let is_found =
        |&seed: &u64| degrees(&Source::new(seed).chain(&[2, 3, 2], true, 1e-6), 1e-5).len() == 3;
    let found = (1000..1100).filter(is_found).count();
    assert!(found >= 90, "{found}");
}
