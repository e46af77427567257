//! The compiled part of the Python package: plain Python data in and out, and no mathematics.
//!
//! The package's own modules recognise what users hold, and wrap what comes back.

mod algebra;
mod convert;
mod decompose;
mod failure;
mod invert;
mod periodic;
mod shapes;
mod solve;
mod surface;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::algebra::{common_divisor, equation, evaluate, formula};
    #[pymodule_export]
    use crate::invert::{Locator, bezier_text, inverse, invert};
    #[pymodule_export]
    use crate::periodic::periodic_formula;
    #[pymodule_export]
    use crate::shapes::{bezier_points, simplify, simplify_drawing};
    #[pymodule_export]
    use crate::solve::{plot_tracing, solve, solve_many};
    #[pymodule_export]
    use crate::{
        decompose::decompose,
        surface::{surface, surface_equation},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
