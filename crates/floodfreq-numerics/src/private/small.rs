//! Square matrices of a few rows, as plain arrays, for inner loops.

use std::array::from_fn;

/// A row, and then a column.
pub type Square<const N: usize> = [[f64; N]; N];

/// The x with `matrix` x = `right`, by elimination with partial pivoting. It is not finite if the matrix
/// is singular.
pub fn solve<const N: usize>(mut matrix: Square<N>, mut right: [f64; N]) -> [f64; N] {
    for k in 0..N {
        let size = |row: &usize| matrix[*row][k].abs();
        let pivot = (k..N).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(k);
        matrix.swap(k, pivot);
        right.swap(k, pivot);
        for i in k + 1..N {
            let factor = matrix[i][k] / matrix[k][k];
            matrix[i] = from_fn(|j| matrix[i][j] - factor * matrix[k][j]);
            right[i] -= factor * right[k];
        }
    }
    for k in (0..N).rev() {
        let known: f64 = (k + 1..N).map(|j| matrix[k][j] * right[j]).sum();
        right[k] = (right[k] - known) / matrix[k][k];
    }
    right
}

/// The inverse, which is not finite if the matrix is singular.
pub fn inverse<const N: usize>(matrix: Square<N>) -> Square<N> {
    transpose(from_fn(|column| solve(matrix, from_fn(|row| f64::from(row == column)))))
}

/// The matrix product.
pub fn product<const N: usize>(left: Square<N>, right: Square<N>) -> Square<N> {
    from_fn(|i| from_fn(|j| (0..N).map(|k| left[i][k] * right[k][j]).sum()))
}

/// The covariance of `map` x, from that of x.
pub fn mapped_covariance<const N: usize>(map: Square<N>, covariance: Square<N>) -> Square<N> {
    product(product(map, covariance), transpose(map))
}

/// The determinant of three rows.
pub fn determinant(matrix: Square<3>) -> f64 {
    let entry = |row: usize, column: usize| matrix[row][column % 3];
    let cofactor = |i: usize| entry(1, i + 1) * entry(2, i + 2) - entry(1, i + 2) * entry(2, i + 1);
    (0..3).map(|i| entry(0, i) * cofactor(i)).sum()
}

/// The rows as columns.
pub fn transpose<const N: usize>(matrix: Square<N>) -> Square<N> {
    from_fn(|i| from_fn(|j| matrix[j][i]))
}
