//! The factorisations, in Rust.

use ndarray::{Array1, Array2, ArrayView2, ArrayViewMut2, s};

pub(super) fn cholesky(matrix: ArrayView2<'_, f64>) -> Option<Array2<f64>> {
    let mut lower = Array2::<f64>::zeros(matrix.dim());
    for i in 0..matrix.nrows() {
        for j in 0..=i {
            let rest = matrix[[i, j]] - lower.slice(s![i, ..j]).dot(&lower.slice(s![j, ..j]));
            lower[[i, j]] =
                if i == j { (rest > 0.0).then(|| rest.sqrt())? } else { rest / lower[[j, j]] };
        }
    }
    Some(lower)
}

pub(crate) fn inverse_cholesky(mut matrix: Array2<f64>) -> Option<Array2<f64>> {
    super::blocked::invert_factor(matrix.view_mut())?;
    Some(matrix)
}

/// The thin factorisation by Gram-Schmidt. A second pass over each column keeps Q orthogonal to
/// working precision.
pub(super) fn qr(matrix: ArrayView2<'_, f64>) -> Option<(Array2<f64>, Array2<f64>)> {
    let columns = matrix.ncols();
    let mut q = matrix.to_owned();
    let mut r = Array2::zeros((columns, columns));
    for j in 0..columns {
        let (done, mut column) = q.multi_slice_mut((s![.., ..j], s![.., j]));
        for i in (0..j).chain(0..j) {
            let projection = done.column(i).dot(&column);
            column.scaled_add(-projection, &done.column(i));
            r[[i, j]] += projection;
        }
        r[[j, j]] = column.dot(&column).sqrt();
        if r[[j, j]] > 0.0 {
            column /= r[[j, j]];
        }
    }
    Some((q, r))
}

/// Jacobi's method: rotate away each entry off the diagonal in turn, until none is left.
pub(super) fn symmetric_eigen(mut matrix: Array2<f64>) -> Option<(Array1<f64>, Array2<f64>)> {
    let n = matrix.nrows();
    let mut vectors = Array2::eye(n);
    let negligible = 1e-3 * f64::EPSILON * matrix.fold(0.0f64, |largest, x| largest.max(x.abs()));
    for _ in 0..60 {
        let mut rotated = false;
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            if matrix[[p, q]].abs() <= negligible {
                continue;
            }
            let cot_2x = (matrix[[q, q]] - matrix[[p, p]]) / (2.0 * matrix[[p, q]]);
            let tan = cot_2x.signum() / (cot_2x.abs() + cot_2x.hypot(1.0));
            rotate_columns(matrix.view_mut(), (p, q), tan);
            rotate_columns(matrix.view_mut().reversed_axes(), (p, q), tan);
            rotate_columns(vectors.view_mut(), (p, q), tan);
            matrix[[p, q]] = 0.0;
            matrix[[q, p]] = 0.0;
            rotated = true;
        }
        if !rotated {
            return Some((matrix.diag().to_owned(), vectors));
        }
    }
    None
}

fn rotate_columns(mut matrix: ArrayViewMut2<'_, f64>, (p, q): (usize, usize), tan: f64) {
    let cos = tan.hypot(1.0).recip();
    for mut row in matrix.rows_mut() {
        (row[p], row[q]) = (cos * (row[p] - tan * row[q]), cos * (tan * row[p] + row[q]));
    }
}
