//! What is reported of the number of peaks, and of their threshold.

use floodfreq_estimators::ThresholdScan;
use serde::Serialize;

use crate::Occurrence;

/// The dispersion test of Cunnane (1979), and the process behind the return levels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OccurrenceDetails {
    /// That process, which is never [`Auto`](Occurrence::Auto).
    pub process: Occurrence,
    /// The variance of the annual counts over their mean.
    pub dispersion_index: f64,
    /// That of a Poisson process falls below this in 2.5% of records.
    pub lower: f64,
    /// And above this in as many.
    pub upper: f64,
    /// The two-sided chance of such an index, if the process is Poisson.
    pub p_value: f64,
    /// The number of years that were counted.
    pub years: usize,
}

/// Thresholds from low to high. See [`ThresholdScan`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Thresholds {
    /// The one with the least discrepancy.
    pub suggested_threshold: Option<f64>,
    /// Each of them.
    pub thresholds: Vec<ScannedThreshold>,
    #[serde(skip)]
    #[cfg_attr(not(feature = "plot"), allow(dead_code))]
    pub(crate) scan: ThresholdScan,
}

/// The peaks above one threshold. What rests on their likelihood is missing if that has no maximum.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ScannedThreshold {
    /// The threshold.
    pub threshold: f64,
    /// The number of peaks.
    pub n: usize,
    /// How many come in a year.
    pub events_per_year: f64,
    /// Their mean excess.
    pub mean_excess: f64,
    /// The shape of their GPD.
    pub shape: Option<f64>,
    /// Its 100-year flood.
    pub flood_100: Option<f64>,
    /// The dispersion index of their annual counts, if they are dated.
    pub dispersion_index: Option<f64>,
    /// The expected distance between their quantiles and the GPD's.
    pub discrepancy: Option<f64>,
}
