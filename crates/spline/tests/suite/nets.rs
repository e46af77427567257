//! Bézier patches that were raised in degree, or given another parameter, and then rounded.

use corpus::Source;
use spline::{Digits, Net, NetReduction, Options};

/// A biquadratic patch as one of degree 4 by 2 with six decimals, through the map with these control values.
fn planted(seed: u64, middle: f64) -> Net {
    let mut source = Source::new(seed);
    let q = [(); 3].map(|()| [(); 3].map(|()| [(); 3].map(|()| source.uniform())));
    let (r, rest) = ([0.0, 2.0 * middle, 1.0], [1.0, 2.0 - 2.0 * middle, 0.0]);
    // Bernstein coefficients times their binomials multiply as polynomials do.
    let factors = [(rest, rest, 1.0), (r, rest, 2.0), (r, r, 1.0)];
    let mut points = vec![vec![[0.0; 3]; 3]; 5];
    for (row, (f, g, binomial)) in q.iter().zip(factors) {
        for (a, b) in (0..3).flat_map(|a| (0..3).map(move |b| (a, b))) {
            let share = binomial * f[a] * g[b] / [1.0, 4.0, 6.0, 4.0, 1.0][a + b];
            for (sum, x) in points[a + b].as_flattened_mut().iter_mut().zip(row.as_flattened()) {
                *sum += share * x;
            }
        }
    }
    points.iter_mut().flatten().flatten().for_each(|x| *x = (*x * 1e6).round() / 1e6);
    Net::new(points, None).unwrap()
}

fn reduced(net: &Net, limit: f64) -> NetReduction {
    net.reduce(&Options::new().max_deviation(limit), Digits::Full).unwrap()
}

#[test]
fn a_patch_that_was_raised_in_degree_comes_back() {
    for seed in 0..4 {
        assert_eq!(reduced(&planted(seed, 0.5), 1e-5).net().degrees(), [2, 2]);
    }
}

#[test]
fn a_patch_under_another_parameter_comes_back() {
    for seed in 0..4 {
        assert_eq!(reduced(&planted(seed, 0.2), 1e-5).net().degrees(), [2, 2]);
    }
}

#[test]
fn no_point_moves_by_more_than_the_bound() {
    for seed in 0..4 {
        let net = planted(seed, 0.8);
        let found = reduced(&net, 1e-5);
        for k in 0..441 {
            let (u, v) = (f64::from(k / 21) / 20.0, f64::from(k % 21) / 20.0);
            let (p, q) = (net.eval(u, v), found.eval(u, v));
            let gap = (p[0] - q[0]).hypot(p[1] - q[1]).hypot(p[2] - q[2]);
            assert!(gap <= found.deviation().bound() + 1e-14 && found.deviation().bound() <= 1e-5);
        }
    }
}

#[test]
fn a_deviation_below_the_rounding_leaves_the_net_alone() {
    let net = planted(1, 0.2);
    assert_eq!(reduced(&net, 1e-9).net(), &net);
}

#[test]
fn rows_of_unequal_length_are_refused() {
    assert!(Net::new(vec![vec![[0.0; 3]; 2], vec![[1.0; 3]; 3]], None).is_err());
}
