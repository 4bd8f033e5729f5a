//! What `markov` reports.

use floodfreq_core::PeriodKind;
use floodfreq_markov::{Bivariate, Margins, Model, Series};
use serde::Serialize;

use super::{Estimate, Values, by_name};

/// What `markov` fitted at every site.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MarkovSummary {
    /// How the law of one exceedance was fitted: in two stages, if it was so at any site.
    #[serde(serialize_with = "by_name")]
    pub margins: Margins,
    /// What the return periods mean.
    #[serde(serialize_with = "by_name")]
    pub period_kind: PeriodKind,
    /// The probability of the intervals.
    pub level: f64,
}

/// One site's exceedances, and the chains that were fitted to them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MarkovDetails {
    /// The number of flows above the threshold.
    pub n: usize,
    /// The threshold.
    pub threshold: f64,
    /// The dependence behind the return levels.
    #[serde(serialize_with = "by_name")]
    pub model: Model,
    /// How the law of one exceedance was fitted at this site.
    #[serde(serialize_with = "by_name")]
    pub margins: Margins,
    /// The record's own extremal index.
    pub observed_extremal_index: f64,
    /// Every model, from the least AIC to the most.
    pub models: Vec<ModelScore>,
    /// The chain behind the return levels.
    #[serde(flatten)]
    pub chain: ChainDetails,
    /// The chain with two-stage margins, when joint ones were asked for and the two disagree.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<Alternative>,
    /// The chain's floods beside the record's, if it was simulated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub simulated: Option<SimulatedFloods>,
    #[serde(skip)]
    #[cfg_attr(not(feature = "plot"), allow(dead_code))]
    pub(crate) kept: Option<KeptChains>,
}

/// The largest floods of a chain's simulated years and of the record's, each over its peak (Ribatet, 2007,
/// chapter 7, §5). Times are in days.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SimulatedFloods {
    /// The number of simulated floods.
    pub n: usize,
    /// The time that their mean hydrograph spends above half its peak.
    pub d_mean: f64,
    /// The record's.
    pub observed_d_mean: f64,
    /// The first over the second, less 1.
    pub d_mean_bias: f64,
    /// The median of that time for each flood.
    pub d_med: f64,
    /// The record's.
    pub observed_d_med: f64,
    /// The first over the second, less 1.
    pub d_med_bias: f64,
    /// The mean square of that bias over the mean hydrograph.
    pub nmse: f64,
    /// The two mean hydrographs.
    pub hydrographs: Vec<ShapePoint>,
}

/// The mean flow, as a share of the peak, at one time from it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ShapePoint {
    /// The time from the peak.
    pub days: f64,
    /// The record's.
    pub observed: f64,
    /// The chain's.
    pub simulated: f64,
}

/// What the figures that check a chain need.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "plot"), allow(dead_code))]
pub(crate) struct KeptChains {
    pub(crate) series: Series,
    pub(crate) models: Vec<(Model, Bivariate)>,
    pub(crate) lag: usize,
    pub(crate) seed: u64,
}

/// How well one model of dependence fits. It has no figures if its fit failed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ModelScore {
    /// The model.
    #[serde(serialize_with = "by_name")]
    pub model: Model,
    /// The censored log-likelihood.
    pub log_likelihood: Option<f64>,
    /// Akaike's criterion.
    pub aic: Option<f64>,
}

/// A fitted chain.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ChainDetails {
    /// Those of the law of one exceedance.
    pub parameters: Values,
    /// α, and then any θ.
    pub dependence: Vec<f64>,
    /// Those of the parameters that were free.
    pub standard_errors: Values<Option<f64>>,
    /// The chance that an extreme flow is followed by another.
    pub chi: f64,
    /// The chain's extremal index.
    pub extremal_index: f64,
    /// The floods a year that exceed the threshold.
    pub events_per_year: f64,
    /// The censored log-likelihood.
    pub log_likelihood: f64,
    /// Akaike's criterion.
    pub aic: f64,
}

/// A chain whose margins were fitted in another way.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// That way.
    #[serde(serialize_with = "by_name")]
    pub margins: Margins,
    /// The chain and its return levels.
    #[serde(flatten)]
    pub estimate: Estimate<ChainDetails>,
}
