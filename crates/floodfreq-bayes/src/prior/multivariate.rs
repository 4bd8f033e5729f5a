use floodfreq_core::{Result, ensure};
use floodfreq_numerics::linalg;
use ndarray::aview2;

use super::{Marginal, Prior};

/// A prior under which the location, the natural logarithm of the scale and the shape are jointly
/// normal (Coles and Powell, 1996).
///
/// ```
/// use floodfreq_bayes::{MultivariateNormal, Prior};
///
/// // A larger river has a larger location and a larger scale together.
/// let mean = [200f64.ln(), 60f64.ln(), 0.1];
/// let covariance = [[0.09, 0.08, 0.0], [0.08, 0.09, 0.0], [0.0, 0.0, 0.01]];
/// let prior = MultivariateNormal::new(mean, covariance)?.on_log_location();
/// assert!(prior.ln_density([260.0, 78.0, 0.1]) > prior.ln_density([260.0, 60.0, 0.1]));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MultivariateNormal {
    mean: [f64; 3],
    precision: [[f64; 3]; 3],
    shape: Marginal,
    log_location: bool,
}

impl MultivariateNormal {
    /// From the mean and the covariance of those three.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless all are finite and the covariance is symmetric; `NoSolution` unless
    /// it is positive definite.
    pub fn new(mean: [f64; 3], covariance: [[f64; 3]; 3]) -> Result<Self> {
        let symmetric = |(i, j): (usize, usize)| {
            (covariance[i][j] - covariance[j][i]).abs()
                <= 1e-9 * (covariance[i][i] * covariance[j][j]).sqrt()
        };
        ensure!(
            mean.iter().all(|x| x.is_finite())
                && [(0, 1), (0, 2), (1, 2)].into_iter().all(symmetric),
            InvalidArgument,
            "a multivariate normal prior needs a finite mean and a symmetric covariance"
        );
        let inverse = linalg::positive_inverse(aview2(&covariance))?;
        let precision = std::array::from_fn(|i| std::array::from_fn(|j| inverse[[i, j]]));
        Ok(Self {
            mean,
            precision,
            shape: Marginal::normal(mean[2], covariance[2][2].sqrt())?,
            log_location: false,
        })
    }

    /// Takes the first of the three to be the logarithm of the location.
    #[must_use]
    pub fn on_log_location(self) -> Self {
        Self { log_location: true, ..self }
    }
}

impl Prior for MultivariateNormal {
    fn ln_density(&self, [location, scale, shape]: [f64; 3]) -> f64 {
        let first = if self.log_location { location.ln() } else { location };
        let ln_scale = scale.ln();
        let point = [first, ln_scale, shape];
        let away: [f64; 3] = std::array::from_fn(|i| point[i] - self.mean[i]);
        let square: f64 = (0..3)
            .map(|i| away[i] * (0..3).map(|j| self.precision[i][j] * away[j]).sum::<f64>())
            .sum();
        // The density of x is that of ln x, over x.
        let of_location = if self.log_location { first } else { 0.0 };
        let ln_density = -0.5 * square - ln_scale - of_location;
        if ln_density.is_nan() { f64::NEG_INFINITY } else { ln_density }
    }

    fn typical(&self) -> Option<[f64; 3]> {
        let [first, ln_scale, shape] = self.mean;
        let location = if self.log_location { first.exp() } else { first };
        Some([location, ln_scale.exp(), shape])
    }

    fn ln_shape_density(&self, shape: f64) -> Option<f64> {
        Some(self.shape.ln_density(shape))
    }
}
