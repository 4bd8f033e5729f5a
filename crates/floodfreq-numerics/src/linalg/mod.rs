//! Dense matrices.
//!
//! The default build is pure Rust. With the feature `lapack` the same functions call the system's
//! OpenBLAS through `ndarray-linalg`; this is the only module that knows which is on.
//!
//! ```
//! use floodfreq_numerics::linalg;
//! use ndarray::array;
//!
//! let inverse = linalg::positive_inverse(array![[4.0, 2.0], [2.0, 2.0]].view())?;
//! assert!((inverse[[0, 1]] + 0.5).abs() < 1e-15);
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

#[cfg_attr(feature = "lapack", path = "lapack.rs")]
#[cfg_attr(not(feature = "lapack"), path = "native.rs")]
pub(crate) mod backend;
#[cfg(not(feature = "lapack"))]
mod blocked;

use floodfreq_core::{Result, ensure, error};
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis, s};

/// A pivot smaller than this, relative to its column, is taken for zero.
const SINGULAR: f64 = 1e-13;

/// The lower triangular L with L Lᵀ = `matrix`. Only the lower triangle is read.
///
/// # Errors
///
/// `InvalidArgument` if the matrix is empty, not square or not finite; `NoSolution` if it is not
/// positive definite to working precision.
pub fn cholesky(matrix: ArrayView2<'_, f64>) -> Result<Array2<f64>> {
    check_square(matrix)?;
    let regular =
        |l: &Array2<f64>| l.diag().iter().zip(matrix.diag()).all(|(l, a)| l * l > SINGULAR * a);
    backend::cholesky(matrix)
        .filter(regular)
        .ok_or_else(|| error!(NoSolution, "the matrix is not positive definite"))
}

/// The inverse of a symmetric positive definite matrix. Only the lower triangle is read.
///
/// # Errors
///
/// As for [`cholesky`].
pub fn positive_inverse(matrix: ArrayView2<'_, f64>) -> Result<Array2<f64>> {
    let upper = cholesky(matrix)?.reversed_axes();
    let mut inverse = Array2::eye(matrix.nrows());
    for mut column in inverse.columns_mut() {
        let solved = back_substitute(upper.view(), column.to_owned());
        column.assign(&solved);
    }
    Ok(inverse.dot(&inverse.t()))
}

/// The x that minimises |`matrix` x − `right`|, by QR factorisation. For a square matrix this
/// solves the system.
///
/// # Errors
///
/// `InvalidArgument` if the sizes disagree, there are fewer rows than columns, or an entry is not
/// finite; `NoSolution` if a column is a combination of those before it.
pub fn least_squares(
    matrix: ArrayView2<'_, f64>,
    right: ArrayView1<'_, f64>,
) -> Result<Array1<f64>> {
    check_entries(matrix)?;
    check_entries(right.insert_axis(Axis(1)))?;
    let (rows, columns) = matrix.dim();
    ensure!(
        rows >= columns && rows == right.len(),
        InvalidArgument,
        "cannot solve a {rows} by {columns} system for {} values",
        right.len()
    );
    let (q, r) =
        backend::qr(matrix).ok_or_else(|| error!(NoConvergence, "the QR factorisation failed"))?;
    for (j, column) in matrix.columns().into_iter().enumerate() {
        ensure!(
            r[[j, j]].abs() > SINGULAR * column.dot(&column).sqrt(),
            NoSolution,
            "column {j} of the matrix is a combination of the columns before it"
        );
    }
    Ok(back_substitute(r.view(), q.t().dot(&right)))
}

/// The eigenvalues of a symmetric matrix in increasing order, and unit eigenvectors as columns,
/// each with its largest entry positive. Only the lower triangle is read.
///
/// # Errors
///
/// `InvalidArgument` if the matrix is empty, not square or not finite; `NoConvergence` if the
/// iteration fails.
pub fn symmetric_eigen(matrix: ArrayView2<'_, f64>) -> Result<(Array1<f64>, Array2<f64>)> {
    check_square(matrix)?;
    let full = Array2::from_shape_fn(matrix.dim(), |(i, j)| matrix[[i.max(j), i.min(j)]]);
    let (values, vectors) = backend::symmetric_eigen(full)
        .ok_or_else(|| error!(NoConvergence, "the eigenvalues did not converge"))?;
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&i, &j| values[i].total_cmp(&values[j]));
    let mut vectors = vectors.select(Axis(1), &order);
    for mut vector in vectors.columns_mut() {
        let largest = vector.fold(0.0f64, |best, &x| if x.abs() > best.abs() { x } else { best });
        vector *= largest.signum();
    }
    Ok((values.select(Axis(0), &order), vectors))
}

fn back_substitute(upper: ArrayView2<'_, f64>, mut x: Array1<f64>) -> Array1<f64> {
    for i in (0..x.len()).rev() {
        x[i] = (x[i] - upper.slice(s![i, i + 1..]).dot(&x.slice(s![i + 1..]))) / upper[[i, i]];
    }
    x
}

pub(crate) fn check_square(matrix: ArrayView2<'_, f64>) -> Result<()> {
    let (rows, columns) = matrix.dim();
    ensure!(rows == columns, InvalidArgument, "the matrix must be square, not {rows} by {columns}");
    check_entries(matrix)
}

fn check_entries(matrix: ArrayView2<'_, f64>) -> Result<()> {
    ensure!(!matrix.is_empty(), InvalidArgument, "the matrix is empty");
    if matrix.fold(true, |all, x| all & x.is_finite()) {
        return Ok(());
    }
    match matrix.indexed_iter().find(|(_, x)| !x.is_finite()) {
        Some((index, x)) => Err(error!(InvalidArgument, "the matrix holds {x} at {index:?}")),
        None => Ok(()),
    }
}
