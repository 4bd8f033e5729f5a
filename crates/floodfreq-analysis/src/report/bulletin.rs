//! What a fit by Bulletin 17C reports beyond its curve.

use floodfreq_core::private::Named;
use floodfreq_estimators::SkewWeighting;
use serde::{Serialize, Serializer};

/// The skews and the years of a fit by Bulletin 17C.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BulletinDetails {
    /// The three skews. The one that was used is the `shape` of the parameters.
    pub skew: Skews,
    /// The years as they were given, in order of time.
    pub observations: Vec<ObservedYear>,
}

/// The skews of the base-10 logarithms.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Skews {
    /// That of the station's floods alone.
    pub station: f64,
    /// Its mean squared error.
    pub station_mse: f64,
    /// The regional one, if there is one.
    pub regional: Option<f64>,
    /// Its standard error.
    pub regional_sd: Option<f64>,
    /// The weighted one, if they were weighted.
    pub weighted: Option<f64>,
    /// How they were. With no regional skew there is none, which serialises as `station`.
    #[serde(serialize_with = "weighting_or_station")]
    pub weighting: Option<SkewWeighting>,
}

/// One year, or a run of years that are alike. An infinite flow serialises as null.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ObservedYear {
    /// The first of them, if it is known.
    pub year: Option<i32>,
    /// How many.
    pub years: f64,
    /// `gauged`, `historical`, or `unobserved` for years in which no flood passed the threshold.
    pub kind: &'static str,
    /// The least that the flood can have been.
    pub lower: f64,
    /// The most.
    pub upper: f64,
    /// The least flow that would have been measured.
    pub threshold: f64,
    /// The greatest.
    pub upper_threshold: f64,
    /// Whether it was censored.
    #[serde(rename = "low_outlier")]
    pub is_low_outlier: bool,
    /// Its empirical annual exceedance probability, if it is an observed flood.
    pub plotting_position: Option<f64>,
}

fn weighting_or_station<S: Serializer>(
    own: &Option<SkewWeighting>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(own.map_or("station", Named::name))
}
