//! `fit` on peaks over a threshold.

use floodfreq::Result;
use floodfreq::prelude::*;
use serde_json::{Value, json};

use super::Plan;
use super::choices::{Family, IntervalName, Method};
use crate::failure::{Failure, require};
use crate::notes::Notes;
use crate::report::merged;

pub(super) fn method(plan: &Plan) -> Result<GpdMethod, Failure> {
    if plan.family == Family::Exponential {
        require(
            matches!(plan.method, Method::Mle | Method::Bayes),
            "over a threshold the exponential is fitted by --method mle or bayes",
        )?;
        return Ok(GpdMethod::Exponential);
    }
    require(plan.family == Family::Gpd, "over a threshold the distribution is gpd or exponential")?;
    Ok(plan.shape_prior.map_or(plan.method.for_peaks()?, GpdMethod::Penalised))
}

pub(super) fn fit(
    plan: &Plan,
    method: GpdMethod,
    peaks: &Peaks,
    notes: &mut Notes,
) -> Result<Value> {
    let fit = method.fit(peaks)?;
    let fit = if plan.known_rate { fit.with_known_rate() } else { fit };
    let interval = plan.interval.and_then(IntervalName::method).unwrap_or(fit.interval_method());
    let fit = fit.with_interval_method(interval).with_replicates(plan.replicates.clone());
    let sample = describe_peaks(plan, peaks, notes);
    Ok(merged([
        sample,
        plan.describe(
            &fit,
            fit.peak_distribution(),
            fit.log_likelihood(),
            fit.aic(),
            interval,
            notes,
        )?,
    ]))
}

pub(super) fn describe_peaks(plan: &Plan, peaks: &Peaks, notes: &mut Notes) -> Value {
    plan.levels.check_rate(peaks.rate(), notes);
    json!({ "n": peaks.values().len(), "threshold": peaks.threshold(), "years": peaks.years(), "events_per_year": peaks.rate() })
}
