use std::borrow::Borrow;

use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure,
};
use floodfreq_numerics::private::order::percentile;

use super::{Predictive, check_period, where_covered};

/// Equally likely curves, such as the replicates of a bootstrap or the draws of a posterior.
///
/// As a [`FrequencyCurve`] it gives their median, and as its [`Uncertainty`] their central percentiles.
///
/// ```
/// use floodfreq_core::{Confidence, FrequencyCurve, ReturnPeriod, Uncertainty};
/// use floodfreq_distributions::Gumbel;
/// use floodfreq_estimators::Ensemble;
///
/// // Curves of your own, such as one for each run of a climate model.
/// let runs = (0..101).map(|run| Gumbel::new(100.0 + f64::from(run), 30.0).ok());
/// let ensemble = Ensemble::new(runs)?;
/// let century = ReturnPeriod::annual(100.0)?;
/// assert_eq!(ensemble.return_level(century).round(), 288.0);
/// assert!(ensemble.interval(century, Confidence::new(0.9)?)?.contains(320.0));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ensemble<C> {
    curves: Vec<C>,
    warnings: Vec<Warning>,
}

impl<C: FrequencyCurve> Ensemble<C> {
    /// From the outcome of each replicate, where `None` is one that could not be fitted.
    ///
    /// # Errors
    ///
    /// `NoSolution` if there are none, or if more than half failed.
    pub fn new(replicates: impl IntoIterator<Item = Option<C>>) -> Result<Self> {
        let replicates: Vec<Option<C>> = replicates.into_iter().collect();
        let total = replicates.len();
        let mut curves = Vec::with_capacity(total);
        curves.extend(replicates.into_iter().flatten());
        let warnings = count_failures(curves.len(), total)?.into_iter().collect();
        Ok(Self { curves, warnings })
    }

    /// Adds warnings, which its intervals and its predictive distribution then carry.
    #[must_use]
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item: Borrow<Warning>>) -> Self {
        Warning::add_to(&mut self.warnings, warnings);
        self
    }

    /// The predictive distribution.
    pub fn predictive(self) -> Predictive<C> {
        Predictive(self)
    }

    /// The curves.
    pub fn curves(&self) -> &[C] {
        &self.curves
    }

    /// The intervals of [`StudentisedBootstrap`](super::IntervalMethod::StudentisedBootstrap), for
    /// curves that were refitted to samples drawn from `parent`. `body` is two periods that mark the
    /// middle of the data, such as their quartiles.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` if there are too few curves to reach that far into the tails.
    #[doc(hidden)]
    pub fn studentised_intervals(
        &self,
        parent: &C,
        periods: &[ReturnPeriod],
        confidence: Confidence,
        body: [ReturnPeriod; 2],
    ) -> Result<Vec<Interval>> {
        // A level's standard error grows roughly as its distance from the body of the curve.
        let level_and_spread = |curve: &C, period| {
            let level = curve.return_level(period);
            let [low, high] = body.map(|period| curve.return_level(period));
            (level, (level - low).abs().max((level - high).abs()))
        };
        let parents: Vec<_> =
            periods.iter().map(|&period| (period, level_and_spread(parent, period))).collect();
        let one = |&(period, (estimate, spread)): &(ReturnPeriod, (f64, f64))| {
            let limit = |curve| {
                let (level, own_spread) = level_and_spread(curve, period);
                estimate + spread * (estimate - level) / own_spread
            };
            self.percentiles(&[period], confidence, |_| self.curves.iter().map(limit).collect())
        };
        let found = parents.iter().map(one).collect::<Result<Vec<_>>>()?.concat();
        Ok(where_covered(parent, periods, found))
    }

    /// The same ensemble with each curve converted.
    pub(crate) fn try_map<D>(self, convert: impl Fn(C) -> Result<D>) -> Result<Ensemble<D>> {
        let curves = self.curves.into_iter().map(convert).collect::<Result<_>>()?;
        Ok(Ensemble { curves, warnings: self.warnings })
    }

    fn percentiles(
        &self,
        periods: &[ReturnPeriod],
        confidence: Confidence,
        levels: impl Fn(ReturnPeriod) -> Vec<f64>,
    ) -> Result<Vec<Interval>> {
        let tail = confidence.tail();
        let count = self.curves.len();
        let needed = (tail.recip() - 1.0 - 1e-9).ceil();
        ensure!(
            count as f64 >= needed,
            InvalidArgument,
            "a confidence level of {} needs at least {needed} replicates, and there are {count}",
            confidence.probability()
        );
        let interval = |&period: &ReturnPeriod| {
            check_period(period)?;
            let levels = levels(period);
            ensure!(
                !levels.iter().any(|x| x.is_nan()),
                NoSolution,
                "a replicate's return level is undefined"
            );
            let interval =
                Interval::new(percentile(&levels, tail), percentile(&levels, 1.0 - tail));
            Ok(interval.with_warnings(self.warnings.iter().cloned()))
        };
        periods.iter().map(interval).collect()
    }
}

impl<C: FrequencyCurve> FrequencyCurve for Ensemble<C> {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        percentile(&C::return_level_of_each(&self.curves, period), 0.5)
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        let each = self.curves.iter().map(|curve| curve.return_period(level).exceedance());
        ReturnPeriod::from_exceedance(percentile(&each.collect::<Vec<_>>(), 0.5))
    }

    /// Whether most of the curves do.
    fn covers(&self, period: ReturnPeriod) -> bool {
        let half = self.curves.len().div_ceil(2);
        self.curves.iter().filter(|curve| curve.covers(period)).nth(half - 1).is_some()
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl<C: FrequencyCurve> Uncertainty for Ensemble<C> {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        Ok(self.intervals(&[period], confidence)?.remove(0))
    }

    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        let found = self.percentiles(periods, confidence, |period| {
            C::return_level_of_each(&self.curves, period)
        })?;
        Ok(where_covered(self, periods, found))
    }
}

/// A warning if some replicates failed, and an error if most did.
pub(crate) fn count_failures(succeeded: usize, total: usize) -> Result<Option<Warning>> {
    let failed = total - succeeded;
    ensure!(
        succeeded > 0 && failed <= succeeded,
        NoSolution,
        "{failed} of {total} simulated samples could not be fitted, too many to rely on the rest; \
         try a family with fewer parameters or another method"
    );
    Ok((failed > 0).then_some(Warning::FailedReplicates { failed, total }))
}
