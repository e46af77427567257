//! The benchmarks. `cargo bench -- gcd` runs those whose names hold `gcd`.

mod algebra;
mod fitting;
mod geometry;
mod methods;
mod sines_surfaces_chains;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    // Short, so that the whole run takes minutes. Criterion's flags lengthen it.
    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
    let mut criterion = quick.measurement_time(Duration::from_secs(1)).configure_from_args();
    let suites = [
        algebra::polynomials,
        algebra::gcds,
        algebra::resultants,
        methods::nearest,
        methods::noisy,
        methods::paper,
        methods::rejecting,
        methods::exact,
        methods::threads,
        geometry::bounds,
        geometry::splines,
        geometry::drawings,
        geometry::large_drawings,
        fitting::fewest,
        fitting::single,
        fitting::nearest_points,
        sines_surfaces_chains::periodic,
        sines_surfaces_chains::surfaces,
        sines_surfaces_chains::mixed_surfaces,
        sines_surfaces_chains::nets_and_equations,
        sines_surfaces_chains::chains,
    ];
    // One thread, unless a benchmark asks for more.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    suites.into_iter().for_each(|suite| suite(&mut criterion));
    criterion.final_summary();
}
