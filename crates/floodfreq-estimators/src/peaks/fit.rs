use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning,
};
use floodfreq_distributions::{Continuous, Gpd};
use floodfreq_numerics::Expansion;
use floodfreq_renewal::{AnnualMaximum, Process};
use ndarray::{Array2, arr2};

use super::{Excesses, GpdMethod, moments};
use crate::intervals::check_period;
use crate::intervals::limits::{Limits, interval_options, needs_likelihood};
use crate::likelihood::{Likelihood, Parameters, Variate, akaike, critical_value};
use crate::{IntervalMethod, Replicates, Sample};

/// A generalised Pareto distribution fitted to peaks that come as a Poisson process: a
/// [`FrequencyCurve`] with [`Uncertainty`].
///
/// Intervals allow for the uncertainty of the rate. The fit says nothing below the threshold, so a
/// period that is not [covered](Self::covers) is given the threshold as its level, and an unbounded
/// interval with a warning.
///
/// ```
/// use floodfreq_core::{FrequencyCurve, ReturnPeriod};
/// use floodfreq_estimators::GpdMethod;
/// use floodfreq_series::Peaks;
///
/// let floods = [112.0, 148.0, 105.0, 176.0, 251.0, 133.0, 120.0, 198.0, 167.0, 109.0];
/// let fit = GpdMethod::Exponential.fit(&Peaks::over(&floods, 100.0).in_years(20.0)?)?;
/// // One peak in two years, so the flood of every year lies below the threshold.
/// assert_eq!(fit.rate(), 0.5);
/// assert!(!fit.covers(ReturnPeriod::recurrence(1.0)?));
/// assert!(fit.return_level(ReturnPeriod::annual(100.0)?) > 251.0);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PeaksFit {
    pub(super) curve: AnnualMaximum<Gpd>,
    pub(super) sample: Sample,
    pub(super) threshold: f64,
    pub(super) method: GpdMethod,
    pub(super) limits: Limits<AnnualMaximum<Gpd>>,
    pub(super) uncertain_rate: bool,
    warnings: Vec<Warning>,
}

impl PeaksFit {
    pub(super) fn new(
        method: GpdMethod,
        sample: Sample,
        threshold: f64,
        rate: f64,
        warnings: &[Warning],
    ) -> Result<Self> {
        let law =
            method.solve(Excesses { peaks: sample.values(), threshold }, &sample.l_moments())?;
        let mut warnings = warnings.to_vec();
        if method.is_likelihood() {
            warnings.extend(Variate::Gumbel.shape_warning(law.shape()));
        } else {
            sample.check_bounds(&law, &mut warnings);
            warnings.extend(Variate::Gumbel.shape_warning(law.shape().max(0.0)));
        }
        Ok(Self {
            curve: AnnualMaximum::new(Process::poisson(rate)?, law),
            sample,
            threshold,
            method,
            limits: Limits::new(method.interval_method(), Replicates::default()),
            uncertain_rate: true,
            warnings,
        })
    }

    interval_options!();

    /// Takes the rate as exact, so that intervals are those of the Pareto quantiles alone.
    #[must_use]
    pub fn with_known_rate(self) -> Self {
        let limits = Limits::new(self.limits.method, self.limits.replicates);
        Self { uncertain_rate: false, limits, ..self }
    }

    /// The fitted distribution of one peak. It knows nothing of their rate, so take return levels from
    /// the fit itself.
    pub fn peak_distribution(&self) -> &Gpd {
        self.curve.peaks()
    }

    /// The mean number of peaks a year.
    pub fn rate(&self) -> f64 {
        self.curve.process().rate()
    }

    /// The threshold.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// The peaks that were fitted.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// Whether the level of this period lies above the threshold.
    pub fn covers(&self, period: ReturnPeriod) -> bool {
        FrequencyCurve::covers(self, period)
    }

    /// The log-likelihood of the peaks' sizes, without their number or any prior.
    pub fn log_likelihood(&self) -> f64 {
        self.peak_distribution().log_likelihood(self.sample.values())
    }

    /// Akaike's criterion for the peaks' sizes. It is `None` unless the fit was by likelihood.
    pub fn aic(&self) -> Option<f64> {
        let parameters = if self.method == GpdMethod::Exponential { 1 } else { 2 };
        self.method.is_likelihood().then(|| akaike(parameters, self.log_likelihood()))
    }

