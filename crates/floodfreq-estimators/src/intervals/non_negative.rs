use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning,
};

/// Any curve, as that of a river: no level or limit is below zero, and a dry year's flood is zero.
///
/// ```
/// use floodfreq_distributions::Gumbel;
/// use floodfreq_estimators::{FrequencyCurve, MethodOfLMoments, NonNegative, ReturnPeriod};
///
/// let maxima = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 35.0, 80.0, 120.0, 410.0];
/// let fit = MethodOfLMoments::<Gumbel>::new().fit(&maxima)?;
/// let river = NonNegative::new(fit).with_dry_years_of(&maxima);
/// assert_eq!(river.return_level(ReturnPeriod::annual(2.0)?), 0.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NonNegative<C> {
    curve: C,
    /// The chance that a year has any flow.
    wet_share: f64,
}

impl<C: FrequencyCurve> NonNegative<C> {
    /// For a river that flows every year.
    pub fn new(curve: C) -> Self {
        Self { curve, wet_share: 1.0 }
    }

    /// Takes the river to be dry as often as these annual maxima are zero.
    #[must_use]
    pub fn with_dry_years_of(self, maxima: &[f64]) -> Self {
        let dry = maxima.iter().filter(|&&flood| flood == 0.0).count();
        let wet_share =
            if dry == 0 { 1.0 } else { (maxima.len() - dry) as f64 / maxima.len() as f64 };
        Self { wet_share, ..self }
    }

    /// For the analysis crate: the same from the share of years that are wet.
    #[doc(hidden)]
    #[must_use]
    pub fn with_wet_share(self, wet_share: f64) -> Self {
        Self { wet_share, ..self }
    }

    fn is_dry(&self, period: ReturnPeriod) -> bool {
        self.wet_share < 1.0 && period.exceedance() >= self.wet_share
    }

    fn clamped(&self, interval: Interval, period: ReturnPeriod) -> Interval {
        if !self.covers(period) {
            return interval;
        }
        let lower = if self.is_dry(period) { 0.0 } else { at_least_zero(interval.lower()) };
        Interval::new(lower, at_least_zero(interval.upper())).with_warnings(interval.warnings())
    }
}

/// Unlike `max`, it keeps a NaN.
fn at_least_zero(level: f64) -> f64 {
    if level < 0.0 { 0.0 } else { level }
}

impl<C: FrequencyCurve> FrequencyCurve for NonNegative<C> {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        if self.is_dry(period) { 0.0 } else { at_least_zero(self.curve.return_level(period)) }
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        let period = self.curve.return_period(level);
        if level < 0.0 {
            ReturnPeriod::from_exceedance(1.0)
        } else if self.is_dry(period) {
            ReturnPeriod::from_exceedance(self.wet_share)
        } else {
            period
        }
    }

    fn covers(&self, period: ReturnPeriod) -> bool {
        self.curve.covers(period)
    }

    fn warnings(&self) -> &[Warning] {
        self.curve.warnings()
    }
}

impl<C: Uncertainty> Uncertainty for NonNegative<C> {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        Ok(self.clamped(self.curve.interval(period, confidence)?, period))
    }

    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        let intervals = self.curve.intervals(periods, confidence)?.into_iter().zip(periods);
        Ok(intervals.map(|(interval, &period)| self.clamped(interval, period)).collect())
    }
}
