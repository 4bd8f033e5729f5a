//! What `tail` reports.

use floodfreq_core::PeriodKind;
use floodfreq_estimators::{QuantilePlot, TailKind};
use serde::Serialize;

use super::by_name;
use crate::TailMethod;

/// What `tail` fitted at every site.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TailSummary {
    /// The kind of quantile plot.
    #[serde(serialize_with = "by_name")]
    pub tail: TailKind,
    /// The slope behind the return levels.
    pub method: TailMethod,
    /// What the return periods mean.
    #[serde(serialize_with = "by_name")]
    pub period_kind: PeriodKind,
}

/// The slopes of one site's tail.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TailDetails {
    /// The number of floods.
    pub n: usize,
    /// How many come in a year, if they are peaks.
    pub events_per_year: Option<f64>,
    /// How many of the largest give the slopes.
    pub k: usize,
    /// Hill's slope.
    pub hill: f64,
    /// The least-squares slope.
    pub zipf: Option<f64>,
    /// The biweight slope.
    pub kernel: Option<f64>,
    /// The slope that is corrected for the plot's curvature.
    pub corrected: Option<f64>,
    /// The slope below the flooding level, if one was given.
    pub truncated: Option<f64>,
    /// How many of the floods are only lower bounds, if any are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub censored: Option<usize>,
    /// The interval of each of those slopes, if there are intervals.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub slopes: Vec<SlopeInterval>,
    #[serde(skip)]
    #[cfg_attr(not(feature = "plot"), allow(dead_code))]
    pub(crate) plot: Option<QuantilePlot>,
}

/// One slope of the tail, with its interval.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SlopeInterval {
    /// Its name among the [`TailDetails`].
    pub slope: &'static str,
    /// Its estimate.
    pub estimate: f64,
    /// Its lower limit.
    pub lower: f64,
    /// Its upper limit.
    pub upper: f64,
}
