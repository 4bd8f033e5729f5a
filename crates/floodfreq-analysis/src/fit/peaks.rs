//! Gauged peaks over a threshold.

use floodfreq_core::Result;
use floodfreq_estimators::GpdMethod;

use super::Fitted;
use crate::plan::fit::Intervals;
use crate::report::{Curve, FitDetails, Floods, Values};

pub(crate) fn fit(
    floods: &Floods,
    method: &GpdMethod,
    known_rate: bool,
    intervals: &Intervals,
) -> Result<Fitted<FitDetails>> {
    let mut fit = method
        .fit(floods.require_peaks()?)?
        .with_interval_method(intervals.method)
        .with_replicates(intervals.replicates.clone());
    if known_rate {
        fit = fit.with_known_rate();
    }
    let details = FitDetails {
        aic: fit.aic(),
        interval: Some(intervals.name),
        ..FitDetails::new(floods, Values::of_law(fit.peak_distribution()), fit.log_likelihood())
    };
    Ok(Fitted::steady(Curve::new(fit), floods, details))
}
