use std::any::Any;
use std::fmt;
use std::sync::Arc;

use floodfreq_core::{
    Confidence, FrequencyCurve, Interval, Result, ReturnPeriod, Uncertainty, error,
};
use floodfreq_estimators::NonNegative;

/// A report's fitted curve, whatever its method: a [`FrequencyCurve`] with [`Uncertainty`].
///
/// A method that has no intervals gives an `Unsupported` error for them.
#[derive(Clone)]
pub struct Curve {
    curve: Arc<dyn Uncertainty + Send + Sync>,
    fit: Arc<dyn Any + Send + Sync>,
}

impl Curve {
    /// The fit behind the curve, if its type is `T`.
    ///
    /// | Analysis | Type |
    /// |---|---|
    /// | Annual maxima; peaks | `AnyFit`; `PeaksFit` |
    /// | Peaks whose counts are not Poisson | `WithOccurrence` |
    /// | Annual maxima by moments, with dry years | `AnyFit`, of the wet years |
    /// | A likelihood with history or censored years | `EvidenceFit` |
    /// | An average of families | `Average<Curve>` |
    /// | Bulletin 17C | `Bulletin17cFit` |
    /// | Bayes | `Posterior` |
    /// | A trend | `TrendFit`, or `TrendPosterior` |
    /// | GRADEX; a tail; a chain | `GradexFit`; `TailFit`; `MarkovCurve<Model>` |
    /// | A region | `IndexFloodFit<D>`, or `Ensemble<ExtremeValueCurve>` |
    pub fn fit<T: Any>(&self) -> Option<&T> {
        self.fit.downcast_ref()
    }

    pub(crate) fn new(fit: impl Uncertainty + Send + Sync + 'static) -> Self {
        let fit = Arc::new(fit);
        Self { curve: fit.clone(), fit }
    }

    /// One curve of a fit that has many.
    pub(crate) fn part_of(
        fit: Arc<dyn Any + Send + Sync>,
        curve: impl Uncertainty + Send + Sync + 'static,
    ) -> Self {
        Self { curve: Arc::new(curve), fit }
    }

    /// The same as that of a river, whose years were dry as often as these maxima are zero.
    pub(crate) fn non_negative(self, maxima: &[f64]) -> Self {
        Self { curve: Arc::new(NonNegative::new(self.curve).with_dry_years_of(maxima)), ..self }
    }

    pub(crate) fn without_intervals(fit: impl FrequencyCurve + Send + Sync + 'static) -> Self {
        let fit = Arc::new(fit);
        Self::part_of(fit.clone(), WithoutIntervals(fit))
    }
}

impl FrequencyCurve for Curve {
    floodfreq_core::curve_with_warnings!(|own| own.curve, own.curve.warnings());
}

impl Uncertainty for Curve {
    fn interval(&self, period: ReturnPeriod, confidence: Confidence) -> Result<Interval> {
        self.curve.interval(period, confidence)
    }

    fn intervals(&self, periods: &[ReturnPeriod], confidence: Confidence) -> Result<Vec<Interval>> {
        self.curve.intervals(periods, confidence)
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Curve").finish_non_exhaustive()
    }
}

struct WithoutIntervals<C>(C);

impl<C: FrequencyCurve> FrequencyCurve for WithoutIntervals<C> {
    floodfreq_core::curve_with_warnings!(|own| own.0, own.0.warnings());
}

impl<C: FrequencyCurve> Uncertainty for WithoutIntervals<C> {
    fn interval(&self, _: ReturnPeriod, _: Confidence) -> Result<Interval> {
        Err(error!(Unsupported, "this method has no intervals"))
    }
}
