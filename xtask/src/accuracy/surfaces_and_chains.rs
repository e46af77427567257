//! The same for surfaces and chains, half of them polynomial and half rational.

use corpus::Source;
use poly::RationalFunction;
use rayon::prelude::*;
use reparam::{Options, decompose, surface};

use super::NOISES;

/// The degree of Q and the index, in each variable.
const SURFACES: [(usize, usize); 3] = [(2, 2), (3, 4), (6, 4)];

/// The total degrees of Q and of a map that mixes u and v.
const MIXED: [[usize; 2]; 4] = [[2, 2], [4, 2], [2, 3], [3, 3]];

const CHAINS: [&[usize]; 3] = [&[3, 2], &[2, 3, 2], &[3, 2, 3]];

pub(super) fn run(first_seed: u64, count: usize) {
    let row = |name: String,
               is_found: &(dyn Fn(&mut Source, bool, f64, &Options) -> bool + Sync)| {
        let cell = |noise: f64| {
            let options = Options::new().tolerance((10.0 * noise).max(1e-12));
            let trial = |&i: &usize| {
                is_found(&mut Source::new(first_seed + i as u64), i % 2 == 0, noise, &options)
            };
            (0..count).into_par_iter().filter(trial).count().to_string()
        };
        println!("| {name} | {} |", NOISES.map(cell).join(" | "));
    };
    println!("| Found, of {count} | Noise 0 | 1e-10 | 1e-6 | 1e-4 |\n|---|---|---|---|---|");
    for (outer, index) in SURFACES {
        row(
            format!("Surface, {outer} × {index} in each variable"),
            &|source, is_rational, noise, options| {
                let maps = [(); 2].map(|()| source.function(index, is_rational));
                let p = source.surface([outer; 2], &maps, is_rational, noise);
                surface::reparametrize(&p, options, None)
                    .is_ok_and(|found| found.indices() == [index; 2])
            },
        );
    }
    for degrees @ [outer, inner] in MIXED {
        row(
            format!("Surface, {outer} × {inner} mixed"),
            &|source, is_rational, noise, options| {
                let found = surface::trace(
                    &source.mixed_surface(degrees, is_rational, noise),
                    options,
                    None,
                );
                found.is_ok_and(|found| {
                    found.mixed().is_some_and(|mixed| mixed.q().total_degree() == outer)
                })
            },
        );
    }
    for degrees in CHAINS {
        row(format!("Chain of degrees {degrees:?}"), &|source, is_rational, noise, options| {
            let found = decompose(&source.chain(degrees, is_rational, noise), options);
            found.is_ok_and(|chain| {
                chain.parts().iter().map(RationalFunction::degree).eq(degrees.iter().copied())
            })
        });
    }
    println!();
}
