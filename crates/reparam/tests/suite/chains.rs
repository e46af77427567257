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
