//! Compiling a large generic function once.
//!
//! A generic function is compiled again in every crate that calls it, which for a search takes
//! half a minute each time. A static that points to it is compiled where it is defined.

use std::any::Any;

/// The instance of `$function` for the scalar `$T`, compiled in the crate where this is written.
/// `$Signature` is an alias, generic in the scalar, for the function's type.
#[doc(hidden)]
#[macro_export]
macro_rules! compiled_once {
    ($function:ident as $Signature:ident<$T:ty>) => {{
        static REAL: $Signature<f64> = $function::<f64>;
        static COMPLEX: $Signature<$crate::Complex64> = $function::<$crate::Complex64>;
        $crate::kernel::instance::<$Signature<$T>>(&REAL, &COMPLEX)
    }};
}

/// Whichever of the two has the type `F`.
#[inline]
pub fn instance<F: Copy + 'static>(real: &dyn Any, complex: &dyn Any) -> F {
    *real.downcast_ref().or(complex.downcast_ref()).expect("a scalar is real or complex")
}
