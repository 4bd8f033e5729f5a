//! The inverse of a Cholesky factor, by halves, so that nearly all of the work is in matrix products.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayViewMut2, s};

/// Up to this size the plain algorithm is quicker.
const SMALL: usize = 16;

/// Replaces a matrix, of which the lower triangle is read, by L⁻¹.
///
/// If the matrix is [A Bᵀ; B D], then L₁₁ is the factor of A, L₂₁ = B L₁₁⁻ᵀ, and L₂₂ is the factor of
/// D − L₂₁ L₂₁ᵀ. The lower left of the inverse is −L₂₂⁻¹ L₂₁ L₁₁⁻¹.
pub(super) fn invert_factor(mut matrix: ArrayViewMut2<'_, f64>) -> Option<()> {
    if matrix.nrows() <= SMALL {
        let lower = super::backend::cholesky(matrix.view())?;
        matrix.assign(&invert_lower(&lower));
        return Some(());
    }
    let half = matrix.nrows() / 2;
    let (mut first, mut above, mut below, mut second) = matrix.multi_slice_mut((
        s![..half, ..half],
        s![..half, half..],
        s![half.., ..half],
        s![half.., half..],
    ));
    invert_factor(first.view_mut())?;
    let factor_below = below.dot(&first.t());
    general_mat_mul(-1.0, &factor_below, &factor_below.t(), 1.0, &mut second);
    invert_factor(second.view_mut())?;
    general_mat_mul(-1.0, &second, &factor_below.dot(&first), 0.0, &mut below);
    above.fill(0.0);
    Some(())
}

/// By forward substitution.
fn invert_lower(lower: &Array2<f64>) -> Array2<f64> {
    let mut inverse = Array2::zeros(lower.dim());
    for row in 0..lower.nrows() {
        inverse[[row, row]] = lower[[row, row]].recip();
        for column in 0..row {
            let known: f64 = (column..row).map(|k| lower[[row, k]] * inverse[[k, column]]).sum();
            inverse[[row, column]] = -known / lower[[row, row]];
        }
    }
    inverse
}
