//! What `fit` reports.

use floodfreq_core::PeriodKind;
use floodfreq_core::private::Named;
use floodfreq_estimators::{Evidence, ExtremeValueCurve, MethodName, PerceptionPeriod};
use floodfreq_series::Peaks;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{
    BulletinDetails, Candidate, Censored, Floods, LMomentRatios, OccurrenceDetails, RainDetails,
    Values, by_name,
};
use crate::{IntervalName, Law};

/// What `fit` fitted at every site.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FitSummary {
    /// The family, or the first of several. An average has none, and serialises as `average`.
    #[serde(serialize_with = "law_or_average")]
    pub distribution: Option<Law>,
    /// The method that ran.
    pub method: MethodName,
    /// What the return periods mean.
    #[serde(serialize_with = "by_name")]
    pub period_kind: PeriodKind,
    /// The probability of the intervals.
    pub level: f64,
}

/// One site's fit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FitDetails {
    /// The number of gauged floods.
    pub n: usize,
    /// The threshold, if they are peaks.
    pub threshold: Option<f64>,
    /// Their years of observation, if they are peaks.
    pub years: Option<f64>,
    /// The number of peaks a year.
    pub events_per_year: Option<f64>,
    /// The least time between two of them, in days, if the record chose it.
    pub separation: Option<f64>,
    /// How their number varies from year to year, if they are dated and fitted alone.
    pub occurrence: Option<OccurrenceDetails>,
    /// How a depth of rain became the gradex.
    pub rain: Option<RainDetails>,
    /// The `location`, `scale` and `shape`, or the family's own. Those of a posterior are medians, and
    /// those of a trend are at its covariates. An average has none, and its log-likelihood is NaN.
    pub parameters: Values,
    /// The log-likelihood of all the floods, the historical ones too, without any prior.
    pub log_likelihood: f64,
    /// Akaike's criterion, for a likelihood of gauged floods.
    pub aic: Option<f64>,
    /// How the intervals were found, where there is a choice.
    pub interval: Option<IntervalName>,
    /// The historical periods, as they were stated or assumed.
    pub history: Vec<PerceptionPeriod>,
    /// Each unknown of a posterior.
    pub posterior: Vec<PosteriorParameter>,
    /// The trend, if there are covariates.
    pub trend: Option<TrendDetails>,
    /// The low floods and the dry years that were censored.
    pub low_outliers: Option<Censored>,
    /// The skews and the years, if the method is Bulletin 17C.
    pub bulletin17c: Option<BulletinDetails>,
    /// The number of dry years, if they have a mass of their own. The parameters and the log-likelihood are
    /// then those of the wet years.
    pub dry_years: Option<usize>,
    /// The record's, if there are several families.
    pub l_moment_ratios: Option<LMomentRatios>,
    /// Each of those families.
    pub candidates: Vec<Candidate>,
}

fn law_or_average<S: Serializer>(law: &Option<Law>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(law.map_or("average", Named::name))
}

/// The posterior of one unknown.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PosteriorParameter {
    /// Its name.
    pub parameter: String,
    /// Its median.
    pub median: f64,
    /// The lower limit of its equal-tailed interval.
    pub lower: f64,
    /// The upper limit.
    pub upper: f64,
    /// Its mean.
    pub mean: f64,
    /// Its standard deviation.
    pub sd: f64,
    /// How far the chains disagree on it, which should be below 1.01.
    pub r_hat: f64,
    /// The number of independent draws that the chains are worth.
    pub effective_draws: f64,
}

/// A law that changes with covariates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrendDetails {
    /// The covariates at which the parameters and the levels are given.
    pub at: Values,
    /// That of the likelihood-ratio test against the steady fit.
    pub p_value: Option<f64>,
    /// The constants, and then the slopes.
    pub coefficients: Vec<Coefficient>,
}

/// One coefficient of a trend.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Coefficient {
    /// `location`, `ln_scale` or `shape`.
    pub parameter: &'static str,
    /// What it is the slope in, unless it is the constant.
    pub covariate: Option<String>,
    /// Its estimate.
    pub estimate: f64,
    /// Its standard error.
    pub sd: Option<f64>,
}

