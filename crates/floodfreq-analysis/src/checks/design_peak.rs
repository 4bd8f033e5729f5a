//! Is the peak of a design hydrograph one that the annual maxima allow?
//!
//! The QdF model finds the peak by carrying mean flows back to a duration of zero. Over durations that are long
//! beside the floods, that can give a 100-year peak below the floods of the record. So it is held against the
//! interval of the default `fit`.

use floodfreq_core::{Confidence, FrequencyCurve, Interval, ReturnPeriod, Uncertainty, Warning};
use floodfreq_distributions::Gev;
use floodfreq_estimators::{Fit, MethodOfLMoments};

use crate::report::Floods;

/// The periods at which the default durations must give a peak that is allowed.
const USUAL_YEARS: [f64; 2] = [10.0, 100.0];

pub(crate) struct AllowedPeaks<'a> {
    maxima: &'a Floods,
    fit: Fit<Gev>,
}

impl<'a> AllowedPeaks<'a> {
    pub(crate) fn new(maxima: &'a Floods) -> Option<Self> {
        Some(Self { maxima, fit: MethodOfLMoments::new().fit(maxima.values()).ok()? })
    }

    /// A warning if the maxima allow almost any peak.
    pub(crate) fn short_record(&self) -> Vec<Warning> {
        super::of_intervals(&self.fit, self.maxima).unwrap_or_default()
    }

    /// How far the model's usual peaks lie outside their intervals, as a share of the limits. It is 0 within.
    pub(crate) fn miss(&self, model: &impl FrequencyCurve) -> f64 {
        let at = |years: f64| {
            let period = ReturnPeriod::from_exceedance(years.recip());
            let peak = model.return_level(period);
            let interval = self.interval(period)?;
            Some((interval.lower() / peak).max(peak / interval.upper()) - 1.0)
        };
        USUAL_YEARS.into_iter().filter_map(at).fold(0.0, f64::max)
    }

    /// A warning for the last of the periods whose peak is not allowed.
    pub(crate) fn check(
        &self,
        model: &impl FrequencyCurve,
        periods: &[ReturnPeriod],
    ) -> Option<Warning> {
        periods.iter().rev().find_map(|&period| {
            let peak = model.return_level(period);
            let interval = self.interval(period).filter(|interval| !interval.contains(peak))?;
            let lower = interval.lower();
            let upper = interval.upper();
            Some(Warning::PeakOutsideInterval { years: period.years(), peak, lower, upper })
        })
    }

    fn interval(&self, period: ReturnPeriod) -> Option<Interval> {
        self.fit.interval(period, Confidence::default()).ok()
    }
}
