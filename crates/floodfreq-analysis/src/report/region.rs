//! What `region` reports.

use floodfreq_core::PeriodKind;
use floodfreq_distributions::{FamilyName, LMoments};
use floodfreq_regional::{HomogeneityTest, Region, RegionalMethod, Verdict};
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
    /// How alike the sites of [`region`](Self::region) are.
    #[serde(flatten)]
    pub likeness: Likeness,
    /// The regions into which they were cut, if they were.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub regions: Vec<Cluster>,
    /// A lone target with its pooling group, and otherwise all the sites that could be used.
    #[serde(skip)]
    pub region: Region,
    /// Each site that has coordinates, east and north in one unit.
    #[serde(skip)]
    #[cfg_attr(not(feature = "plot"), allow(dead_code))]
    pub(crate) places: Vec<(String, [f64; 2])>,
}

/// The tests of Hosking and Wallis (1997) on some sites.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Likeness {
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
    /// The bootstrap Anderson-Darling test, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "test")]
    pub anderson_darling: Option<HomogeneityTest>,
}

/// One of the regions into which the sites were cut.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cluster {
    /// Its number, from 1.
    pub region: usize,
    /// Its gauged sites.
    pub members: Vec<String>,
    /// How alike they are.
    #[serde(flatten)]
    pub likeness: Likeness,
    #[serde(skip)]
    #[cfg_attr(not(feature = "plot"), allow(dead_code))]
    pub(crate) sites: Region,
}

/// When in the year a site's floods come. See [`Seasonality`](floodfreq_regional::Seasonality).
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FloodSeason {
    /// Their mean date, in days from the start of January.
    pub mean_day: f64,
    /// From 0 if they are spread over the year, to 1 if they all come on one day.
    pub concentration: f64,
    /// That of Rayleigh's test that they have no season.
    pub p_value: f64,
}

/// A target and the sites that give it its growth curve.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PoolingGroup {
    /// How alike they are.
    #[serde(flatten)]
    pub likeness: Likeness,
    /// The most similar first.
    pub sites: Vec<PooledSite>,
    /// That of their average L-moments.
    pub growth_curve: Vec<Growth>,
    #[serde(skip)]
    #[cfg_attr(not(feature = "plot"), allow(dead_code))]
    pub(crate) kept: Option<Region>,
}

/// One site of a pooling group.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PooledSite {
    /// Its name.
    pub site: String,
    /// From the target, in standardised descriptors.
    pub distance: Option<f64>,
    /// The number of its floods.
    pub n: usize,
    /// Their mean.
    pub mean: f64,
    /// Their L-CV.
    pub t: f64,
    /// Their L-skewness.
    pub t3: Option<f64>,
    /// Their L-kurtosis.
    pub t4: Option<f64>,
    /// Its D within the group, if that has five sites.
    pub discordancy: Option<f64>,
}

/// One point of a growth curve.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// In years.
    pub return_period: f64,
    /// The flood over the index flood, unless it lies below the threshold.
    pub growth: Option<f64>,
}

/// One site's place in its region.
#[derive(Clone, Debug, Serialize)]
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
    /// The mean flood of its years over its long-term mean, as a network judges from the other sites.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flood_richness: Option<f64>,
    /// The number of its region, if the sites were cut into several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<usize>,
    /// Its floods' season, if they were cut by that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seasonality: Option<FloodSeason>,
    /// Its descriptors as they were used, after any logarithm, if it is ungauged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub catchment: Option<Values>,
    /// Its pooling group, if it is a target or the group is not all the sites.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pooling_group: Option<PoolingGroup>,
}

fn ratios<S: Serializer>(average: &LMoments, serializer: S) -> Result<S::Ok, S::Error> {
    let ratios = [Some(average.l_cv()), average.t3(), average.t4(), average.t5()];
    serializer.collect_map(["t", "t3", "t4", "t5"].into_iter().zip(ratios))
}

fn test<S: Serializer>(test: &Option<HomogeneityTest>, serializer: S) -> Result<S::Ok, S::Error> {
    let figures =
        |own: &HomogeneityTest| [("statistic", own.statistic()), ("p_value", own.p_value())];
    serializer.collect_map(test.iter().flat_map(figures))
}

fn in_words<S: Serializer>(verdict: &Option<Verdict>, serializer: S) -> Result<S::Ok, S::Error> {
    verdict.map(|verdict| verdict.to_string()).serialize(serializer)
}
