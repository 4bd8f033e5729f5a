//! The federal guidelines of the United States, Bulletin 17C (England and others, 2019), as the program
//! PeakFQ of the US Geological Survey computes them.
//!
//! Everything is in base-10 logarithms of the flows. The steps are: the test for low outliers
//! (`grubbs_beck`), censoring them (`record`), the expected moments algorithm (`algorithm`), the error of
//! the skew (`skew`), and the limits (`covariance`, `grid`, `limits`).

mod algorithm;
mod covariance;
mod fit;
mod grid;
mod grubbs_beck;
mod limits;
mod positions;
mod record;
mod skew;
mod truncated;

use std::str::FromStr;

use floodfreq_core::{Error, Estimator, Result, error};
use ndarray::AsArray;

pub use self::fit::Bulletin17cFit;
pub use self::grubbs_beck::GrubbsBeck;
pub use self::skew::{RegionalSkew, SkewWeighting};
use crate::{Evidence, Observation};

/// Which low annual maxima are censored, so that only their number counts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum LowOutliers {
    /// Those that the [multiple Grubbs-Beck test](GrubbsBeck) finds. Its name is `mgbt`.
    Test,
    /// None. Its name is `none`.
    None,
    /// Those below this flow.
    Below(f64),
}

/// From its name, or a flow.
impl FromStr for LowOutliers {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "mgbt" => Ok(Self::Test),
            "none" => Ok(Self::None),
            flow => flow.parse().map(Self::Below).map_err(|_| {
                error!(InvalidArgument, "low outliers are mgbt, none or a flow, not {text:?}")
            }),
        }
    }
}

/// Fits the log-Pearson III by the expected moments algorithm (Cohn, Lane and Baier, 1997), as Bulletin 17C
/// prescribes.
///
/// By default low outliers are found by the multiple Grubbs-Beck test, and the skew is the station's own.
/// Zeros are always censored. Results agree with those of PeakFQ 7.4.
///
/// ```
/// use floodfreq_estimators::{Bulletin17c, Evidence, Flood, PerceptionPeriod, RegionalSkew};
/// use floodfreq_estimators::{Confidence, FrequencyCurve, ReturnPeriod, Uncertainty};
///
/// let gauged = [212.0, 148.0, 305.0, 176.0, 251.0, 0.0, 420.0, 198.0, 167.0, 239.0, 284.0, 155.0];
/// let history = PerceptionPeriod::from_floods(450.0, 60.0, [Flood::Exact(610.0)])?;
/// let evidence = Evidence::from_maxima(&gauged)?.with_period(history)?;
/// let estimator = Bulletin17c::new().with_regional_skew(RegionalSkew::new(-0.1, 0.35)?);
/// let fit = estimator.fit_evidence(&evidence)?;
/// assert_eq!(fit.low_outlier_threshold(), Some(148.0));
///
/// let one_percent = ReturnPeriod::annual(100.0)?;
/// let limits = fit.interval(one_percent, Confidence::new(0.9)?)?;
/// assert!(limits.contains(fit.return_level(one_percent)));
/// # Ok::<(), floodfreq_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Bulletin17c {
    low_outliers: LowOutliers,
    regional: Option<RegionalSkew>,
}

impl Default for Bulletin17c {
    fn default() -> Self {
        Self::new()
    }
}

impl Bulletin17c {
    /// The estimator, with its default options.
    pub fn new() -> Self {
        Self { low_outliers: LowOutliers::Test, regional: None }
    }

    /// Says which low floods are censored.
    #[must_use]
    pub fn with_low_outliers(self, low_outliers: LowOutliers) -> Self {
        Self { low_outliers, ..self }
    }

    /// Weights the station's skew with this one.
    #[must_use]
    pub fn with_regional_skew(self, regional: RegionalSkew) -> Self {
        Self { regional: Some(regional), ..self }
    }

    /// Fits gauged annual maxima, given in any order.
    ///
    /// # Errors
    ///
    /// Those of [`Evidence::from_maxima`] and [`fit_observations`](Self::fit_observations).
    pub fn fit<'a>(&self, maxima: impl AsArray<'a, f64>) -> Result<Bulletin17cFit> {
        self.fit_evidence(&Evidence::from_maxima(maxima)?)
    }

    /// Fits annual maxima together with bounded and historical floods.
    ///
    /// # Errors
    ///
    /// Those of [`Evidence::observations`] and [`fit_observations`](Self::fit_observations).
    pub fn fit_evidence(&self, evidence: &Evidence) -> Result<Bulletin17cFit> {
        let fit = |all: Vec<_>| Bulletin17cFit::new(self, &all, evidence.warnings());
        evidence
            .observations()
            .and_then(fit)
            .map_err(|error| error.with_warnings(evidence.warnings()))
    }

    /// Fits years that each have their own flow interval and perception thresholds.
    ///
    /// # Errors
    ///
    /// `InvalidData` for a negative flow or bounds that are out of order; `TooFewValues` unless three exact
    /// floods remain above the low outliers; `NoConvergence` if the moments do not settle.
    pub fn fit_observations(&self, observations: &[Observation]) -> Result<Bulletin17cFit> {
        Bulletin17cFit::new(self, observations, &[])
    }
}

impl Estimator for Bulletin17c {
    type Curve = Bulletin17cFit;

    fn fit(&self, maxima: &[f64]) -> Result<Bulletin17cFit> {
        self.fit(maxima)
    }
}

/// θ: the moments of the logarithms.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Moments {
    mean: f64,
    sd: f64,
    skew: f64,
}
