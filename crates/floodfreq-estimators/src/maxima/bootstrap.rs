//! The bootstraps of a fit to annual maxima.

use floodfreq_core::{Confidence, Interval, Result, ReturnPeriod, Warning, ensure};
use floodfreq_distributions::Continuous;

use super::Fit;
use super::recipe::{Recipe, from_logarithms};
use crate::intervals::matching::{Summary, matched};
use crate::intervals::matching_in_lanes::ByLMoments;
use crate::intervals::{check_estimates, resample};
use crate::sample::{Columns, statistics};
use crate::{Ensemble, IntervalMethod};

impl<D: Continuous> Fit<D> {
    /// The distributions that the bootstrap draws. They are matched or resampled if that is the
    /// [interval method](Self::interval_method), and otherwise refitted to samples from the fit.
    ///
    /// # Errors
    ///
    /// `Unsupported` for the matched bootstrap of a likelihood fit or of more than three
    /// parameters; `NoSolution` if most replicates fail; `Cancelled` by the progress callback.
    pub fn bootstrap(&self) -> Result<Ensemble<D>> {
        if D::LOGARITHMIC {
            return self.on_logarithms()?.bootstrap()?.try_map(|law| from_logarithms(&law));
        }
        let record = self.sample.values();
        let n = record.len();
        match self.limits.method {
            IntervalMethod::MatchedBootstrap => {
                ensure!(
                    D::PARAMETERS <= 3 && !matches!(self.recipe, Recipe::Likelihood(_)),
                    Unsupported,
                    "the matched bootstrap needs a moment or L-moment fit of at most three parameters"
                );
                let observed = self.summarise(record);
                let near = self.distribution.shape();
                if matches!(self.recipe, Recipe::LMoments(_)) && ByLMoments::suits::<D>() {
                    return ByLMoments::new(observed, n, near).ensemble(&self.limits.replicates);
                }
                self.limits.simulate(2 * n, &|scratch, rng| {
                    matched(observed, |values| Some(self.summarise(values)), near, scratch, rng)
                })
            }
            IntervalMethod::ResamplingBootstrap => self.limits.simulate(n, &|values, rng| {
                resample(record, rng, values);
                self.recipe.refit(values)
            }),
            _ => Ensemble::new(self.limits.replicates.run_in_lanes(
                Columns::default,
                |columns, streams| {
                    columns.draw(&self.distribution, n, streams);
                    self.recipe.refit_each(columns)
                },
            )?),
        }
    }

    pub(super) fn bootstrap_intervals(
        &self,
        periods: &[ReturnPeriod],
        confidence: Confidence,
    ) -> Result<Vec<Interval>> {
        let quartiles = [0.75, 0.25].map(ReturnPeriod::from_exceedance);
        let intervals = self.limits.by_bootstrap(
            || self.bootstrap(),
            &self.distribution,
            quartiles,
            periods,
            confidence,
        );
        let rough = (D::PARAMETERS > 3).then_some(Warning::RoughInterval);
        let intervals = check_estimates(self, periods, intervals?);
        Ok(intervals.into_iter().map(|interval| interval.with_warnings(&rough)).collect())
    }

    /// What the matched bootstrap matches. It cannot be the plotting-position L-moments, whose
    /// ratios depend on the location.
    fn summarise(&self, sorted: &[f64]) -> Summary {
        match self.recipe {
            Recipe::Moments => statistics::moments(sorted),
            _ => statistics::l_summary(sorted),
        }
    }
}
