//! Gauged annual maxima.

use floodfreq_core::Result;
use std::sync::Arc;

use floodfreq_estimators::{AnyEstimator, WithDryYears};

use super::Fitted;
use crate::plan::fit::Intervals;
use crate::report::{Curve, FitDetails, Floods, Low};

pub(crate) fn fit(
    floods: &Floods,
    estimator: &AnyEstimator,
    intervals: &Intervals,
) -> Result<Fitted<FitDetails>> {
    let wet = floods.wet();
    let fit = estimator
        .fit(&wet[..])?
        .with_interval_method(intervals.method)
        .with_replicates(intervals.replicates.clone());
    let details = FitDetails {
        aic: fit.aic(),
        interval: Some(intervals.name),
        ..FitDetails::new(floods, fit.parameters().into_iter().collect(), fit.log_likelihood())
    };
    let curve = match floods.low {
        Low::Dry(dry) => {
            let fit = Arc::new(fit);
            Curve::part_of(fit.clone(), WithDryYears::new(fit, wet.len(), dry)?)
        }
        Low::Ordinary | Low::NoneFound | Low::Censored { .. } => Curve::new(fit),
    };
    Ok(Fitted::steady(curve, floods, details))
}