impl FitDetails {
    pub(crate) fn new(floods: &Floods, parameters: Values, log_likelihood: f64) -> Self {
        Self {
            n: floods.count(),
            threshold: floods.peaks().map(Peaks::threshold),
            years: floods.peaks().map(Peaks::years),
            events_per_year: floods.rate(),
            separation: floods.separation,
            occurrence: None,
            rain: None,
            parameters,
            log_likelihood,
            aic: None,
            interval: None,
            history: floods.evidence.iter().flat_map(Evidence::periods).cloned().collect(),
            posterior: Vec::new(),
            trend: None,
            low_outliers: floods.low.censored(),
            dry_years: floods.low.dry_years(),
            bulletin17c: None,
            l_moment_ratios: None,
            candidates: Vec::new(),
        }
    }

    pub(crate) fn of_curve(
        floods: &Floods,
        curve: &ExtremeValueCurve,
        log_likelihood: f64,
    ) -> Self {
        let parameters =
            ["location", "scale", "shape"].into_iter().zip(curve.parameters()).collect();
        Self {
            events_per_year: curve.rate().or(floods.rate()),
            ..Self::new(floods, parameters, log_likelihood)
        }
    }
}

/// Each kind of fit has only its own keys, in the order of its columns of CSV.
impl Serialize for FitDetails {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("n", &self.n)?;
        if self.threshold.is_some() {
            map.serialize_entry("threshold", &self.threshold)?;
            map.serialize_entry("years", &self.years)?;
            map.serialize_entry("events_per_year", &self.events_per_year)?;
        }
        if self.separation.is_some() {
            map.serialize_entry("separation", &self.separation)?;
        }
        if let Some(trend) = &self.trend {
            map.serialize_entry("at", &trend.at)?;
            map.serialize_entry("log_likelihood", &self.log_likelihood)?;
            map.serialize_entry("aic", &self.aic)?;
            map.serialize_entry("p_value", &trend.p_value)?;
            map.serialize_entry("parameters", &self.parameters)?;
            map.serialize_entry("coefficients", &trend.coefficients)?;
            return map.end();
        }
        map.serialize_entry("parameters", &self.parameters)?;
        map.serialize_entry("log_likelihood", &self.log_likelihood)?;
        if self.interval.is_some() {
            map.serialize_entry("aic", &self.aic)?;
            map.serialize_entry("interval", &self.interval)?;
        }
        if !self.history.is_empty() {
            map.serialize_entry("history", &self.history.iter().map(period).collect::<Value>())?;
        }
        if !self.posterior.is_empty() {
            map.serialize_entry("posterior", &self.posterior)?;
        }
        if self.low_outliers.is_some() {
            map.serialize_entry("low_outliers", &self.low_outliers)?;
        }
        if let Some(own) = &self.bulletin17c {
            map.serialize_entry("skew", &own.skew)?;
            map.serialize_entry("observations", &own.observations)?;
        }
        if self.occurrence.is_some() {
            map.serialize_entry("occurrence", &self.occurrence)?;
        }
        if self.rain.is_some() {
            map.serialize_entry("rain", &self.rain)?;
        }
        if self.dry_years.is_some() {
            map.serialize_entry("dry_years", &self.dry_years)?;
        }
        if !self.candidates.is_empty() {
            map.serialize_entry("l_moment_ratios", &self.l_moment_ratios)?;
            map.serialize_entry("candidates", &self.candidates)?;
        }
        map.end()
    }
}

fn period(period: &PerceptionPeriod) -> Value {
    let (shortest, longest) = period.years().into_inner();
    json!({
        "threshold": period.threshold(),
        "threshold_sd": (period.threshold_sd() > 0.0).then_some(period.threshold_sd()),
        "years": shortest,
        "up_to_years": (longest > shortest).then_some(longest),
        "floods": period.count(),
        "from": period.span().map(|span| *span.start()),
        "to": period.span().map(|span| *span.end()),
    })
}
