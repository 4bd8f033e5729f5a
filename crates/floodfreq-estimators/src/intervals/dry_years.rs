use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure,
};

use crate::likelihood::critical_value;

/// A mass at zero beside the law of the wet years: P(X > x) is the share of wet years times their own
/// P(X > x) (Jennings and Benson, 1969).
///
/// An interval counts the doubt about that share too. Its distance from the estimate on each side is the
/// root of the summed squares of the two distances (Zou and Donner, 2008).
///
/// ```
/// use floodfreq_distributions::LogPearson3;
/// use floodfreq_estimators::{FrequencyCurve, MethodOfMoments, ReturnPeriod, WithDryYears};
///
/// let wet = [35.0, 80.0, 120.0, 410.0, 64.0, 230.0];
/// let fit = MethodOfMoments::<LogPearson3>::new().fit(&wet)?;
/// let median_of_wet = fit.return_level(ReturnPeriod::annual(2.0)?);
/// let river = WithDryYears::new(fit, wet.len(), 6)?;
/// assert_eq!(river.return_level(ReturnPeriod::annual(1.5)?), 0.0);
/// assert_eq!(river.return_level(ReturnPeriod::annual(4.0)?), median_of_wet);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WithDryYears<C> {
    wet: C,
    wet_share: f64,
    years: f64,
}

impl<C: FrequencyCurve> WithDryYears<C> {
    /// From the curve of the wet years, and the numbers of wet and of dry years.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` unless there are years of both kinds.
    pub fn new(wet: C, wet_years: usize, dry_years: usize) -> Result<Self> {
        ensure!(
            wet_years > 0 && dry_years > 0,
            InvalidArgument,
            "a mass at zero needs wet and dry years, not {wet_years} and {dry_years}"
        );
        let years = wet_years as f64 + dry_years as f64;
        Ok(Self { wet, wet_share: wet_years as f64 / years, years })
    }

    /// The level if this share of the years is wet.
    /// For the analysis crate: from the share of years that are wet, which is then taken as exact.
    #[doc(hidden)]
    pub fn with_wet_share(wet: C, wet_share: f64) -> Self {
        Self { wet, wet_share, years: f64::INFINITY }
    }

    fn level(&self, period: ReturnPeriod, wet_share: f64) -> f64 {
        match among_wet(period, wet_share) {
            Some(period) => self.wet.return_level(period).clamp(0.0, f64::INFINITY),
            None => 0.0,
        }
    }

    /// The limits of the share of wet years (Wilson, 1927).
    fn share_limits(&self, confidence: Confidence) -> Interval {
        let share = self.wet_share;
        let pull = critical_value(confidence).powi(2) / self.years;
        let centre = share + 0.5 * pull;
        let reach = (pull * (share * (1.0 - share) + 0.25 * pull)).sqrt();
        Interval::new((centre - reach) / (1.0 + pull), (centre + reach) / (1.0 + pull))
    }
}

/// The period among the wet years, unless its level is that of a dry one.
fn among_wet(period: ReturnPeriod, wet_share: f64) -> Option<ReturnPeriod> {
    let is_dry = period.exceedance() >= wet_share;
    (!is_dry).then(|| ReturnPeriod::from_exceedance(period.exceedance() / wet_share))
}

impl<C: FrequencyCurve> FrequencyCurve for WithDryYears<C> {
    fn return_level(&self, period: ReturnPeriod) -> f64 {
        self.level(period, self.wet_share)
    }

    fn return_period(&self, level: f64) -> ReturnPeriod {
        let exceedance = self.wet_share * self.wet.return_period(level).exceedance();
        ReturnPeriod::from_exceedance(if level < 0.0 { 1.0 } else { exceedance })
    }

    fn warnings(&self) -> &[Warning] {
        self.wet.warnings()
    }
}

impl<C: Uncertainty> Uncertainty for WithDryYears<C> {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        let estimate = self.return_level(period);
        let shares = self.share_limits(confidence);
        let of_law = match among_wet(period, self.wet_share) {
            Some(period) => self.wet.interval(period, confidence)?,
            None => Interval::new(0.0, 0.0),
        };
        let below = |limit: f64| (estimate - limit).max(0.0);
        let above = |limit: f64| (limit - estimate).max(0.0);
        let down = below(of_law.lower()).hypot(below(self.level(period, shares.lower())));
        let up = above(of_law.upper()).hypot(above(self.level(period, shares.upper())));
        Ok(Interval::new((estimate - down).max(0.0), estimate + up)
            .with_warnings(of_law.warnings()))
    }
}
