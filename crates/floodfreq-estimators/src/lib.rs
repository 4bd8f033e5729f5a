//! Estimators for one site's record, and their intervals.
//!
//! For annual maxima, choose [`MethodOfLMoments`], [`MaximumLikelihood`] or [`MethodOfMoments`], and
//! a family. Each gives a [`Fit`], which is a frequency curve with intervals. For peaks over a
//! threshold, a [`GpdMethod`] gives a [`PeaksFit`]. Historical and bounded floods join either as
//! [`Evidence`], which [`Bulletin17c`] also takes. A [`QuantilePlot`] gives the slope of the tail alone, [`Gradex`] takes it from the
//! rain, and a [`Trend`] lets the law change with covariates. An [`AnyEstimator`] takes its family and
//! method at run time, and fits [many samples](AnyEstimator::fit_many) in one call. An [`Average`] joins several families, and [`Rarity`] gives the return period of a flow with its interval.
//!
//! ```
//! use floodfreq_distributions::Gev;
//! use floodfreq_estimators::{Confidence, FrequencyCurve, MethodOfLMoments, ReturnPeriod, Uncertainty};
//!
//! let maxima = [212.0, 148.0, 305.0, 176.0, 251.0, 133.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
//! let fit = MethodOfLMoments::<Gev>::new().fit(&maxima)?;
//! let century = ReturnPeriod::annual(100.0)?;
//! let interval = fit.interval(century, Confidence::new(0.9)?)?;
//! assert!(interval.contains(fit.return_level(century)));
//! # Ok::<(), floodfreq_core::Error>(())
//! ```

mod any;
mod bulletin17c;
mod evidence;
mod gradex;
mod intervals;
mod likelihood;
mod maxima;
mod peaks;
mod sample;
#[cfg(feature = "serde")]
mod stored;
mod tail;
mod trend;

pub use any::{AnyEstimator, AnyFit, FitStatus, ManyFits, MethodName};
pub use bulletin17c::{
    Bulletin17c, Bulletin17cFit, GrubbsBeck, LowOutliers, RegionalSkew, SkewWeighting,
};
pub use evidence::{
    Evidence, EvidenceFit, ExtremeValueCurve, Flood, Observation, PerceptionPeriod, PeriodStart,
};
#[doc(no_inline)]
pub use floodfreq_core::{
    Confidence, Error, ErrorKind, Estimator, FrequencyCurve, Interval, Result, ReturnPeriod,
    Uncertainty, Warning,
};
#[doc(no_inline)]
pub use floodfreq_distributions::FamilyName;
pub use floodfreq_numerics::random::Replicates;
#[doc(no_inline)]
pub use floodfreq_series::Peaks;
pub use gradex::{Gradex, GradexFit, RainGradex};
pub use intervals::{
    Average, Ensemble, IntervalMethod, NonNegative, Predictive, Rarity, WithDryYears,
};
pub use likelihood::ShapePrior;
pub use maxima::{
    AndersonDarling, Fit, MaximumLikelihood, MethodOfLMoments, MethodOfMoments, WithShapePrior,
};
pub use peaks::{GpdMethod, PeaksFit, ThresholdAids, ThresholdScan, WithOccurrence};
pub use sample::{PlottingPosition, Sample};
pub use tail::{
    KaplanMeier, QuantilePlot, Slope, SlowVariation, TailCurve, TailFit, TailKind, TailLine,
};
pub use trend::{Trend, TrendCurve, TrendFit};

/// What the other crates of the workspace share with this one. It is no part of the interface.
#[doc(hidden)]
pub mod private {
    pub use crate::evidence::{ExactValues, LikelihoodParts, Perception};
    pub use crate::intervals::Remembered;
    pub use crate::likelihood::Parameters;
    pub use crate::sample::Columns;
}
