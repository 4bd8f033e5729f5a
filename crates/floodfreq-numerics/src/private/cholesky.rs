use floodfreq_core::{Result, error};
use ndarray::Array2;

use crate::linalg::{backend, check_square};

/// L⁻¹ for the Cholesky factor L, at a speed that suits a thousand rows. Only the
/// lower triangle is read.
///
/// # Errors
///
/// As for [`cholesky`](crate::linalg::cholesky).
pub fn inverse_cholesky(matrix: Array2<f64>) -> Result<Array2<f64>> {
    check_square(matrix.view())?;
    backend::inverse_cholesky(matrix)
        .ok_or_else(|| error!(NoSolution, "the matrix is not positive definite"))
}
