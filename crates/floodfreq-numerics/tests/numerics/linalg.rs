use floodfreq_core::ErrorKind;
use floodfreq_numerics::linalg::{cholesky, least_squares, positive_inverse, symmetric_eigen};
use ndarray::{Array, Array2, Dimension, array, s};

#[track_caller]
fn assert_close<D: Dimension>(got: Array<f64, D>, want: Array<f64, D>) {
    assert!((&got - &want).iter().all(|error| error.abs() < 1e-12), "{got} is not {want}");
}

/// The second-difference matrix, whose inverse and eigenvalues have closed forms.
fn tridiagonal(n: usize) -> Array2<f64> {
    Array2::from_shape_fn((n, n), |(i, j)| [2.0, -1.0, 0.0][i.abs_diff(j).min(2)])
}

#[test]
fn cholesky_recovers_a_factor_from_the_lower_triangle_in_any_layout() {
    let factor = array![[2.0, 0.0, 0.0], [6.0, 1.0, 0.0], [-8.0, 5.0, 3.0]];
    let mut product = factor.dot(&factor.t());
    product[[0, 2]] = 99.0;
    assert_close(cholesky(product.view()).unwrap(), factor.clone());
    assert_close(cholesky(product.t().as_standard_layout().t()).unwrap(), factor);
    assert_close(cholesky(product.slice(s![..1, ..1])).unwrap(), array![[2.0]]);
}

#[test]
fn the_inverse_has_its_closed_form() {
    let want =
        Array2::from_shape_fn((5, 5), |(i, j)| ((i.min(j) + 1) * (5 - i.max(j))) as f64 / 6.0);
    assert_close(positive_inverse(tridiagonal(5).view()).unwrap(), want);
}

#[test]
fn eigenvalues_have_their_closed_form() {
    let matrix = tridiagonal(6);
    let (values, vectors) = symmetric_eigen(matrix.view()).unwrap();
    assert_close(
        values.clone(),
        (1..=6).map(|k| 2.0 - 2.0 * (f64::from(k) * std::f64::consts::PI / 7.0).cos()).collect(),
    );
    assert_close(matrix.dot(&vectors), &vectors * &values);
    assert_close(vectors.t().dot(&vectors), Array2::eye(6));
}

#[test]
fn least_squares_fits_a_line() {
    let design = array![[1.0, 1.0], [1.0, 2.0], [1.0, 3.0], [1.0, 4.0]];
    assert_close(
        least_squares(design.view(), array![6.0, 5.0, 7.0, 10.0].view()).unwrap(),
        array![3.5, 1.4],
    );
}

#[test]
fn unusable_matrices_are_errors() {
    let singular = array![[1.0, 2.0], [2.0, 4.0]];
    assert_eq!(cholesky(singular.view()).unwrap_err().kind(), ErrorKind::NoSolution);
    assert_eq!(
        least_squares(singular.view(), array![1.0, 2.0].view()).unwrap_err().kind(),
        ErrorKind::NoSolution
    );
    assert_eq!(
        least_squares(singular.view(), array![1.0].view()).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
    for bad in [Array2::zeros((0, 0)), Array2::zeros((2, 3)), array![[f64::NAN]]] {
        assert_eq!(cholesky(bad.view()).unwrap_err().kind(), ErrorKind::InvalidArgument);
        assert_eq!(symmetric_eigen(bad.view()).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn the_inverse_factor_of_a_chain_is_its_innovations() {
    // For the correlations rho^|i - j|, each row takes rho times the value before, and rescales.
    let rho: f64 = 0.8;
    let sd = (1.0 - rho * rho).sqrt();
    for n in [1, 16, 17, 101] {
        let lower = |(i, j): (usize, usize)| if i < j { 0.0 } else { rho.powi((i - j) as i32) };
        let want = |(i, j): (usize, usize)| match i.checked_sub(j) {
            Some(0) if i == 0 => 1.0,
            Some(0) => 1.0 / sd,
            Some(1) => -rho / sd,
            _ => 0.0,
        };
        let got =
            floodfreq_numerics::private::inverse_cholesky(Array2::from_shape_fn([n, n], lower));
        let error = got.unwrap() - Array2::from_shape_fn([n, n], want);
        assert!(error.iter().all(|own| own.abs() < 1e-12), "{n}");
    }
    assert!(floodfreq_numerics::private::inverse_cholesky(-Array2::eye(40)).is_err());
}
