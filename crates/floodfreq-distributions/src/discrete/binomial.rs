use std::ops::RangeInclusive;

use floodfreq_core::{Result, ensure, error};
use floodfreq_numerics::private::special::{Tails, beta_tails, ln_binomial_term};
use rand::Rng;
use rand::distr::Distribution;

use super::{Discrete, MAX_COUNT};
use crate::Moments;

/// The binomial distribution: the successes in a number of independent trials. Its variance is
/// below its mean.
///
/// ```
/// use floodfreq_distributions::{Binomial, Discrete};
///
/// // The 100-year flood comes at least once in 30 years with a chance of 26%.
/// assert!((Binomial::new(30, 0.01)?.sf(0) - 0.26).abs() < 0.001);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Binomial {
    trials: u64,
    p: f64,
    sampler: rand_distr::Binomial,
}

impl Binomial {
    /// The successes in `trials` that each succeed with probability `p`.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless `p` is in [0, 1] and there are at most 1e12 trials.
    pub fn new(trials: u64, p: f64) -> Result<Self> {
        ensure!(
            trials as f64 <= MAX_COUNT,
            InvalidArgument,
            "a binomial distribution may have at most {MAX_COUNT:e} trials, not {trials}"
        );
        let sampler = rand_distr::Binomial::new(trials, p).map_err(|_| {
            error!(
                InvalidArgument,
                "the p of a binomial distribution must be between 0 and 1, not {p}"
            )
        })?;
        Ok(Self { trials, p, sampler })
    }

    /// The number of trials.
    pub fn trials(&self) -> u64 {
        self.trials
    }

    /// The probability that a trial succeeds.
    pub fn p(&self) -> f64 {
        self.p
    }

    fn tails(&self, k: u64) -> Tails {
        if k >= self.trials {
            return Tails::from_upper(0.0);
        }
        beta_tails(k as f64 + 1.0, (self.trials - k) as f64, Tails::from_lower(self.p)).swapped()
    }
}

impl std::fmt::Debug for Binomial {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Binomial").field("trials", &self.trials).field("p", &self.p).finish()
    }
}

impl Discrete for Binomial {
    fn ln_pmf(&self, k: u64) -> f64 {
        match self.trials.checked_sub(k) {
            Some(failures) => {
                ln_binomial_term(k as f64, failures as f64, Tails::from_lower(self.p))
            }
            None => f64::NEG_INFINITY,
        }
    }

    fn cdf(&self, k: u64) -> f64 {
        self.tails(k).lower
    }

    fn sf(&self, k: u64) -> f64 {
        self.tails(k).upper
    }

    fn support(&self) -> RangeInclusive<u64> {
        (if self.p == 1.0 { self.trials } else { 0 })..=if self.p == 0.0 { 0 } else { self.trials }
    }

    fn moments(&self) -> Moments {
        let mean = self.trials as f64 * self.p;
        let q = 1.0 - self.p;
        Moments::from_cumulants(
            [1.0, q, q * (q - self.p), q * (1.0 - 6.0 * self.p * q)].map(|k| mean * k),
            |_| true,
        )
    }
}

impl Distribution<u64> for Binomial {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        self.sampler.sample(rng)
    }
}
