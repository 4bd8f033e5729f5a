use std::any::Any;
use std::fmt::Debug;

use floodfreq_core::{Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty};
use floodfreq_distributions::{Continuous, FamilyName};
use ndarray::Array2;

use crate::{AndersonDarling, Fit, IntervalMethod, Replicates, Sample};

/// A [`Fit`] of any family: a [`FrequencyCurve`] with [`Uncertainty`].
///
/// An [`AnyEstimator`](super::AnyEstimator) gives one, and every `Fit` converts into one.
#[derive(Debug)]
pub struct AnyFit(pub(crate) Box<dyn Erased>);

/// What a [`Fit`] can do whatever its family.
pub(crate) trait Erased: Uncertainty + Any + Debug + Send + Sync {
    fn boxed(&self) -> Box<dyn Erased>;
    fn by(self: Box<Self>, method: IntervalMethod) -> Box<dyn Erased>;
    fn drawing(self: Box<Self>, replicates: Replicates) -> Box<dyn Erased>;
    fn family(&self) -> FamilyName;
    fn parameters(&self) -> Vec<(&'static str, f64)>;
    fn sample(&self) -> &Sample;
    fn interval_method(&self) -> IntervalMethod;
    fn log_likelihood(&self) -> f64;
    fn aic(&self) -> Option<f64>;
    fn covariance(&self) -> Result<Array2<f64>>;
    fn shape_interval(&self, confidence: Confidence) -> Result<Interval>;
    fn anderson_darling(&self) -> Result<AndersonDarling>;
    #[cfg(feature = "serde")]
    fn stored(&self) -> crate::stored::StoredFit;
}

impl<D: Continuous> Erased for Fit<D> {
    fn boxed(&self) -> Box<dyn Erased> {
        Box::new(self.clone())
    }

    fn by(self: Box<Self>, method: IntervalMethod) -> Box<dyn Erased> {
        Box::new(self.with_interval_method(method))
    }

    fn drawing(self: Box<Self>, replicates: Replicates) -> Box<dyn Erased> {
        Box::new(self.with_replicates(replicates))
    }

    fn family(&self) -> FamilyName {
        FamilyName::of::<D>()
    }

    fn parameters(&self) -> Vec<(&'static str, f64)> {
        self.distribution().parameters()
    }

    fn sample(&self) -> &Sample {
        self.sample()
    }

    fn interval_method(&self) -> IntervalMethod {
        self.interval_method()
    }

    fn log_likelihood(&self) -> f64 {
        self.log_likelihood()
    }

    fn aic(&self) -> Option<f64> {
        self.aic()
    }

    fn covariance(&self) -> Result<Array2<f64>> {
        self.covariance()
    }

    fn shape_interval(&self, confidence: Confidence) -> Result<Interval> {
        self.shape_interval(confidence)
    }

    fn anderson_darling(&self) -> Result<AndersonDarling> {
        self.anderson_darling()
    }

    #[cfg(feature = "serde")]
    fn stored(&self) -> crate::stored::StoredFit {
        crate::stored::StoredFit::of(self)
    }
}

impl AnyFit {
    /// Finds intervals by this method instead of the default.
    #[must_use]
    pub fn with_interval_method(self, interval_method: IntervalMethod) -> Self {
        Self(self.0.by(interval_method))
    }

    /// Sets the number, the seed and the progress callback of bootstrap replicates.
    #[must_use]
    pub fn with_replicates(self, replicates: Replicates) -> Self {
        Self(self.0.drawing(replicates))
    }

    /// The family.
    pub fn family(&self) -> FamilyName {
        self.0.family()
    }

    /// The names and values of the fitted parameters.
    pub fn parameters(&self) -> Vec<(&'static str, f64)> {
        self.0.parameters()
    }

    /// The fit with its own type, if its family is `D`.
    pub fn as_fit<D: Continuous>(&self) -> Option<&Fit<D>> {
        (&*self.0 as &dyn Any).downcast_ref()
    }

    /// The sample that was fitted.
    pub fn sample(&self) -> &Sample {
        self.0.sample()
    }

    /// How intervals are found.
    pub fn interval_method(&self) -> IntervalMethod {
        self.0.interval_method()
    }

    /// See [`Fit::log_likelihood`].
    pub fn log_likelihood(&self) -> f64 {
        self.0.log_likelihood()
    }

    /// See [`Fit::aic`].
    pub fn aic(&self) -> Option<f64> {
        self.0.aic()
    }

    /// The covariance of the location, the scale and any shape.
    ///
    /// # Errors
    ///
    /// As for [`Fit::covariance`].
    pub fn covariance(&self) -> Result<Array2<f64>> {
        self.0.covariance()
    }

    /// The profile-likelihood interval of the shape.
    ///
    /// # Errors
    ///
    /// As for [`Fit::shape_interval`].
    pub fn shape_interval(&self, confidence: Confidence) -> Result<Interval> {
        self.0.shape_interval(confidence)
    }

    /// Tests whether the family suits the sample.
    ///
    /// # Errors
    ///
    /// As for [`Fit::anderson_darling`].
    pub fn anderson_darling(&self) -> Result<AndersonDarling> {
        self.0.anderson_darling()
    }
}

impl<D: Continuous> From<Fit<D>> for AnyFit {
    fn from(fit: Fit<D>) -> Self {
        Self(Box::new(fit))
    }
}

impl Clone for AnyFit {
    fn clone(&self) -> Self {
        Self(self.0.boxed())
    }
}

impl FrequencyCurve for AnyFit {
    floodfreq_core::curve_with_warnings!(|own| own.0, own.0.warnings());
}

impl Uncertainty for AnyFit {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        self.0.interval(period, confidence)
    }

    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        self.0.intervals(periods, confidence)
    }
}
