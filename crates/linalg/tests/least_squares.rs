//! The factorizations, on matrices of sizes on both sides of a block of 32 reflectors.

use linalg::{BandedRows, Matrix, Qr, Svd};
use poly::kernel::{dot, norm};
use poly::{Complex64, Scalar};

fn random(rows: usize, cols: usize, seed: u64) -> Matrix<Complex64> {
    let mut rng = fastrand::Rng::with_seed(seed);
    Matrix::from_fn(rows, cols, |_, _| Complex64::new(rng.f64() - 0.5, rng.f64() - 0.5))
}

fn assert_is_rotated_to_r<T: Scalar>(mut a: Matrix<T>) {
    let (rows, cols, qr) = (a.rows(), a.cols(), Qr::new(a.clone()));
    qr.rotate(cols, a.entries_mut());
    for (i, j) in (0..rows).flat_map(|i| (0..cols).map(move |j| (i, j))) {
        let expected = if i <= j { qr.r(i, j) } else { T::zero() };
        assert!((a[(i, j)] - expected).to_complex().norm() < 1e-14, "({i}, {j}) of {rows}x{cols}");
    }
}

#[test]
fn rotating_the_matrix_gives_r_even_with_dependent_columns() {
    for (rows, cols) in
        [(1, 1), (4, 2), (6, 6), (40, 11), (33, 33), (48, 48), (65, 64), (130, 85), (220, 7)]
    {
        let mut a = random(rows, cols, 1);
        if cols > 4 {
            let copy = a.col(0).to_vec();
            a.col_mut(3).copy_from_slice(&copy);
            a.col_mut(1).fill(Complex64::ZERO);
        }
        assert_is_rotated_to_r(a);
    }
}

#[test]
fn a_real_matrix_of_any_small_height_is_rotated_to_its_r() {
    let mut rng = fastrand::Rng::with_seed(2);
    for rows in 1..64 {
        assert_is_rotated_to_r(Matrix::from_fn(rows, rows.min(7), |_, _| rng.f64() - 0.5));
    }
}

#[test]
fn the_null_plane_of_too_few_equations_meets_them() {
    let equations = random(3, 5, 4);
    let entry = |i, j| if i < 3 { equations[(i, j)] } else { Complex64::ZERO };
    let (_, [x, y]) = Qr::new(Matrix::from_fn(5, 5, entry)).null_plane();
    assert!(dot(&x, &y).norm() < 1e-9);
    for (vector, i) in [&x, &y].into_iter().flat_map(|v| (0..3).map(move |i| (v, i))) {
        let left: Complex64 = (0..5).map(|j| equations[(i, j)] * vector[j]).sum();
        assert!(left.norm() < 1e-9 * norm(vector), "row {i}: {left}");
    }
}

#[test]
fn a_planted_solution_is_found() {
    for (rows, cols) in [(30, 10), (150, 60)] {
        let (a, x) = (random(rows, cols, 2), random(cols, 1, 3));
        let b = (0..rows).map(|i| (0..cols).map(|j| a[(i, j)] * x[(j, 0)]).sum()).collect();
        assert!(Qr::new(a).solve(b).iter().zip(x.col(0)).all(|(u, v)| (u - v).norm() < 1e-14));
    }
}

#[test]
fn the_estimate_of_the_smallest_singular_value_is_just_above_it() {
    let a = random(30, 10, 2);
    let ratio = Qr::new(a.clone()).smallest_singular(10).0 / Svd::new(&a).unwrap().values[9];
    assert!((1.0..1.2).contains(&ratio), "{ratio}");
}

#[test]
fn a_banded_system_has_the_solution_of_the_dense_one() {
    let (length, width, border, rows) = (9, 3, 2, 20);
    let mut dense = random(rows, length + border, 4);
    let rhs = random(rows, 1, 5);
    let mut system = BandedRows::new(length, width, border);
    for i in 0..rows {
        let start = (i / 2).min(length - width);
        let band = start..start + width;
        (0..length).filter(|j| !band.contains(j)).for_each(|j| dense[(i, j)] = Complex64::ZERO);
        let entries = band.chain(length..length + border).map(|j| dense[(i, j)]);
        system.push(start, &mut entries.chain([rhs[(i, 0)]]).collect::<Vec<_>>());
    }
    let (banded, qr) = (system.factor(), Qr::new(dense));
    let truth = qr.solve(rhs.col(0).to_vec());
    assert!(banded.solve().iter().zip(truth).all(|(x, y)| (x - y).norm() < 1e-12));
    let ratio = banded.smallest_singular() / qr.smallest_singular(length + border).0;
    assert!((ratio - 1.0).abs() < 1e-9);
}
