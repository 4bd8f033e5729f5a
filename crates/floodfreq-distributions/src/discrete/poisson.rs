use std::ops::RangeInclusive;

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::special::{gamma_tails, ln_poisson_term};
use rand::Rng;
use rand::distr::Distribution;

use super::{Discrete, MAX_COUNT};
use crate::Moments;

/// The Poisson distribution, P(X = k) = meanᵏ e^(−mean) / k!: events that arrive independently.
///
/// ```
/// use floodfreq_distributions::{Discrete, Poisson};
///
/// // At three floods a year, one year in twenty has none.
/// assert!((Poisson::new(3.0)?.pmf(0) - 0.05).abs() < 0.001);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Poisson {
    mean: f64,
}

impl Poisson {
    /// The distribution with this mean.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `mean` is between 0 and 1e12.
    pub fn new(mean: f64) -> Result<Self> {
        ensure!(
            (0.0..=MAX_COUNT).contains(&mean),
            InvalidArgument,
            "the mean of a Poisson distribution must be between 0 and {MAX_COUNT:e}, not {mean}"
        );
        Ok(Self { mean })
    }

    /// The mean, which is also the variance.
    pub fn mean(&self) -> f64 {
        self.mean
    }
}

impl Discrete for Poisson {
    fn ln_pmf(&self, k: u64) -> f64 {
        ln_poisson_term(k as f64, self.mean)
    }

    fn cdf(&self, k: u64) -> f64 {
        gamma_tails(k as f64 + 1.0, self.mean).upper
    }

    fn sf(&self, k: u64) -> f64 {
        gamma_tails(k as f64 + 1.0, self.mean).lower
    }

    fn support(&self) -> RangeInclusive<u64> {
        0..=if self.mean == 0.0 { 0 } else { u64::MAX }
    }

    fn moments(&self) -> Moments {
        Moments::from_cumulants([self.mean; 4], |_| true)
    }
}

impl Distribution<u64> for Poisson {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        draw(self.mean, rng)
    }
}

/// A Poisson draw for any mean. The sampler refuses 0, and means beyond the range of a count.
pub(super) fn draw<R: Rng + ?Sized>(mean: f64, rng: &mut R) -> u64 {
    rand_distr::Poisson::new(mean).map_or(mean, |poisson| poisson.sample(rng)) as u64
}
