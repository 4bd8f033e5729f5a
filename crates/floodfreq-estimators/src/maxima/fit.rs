use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, Warning, ensure,
};
use floodfreq_distributions::{Continuous, FamilyName, Pearson3};
use ndarray::Array2;

use super::recipe::{Recipe, from_logarithms};
use crate::intervals::limits::{Limits, interval_options, needs_likelihood};
use crate::likelihood::{Likelihood, Model, Parameters, akaike};
use crate::sample::sign_warnings;
use crate::{IntervalMethod, Replicates, Sample};

/// A distribution of the family `D` fitted to annual maxima: a [`FrequencyCurve`] with
/// [`Uncertainty`].
///
/// Intervals are only computed when they are asked for. A bootstrap is run once, and then serves every
/// period and confidence.
///
/// ```
/// use floodfreq_core::{Confidence, FrequencyCurve, ReturnPeriod, Uncertainty};
/// use floodfreq_distributions::Gev;
/// use floodfreq_estimators::{MethodOfLMoments, Replicates};
///
/// let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// let fit = MethodOfLMoments::<Gev>::new().fit(&maxima)?.with_replicates(Replicates::new(999)?.with_seed(7));
/// let century = ReturnPeriod::annual(100.0)?;
/// assert!(fit.interval(century, Confidence::new(0.9)?)?.contains(fit.return_level(century)));
/// // A small p-value would reject the family.
/// assert!(fit.anderson_darling()?.p_value() > 0.05);
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fit<D> {
    pub(crate) distribution: D,
    pub(crate) sample: Sample,
    pub(crate) recipe: Recipe,
    pub(crate) limits: Limits<D>,
    pub(crate) warnings: Vec<Warning>,
}

impl<D: Continuous> Fit<D> {
    pub(crate) fn new(recipe: Recipe, sample: Sample) -> Result<Self> {
        let mut warnings = sign_warnings(sample.values());
        let estimate = || {
            sample.require(D::PARAMETERS, format_args!("fitting the {} distribution", D::NAME))?;
            if D::LOGARITHMIC {
                ensure!(
                    !matches!(recipe, Recipe::LMoments(Some(_))),
                    Unsupported,
                    "plotting-position L-moments of logarithms depend on the unit; use the unbiased ones"
                );
                let logarithms = sample.logarithms()?;
                from_logarithms(
                    &recipe.estimate::<Pearson3>(logarithms.values(), &logarithms.l_moments())?,
                )
            } else {
                recipe.estimate::<D>(sample.values(), &sample.l_moments())
            }
        };
        let distribution = estimate().map_err(|error| error.with_warnings(&warnings))?;
        match recipe {
            Recipe::Likelihood(prior) => {
                let model = Model::new(FamilyName::of::<D>(), prior)?;
                warnings.extend(model.shape_warning(&Parameters::of(&distribution)));
            }
            _ => sample.check_bounds(&distribution, &mut warnings),
        }
        Ok(Self {
            distribution,
            sample,
            recipe,
            limits: Limits::new(
                recipe.interval_method(FamilyName::of::<D>()),
                Replicates::default(),
            ),
            warnings,
        })
    }

    interval_options!();

    /// The fitted distribution.
    pub fn distribution(&self) -> &D {
        &self.distribution
    }

    /// The sample that was fitted.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// The log-likelihood of the sample, without any prior. It is −∞ if a fitted bound excludes a
    /// value.
    pub fn log_likelihood(&self) -> f64 {
        self.distribution.log_likelihood(self.sample.values())
    }

    /// Akaike's criterion: twice the number of parameters less twice the log-likelihood. Lower is
    /// better. It is `None` unless the fit was by likelihood.
    pub fn aic(&self) -> Option<f64> {
        matches!(self.recipe, Recipe::Likelihood(_))
            .then(|| akaike(D::PARAMETERS, self.log_likelihood()))
    }

    /// The covariance of the location, the scale and any shape: the inverse of the observed
    /// information.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the fit was by likelihood.
    pub fn covariance(&self) -> Result<Array2<f64>> {
        self.with_likelihood("a covariance", &|likelihood, law| likelihood.covariance(law))
    }

    /// The profile-likelihood interval of the shape.
    ///
    /// # Errors
    ///
    /// `Unsupported` unless the fit was by likelihood and has a shape; `NoConvergence` if the
    /// profile cannot be followed.
    pub fn shape_interval(&self, confidence: Confidence) -> Result<Interval> {
        self.with_likelihood("an interval for the shape", &|likelihood, law| {
            likelihood.shape_interval(law, confidence)
        })
    }

    /// The same fit to the logarithms, for a logarithmic family.
    pub(super) fn on_logarithms(&self) -> Result<Fit<Pearson3>> {
        let fit = Fit::new(self.recipe, self.sample.logarithms()?)?;
        Ok(fit
            .with_interval_method(self.limits.method)
            .with_replicates(self.limits.replicates.clone()))
    }

    /// Calls `work` with the likelihood and its maximum.
    fn with_likelihood<T>(
        &self,
        purpose: &str,
        work: &dyn Fn(&Likelihood<'_>, &Parameters) -> Result<T>,
    ) -> Result<T> {
        let Recipe::Likelihood(prior) = self.recipe else {
            return Err(needs_likelihood(purpose));
        };
        let model = Model::new(FamilyName::of::<D>(), prior)?;
        let logarithms = D::LOGARITHMIC.then(|| self.sample.logarithms()).transpose()?;
        let sample = logarithms.as_ref().unwrap_or(&self.sample);
        let likelihood = Likelihood::new(sample.values(), &sample.l_moments(), model);
        work(&likelihood, &Parameters::of(&self.distribution))
    }
}

impl<D: Continuous> FrequencyCurve for Fit<D> {
    floodfreq_core::curve_with_warnings!(|own| own.distribution, &own.warnings);
}

impl<D: Continuous> Uncertainty for Fit<D> {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        let purpose = match self.limits.method {
            method if method.is_bootstrap() => {
                return Ok(self.bootstrap_intervals(&[period], confidence)?.remove(0));
            }
            IntervalMethod::Delta => "the delta method",
            _ => "a profile interval",
        };
        self.with_likelihood(purpose, &|likelihood, law| {
            likelihood.interval(self.limits.method, law, period, confidence)
        })
    }

    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        if self.limits.method.is_bootstrap() {
            return self.bootstrap_intervals(periods, confidence);
        }
        periods.iter().map(|&period| self.interval(period, confidence)).collect()
    }
}
