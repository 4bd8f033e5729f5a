//! The intervals, the prior and the random numbers of a plan of `fit`, and how the settings record them.

use floodfreq_core::Result;
use floodfreq_estimators::{FamilyName, IntervalMethod, ShapePrior};

use super::checks::require;
use super::fit::{Analysis, Choice, Intervals};
use super::planner::Planner;
use crate::IntervalName;

impl Planner<'_> {
    /// Those that are asked for, or else the usual ones.
    pub(super) fn intervals(&mut self, usual: IntervalMethod) -> Intervals {
        let name = self.settings.or(&self.options.interval, IntervalName::of(usual));
        Intervals {
            name,
            method: name.method().unwrap_or(usual),
            replicates: self.replicates.clone(),
        }
    }

    /// For an analysis that has one kind of interval.
    pub(super) fn only(&mut self, method: IntervalMethod, rule: &str) -> Result<Intervals> {
        let intervals = self.intervals(method);
        require(intervals.method == method, rule).map(|()| intervals)
    }

    /// For historical or bounded floods. A modified profile is the plain one there, and says so itself.
    pub(super) fn only_profile(&mut self) -> Result<Intervals> {
        let intervals = self.intervals(IntervalMethod::Profile);
        let is_profile =
            matches!(intervals.method, IntervalMethod::Profile | IntervalMethod::ModifiedProfile);
        require(is_profile, "with historical or bounded floods the interval is the profile")?;
        Ok(intervals)
    }

    pub(super) fn bayesian_prior(&mut self, family: FamilyName) -> ShapePrior {
        let prior = self.options.shape_prior.value.unwrap_or(ShapePrior::for_posterior(family));
        self.record_prior(Some(prior));
        prior
    }

    pub(super) fn record_prior(&mut self, prior: Option<ShapePrior>) {
        match (prior, &self.options.shape_prior) {
            (Some(_), option) if self.is_one_of_several => {
                self.settings.set(option, "each family's default")
            }
            (Some(prior), option) => self.settings.set(option, &prior),
            (None, _) => {}
        }
    }

    /// For a method that has intervals of its own.
    pub(super) fn record_intervals(&mut self, name: &str) {
        self.settings.set(&self.options.interval, name);
        self.settings.get(&self.options.interval);
    }

    /// Leaves out of the settings the options of random numbers that are never drawn.
    pub(super) fn drop_what_is_not_drawn(&mut self, choice: &Choice, with_intervals: bool) {
        let bootstraps = match choice.first() {
            _ if self.is_one_of_several => true,
            Analysis::Maxima { intervals, .. } | Analysis::Peaks { intervals, .. } => {
                intervals.name.is_bootstrap()
            }
            Analysis::Gradex { .. } => with_intervals,
            Analysis::MaximaAndHistory { .. }
            | Analysis::PeaksAndHistory { .. }
            | Analysis::Posterior { .. }
            | Analysis::Bulletin17c { .. }
            | Analysis::Trend { .. } => false,
        };
        let options = self.options;
        let samples = self.is_bayes();
        let settings = &mut *self.settings;
        settings.only_if(bootstraps, &options.replicates, "the intervals are not by bootstrap");
        settings.only_if(samples, &options.effective_draws, "the method is not bayes");
        settings.only_if(bootstraps || samples, &options.seed, "nothing is drawn at random");
        settings.only_if(with_intervals, &options.known_rate, "there are no intervals");
    }
}
