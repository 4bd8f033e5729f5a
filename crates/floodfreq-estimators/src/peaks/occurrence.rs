use floodfreq_core::{Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_renewal::{AnnualMaximum, Process};

use super::PeaksFit;
use crate::likelihood::critical_value;

/// A [`PeaksFit`] whose peaks come as a binomial or a negative binomial process (Lang and others, 1997, Table 2):
/// a [`FrequencyCurve`] with [`Uncertainty`].
///
/// An interval is the fit's own for the same quantile of the peaks. Counts that vary more than Poisson's make the
/// rate less sure, and that variance is added to it.
#[derive(Clone, Debug)]
pub struct WithOccurrence {
    fit: PeaksFit,
    curve: AnnualMaximum<Gpd>,
}

impl PeaksFit {
    /// The same peaks at the same rate, with annual counts whose variance over their mean is about `dispersion`.
    ///
    /// # Errors
    ///
    /// Those of [`Process::from_moments`].
    pub fn with_dispersion(self, dispersion: f64) -> Result<WithOccurrence> {
        let process = Process::from_moments(self.rate(), dispersion)?;
        Ok(WithOccurrence {
            curve: AnnualMaximum::new(process, *self.peak_distribution()),
            fit: self,
        })
    }
}

impl WithOccurrence {
    /// The process of the peaks.
    pub fn process(&self) -> &Process {
        self.curve.process()
    }

    /// The period in which a Poisson process has the same level.
    fn if_poisson(&self, period: ReturnPeriod) -> ReturnPeriod {
        ReturnPeriod::from_rate(self.fit.rate() * self.process().peak_exceedance(period))
    }

    fn widened(
        &self,
        interval: Interval,
        period: ReturnPeriod,
        confidence: Confidence,
    ) -> Interval {
        let extra_dispersion = self.process().dispersion() - 1.0;
        if extra_dispersion <= 0.0 || !self.fit.uncertain_rate || !self.covers(period) {
            return interval;
        }
        let law = self.curve.peaks();
        let level = self.return_level(period);
        let by_ln_rate = law.scale() + law.shape() * (level - law.location());
        // With y = (dispersion − 1) × the chance of one peak, that chance goes as the rate to this power.
        let y = extra_dispersion * self.process().peak_exceedance(period);
        let elasticity = (1.0 + y) * y.ln_1p() / y;
        // n peaks give ln rate a variance of dispersion / n, of which the interval has counted 1 / n.
        let uncounted = elasticity * elasticity * self.process().dispersion() - 1.0;
        let error_of_ln_rate = (uncounted / self.fit.excesses().count()).sqrt();
        let reach = critical_value(confidence) * by_ln_rate * error_of_ln_rate;
        let lower = level - (level - interval.lower()).hypot(reach);
        let upper = level + (interval.upper() - level).hypot(reach);
        Interval::new(lower, upper).with_warnings(interval.warnings())
    }
}

impl FrequencyCurve for WithOccurrence {
    floodfreq_core::curve_with_warnings!(|own| own.curve, own.fit.warnings(), above own.fit.threshold);
}

impl Uncertainty for WithOccurrence {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        Ok(self.intervals(&[period], confidence)?.remove(0))
    }

    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        let same: Vec<ReturnPeriod> = periods.iter().map(|&own| self.if_poisson(own)).collect();
        let one = |(interval, &period): (Interval, &ReturnPeriod)| match self.covers(period) {
            true => self.widened(interval, period, confidence),
            false => Interval::below_threshold(period),
        };
        Ok(self.fit.intervals(&same, confidence)?.into_iter().zip(periods).map(one).collect())
    }
}
