//! What `region` reports.

use floodfreq_core::PeriodKind;
use floodfreq_distributions::{FamilyName, LMoments};
use floodfreq_regional::{Region, RegionalMethod, Verdict};
use serde::{Serialize, Serializer};

use super::{Values, by_name};

/// A region as a whole.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RegionSummary {
    /// The estimator.
    #[serde(serialize_with = "by_name")]
    pub method: RegionalMethod,
    /// The family.
    pub distribution: FamilyName,
    /// What the return periods mean.
    #[serde(serialize_with = "by_name")]
    pub period_kind: PeriodKind,
    /// The probability of the intervals.
    pub level: f64,
    /// The descriptors, with `ln:` before a logarithm.
    pub descriptors: Vec<String>,
    /// The average L-moments of a flood over its site's mean.
    #[serde(serialize_with = "ratios")]
    pub average: LMoments,
    /// H1, H2 and H3, if there are enough sites.
    pub heterogeneity: Option<[f64; 3]>,
    /// What H1 says.
    #[serde(serialize_with = "in_words")]
    pub verdict: Option<Verdict>,
    /// The goodness of fit of each candidate family, by its name.
    pub z: Values<Option<f64>>,
    /// The sites that could be used.
    #[serde(skip)]
    pub region: Region,
}

/// One site's place in its region.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RegionalDetails {
    /// The number of its floods.
    pub n: usize,
    /// How many come in a year, if they are peaks.
    pub events_per_year: Option<f64>,
    /// Its index flood, by that method.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<f64>,
    /// The number of sites that gave its prior, by a Bayesian method.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pooled_sites: Option<usize>,
    /// Its D, if there are enough sites.
    pub discordancy: Option<f64>,
    /// Whether that is above the critical value.
    pub discordant: Option<bool>,
}

fn ratios<S: Serializer>(average: &LMoments, serializer: S) -> Result<S::Ok, S::Error> {
    let ratios = [Some(average.l_cv()), average.t3(), average.t4(), average.t5()];
    serializer.collect_map(["t", "t3", "t4", "t5"].into_iter().zip(ratios))
}

fn in_words<S: Serializer>(verdict: &Option<Verdict>, serializer: S) -> Result<S::Ok, S::Error> {
    verdict.map(|verdict| verdict.to_string()).serialize(serializer)
}
