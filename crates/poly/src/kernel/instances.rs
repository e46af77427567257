//! Compiling a large generic function once.
//!
//! A generic function is compiled again in every crate that calls it, which takes seconds for a
//! vector kernel and half a minute for a search. A static that points to it is compiled where it is defined.

use std::any::Any;

/// The instance of `$function` for the scalar `T` that is in scope, compiled in the crate where this is
/// written. `$Signature` is the function's type in terms of `T`.
#[doc(hidden)]
#[macro_export]
macro_rules! compiled_once {
    ($function:path as $Signature:ty) => {{
        type Signature<T> = $Signature;
        static REAL: Signature<f64> = $function;
        static COMPLEX: Signature<$crate::Complex64> = $function;
        $crate::kernel::instance::<Signature<T>>(&REAL, &COMPLEX)
    }};
}

/// Whichever of the two has the type `F`.
#[inline]
pub fn instance<F: Copy + 'static>(real: &dyn Any, complex: &dyn Any) -> F {
    *real.downcast_ref().or(complex.downcast_ref()).expect("a scalar is real or complex")
}
