use linalg::{Matrix, pivots};
use poly::kernel::unit_scale;
use poly::{MAX_DEGREE, Poly, Scalar};

use crate::{Error, Scaled};

/// The rows of the Sylvester matrix: deg g shifts of f, then deg f shifts of g, each with its
/// highest power first. Fails if the degrees add up to more than [`poly::MAX_DEGREE`].
pub fn sylvester_matrix<T: Scalar>(f: &Poly<T>, g: &Poly<T>) -> Result<Vec<Vec<T>>, Error> {
    let degree = f.degree() + g.degree();
    if degree > MAX_DEGREE {
        return Err(Error::TooLarge { degree, limit: MAX_DEGREE });
    }
    Ok(rows(&f.padded(f.degree()), &g.padded(g.degree())))
}

/// The same for forms, whose top coefficients may be zero.
fn rows<T: Scalar>(f: &[T], g: &[T]) -> Vec<Vec<T>> {
    let size = f.len() + g.len() - 2;
    let row = |form: &[T], shift: usize| {
        let mut row = vec![T::zero(); size];
        row[shift..].iter_mut().zip(form.iter().rev()).for_each(|(entry, &c)| *entry = c);
        row
    };
    (0..g.len() - 1).map(|i| row(f, i)).chain((0..f.len() - 1).map(|i| row(g, i))).collect()
}

/// The determinant of the matrix with these rows.
///
/// Rows are scaled by powers of two, factored by LU with partial pivoting, and the pivots
/// multiplied with a separate exponent, so no size overflows. It costs ⅔n³ operations.
pub fn determinant<T: Scalar>(rows: &[Vec<T>]) -> Result<Scaled<T>, Error> {
    if rows.iter().any(|row| row.len() != rows.len()) {
        return Err(Error::NotSquare);
    }
    if !rows.iter().flatten().all(T::is_finite) {
        return Err(poly::Error::NotFinite.into());
    }
    let scales: Vec<f64> = rows.iter().map(|row| unit_scale(row)).collect();
    let scaled = Matrix::from_fn(rows.len(), rows.len(), |i, j| rows[i][j] * scales[i]);
    let factors = pivots(&scaled).into_iter().chain(scales.iter().map(|s| T::from(1.0 / s)));
    Ok(factors.map(Scaled::new).fold(Scaled::new(T::one()), Scaled::times))
}

/// The resultant: the determinant of the Sylvester matrix. It is zero exactly when `f` and `g`
/// have a common root or one of them is zero.
///
/// # Errors
///
/// [`Error::Poly`] for a coefficient that is not finite, and [`Error::TooLarge`] past the limit on degrees.
///
/// ```
/// let value = resultant::resultant::<f64>(&"t - 1".parse()?, &"t - 3".parse()?)?;
/// assert_eq!(value.to_scalar().abs(), 2.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn resultant<T: Scalar>(f: &Poly<T>, g: &Poly<T>) -> Result<Scaled<T>, Error> {
    let value = determinant(&sylvester_matrix(f, g)?)?;
    Ok(if f.is_zero() || g.is_zero() { Scaled::new(T::zero()) } else { value })
}
