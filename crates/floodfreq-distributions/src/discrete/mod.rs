//! The laws of flood counts.

mod binomial;
mod negative_binomial;
mod poisson;

use std::fmt::Debug;
use std::ops::RangeInclusive;

use ndarray::AsArray;
use rand::Rng;
use rand::distr::Distribution;

pub use self::binomial::Binomial;
pub use self::negative_binomial::NegativeBinomial;
pub use self::poisson::Poisson;
use crate::Moments;
use crate::sealed::Sealed;

/// The largest mean or number of trials. Up to it, tails take microseconds and keep ten digits.
const MAX_COUNT: f64 = 1e12;

/// A distribution of counts.
pub trait Discrete:
    Sealed + Distribution<u64> + Copy + Debug + PartialEq + Send + Sync + 'static
{
    /// ln P(X = k), which stays finite where the probability underflows.
    fn ln_pmf(&self, k: u64) -> f64;

    /// P(X ≤ k).
    fn cdf(&self, k: u64) -> f64;

    /// P(X > k), accurate where it is tiny.
    fn sf(&self, k: u64) -> f64;

    /// The lowest and highest counts. `u64::MAX` stands for no upper bound.
    fn support(&self) -> RangeInclusive<u64>;

    /// The mean, variance, skewness and kurtosis.
    fn moments(&self) -> Moments;

    /// P(X = k).
    fn pmf(&self, k: u64) -> f64 {
        self.ln_pmf(k).exp()
    }

    /// The lowest count in the support with P(X ≤ k) ≥ p, or `None` if p is not a probability.
    fn quantile(&self, p: f64) -> Option<u64> {
        (0.0..=1.0).contains(&p).then(|| {
            if p == 1.0 {
                *self.support().end()
            } else {
                first(self.support(), |k| self.cdf(k) >= p)
            }
        })
    }

    /// The lowest count in the support with P(X > k) ≤ p, or `None` if p is not a probability.
    fn isf(&self, p: f64) -> Option<u64> {
        (0.0..=1.0).contains(&p).then(|| {
            if p == 0.0 {
                *self.support().end()
            } else {
                first(self.support(), |k| self.sf(k) <= p)
            }
        })
    }

    /// The sum of [`ln_pmf`](Self::ln_pmf) over a sample.
    fn log_likelihood<'a>(&self, counts: impl AsArray<'a, u64>) -> f64 {
        counts.into().iter().map(|&k| self.ln_pmf(k)).sum()
    }

    /// Fills `counts` with independent draws.
    fn fill<R: Rng + ?Sized>(&self, rng: &mut R, counts: &mut [u64]) {
        counts.fill_with(|| self.sample(rng));
    }

    /// Fills `counts` with a sample in increasing order.
    fn fill_sorted<R: Rng + ?Sized>(&self, rng: &mut R, counts: &mut [u64]) {
        self.fill(rng, counts);
        counts.sort_unstable();
    }
}

impl Sealed for Binomial {}
impl Sealed for NegativeBinomial {}
impl Sealed for Poisson {}

/// The first count in `range` from which `reached` holds, by doubling and then halving.
fn first(range: RangeInclusive<u64>, reached: impl Fn(u64) -> bool) -> u64 {
    let (mut low, end) = range.into_inner();
    let mut high = low;
    while high < end && !reached(high) {
        low = high + 1;
        high = high.saturating_mul(2).saturating_add(1).min(end);
    }
    while low < high {
        let middle = low + (high - low) / 2;
        if reached(middle) { high = middle } else { low = middle + 1 }
    }
    high
}
