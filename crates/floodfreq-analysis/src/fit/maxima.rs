//! Gauged annual maxima.

use floodfreq_core::Result;
use floodfreq_estimators::AnyEstimator;

use super::Fitted;
use crate::plan::fit::Intervals;
use crate::report::{Curve, FitDetails, Floods};

pub(crate) fn fit(
    floods: &Floods,
    estimator: &AnyEstimator,
    intervals: &Intervals,
) -> Result<Fitted<FitDetails>> {
    let fit = estimator
        .fit(floods.values())?
        .with_interval_method(intervals.method)
        .with_replicates(intervals.replicates.clone());
    let details = FitDetails {
        aic: fit.aic(),
        interval: Some(intervals.name),
        ..FitDetails::new(floods, fit.parameters().into_iter().collect(), fit.log_likelihood())
    };
    Ok(Fitted::steady(Curve::new(fit), floods, details))
}
