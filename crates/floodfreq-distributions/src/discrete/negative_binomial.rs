use std::ops::RangeInclusive;

use floodfreq_core::{Result, ensure};
use floodfreq_numerics::private::special::{Tails, beta_tails, ln_binomial_term};
use rand::Rng;
use rand::distr::Distribution;

use super::{Discrete, MAX_COUNT, poisson};
use crate::Moments;

/// The negative binomial distribution: the failures before a number of successes, or a Poisson
/// count whose mean varies as a gamma distribution. Its variance is above its mean.
///
/// P(X = k) = Γ(size + k) / (Γ(size) k!) p^size (1 − p)ᵏ, as in R's `dnbinom`.
///
/// ```
/// use floodfreq_distributions::{Discrete, NegativeBinomial};
///
/// // Three floods a year that come in wet and dry years: one year in eight has none.
/// assert!((NegativeBinomial::from_mean(3.0, 3.0)?.pmf(0) - 0.125).abs() < 1e-12);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NegativeBinomial {
    size: f64,
    p: f64,
    /// 1 − p, which keeps its digits near the Poisson limit.
    q: f64,
}

impl NegativeBinomial {
    /// The distribution with these parameters. `size` need not be whole.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `size` is positive and finite, `p` is in [1e-12, 1], and the mean is
    /// at most 1e12.
    pub fn new(size: f64, p: f64) -> Result<Self> {
        Self::checked(size, p, 1.0 - p)
    }

    /// The distribution with this size and mean. Its variance is mean + mean² / size.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), with p = size / (size + mean).
    pub fn from_mean(size: f64, mean: f64) -> Result<Self> {
        Self::checked(size, size / (size + mean), mean / (size + mean))
    }

    fn checked(size: f64, p: f64, q: f64) -> Result<Self> {
        ensure!(
            size.is_normal()
                && size > 0.0
                && p >= MAX_COUNT.recip()
                && q >= 0.0
                && size * q / p <= MAX_COUNT,
            InvalidArgument,
            "a negative binomial distribution needs a positive size, a p between 1e-12 and 1 and a mean of at \
             most {MAX_COUNT:e}, not size {size} and p {p}"
        );
        Ok(Self { size, p, q })
    }

    /// The number of successes.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// The probability of a success, which is also the mean over the variance.
    pub fn p(&self) -> f64 {
        self.p
    }

    fn split(&self) -> Tails {
        Tails { lower: self.p, upper: self.q }
    }
}

impl Discrete for NegativeBinomial {
    fn ln_pmf(&self, k: u64) -> f64 {
        ln_binomial_term(self.size, k as f64, self.split()) - (k as f64 / self.size).ln_1p()
    }

    fn cdf(&self, k: u64) -> f64 {
        beta_tails(self.size, k as f64 + 1.0, self.split()).lower
    }

    fn sf(&self, k: u64) -> f64 {
        beta_tails(self.size, k as f64 + 1.0, self.split()).upper
    }

    fn support(&self) -> RangeInclusive<u64> {
        0..=if self.q == 0.0 { 0 } else { u64::MAX }
    }

    fn moments(&self) -> Moments {
        let Self { size, p, q } = *self;
        let ratios = [1.0, 1.0 / p, (1.0 + q) / (p * p), (1.0 + q * (4.0 + q)) / p.powi(3)];
        Moments::from_cumulants(ratios.map(|ratio| ratio * size * q / p), |_| true)
    }
}

impl Distribution<u64> for NegativeBinomial {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        // The gamma sampler refuses only the scale 0, at which the count is always 0.
        let mean = rand_distr::Gamma::new(self.size, self.q / self.p)
            .map_or(0.0, |gamma| gamma.sample(rng));
        poisson::draw(mean, rng)
    }
}
