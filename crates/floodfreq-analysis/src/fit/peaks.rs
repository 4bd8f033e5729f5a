//! Gauged peaks over a threshold.

use floodfreq_core::Result;
use floodfreq_distributions::Continuous;
use floodfreq_estimators::{ExtremeValueCurve, GpdMethod};

use super::Fitted;
use crate::Occurrence;
use crate::plan::fit::Intervals;
use crate::report::{Curve, FitDetails, Floods, OccurrenceDetails, Values};

pub(crate) fn fit(
    floods: &Floods,
    method: &GpdMethod,
    known_rate: bool,
    occurrence: Option<OccurrenceDetails>,
    intervals: &Intervals,
) -> Result<Fitted<FitDetails>> {
    let mut fit = method
        .fit(floods.require_peaks()?)?
        .with_interval_method(intervals.method)
        .with_replicates(intervals.replicates.clone());
    if known_rate {
        fit = fit.with_known_rate();
    }
    let law = *fit.peak_distribution();
    let details = FitDetails {
        aic: fit.aic(),
        interval: Some(intervals.name),
        occurrence,
        ..FitDetails::new(floods, Values::of_law(&law), fit.log_likelihood())
    };
    let Some(counts) = occurrence.filter(|own| own.process != Occurrence::Poisson) else {
        return Ok(Fitted::steady(Curve::new(fit), floods, details));
    };
    // The checks judge the sizes of the peaks by their periods, as a Poisson process has them.
    let stand_in =
        ExtremeValueCurve::new([law.location(), law.scale(), law.shape()], floods.rate());
    let curve = Curve::new(fit.with_dispersion(counts.dispersion_index)?);
    Ok(Fitted { stand_in: stand_in.ok(), ..Fitted::steady(curve, floods, details) })
}
