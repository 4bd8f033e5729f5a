//! The bootstraps of a fit to peaks.

use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, ensure};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_renewal::{AnnualMaximum, Process};
use rand_distr::{Distribution, Gamma};

use super::{Excesses, GpdMethod, PeaksFit};
use crate::intervals::limits::Replicate;
use crate::intervals::matching::{Summary, matched};
use crate::intervals::{check_estimates, resample};
use crate::sample::statistics;
use crate::{AndersonDarling, Ensemble, IntervalMethod};

impl PeaksFit {
    /// The curves that the bootstrap draws. They are matched or resampled if that is the
    /// [interval method](Self::interval_method), and otherwise refitted to samples from the fit.
    ///
    /// Each keeps the number of peaks n, and draws its rate from the gamma distribution whose
    /// relative variance is 1/n.
    ///
    /// # Errors
    ///
    /// `Unsupported` for the matched bootstrap of a likelihood fit; `NoSolution` if most replicates
    /// fail; `Cancelled` by the progress callback.
    pub fn bootstrap(&self) -> Result<Ensemble<AnnualMaximum<Gpd>>> {
        let record = self.sample.values();
        let n = record.len();
        let rates =
            Gamma::new(n as f64, self.rate() / n as f64).ok().filter(|_| self.uncertain_rate);
        let run = |length, replicate: Replicate<'_, Gpd>| {
            self.limits.simulate(length, &|values, rng| {
                let law = replicate(values, rng)?;
                let rate = rates.map_or(self.rate(), |rates| rates.sample(rng));
                Some(AnnualMaximum::new(Process::poisson(rate).ok()?, law))
            })
        };
        let law = self.peak_distribution();
        match self.limits.method {
            IntervalMethod::MatchedBootstrap => {
                ensure!(
                    !self.method.is_likelihood(),
                    Unsupported,
                    "the matched bootstrap is not for a likelihood fit; use the profile"
                );
                let observed = match self.method {
                    GpdMethod::LMoments => statistics::l_summary(record),
                    _ => [self.threshold, law.scale(), law.shape()],
                };
                run(2 * n, &|scratch, rng| {
                    matched(observed, |values| self.summarise(values), law.shape(), scratch, rng)
                })
            }
            IntervalMethod::ResamplingBootstrap => run(n, &|values, rng| {
                resample(record, rng, values);
                self.refit(values, self.threshold)
            }),
            _ => run(n, &|values, rng| {
                law.fill_sorted(rng, values);
                self.refit(values, self.threshold)
            }),
        }
    }

    /// Tests whether the family suits the sizes of the peaks.
    ///
    /// # Errors
    ///
    /// As for [`Fit::anderson_darling`](crate::Fit::anderson_darling).
    pub fn anderson_darling(&self) -> Result<AndersonDarling> {
        let refit = |sorted: &[f64]| self.refit(sorted, self.threshold);
        AndersonDarling::of(
            self.peak_distribution(),
            self.sample.values(),
            refit,
            &self.limits.replicates,
        )
    }

    pub(super) fn bootstrap_intervals(
        &self,
        periods: &[ReturnPeriod],
        confidence: Confidence,
    ) -> Result<Vec<Interval>> {
        let quartiles = [0.75, 0.25].map(|share| ReturnPeriod::from_rate(share * self.rate()));
        let intervals = self.limits.by_bootstrap(
            || self.bootstrap(),
            &self.curve,
            quartiles,
            periods,
            confidence,
        );
        Ok(check_estimates(self, periods, intervals?))
    }

    fn refit(&self, peaks: &[f64], threshold: f64) -> Option<Gpd> {
        self.method.solve(Excesses { peaks, threshold }, &statistics::l_moments(peaks).ok()?).ok()
    }

    /// The estimates themselves are what is matched, so a robust fit has a robust interval.
    fn summarise(&self, excesses: &[f64]) -> Option<Summary> {
        if self.method == GpdMethod::LMoments {
            return Some(statistics::l_summary(excesses));
        }
        self.refit(excesses, 0.0).map(|law| [0.0, law.scale(), law.shape()])
    }
}
