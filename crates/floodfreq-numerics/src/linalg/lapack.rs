//! The factorisations, through LAPACK.

use ndarray::{Array1, Array2, ArrayView2};
use ndarray_linalg::{Cholesky, Diag, Eigh, QR, SolveTriangular, UPLO};

pub(super) fn cholesky(matrix: ArrayView2<'_, f64>) -> Option<Array2<f64>> {
    contiguous(matrix).cholesky(UPLO::Lower).ok()
}

pub(crate) fn inverse_cholesky(matrix: Array2<f64>) -> Option<Array2<f64>> {
    let lower = cholesky(matrix.view())?;
    let inverse = lower.solve_triangular(UPLO::Lower, Diag::NonUnit, &Array2::eye(lower.nrows()));
    Some(contiguous(inverse.ok()?.view()))
}

pub(super) fn qr(matrix: ArrayView2<'_, f64>) -> Option<(Array2<f64>, Array2<f64>)> {
    contiguous(matrix).qr().ok()
}

pub(super) fn symmetric_eigen(matrix: Array2<f64>) -> Option<(Array1<f64>, Array2<f64>)> {
    matrix.eigh(UPLO::Lower).ok()
}

/// A copy with the plain strides that LAPACK needs, whatever those of the view.
fn contiguous(matrix: ArrayView2<'_, f64>) -> Array2<f64> {
    Array2::from_shape_fn(matrix.dim(), |index| matrix[index])
}