    /// The large-sample covariance of the scale and the shape. For a likelihood fit it is the
    /// inverse of the observed information.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the fit was by likelihood, MOM, PWU, PWB or LME; `NoSolution` if that
    /// estimator's variance is not finite at the fitted shape.
    pub fn covariance(&self) -> Result<Array2<f64>> {
        let scale = self.peak_distribution().scale();
        let n = self.excesses().count();
        if self.method == GpdMethod::Exponential {
            Ok(arr2(&[[scale * scale / n, 0.0], [0.0, 0.0]]))
        } else if self.method.is_likelihood() {
            let (likelihood, law) = self.likelihood("a covariance")?;
            likelihood.covariance(&law)
        } else {
            // For one peak and a scale of 1.
            let [of_scale, mixed, of_shape] =
                moments::covariance(&self.method, self.peak_distribution().shape())?;
            Ok(arr2(&[[scale * scale * of_scale, scale * mixed], [scale * mixed, of_shape]]) / n)
        }
    }

    /// The profile-likelihood interval of the shape.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the fit was by likelihood and has a shape; `NoConvergence` if the
    /// profile cannot be followed.
    pub fn shape_interval(&self, confidence: Confidence) -> Result<Interval> {
        let (likelihood, law) = self.likelihood("an interval for the shape")?;
        likelihood.shape_interval(&law, confidence)
    }

    pub(super) fn excesses(&self) -> Excesses<'_> {
        Excesses { peaks: self.sample.values(), threshold: self.threshold }
    }

    fn likelihood(&self, purpose: &str) -> Result<(Likelihood<'_>, Parameters)> {
        if !self.method.is_likelihood() {
            return Err(needs_likelihood(purpose));
        }
        let law = Parameters::of(self.peak_distribution());
        Ok((self.method.likelihood(self.excesses(), &self.sample.l_moments(), self.rate()), law))
    }

    fn profile_interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        let (likelihood, law) = self.likelihood("a profile interval")?;
        let likelihood =
            if self.uncertain_rate { likelihood.with_uncertain_rate() } else { likelihood };
        likelihood.interval(self.limits.method, &law, period, confidence)
    }

    fn delta_interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        let law = self.peak_distribution();
        let [scale, shape, y] =
            Expansion::variables([law.scale(), law.shape(), (self.rate() / period.rate()).ln()]);
        let [by_scale, by_shape, by_ln_rate] = (scale * y.stretch(shape)).gradient;
        let gradient = ndarray::arr1(&[by_scale, by_shape]);
        let of_rate = if self.uncertain_rate {
            by_ln_rate * by_ln_rate / self.excesses().count()
        } else {
            0.0
        };
        let reach = critical_value(confidence)
            * (self.covariance()?.dot(&gradient).dot(&gradient) + of_rate).sqrt();
        Ok(Interval::new(self.return_level(period) - reach, self.return_level(period) + reach))
    }
}

impl FrequencyCurve for PeaksFit {
    floodfreq_core::curve_with_warnings!(|own| own.curve, &own.warnings, above own.threshold);
}

impl Uncertainty for PeaksFit {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        Ok(self.intervals(&[period], confidence)?.remove(0))
    }

    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        periods.iter().try_for_each(|&period| check_period(period))?;
        let covered: Vec<ReturnPeriod> =
            periods.iter().copied().filter(|&period| self.covers(period)).collect();
        let found: Result<Vec<Interval>> = match self.limits.method {
            IntervalMethod::Profile | IntervalMethod::ModifiedProfile => {
                covered.iter().map(|&period| self.profile_interval(period, confidence)).collect()
            }
            IntervalMethod::Delta => {
                covered.iter().map(|&period| self.delta_interval(period, confidence)).collect()
            }
            _ => self.bootstrap_intervals(&covered, confidence),
        };
        let mut found = found?.into_iter();

        Ok(periods
            .iter()
            .map(|&period| {
                self.covers(period)
                    .then(|| found.next())
                    .flatten()
                    .unwrap_or_else(|| Interval::below_threshold(period))
            })
            .collect())
    }
}
